/// @file
/// Turns a solved panel into the curves that a Solution keeps, and estimates their errors.
#pragma once

#include <algorithm>
#include <cstddef>

#include "kinmix/evolution/detail/trajectory.hpp"

namespace kinmix::detail {

template <class Real>
class PanelRecord {
 public:
  static constexpr int order = panel_order<Real>;

  explicit PanelRecord(const Trajectory<Real>& trajectory)
      : extra_(trajectory.first_extra_column()), has_masses_(trajectory.has_masses) {}

  /// Takes the start of the evolution as the last node.
  KINMIX_DETAIL_HINT(cold)
  void take_start(const PanelState<Real>& panel, const typename Dynamics<Real>::Start& first) {
    values_.resize(extra_ + (has_masses_ ? std::size_t{mass_columns} : first.star.size()));
    starts_.resize(values_.size());
    PanelStresses<Real> stresses;
    stresses.longitudinal[order - 1] = first.stresses.longitudinal;
    stresses.transverse[order - 1] = first.stresses.transverse;
    stresses.shear[order - 1] = first.stresses.shear;
    stresses.bulk[order - 1] = first.stresses.bulk;
    take(panel, stresses, order - 1);
    for (std::size_t k = 0; k < first.star.size(); ++k) values_[extra_ + k][order - 1] = first.star[k];
  }

  /// Takes the nodes from `first` on.
  void take(const PanelState<Real>& panel, const PanelStresses<Real>& stresses, int first) {
    for (std::size_t k = 0; k < stresses.star.size(); ++k) values_[extra_ + k] = stresses.star[k];
    for (int j = first; j < order; ++j) {
      const auto& point = panel.points[j];
      const Real per_energy = 1 / panel.energy[j];
      values_[temperature_column][j] = 1 / point.beta;
      values_[energy_column][j] = panel.comoving_energy[j];
      values_[relaxation_time_column][j] = panel.relaxation_time[j];
      values_[pressure_column][j] = panel.pressure[j] * per_energy;
      values_[entropy_column][j] = panel.entropy[j] * per_energy;
      values_[shear_modulus_column][j] = panel.shear_modulus[j] * per_energy;
      values_[longitudinal_column][j] = stresses.longitudinal[j] * per_energy;
      values_[transverse_column][j] = stresses.transverse[j] * per_energy;
      values_[shear_column][j] = stresses.shear[j] * per_energy;
      values_[bulk_column][j] = stresses.bulk[j] * per_energy;
      values_[bulk_modulus_column][j] = log(panel.bulk_modulus[j] * per_energy + underflow<Real>());
      potentials_ = point.mu;
      if (!potentials_.empty()) panel.basis->export_potentials(potentials_.data());
      for (std::size_t c = 0; c < potentials_.size(); ++c)
        values_[first_charge_column + c][j] = potentials_[c] * point.beta;
      if (!has_masses_) continue;
      values_[extra_ + mass_scale_column][j] = point.mass_scale;
      values_[extra_ + bag_column][j] = (stresses.bag ? *stresses.bag : panel.bag)[j] * per_energy;
      values_[extra_ + bulk_factor_column][j] = panel.bulk_factor[j];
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

  /// |d ln τ_eq/d ln T| over the panel, but no less than that of the steepest usual policy. Where T hardly changes,
  /// the ratio is rounding, and the usual value stands in.
  [[nodiscard]] Real relaxation_exponent() const {
    constexpr int usual = 16;
    const auto change = [&](Column column) -> Real { return abs(values_[column][order - 1] / starts_[column] - 1); };
    if (change(temperature_column) < sqrt(epsilon<Real>()) || change(relaxation_time_column) * usual > 1) return usual;
    return max<Real>(change(relaxation_time_column) / change(temperature_column), usual);
  }

  /// The largest relative error that a narrower panel would reduce. Infinite if a value is not finite.
  [[nodiscard]] Real error(const PanelState<Real>& panel, const PanelStresses<Real>& stresses) const {
    const Real noise = panel.noise + panel.residual;
    Real worst = panel.flow_error;
    const auto check = [&](std::size_t column, const Real& scale, const Real& floor, const Real& unseen = 0) {
      // What happens before the first node shows in these three. The others may start with an error of the last panel,
      // which no step can mend.
      const bool from_start =
          column == relaxation_time_column || column == longitudinal_column || column == transverse_column;
      const auto& rule = PanelRule<Real>::get();
      const Curve<Real> own = curve(column);
      const Real estimate = from_start ? rule.error(own) : rule.tail(own.change);
      const Real excess = max<Real>(estimate, unseen) - floor - underflow<Real>();
      if (!isfinite(excess)) worst = std::numeric_limits<Real>::infinity();
      if (excess > worst * scale) worst = excess / scale;
    };
    for (std::size_t column = 0; column <= transverse_column; ++column) {
      // The entropy of a dense classical gas can cross zero.
      Real scale = column == entropy_column ? largest(values_[column]) : smallest(values_[column]);
      if (column >= longitudinal_column && !stresses.positive)
        scale = (std::max)(scale, smallest(values_[pressure_column]));
      check(column, scale, panel.noise * largest(values_[column]));
    }

    check(shear_column, shear_scale(panel, stresses), largest(stresses.shear_noise, panel.energy), stresses.shear_jump);
    check(bulk_column, bulk_scale(panel, stresses), largest(stresses.bulk_noise, panel.energy), stresses.bulk_jump);
    check(bulk_modulus_column, 1,
          noise * (4 + panel.mean_gap) + 4 * panel.bulk_modulus_noise +
              4 * epsilon<Real>() * largest(values_[bulk_modulus_column]));

    const bool has_zero = std::find(panel.charges.begin(), panel.charges.end(), Real(0)) != panel.charges.end();
    for (std::size_t c = 0; c < panel.kappa.size(); ++c) {
      Real low = (std::numeric_limits<Real>::max)();
      Real high = 0;
      for (int j = 0; j < order; j += Block<Real>::size()) {
        const Block<Real> terms = panel.basis->exported_size(c, (*panel.sensitivities)[j].scales.data() + 1);
        const Block<Real> own = abs(block_from(values_[first_charge_column + c], j));
        low = (std::min)(low, higher(own, lower(terms, Real(1))).lowest());
        high = (std::max)(high, terms.highest());
      }
      // A potential without a net density of its own may hold nothing but the rounding errors of the others.
      for (std::size_t other = 0; other < panel.kappa.size() && has_zero; ++other)
        high = max<Real>(high, largest(values_[first_charge_column + other]));
      check(first_charge_column + c, low, panel.noise * high);
    }
    if (has_masses_) {
      const Real factor = largest(panel.bulk_factor);
      check(extra_ + mass_scale_column, smallest(values_[extra_ + mass_scale_column]),
            noise * largest(values_[extra_ + mass_scale_column]));
      check(extra_ + bag_column, (std::max)(largest(values_[extra_ + bag_column]), smallest(values_[pressure_column])),
            noise);
      check(extra_ + bulk_factor_column, factor, noise * (factor + 1 / smallest(panel.conformal_defect)));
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
