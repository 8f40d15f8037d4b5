/// @file
/// Further quantities as curves: a solved trajectory is gone through again, on panels that resolve them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include "kinmix/evolution/detail/trajectory.hpp"
#include "kinmix/kinetic/detail/modes/mode_solver.hpp"

namespace kinmix::detail {

template <class Real>
struct Series {
  SmallVector<Panel<Real>> panels;

  /// Every curve at the position `s`.
  [[nodiscard]] std::vector<Real> at(const Real& s) const {
    const Panel<Real>& panel = panels[panel_index(panels, s)];
    const auto values = panel.at(panel.width == 0 ? Real(0) : Real((s - panel.start) / panel.width));
    return {values.begin(), values.end()};
  }
};

/// The sum of the first curves.
template <class Real>
Real sum_at(const SmallVector<Series<Real>>& parts, const Real& s) {
  Real total = 0;
  for (const auto& part : parts) total += part.at(s)[0];
  return total;
}

/// The stage from `start` to `start + width`, which lies within `panel`.
template <class Real>
Stage<Real> stage_of(const Trajectory<Real>& trajectory, const Panel<Real>& panel, const Real& start,
                     const Real& width) {
  const auto& rule = PanelRule<Real>::get();
  const auto& geometry = trajectory.geometry;
  Stage<Real> stage;
  for (int j = 0; j < panel_order<Real>; ++j) {
    const Real lag = width * rule.nodes[j];
    const auto values = panel.at((start - panel.start + lag) / panel.width);
    const Real time = min<Real>(geometry.later(trajectory.tau_start, start + lag), trajectory.tau_end);
    const Axes<Real> redshift = geometry.redshift(trajectory.tau_start, time);
    stage.optical_depth[j] = width * geometry.dtau_ds(time) / values[relaxation_time_column];
    stage.beta[j] = 1 / values[temperature_column];
    stage.redshift.transverse[j] = redshift.transverse;
    stage.redshift.longitudinal[j] = redshift.longitudinal;
    stage.targets[j] = trajectory.target(values);
    stage.thermal_density = values[energy_column] * dilution_of(redshift) * stage.beta[j];
  }
  return stage;
}

/// The largest factor by which streaming multiplies p/m between any two times of a trajectory.
template <class Real>
Real largest_blueshift(const Trajectory<Real>& trajectory) {
  Real result = 1;
  Axes<Real> lowest{(std::numeric_limits<Real>::max)(), (std::numeric_limits<Real>::max)()};
  for (const Panel<Real>& panel : trajectory.panels) {
    const Stage<Real> stage = stage_of(trajectory, panel, panel.start, panel.width);
    for (int j = 0; j < panel_order<Real>; ++j) {
      const Axes<Real> now{stage.redshift.transverse[j] / stage.targets[j].mass_scale,
                           stage.redshift.longitudinal[j] / stage.targets[j].mass_scale};
      lowest = {min<Real>(lowest.transverse, now.transverse), min<Real>(lowest.longitudinal, now.longitudinal)};
      result = max<Real>({result, now.transverse / lowest.transverse, now.longitudinal / lowest.longitudinal});
    }
  }
  return result;
}

/// The relative rounding error of an occupation at `energy` times T above its lowest.
template <class Real>
Real occupation_noise(const Component<Real>& component, const Stage<Real>& stage, const Real& energy) {
  constexpr int roundings = 16;
  const ThermalParameters<Real> thermal(component, stage.targets.last());
  return is_absent(component, thermal.gap)
             ? Real(0)
             : Real(roundings * (epsilon<Real>() * (abs(thermal.gap) + energy) + thermal.rounding));
}

/// The interpolation error of a curve, relative to the curve itself plus `floor`. One that starts at 0 keeps its
/// relative accuracy there, since the start is exact.
/// @param noise the relative rounding error of the values.
template <class Real>
Real curve_error(const Curve<Real>& curve, const Nodes<Real>& values, const Real& floor, const Real& noise) {
  const auto& rule = PanelRule<Real>::get();
  const Real excess = rule.error(curve) - noise * largest(values) - underflow<Real>();
  if (!isfinite(excess)) fail<PrecisionError>({"an integral over the solution overflows the number type"});
  return excess <= 0 ? Real(0) : Real(excess / (smallest(Nodes<Real>(values / rule.nodes)) + floor));
}

/// Takes `stepper` from the start to the position `end`.
///
/// A stepper has `attempt(stage)`, which returns its values at the nodes; `accept()`; `floor(stage)`, which is added to
/// the size of each value; and `noise(stage)`, the relative rounding error.
template <class Real, class Stepper>
Series<Real> trace_series(const Trajectory<Real>& trajectory, const Real& end, Stepper& stepper) {
  constexpr int most_attempts = 20000;  // A species that falls through the whole range of a double needs some hundreds.
  constexpr int last = panel_order<Real> - 1;
  SmallVector<Curve<Real>> curves;
  for (const Nodes<Real>& first : stepper.attempt(stage_of<Real>(trajectory, trajectory.panels[0], 0, 0)))
    curves.push_back({first[last], Nodes<Real>(0)});
  Series<Real> series;
  if (end == 0) series.panels.push_back({0, 0, CurveSet<Real>(curves)});
  Real widest = end;
  int attempts = 0;
  for (const Panel<Real>& panel : trajectory.panels) {
    const Real stop = min<Real>(panel.start + panel.width, end);
    for (Real s = panel.start; s < stop;) {
      allow_interruption();
      if (++attempts > most_attempts)
        fail<ConvergenceError>({"an integral over the solution did not reach the tolerance ", trajectory.tolerance});
      const Real count = ceil((stop - s) / widest);
      const Real next = count <= 1 ? stop : Real(s + (stop - s) / count);
      const Stage<Real> stage = stage_of<Real>(trajectory, panel, s, next - s);
      const SmallVector<Nodes<Real>>& values = stepper.attempt(stage);
      const Real floor = stepper.floor(stage);
      const Real noise = stepper.noise(stage);
      Real error = 0;
      for (std::size_t k = 0; k < curves.size(); ++k) {
        curves[k].change = values[k] - curves[k].start;
        error = max<Real>(error, curve_error(curves[k], values[k], floor, noise));
      }
      const Real factor = pow(trajectory.tolerance / (4 * error + underflow<Real>()), Real(1) / panel_order<Real>);
      // Where τ_eq jumps, the trajectory's own panel is as narrow as it can be.
      const bool good = error <= trajectory.tolerance || next - s <= 8 * epsilon<Real>() * s;
      widest = good && count <= 1 ? max<Real>(widest, (next - s) * min<Real>(factor, 64))
                                  : Real((next - s) * std::clamp<Real>(factor, Real(1) / 4, 4));
      if (!good) continue;
      stepper.accept();
      series.panels.push_back({s, next - s, CurveSet<Real>(curves)});
      for (std::size_t k = 0; k < curves.size(); ++k) curves[k].start = values[k][last];
      s = next;
    }
  }
  return series;
}

}  // namespace kinmix::detail
