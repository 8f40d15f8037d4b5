/// @file
/// A mixture as the solvers see it: its policies reduced to data and one function, so that they depend on the number
/// type alone.
#pragma once

#include <memory>
#include <string>
#include <utility>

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

  /// In Bjorken flow.
  Model(SharedComposition<Real> particles, SharedMatter<Real> its_matter, AnyRelaxation<Real> relaxation)
      : Medium<Real>{std::move(particles), std::move(its_matter), Geometry<Real>()},
        relaxation_time(std::move(relaxation)) {}

  /// Why matter that allows no net charge does not.
  [[nodiscard]] const char* why_neutral() const {
    return this->composition->particles().empty() ? "an equation of state without a mu is for zero net charge"
                                                  : kinetic_theory_is_neutral;
  }

  /// Named potentials or densities in the order of the charges.
  [[nodiscard]] PerCharge<Real> arrange(const char* parameter, const ChargeValues<Real>& values) const {
    for (const auto& [name, value] : values) {
      if (!this->matter->allows_net_charge() && value != 0) reject({parameter, " of ", name}, value, {why_neutral()});
    }
    return this->composition->arrange(parameter, values);
  }

  /// The equilibrium at T and μ, of whichever kind of matter the model is.
  [[nodiscard]] Equilibrium<Real> equilibrium(const Real& temperature, const ChargeValues<Real>& potentials) const {
    require_positive({"temperature"}, temperature);
    return this->matter->equilibrium(*this->composition, temperature, arrange("mu", potentials));
  }

  /// The whole equilibrium of a state that has only T and μ.
  [[nodiscard]] Equilibrium<Real> equilibrium(const MatchedState<Real>& state) const {
    ChargeValues<Real> potentials;
    for (const auto& charge : state.charges) potentials.push_back({charge.name, charge.chemical_potential});
    return equilibrium(state.temperature, potentials);
  }

  [[nodiscard]] Equilibrium<Real> match(const Real& energy, const ChargeValues<Real>& densities) const {
    require_positive({"energy density"}, energy);
    return this->matter->match(*this->composition, energy, arrange("density", densities));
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

/// Why the theories and models that are derived for a simple gas do not hold for a model. It is empty if they do.
template <class Real>
std::string why_no_simple_gas(const Model<Real>& model) {
  if (model.matter->is_ideal_gas() && !model.composition->has_unequal_rates()) return "";
  return std::string("for constant masses and one relaxation time, and so cannot have ") +
         (model.matter->is_ideal_gas() ? "unequal rates" : "an equation of state");
}

template <class Real>
void require_compatible(const Model<Real>& model) {
  if (!model.matter->is_ideal_gas() && model.composition->has_unequal_rates())
    throw InvalidParameter("equation of state", ": thermal masses and unequal rates cannot be combined");
}

/// Gubser's flow is a symmetry of conformal theories only.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void require_conformal(const Model<Real>& model) {
  const auto& composition = *model.composition;
  model.matter->require_conformal(composition);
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
      if (whole) state = model.matter->equilibrium(composition, Real(state.temperature), potentials);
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
