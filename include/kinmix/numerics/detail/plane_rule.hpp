/// @file
/// The trapezoid rule on the quarter plane, in the variable t of p = shoulder · exp(t − e⁻ᵗ) along each axis. Above the
/// shoulder the nodes are even in ln p, which suits any anisotropy. Below it they thin out double-exponentially.
#pragma once

#include <cstddef>

#include "kinmix/numerics/detail/arrays.hpp"
#include "kinmix/numerics/detail/memory/small_vector.hpp"

namespace kinmix::detail {

template <class Real>
struct AxisNode {
  Real place;
  Real weight;
};

/// The nodes p = shoulder · exp(t − e⁻ᵗ), with the weights step · dp/dt. They run from where p is exp(−e_folds) of the
/// shoulder up to `reach`.
template <class Real>
SmallVector<AxisNode<Real>> axis_nodes(const Real& shoulder, const Real& reach, const Real& step, const Real& e_folds) {
  SmallVector<AxisNode<Real>> nodes;
  for (int k = -static_cast<int>(log(e_folds) / step); nodes.empty() || nodes.back().place < reach; ++k) {
    const Real t = step * Real(k);
    const Real crowding = exp(-t);
    const Real place = shoulder * exp(t - crowding);
    nodes.push_back({place, step * place * (1 + crowding)});
  }
  return nodes;
}

/// For an even function that is analytic at 0, the rule in p = scale · sinh t needs no nodes that crowd there.
template <class Real>
SmallVector<AxisNode<Real>> even_axis_nodes(const Real& scale, const Real& reach, const Real& step) {
  SmallVector<AxisNode<Real>> nodes(1, {Real(0), step * scale / 2});
  for (int k = 1; nodes.back().place < reach; ++k) {
    const Real growth = exp(step * Real(k));
    nodes.push_back({scale * (growth - 1 / growth) / 2, step * scale * (growth + 1 / growth) / 2});
  }
  return nodes;
}

/// For p dp times such a function, axis_nodes in p² crowd twice as fast toward 0.
template <class Real>
SmallVector<AxisNode<Real>> odd_axis_nodes(const Real& scale, const Real& reach, const Real& step,
                                           const Real& e_folds) {
  auto nodes = axis_nodes<Real>(square(scale), square(reach), 2 * step, e_folds);
  for (auto& node : nodes) {
    node.place = sqrt(node.place);
    node.weight /= 2 * node.place;
  }
  return nodes;
}

/// A first step for the accuracy exp(−e_folds). For exp(−p) the error is exp(−π²/step) times a large factor.
template <class Real>
Real first_plane_step(const Real& e_folds) {
  return 6 / (e_folds + 6);
}

/// The most nodes that a plane is worth: beyond them an integrand counts as not smooth.
template <class Real>
constexpr double most_plane_nodes = 4000.0 * square(std::numeric_limits<Real>::digits10 < 15
                                                        ? 15.0
                                                        : std::numeric_limits<Real>::digits10);

}  // namespace kinmix::detail
