/// @file
/// df/ds = −R (f − f*) for a block of modes on one panel, where R = (dτ/ds)/(τ_eq c g(E/T)) may differ between them.
#pragma once

#include <limits>
#include <vector>

#include "kinmix/kinetic/detail/modes/mode_relaxation.hpp"
#include "kinmix/kinetic/detail/modes/plane.hpp"
#include "kinmix/numerics/detail/host/interruption.hpp"
#include "kinmix/numerics/detail/relaxation_operator.hpp"

namespace kinmix::detail {

/// What the modes need to know of a panel.
template <class Real>
struct Stage {
  Nodes<Real> optical_depth;   ///< R times the width.
  Nodes<Real> beta;            ///< Landau's.
  Axes<Nodes<Real>> redshift;  ///< Since the start of the evolution.
  PerNode<Real, Point<Real>> targets;
  Real thermal_density = 0;  ///< E/T at the last node.
};

/// A workspace that takes one block of a component after another through a stage.
template <class Real>
class ModeSolver {
 public:
  static constexpr int order = panel_order<Real>;

  Axes<NodeBlocks<Real>> squares;  ///< Of the momenta.
  NodeBlocks<Real> energy;
  NodeBlocks<Real> relative_rate;  ///< τ_eq/τ_s.
  NodeBlocks<Real> total;          ///< f* of the particle plus that of the antiparticle,
  NodeBlocks<Real> net;            ///< and minus it.

  /// Sets what f* = 1/(exp((E − μ*)/T*) + a) of a component needs at each node.
  /// @param planner says how far a target reaches.
  void prepare(const Component<Real>& component, const MomentumDependence<Real>& dependence, const Stage<Real>& stage,
               const GridPlanner& planner) {
    allow_interruption();
    stage_ = &stage;
    dependence_ = &dependence;
    custom_ = component.statistics->family() == Family::custom;
    nodes_.clear();
    for (int j = 0; j < order; ++j) {
      Component<Real> now = component;
      now.mass *= stage.targets[j].mass_scale;
      ThermalParameters<Real> thermal(now, stage.targets[j]);
      if (now.statistics->condenses()) thermal.hold_at(0);
      Extent<Real> extent;
      if (j % (order / 4) == 0 || j == order - 1) include_thermal<Real>(extent, planner, now, thermal, {1, 1});
      nodes_.push_back(
          {BuiltInOccupations<Real>(now, Block<Real>(thermal.gap), Block<Real>(thermal.split)), now, thermal});
      reach_[j] = square(extent.reach.transverse);
      relative_rate[j] = Block<Real>(1 / component.factor);
    }
    if (!dependence) shared_.set(stage.optical_depth * Real(1 / component.factor));
  }

  /// Evaluates E² = m² + (k_T/a_T)² + (k_L/a_L)², f* and the rates. Returns false, and does nothing, if the block stays
  /// negligible.
  bool load(const ModeBlock<Real>& block) {
    const Axes<Nodes<Real>> factors{square(stage_->redshift.transverse), square(stage_->redshift.longitudinal)};
    if (!block.occupied && !is_reached(block, factors)) return false;
    for (int j = 0; j < order; ++j) {
      const Node& at = node(j);
      const Real& mass = at.component.mass;
      squares.transverse[j] = block.squares.transverse * factors.transverse[j];
      squares.longitudinal[j] = block.squares.longitudinal * factors.longitudinal[j];
      const Block<Real> p2 = squares.transverse[j] + squares.longitudinal[j];
      energy[j] = (p2 + Real(square(mass) + (std::numeric_limits<Real>::min)())).sqrt();
      modes_[j].kinetic = (mass == 0 ? energy[j] : Block<Real>(p2 / (energy[j] + mass))) * at.thermal.beta;
    }
    for (int j = 0; j < order && !custom_; ++j) node(j).built_in.exponentiate(modes_[j]);
    for (int j = 0; j < order && !custom_; ++j) node(j).built_in.divide(modes_[j], modes_[j].kinetic.lowest());
    for (int j = 0; j < order; ++j) {
      const Occupations<Real> f = target(j);
      total[j] = f.total;
      net[j] = f.net;
    }
    if (*dependence_) set_rates();
    return true;
  }

  /// f* with its response, which is that of the particle and the antiparticle together.
  [[nodiscard]] KINMIX_DETAIL_INLINE Occupations<Real> target(int j) const {
    const Node& at = node(j);
    Occupations<Real> f;
    custom_ ? void(f = custom_target(j)) : at.built_in(modes_[j], f);
    const Real scale = custom_ ? Real(1) : at.built_in.scale()[0];
    const Real signed_scale = scale * at.thermal.sign;
    return {f.total * scale, f.net * signed_scale, (f.response + f.mirror_response) * scale, Block<Real>(0),
            f.net_response * signed_scale};
  }

  /// f = G f_start + (1 − G) f* at the nodes, in a form without cancellation: 1 − G = GSR. If the rates depend on the
  /// momentum, `excess` becomes f − f* = G (f_start − f*).
  void relax(const Block<Real>& start, NodeBlocks<Real>& f, NodeBlocks<Real>& excess) const {
    if (!*dependence_) return combine(shared_.survival(), start, shared_.gain(), total, f);
    for (int j = 0; j < order; ++j) excess[j] = total[j] * optical_depth_[j];
    combine(Nodes<Real>(1), start, PanelRule<Real>::get().integration, excess, f);
    for (int j = 0; j < order; ++j) excess[j] = start - total[j];
    relaxation_.apply(f, excess);
  }

  /// G, if the rates depend on the momentum.
  [[nodiscard]] const ModeRelaxation<Real>& relaxation() const { return relaxation_; }

 private:
  struct Node {
    BuiltInOccupations<Real> built_in;
    Component<Real> component;
    ThermalParameters<Real> thermal;
  };

  [[nodiscard]] const Node& node(int j) const { return nodes_[static_cast<std::size_t>(j)]; }

  [[nodiscard]] bool is_reached(const ModeBlock<Real>& block, const Axes<Nodes<Real>>& factors) const {
    const Nodes<Real> least = factors.transverse * block.squares.transverse.lowest() +
                              factors.longitudinal * block.squares.longitudinal.lowest();
    return (reach_ - least).highest() > 0;
  }

  KINMIX_DETAIL_HINT(cold) [[nodiscard]] Occupations<Real> custom_target(int j) const {
    const Node& at = node(j);
    Occupations<Real> f;
    custom_occupations(at.component, Block<Real>(at.thermal.gap), Block<Real>(at.thermal.split), modes_[j].kinetic, f);
    return f;
  }

  /// τ_eq/τ_s = 1/(c g(E/T)).
  void set_rates() {
    const Real per_factor = 1 / node(0).component.factor;
    for (int j = 0; j < order; ++j) {
      relative_rate[j] =
          per_factor / (*dependence_)(higher(energy[j] * stage_->beta[j], Real(square(epsilon<Real>()))));
      optical_depth_[j] = relative_rate[j] * stage_->optical_depth[j];
    }
    relaxation_.set(optical_depth_);
  }

  /// result = survival · start + matrix · values. Four rows go together, so that no sum waits for another.
  static void combine(const Nodes<Real>& survival, const Block<Real>& start, const NodeMatrix<Real>& matrix,
                      const NodeBlocks<Real>& values, NodeBlocks<Real>& result) {
    constexpr int rows = order % 4 == 0 ? 4 : 1;
    for (int i = 0; i < order; i += rows) {
      std::array<Block<Real>, rows> sums;
      KINMIX_DETAIL_UNROLL
      for (int r = 0; r < rows; ++r) sums.data()[r] = start * survival[i + r];
      for (int j = 0; j < order; ++j) {
        KINMIX_DETAIL_UNROLL
        for (int r = 0; r < rows; ++r) sums.data()[r] += values[j] * matrix[j][i + r];
      }
      KINMIX_DETAIL_UNROLL
      for (int r = 0; r < rows; ++r) result[i + r] = sums.data()[r];
    }
  }

  const Stage<Real>* stage_ = nullptr;
  const MomentumDependence<Real>* dependence_ = nullptr;
  bool custom_ = false;  ///< The statistics are a user's.
  std::vector<Node> nodes_;
  Nodes<Real> reach_;  ///< The p² up to which f* counts. It is set at a few nodes only, and 0 at the others.
  PerNode<Real, Modes<Real>> modes_;
  NodeBlocks<Real> optical_depth_;
  RelaxationOperator<Real> shared_;  ///< If the rate is the same for all modes.
  ModeRelaxation<Real> relaxation_;
};

}  // namespace kinmix::detail
