/// @file
/// The statistics policies: the shape of the equilibrium distribution as a function of x = (E − μ)/T.
///
/// A type of your own provides, for the mixture's number type `Real`:
///
/// | Member | Meaning |
/// | --- | --- |
/// | `Real occupation(Real x) const` | f(x): positive, falling and analytic |
/// | `Real response(Real x) const` | −df/dx |
/// | `Real entropy(Real f) const` | optional: the entropy of one mode, for the kinetic entropy density |
/// | `static constexpr bool condenses = true` | optional: f has a pole at x = 0, as for bosons |
#pragma once

#include "kinmix/numerics/real.hpp"

namespace kinmix {
namespace detail {

template <class Real>
Real x_log_x(const Real& x) {
  return x > 0 ? Real(x * log(x)) : Real(0);
}

}  // namespace detail

/// Classical statistics.
struct Boltzmann {
  /// f = exp(−x).
  template <class Real>
  static Real occupation(const Real& x) {
    using std::exp;
    return exp(-x);
  }
  /// −df/dx = f.
  template <class Real>
  static Real response(const Real& x) {
    return occupation(x);
  }
  /// f − f ln f.
  template <class Real>
  static Real entropy(const Real& f) {
    return f - detail::x_log_x(f);
  }
};

/// The statistics of fermions.
struct FermiDirac {
  /// f = 1/(exp(x) + 1).
  template <class Real>
  static Real occupation(const Real& x) {
    using std::exp;
    return 1 / (exp(x) + 1);
  }
  /// −df/dx = f (1 − f).
  template <class Real>
  static Real response(const Real& x) {
    return occupation(x) * occupation<Real>(-x);
  }
  /// −f ln f − (1 − f) ln(1 − f).
  template <class Real>
  static Real entropy(const Real& f) {
    using std::log1p;
    return f < 1 ? Real(-detail::x_log_x(f) - (1 - f) * log1p(-f)) : Real(0);
  }
};

/// The statistics of bosons.
struct BoseEinstein {
  static constexpr bool condenses = true;  ///< The chemical potential cannot pass the mass.

  /// f = 1/(exp(x) − 1).
  template <class Real>
  static Real occupation(const Real& x) {
    using std::expm1;
    return x < detail::exponent_range<Real> ? Real(1 / expm1(x)) : Real(0);
  }
  /// −df/dx = f (1 + f).
  template <class Real>
  static Real response(const Real& x) {
    const Real f = occupation(x);
    return f * (1 + f);
  }
  /// (1 + f) ln(1 + f) − f ln f.
  template <class Real>
  static Real entropy(const Real& f) {
    using std::log1p;
    return f > 1 ? Real(log1p(f) + f * log1p(1 / f)) : Real((1 + f) * log1p(f) - detail::x_log_x(f));
  }
};

}  // namespace kinmix
