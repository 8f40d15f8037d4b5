/// @file
/// The integrals for the pressure and the transport coefficients, in the lanes of an ensemble's last evaluation.
#pragma once

#include <cstddef>

#include "kinmix/equilibrium/detail/sensitivity.hpp"

namespace kinmix::detail {

/// Integrals of one component, with r = −df/dx.
template <class Real>
struct PressureSums {
  Block<Real> pressure;       ///< ∫ f p²/3E.
  Block<Real> trace;          ///< ∫ f m²/E.
  Block<Real> shear_modulus;  ///< (β/15) ∫ r p⁴/E², with its own relaxation time over τ_eq under the integral.
  Block<Real> massive_shear;  ///< β ∫ r v⁴ m².
  Block<Real> massive_response;  ///< ∫ r m².
  Block<Real> gaps;              ///< ∫ f (m²/E) (m − μ)/T, roughly.
};

/// The PressureSums of the component k.
template <class Real>
PressureSums<Real> pressure_sums(const Ensemble<Real>& ensemble, std::size_t k, const Block<Real>& beta) {
  const Samples<Real>& s = ensemble.samples(k);
  const auto& component = ensemble.components()[k];
  const auto& dependence = ensemble.composition().momentum_dependence();
  const Block<Real> zero{0};
  const Block<Real> norm = s.norm * s.unit;
  if (component.mass == 0 && !dependence) {
    const Block<Real> energy = norm * s.energy;
    return {energy / Real(3), zero, energy * Real(4 * component.factor / 15), zero, zero, zero};
  }
  Block<Real> pressure = zero, trace = zero, shear = zero, massive_shear = zero, response = zero, heavier = zero;
  for (std::size_t b = 0; b < s.size; ++b) {
    const auto& shell = s.shells[b];
    const auto at = ensemble.grid_of(k).shell(b, s.by_point);
    const Block<Real> p = at.momentum * s.grid_unit;
    const Block<Real> r = s.squared_response(b);
    const Block<Real> term = r * (p * p * at.speed_squared);
    response += r;
    pressure += shell.energy_density * at.speed_squared;
    trace += shell.energy_density * at.rest;
    shear += dependence ? term * dependence(at.energy * (s.grid_unit * s.unit * beta)) : term;
    massive_shear += term * at.rest;
    if (s.members == 0) continue;
    const auto& spread = s.spreads[b];  // A member's gap is larger by d m/T.
    heavier += (spread.first + spread.mirror_first + spread.second + spread.mirror_second) * (at.energy * at.rest);
  }
  const Block<Real> thermal = norm * s.unit * beta;
  trace = norm * s.total(trace);
  return {norm * s.total(pressure) / Real(3),
          trace,
          thermal * s.total(shear) * Real(component.factor / 15),
          thermal * s.total(massive_shear),
          s.norm * square(s.mass * s.unit) * s.total(response),
          trace * higher(s.gap, Real(0)) + thermal * s.mass * s.mass * s.total(heavier)};
}

/// The bulk modulus is β ∫ r b², where b = p²/3E − κ_E E − κ·q. Since p²/3E = E/3 − m²/3E, b is the residual of the
/// least-squares fit of m²/3E by (E, q) with weight r. The fit's coefficients (1/3 − κ_E, −κ) thus come from integrals
/// that carry m², and nothing cancels for light particles.
template <class Real>
class TransportSums {
 public:
  Block<Real> pressure;  ///< This and the next four are the sums of PressureSums.
  Block<Real> trace;
  Block<Real> shear_modulus;
  Block<Real> massive_shear;
  Block<Real> gaps;
  PerCharge<Block<Real>> fit;
  Block<Real> bulk_modulus;
  Block<Real> massive_bulk;  ///< β ∫ r b v² m²/E.
  Block<Real> bulk_terms;    ///< The squares that cancel in the bulk modulus.
  Block<Real> bulk_noise;    ///< What the rounding of the gaps of bosons changes it by.

  /// Solves χ · fit = ∫ r (m²/3E)(E, q) for fit = (1/3 − κ_E, −κ). Then ζ/τ_eq = β ∫ r b², with the residual
  /// b = fit·(E, q) − m²/3E.
  void update(const Ensemble<Real>& ensemble, const Conserved<Real>& conserved, const Sensitivity<Real>& sensitivity) {
    pressure = trace = shear_modulus = massive_shear = gaps = Block<Real>(0);
    overlaps_.assign(conserved.values.size(), Block<Real>(0));
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) add_pressures(ensemble, k, conserved.at.beta);
    sensitivity.inverse.apply(overlaps_, fit);
    if (!(trace.highest() > 0)) return;

    // An ill-conditioned fit leaves b some overlap with (E, q). With equal rates that adds to the integral of b², and
    // is projected out. Otherwise ζ is not stationary in the fit, whose error grows with m/T, so the residual is fitted
    // too.
    const bool refit = ensemble.composition().has_unequal_rates();
    set_bulk(ensemble, conserved, sensitivity);
    sensitivity.inverse.apply(overlaps_, correction_);
    bulk_terms = Block<Real>(0);
    for (std::size_t a = 0; a < fit.size(); ++a) {
      if (refit) {
        fit[a] -= correction_[a];
      } else {
        bulk_modulus -= conserved.at.beta * overlaps_[a] * correction_[a];
      }
      bulk_terms += conserved.at.beta * fit[a] * conserved.susceptibility(a, a) * fit[a];
    }
    if (refit) set_bulk(ensemble, conserved, sensitivity);
  }

 private:
  /// Adds a component's PressureSums, and its share of ∫ r (m²/3E)(E, q).
  void add_pressures(const Ensemble<Real>& ensemble, std::size_t k, const Block<Real>& beta) {
    const auto& s = ensemble.samples(k);
    if (s.size == 0) return;
    const PressureSums<Real> sums = pressure_sums(ensemble, k, beta);
    pressure += sums.pressure;
    trace += sums.trace;
    shear_modulus += sums.shear_modulus;
    massive_shear += sums.massive_shear;
    gaps += sums.gaps;
    overlaps_[0] += sums.massive_response / Real(3);
    const Block<Real> net = s.sign * s.norm * s.unit * s.net_response_trace / Real(3);
    for (std::size_t c = 1; c < overlaps_.size(); ++c) overlaps_[c] += net * ensemble.components()[k].charges[c - 1];
  }

  KINMIX_DETAIL_HINT(noinline)
  void set_bulk(const Ensemble<Real>& ensemble, const Conserved<Real>& conserved,
                const Sensitivity<Real>& sensitivity) {
    bulk_modulus = massive_bulk = bulk_noise = Block<Real>(0);
    overlaps_.assign(fit.size(), Block<Real>(0));
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
      if (ensemble.samples(k).size > 0) add_bulk(ensemble, k, conserved, sensitivity);
    }
  }

  /// Adds a component's β ∫ r b², which is ζ/τ_eq, its β ∫ r b v² m²/E, and its ∫ r b (E, q), which a perfect fit makes
  /// 0.
  void add_bulk(const Ensemble<Real>& ensemble, std::size_t k, const Conserved<Real>& conserved,
                const Sensitivity<Real>& sensitivity) {
    const auto& s = ensemble.samples(k);
    const auto& component = ensemble.components()[k];
    const auto& dependence = ensemble.composition().momentum_dependence();
    const Block<Real> defect = fit[0];
    const Block<Real> norm = s.norm * s.unit * s.unit;
    const Block<Real> thermal = norm * conserved.at.beta;
    if (component.mass == 0 && !component.charged && !dependence) {
      overlaps_[0] += norm * s.response_energy_squared * defect;
      bulk_modulus += thermal * component.factor * s.response_energy_squared * square(defect);
      return;
    }
    Block<Real> shift{0};
    for (std::size_t c = 1; c < fit.size(); ++c) shift += fit[c] * component.charges[c - 1];
    shift *= s.sign / s.unit;
    const Block<Real> per_temperature = s.unit * conserved.at.beta;
    const bool near_pole = component.may_condense() && component.mass > 0 && s.gap.lowest() < 1;
    Block<Real> bulk = Block<Real>(0), massive = bulk, with_energy = bulk, with_charge = bulk, by_gap = bulk;
    // b differs between points even if their distributions do not.
    const bool by_point = conserved.points > 1;
    const auto total = [by_point](const Block<Real>& sum) { return by_point ? sum : Block<Real>(sum.sum()); };
    for (std::size_t b = 0, count = by_point ? s.nodes() : s.size; b < count; ++b) {
      const auto at = ensemble.grid_of(k).shell(b, by_point);
      const SampleShell<Real> shell = by_point ? s.node(b) : s.shells[b];
      const Block<Real> e = at.energy * s.grid_unit;
      const Block<Real> own_trace = e * at.rest;
      const Block<Real> even = e * defect - own_trace * Real(Real(1) / 3);
      const Block<Real> leader = shell.response * (even + shift);
      const Block<Real> mirror = shell.mirror_response * (even - shift);
      Block<Real> squares = leader * (even + shift) + mirror * (even - shift);
      Block<Real> both = leader + mirror;  // Each member's with 1 + d.
      with_charge += leader - mirror;
      if (dependence) squares *= dependence(e * per_temperature);
      if (s.members > 0) {  // A member's b is that of the lightest plus d times the even part.
        const auto& spread = s.spreads[b];
        const Block<Real> first = spread.first + spread.mirror_first;
        const Block<Real> second = spread.second + spread.mirror_second;
        const Block<Real> net = spread.first - spread.mirror_first;
        const Block<Real> cross = first * even + net * shift;
        const Block<Real> with_excess = second * even + cross;
        squares += (with_excess + cross) * even;
        both += first * even + with_excess;
        with_charge += net * even;
      }
      bulk += squares;
      massive += both * (own_trace * at.speed_squared);
      with_energy += both * e;
      // There r varies as 1/x².
      if (near_pole) by_gap += (leader + leader) * (even + shift) / (per_temperature * s.mass * at.kinetic + s.gap);
    }
    bulk_modulus += thermal * component.factor * total(bulk);
    massive_bulk += thermal * total(massive);
    overlaps_[0] += norm * total(with_energy);
    const Block<Real> net = s.sign * s.norm * s.unit * total(with_charge);
    for (std::size_t c = 1; c < fit.size(); ++c) overlaps_[c] += net * component.charges[c - 1];
    if (!near_pole) return;
    bulk_noise += thermal * component.factor * total(by_gap) * below(s.gap, Real(1)) *
                  (s.rounding / Real(4) + sensitivity.gap_noise(component, s, conserved));
  }

  PerCharge<Block<Real>> overlaps_;  ///< ∫ r (E, q) m²/3E, and after the fit ∫ r (E, q) b.
  PerCharge<Block<Real>> correction_;
};

}  // namespace kinmix::detail
