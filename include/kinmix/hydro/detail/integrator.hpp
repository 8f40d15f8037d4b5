/// @file
/// Runs a closure through a given state.
#pragma once

#include <memory>
#include <utility>

#include "kinmix/evolution/detail/march.hpp"
#include "kinmix/hydro/detail/hydro_dynamics.hpp"

namespace kinmix::detail {

template <class Closure, class Real>
using ClosureCall = decltype(std::declval<const Closure&>()(std::declval<const ClosureState<Real>&>()));

template <class Closure, class Real>
BoundClosure<Real> bind_closure(Closure closure, const Composition<Real>& /*composition*/, const Real& /*tolerance*/) {
  constexpr bool fits = std::is_same_v<Detected<ClosureCall, Closure, Real>, ClosureEquations<Real>>;
  static_assert(fits, "kinmix: a closure needs 'ClosureEquations<Real> operator()(const ClosureState<Real>&) const'");
  if constexpr (fits) {
    return {std::move(closure)};
  } else {
    return {};
  }
}

template <class Real>
KINMIX_DETAIL_HINT(cold)
Solution<Real> solve_hydro(const Model<Real>& model, BoundClosure<Real> closure, const State<Real>& through,
                           const Real& tau_end, const Real& tolerance) {
  require_tolerance(tolerance);
  require_positive({"tau of the state"}, through.tau);
  require_positive({"energy density"}, through.energy_density);
  require_positive({"tau_end"}, tau_end);
  if (tau_end == through.tau || !isfinite(log(tau_end / through.tau))) {
    reject({"tau_end"}, tau_end, {"must differ from the state's time ", through.tau, " fm by a finite factor"});
  }
  Launch<Real> launch{through.tau, {through.energy_density}, point_of(*model.composition, through)};
  for (const auto& name : model.composition->charge_names()) {
    launch.densities.push_back(through.charge_density(name));
    require_finite({"density of ", name}, launch.densities.back());
  }

  const auto dynamics = std::make_unique<HydroDynamics<Real>>(std::move(closure), through, tau_end < through.tau);
  const auto march = std::make_unique<March<Real>>(model, *dynamics, std::move(launch), tau_end, tolerance);
  const auto trajectory = march->trajectory();
  // Where T falls to zero at a finite time, the march ends for lack of precision or of step size just before.
  const auto explain = [&] {
    if (march->warming_rate() > -4) return;
    fail<NoEquilibriumError>({"the flow leaves the equilibrium states: T has fallen to ", march->temperature(),
                              " GeV and is heading for zero, since the viscous pressures outweigh the thermal one"});
  };
  try {
    try {
      march->run();
    } catch (const PrecisionError&) {
      explain();
      throw;
    } catch (const ConvergenceError&) {
      explain();
      throw;
    }
  } catch (NoSolution& failure) {
    FailureAccess::set_time(failure, static_cast<double>(trajectory->tau_end));
    if (!trajectory->panels.empty()) FailureAccess::set_partial_solution(failure, Solution<Real>(trajectory));
    throw;
  }
  return Solution<Real>(trajectory);
}

}  // namespace kinmix::detail
