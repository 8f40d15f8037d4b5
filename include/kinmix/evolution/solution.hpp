/// @file
/// An evolution in time that can be read anywhere in its range.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/model.hpp"
#include "kinmix/evolution/state.hpp"
#include "kinmix/numerics/panel_rule.hpp"

namespace kinmix {

/// What a solve cost.
struct Work {
  std::size_t panels = 0;                   ///< Accepted steps in ln τ.
  std::size_t rejected_panels = 0;          ///< Steps that were tried and then made smaller.
  std::size_t equilibrium_evaluations = 0;  ///< Integrations of the whole mixture at one T and μ.
  std::size_t momentum_nodes = 0;           ///< The largest grid for the massive species.
};

namespace detail {

/// ln(τ/τ₀), accurate also just after τ₀.
template <class Real>
Real log_time(const Real& tau, const Real& tau_start) {
  return tau > tau_start / 2 && tau < 2 * tau_start ? Real(log1p((tau - tau_start) / tau_start))
                                                    : Real(log(tau / tau_start));
}

/// The quantities kept on each panel, chosen to vary slowly. The μ/T of the charges follow them.
enum Column : std::size_t {
  temperature_column,
  energy_column,  ///< E τ/τ₀.
  relaxation_time_column,
  pressure_column,  ///< This one and the next six are divided by E.
  entropy_column,   ///< T s.
  shear_modulus_column,
  longitudinal_column,
  transverse_column,
  shear_column,
  bulk_column,
  bulk_modulus_column,  ///< ln(ζ/(τ_eq E) + underflow), since ζ can fall exponentially or be 0.
  first_charge_column
};

template <class Real>
struct Panel {
  Real start;  ///< ln(τ/τ₀).
  Real width;  ///< Negative backward in time.
  std::vector<Curve<Real>> curves;
};

template <class Real>
struct Trajectory {
  SharedComposition<Real> composition;
  Real tau_start;
  Real tau_end;
  Real tolerance;
  std::vector<Real> densities;  ///< At the start.
  std::vector<Panel<Real>> panels = {};
  Real error = 0;
  Work work = {};

  /// ln(τ/τ₀) of a time, which must be in the range up to rounding.
  [[nodiscard]] Real position(const Real& tau) const {
    const Real low = min(tau_start, tau_end);
    const Real high = max(tau_start, tau_end);
    const Real slack = 8 * epsilon<Real>();
    if (!(tau >= low * (1 - slack) && tau <= high * (1 + slack))) {
      reject({"tau"}, tau, {"outside the solution's range of ", low, " to ", high, " fm"});
    }
    return log_time(min(max(tau, low), high), tau_start);
  }

  [[nodiscard]] std::size_t panel_at(const Real& s) const {
    std::size_t low = 0;
    for (std::size_t high = panels.size(); high - low > 1;) {
      const std::size_t middle = (low + high) / 2;
      (abs(s) > abs(panels[middle].start) ? low : high) = middle;
    }
    return low;
  }
};

template <class Real>
using SharedTrajectory = std::shared_ptr<const Trajectory<Real>>;

}  // namespace detail

/// The evolution of a mixture between two times. It is a value: cheap to copy, independent of the mixture that made it,
/// and safe to read from many threads.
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
    using namespace detail;
    const auto& trajectory = *trajectory_;
    const Real s = trajectory.position(tau);
    const auto& panel = trajectory.panels[trajectory.panel_at(s)];
    const Nodes<Real> weights = PanelRule<Real>::get().interpolation_weights((s - panel.start) / panel.width);
    const auto read = [&](std::size_t column) { return panel.curves[column].at(weights); };

    State<Real> state;
    const Real dilution = trajectory.tau_start / tau;
    const Real energy = read(energy_column) * dilution;
    state.tau = tau;
    state.temperature = read(temperature_column);
    state.energy_density = energy;
    state.longitudinal_pressure = energy * read(longitudinal_column);
    state.transverse_pressure = energy * read(transverse_column);
    state.equilibrium_pressure = energy * read(pressure_column);
    state.equilibrium_entropy_density = energy * read(entropy_column) / state.temperature;
    state.shear_pressure = energy * read(shear_column);
    state.bulk_pressure = energy * read(bulk_column);
    state.relaxation_time = read(relaxation_time_column);
    state.shear_viscosity = state.relaxation_time * energy * read(shear_modulus_column);
    const Real bulk_modulus = exp(read(bulk_modulus_column)) - underflow<Real>();
    state.bulk_viscosity =
        bulk_modulus > underflow<Real>() ? Real(state.relaxation_time * energy * bulk_modulus) : Real(0);
    state.charges.resize(trajectory.densities.size());
    for (std::size_t c = 0; c < state.charges.size(); ++c) {
      state.charges[c].name = trajectory.composition->charge_names()[c];
      state.charges[c].chemical_potential = state.temperature * read(first_charge_column + c);
      state.charges[c].density = trajectory.densities[c] * dilution;
    }
    return state;
  }

  /// The time at which the evolution starts, in fm. It is the later end of a backward solve.
  [[nodiscard]] Real tau_start() const { return trajectory_->tau_start; }

  /// The time at which it ends, in fm.
  [[nodiscard]] Real tau_end() const { return trajectory_->tau_end; }

  /// The times at which the equations were solved, from start to end, in fm. They resolve every feature.
  [[nodiscard]] std::vector<Real> times() const {
    using std::abs;
    using std::exp;
    std::vector<Real> result{tau_start()};
    const auto& nodes = detail::PanelRule<Real>::get().nodes;
    for (const auto& panel : trajectory_->panels) {
      for (int j = 0; j < nodes.size(); ++j) {
        const Real tau = tau_start() * exp(panel.start + panel.width * nodes[j]);
        if ((tau - result.back()) * (tau_end() - tau) > 0) result.push_back(tau);
      }
    }
    // The last node is the end, up to rounding.
    if (result.size() > 1 && abs(result.back() / tau_end() - 1) < 64 * detail::epsilon<Real>()) result.pop_back();
    result.push_back(tau_end());
    return result;
  }

  /// The relative tolerance that was asked for.
  [[nodiscard]] Real tolerance() const { return trajectory_->tolerance; }

  /// The estimate of the largest relative error anywhere in the range.
  [[nodiscard]] Real error_estimate() const { return trajectory_->error; }

  /// What the solve cost.
  [[nodiscard]] const Work& work() const { return trajectory_->work; }

 private:
  detail::SharedTrajectory<Real> trajectory_;
};

}  // namespace kinmix
