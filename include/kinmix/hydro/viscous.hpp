/// @file
/// The closures of the gradient expansion, to zeroth, first and second order.
#pragma once

#include "kinmix/hydro/closure.hpp"

namespace kinmix {
namespace detail {

/// δ_ππ. Of the shear damping, 4/3 and 7/11 of the part that carries m² go with θ, and the rest with D.
template <class Real>
Real damping_by_expansion(const SecondOrderCoefficients<Real>& coefficients) {
  return Real(4) / 3 + 7 * (coefficients.shear_damping - Real(38) / 21) / 11;
}

}  // namespace detail

namespace closures {

/// The perfect fluid: π = Π = 0.
struct Ideal {
  /// The equations for π and Π.
  template <class Real>
  ClosureEquations<Real> operator()(const ClosureState<Real>& /*state*/) const {
    return {{0, 0}, {0, 0}};
  }
};

/// First order: π = 4ηD/3 and Π = −ζθ.
struct NavierStokes {
  /// The equations for π and Π.
  template <class Real>
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) const {
    return {{0, 4 * state.shear_viscosity * state.shear_rate / 3},
            {0, 0 - state.bulk_viscosity * state.expansion_rate}};
  }
};

/// Second order: π and Π relax to their Navier-Stokes values, with the Chapman-Enskog SecondOrderCoefficients.
struct SecondOrder {
  /// τ_eq dπ/dτ = 4ηD/3 − π + τ_eq (2λ_πΠ ΠD/3 − δ_ππ πθ − τ_ππ πD/3), and
  /// τ_eq dΠ/dτ = −ζθ − Π + τ_eq (λ_Ππ πD − δ_ΠΠ Πθ).
  template <class Real>
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) const {
    const auto first = NavierStokes{}(state);
    const auto& c = state.equilibrium.second_order;
    const Real& time = state.relaxation_time;
    const Real by_expansion = detail::damping_by_expansion(c);
    const Real damping = by_expansion * state.expansion_rate + (c.shear_damping - by_expansion) * state.shear_rate;
    const Real shear = c.shear_from_bulk * state.bulk_pressure * state.shear_rate - damping * state.shear_pressure;
    const Real bulk = c.bulk_from_shear * state.shear_pressure * state.shear_rate -
                      c.bulk_damping * state.bulk_pressure * state.expansion_rate;
    return {{time, first.shear.target + time * shear}, {time, first.bulk.target + time * bulk}};
  }
};

}  // namespace closures

using closures::Ideal, closures::NavierStokes, closures::SecondOrder;

}  // namespace kinmix
