/// @file
/// Maximum-entropy hydrodynamics (Chattopadhyay, Heinz and Schäfer, Phys. Rev. C 108, 034907).
#pragma once

#include <cstddef>
#include <memory>

#include "kinmix/hydro/detail/hydro_dynamics.hpp"
#include "kinmix/hydro/detail/node_guesses.hpp"
#include "kinmix/spectra/detail/entropy_match.hpp"

namespace kinmix {
namespace closures {

/// Evolves P_L and P_T by their exact equations. It takes I_L, I_T and I_TT from the distribution of the largest
/// entropy that has the present E, densities, P_L and P_T. Of the state that it starts from it reads P_L and Π.
struct MaximumEntropy {};

}  // namespace closures

namespace detail {

template <class Real>
class MaximumEntropyClosure : public Aligned {
 public:
  MaximumEntropyClosure(const Composition<Real>& composition, const Real& tolerance)
      : matcher_(composition, tolerance) {}

  /// P_T enters through the trace Θ = E − P_L − 2P_T and Π = (Θ_eq − Θ)/3, whose terms all carry m²:
  ///
  ///     dΘ/dτ = (Θ_eq − Θ)/τ_eq − θΘ + ∫ f m² (H_L p_L² + H_T p_T²)/E³,     dΘ_eq = (1 − 3κ_E) dE − 3κ·dn.
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) {
    using Moments = EntropyMoments<Real>;
    const auto& equilibrium = state.equilibrium;
    const Real& longitudinal = state.longitudinal_pressure;
    guesses_.follow(
        state, [&] { return Matcher::first_guess(equilibrium); },
        [&](auto& fit, bool /*fresh*/) { matcher_.follow(fit, equilibrium, longitudinal, state.bulk_pressure); });
    const Real& flux = matcher_.flux(Moments::longitudinal_flux);
    const Real& massive_flux = matcher_.flux(Moments::massive_flux);
    const Real& time = state.relaxation_time;
    const RelaxationEquation<Real> first =
        longitudinal_equation<Real>(state, flux, (longitudinal - flux - massive_flux) / 2);
    if (equilibrium.trace == 0) return {first, {0, 0}};

    const Real& theta = state.expansion_rate;
    const Real across = (theta - state.shear_rate) / 3;
    const Real cooling = theta * (equilibrium.energy_density + equilibrium.pressure + state.bulk_pressure) -
                         state.shear_rate * state.shear_pressure;
    Real dilution = 0;
    for (std::size_t c = 0; c < equilibrium.charges.size(); ++c)
      dilution += theta * equilibrium.kappa_charges[c] * equilibrium.charges[c].density;
    const Real streaming = state.shear_rate * massive_flux + across * matcher_.flux(Moments::massive_pressure);
    return {first,
            {time, time * (dilution - conformal_defect(equilibrium) * cooling +
                           (theta * (equilibrium.trace - 3 * state.bulk_pressure) - streaming) / 3)}};
  }

 private:
  using Matcher = EntropyMatcher<Real>;

  Matcher matcher_;
  NodeGuesses<Real, typename Matcher::Fit> guesses_;
};

template <class Real>
BoundClosure<Real> bind_closure(closures::MaximumEntropy /*closure*/, const Composition<Real>& composition,
                                const Real& tolerance) {
  const std::shared_ptr<MaximumEntropyClosure<Real>> closure =
      std::make_unique<MaximumEntropyClosure<Real>>(composition, tolerance);
  return bind_longitudinal<Real>(closure, closures::theory_of<closures::MaximumEntropy>);
}

}  // namespace detail
}  // namespace kinmix
