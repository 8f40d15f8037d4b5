/// @file
/// Runs the kinetic theory from an initial state.
#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "kinmix/evolution/detail/march.hpp"
#include "kinmix/kinetic/detail/kinetic_dynamics.hpp"
#include "kinmix/kinetic/kinetic_solution.hpp"

namespace kinmix::detail {

/// Solves df/ds = −R (f − f_eq) up to `tau_end`. If the march finds its grids too tight, it starts again with a new
/// plan.
template <class Real>
KINMIX_DETAIL_HINT(cold)
KineticSolution<Real> solve_kinetic(const Model<Real>& model, const InitialState<Real>& start, const Real& tau_end,
                                    const Real& tolerance, const NotDeduced<Ending<Real>>& ending = nullptr) {
  const auto& geometry = model.geometry;
  require_tolerance(tolerance);
  const Real tau0 = start.tau();
  const char* end_name = geometry.is_de_sitter() ? "rho_end" : "tau_end";
  if (!(tau_end > tau0) || !isfinite(geometry.position(tau_end, tau0))) {
    reject({end_name}, tau_end, {"must be finite and after the initial time ", tau0, geometry.time_unit()});
  }
  geometry.require_time(end_name, tau_end);

  std::shared_ptr<Trajectory<Real>> trajectory;
  std::optional<InitialState<Real>> used;
  try {
    const auto& data = unwrap(used.emplace(settled<Real>(unwrap(start), model)));
    Replan<Real> plan{1, 1};
    if (geometry.is_power_law()) {
      const Axes<Real> redshift = geometry.redshift(data.tau, tau_end);
      plan.blueshift = min<Real>(max<Real>({redshift.transverse, redshift.longitudinal, 1}), 1 / sqrt(tolerance));
    }
    plan.blueshift *= model.matter->fall_of_masses();
    for (;;) {
      auto [initial_conditions, mixture] =
          prepare<Real>(data, plan.blueshift, tau_end, tolerance / (4 * plan.error_growth));
      initial_conditions.refinement = plan.refinement;
      initial_conditions.error_growth = (std::max)(initial_conditions.error_growth, plan.error_growth);
      // On the heap, since with wide number types these hold hundreds of kilobytes.
      const auto make = model.make_dynamics ? model.make_dynamics : make_theory<KineticDynamics<Real>, Real>;
      const auto dynamics = make({model, data, mixture, initial_conditions, tau_end, tolerance});
      trajectory = empty_trajectory(model, initial_conditions, tolerance);
      const auto march = std::make_unique<March<Real>>(model, *dynamics, initial_conditions, tau_end, *trajectory);
      try {
        march->run(ending);
        return {trajectory, *used};
      } catch (const Replan<Real>& wanted) {
        plan = {(std::max)(plan.blueshift, wanted.blueshift), (std::max)(plan.error_growth, wanted.error_growth),
                (std::max)(plan.refinement, wanted.refinement)};
      }
    }
  } catch (NoSolution& failure) {
    date(failure, geometry, trajectory ? trajectory->tau_end : tau0);
    if (trajectory && !trajectory->panels.empty())
      FailureAccess::set_partial_solution(failure, KineticSolution<Real>(trajectory, *used));
    throw;
  }
}

}  // namespace kinmix::detail
