/// @file
/// Runs a closure through a given state.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "kinmix/evolution/detail/march.hpp"
#include "kinmix/evolution/solution.hpp"
#include "kinmix/hydro/detail/coupled_dynamics.hpp"
#include "kinmix/hydro/detail/hydro_dynamics.hpp"

namespace kinmix::detail {

template <class Closure, class Real>
using ClosureCall = decltype(std::declval<const Closure&>()(std::declval<const ClosureState<Real>&>()));

template <class Closure, class Real>
using CoupledCall = decltype(std::declval<const Closure&>()(std::declval<const ClosureState<Real>&>(),
                                                            std::declval<const std::vector<Real>&>()));
template <class Closure, class Real>
using VariablesCall = decltype(std::declval<const Closure&>().variables(std::declval<const State<Real>&>()));

/// Two of the SecondOrderCoefficients are ratios to ζ, and are lost with it if the massive species underflow. There
/// the closure is tried with other values of them, and refused if that matters.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void require_known_coefficients(const typename BoundClosure<Real>::Equations& closure, const ClosureState<Real>& state,
                                const std::vector<Real>& values, const RelaxationEquation<Real>* own,
                                const Real& tolerance) {
  Equilibrium<Real> other = state.equilibrium;
  other.second_order.shear_from_bulk += 1;
  other.second_order.bulk_damping += 1;
  std::vector<RelaxationEquation<Real>> changed(2 + values.size());
  closure({state.tau, other, state.relaxation_time, state.shear_viscosity, state.bulk_viscosity, state.shear_pressure,
           state.bulk_pressure, state.longitudinal_pressure, state.expansion_rate, state.shear_rate,
           state.bulk_viscosity_is_given},
          values, changed.data());
  const Real knudsen = state.relaxation_time * (abs(state.expansion_rate) + abs(state.shear_rate));
  bool matters = abs(changed[0].target - own[0].target) + abs(changed[1].target - own[1].target) >
                 tolerance * knudsen * other.pressure;
  for (std::size_t k = 0; k < changed.size(); ++k)
    matters = matters || changed[k].time != own[k].time || (k >= 2 && changed[k].target != own[k].target);
  if (matters) {
    fail<PrecisionError>(
        {"at T = ", other.temperature,
         " GeV, zeta is below the range of the number type, and second order needs it for a bulk pressure of ",
         state.bulk_pressure, " GeV/fm^3; use a wider type"});
  }
}

/// Adds that check to a closure, if there are masses.
template <class Real>
BoundClosure<Real> watching_underflow(BoundClosure<Real> closure, const Composition<Real>& composition,
                                      const Real& tolerance) {
  const auto& particles = composition.particles();
  if (std::none_of(particles.begin(), particles.end(), [](const auto& p) { return p.mass > 0; })) return closure;
  closure.equations = [equations = std::move(closure.equations), tolerance](const ClosureState<Real>& state,
                                                                            const std::vector<Real>& values,
                                                                            RelaxationEquation<Real>* result) {
    equations(state, values, result);
    if (state.equilibrium.bulk_modulus == 0) require_known_coefficients(equations, state, values, result, tolerance);
  };
  return closure;
}

template <class Closure, class Real>
BoundClosure<Real> bind_closure(Closure closure, [[maybe_unused]] const Composition<Real>& composition,
                                [[maybe_unused]] const Real& tolerance) {
  constexpr bool has_pressures = std::is_same_v<Detected<ClosureCall, Closure, Real>, ClosureEquations<Real>>;
  if constexpr (has_pressures && closures::theory_of<Closure>.evolves == closures::Theory::neither) {
    return bind_pressures<Real>(std::move(closure));
  } else if constexpr (has_pressures) {
    return watching_underflow(bind_pressures<Real>(std::move(closure)), composition, tolerance);
  } else if constexpr (provides<VariablesCall, Closure, Real> &&
                       std::is_same_v<Detected<CoupledCall, Closure, Real>, closures::Equations<Real>>) {
    return watching_underflow(bind_variables<Real>(std::move(closure)), composition, tolerance);
  } else {
    static_assert(has_pressures || provides<VariablesCall, Closure, Real> || provides<CoupledCall, Closure, Real>,
                  "kinmix: a closure needs 'ClosureEquations<Real> operator()(const ClosureState<Real>&) const'");
    static_assert(
        !provides<VariablesCall, Closure, Real> && !provides<CoupledCall, Closure, Real>,
        "kinmix: a closure with variables needs 'std::vector<closures::Variable<Real>> variables(const State<Real>&) "
        "const' and 'closures::Equations<Real> operator()(const ClosureState<Real>&, const std::vector<Real>&) const'");
    return {};
  }
}

/// Refuses a closure that does not go with the matter, or with its flow through a state.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void require_compatible(const Model<Real>& model, const Viscosities<Real>& viscosities,
                        const BoundClosure<Real>& closure, const State<Real>& through, const Real& tolerance) {
  require_tolerance(tolerance);
  if (const std::string why = obstacle(closure.theory, model, viscosities); !why.empty())
    reject({"theory"}, std::string(closure.theory.name), {"it ", why});
  if (!model.geometry.is_de_sitter()) return;
  viscosities.require_conformal(model, through, tolerance);
  if (closure.require_conformal) closure.require_conformal(model, through);
}

/// Marches the conservation laws with a closure's pressures, from the state `through` to `tau_end`.
template <class Real>
KINMIX_DETAIL_HINT(cold)
Solution<Real> solve_hydro(const Model<Real>& model, const SharedViscosities<Real>& viscosities,
                           BoundClosure<Real> closure, const State<Real>& through, const Real& tau_end,
                           const Real& tolerance, const NotDeduced<Ending<Real>>& ending = nullptr) {
  const auto& geometry = model.geometry;
  const char* end_name = geometry.is_de_sitter() ? "rho_end" : "tau_end";
  geometry.require_time("tau of the state", through.tau);
  require_positive({"energy density"}, through.energy_density);
  geometry.require_time(end_name, tau_end);
  if (tau_end == through.tau || !isfinite(geometry.position(tau_end, through.tau))) {
    reject({end_name}, tau_end,
           {"must differ from the state's time ", through.tau, geometry.time_unit(), " by a finite factor"});
  }
  const auto& names = model.composition->charge_names();
  ChargeValues<Real> densities(names.size());
  for (std::size_t c = 0; c < names.size(); ++c) densities[c] = {names[c], through.charge_density(names[c])};
  require_compatible(model, *viscosities, closure, through, tolerance);
  const Point<Real> point = point_of(*model.composition, through);
  InitialConditions<Real> initial_conditions{
      through.tau, through.energy_density,
      charges_of_state(*model.composition, point, model.arrange("density", densities)), point};

  // In Gubser's flow τ_eq grows so fast into the past that the instability of a relaxing pressure stays bounded. The
  // sweeps then go on to the rounding errors, which may grow up to the tolerance.
  Real allowed_growth = tau_end > through.tau ? 1 : 0;
  if (tau_end < through.tau && geometry.is_de_sitter())
    allowed_growth = initial_conditions.error_growth = 16 * tolerance / smallest_tolerance<Real>();
  const auto trajectory = empty_trajectory(model, initial_conditions, tolerance);
  viscosities->keep_in(*trajectory, model, viscosities);
  auto variables = closure.variables ? closure.variables(through) : std::vector<closures::Variable<Real>>();
  const auto make_dynamics = closure.make_dynamics;
  ClosureProblem<Real> problem{std::move(closure), *viscosities, through, std::move(variables), allowed_growth};
  const std::unique_ptr<Dynamics<Real>> dynamics =
      make_dynamics ? make_dynamics(std::move(problem)) : std::make_unique<HydroDynamics<Real>>(std::move(problem));
  const auto march =
      std::make_unique<March<Real>>(model, *dynamics, std::move(initial_conditions), tau_end, *trajectory);
  // Where T falls to zero at a finite time, the march ends for lack of precision or of step size just before.
  const auto explain = [&] {
    constexpr int plunge = 4;  // T changes this much faster than any scale factor changes.
    if (abs(march->warming_rate()) <= plunge * march->flow_rate()) return;
    if (march->warming_rate() > 0)
      fail<NoEquilibriumError>({"the flow leaves the equilibrium states: T has risen to ", march->temperature(),
                                " GeV and is running away, since the viscous heating outweighs the expansion"});
    fail<NoEquilibriumError>({"the flow leaves the equilibrium states: T has fallen to ", march->temperature(),
                              " GeV and is heading for zero, since the viscous pressures outweigh the thermal one"});
  };
  try {
    try {
      march->run(ending);
    } catch (const PrecisionError&) {
      explain();
      throw;
    } catch (const ConvergenceError&) {
      explain();
      throw;
    }
  } catch (NoSolution& failure) {
    date(failure, geometry, trajectory->tau_end);
    if (!trajectory->panels.empty()) FailureAccess::set_partial_solution(failure, Solution<Real>(trajectory));
    throw;
  }
  return Solution<Real>(trajectory);
}

}  // namespace kinmix::detail
