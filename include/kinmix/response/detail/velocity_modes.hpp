/// @file
/// The comoving velocities on which a kinetic wave lives, and the initial distribution on them.
///
/// The phase of a particle depends on its velocity alone. So one mode stands for all massive species with one p/m, or
/// for all massless particles with one direction. On a mode they add up to one sum for each conserved density: the
/// energy's has each particle with its mass, and a charge's with that charge. Massless ones are summed over |p|, as
/// if they had the comoving momentum 1 and the "mass" |p|.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "kinmix/initial/detail/initial_distribution.hpp"
#include "kinmix/numerics/detail/plane_rule.hpp"
#include "kinmix/response/detail/linear_theory.hpp"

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
  /// @param phase k times the distance over which particles keep their phase.
  /// @param refinement divides the steps.
  ModePlan(const InitialData<Real>& data, const Trajectory<Real>& trajectory, const Real& tau_end,
           const Real& tolerance, const Real& phase, const Real& refinement)
      : e_folds_(log(safety / tolerance)),
        planner_(static_cast<double>(e_folds_)),
        phase_(phase),
        refinement_(refinement) {
    const auto& composition = *data.composition;
    for (std::size_t k = 0; k < composition.particles().size(); ++k) {
      const Extent<Real> own = InitialDistribution<Real>(data, k).extent(planner_);
      const Real& mass = composition.particles()[k].mass;
      has_massless_ = has_massless_ || mass == 0;
      if (!(own.reach.transverse > 0)) continue;
      if (mass > 0) include(own, mass);
      include_direction(own.low.longitudinal / own.low.transverse);
      include_direction(own.reach.longitudinal / own.reach.transverse);
    }
    const Real end = trajectory.position(tau_end);
    for (const Panel<Real>& panel : trajectory.panels) {
      for (int quarter = 0; quarter <= 4 && panel.start <= end; ++quarter)
        include_equilibrium(trajectory, panel, min<Real>(panel.start + panel.width * Real(quarter) / 4, end));
    }
  }

  /// The massive modes, and then the massless ones.
  [[nodiscard]] std::vector<VelocityMode<Real>> modes() const {
    std::vector<VelocityMode<Real>> result;
    if (massive_.reach.transverse > 0) {
      const Real step = resolving(first_plane_step(e_folds_));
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
  /// J_n(phase), which Kapteyn's inequality bounds.
  [[nodiscard]] std::vector<Real> cosines() const {
    constexpr int harmonics = 3;  // Of a flux and a source together.
    int count = 1;
    for (;; ++count) {
      const auto n = Real(4 * count - harmonics);
      if (n <= phase_) continue;
      const Real root = sqrt(1 - square(phase_ / n));
      if (phase_ == 0 || n * (log(phase_ / n / (1 + root)) + root) < -e_folds_) break;
    }
    std::vector<Real> result;
    result.reserve(static_cast<std::size_t>(count));
    for (int k = 0; k < count; ++k) result.push_back(cos(half_turn<Real>() * Real(2 * k + 1) / Real(4 * count)));
    return result;
  }

  /// The momenta along a massless mode on which an initial distribution is integrated.
  [[nodiscard]] SmallVector<AxisNode<Real>> ray(const InitialDistribution<Real>& initial,
                                                const VelocityMode<Real>& mode) const {
    const Extent<Real> extent = initial.extent(planner_);
    if (!(extent.reach.transverse > 0)) return {};
    const auto along_ray = [&](const Axes<Real>& limits) {
      return min<Real>(limits.transverse / mode.transverse, limits.longitudinal / mode.longitudinal);
    };
    return axis_nodes<Real>(along_ray(extent.low), along_ray(extent.reach), first_plane_step(e_folds_) / refinement_,
                            e_folds_);
  }

 private:
  static constexpr int safety = 4;  ///< The modes aim this far below the tolerance.

  /// The step that also follows the phase. Its derivative by ln p_T or ln p_L is at most 2/√27 of `phase_`, and
  /// the thinning of the nodes adds up to a quarter.
  [[nodiscard]] Real resolving(const Real& smooth_step) const {
    const Real turn = 2 * half_turn<Real>();
    return turn / (turn / smooth_step + phase_ / 2) / refinement_;
  }

  /// Where the nodes thin out they cannot follow a large phase, so that begins further out by this factor.
  [[nodiscard]] Real clearance() const { return 1 + phase_ / 8; }

  void require_few(std::size_t count) const {
    constexpr int most_refinement = 16;
    if (static_cast<double>(count) < most_plane_nodes<Real> / 8 && refinement_ < most_refinement) return;
    fail<PrecisionError>({"the response would need more than ", count,
                          " velocities, as for a sharp Fermi surface or a very large k; use a larger tolerance"});
  }

  void include(const Extent<Real>& own, const Real& mass) {
    massive_.include({own.low.transverse / mass, own.low.longitudinal / mass},
                     {own.reach.transverse / mass, own.reach.longitudinal / mass});
  }

  /// A comoving p_L/p_T around which some distribution, or the velocity itself, varies.
  void include_direction(const Real& slope) {
    lowest_slope_ = min<Real>(lowest_slope_, slope);
    highest_slope_ = max<Real>(highest_slope_, slope);
  }

  void include_equilibrium(const Trajectory<Real>& trajectory, const Panel<Real>& panel, const Real& s) {
    const Real tau = min<Real>(trajectory.geometry.later(trajectory.tau_start, s), trajectory.tau_end);
    const Axes<Real> redshift = trajectory.geometry.redshift(trajectory.tau_start, tau);
    include_direction(redshift.transverse / redshift.longitudinal);
    const Point<Real> point = trajectory.target(panel.at((s - panel.start) / panel.width));
    for (const auto& component : trajectory.composition->components()) {
      if (component.mass == 0) continue;
      Extent<Real> own;
      include_thermal<Real>(own, planner_, component, ThermalParameters<Real>(component, point), redshift);
      if (own.reach.transverse > 0) include(own, component.mass);
    }
  }

  /// The trapezoid rule in t, where ln(p_L/p_T) = low + t − e⁻ᵗ + e^(t − span) thins out beyond the slopes that matter.
  void add_directions(std::vector<VelocityMode<Real>>& result) const {
    const Real step = resolving(first_plane_step(e_folds_));
    const Real margin = 1 + log(clearance());
    const Real low = log(lowest_slope_) - margin;
    const Real span = log(highest_slope_) + margin - low;
    require_few(static_cast<std::size_t>(static_cast<double>(span / step)));
    for (int k = -static_cast<int>(log(e_folds_) / step); step * Real(k) < span + log(e_folds_ / 2); ++k) {
      const Real below = exp(-step * Real(k));
      const Real above = exp(step * Real(k) - span);
      const Real slope = exp(low + step * Real(k) - below + above);
      const Real sine = 1 / sqrt(1 + square(slope));
      result.push_back({sine, slope * sine, 0, step * (1 + below + above) * slope * sine * square(sine)});
    }
  }

  Real e_folds_;
  GridPlanner planner_;
  Real phase_;
  Real refinement_;
  Extent<Real> massive_;
  bool has_massless_ = false;
  Real lowest_slope_ = 1;
  Real highest_slope_ = 1;
};

/// The initial f on the modes, and the perturbation δf = r₀ (c_E E + c·q + c_p p) that has given densities.
template <class Real>
class InitialModes {
 public:
  std::vector<VelocityMode<Real>> modes;
  std::size_t densities;

  // One value for each density of each mode.
  std::vector<Real> occupation;
  std::vector<Real> isotropic;  ///< The part of δf that does not depend on the azimuth.
  std::vector<Real> dipole;     ///< The part that goes with its cosine, or with its sine in a shear wave.

  InitialModes(const InitialData<Real>& data, const ModePlan<Real>& plan, const WaveProblem<Real>& problem)
      : modes(plan.modes()),
        densities(1 + data.composition->charge_count()),
        occupation(modes.size() * densities, Real(0)),
        isotropic(occupation),
        dipole(occupation),
        response_(occupation.size() * densities, Real(0)) {
    for (std::size_t k = 0; k < data.composition->particles().size(); ++k) add_species(data, plan, k);
    fit_source(problem);
  }

  /// Those of the source, in the order of FluxIndex. A shear wave starts without any.
  [[nodiscard]] std::vector<Real> fluxes() const {
    std::vector<Real> result(first_current + densities - 1, Real(0));
    for (std::size_t m = 0; m < modes.size(); ++m) {
      const auto& mode = modes[m];
      const Real weight = mode.weight / mode.energy();
      result[momentum_flux] += weight * square(mode.transverse) / 2 * isotropic[m * densities];
      result[z_pressure_flux] += weight * square(mode.longitudinal) * isotropic[m * densities];
      for (std::size_t a = 1; a < densities; ++a)
        result[first_current + a - 1] += weight * mode.transverse / 2 * dipole[m * densities + a];
    }
    result[y_pressure_flux] = result[momentum_flux];
    return result;
  }

 private:
  void add_species(const InitialData<Real>& data, const ModePlan<Real>& plan, std::size_t particle) {
    const InitialDistribution<Real> initial(data, particle);
    const Component<Real> component = data.composition->alone(particle);
    std::vector<Real> carried(densities);
    std::copy_n(component.charges, densities - 1, carried.begin() + 1);
    const auto add = [&](std::size_t m, const Real& mass, const Real& measure) {
      const auto [f, r] = initial.with_response(mass * modes[m].transverse, mass * modes[m].longitudinal);
      carried[0] = mass;
      for (std::size_t a = 0; a < densities; ++a) {
        const Real weight = component.weight * measure * carried[a];
        occupation[m * densities + a] += weight * f;
        for (std::size_t b = 0; b < densities; ++b)
          response_[(m * densities + a) * densities + b] += weight * r * carried[b];
      }
    };
    for (std::size_t m = 0; m < modes.size(); ++m) {
      if ((modes[m].rest > 0) != (component.mass > 0)) continue;
      if (component.mass > 0) {
        add(m, component.mass, integer_power(component.mass, 3));
      } else {
        for (const auto& node : plan.ray(initial, modes[m])) add(m, node.place, square(node.place) * node.weight);
      }
    }
  }

  /// Solves ∫ r₀ (E, q)(E, q) c = (δE, δn) and ∫ r₀ p_x² c_p = T^τx.
  void fit_source(const WaveProblem<Real>& problem) {
    const auto response = [&](std::size_t m, std::size_t a, std::size_t b) -> Real {
      return response_[(m * densities + a) * densities + b] * (b == 0 ? modes[m].energy() : Real(1));
    };
    SmallMatrix<Real> gram;
    gram.set_zero(densities);
    Real inertia = 0;
    for (std::size_t m = 0; m < modes.size(); ++m) {
      const Real energy = modes[m].energy();
      inertia += modes[m].weight * square(modes[m].transverse) / (2 * energy) * response(m, 0, 0);
      for (std::size_t a = 0; a < densities; ++a) {
        for (std::size_t b = 0; b < densities; ++b)
          gram(a, b) += modes[m].weight * (a == 0 ? energy : Real(1)) * response(m, a, b);
      }
    }
    PerCharge<Real> wanted(densities);
    std::copy(problem.start.begin() + 1, problem.start.end(), wanted.begin());
    SmallMatrix<Real> inverse;
    inverse.invert(gram, 0, densities);
    PerCharge<Real> c;
    inverse.apply(wanted, c);
    for (std::size_t a = 0; a < densities; ++a) {
      const Real growth = gram(a, a) * inverse(a, a);
      if (wanted[a] != 0 && !(growth > 0 && growth * smallest_tolerance<Real>() < 16 * problem.tolerance))
        throw InvalidParameter("source", ": the species that are present at the start cannot carry it alone");
    }
    for (std::size_t m = 0; m < modes.size(); ++m) {
      const Real drift = problem.start[momentum_unknown] / inertia * modes[m].transverse / modes[m].energy();
      for (std::size_t a = 0; a < densities; ++a) {
        dipole[m * densities + a] = drift * response(m, a, 0);
        for (std::size_t b = 0; b < densities; ++b) isotropic[m * densities + a] += response(m, a, b) * c[b];
      }
    }
  }

  std::vector<Real> response_;  ///< r₀ with two of (mass, charges), for each mode.
};

}  // namespace kinmix::detail
