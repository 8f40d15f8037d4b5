/// @file
/// The closures of the gradient expansion, to zeroth, first and second order.
#pragma once

#include "kinmix/hydro/closure.hpp"

namespace kinmix {

/// The perfect fluid: π = Π = 0.
struct Ideal {
  /// The equations for π and Π.
  template <class Real>
  ClosureEquations<Real> operator()(const ClosureState<Real>& /*state*/) const {
    return {{0, 0}, {0, 0}};
  }
};

/// First order: π = 4η/3τ and Π = −ζ/τ.
struct NavierStokes {
  /// The equations for π and Π.
  template <class Real>
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) const {
    return {{0, 4 * state.shear_viscosity / (3 * state.tau)}, {0, 0 - state.bulk_viscosity / state.tau}};
  }
};

/// Second order: π and Π relax to their Navier-Stokes values, with the Chapman-Enskog SecondOrderCoefficients.
struct SecondOrder {
  /// The equations for π and Π.
  template <class Real>
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) const {
    const auto first = NavierStokes{}(state);
    const auto& c = state.equilibrium.second_order;
    const Real& time = state.relaxation_time;
    const Real shear = c.shear_from_bulk * state.bulk_pressure - c.shear_damping * state.shear_pressure;
    const Real bulk = c.bulk_from_shear * state.shear_pressure - c.bulk_damping * state.bulk_pressure;
    return {{time, first.shear.target + time / state.tau * shear}, {time, first.bulk.target + time / state.tau * bulk}};
  }
};

}  // namespace kinmix
