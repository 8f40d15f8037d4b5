/// @file
/// Runs the kinetic theory from an initial state.
#pragma once

#include <memory>
#include <utility>

#include "kinmix/evolution/detail/march.hpp"
#include "kinmix/kinetic/detail/kinetic_dynamics.hpp"
#include "kinmix/kinetic/kinetic_solution.hpp"

namespace kinmix::detail {

template <class Real>
KINMIX_DETAIL_HINT(cold)
KineticSolution<Real> solve_kinetic(const Model<Real>& model, const InitialState<Real>& start, const Real& tau_end,
                                    const Real& tolerance) {
  const auto& data = unwrap(start);
  const auto& geometry = model.geometry;
  require_tolerance(tolerance);
  require_same_mixture(data, *model.composition, geometry);
  const char* end_name = geometry.is_de_sitter() ? "rho_end" : "tau_end";
  if (!(tau_end > data.tau) || !isfinite(geometry.position(tau_end, data.tau))) {
    reject({end_name}, tau_end, {"must be finite and after the initial time ", data.tau, geometry.time_unit()});
  }
  geometry.require_time(end_name, tau_end);

  SharedTrajectory<Real> trajectory;
  try {
    Replan<Real> plan{1, 1};
    if (geometry.is_power_law()) {
      const Axes<Real> redshift = geometry.redshift(data.tau, tau_end);
      plan.blueshift = min<Real>(max<Real>({redshift.transverse, redshift.longitudinal, 1}), 1 / sqrt(tolerance));
    }
    for (;;) {
      auto [launch, mixture] = prepare(data, plan.blueshift);
      launch.error_growth = max(launch.error_growth, plan.error_growth);
      // On the heap, since with wide number types these hold hundreds of kilobytes.
      const auto dynamics = std::make_unique<KineticDynamics<Real>>(std::move(mixture), model, launch, tolerance);
      const auto march = std::make_unique<March<Real>>(model, *dynamics, std::move(launch), tau_end, tolerance);
      trajectory = march->trajectory();
      try {
        march->run();
        return {trajectory, start};
      } catch (const Replan<Real>& wanted) {
        plan = {max(plan.blueshift, wanted.blueshift), max(plan.error_growth, wanted.error_growth)};
      }
    }
  } catch (NoSolution& failure) {
    date(failure, geometry, trajectory ? trajectory->tau_end : data.tau);
    if (trajectory && !trajectory->panels.empty())
      FailureAccess::set_partial_solution(failure, KineticSolution<Real>(trajectory, start));
    throw;
  }
}

}  // namespace kinmix::detail
