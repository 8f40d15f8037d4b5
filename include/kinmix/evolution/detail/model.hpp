/// @file
/// A mixture as the solvers see it: its policies reduced to data and one function, so that they depend on the number
/// type alone.
#pragma once

#include <memory>

#include "kinmix/equilibrium/any_relaxation.hpp"
#include "kinmix/evolution/detail/dynamics.hpp"
#include "kinmix/initial/detail/initial_data.hpp"

namespace kinmix::detail {

template <class Real>
struct KineticProblem;

template <class Real>
struct Model : Medium<Real> {
  AnyRelaxation<Real> relaxation_time;

  /// Makes the kinetic theory of a mixture that needs another than the usual. Only such a mixture compiles it.
  std::unique_ptr<Dynamics<Real>> (*make_dynamics)(const KineticProblem<Real>&) = nullptr;
};

/// What a kinetic Dynamics is made from.
template <class Real>
struct KineticProblem {
  const Model<Real>& model;
  const InitialData<Real>& data;
  ShapedMixture<Real>& start;  ///< Its sources may be taken.
  const Launch<Real>& launch;
  Real tau_end;
  Real tolerance;

  /// What the theory's own errors must stay below.
  [[nodiscard]] Real accuracy() const { return tolerance / launch.error_growth; }
};

template <class Theory, class Real>
std::unique_ptr<Dynamics<Real>> make_theory(const KineticProblem<Real>& problem) {
  return std::make_unique<Theory>(problem);
}

[[noreturn]] inline void refuse_gubser_with_masses() {
  throw InvalidParameter("equation of state",
                         ": Gubser's flow needs a conformal one, which massless particles have by themselves");
}

template <class Real>
void require_compatible(const Model<Real>& model) {
  if (model.masses && model.composition->has_unequal_rates())
    throw InvalidParameter("equation of state", ": thermal masses and unequal rates cannot be combined");
}

/// Gubser's flow is a symmetry of conformal theories only.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void require_conformal(const Model<Real>& model) {
  const auto& composition = *model.composition;
  if (model.masses) refuse_gubser_with_masses();
  for (const auto& particle : composition.particles()) {
    if (particle.mass != 0)
      reject({"mass of ", particle.name}, particle.mass,
             {"Gubser's flow needs massless particles, since a mass breaks its conformal symmetry"});
  }
  const auto product = [&](const Real& rho, const Real& temperature) -> Real {
    Equilibrium<Real> state;
    state.temperature = temperature;
    if (!needs_temperature_only(model.relaxation_time))
      state = equilibrium_at(composition, {1 / temperature, PerCharge<Real>(composition.charge_count())});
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
