/// @file
/// The closures with relaxing pressures that simulation codes solve.
#pragma once

#include <optional>

#include "kinmix/hydro/detail/bound_closure.hpp"
#include "kinmix/hydro/viscous.hpp"

namespace kinmix::closures {

/// Israel-Stewart theory in the form that simulation codes solve:
///
///     dπ/dτ = (4ηD/3 − π)/τ_π − δ_ππ πθ − τ_ππ πD/3 + (2/3) λ_πΠ ΠD + φ₇π²/(2Pτ_π)
///     dΠ/dτ = (−ζθ − Π)/τ_Π − δ_ΠΠ Πθ + λ_Ππ πD
///
/// A time of 0 makes that pressure the one of Navier-Stokes theory. VaryingIsraelStewart holds coefficients that are
/// functions, and evaluates them to one of these in each state.
template <class Real = double>
struct IsraelStewart {
  Real tau_pi = 1;                          ///< τ_π in units of τ_eq.
  Real tau_Pi = 1;                          ///< τ_Π in units of τ_eq.
  std::optional<Real> b_pi = std::nullopt;  ///< If set, τ_π = b η/(E + P) instead. MUSIC has 5.
  std::optional<Real> b_Pi = std::nullopt;  ///< If set, τ_Π = b ζ/((1/3 − c_s²)² (E + P)) instead. MUSIC has 1/14.55.
  Real delta_pipi = Real(4) / 3;            ///< δ_ππ.
  Real delta_PiPi = Real(2) / 3;            ///< δ_ΠΠ.
  Real tau_pipi = 0;                        ///< τ_ππ; codes commonly have 10/7.
  Real lambda_piPi = 0;                     ///< λ_πΠ; codes commonly have 6/5.
  Real lambda_Pipi = 0;                     ///< λ_Ππ.
  Real phi7 = 0;                            ///< φ₇; vHLLE has 9/70.

  /// The equations for π and Π.
  /// @throws InvalidParameter for a time that is negative, or a coefficient that is not finite.
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) const {
    detail::require_not_negative({b_pi ? "b_pi" : "tau_pi"}, b_pi.value_or(tau_pi));
    detail::require_not_negative({b_Pi ? "b_Pi" : "tau_Pi"}, b_Pi.value_or(tau_Pi));
    detail::require_finite<Real>({"sum of the coefficients"},
                                 delta_pipi + delta_PiPi + tau_pipi + lambda_piPi + lambda_Pipi + phi7);
    const Real& pressure = state.equilibrium.pressure;
    const Real enthalpy = state.equilibrium.energy_density + pressure;
    const Real shear_time =
        b_pi ? Real(*b_pi * state.shear_viscosity / enthalpy) : Real(tau_pi * state.relaxation_time);
    const Real& breaking = state.equilibrium.conformal_breaking;
    // Where a given ζ vanishes, so does τ_Π. That of a gas vanishes with the masses, and the formula is then 0/0.
    Real bulk_time = b_Pi && state.bulk_viscosity_is_given ? Real(0) : Real(tau_Pi * state.relaxation_time);
    if (b_Pi && state.bulk_viscosity != 0) {
      if (breaking == 0) {
        detail::reject({"b_Pi"}, *b_Pi,
                       {"it gives no tau_Pi where c_s^2 = 1/3, as at T = ", state.equilibrium.temperature,
                        " GeV; give tau_Pi, or no bulk viscosity"});
      }
      bulk_time = *b_Pi * state.bulk_viscosity / breaking / (breaking * enthalpy);
    }
    const Real& theta = state.expansion_rate;
    const Real& d = state.shear_rate;
    const Real shear = (2 * lambda_piPi * state.bulk_pressure - tau_pipi * state.shear_pressure) * d / 3 -
                       delta_pipi * state.shear_pressure * theta;
    const Real quadratic = phi7 * state.shear_pressure * (state.shear_pressure / (2 * pressure));
    const Real bulk = lambda_Pipi * state.shear_pressure * d - delta_PiPi * state.bulk_pressure * theta;
    const auto first = NavierStokes{}(state);
    return {{shear_time, first.shear.target + quadratic + shear_time * shear},
            {bulk_time, first.bulk.target + bulk_time * bulk}};
  }
};

/// Jaiswal's third-order theory for massless particles, with β = η/τ_eq:
///
///     dπ/dτ = −π/τ_eq + 4βD/3 − 4πθ/3 − 10πD/21 − (72/245) π²D/β
struct ThirdOrder {
  /// The equations for π and Π.
  /// @throws InvalidParameter if a species has a mass.
  template <class Real>
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) const {
    if (state.equilibrium.trace != 0)
      detail::reject({"E - 3P"}, state.equilibrium.trace, {"the third-order theory is for massless particles only"});
    const auto second = SecondOrder{}(state).shear;
    const Real& shear = state.shear_pressure;
    const Real third = 72 * shear * (shear / state.equilibrium.shear_modulus) * state.shear_rate / 245;
    return {{second.time, second.target - second.time * third}, {0, 0}};
  }
};

}  // namespace kinmix::closures

namespace kinmix::detail {

/// In Gubser's flow, no number may make a bulk pressure.
template <class Real>
void require_no_bulk_source(const char* name, const Real& value) {
  if (abs(value) > max<Real>(smallest_tolerance<Real>(), Real(smallest_tolerance<double>())))
    reject({name}, value, {"it makes a bulk pressure, which breaks the conformal symmetry of Gubser's flow"});
}

template <class Real>
BoundClosure<Real> bind_closure(const closures::IsraelStewart<Real>& closure, const Composition<Real>& /*composition*/,
                                const Real& /*tolerance*/) {
  BoundClosure<Real> bound = bind_pressures<Real>(closure);
  bound.require_conformal = [source = closure.lambda_Pipi](const auto& /*model*/, const auto& /*through*/) {
    require_no_bulk_source("lambda_Pipi", source);
  };
  return bound;
}

}  // namespace kinmix::detail
