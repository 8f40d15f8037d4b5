/// @file
/// What a hydrodynamic theory is to kinmix: one equation for the shear pressure and one for the bulk pressure.
///
/// A closure of your own is a callable `ClosureEquations<Real> operator()(const ClosureState<Real>&) const`:
///
/// @code
/// struct MaxwellCattaneo {
///   kinmix::ClosureEquations<> operator()(const kinmix::ClosureState<>& s) const {
///     return {{s.relaxation_time, 4 * s.shear_viscosity * s.shear_rate / 3},
///             {s.relaxation_time, -s.bulk_viscosity * s.expansion_rate}};
///   }
/// };
/// @endcode
///
/// It may have further variables: see closures::Equations.
#pragma once

#include <vector>

#include "kinmix/evolution/state.hpp"
#include "kinmix/hydro/theories.hpp"

namespace kinmix {

/// What a closure may read.
template <class Real = double>
struct ClosureState {
  Real tau;                              ///< In fm, or ρ.
  const Equilibrium<Real>& equilibrium;  ///< The Landau-matched equilibrium.
  Real relaxation_time;                  ///< τ_eq, in fm.
  Real shear_viscosity;                  ///< η, in GeV/fm².
  Real bulk_viscosity;                   ///< ζ, in GeV/fm².
  Real shear_pressure;                   ///< π, in GeV/fm³.
  Real bulk_pressure;                    ///< Π, in GeV/fm³.
  Real longitudinal_pressure;            ///< P_L = P_eq + Π − π, in GeV/fm³.
  Real expansion_rate = 1 / tau;         ///< θ = 2H_T + H_L, in 1/fm. It is 1/τ in Bjorken flow.
  Real shear_rate = 1 / tau;             ///< D = H_L − H_T, in 1/fm. It is 1/τ in Bjorken flow.
  bool bulk_viscosity_is_given = false;  ///< ζ is a function of a codes::Fluid, and not that of kinetic theory.

  /// @cond
  int node = 0;  // Of the panel, for a closure that keeps its last solution there.
  /// @endcond
};

/// The equation `time` · dX/dτ + X = `target`. It is solved implicitly, so `time` may be tiny.
template <class Real = double>
struct RelaxationEquation {
  Real time;    ///< In fm. With 0, X equals its target.
  Real target;  ///< In GeV/fm³. It may depend on π and Π.
};

/// What a closure returns.
template <class Real = double>
struct ClosureEquations {
  RelaxationEquation<Real> shear;  ///< For π.
  RelaxationEquation<Real> bulk;   ///< For Π.
};

namespace closures {

using state_quantities::Variable;

/// What a closure with variables of its own returns. Such a closure has two functions:
///
///     std::vector<Variable<Real>> variables(const State<Real>& start) const;
///     Equations<Real> operator()(const ClosureState<Real>& state, const std::vector<Real>& values) const;
///
/// The first names them and gives their values at the start, unless that state has one of the same name already. The
/// second gets their values in that order. Every time and target may depend on all of them, however stiffly.
template <class Real = double>
struct Equations {
  RelaxationEquation<Real> shear;                   ///< For π.
  RelaxationEquation<Real> bulk;                    ///< For Π.
  std::vector<RelaxationEquation<Real>> variables;  ///< One for each, with the target in the variable's own unit.
};

}  // namespace closures

namespace detail {

/// The exact equation of P_L, from I_L and I_T:
/// τ_eq dP_L/dτ + P_L = P_eq + τ_eq (H_L I_L + 2H_T I_T − (θ + 2H_L) P_L).
template <class Real>
RelaxationEquation<Real> longitudinal_equation(const ClosureState<Real>& state, const Real& flux,
                                               const Real& mixed_flux) {
  const Real across = (state.expansion_rate - state.shear_rate) / 3;
  const Real along = across + state.shear_rate;
  const Real expansion =
      along * flux + 2 * across * mixed_flux - (state.expansion_rate + 2 * along) * state.longitudinal_pressure;
  return {state.relaxation_time, state.equilibrium.pressure + state.relaxation_time * expansion};
}

}  // namespace detail
}  // namespace kinmix
