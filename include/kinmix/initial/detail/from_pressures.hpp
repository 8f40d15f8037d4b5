/// @file
/// The start of a single gas from what a hydrodynamics code has in hand.
#pragma once

#include "kinmix/policies/romatschke_strickland.hpp"
#include "kinmix/streaming/detail/anisotropic_match.hpp"

namespace kinmix::detail {

/// The distribution of one particle that has the given E, P_L and P_T. Without mass they do not fix λ, which is then 0.
template <class Real>
RomatschkeStrickland<Real> distribution_from_pressures(Particle<Real> particle, const Real& energy,
                                                       const Real& longitudinal, const Real& transverse) {
  require_positive({"energy density"}, energy);
  require_positive({"longitudinal pressure"}, longitudinal);
  require_positive({"transverse pressure"}, transverse);
  const Real mass = particle.mass;
  const Real trace = energy - longitudinal - 2 * transverse;
  if (mass == 0 ? abs(trace) > default_tolerance<Real>() * energy : !(trace > 0)) {
    reject({"energy density"}, energy,
           {"for a ", mass == 0 ? "massless gas it must equal" : "massive gas it must exceed",
            " P_L + 2 P_T = ", longitudinal + 2 * transverse});
  }
  particle.charges.clear();
  if (mass > 0) particle.charges.push_back({"N", Real(1)});
  const Composition<Real> gas({particle});
  AnisotropicMatcher<Real> matcher(gas, default_tolerance<Real>(), AnisotropicMatcher<Real>::Middle::trace);

  Spheroid<Real> shape;
  try {
    if (mass == 0) {
      shape.point.beta = 1 / sqrt(sqrt(energy * integer_power(hbar_c<Real>(), 3)));
      matcher.solve(shape, {energy, longitudinal});
    } else {
      // The ratios come first, in a dilute gas that can reach any of them. The guess for m/Λ is right at both extremes.
      const Real share = trace / energy;
      shape.point.beta = (sqrt(6 * share) + 3 * share * share / (1 - share)) / mass;
      shape.point.mu.push_back(mass - 12 / shape.point.beta);
      matcher.evaluate(shape);
      const Real dilute = min<Real>(matcher.moments().energy().value / energy, 1);
      matcher.solve(shape, {dilute * energy, dilute * trace, dilute * longitudinal});
      matcher.solve(shape, {energy, trace, longitudinal});
    }
  } catch (const NoSolution&) {
    reject({"energy density"}, energy,
           {"no Romatschke-Strickland distribution of ", particle.name, " reaches it with P_L = ", longitudinal,
            " and P_T = ", transverse, "; the gas would be too cold, or too dense for its statistics"});
  }
  return RomatschkeStrickland<Real>(1 / shape.point.beta, 1 / square(shape.stretch) - 1,
                                    mass == 0 ? Real(0) : shape.point.mu[0]);
}

}  // namespace kinmix::detail
