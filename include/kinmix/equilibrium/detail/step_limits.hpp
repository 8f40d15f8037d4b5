/// @file
/// One Newton step of the temperature and the chemical potentials: how far it may go, and how it bends.
#pragma once

#include <cstddef>

#include "kinmix/equilibrium/detail/ensemble/ensemble.hpp"

namespace kinmix::detail {

/// The change of (m − μ)/T of a component's particle (`sign` = 1) or antiparticle (−1), for a `change` of (−1/T, μ/T).
template <class Real, class Value>
Value gap_change(const Component<Real>& component, const Real& sign, const PerCharge<Value>& change,
                 std::size_t charges) {
  Value shift{0};
  for (std::size_t c = 0; c < charges; ++c) shift += change[c + 1] * component.charges[c];
  return (change[0] * component.mass + shift * sign) * Real(-component.beta_ratio);
}

/// A gap may change by this much, whatever it is.
constexpr int free_gap_change = 2;

/// The condition that safe_fraction() is sure to be 1, if no species can condense.
template <class Real>
Block<Real> is_short(const Ensemble<Real>& ensemble, const Point<Block<Real>>& points,
                     const PerCharge<Block<Real>>& change) {
  Block<Real> longest{0};
  for (const auto& component : ensemble.components()) {
    for (const int sign : {1, -1})
      longest = higher(longest, abs(gap_change(component, Real(sign), change, points.mu.size())));
  }
  return below(longest, Real(free_gap_change)) * below(abs(change[0] + change[0]), points.beta);
}

/// The fraction of `change` within which a linear model is a guide.
template <class Real>
Real safe_fraction(const Ensemble<Real>& ensemble, const Point<Real>& point, const PerCharge<Real>& change) {
  Real fraction = 1;
  const auto limit = [&](const Real& size, const Real& allowed) {
    if (size * fraction > allowed) fraction = allowed / size;
  };
  limit(abs(change[0]), point.beta / 2);
  for (const auto& component : ensemble.components()) {
    for (int member = 0; member < (component.paired() ? 2 : 1); ++member) {
      const Real sign = member == 0 ? 1 : -1;
      const Real step = gap_change(component, sign, change, point.mu.size());
      const bool nears_condensation = component.may_condense() && step < 0;
      if (abs(step) < free_gap_change && !nears_condensation) continue;
      const ThermalParameters<Real> thermal(component, point);
      const Real gap = sign == thermal.sign ? thermal.gap : Real(thermal.gap + thermal.split);
      // An occupation may grow by a few e-folds; a Fermi sea, or a falling occupation, may change more.
      const bool sea = gap < 0 && component.statistics->family() != Family::boltzmann;
      limit(abs(step),
            free_gap_change + abs(gap) / Real(sea || step > 0 ? 4 : 16) + max<Real>(gap - exponent_range<Real>, 0));
      if (nears_condensation) limit(-step, ensemble.condensation().room(component, thermal, gap));
    }
  }
  return fraction;
}

/// Takes from the `residual` of (E, n) an estimate of what Newton's `change` adds to them at second order, in the lanes
/// that are `chosen`. It treats each density as a power of T with the exponent of the susceptibility, which is exact
/// without masses, and as a sinh of μ/T. That saves a sweep: without it the README's solve takes 7% longer, and a
/// hadron gas 9%. Small steps gain nothing from it.
template <class Real>
void subtract_curvature(const Conserved<Real>& conserved, const PerCharge<Block<Real>>& change,
                        const Block<Real>& chosen, PerCharge<Block<Real>>& residual) {
  using Values = Block<Real>;
  const auto& chi = conserved.susceptibility;
  const Values zero{0};
  const Values temperature = Real(1) / conserved.at.beta;
  const Values warming = change[0] * temperature;
  const Values& energy = conserved.values[0];
  Values second = energy * (square(chi(0, 0) * change[0] / energy) + square(warming + warming));
  for (std::size_t c = 1; c < residual.size(); ++c) {
    // A density whose terms cancel follows no such law, and one that has underflowed has no inverse.
    const Values lawful = chosen * below(conserved.gross[c] + underflow<Real>(), abs(conserved.values[c]) * Real(2));
    const Values density = where(lawful, conserved.values[c], energy);
    Values tangent = zero;
    for (std::size_t d = 1; d < residual.size(); ++d) tangent += chi(c, d) * conserved.at.mu[d - 1];
    const Values linear = abs(density * temperature);
    const Values linearity = linear / higher(abs(tangent), linear);  // Its cube is near 1/cosh².
    const Values per_density = Real(1) / density;
    const Values rise = residual[c] * per_density;
    const Values by_warming = chi(c, 0) * change[0] * per_density;
    second +=
        where(lawful, change[c] * (chi(c, 0) * (rise + by_warming) + warming * density * temperature * Real(6)), zero);
    const Values bend = square(rise) + square(warming) * Real(3) - linearity * square(linearity * (rise - by_warming));
    residual[c] -= where(lawful, density * bend * Real(Real(1) / 2), zero);
  }
  residual[0] -= where(chosen, second * Real(Real(1) / 2), zero);
}

/// Adds `fraction` × `change` to (−1/T, μ/T).
template <class Value>
void move_by(Point<Value>& point, const PerCharge<Value>& change, const Value& fraction) {
  point.beta -= fraction * change[0];
  for (std::size_t c = 0; c < point.mu.size(); ++c)
    point.mu[c] += fraction * (change[c + 1] + point.mu[c] * change[0]) / point.beta;
}

}  // namespace kinmix::detail
