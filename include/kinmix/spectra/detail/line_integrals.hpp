/// @file
/// Integrals over one component of the momentum, each to a tolerance relative to itself. They are trapezoid rules in a
/// variable in which the integrand falls double-exponentially, and halve their step until two results agree.
#pragma once

#include <type_traits>

#include "kinmix/numerics/detail/arrays.hpp"
#include "kinmix/numerics/detail/host/interruption.hpp"

namespace kinmix::detail {

/// Where an integrand varies.
template <class Real>
struct MomentumRange {
  Real low;    ///< Below this it has no features.
  Real reach;  ///< Beyond this it only falls.
};

/// Whether no lane of `term` is above `tolerance` times that of `size`.
template <class Value, class Real>
bool is_negligible(const Value& term, const Value& size, const Real& tolerance) {
  const Value excess = abs(term) - size * tolerance;
  if constexpr (std::is_same_v<Value, Real>) {
    return excess <= underflow<Real>();
  } else {
    return excess.highest() <= underflow<Real>();
  }
}

/// ∫ dt term(t) from `first` on, where the first node has half the weight. `term(t, beyond)` sets `beyond` once its
/// momentum has passed the reach.
template <class Value, class Real, class Term>
Value halving_trapezoid(const Term& term, const Real& first, const Real& tolerance) {
  constexpr int most_halvings = 12;  // Enough for a Fermi surface at the limit of μ/T.
  constexpr int tail_margin = 64;
  Real step = Real(1) / 2;
  bool beyond = false;
  Value sum = term(first, beyond) * Real(Real(1) / 2);
  Value gross = abs(sum);
  const auto add_nodes = [&](const Real& offset) {
    beyond = false;
    for (Real t = first + offset;; t += step) {
      const Value value = term(t, beyond);
      sum += value;
      gross += abs(value);
      if (beyond && is_negligible<Value, Real>(value, gross, tolerance / tail_margin)) return;
      if (4 * t > exponent_range<Real>)
        fail<PrecisionError>({"a distribution is not finite, or does not fall at large momenta"});
    }
  };
  add_nodes(step);
  for (int halvings = 0; halvings < most_halvings; ++halvings) {
    const Value coarse = sum + sum;
    add_nodes(step / 2);
    step /= 2;
    if (is_negligible<Value, Real>(sum - coarse, gross, tolerance)) return sum * step;
    allow_interruption();
  }
  fail<ConvergenceError>(
      {"an integral over the momentum did not reach the tolerance ", tolerance, "; is the distribution not smooth?"});
}

/// ∫ dp_L f over all p_L, for an even f. The variable is t in p_L = low · sinh t.
template <class Value, class Real, class Function>
Value integral_along_beam(const Function& f, const MomentumRange<Real>& range, const Real& tolerance) {
  const auto term = [&](const Real& t, bool& beyond) -> Value {
    const Real growth = exp(t);
    const Real p = range.low * (growth - 1 / growth) / 2;
    beyond = p > range.reach;
    return f(p) * Real(range.low * (growth + 1 / growth));
  };
  return halving_trapezoid<Value>(term, Real(0), tolerance);
}

/// 2π ∫ p_T dp_T S (1, p_T) in the first two lanes. The variable is t in p_T = low · exp(t − e⁻ᵗ).
template <class Real, class Function>
Nodes<Real> transverse_moments(const Function& spectrum, const MomentumRange<Real>& range, const Real& tolerance) {
  const auto term = [&](const Real& t, bool& beyond) {
    const Real crowding = exp(-t);
    const Real p = range.low * exp(t - crowding);
    beyond = p > range.reach;
    Nodes<Real> values{0};
    values[0] = 2 * half_turn<Real>() * square(p) * (1 + crowding) * spectrum(p);
    values[1] = values[0] * p;
    return values;
  };
  return halving_trapezoid<Nodes<Real>>(term, Real(-log(2 - log(tolerance) / 2)), tolerance);
}

/// The finest scale in p_L of a function of √(m_T² + p_L²) that varies over `scale`. At m_T = 0 it has a kink.
template <class Real>
Real finest_momentum(const Real& transverse_mass, const Real& scale, const Real& tolerance) {
  return max<Real>(min<Real>(transverse_mass, sqrt(transverse_mass * scale)),
                   transverse_mass > 0 ? Real(0) : Real(scale * sqrt(tolerance)));
}

}  // namespace kinmix::detail
