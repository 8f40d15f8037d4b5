/// @file
/// An evolution in time that can be read anywhere in its range.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/trajectory.hpp"
#include "kinmix/evolution/state.hpp"

namespace kinmix {

/// The evolution of a mixture between two times. It is a value: cheap to copy, independent of the mixture that made it,
/// and safe to read from many threads. In Gubser's flow, every time here is ρ.
template <class Real = double>
class Solution {
 public:
  /// @cond
  explicit Solution(detail::SharedTrajectory<Real> trajectory) : trajectory_(std::move(trajectory)) {}
  friend const detail::Trajectory<Real>& trajectory_of(const Solution& solution) { return *solution.trajectory_; }
  /// @endcond

  /// The state at `tau` (fm), to the tolerance of the solve.
  /// @throws InvalidParameter outside the range.
  [[nodiscard]] State<Real> at(const Real& tau) const {
    detail::note_registers<Real>();
    return detail::state_at(*trajectory_, tau, trajectory_->position(tau));
  }

  /// The time at which the evolution starts, in fm. It is the later end of a backward solve.
  [[nodiscard]] Real tau_start() const { return trajectory_->tau_start; }

  /// The time at which it ends, in fm.
  [[nodiscard]] Real tau_end() const { return trajectory_->tau_end; }

  /// The times at which the equations were solved, from start to end, in fm. They resolve every feature.
  [[nodiscard]] std::vector<Real> times() const {
    using std::abs;
    const auto& geometry = trajectory_->geometry;
    std::vector<Real> result{tau_start()};
    if (tau_end() == tau_start()) return result;
    const auto& nodes = detail::PanelRule<Real>::get().nodes;
    for (const auto& panel : trajectory_->panels) {
      for (int j = 0; j < nodes.size(); ++j) {
        const Real tau = geometry.later(tau_start(), panel.start + panel.width * nodes[j]);
        if ((tau - result.back()) * (tau_end() - tau) > 0) result.push_back(tau);
      }
    }
    // The last node is the end, up to rounding.
    if (result.size() > 1 &&
        abs(result.back() - tau_end()) < 64 * detail::epsilon<Real>() * (abs(tau_end()) + geometry.dtau_ds(tau_end())))
      result.pop_back();
    result.push_back(tau_end());
    return result;
  }

  /// The relative tolerance that was asked for.
  [[nodiscard]] Real tolerance() const { return trajectory_->tolerance; }

  /// The estimate of the largest relative error anywhere in the range.
  [[nodiscard]] Real error_estimate() const { return trajectory_->error; }

  /// What is doubtful about the physics of a solution that has been computed correctly, and whether the condition that
  /// it was to end on has never held.
  [[nodiscard]] std::vector<std::string> warnings() const {
    std::vector<std::string> found;
    for (const Real& tau : trajectory_->mass_scale_column ? times() : std::vector<Real>()) {
      const State<Real> state = at(tau);
      found = detail::bulk_warnings(state.temperature, Real(state.bulk_viscosity / state.shear_viscosity));
      if (!found.empty()) break;
    }
    if (const auto& geometry = trajectory_->geometry; trajectory_->misses_condition) {
      found.push_back(detail::message({"the run was to go on until a condition holds, and up to ", geometry.time_name(),
                                       " = ", tau_end(), geometry.time_unit(), " it never does"}));
    }
    return found;
  }

  /// The names of the conserved charges.
  [[nodiscard]] const std::vector<std::string>& charges() const { return trajectory_->composition->charge_names(); }

  /// What the solve cost.
  [[nodiscard]] const Work& work() const { return trajectory_->work; }

 private:
  detail::SharedTrajectory<Real> trajectory_;
};

}  // namespace kinmix
