/// @file
/// The comoving velocities on which a kinetic wave lives.
///
/// The phase of a particle depends on its velocity alone. So one mode stands for all massive species with one p/m, or
/// for all massless particles with one direction. On a mode they add up to one sum for each conserved density: the
/// energy's has each particle with its mass, and a charge's with that charge. Massless ones are summed over |p|, as
/// if they had the comoving momentum 1 and the "mass" |p|.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/initial/detail/initial_distribution.hpp"
#include "kinmix/numerics/detail/plane_rule.hpp"
#include "kinmix/response/detail/linear_theory.hpp"
#include "kinmix/response/detail/modes/speed_grid.hpp"

namespace kinmix::detail {

template <class Real>
struct VelocityMode {
  Real transverse;    ///< The comoving p_T/m, or sin θ.
  Real longitudinal;  ///< p_L/m, or cos θ.
  Real rest;          ///< 1, or 0 without mass.
  Real weight;        ///< d³(p/m)/4π, or d cos θ.

  [[nodiscard]] Real energy() const { return sqrt(rest + square(transverse) + square(longitudinal)); }
};

/// Plans the modes for a solution up to `tau_end`.
template <class Real>
class ModePlan {
 public:
  /// @param distance over which particles keep their phase.
  /// @param level each further one has finer steps and longer tails. The level 1 usually meets the tolerance with
  ///        room to spare, so that the level 0 confirms it.
  ModePlan(const InitialData<Real>& data, const Trajectory<Real>& trajectory, const Real& tau_end,
           const Real& tolerance, const Real& k, const Real& distance, int level)
      : accuracy_(log(safety / tolerance)),
        e_folds_(accuracy_ + Real(e_folds_per_level * (level - 1))),
        planner_(static_cast<double>(e_folds_)),
        phase_(k * distance),
        refinement_(integer_power(Real(refinement_per_level), level - 1)) {
    const auto& composition = *data.composition;
    for (std::size_t index = 0; index < composition.particles().size(); ++index) {
      const InitialDistribution<Real> initial(data, index);
      const Extent<Real> own = initial.extent(planner_);
      const Real& mass = composition.particles()[index].mass;
      has_massless_ = has_massless_ || mass == 0;
      if (!(own.reach.transverse > 0)) continue;
      if (mass > 0) include(own, initial.fermi_angle(), mass, 1);
      include_direction(own.low.longitudinal / own.low.transverse);
      include_direction(own.reach.longitudinal / own.reach.transverse);
    }
    const Real end = trajectory.position(tau_end);
    Real tau = trajectory.tau_start;
    Real gained = 0;  // Roughly the phase of light so far.
    for (const Panel<Real>& panel : trajectory.panels) {
      for (int quarter = 0; quarter <= 4 && panel.start <= end; ++quarter) {
        const Real s = min<Real>(panel.start + panel.width * Real(quarter) / 4, end);
        const Real before =
            std::exchange(tau, min<Real>(trajectory.geometry.later(trajectory.tau_start, s), trajectory.tau_end));
        const Axes<Real> redshift = trajectory.geometry.redshift(trajectory.tau_start, tau);
        const Real slope = redshift.transverse / redshift.longitudinal;
        gained += k * (tau - before) * redshift.transverse;
        oscillating_slope_ = gained < 1 ? slope : min<Real>(oscillating_slope_, slope);
        include_direction(slope);
        include_equilibrium(trajectory, trajectory.target(panel.at((s - panel.start) / panel.width)), redshift);
      }
    }
  }

  /// The massive modes, and then the massless ones.
  [[nodiscard]] std::vector<VelocityMode<Real>> modes() const {
    std::vector<VelocityMode<Real>> result;
    if (massive_.reach.transverse > 0) {
      const Real step = resolving(smooth_step(sharpest_));
      // The energy has a branch point where one component of the momentum is as large as the other, or as the mass.
      const Real across = min<Real>(massive_.low.transverse, massive_.low.longitudinal / highest_slope_);
      const Real along = min<Real>(massive_.low.longitudinal, massive_.low.transverse * lowest_slope_);
      const auto transverse =
          axis_nodes<Real>(max<Real>(across, massive_.low.transverse * exp(-e_folds_ / 2)) / clearance(),
                           massive_.reach.transverse, step, e_folds_ / 2);
      const auto longitudinal = axis_nodes<Real>(along / clearance(), massive_.reach.longitudinal, step, e_folds_);
      require_few(transverse.size() * longitudinal.size());
      for (const auto& t : transverse) {
        for (const auto& l : longitudinal) result.push_back({t.place, l.place, 1, t.place * t.weight * l.weight});
      }
    }
    if (has_massless_) add_directions(result);
    return result;
  }

  /// The cosines of the azimuths in a quarter circle. The trapezoid rule on n points of the whole circle fails by
  /// J_n(phase), which Kapteyn's inequality bounds. At a small phase the stresses are as small as its square.
  [[nodiscard]] std::vector<Real> cosines() const {
    constexpr int harmonics = 3;  // Of a flux and a source together.
    int count = 1;
    for (;; ++count) {
      const auto n = Real(4 * count - harmonics);
      if (n <= phase_) continue;
      const Real root = sqrt(1 - square(phase_ / n));
      if (phase_ == 0 || n * (log(phase_ / n / (1 + root)) + root) < 2 * min<Real>(log(phase_), 0) - e_folds_) break;
    }
    std::vector<Real> result;
    result.reserve(static_cast<std::size_t>(count));
    for (int k = 0; k < count; ++k) result.push_back(cos(half_turn<Real>() * Real(2 * k + 1) / Real(4 * count)));
    return result;
  }

  /// Where the isotropic distributions of the massive species are tabulated.
  [[nodiscard]] SpeedGrid<Real> speeds() const {
    constexpr int finer = 8;  // Interpolation needs so much finer a step than the trapezoid rule.
    return {slowest_, fastest_, smooth_step(sharpest_) / finer};
  }

  /// The momenta along a massless mode on which an initial distribution is integrated.
  [[nodiscard]] SmallVector<AxisNode<Real>> ray(const InitialDistribution<Real>& initial,
                                                const VelocityMode<Real>& mode) const {
    const Extent<Real> extent = initial.extent(planner_);
    if (!(extent.reach.transverse > 0)) return {};
    const auto along_ray = [&](const Axes<Real>& limits) {
      return min<Real>(limits.transverse / mode.transverse, limits.longitudinal / mode.longitudinal);
    };
    return axis_nodes<Real>(along_ray(extent.low), along_ray(extent.reach), smooth_step(initial.fermi_angle()),
                            e_folds_);
  }

 private:
  static constexpr int safety = 4;  ///< The modes aim this far below the tolerance.

  static constexpr int e_folds_per_level = 2;              ///< So the tails of a level err seven times less,
  static constexpr double refinement_per_level = 8.0 / 7;  ///< and its steps at least as much less.

  /// The step in ln p without a phase. A Fermi surface at the angle d leaves the error exp(−2πd/step), and its double
  /// pole in r multiplies that by some e-folds.
  [[nodiscard]] Real smooth_step(const Real& fermi_angle = half_turn<Real>() / 2) const {
    constexpr int double_pole = 6;
    return min<Real>(first_plane_step(accuracy_), 2 * half_turn<Real>() * fermi_angle / (accuracy_ + double_pole)) /
           refinement_;
  }

  /// The step that also follows the phase. Its derivative by ln p_T or ln p_L is at most 2/√27 of `phase_`, and
  /// the thinning of the nodes adds up to a quarter.
  [[nodiscard]] Real resolving(const Real& step) const {
    const Real turn = 2 * half_turn<Real>();
    return turn / (turn / step + phase_ / 2 * max<Real>(refinement_, 1));
  }

  /// Where the nodes thin out they cannot follow a large phase, so that begins further out by this factor.
  [[nodiscard]] Real clearance() const { return 1 + phase_ / 8; }

  void require_few(std::size_t count) const {
    constexpr int most_refinement = 16;
    if (static_cast<double>(count) < most_plane_nodes<Real> / 4 && refinement_ < most_refinement) return;
    fail<PrecisionError>({"the response would need more than ", count,
                          " velocities, as for a sharp Fermi surface or a very large k; use a larger tolerance"});
  }

  /// @param redshift that of p_T at the time when the distribution has this extent.
  void include(const Extent<Real>& own, const Real& fermi_angle, const Real& mass, const Real& redshift) {
    sharpest_ = min<Real>(sharpest_, fermi_angle);
    slowest_ = min<Real>(slowest_, own.low.transverse * redshift / mass);
    fastest_ = max<Real>(fastest_, own.reach.transverse * redshift / mass);
    massive_.include({own.low.transverse / mass, own.low.longitudinal / mass},
                     {own.reach.transverse / mass, own.reach.longitudinal / mass});
  }

  /// A comoving p_L/p_T around which some distribution, or the velocity itself, varies.
  void include_direction(const Real& slope) {
    lowest_slope_ = min<Real>(lowest_slope_, slope);
    highest_slope_ = max<Real>(highest_slope_, slope);
  }

  /// Includes the comoving momenta of the massive species in the equilibrium `point`.
  void include_equilibrium(const Trajectory<Real>& trajectory, const Point<Real>& point, const Axes<Real>& redshift) {
    for (const auto& component : trajectory.composition->components()) {
      if (component.mass == 0) continue;
      Extent<Real> own;
      const ThermalParameters<Real> thermal(component, point);
      include_thermal<Real>(own, planner_, component, thermal, redshift);
      if (own.reach.transverse > 0) include(own, fermi_angle(component, thermal), component.mass, redshift.transverse);
    }
  }

  /// The trapezoid rule in t. u = low + t − e⁻ᵗ + e^(t − span) thins out beyond the slopes that matter, and
  ///
  ///     ln(p_L/p_T) = u − (ρ − 1) ln(1 + e^(u₁ − u)).
  ///
  /// Below u₁, directions have turned transverse before light has gained a radian. They all have the same phase, so
  /// their step is the ρ times larger one of a smooth integrand. That spares a third of a table of Green's functions.
  void add_directions(std::vector<VelocityMode<Real>>& result) const {
    const Real step = resolving(smooth_step());
    const Real wider = smooth_step() / step - 1;  // ρ − 1.
    const Real margin = 1 + log(clearance());
    const Real border = log(oscillating_slope_) - margin;
    const Real low = border + log(lowest_slope_ / oscillating_slope_) / (1 + wider);
    const Real span = log(highest_slope_) + margin - low;
    require_few(static_cast<std::size_t>(static_cast<double>(span / step)));
    for (int k = -static_cast<int>(log(e_folds_) / step); step * Real(k) < span + log(e_folds_ / 2); ++k) {
      const Real below = exp(-step * Real(k));
      const Real above = exp(step * Real(k) - span);
      const Real u = low + step * Real(k) - below + above;
      const Real slope = exp(u - wider * (max<Real>(border - u, 0) + log1p(exp(-abs(border - u)))));
      const Real width = step * (1 + below + above) * (1 + wider / (1 + exp(u - border)));
      const Real sine = 1 / sqrt(1 + square(slope));
      result.push_back({sine, slope * sine, 0, width * slope * sine * square(sine)});
    }
  }

  Real accuracy_;  ///< In e-folds, like the next.
  Real e_folds_;   ///< Of the tails and the azimuths.
  GridPlanner planner_;
  Real phase_;
  Real refinement_;
  Extent<Real> massive_;
  Real sharpest_ = half_turn<Real>() / 2;  ///< The fermi_angle of the massive species.
  bool has_massless_ = false;
  Real slowest_ = 1;  ///< The range of p/m over which the isotropic distributions vary.
  Real fastest_ = 0;
  Real lowest_slope_ = 1;
  Real highest_slope_ = 1;
  Real oscillating_slope_ = 1;  ///< The lowest that is at 45° after light has gained a phase of 1.
};

}  // namespace kinmix::detail
