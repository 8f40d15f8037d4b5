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
struct MatchingProblem;
template <class Real>
class Matching;

template <class Real>
struct Model : Medium<Real> {
  AnyRelaxation<Real> relaxation_time;

  /// Makes the kinetic theory of a mixture that needs another than the usual. Only such a mixture compiles it.
  std::unique_ptr<Dynamics<Real>> (*make_dynamics)(const KineticProblem<Real>&) = nullptr;

  /// The same for matter that needs another than Landau matching.
  std::unique_ptr<Matching<Real>> (*make_matching)(const MatchingProblem<Real>&) = nullptr;

  /// P(T) of a fluid that has no particles, or null.
  std::shared_ptr<const PressureLaw<Real>> pressure = nullptr;

  [[nodiscard]] bool has_equation_of_state() const { return this->masses || pressure; }

  /// Named potentials or densities in the order of the charges.
  [[nodiscard]] PerCharge<Real> arrange(const char* parameter, const ChargeValues<Real>& values) const {
    for (const auto& [name, value] : values) {
      if (has_equation_of_state() && value != 0)
        reject({parameter, " of ", name}, value, {"an equation of state is for zero net charge"});
    }
    return this->composition->arrange(parameter, values);
  }

  /// The equilibrium at T and μ, of whichever kind of matter the model is.
  [[nodiscard]] Equilibrium<Real> equilibrium(const Real& temperature, const ChargeValues<Real>& potentials) const {
    require_positive({"temperature"}, temperature);
    const auto mu = arrange("mu", potentials);
    if (pressure) return pressure->fluid_at(temperature);
    if (this->masses) return this->masses->at_temperature(temperature);
    auto result = equilibrium_at(*this->composition, {1 / temperature, mu});
    result.temperature = temperature;
    return result;
  }

  /// The whole equilibrium of a state that has only T and μ.
  [[nodiscard]] Equilibrium<Real> equilibrium(const MatchedState<Real>& state) const {
    ChargeValues<Real> potentials;
    for (const auto& charge : state.charges) potentials.push_back({charge.name, charge.chemical_potential});
    return equilibrium(state.temperature, potentials);
  }

  [[nodiscard]] Equilibrium<Real> match(const Real& energy, const ChargeValues<Real>& densities) const {
    require_positive({"energy density"}, energy);
    const ChargeContent<Real> charges(arrange("density", densities));
    const Real guess = Real(1) / 4;  // In GeV; most equations of state include it.
    if (pressure) return pressure->fluid_at(pressure->temperature_at(energy, guess));
    return this->masses ? this->masses->at_energy(energy, guess)
                        : matched_equilibrium(*this->composition, energy, charges);
  }
};

/// What a kinetic Dynamics is made from.
template <class Real>
struct KineticProblem {
  const Model<Real>& model;
  const InitialData<Real>& data;
  ShapedMixture<Real>& start;  ///< Its sources may be taken.
  const InitialConditions<Real>& initial_conditions;
  Real tau_end;
  Real tolerance;

  /// What the theory's own errors must stay below.
  [[nodiscard]] Real accuracy() const { return tolerance / initial_conditions.error_growth; }
};

template <class Theory, class Real>
std::unique_ptr<Dynamics<Real>> make_theory(const KineticProblem<Real>& problem) {
  return std::make_unique<Theory>(problem);
}

[[noreturn]] inline void refuse_gubser_with_masses() {
  throw InvalidParameter("equation of state",
                         ": Gubser's flow needs a conformal one, such as conformal:G or any other massless gas");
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
  if (model.has_equation_of_state()) refuse_gubser_with_masses();
  for (const auto& particle : composition.particles()) {
    if (particle.mass != 0)
      reject({"mass of ", particle.name}, particle.mass,
             {"Gubser's flow needs massless particles, since a mass breaks its conformal symmetry"});
  }
  if (!is_arbitrary(model.relaxation_time)) return;
  // T τ_eq at one μ/T must be the same from 4 GeV down to 1/4096 GeV, and at any time. A formula is computed in double.
  constexpr int steps_per_octave = 8;
  const Real slack = max<Real>(smallest_tolerance<Real>(), Real(smallest_tolerance<double>()));
  const auto& particles = composition.particles();
  const bool has_bosons = std::any_of(particles.begin(), particles.end(), [](const auto& particle) {
    return unwrap(particle.statistics).condenses() &&
           std::any_of(particle.charges.begin(), particle.charges.end(), [](const auto& q) { return q.value != 0; });
  });
  const bool whole = !needs_temperature_only(model.relaxation_time);
  for (int ratio = 0; ratio < (whole && composition.charge_count() > 0 && !has_bosons ? 2 : 1); ++ratio) {
    Real first = 0;
    for (int step = 0; step <= 14 * steps_per_octave; ++step) {
      Equilibrium<Real> state;
      state.temperature = 4 * pow(Real(2), Real(-step) / steps_per_octave);
      const PerCharge<Real> potentials(composition.charge_count(), Real(ratio) * state.temperature);
      if (whole) state = equilibrium_at(composition, {1 / state.temperature, potentials});
      const Real product = state.temperature * model.relaxation_time(1 + Real(step) / 64, state);
      if (step == 0) first = product;
      if (abs(product / first - 1) <= slack) continue;
      reject({"relaxation time"}, "not conformal",
             {"Gubser's flow needs tau_eq proportional to 1/T, but T tau_eq changes by the factor ", product / first,
              " between 4 and ", state.temperature, " GeV"});
    }
  }
}

/// The same matter in another flow.
template <class Real, class Flow>
void set_flow(Model<Real>& model, Flow flow) {
  model.geometry = Geometry<Real>(std::move(flow));
  if constexpr (std::is_same_v<Flow, flows::Gubser>) require_conformal(model);
}

}  // namespace kinmix::detail
