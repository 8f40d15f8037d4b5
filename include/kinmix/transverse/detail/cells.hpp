/// @file
/// From T^μν and N^μ to T, μ, u, π and the diffusion currents.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "kinmix/quantities/cell.hpp"
#include "kinmix/transverse/detail/gas/massless_gas.hpp"
#include "kinmix/transverse/detail/moments.hpp"

namespace kinmix::detail::plane {

template <class Real>
class CellMaker {
 public:
  /// @param peak of T^ττ at this time.
  CellMaker(const MasslessGas<Real>& gas, double tau, double peak)
      : gas_(gas), tau_(static_cast<Real>(tau)), error_(gas.tolerance * peak) {}

  /// @param values in the order of Component.
  state_quantities::Cell<Real> operator()(const Numbers& values, double x, double y) const {
    std::array<double, stress_components> stress{};
    std::copy_n(values.begin(), stress.size(), stress.begin());
    state_quantities::Cell<Real> cell;
    try {
      if (stress[tt] <= thin_part * error_ || !match(cell, stress, values)) cell = vacuum(values);
    } catch (NoSolution& failure) {
      FailureAccess::set_time(failure, tau_, "tau", message({" fm, x = ", x, " fm, y = ", y, " fm"}).c_str());
      throw;
    }
    cell.x = static_cast<Real>(x);
    cell.y = static_cast<Real>(y);
    return cell;
  }

 private:
  static constexpr double thin_part = 0.1;  ///< Of the error that is allowed. Below it, u would be noise.

  /// It keeps N^μ, since a charge may reach further than the energy.
  [[nodiscard]] state_quantities::Cell<Real> vacuum(const Numbers& values) const {
    state_quantities::Cell<Real> cell;
    cell.tau = tau_;
    for (const auto& charge : gas_.reference.charges) cell.charges.push_back({charge.name, 0, 0});
    set_charges(cell, values, {1, 0, 0});
    return cell;
  }

  void set_charges(state_quantities::Cell<Real>& cell, const Numbers& values, const Current<double>& u) const {
    if (!gas_.carried.empty()) cell.diffusion_currents.assign(cell.charges.size(), {0, 0});
    for (std::size_t k = 0; k < gas_.carried.size(); ++k) {
      const double* const current = &values[component_count(k)];
      const double density = u.t * current[0] - u.x * current[1] - u.y * current[2];
      cell.charges[gas_.carried[k]].density = static_cast<Real>(density);
      cell.diffusion_currents[gas_.carried[k]] = {static_cast<Real>(current[1] - density * u.x),
                                                  static_cast<Real>(current[2] - density * u.y)};
    }
  }

  /// Returns false if the errors leave the cell without a rest frame or an equilibrium.
  bool match(state_quantities::Cell<Real>& cell, const std::array<double, stress_components>& stress,
             const Numbers& values) const {
    const Frame<double> frame = landau_frame(over_energy(stress));
    if (frame.energy == 0) return false;
    const double energy = frame.energy * stress[tt];
    const double pressure = energy / 3;
    const double gamma = 1 / sqrt(1 - square(frame.x) - square(frame.y));
    const Current<double> u{gamma, gamma * frame.x, gamma * frame.y};
    cell.charges = gas_.reference.charges;
    for (auto& charge : cell.charges) charge.density = 0;
    set_charges(cell, values, u);
    const std::optional<Equilibrium<Real>> state = equilibrium(energy, cell.charges);
    if (!state) return false;
    static_cast<State<Real>&>(cell) =
        viscous_state<Real>(Geometry<Real>(), tau_, *state, gas_.model.relaxation_time(tau_, *state),
                            static_cast<Real>(pressure - stress[zz]), 0);
    cell.longitudinal_pressure = static_cast<Real>(stress[zz]);
    cell.u_x = static_cast<Real>(u.x);
    cell.u_y = static_cast<Real>(u.y);
    cell.pi_xx = static_cast<Real>(stress[xx] - pressure * (4 * u.x * u.x + 1));
    cell.pi_yy = static_cast<Real>(stress[yy] - pressure * (4 * u.y * u.y + 1));
    cell.pi_xy = static_cast<Real>(stress[xy] - pressure * 4 * u.x * u.y);
    cell.pi_zz = static_cast<Real>(stress[zz] - pressure);
    return true;
  }

  [[nodiscard]] std::optional<Equilibrium<Real>> equilibrium(double energy,
                                                             const std::vector<ChargeState<Real>>& charges) const {
    if (gas_.carried.empty()) return gas_.without_charge(energy);
    PerCharge<Real> densities;
    for (const auto& charge : charges) densities.push_back(charge.density);
    try {
      return gas_.model.matter->match(*gas_.model.composition, static_cast<Real>(energy), densities);
    } catch (const NoSolution&) {
      if (energy > noisy_energy * error_) throw;
      return std::nullopt;
    }
  }

  const MasslessGas<Real>& gas_;
  Real tau_;
  double error_;  ///< That T^μν may have.
};

}  // namespace kinmix::detail::plane
