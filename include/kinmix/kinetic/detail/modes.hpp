/// @file
/// f itself, on a plane of comoving momenta. Each mode takes the Radau panel with its own relaxation rate.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include "kinmix/initial/detail/initial_distribution.hpp"
#include "kinmix/numerics/detail/interruption.hpp"
#include "kinmix/numerics/detail/relaxation_operator.hpp"

namespace kinmix::detail {

/// One block of modes for each node of a panel.
template <class Real>
using NodeBlocks = PerNode<Real, Block<Real>>;

/// What the modes need to know of a panel.
template <class Real>
struct Stage {
  Nodes<Real> depth;           ///< R times the width.
  Nodes<Real> beta;            ///< Landau's.
  Axes<Nodes<Real>> redshift;  ///< Since the start of the evolution.
  PerNode<Real, Point<Real>> targets;
  Real thermal_density = 0;  ///< E/T at the last node.
};

/// Modes whose momenta rise from lane to lane.
template <class Real>
struct ModeBlock {
  Axes<Block<Real>> squares;  ///< Of the comoving momenta.
  Block<Real> weight;
  Axes<Block<Real>> parity;  ///< ±1 from node to node along each axis: a sum with it is the error at twice the step.
  bool occupied = false;     ///< Otherwise f has been negligible so far.
};

/// @param weight g/(2π² (ħc)³).
template <class Real>
KINMIX_DETAIL_HINT(cold)
SmallVector<ModeBlock<Real>> plane_of(const Extent<Real>& extent, const Real& step, const Real& e_folds,
                                      const Real& weight, const std::string& species) {
  const auto across = axis_nodes(extent.low.transverse, extent.reach.transverse, step, e_folds);
  const auto along = axis_nodes(extent.low.longitudinal, extent.reach.longitudinal, step, e_folds);
  if (static_cast<double>(across.size() * along.size()) > most_plane_nodes<Real>) {
    fail<PrecisionError>({"f of ", species, " would need ", across.size() * along.size(),
                          " momenta: it has too sharp a Fermi surface or least, or spans too many scales"});
  }
  SmallVector<ModeBlock<Real>> blocks;
  for (std::size_t t = 0; t < across.size(); ++t) {
    for (std::size_t first = 0; first < along.size(); first += block_size<Real>) {
      ModeBlock<Real>& block = blocks.push_back({});
      for (int lane = 0; lane < block.weight.size(); ++lane) {
        const std::size_t l = first + static_cast<std::size_t>(lane);
        const auto& node = along[(std::min)(l, along.size() - 1)];
        block.squares.transverse[lane] = square(across[t].place);
        block.squares.longitudinal[lane] = square(node.place);
        block.weight[lane] =
            l < along.size() ? Real(weight * across[t].place * across[t].weight * node.weight) : Real(0);
        block.parity.transverse[lane] = t % 2 == 0 ? 1 : -1;
        block.parity.longitudinal[lane] = l % 2 == 0 ? 1 : -1;
      }
    }
  }
  return blocks;
}

/// The initial f on a block, which it marks as occupied if it lies within `extent`.
template <class Real>
Block<Real> occupy(ModeBlock<Real>& block, const InitialDistribution<Real>& initial, const Extent<Real>& extent) {
  Block<Real> f{0};
  for (int lane = 0; lane < f.size(); ++lane) {
    const Axes<Real> p{sqrt(block.squares.transverse[lane]), sqrt(block.squares.longitudinal[lane])};
    if (p.transverse > extent.reach.transverse || p.longitudinal > extent.reach.longitudinal) break;
    f[lane] = initial(p.transverse, p.longitudinal);
    block.occupied = true;
  }
  return f;
}

/// By how much to divide the step of a plane, given the relative error of a sum at twice the step; at most 1 if it is
/// fine. Halving the step squares the error of a pole and more than squares that of a tail; the power 5/3 leaves a
/// margin.
template <class Real>
Real plane_refinement(const Real& coarse_error, const Real& accuracy) {
  const Real wanted = 3 * log(accuracy) / 5;
  const Real have = log(coarse_error + underflow<Real>());
  // The errors have a large factor in front, of some four e-folds.
  return have <= wanted ? Real(1) : std::clamp<Real>((4 - wanted) / (4 - min<Real>(have, 0)) * 17 / 16, Real(9) / 8, 2);
}

/// A workspace that takes one block of a component after another through a stage.
template <class Real>
class ModeSolver {
 public:
  static constexpr int order = panel_order<Real>;

  Axes<NodeBlocks<Real>> squares;  ///< Of the momenta.
  NodeBlocks<Real> energy;
  NodeBlocks<Real> relative_rate;            ///< τ_eq/τ_s.
  PerNode<Real, Occupations<Real>> targets;  ///< With "net" as particle minus antiparticle.

  /// @param planner says how far a target reaches.
  void prepare(const Component<Real>& component, const MomentumDependence<Real>& dependence, const Stage<Real>& stage,
               const GridPlanner& planner) {
    allow_interruption();
    stage_ = &stage;
    dependence_ = &dependence;
    nodes_.clear();
    for (int j = 0; j < order; ++j) {
      Component<Real> now = component;
      now.mass *= stage.targets[j].mass_scale;
      ThermalParameters<Real> thermal(now, stage.targets[j]);
      if (now.statistics->condenses()) thermal.hold_at(0);
      Extent<Real> extent;
      if (j % (order / 4) == 0 || j == order - 1) include_thermal<Real>(extent, planner, now, thermal, {1, 1});
      nodes_.push_back({now, thermal,
                        BuiltInOccupations<Real>(now, Block<Real>(thermal.gap), Block<Real>(thermal.split)),
                        square(extent.reach.transverse)});
      relative_rate[j] = Block<Real>(1 / component.factor);
    }
    if (!dependence) shared_.set(stage.depth * Real(1 / component.factor));
  }

  /// Evaluates the targets and the rates. Returns false, and does nothing, if the block stays negligible.
  bool load(const ModeBlock<Real>& block) {
    const auto& redshift = stage_->redshift;
    bool counts = block.occupied;
    for (int j = 0; j < order && !counts; ++j) {
      counts = block.squares.transverse[0] * square(redshift.transverse[j]) +
                   block.squares.longitudinal[0] * square(redshift.longitudinal[j]) <
               node(j).reach_squared;
    }
    if (!counts) return false;
    for (int j = 0; j < order; ++j) {
      const Node& at = node(j);
      const Real& mass = at.component.mass;
      squares.transverse[j] = block.squares.transverse * Real(square(redshift.transverse[j]));
      squares.longitudinal[j] = block.squares.longitudinal * Real(square(redshift.longitudinal[j]));
      const Block<Real> p2 = squares.transverse[j] + squares.longitudinal[j];
      energy[j] = (p2 + Real(square(mass) + (std::numeric_limits<Real>::min)())).sqrt();
      modes_[j].kinetic = (mass == 0 ? energy[j] : Block<Real>(p2 / (energy[j] + mass))) * at.thermal.beta;
    }
    const bool custom = node(0).component.statistics->family() == Family::custom;
    for (int j = 0; j < order && !custom; ++j) node(j).built_in.exponentiate(modes_[j]);
    for (int j = 0; j < order && !custom; ++j) node(j).built_in.divide(modes_[j]);
    for (int j = 0; j < order; ++j) {
      const Node& at = node(j);
      Occupations<Real>& f = targets[j];
      custom ? custom_occupations(at.component, Block<Real>(at.thermal.gap), Block<Real>(at.thermal.split),
                                  modes_[j].kinetic, f)
             : at.built_in(modes_[j], f);
      const Real scale = custom ? Real(1) : at.built_in.scale()[0];
      f.total *= scale;
      f.net *= Real(scale * at.thermal.sign);
      f.response = (f.response + f.mirror_response) * scale;
      f.net_response *= Real(scale * at.thermal.sign);
      if (*dependence_)
        relative_rate[j] = Real(1 / at.component.factor) /
                           (*dependence_)(higher(energy[j] * stage_->beta[j], Real(square(epsilon<Real>()))));
    }
    if (*dependence_) factorise();
    return true;
  }

  /// f at the nodes: G f_start + (1 − G) f*, in a form without cancellation.
  [[nodiscard]] NodeBlocks<Real> relaxed(const Block<Real>& start) const {
    NodeBlocks<Real> sources;
    NodeBlocks<Real> f;
    for (int j = 0; j < order; ++j)
      sources[j] =
          *dependence_ ? Block<Real>(targets[j].total * relative_rate[j] * stage_->depth[j]) : targets[j].total;
    const NodeMatrix<Real>& matrix = *dependence_ ? PanelRule<Real>::get().integration : shared_.gain();
    for (int i = 0; i < order; ++i) {
      Block<Real> sum = start * (*dependence_ ? Real(1) : shared_.survival()[i]);
      for (int j = 0; j < order; ++j) sum += sources[j] * matrix[j][i];
      f[i] = sum;
    }
    if (*dependence_) solve(f);
    return f;
  }

  /// Multiplies by G, if the rates depend on the momentum.
  void solve(NodeBlocks<Real>& values) const {
    for (int i = 1; i < order; ++i) {
      Block<Real> sum = values[i];
      for (int k = 0; k < i; ++k) sum -= factors_[i][k] * values[k];
      values[i] = sum;
    }
    for (int i = order - 1; i >= 0; --i) {
      Block<Real> sum = values[i];
      for (int k = i + 1; k < order; ++k) sum -= factors_[i][k] * values[k];
      values[i] = sum * factors_[i][i];
    }
  }

 private:
  struct Node {
    Component<Real> component;
    ThermalParameters<Real> thermal;
    BuiltInOccupations<Real> built_in;
    Real reach_squared;  ///< Of the target; set at a few nodes only.
  };

  [[nodiscard]] const Node& node(int j) const { return nodes_[static_cast<std::size_t>(j)]; }

  /// The LU factors of 1 + SR by rows, for all lanes at once, with the diagonal inverted.
  void factorise() {
    const auto& integration = PanelRule<Real>::get().integration;
    NodeBlocks<Real> depth;
    for (int j = 0; j < order; ++j) depth[j] = relative_rate[j] * stage_->depth[j];
    for (int i = 0; i < order; ++i) {
      for (int j = 0; j < order; ++j) {
        Block<Real> sum = depth[j] * integration[j][i] + Real(i == j ? 1 : 0);
        for (int k = 0; k < (i < j ? i : j); ++k) sum -= factors_[i][k] * factors_[k][j];
        factors_[i][j] = j < i ? Block<Real>(sum * factors_[j][j]) : j == i ? Block<Real>(Real(1) / sum) : sum;
      }
    }
  }

  const Stage<Real>* stage_ = nullptr;
  const MomentumDependence<Real>* dependence_ = nullptr;
  std::vector<Node> nodes_;
  PerNode<Real, Modes<Real>> modes_;
  RelaxationOperator<Real> shared_;  ///< If the rate is the same for all modes.
  PerNode<Real, NodeBlocks<Real>> factors_;
};

}  // namespace kinmix::detail
