/// @file
/// What a solution keeps: polynomials on panels.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "kinmix/evolution/detail/model.hpp"
#include "kinmix/evolution/state.hpp"
#include "kinmix/evolution/work.hpp"
#include "kinmix/numerics/panel_rule.hpp"

namespace kinmix::detail {

template <class Real>
struct Panel {
  Real start;  ///< In s.
  Real width;  ///< Negative backward in time.
  CurveSet<Real> curves;

  /// Every curve at the fraction x of the width.
  [[nodiscard]] typename CurveSet<Real>::Values at(const Real& x) const {
    return curves.at(PanelRule<Real>::get().interpolation_weights(x));
  }
};

/// The panel that holds the position `s`.
template <class Real>
std::size_t panel_index(const SmallVector<Panel<Real>>& panels, const Real& s) {
  std::size_t low = 0;
  for (std::size_t high = panels.size(); high - low > 1;) {
    const std::size_t middle = (low + high) / 2;
    (abs(s) > abs(panels[middle].start) ? low : high) = middle;
  }
  return low;
}

template <class Real>
struct Trajectory {
  SharedComposition<Real> composition;
  Geometry<Real> geometry;
  Real tau_start;
  Real tau_end;
  Real tolerance;
  PerCharge<Real> densities;  ///< At the start.
  SmallVector<Panel<Real>> panels = {};
  Real error = 0;
  Work work = {};
  std::vector<FurtherColumn<Real>> further_columns = {};
  std::optional<std::size_t> star_column = std::nullopt;  ///< That of T*, which each μ*/T* follows.
  std::optional<std::size_t> mass_scale_column = std::nullopt;

  /// Replaces η and ζ of a state, if they are given functions. These may jump, so no polynomial stands for them.
  std::function<void(State<Real>&)> set_viscosities = nullptr;

  bool misses_condition = false;  ///< It was to end on a condition, which has never held.

  [[nodiscard]] std::size_t first_further_column() const { return first_charge_column + densities.size(); }

  /// Where a further column is, if there is one of that name.
  [[nodiscard]] std::optional<std::size_t> column_named(std::string_view name) const {
    const auto* found = find_named(further_columns, name);
    if (found == nullptr) return std::nullopt;
    return first_further_column() + static_cast<std::size_t>(found - further_columns.data());
  }

  void set_further_columns(std::vector<FurtherColumn<Real>> columns) {
    further_columns = std::move(columns);
    star_column = column_named("T_star");
    mass_scale_column = column_named("mass_scale");
  }

  /// The equilibrium that f relaxes to, from the values of the columns.
  [[nodiscard]] Point<Real> target(const typename CurveSet<Real>::Values& values) const {
    const Real& temperature = values[star_column.value_or(temperature_column)];
    const std::size_t potentials = star_column ? *star_column + 1 : first_charge_column;
    Point<Real> point{1 / temperature, PerCharge<Real>(densities.size())};
    for (std::size_t c = 0; c < point.mu.size(); ++c) point.mu[c] = temperature * values[potentials + c];
    if (mass_scale_column) point.mass_scale = values[*mass_scale_column];
    return point;
  }

  /// s of a time, which must be in the range up to rounding.
  [[nodiscard]] Real position(const Real& tau) const {
    const Real low = (std::min)(tau_start, tau_end);
    const Real high = (std::max)(tau_start, tau_end);
    const auto slack = [&](const Real& end) -> Real {
      return 8 * epsilon<Real>() * max<Real>(abs(end), geometry.dtau_ds(end));
    };
    if (!(tau >= low - slack(low) && tau <= high + slack(high))) {
      reject({geometry.time_name()}, tau,
             {"outside the solution's range of ", low, " to ", high, geometry.time_unit()});
    }
    return geometry.position((std::min)((std::max)(tau, low), high), tau_start);
  }

  [[nodiscard]] std::size_t panel_at(const Real& s) const { return panel_index(panels, s); }
};

/// Puts the further columns into a state that has the common ones.
template <class Real>
void read_further_columns(const Trajectory<Real>& trajectory, const typename CurveSet<Real>::Values& values,
                          State<Real>& state) {
  std::size_t k = trajectory.first_further_column();
  std::size_t variables = 0;
  for (const auto& column : trajectory.further_columns) variables += column.member == nullptr ? 1 : 0;
  state.variables = decltype(state.variables)(std::exchange(variables, 0));
  for (const auto& [name, dimension, held, member] : trajectory.further_columns) {
    Real value = values[k++];
    if (held == Held::over_energy) value *= energy_to_the(state.energy_density, dimension);
    if (held == Held::over_star_temperature) value *= state.star_temperature();
    if (member == nullptr) {
      state.variables[variables++] = {name, value, dimension};
    } else {
      state.*member = held == Held::as_factor ? Real(state.*member * value) : value;
    }
  }
}

/// Interpolates the columns, and multiplies them by what they were divided by.
/// @param s the position of `tau`. Close to the start it has more digits than the time.
template <class Real>
State<Real> state_at(const Trajectory<Real>& trajectory, const Real& tau, const Real& s) {
  const auto& panel = trajectory.panels[trajectory.panel_at(s)];
  const auto values = panel.at((s - panel.start) / panel.width);

  State<Real> state;
  const Real dilution = dilution_of(trajectory.geometry.redshift(trajectory.tau_start, tau));
  const Real energy = values[energy_column] * dilution;
  state.tau = tau;
  set_rates(state, trajectory.geometry);
  state.temperature = values[temperature_column];
  state.energy_density = energy;
  state.longitudinal_pressure = energy * values[longitudinal_column];
  state.transverse_pressure = energy * values[transverse_column];
  state.equilibrium_pressure = energy * values[pressure_column];
  state.equilibrium_entropy_density = energy * values[entropy_column] / state.temperature;
  state.shear_pressure = energy * values[shear_column];
  state.bulk_pressure = energy * values[bulk_column];
  state.relaxation_time = values[relaxation_time_column];
  state.shear_viscosity = state.relaxation_time * energy * values[shear_modulus_column];
  const Real bulk_modulus = exp(values[bulk_modulus_column]) - underflow<Real>();
  state.bulk_viscosity =
      bulk_modulus > underflow<Real>() ? Real(state.relaxation_time * energy * bulk_modulus) : Real(0);
  state.charges.resize(trajectory.densities.size());
  for (std::size_t c = 0; c < trajectory.densities.size(); ++c) {
    state.charges[c].name = trajectory.composition->charge_names()[c];
    state.charges[c].chemical_potential = state.temperature * values[first_charge_column + c];
    state.charges[c].density = trajectory.densities[c] * dilution;
  }
  if (!trajectory.further_columns.empty()) read_further_columns(trajectory, values, state);
  if (trajectory.set_viscosities) trajectory.set_viscosities(state);
  return state;
}

template <class Real>
KINMIX_DETAIL_HINT(cold)
std::shared_ptr<Trajectory<Real>> empty_trajectory(const Model<Real>& model, const InitialConditions<Real>& start,
                                                   const Real& tolerance) {
  Trajectory<Real> trajectory{model.composition, model.geometry, start.tau,
                              start.tau,         tolerance,      start.charges.total()};
  return std::make_shared<Trajectory<Real>>(std::move(trajectory));
}

/// Looks at the last panel. If the evolution is to end there, it shortens the trajectory and returns true.
template <class Real>
using Ending = std::function<bool(Trajectory<Real>&)>;

template <class Real>
using SharedTrajectory = std::shared_ptr<const Trajectory<Real>>;

}  // namespace kinmix::detail
