/// @file
/// Anisotropic hydrodynamics.
#pragma once

#include <memory>

#include "kinmix/hydro/detail/hydro_dynamics.hpp"
#include "kinmix/hydro/detail/node_guesses.hpp"
#include "kinmix/streaming/detail/anisotropic_match.hpp"

namespace kinmix {

namespace closures {

/// Evolves P_L by its exact equation (docs/physics.md has it). It takes I_L, I_T and P_T from the
/// Romatschke-Strickland distribution with one Λ, one ξ and one λ for each charge that has the present E, P_L and
/// densities. Of the state that it starts from it reads P_L, and not π or Π.
struct Anisotropic {};

}  // namespace closures

using closures::Anisotropic;

namespace detail {

template <class Real>
class AnisotropicClosure {
 public:
  AnisotropicClosure(const Composition<Real>& composition, const Real& tolerance)
      : composition_(composition), matcher_(composition, tolerance, AnisotropicMatcher<Real>::Middle::densities) {}

  /// Π is that of the distribution itself.
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) {
    const auto& equilibrium = state.equilibrium;
    const PerCharge<Real> target = spheroid_target(equilibrium, state.longitudinal_pressure);
    guesses_.follow(
        state, [&] { return Fit{{point_of(composition_, equilibrium)}}; },
        [&](Fit& fit, bool fresh) { matcher_.follow(fit, target, fresh); });
    const auto& moments = matcher_.moments();
    return {longitudinal_equation(state, moments.longitudinal_flux(), moments.mixed_flux()),
            {0, (equilibrium.trace - moments.trace().value) / 3}};
  }

 private:
  using Fit = typename AnisotropicMatcher<Real>::Fit;

  const Composition<Real>& composition_;
  AnisotropicMatcher<Real> matcher_;
  NodeGuesses<Real, Fit> guesses_;
};

template <class Real>
BoundClosure<Real> anisotropic_closure(const Composition<Real>& composition, const Real& tolerance) {
  const auto closure = std::make_shared<AnisotropicClosure<Real>>(composition, tolerance);
  return bind_longitudinal<Real>(closure, closures::theory_of<Anisotropic>);
}

template <class Real>
BoundClosure<Real> bind_closure(Anisotropic /*closure*/, const Composition<Real>& composition, const Real& tolerance) {
  return anisotropic_closure(composition, tolerance);
}

}  // namespace detail
}  // namespace kinmix
