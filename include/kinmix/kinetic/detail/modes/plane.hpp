/// @file
/// The plane of comoving momenta (k_T, k_L) on which f lives where it is needed itself. Each node is a mode.
///
/// The nodes with an even or an odd index along each axis form four quarters. Each quarter is a trapezoid rule of twice
/// the step, so their differences estimate the error, and one of them alone is a cheap approximation.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>

#include "kinmix/initial/detail/initial_distribution.hpp"

namespace kinmix::detail {

template <class Real>
struct ModeBlock {
  Axes<Block<Real>> squares;  ///< k_T² and k_L².
  Block<Real> weight;         ///< g d³k/(2πħc)³.
  std::size_t quarter = 0;    ///< 1 for an odd index along k_T, plus 2 for one along k_L.
  bool sparse = false;        ///< The modes belong to the rule of four times the step, which is part of quarter 0.
  bool occupied = false;      ///< Otherwise f has been negligible so far.
};

/// A sum over each quarter.
template <class Value>
using Quarters = std::array<Value, 4>;

/// The error that the sum would have at twice the step, along the worse axis.
template <class Value>
Value coarse_error(const Quarters<Value>& sums) {
  return abs(sums[0] - sums[3]) + abs(sums[1] - sums[2]);
}

/// By how much to divide the step of a plane, given the relative error of a sum at twice the step; at most 1 if it is
/// fine. Halving the step squares the error of a pole and more than squares that of a tail; the power 5/3 leaves a
/// margin.
template <class Real>
Real plane_refinement(const Real& relative_error, const Real& accuracy) {
  const Real wanted = 3 * log(accuracy) / 5;
  const Real have = log(relative_error + underflow<Real>());
  // The errors have a large factor in front, of some four e-folds.
  return have <= wanted ? Real(1) : std::clamp<Real>((4 - wanted) / (4 - min<Real>(have, 0)) * 17 / 16, Real(9) / 8, 2);
}

/// The scales of the rules for functions that are analytic at k = 0. They are 0 if those rules would be no shorter.
template <class Real>
Axes<Real> analytic_scales(const Extent<Real>& extent) {
  constexpr int crowded = 8;  // The nodes that the general rule spends below its shoulder span more than this factor.
  // A singularity is then as far from the real axis of t as it can be, with room for it to come closer.
  const Axes<Real> scales{min<Real>(2 * extent.low.transverse, extent.analytic.transverse * 3 / 4),
                          min<Real>(2 * extent.low.longitudinal, extent.analytic.longitudinal * 3 / 4)};
  const bool shorter =
      crowded * scales.transverse > extent.low.transverse && crowded * scales.longitudinal > extent.low.longitudinal;
  return shorter ? scales : Axes<Real>{0, 0};
}

/// The modes of ∫ g d³k/(2πħc)³ = weight ∫ k_T dk_T ∫ dk_L over k_L > 0, quarter after quarter.
/// @param weight g/(2π² (ħc)³).
template <class Real>
KINMIX_DETAIL_HINT(cold)
SmallVector<ModeBlock<Real>> plane_of(const Extent<Real>& extent, const Real& step, const Real& e_folds,
                                      const Real& weight, const std::string& species) {
  const Axes<Real> scales = analytic_scales(extent);
  const bool analytic = scales.transverse > 0;
  const auto across = analytic ? odd_axis_nodes(scales.transverse, extent.reach.transverse, step, e_folds)
                               : axis_nodes(extent.low.transverse, extent.reach.transverse, step, e_folds);
  const auto along = analytic ? even_axis_nodes(scales.longitudinal, extent.reach.longitudinal, step)
                              : axis_nodes(extent.low.longitudinal, extent.reach.longitudinal, step, e_folds);
  if (static_cast<double>(across.size() * along.size()) > most_plane_nodes<Real>) {
    fail<PrecisionError>({"f of ", species, " would need ", across.size() * along.size(),
                          " momenta: it has too sharp a Fermi surface or edge, or spans too many scales"});
  }
  SmallVector<ModeBlock<Real>> blocks;
  const auto append = [&](std::size_t quarter, bool sparse) {
    int lane = 0;
    // A block has modes of like k_L, since an expansion brings them within reach of the equilibrium together.
    for (std::size_t l = quarter / 2; l < along.size(); l += 2) {
      for (std::size_t t = quarter % 2; t < across.size(); t += 2) {
        if (sparse != (t % 4 == 0 && l % 4 == 0)) continue;
        if (lane == 0) blocks.push_back({{}, Block<Real>(0), quarter, sparse});
        ModeBlock<Real>& block = blocks.back();
        set_from(lane, block.squares.transverse, square(across[t].place));
        set_from(lane, block.squares.longitudinal, square(along[l].place));
        block.weight[lane] = weight * across[t].place * across[t].weight * along[l].weight;
        lane = lane_of<Real>(lane + 1);
      }
    }
  };
  append(0, true);
  for (std::size_t quarter = 0; quarter < 4; ++quarter) append(quarter, false);
  return blocks;
}

/// The initial f on a block, which it marks as occupied if it lies within `extent`.
template <class Real>
Block<Real> occupy(ModeBlock<Real>& block, const InitialDistribution<Real>& initial, const Extent<Real>& extent) {
  Block<Real> f{0};
  for (int lane = 0; lane < f.size(); ++lane) {
    const Axes<Real> p{sqrt(block.squares.transverse[lane]), sqrt(block.squares.longitudinal[lane])};
    if (p.transverse > extent.reach.transverse || p.longitudinal > extent.reach.longitudinal) continue;
    f[lane] = initial(p.transverse, p.longitudinal);
    block.occupied = true;
  }
  return f;
}

}  // namespace kinmix::detail
