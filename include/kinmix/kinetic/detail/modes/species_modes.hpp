/// @file
/// f of one component on its plane of momenta, as the march carries it from panel to panel.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/kinetic/detail/error_budget.hpp"
#include "kinmix/kinetic/detail/modes/mode_sums.hpp"

namespace kinmix::detail {

template <class Real>
class SpeciesModes {
 public:
  /// The plane covers the start, and equilibria from as cold as free streaming to somewhat hotter than `landau`.
  /// @param outlook the redshifts to come.
  KINMIX_DETAIL_HINT(cold)
  SpeciesModes(const InitialData<Real>& data, const Component<Real>& component, const Point<Real>& landau,
               const Axes<Nodes<Real>>& outlook, const Replan<Real>& plan, const GridPlanner& planner) {
    std::vector<std::pair<InitialDistribution<Real>, Extent<Real>>> members;
    for (const std::size_t particle : {component.particle, component.antiparticle}) {
      if (particle == no_index) continue;
      const InitialDistribution<Real> initial(data, particle);
      const Extent<Real> own = members.emplace_back(initial, initial.extent(planner)).second;
      if (own.reach.transverse > 0) extent_.include(own.low, own.reach, own.analytic);
    }
    ThermalParameters<Real> thermal(component, landau);
    thermal.gap = min<Real>(thermal.gap, 1);
    Extent<Real> equilibrium;
    include_thermal<Real>(equilibrium, planner, component, thermal, {1, 1});
    const Real hottest = equilibrium.reach.transverse * plan.blueshift * Real(headroom);
    const Real analytic = equilibrium.analytic.transverse / plan.blueshift;
    extent_.include(equilibrium.low, {hottest / smallest(outlook.transverse), hottest / smallest(outlook.longitudinal)},
                    {analytic, analytic});
    extent_.allow_for(outlook, 0);

    const auto e_folds = Real(planner.e_folds());
    const Real softest = soft_share(data.composition->momentum_dependence(), component, e_folds);
    const Real lowest = std::clamp<Real>(component.mass / extent_.low.transverse, softest, 1);
    extent_.low = {extent_.low.transverse * lowest, extent_.low.longitudinal * lowest};
    blocks_ = plane_of<Real>(extent_, first_plane_step(e_folds) / plan.refinement, e_folds, component.weight,
                             data.composition->name_of(component, 1));
    for (auto& block : blocks_) {
      Occupied& f = start_.push_back({});
      f.total = f.net = occupy(block, members[0].first, members[0].second);
      if (members.size() == 1) continue;
      const Block<Real> mirror = occupy(block, members[1].first, members[1].second);
      f.total += mirror;
      f.net -= mirror;
    }
    end_ = start_;
  }

  /// Takes the modes of a quarter through the stage that `solver` is prepared for, and adds them to `sums`.
  /// @param charged whether the net f is needed.
  /// @param on_sparse is called with the weight of each block of the rule of four times the step.
  template <class OnSparse>
  void relax(std::size_t quarter, bool charged, ModeSolver<Real>& solver, ModeSums<Real>& sums,
             const OnSparse& on_sparse) {
    constexpr int last = panel_order<Real> - 1;
    NodeBlocks<Real> f;
    NodeBlocks<Real> excess;
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
      const ModeBlock<Real>& block = blocks_[b];
      if (block.quarter != quarter) continue;
      end_[b] = {};
      if (!solver.load(block)) continue;
      if (block.sparse) on_sparse(block.weight);
      solver.relax(start_[b].total, f, excess);
      sums.add(solver, block.weight, f, excess);
      end_[b] = {f[last], Block<Real>(0), true};
      if (!charged) continue;
      for (int j = 0; j <= last; ++j) excess[j] = start_[b].net - solver.net[j];
      solver.relaxation().apply(excess, f);
      sums.add_net(solver, block.weight, excess);
      end_[b].net = solver.net[last] + excess[last];
    }
  }

  /// Makes f at the last node the start.
  void advance() {
    start_ = end_;
    for (std::size_t b = 0; b < blocks_.size(); ++b) blocks_[b].occupied = end_[b].reached;
  }

  /// By what factor an equilibrium that needs this extent has outgrown the plane. It is at most 1 if it has not.
  [[nodiscard]] Real outgrown_by(const Extent<Real>& needed) const {
    if (!(needed.reach.transverse > 0)) return 0;
    const Axes<Real> scales = analytic_scales(extent_);
    const auto closer = [](const Real& scale, const Real& singularity) -> Real {
      return scale > 0 ? Real(scale / (singularity + scale * epsilon<Real>())) : scale;
    };
    return max<Real>({needed.reach.transverse / extent_.reach.transverse,
                      needed.reach.longitudinal / extent_.reach.longitudinal,
                      closer(scales.transverse, needed.analytic.transverse),
                      closer(scales.longitudinal, needed.analytic.longitudinal)});
  }

 private:
  /// The plane reaches this much farther than the first equilibrium, since T* may lie above T.
  static constexpr double headroom = 1.25;

  /// By what factor the nodes must stay even in ln p below the usual shoulder. With g = (E/T)^γ, the momenta below p
  /// have the share p^α of the collisions, where α = 3 − γ, and they relax one after another. L e-folds below the
  /// shoulder the step h has grown to h(1 + L), so the error there is exp(−αL − π²/γh(1 + L)).
  static Real soft_share(const MomentumDependence<Real>& dependence, const Component<Real>& component,
                         const Real& e_folds) {
    constexpr int spare = 6;  // The plane aims this far below the tolerance, and the shoulder is below T.
    if (!dependence) return 1;
    const Real soft = Real(1) / 256;
    const Real gamma = log(dependence(Block<Real>(soft))[0] / dependence(Block<Real>(soft / 2))[0]) / log(Real(2));
    if (!(gamma > 0)) return 1;
    const Real alpha = max<Real>((component.charged || component.statistics->condenses() ? 3 : 4) - gamma, 1);
    const Real reached = 2 * half_turn<Real>() * sqrt(alpha / (gamma * first_plane_step(e_folds))) - alpha;
    return exp(min<Real>(reached + spare - e_folds, 0) / alpha);
  }

  /// The sum and the difference of f of a particle and its antiparticle.
  struct Occupied {
    Block<Real> total{0};
    Block<Real> net{0};
    bool reached = false;
  };

  Extent<Real> extent_;
  SmallVector<ModeBlock<Real>> blocks_;
  SmallVector<Occupied> start_;  ///< Of the panel.
  SmallVector<Occupied> end_;
};

}  // namespace kinmix::detail
