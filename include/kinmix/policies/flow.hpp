/// @file
/// The flow policies. A flow is two scale factors: a_T across the beam and a_L along it.
///
/// A flow of your own is a callable that returns them with their rates:
///
/// @code
/// struct LateExpansion {
///   kinmix::flows::Scales<> operator()(double tau) const {
///     const double a = std::hypot(1.0, tau / 3);
///     return {a, tau, tau / (9 * a * a), 1 / tau};
///   }
/// };
/// @endcode
#pragma once

#include "kinmix/numerics/real.hpp"

/// The flows, for KineticMixture::with_flow.
namespace kinmix::flows {

/// The scale factors at one time, in any unit, and their rates. The solver checks that the two agree.
template <class Real = double>
struct Scales {
  Real transverse;         ///< a_T > 0.
  Real longitudinal;       ///< a_L > 0.
  Real transverse_rate;    ///< H_T = d ln a_T/dτ, in 1/fm.
  Real longitudinal_rate;  ///< H_L = d ln a_L/dτ, in 1/fm.
};

/// a_T = 1 and a_L = τ: boost-invariant expansion along the beam. This is the default.
struct Bjorken {};

/// a_T = a_L = τ. There is no shear, which makes it the clean test of the bulk pressure.
struct Hubble {};

/// Each scale factor is a power of τ. Kasner's flows are among these.
template <class Real = double>
struct PowerLaw {
  Real transverse;    ///< The exponent of a_T.
  Real longitudinal;  ///< The exponent of a_L.
};

/// @cond
template <class Number, class Other>
PowerLaw(Number, Other) -> PowerLaw<detail::PrecisionOf<std::common_type_t<Number, Other>>>;
/// @endcond

/// Gubser's flow in de Sitter time: a_T = cosh ρ and a_L = 1. Every time is then ρ, which takes both signs, and every
/// quantity is that of a cell at τ = 1 fm. It needs massless particles and τ_eq ∝ 1/T. See gubser::Field for (τ, x, y).
struct Gubser {
  /// The scale factors at ρ.
  template <class Real>
  Scales<Real> operator()(const Real& rho) const {
    using std::cosh;
    using std::tanh;
    return {cosh(rho), 1, tanh(rho), 0};
  }
};

}  // namespace kinmix::flows
