/// @file
/// Turns a solved panel into the curves that a Solution keeps, and estimates their errors.
#pragma once

#include <algorithm>
#include <cstddef>

#include "kinmix/evolution/detail/panel_solver.hpp"

namespace kinmix::detail {

template <class Real>
class PanelRecord {
 public:
  static constexpr int order = panel_order<Real>;

  explicit PanelRecord(const Trajectory<Real>& trajectory)
      : extra_(trajectory.first_extra_column()), has_masses_(trajectory.has_masses) {}

  /// Takes the start of the evolution as the last node.
  KINMIX_DETAIL_HINT(cold)
  void take_start(const PanelSolver<Real>& solver, const typename Dynamics<Real>::Start& first) {
    values_.resize(extra_ + (has_masses_ ? std::size_t{mass_columns} : first.star.size()));
    starts_.resize(values_.size());
    PanelStresses<Real> stresses;
    stresses.longitudinal[order - 1] = first.stresses.longitudinal;
    stresses.transverse[order - 1] = first.stresses.transverse;
    stresses.shear[order - 1] = first.stresses.shear;
    stresses.bulk[order - 1] = first.stresses.bulk;
    take(solver, stresses, order - 1);
    for (std::size_t k = 0; k < first.star.size(); ++k) values_[extra_ + k][order - 1] = first.star[k];
  }

  /// Takes the nodes from `first` on.
  void take(const PanelSolver<Real>& solver, const PanelStresses<Real>& stresses, int first) {
    const auto& state = solver.state();
    for (std::size_t k = 0; k < stresses.star.size(); ++k) values_[extra_ + k] = stresses.star[k];
    for (int j = first; j < order; ++j) {
      const auto& point = solver.point(j);
      const Real per_energy = 1 / state.energy[j];
      values_[temperature_column][j] = 1 / point.beta;
      values_[energy_column][j] = solver.energy()[j];
      values_[relaxation_time_column][j] = state.relaxation_time[j];
      values_[pressure_column][j] = state.pressure[j] * per_energy;
      values_[entropy_column][j] = state.entropy[j] * per_energy;
      values_[shear_modulus_column][j] = state.shear_modulus[j] * per_energy;
      values_[longitudinal_column][j] = stresses.longitudinal[j] * per_energy;
      values_[transverse_column][j] = stresses.transverse[j] * per_energy;
      values_[shear_column][j] = stresses.shear[j] * per_energy;
      values_[bulk_column][j] = stresses.bulk[j] * per_energy;
      values_[bulk_modulus_column][j] = log(state.bulk_modulus[j] * per_energy + underflow<Real>());
      potentials_ = point.mu;
      state.basis->export_potentials(potentials_.data());
      for (std::size_t c = 0; c < potentials_.size(); ++c)
        values_[first_charge_column + c][j] = potentials_[c] * point.beta;
      if (!has_masses_) continue;
      values_[extra_ + mass_scale_column][j] = point.mass_scale;
      values_[extra_ + bag_column][j] = (stresses.bag ? *stresses.bag : state.bag)[j] * per_energy;
      values_[extra_ + bulk_factor_column][j] = state.bulk_factor[j];
    }
  }

  /// The last node becomes the start of the next panel.
  void advance() {
    for (std::size_t column = 0; column < values_.size(); ++column) starts_[column] = values_[column][order - 1];
  }

  [[nodiscard]] const Real& start(Column column) const { return starts_[column]; }

  [[nodiscard]] CurveSet<Real> curves() const {
    SmallVector<Curve<Real>> result;
    result.reshape(values_.size());
    for (std::size_t column = 0; column < values_.size(); ++column) result[column] = curve(column);
    return CurveSet<Real>(result);
  }

  /// Whether τ_eq itself is resolved, so that any error left is not the policy's doing.
  [[nodiscard]] bool resolves_relaxation_time(const Real& tolerance) const {
    return PanelRule<Real>::get().error(curve(relaxation_time_column)) <= tolerance * starts_[relaxation_time_column];
  }

  /// The largest relative error that a narrower panel would reduce. Infinite if a value is not finite.
  [[nodiscard]] Real error(const PanelSolver<Real>& solver, const PanelStresses<Real>& stresses) const {
    const auto& state = solver.state();
    const Real noise = state.noise + solver.residual();
    Real worst = state.flow_error;
    const auto check = [&](std::size_t column, const Real& scale, const Real& floor) {
      // What happens before the first node shows in these three. The others may start with an error of the last panel,
      // which no step can mend.
      const bool from_start =
          column == relaxation_time_column || column == longitudinal_column || column == transverse_column;
      const auto& rule = PanelRule<Real>::get();
      const Curve<Real> own = curve(column);
      const Real estimate = from_start ? rule.error(own) : rule.tail(own.change);
      const Real excess = estimate - floor - underflow<Real>();
      if (!isfinite(excess)) worst = std::numeric_limits<Real>::infinity();
      if (excess > worst * scale) worst = excess / scale;
    };
    for (std::size_t column = 0; column <= transverse_column; ++column) {
      // The entropy of a dense classical gas can cross zero.
      Real scale = column == entropy_column ? largest(values_[column]) : smallest(values_[column]);
      if (column >= longitudinal_column && !stresses.positive)
        scale = (std::max)(scale, smallest(values_[pressure_column]));
      check(column, scale, state.noise * largest(values_[column]));
    }

    check(shear_column, largest(values_[shear_column]), largest(stresses.shear_noise, state.energy));
    check(bulk_column, bulk_scale(state, stresses), largest(stresses.bulk_noise, state.energy));
    check(bulk_modulus_column, 1,
          noise * (4 + state.rarity) + 4 * state.bulk_modulus_noise +
              4 * epsilon<Real>() * largest(values_[bulk_modulus_column]));

    const bool has_zero = std::find(state.charges.begin(), state.charges.end(), Real(0)) != state.charges.end();
    for (std::size_t c = 0; c < state.kappa.size(); ++c) {
      Real low = (std::numeric_limits<Real>::max)();
      Real high = 0;
      for (int j = 0; j < order; j += Block<Real>::size()) {
        const Block<Real> terms = state.basis->exported_size(c, solver.sensitivity(j).scales.data() + 1);
        const Block<Real> own = abs(block_from(values_[first_charge_column + c], j));
        low = (std::min)(low, higher(own, lower(terms, Real(1))).lowest());
        high = (std::max)(high, terms.highest());
      }
      // A potential without a net density of its own may hold nothing but the rounding errors of the others.
      for (std::size_t other = 0; other < state.kappa.size() && has_zero; ++other)
        high = max<Real>(high, largest(values_[first_charge_column + other]));
      check(first_charge_column + c, low, state.noise * high);
    }
    if (has_masses_) {
      const Real factor = largest(state.bulk_factor);
      check(extra_ + mass_scale_column, smallest(values_[extra_ + mass_scale_column]),
            noise * largest(values_[extra_ + mass_scale_column]));
      check(extra_ + bag_column, (std::max)(largest(values_[extra_ + bag_column]), smallest(values_[pressure_column])),
            noise);
      check(extra_ + bulk_factor_column, factor, noise * (factor + 1 / smallest(state.conformal_defect)));
    }
    for (std::size_t k = 0; k < stresses.star.size(); ++k) {
      const Real least = k == 0 ? 0 : 1;  // μ* is relative to at least T*.
      check(extra_ + k, (std::max)(smallest(stresses.star[k]), least),
            stresses.star_noise * (std::max)(largest(stresses.star[k]), least));
    }
    return worst;
  }

 private:
  [[nodiscard]] Curve<Real> curve(std::size_t column) const {
    return {starts_[column], values_[column] - starts_[column]};
  }

  std::size_t extra_;
  bool has_masses_;
  SmallVector<Nodes<Real>> values_;
  typename CurveSet<Real>::Values starts_;
  PerCharge<Real> potentials_;
};

}  // namespace kinmix::detail
