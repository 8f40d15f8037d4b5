/// @file
/// A temperature with chemical potentials, and where a component stands there.
#pragma once

#include <cstddef>
#include <limits>

#include "kinmix/equilibrium/detail/composition.hpp"

namespace kinmix::detail {

/// β = 1/T, the chemical potentials, and the factor z on all masses. As a Block, each lane is one point.
template <class Value>
struct Point {
  Value beta{1};
  PerCharge<Value> mu;
  Value mass_scale{1};
};

/// Of a pair, the leader is the more abundant and the mirror the other.
template <class Real, class Value = Real>
struct ThermalParameters {
  Value beta;
  Value mass;
  Value gap;           ///< (m − μ)/T of the leader.
  Value split{0};      ///< 2|μ|/T of a pair, else 0.
  Value cancelled{0};  ///< How much of a pair's small μ/T has cancelled between the charges.
  Value rounding;      ///< A bound on the rounding error of the gap.
  Value sign{1};       ///< −1 if the antiparticle leads.

  ThermalParameters(const Component<Real>& component, const Point<Value>& point)
      : ThermalParameters(component, point, Value(component.mass)) {}

  /// μ = q·μ_charges, plus the component's own, and gap = (m − μ)/T, with `its_mass` for m.
  ThermalParameters(const Component<Real>& component, const Point<Value>& point, const Value& its_mass)
      : beta(point.beta * component.beta_ratio), mass(its_mass) {
    Value potential(component.own_potential);
    Value magnitude = abs(potential);
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      const Value term = point.mu[c] * component.charges[c];
      potential += term;
      magnitude += abs(term);
    }
    rounding = beta * Real(4 * epsilon<Real>()) * (mass + magnitude);
    if (component.paired()) {
      sign = where(below(potential, Real(0)), Value(-1), sign);
      potential = abs(potential);
      split = (beta + beta) * potential;
      cancelled = below(split, Real(1)) * beta * (magnitude - potential);
    }
    gap = beta * (mass - potential);
  }

  /// Lowers the leader's chemical potential until the gap is at least `least`.
  void hold_at(const Value& least) {
    const Value rise = higher(Value(least - gap), Real(0));
    split = higher(Value(split - (rise + rise)), Real(0));
    gap = higher(gap, least);
  }
};

/// Whether a component's occupation underflows at every momentum, at gap = (m − μ)/T.
template <class Real>
bool is_absent(const Component<Real>& component, const Real& gap) {
  if (component.weight == 0 || !component.is_thermal()) return component.weight == 0;
  if (component.statistics->family() != Family::custom) return gap > exponent_range<Real>;
  return gap > 1 && component.statistics->occupation(gap) < (std::numeric_limits<Real>::min)();
}

/// How many of a component's resonances are not lost beside the lightest, which has z = m/T and this gap.
template <class Real>
std::size_t present_members(const Component<Real>& component, const Real& z, const Real& gap) {
  if (component.resonances == nullptr || component.mass == 0) return 0;
  const Real highest = Real(exponent_range<Real>) / 2 - min<Real>(gap, 0);
  std::size_t count = component.resonances->size();
  while (count > 0 && z * (*component.resonances)[count - 1].excess > highest) --count;
  return count;
}

}  // namespace kinmix::detail
