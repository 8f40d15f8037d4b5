/// @file
/// The integrals over the modes of a component that the conservation laws and the matching of f* need.
#pragma once

#include <array>
#include <cstddef>
#include <utility>

#include "kinmix/kinetic/detail/modes/mode_solver.hpp"

namespace kinmix::detail {

/// Integrals over some of the modes of a component, at the nodes. A pair counts together, with its net number.
template <class Real>
struct ModeIntegrals {
  Pressures<Real> total;         ///< Of f.
  Pressures<Real> excess;        ///< Of f − f*.
  Nodes<Real> number{0};         ///< ∫ f.
  Nodes<Real> excess_number{0};  ///< ∫ (f − f*).
  Nodes<Real> lost_energy{0};    ///< ∫ (τ_eq/τ_s) (f − f*) E.
  Nodes<Real> lost_number{0};    ///< ∫ (τ_eq/τ_s) (f − f*).
};

/// The derivatives of ∫ [f − (c̄ τ_eq/τ_s) (f − f*)] (E, 1) at node i by (−1/T*, μ*/T*) at node j, as [2a + b][j][i].
template <class Real>
using ModeSlopes = std::array<NodeMatrix<Real>, 4>;

/// Sums blocks of modes. It is large, and so all components share one.
template <class Real>
class ModeSums {
 public:
  static constexpr int order = panel_order<Real>;

  ModeSums() {
    for (auto& part : slopes_) {
      for (int j = 0; j < order; ++j) {
        for (int i = 0; i < order; ++i) part[j][i] = Block<Real>(0);
      }
    }
  }

  /// Adds the block that `modes` has loaded: P_L = ∫ (p_L²/E) f, and likewise P_T and the trace.
  void add(const ModeSolver<Real>& modes, const Block<Real>& weight, const NodeBlocks<Real>& f,
           const NodeBlocks<Real>& excess) {
    for (int j = 0; j < order; ++j) {
      const Block<Real> measure = weight / modes.energy[j];
      add_pressures(modes, j, measure * f[j], sums_[j].total);
      add_pressures(modes, j, measure * excess[j], sums_[j].excess);
      sums_[j].lost_energy += weight * excess[j] * modes.relative_rate[j] * modes.energy[j];
    }
  }

  /// Adds its numbers, from the excess of the net f.
  void add_net(const ModeSolver<Real>& modes, const Block<Real>& weight, const NodeBlocks<Real>& excess) {
    for (int j = 0; j < order; ++j) {
      const Block<Real> term = weight * excess[j];
      sums_[j].number += term + weight * modes.net[j];
      sums_[j].excess_number += term;
      sums_[j].lost_number += term * modes.relative_rate[j];
    }
  }

  /// A change of f* at node j changes the equation at node i by 1 − G + c̄ G τ_eq/τ_s times itself.
  /// @param slowest c̄.
  void add_slopes(const ModeSolver<Real>& modes, const Block<Real>& weight, const Real& slowest, bool charged) {
    std::array<NodeBlocks<Real>, 2> columns;
    for (int j = 0; j < order; ++j) {
      if (j % 2 == 0) {
        for (int i = 0; i < order; ++i) {
          columns[0][i] = i == j ? weight : Block<Real>(0);
          columns[1][i] = i == j + 1 ? weight : Block<Real>(0);
        }
        modes.relaxation().apply(columns[0], columns[1]);
      }
      const Occupations<Real> target = modes.target(j);
      const Block<Real> by_temperature = target.response * modes.energy[j];
      const Block<Real> net_by_temperature = target.net_response * modes.energy[j];
      for (int i = 0; i < order; ++i) {
        Block<Real> effect = columns[j % 2 == 0 ? 0 : 1][i] * (modes.relative_rate[i] * slowest + Real(-1));
        if (i == j) effect += weight;
        slopes_[0][j][i] += effect * modes.energy[i] * by_temperature;
        if (!charged) continue;
        slopes_[1][j][i] += effect * modes.energy[i] * target.net_response;
        slopes_[2][j][i] += effect * net_by_temperature;
        slopes_[3][j][i] += effect * target.response;
      }
    }
  }

  /// What has been added since the last call, times d³p/d³k.
  ModeIntegrals<Real> take(const Real& mass, const Nodes<Real>& dilution) {
    ModeIntegrals<Real> result;
    for (int j = 0; j < order; ++j) {
      const auto sum = [&](Block<Real>& block) -> Real { return take(block) * dilution[j]; };
      const auto take_pressures = [&](Pressures<Real, Block<Real>>& from, Pressures<Real>& to) {
        to.longitudinal[j] = sum(from.longitudinal);
        to.transverse[j] = sum(from.transverse) / 2;
        to.trace[j] = sum(from.trace) * square(mass);
      };
      take_pressures(sums_[j].total, result.total);
      take_pressures(sums_[j].excess, result.excess);
      result.number[j] = sum(sums_[j].number);
      result.excess_number[j] = sum(sums_[j].excess_number);
      result.lost_energy[j] = sum(sums_[j].lost_energy);
      result.lost_number[j] = sum(sums_[j].lost_number);
    }
    return result;
  }

  /// The same for the slopes.
  ModeSlopes<Real> take_slopes(const Nodes<Real>& dilution) {
    ModeSlopes<Real> result;
    for (std::size_t part = 0; part < result.size(); ++part) {
      for (int j = 0; j < order; ++j) {
        for (int i = 0; i < order; ++i) result[part][j][i] = take(slopes_[part][j][i]) * dilution[i];
      }
    }
    return result;
  }

 private:
  struct AtNode {
    Pressures<Real, Block<Real>> total;
    Pressures<Real, Block<Real>> excess;
    Block<Real> lost_energy{0};
    Block<Real> number{0};
    Block<Real> excess_number{0};
    Block<Real> lost_number{0};
  };

  KINMIX_DETAIL_INLINE static void add_pressures(const ModeSolver<Real>& modes, int node, const Block<Real>& term,
                                                 Pressures<Real, Block<Real>>& sums) {
    sums.longitudinal += term * modes.squares.longitudinal[node];
    sums.transverse += term * modes.squares.transverse[node];
    sums.trace += term;
  }

  static Real take(Block<Real>& block) { return std::exchange(block, Block<Real>(0)).sum(); }

  PerNode<Real, AtNode> sums_;
  std::array<PerNode<Real, NodeBlocks<Real>>, 4> slopes_;
};

}  // namespace kinmix::detail
