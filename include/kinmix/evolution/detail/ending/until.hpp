/// @file
/// Ends a trajectory where a condition on its state first holds.
#pragma once

#include <utility>

#include "kinmix/evolution/detail/trajectory.hpp"

namespace kinmix::detail {

/// Keeps the first `part` of the last panel, as a panel of its own. The polynomials stay the same.
template <class Real>
void shorten_last_panel(Trajectory<Real>& trajectory, const Real& part) {
  Panel<Real>& panel = trajectory.panels.back();
  SmallVector<Curve<Real>> curves(panel.curves.size());
  for (int j = 0; j < panel_order<Real>; ++j) {
    const auto values = panel.at(part * PanelRule<Real>::get().nodes[j]);
    for (std::size_t k = 0; k < curves.size(); ++k) {
      curves[k].start = panel.curves.start(k);
      curves[k].change[j] = values[k] - curves[k].start;
    }
  }
  panel.curves = CurveSet<Real>(curves);
  panel.width *= part;
}

/// Looks for the condition on the last panel, and ends the trajectory there by bisection.
template <class Real, class Condition>
bool end_where(const Condition& condition, Trajectory<Real>& trajectory) {
  constexpr int samples_per_e_fold = 32;  // Of the time. A condition that holds for less than that may be missed.
  const Panel<Real>& panel = trajectory.panels.back();
  const auto time_at = [&](const Real& part) -> Real {
    if (part == 0 && panel.start == 0) return trajectory.tau_start;
    const Real tau = trajectory.geometry.later(trajectory.tau_start, panel.start + part * panel.width);
    return part == 1 || (tau - trajectory.tau_end) * panel.width > 0 ? trajectory.tau_end : tau;
  };
  const auto holds = [&](const Real& part) -> bool {
    const State<Real> state = state_at(trajectory, time_at(part), Real(panel.start + part * panel.width));
    return static_cast<bool>(condition(state));
  };
  const Real samples = ceil(max<Real>(abs(panel.width) * samples_per_e_fold, panel_order<Real>));
  Real low = 0;
  Real high = 0;
  for (int k = 1; (k == 1 && trajectory.panels.size() > 1) || !holds(high); ++k) {
    if (high == 1) return false;
    low = std::exchange(high, Real(Real(k) / samples));
  }
  for (int k = 0; k < binary_digits<Real> && high > 0; ++k) {
    const Real middle = (low + high) / 2;
    (holds(middle) ? high : low) = middle;
  }
  trajectory.tau_end = time_at(high);
  shorten_last_panel(trajectory, max<Real>(high, epsilon<Real>()));  // Even one that ends at the start has a width.
  return true;
}

/// What a march asks after each panel.
template <class Real, class Condition>
Ending<Real> until(Condition condition) {
  static_assert(std::is_invocable_v<const Condition&, const State<Real>&>,
                "kinmix: a condition needs 'bool operator()(const State<Real>&) const'");
  return [condition = std::move(condition)](Trajectory<Real>& trajectory) { return end_where(condition, trajectory); };
}

}  // namespace kinmix::detail
