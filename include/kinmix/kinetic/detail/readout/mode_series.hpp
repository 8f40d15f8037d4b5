/// @file
/// What needs f itself: the entropy, and everything if the rates depend on the momentum. f of one particle is carried
/// forward on its modes.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "kinmix/kinetic/detail/readout/series.hpp"

namespace kinmix::detail {

/// Sets the integrands at one node from the modes' workspace and f.
template <class Real>
using ModeIntegrands =
    std::function<void(const ModeSolver<Real>&, int node, const Block<Real>& f, SmallVector<Block<Real>>&)>;

/// What is to be integrated over the modes of a particle.
template <class Real>
struct ModeTask {
  std::size_t count;  ///< Of the integrands; 0 for f itself in each block.
  ModeIntegrands<Real> integrands;
  GridPlanner planner;
  Real floor;  ///< What each integral's error is at least relative to, as a fraction of E/T of the mixture.
};

template <class Real>
class ModeStepper {
 public:
  static constexpr int order = panel_order<Real>;

  /// Thrown if the plane is too coarse.
  struct Refine {
    Real factor;
  };

  ModeStepper(const Trajectory<Real>& trajectory, const Component<Real>& component, const ModeTask<Real>& task,
              SmallVector<ModeBlock<Real>> blocks, SmallVector<Block<Real>> start)
      : trajectory_(trajectory),
        component_(component),
        task_(task),
        blocks_(std::move(blocks)),
        start_(std::move(start)),
        end_(start_),
        reached_(blocks_.size()),
        terms_(task.count),
        values_(task.count > 0 ? task.count : blocks_.size()) {}

  /// f = G f_start + (1 − G) f* on every mode, and the task's integrals ∫ d³p h(p, f) at the nodes.
  const SmallVector<Nodes<Real>>& attempt(const Stage<Real>& stage) {
    solver_.prepare(component_, trajectory_.composition->momentum_dependence(), stage, task_.planner);
    sums_.assign(task_.count * order, {Block<Real>(0), Block<Real>(0), Block<Real>(0), Block<Real>(0)});
    NodeBlocks<Real> f;
    NodeBlocks<Real> excess;
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      reached_[b] = solver_.load(blocks_[b]);
      if (!reached_[b]) continue;
      solver_.relax(start_[b], f, excess);
      end_[b] = f.last();
      for (int j = 0; j < order; ++j) task_.count == 0 ? void(values_[b][j] = f[j][0]) : add(blocks_[b], j, f[j]);
    }
    coarse_error_ = 0;
    const Real least = floor(stage);
    for (int j = 0; j < order; ++j) {
      const Real dilution = dilution_of<Real>({stage.redshift.transverse[j], stage.redshift.longitudinal[j]});
      for (std::size_t m = 0; m < task_.count; ++m) {
        const auto& lanes = sums_[static_cast<std::size_t>(j) * task_.count + m];
        const Quarters<Real> sums{lanes[0].sum(), lanes[1].sum(), lanes[2].sum(), lanes[3].sum()};
        values_[m][j] = (sums[0] + sums[1] + sums[2] + sums[3]) * dilution;
        coarse_error_ =
            max<Real>(coarse_error_, coarse_error(sums) * dilution / (abs(values_[m][j]) + least + underflow<Real>()));
      }
    }
    return values_;
  }

  void accept() {
    const Real finer = plane_refinement(coarse_error_, trajectory_.tolerance);
    if (finer > 1) throw Refine{finer};
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      if (reached_[b]) start_[b] = end_[b];
      blocks_[b].occupied = reached_[b];
    }
  }

  [[nodiscard]] Real floor(const Stage<Real>& stage) const { return task_.floor * stage.thermal_density; }

  [[nodiscard]] Real noise(const Stage<Real>& stage) const {
    auto energy = Real(task_.planner.degree());
    for (std::size_t b = 0; task_.count == 0 && b < values_.size(); ++b)
      energy = max<Real>(energy, abs(log(largest(values_[b]) + underflow<Real>())));
    return occupation_noise(component_, stage, energy);
  }

 private:
  void add(const ModeBlock<Real>& block, int node, const Block<Real>& f) {
    task_.integrands(solver_, node, f, terms_);
    Quarters<Block<Real>>* sum = &sums_[static_cast<std::size_t>(node) * task_.count];
    for (const Block<Real>& integrand : terms_) (*sum++)[block.quarter] += integrand * block.weight;
  }

  const Trajectory<Real>& trajectory_;
  Component<Real> component_;
  const ModeTask<Real>& task_;
  SmallVector<ModeBlock<Real>> blocks_;
  SmallVector<Block<Real>> start_;
  SmallVector<Block<Real>> end_;
  std::vector<bool> reached_;
  SmallVector<Block<Real>> terms_;
  SmallVector<Quarters<Block<Real>>> sums_;  ///< For each node and integrand.
  SmallVector<Nodes<Real>> values_;
  ModeSolver<Real> solver_;
  Real coarse_error_ = 0;
};

/// The integrals of a task for one particle, up to the position `end`.
/// @param has_energy whether the integrands have the branch point of the energy.
template <class Real>
Series<Real> integrate_modes(const Trajectory<Real>& trajectory, const InitialData<Real>& data, std::size_t particle,
                             const Real& end, const ModeTask<Real>& task, bool has_energy) {
  const Component<Real> component = data.composition->alone(particle);
  const InitialDistribution<Real> initial(data, particle);
  const Extent<Real> first = initial.extent(task.planner);
  Extent<Real> extent;
  if (first.reach.transverse > 0) extent = first;
  const auto& geometry = trajectory.geometry;
  const auto time_at = [&](const Real& s) {
    return min<Real>(geometry.later(trajectory.tau_start, s), trajectory.tau_end);
  };
  for (const Panel<Real>& panel : trajectory.panels) {
    for (int quarter = 0; quarter <= 4 && panel.start <= end; ++quarter) {
      const Point<Real> target = trajectory.target(panel.at(Real(quarter) / 4));
      Component<Real> now = component;
      now.mass *= target.mass_scale;
      ThermalParameters<Real> thermal(now, target);
      thermal.gap = min<Real>(thermal.gap, 1);
      include_thermal(extent, task.planner, now, thermal,
                      geometry.redshift(trajectory.tau_start, time_at(panel.start + panel.width * Real(quarter) / 4)));
    }
  }
  if (has_energy)
    extent.allow_for(outlook_of<Real>(geometry, trajectory.tau_start, time_at(end)), trajectory.tolerance);
  const auto e_folds = Real(task.planner.e_folds());
  for (Real step = first_plane_step(e_folds);;) {
    auto blocks = plane_of(extent, step, e_folds, component.weight, data.composition->particles()[particle].name);
    SmallVector<Block<Real>> start(blocks.size());
    for (std::size_t b = 0; b < blocks.size(); ++b) start[b] = occupy(blocks[b], initial, first);
    const auto stepper =
        std::make_unique<ModeStepper<Real>>(trajectory, component, task, std::move(blocks), std::move(start));
    try {
      Series<Real> series = trace_series(trajectory, end, *stepper);
      if (end == 0) stepper->accept();
      return series;
    } catch (const typename ModeStepper<Real>::Refine& wanted) {
      step /= wanted.factor;
    }
  }
}

/// −f ln f − (1 − af) ln(1 − af)/a for a block of modes, with a = 1 for fermions and −1 for bosons; f (1 − ln f) for
/// classical particles. Collocation may leave an f that is negligible just outside its bounds.
template <class Real>
Block<Real> entropy_of(const Statistics<Real>& statistics, const Block<Real>& occupations) {
  const Block<Real> f = higher(occupations, (std::numeric_limits<Real>::min)());
  if (statistics.family() == Family::custom) {
    Block<Real> result;
    for (int lane = 0; lane < f.size(); ++lane) result[lane] = statistics.custom_entropy(f[lane]);
    return result;
  }
  if (statistics.family() == Family::boltzmann) return f * (Real(1) - f.log());
  if (f.highest() < Real(1) / 4) {
    // With w = 1 − af and u = f/(2 − af), −(w/a) ln w is 2wu (1 + u²/3 + u⁴/5 + …).
    const Block<Real> signed_f = f * Real(static_cast<int>(statistics.family()));
    const Block<Real> u = f / (Real(2) - signed_f);
    const Real size = square(u.highest());
    Block<Real> series{1};
    Block<Real> power = series;
    int order = 1;
    for (Real bound = size; bound > epsilon<Real>(); bound *= size) {
      power *= u * u;
      series += power * Real(1 / Real(order += 2));
    }
    return (Real(1) - signed_f) * u * series * Real(2) - f * f.log();
  }
  if (statistics.family() == Family::bose) return f * log_one_plus(Real(1) / f) + log_one_plus(f);
  const Block<Real> filled = lower(f, Real(1 - epsilon<Real>()));
  return (filled - Real(1)) * log_one_plus(Real(0) - filled) - filled * filled.log();
}

/// The kinetic entropy density of each particle.
template <class Real>
SmallVector<Series<Real>> entropy_series(const Trajectory<Real>& trajectory, const InitialData<Real>& data,
                                         const Real& end) {
  constexpr int share = 64;  // Far from equilibrium, the entropy is a fraction of E/T.
  const auto& particles = data.composition->particles();
  SmallVector<Series<Real>> result;
  for (const auto& particle : particles) {
    const auto integrands = [&](const ModeSolver<Real>& /*modes*/, int /*node*/, const Block<Real>& f,
                                SmallVector<Block<Real>>& terms) {
      terms[0] = entropy_of(unwrap(particle.statistics), f);
    };
    const ModeTask<Real> task{1, integrands, GridPlanner(static_cast<double>(-log(trajectory.tolerance))),
                              1 / Real(share * particles.size())};
    result.push_back(
        integrate_modes(trajectory, data, result.size(), end, task, bool(data.composition->momentum_dependence())));
  }
  return result;
}

/// The moments ∫ f E^power (p_L²/E²)ˡ of each particle, or with p_T²/2 for p_L².
template <class Real>
SmallVector<Series<Real>> moment_series_from_modes(const Trajectory<Real>& trajectory, const InitialData<Real>& data,
                                                   const Real& end, const std::vector<MomentOrder>& orders) {
  const auto integrands = [&](const ModeSolver<Real>& modes, int node, const Block<Real>& f,
                              SmallVector<Block<Real>>& terms) {
    const Block<Real>& energy = modes.energy[node];
    for (std::size_t m = 0; m < orders.size(); ++m) {
      const Block<Real> ratio = (orders[m].transverse ? Block<Real>(modes.squares.transverse[node] * Real(Real(1) / 2))
                                                      : modes.squares.longitudinal[node]) /
                                (energy * energy);
      terms[m] = f;
      for (int k = 0; k < orders[m].l; ++k) terms[m] *= ratio;
      for (int k = 0; k < std::abs(orders[m].power()); ++k)
        orders[m].power() > 0 ? terms[m] *= energy : terms[m] /= energy;
    }
  };
  const ModeTask<Real> task{orders.size(), integrands, moment_planner<Real>(orders, 2 - log(trajectory.tolerance)), 0};
  // The closed forms refuse a moment that diverges.
  MomentSampler<Real>(*data.composition, data.composition->each_alone(),
                      orders)(trajectory.target(trajectory.panels[0].at(0)));
  MomentSampler<Real>(*data.composition, data.components(true), orders)(data.point);
  SmallVector<Series<Real>> result;
  while (result.size() < data.distributions.size())
    result.push_back(integrate_modes(trajectory, data, result.size(), end, task, true));
  return result;
}

/// f of one particle at the time `tau`, for each momentum.
template <class Real>
std::vector<Real> occupations_from_modes(const Trajectory<Real>& trajectory, const InitialData<Real>& data,
                                         std::size_t particle, const Real& tau,
                                         const SmallVector<Axes<Real>>& momenta) {
  const Real end = trajectory.position(tau);
  const Axes<Real> redshift =
      trajectory.geometry.redshift(trajectory.tau_start, std::clamp(tau, trajectory.tau_start, trajectory.tau_end));
  const InitialDistribution<Real> initial(data, particle);
  SmallVector<ModeBlock<Real>> blocks(momenta.size());
  SmallVector<Block<Real>> start(momenta.size());
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    const Axes<Real> comoving{momenta[b].transverse / redshift.transverse,
                              momenta[b].longitudinal / redshift.longitudinal};
    blocks[b].squares = {Block<Real>(square(comoving.transverse)), Block<Real>(square(comoving.longitudinal))};
    blocks[b].occupied = true;
    start[b] = Block<Real>(initial(comoving.transverse, comoving.longitudinal));
  }
  const ModeTask<Real> task{0, nullptr, GridPlanner(1), 0};
  const auto stepper = std::make_unique<ModeStepper<Real>>(trajectory, data.composition->alone(particle), task,
                                                           std::move(blocks), std::move(start));
  return trace_series(trajectory, end, *stepper).at(end);
}

}  // namespace kinmix::detail
