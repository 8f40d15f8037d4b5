/// @file
/// A mixture as the solvers see it: its policies reduced to data and one function, so that they depend on the number
/// type alone.
#pragma once

#include "kinmix/equilibrium/any_relaxation.hpp"
#include "kinmix/equilibrium/detail/thermodynamics.hpp"
#include "kinmix/policies/detail/geometry.hpp"

namespace kinmix::detail {

template <class Real>
struct Model {
  SharedComposition<Real> composition;
  AnyRelaxation<Real> relaxation_time;
  Geometry<Real> geometry = {};
};

/// Gubser's flow is a symmetry of conformal theories only.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void require_conformal(const Model<Real>& model) {
  const auto& composition = *model.composition;
  for (const auto& particle : composition.particles()) {
    if (particle.mass != 0)
      reject({"mass of ", particle.name}, particle.mass,
             {"Gubser's flow needs massless particles, since a mass breaks its conformal symmetry"});
  }
  const auto product = [&](const Real& rho, const Real& temperature) -> Real {
    Equilibrium<Real> state;
    state.temperature = temperature;
    if (!needs_temperature_only(model.relaxation_time))
      state = equilibrium_at(composition, {1 / temperature, std::vector<Real>(composition.charge_count())});
    return temperature * model.relaxation_time(rho, state);
  };
  const Real ratio = product(1, Real(1) / 64) / product(2, Real(1) / 2);
  if (abs(ratio - 1) > smallest_tolerance<Real>()) {
    reject({"relaxation time"}, "not conformal",
           {"Gubser's flow needs tau_eq proportional to 1/T, but T tau_eq changes by the factor ", ratio,
            " between 1/2 and 1/64 GeV"});
  }
}

}  // namespace kinmix::detail
