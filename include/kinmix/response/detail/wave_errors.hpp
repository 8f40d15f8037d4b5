/// @file
/// What the error of each column of a wave is relative to, and how much of it is rounding.
///
/// An error is relative to the peak of its column. Rounding errors are relative to the strength of the wave, which is
/// the largest peak among the densities and their fluxes. δT and δμ do not count there, since they are the densities
/// over a susceptibility that may be tiny.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include "kinmix/response/detail/wave_columns.hpp"

namespace kinmix::detail {

template <class Real>
class WaveErrors {
 public:
  using Columns = SmallVector<Nodes<Real>>;

  /// Adds a panel, whose columns have been divided by `units`.
  void include(const LinearPanel<Real>& panel, const LinearTheory<Real>& theory, const Columns& columns,
               const Columns& units) {
    columns_.resize(columns.size());
    for (std::size_t c = 0; c < columns.size(); ++c) {
      Column& column = columns_[c];
      column.peak = max<Real>(column.peak, largest(columns[c]));
      column.plain_peak = max<Real>(column.plain_peak, largest(Nodes<Real>(columns[c] * units[c])));
      column.scale = max<Real>(min<Real>(column.peak, column.plain_peak / largest(units[c])), largest(columns[c]));
      if (!is_matched_column(c)) strength_ = max<Real>(strength_, column.peak);
    }
    // The difference quotients by T reach the fluxes through the viscous stresses of the background.
    stress_ = max<Real>(stress_, largest(stresses(panel)));
    for (std::size_t charge = 0; charge + 1 < panel.densities(); ++charge) add_noise(panel, theory, charge, columns);
  }

  /// The part of an error that is not rounding, relative to the peak of its column so far. That peak is with or without
  /// the column's unit, whichever is smaller.
  [[nodiscard]] Real relative(std::size_t c, const Real& error) const {
    const Column& column = columns_[c];
    const Real quotients = response_noise<Real>() * (column.scale + strength_ * min<Real>(stress_, 1));
    const Real excess = error - (quotients + roundings * epsilon<Real>() * strength_ + column.noise + slope_noise_);
    if (!isfinite(excess)) return std::numeric_limits<Real>::infinity();
    return excess > 0 ? Real(excess / column.scale) : Real(0);
  }

  /// Refuses a wave whose rounding errors exceed the tolerance, relative to both its strength and the peak.
  void require_resolvable(const LinearPanel<Real>& panel, const Real& tolerance) const {
    const State<Real>& state = panel.states.last();
    for (std::size_t charge = 0; charge + 1 < panel.densities(); ++charge) {
      const Column& column = columns_[charge_column(charge, potential_amplitude)];
      const Real noise = max<Real>(column.noise / max<Real>(strength_, column.peak), column.slope_noise / strength_);
      if (noise <= tolerance) continue;
      fail<PrecisionError>({"at T = ", state.temperature, " GeV the carriers of the charge ",
                            state.charges[charge].name, " are too rare: they magnify the rounding errors of a wave to ",
                            noise, "; use a larger tolerance, or leave that charge out"});
    }
  }

 private:
  struct Column {
    Real peak = 0;
    Real plain_peak = 0;  ///< With its unit.
    Real scale = 0;
    Real noise = 0;        ///< Of δμ, from the rounding of δn.
    Real slope_noise = 0;  ///< What δμ leaves in the fluxes, through the difference quotients by μ/T.
  };

  static constexpr int roundings = 64;  ///< What the sums over the modes and the linear system of a panel lose.

  /// (|π| + |Π|)/E.
  static Nodes<Real> stresses(const LinearPanel<Real>& panel) {
    return (abs(panel.of_states(&State<Real>::shear_pressure)) + abs(panel.of_states(&State<Real>::bulk_pressure))) /
           panel.of_states(&State<Real>::energy_density);
  }

  /// δn is a difference of particles and antiparticles, and δμ is δn over χ. A symmetry makes both exact.
  void add_noise(const LinearPanel<Real>& panel, const LinearTheory<Real>& theory, std::size_t charge,
                 const Columns& columns) {
    constexpr int per_mode = 4;  // The roundings of the modes average out.
    const std::size_t potential = charge_column(charge, potential_amplitude);
    Column& column = columns_[potential];
    const bool has_density = panel.states.last().charges[charge].density != 0;
    if (has_density || columns_[charge_column(charge, density_amplitude)].peak > 0) {
      const Nodes<Real> gross = panel.inverse(charge + 1, charge + 1) * panel.dilution * theory.carriers(charge);
      column.noise = max<Real>(column.noise, per_mode * epsilon<Real>() * strength_ * largest(gross));
    }
    const Nodes<Real> stress = stresses(panel);
    for (int j = 0; j < panel_order<Real> && theory.reads_potentials(); ++j) {
      const State<Real>& state = panel.states[j];
      if (!has_density && state.charges[charge].chemical_potential == 0) continue;
      column.slope_noise = max<Real>(column.slope_noise, epsilon<Real>() / panel.potential_step(j, charge + 1) *
                                                             abs(columns[potential][j]) * stress[j]);
    }
    slope_noise_ = max<Real>(slope_noise_, column.slope_noise);
  }

  std::vector<Column> columns_;
  Real strength_ = 0;
  Real stress_ = 0;
  Real slope_noise_ = 0;
};

}  // namespace kinmix::detail
