/// @file
/// What a wave keeps on its panels. Each amplitude is divided by a unit of the background, so that it varies slowly.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/response/amplitudes.hpp"
#include "kinmix/response/detail/linear_theory.hpp"

namespace kinmix::detail {

enum WaveColumn : std::size_t {
  energy_amplitude,
  temperature_amplitude,
  x_pressure_amplitude,
  y_pressure_amplitude,
  longitudinal_amplitude,
  momentum_amplitude,
  velocity_amplitude,
  stress_amplitude,
  first_charge_amplitude
};

/// What follows for each charge.
enum ChargeColumn : std::size_t { density_amplitude, potential_amplitude, current_amplitude, columns_per_charge };

inline std::size_t charge_column(std::size_t charge, ChargeColumn which) {
  return first_charge_amplitude + columns_per_charge * charge + which;
}

/// Whether a column is δT or a δμ.
inline bool is_matched_column(std::size_t column) {
  if (column < first_charge_amplitude) return column == temperature_amplitude;
  return (column - first_charge_amplitude) % columns_per_charge == potential_amplitude;
}

/// Whether a column of a wave that is no shear wave goes with sin kx.
inline bool is_vector_column(std::size_t column) {
  if (column < first_charge_amplitude) return column == momentum_amplitude || column == velocity_amplitude;
  return (column - first_charge_amplitude) % columns_per_charge == current_amplitude;
}

/// E for the stresses, T for itself and the potentials, and the diluted E/T of the start for the densities.
template <class Real>
std::vector<Real> wave_units(const Trajectory<Real>& trajectory, const State<Real>& state) {
  const auto& first = trajectory.panels[0].curves;
  const Real density = first.start(energy_column) / first.start(temperature_column) *
                       dilution_of(trajectory.geometry.redshift(trajectory.tau_start, state.tau));
  std::vector<Real> units(first_charge_amplitude, state.energy_density);
  units[temperature_amplitude] = state.temperature;
  units[velocity_amplitude] = 1;
  for (std::size_t c = 0; c < state.charges.size(); ++c)
    units.insert(units.end(), {density, state.temperature, density});
  return units;
}

/// The natural sizes of `count` unknowns, which the choice of pivots needs. The last ones of a theory may be currents.
template <class Real>
std::vector<Real> unknown_units(const LinearPanel<Real>& panel, const WaveProblem<Real>& problem, std::size_t count) {
  std::vector<Real> units(count, Real(1));
  for (std::size_t b = energy_unknown + 1; b < problem.start.size(); ++b) {
    units[b] = sqrt(panel.susceptibility(b - 1, b - 1)[0] / panel.susceptibility(0, 0)[0]);
    if (count > problem.start.size()) units[count - problem.start.size() + b] = units[b];
  }
  return units;
}

/// The columns and their units at the nodes. Landau matching gives δ(−1/T) and δ(μ/T) as χ⁻¹ (δE, δn).
template <class Real>
void fill_wave_columns(const Trajectory<Real>& trajectory, const LinearPanel<Real>& panel,
                       const WaveProblem<Real>& problem, const SmallVector<Nodes<Real>>& unknowns,
                       const SmallVector<Affine<Real>>& fluxes, SmallVector<Nodes<Real>>& columns,
                       SmallVector<Nodes<Real>>& units) {
  columns.assign(first_charge_amplitude + columns_per_charge * trajectory.densities.size(), Nodes<Real>(0));
  columns[momentum_amplitude] = unknowns[momentum_unknown];
  columns[velocity_amplitude] = unknowns[momentum_unknown] / panel.inertia;
  columns[problem.shear ? stress_amplitude : x_pressure_amplitude] = fluxes[momentum_flux](unknowns);
  if (!problem.shear) {
    const auto matched = [&](std::size_t a) {
      Nodes<Real> sum{0};
      for (std::size_t b = 0; b < panel.densities(); ++b) sum += panel.inverse(a, b) * unknowns[energy_unknown + b];
      return sum;
    };
    const Nodes<Real> temperature = panel.of_states(&State<Real>::temperature);
    const Nodes<Real> warming = matched(0) * temperature;
    columns[energy_amplitude] = unknowns[energy_unknown];
    columns[temperature_amplitude] = warming * temperature;
    columns[y_pressure_amplitude] = fluxes[y_pressure_flux](unknowns);
    columns[longitudinal_amplitude] = fluxes[z_pressure_flux](unknowns);
    for (std::size_t c = 0; c + 1 < panel.densities(); ++c) {
      Nodes<Real>* own = &columns[charge_column(c, density_amplitude)];
      own[density_amplitude] = unknowns[energy_unknown + 1 + c];
      own[potential_amplitude] = matched(c + 1) * temperature;
      for (int j = 0; j < panel_order<Real>; ++j) own[potential_amplitude][j] += warming[j] * panel.points[j].mu[c];
      own[current_amplitude] = fluxes[first_current + c](unknowns);
    }
  }
  units.reshape(columns.size());
  for (int j = 0; j < panel_order<Real>; ++j) {
    const std::vector<Real> here = wave_units(trajectory, panel.states[j]);
    for (std::size_t c = 0; c < columns.size(); ++c) units[c][j] = here[c];
  }
  for (std::size_t c = 0; c < columns.size(); ++c) columns[c] /= units[c];
}

/// The columns of a wave at the position `s`.
template <class Real>
std::vector<Real> wave_columns_at(const SmallVector<Panel<Real>>& panels, const Real& s) {
  const Panel<Real>& panel = panels[panel_index(panels, s)];
  const auto values = panel.at(panel.width == 0 ? Real(0) : Real((s - panel.start) / panel.width));
  return {values.begin(), values.end()};
}

/// Multiplies the columns by their units.
template <class Real>
response::Amplitudes<Real> amplitudes_of(const State<Real>& state, const std::vector<Real>& units,
                                         const std::vector<Real>& columns) {
  const auto value = [&](std::size_t column) -> Real { return columns[column] * units[column] + 0; };
  response::Amplitudes<Real> result{state.tau,
                                    value(energy_amplitude),
                                    value(temperature_amplitude),
                                    value(x_pressure_amplitude),
                                    value(y_pressure_amplitude),
                                    value(longitudinal_amplitude),
                                    value(momentum_amplitude),
                                    value(velocity_amplitude),
                                    value(stress_amplitude),
                                    {}};
  for (std::size_t c = 0; c < state.charges.size(); ++c) {
    const std::size_t first = charge_column(c, density_amplitude);
    result.charges.push_back({state.charges[c].name, value(first + density_amplitude),
                              value(first + potential_amplitude), value(first + current_amplitude)});
  }
  return result;
}

}  // namespace kinmix::detail
