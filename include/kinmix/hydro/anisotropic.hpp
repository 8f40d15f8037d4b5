/// @file
/// Anisotropic hydrodynamics.
#pragma once

#include <memory>

#include "kinmix/hydro/detail/hydro_dynamics.hpp"
#include "kinmix/hydro/detail/node_guesses.hpp"
#include "kinmix/streaming/detail/anisotropic_match.hpp"

namespace kinmix {

/// Evolves P_L by its exact equation (docs/physics.md has it). It takes I_L, I_T and P_T from the
/// Romatschke-Strickland distribution with one Λ, one ξ and one λ for each charge that has the present E, P_L and
/// densities. Of the state that it starts from it reads P_L, and not π or Π.
struct Anisotropic {};

namespace detail {

template <class Real>
class AnisotropicClosure {
 public:
  AnisotropicClosure(const Composition<Real>& composition, const Real& tolerance)
      : composition_(composition), matcher_(composition, tolerance, AnisotropicMatcher<Real>::Middle::densities) {}

  /// τ_eq dP_L/dτ + P_L = P_eq + τ_eq (H_L I_L + 2H_T I_T − (θ + 2H_L) P_L), and Π from the trace of the distribution.
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) {
    const auto& equilibrium = state.equilibrium;
    const Real& longitudinal = state.longitudinal_pressure;
    if (!(longitudinal > 0 && longitudinal < equilibrium.energy_density)) {
      fail<NoEquilibriumError>({"no distribution has P_L/E = ", longitudinal / equilibrium.energy_density});
    }
    target_ = {equilibrium.energy_density};
    for (const auto& charge : equilibrium.charges) target_.push_back(charge.density);
    target_.push_back(longitudinal);

    guesses_.follow(
        state, [&] { return Fit{{point_of(composition_, equilibrium)}}; },
        [&](Fit& fit, bool fresh) { matcher_.follow(fit, target_, fresh); });
    const auto& moments = matcher_.moments();
    const Real across = (state.expansion_rate - state.shear_rate) / 3;
    const Real along = across + state.shear_rate;
    const Real expansion = along * moments.longitudinal_flux() + 2 * across * moments.mixed_flux() -
                           (state.expansion_rate + 2 * along) * longitudinal;
    return {{state.relaxation_time, equilibrium.pressure + state.relaxation_time * expansion},
            {0, (equilibrium.trace - moments.trace().value) / 3}};
  }

 private:
  using Fit = typename AnisotropicMatcher<Real>::Fit;

  const Composition<Real>& composition_;
  AnisotropicMatcher<Real> matcher_;
  PerCharge<Real> target_;
  NodeGuesses<Real, Fit> guesses_;
};

template <class Real>
BoundClosure<Real> anisotropic_closure(const Composition<Real>& composition, const Real& tolerance) {
  const auto closure = std::make_shared<AnisotropicClosure<Real>>(composition, tolerance);
  return {[closure](const ClosureState<Real>& state) { return (*closure)(state); }, true, "anisotropic"};
}

template <class Real>
BoundClosure<Real> bind_closure(Anisotropic /*closure*/, const Composition<Real>& composition, const Real& tolerance) {
  return anisotropic_closure(composition, tolerance);
}

}  // namespace detail
}  // namespace kinmix
