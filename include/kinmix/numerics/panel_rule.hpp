/// @file
/// Radau IIA collocation on the unit interval: quadrature, integration, interpolation and an error estimate.
/// See Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.5. Boost.Math has no Radau nodes, and
/// its Gauss and Kronrod nodes lack the end point that makes the method L-stable. Its Legendre polynomials would
/// spare three lines, and add 1.5 s to the time that every program takes to compile.
#pragma once

#include <array>
#include <cstddef>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

/// A function on a panel: its value at the start, and its change from there to each node.
template <class Real>
struct Curve {
  Real start;
  Nodes<Real> change;
};

/// Curves on one panel, with a block of them side by side so that they are read together.
template <class Real>
class CurveSet {
 public:
  static constexpr std::size_t usual_size = 16;  ///< Their values are then held without allocating.
  using Values = SmallVector<Real, usual_size>;

  CurveSet() = default;
  explicit CurveSet(const SmallVector<Curve<Real>>& curves) : size_(curves.size()) {
    groups_.reshape((size_ + lanes - 1) / lanes);
    for (std::size_t k = 0; k < size_; ++k) {
      Group& group = groups_[k / lanes];
      const auto lane = static_cast<int>(k % lanes);
      set_from(lane, group.starts, curves[k].start);
      for (int j = 0; j < panel_order<Real>; ++j) set_from(lane, group.changes[j], curves[k].change[j]);
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  Curve<Real> operator[](std::size_t k) const {
    Curve<Real> curve{start(k), {}};
    for (int j = 0; j < panel_order<Real>; ++j)
      curve.change[j] = groups_[k / lanes].changes[j][static_cast<int>(k % lanes)];
    return curve;
  }

  [[nodiscard]] const Real& start(std::size_t k) const {
    return groups_[k / lanes].starts[static_cast<int>(k % lanes)];
  }

  /// @param weights from PanelRule::interpolation_weights.
  [[nodiscard]] Values at(const Nodes<Real>& weights) const {
    Values values;
    values.reshape(groups_.size() * lanes);
    for (std::size_t g = 0; g < groups_.size(); ++g)
      (groups_[g].starts + product(groups_[g].changes, weights)).store(&values[g * lanes]);
    values.reshape(size_);
    return values;
  }

 private:
  static constexpr std::size_t lanes = block_size<Real>;

  struct Group {
    Block<Real> starts;
    PerNode<Real, Block<Real>> changes;
  };

  std::size_t size_ = 0;
  SmallVector<Group> groups_;
};

template <class Real>
class PanelRule {
 public:
  static constexpr int order = panel_order<Real>;

  KINMIX_DETAIL_HINT(noinline) static const PanelRule& get() {
    static const PanelRule rule;
    return rule;
  }

  Nodes<Real> nodes;             ///< In (0, 1], ascending; the last is 1.
  Nodes<Real> weights;           ///< Exact for polynomials up to degree 2·order − 2.
  NodeMatrix<Real> integration;  ///< From values at the nodes to the integral from 0 to each node.

  /// The size of the last two Legendre coefficients of the polynomial through `values`.
  [[nodiscard]] Real tail(const Nodes<Real>& values) const {
    return abs(dot(last_coefficient_, values)) + abs(dot(next_to_last_coefficient_, values));
  }

  /// The value at 0 of the polynomial through `values`.
  [[nodiscard]] Real extrapolate(const Nodes<Real>& values) const { return dot(extrapolation_, values); }

  /// An estimate of a curve's interpolation error. The second term sees what happened before the first node.
  [[nodiscard]] Real error(const Curve<Real>& curve) const {
    return max<Real>(tail(curve.change), abs(extrapolate(curve.change)) / order);
  }

  /// Barycentric weights of the nodes at x, for the polynomial through the start and the nodes.
  [[nodiscard]] Nodes<Real> interpolation_weights(const Real& x) const {
    // At a node itself, so small a distance gives it all the weight. It changes no other.
    const Nodes<Real> terms = extrapolation_ * max<Real>(x, 0) / (nodes - x + tiny_);
    return terms * Real(1 / (1 + terms.sum()));
  }

 private:
  // The stiff limit differentiates with the inverse of `integration`, so its entries should be correctly rounded.
  using Wide = Wider<Real>;
  static constexpr auto size = static_cast<std::size_t>(order);

  /// P_0(t) … P_order(t).
  static std::array<Wide, size + 1> legendre(const Wide& t) {
    std::array<Wide, size + 1> p{};
    p[0] = 1;
    p[1] = t;
    for (std::size_t k = 1; k < size; ++k) p[k + 1] = (Wide(2 * k + 1) * t * p[k] - Wide(k) * p[k - 1]) / Wide(k + 1);
    return p;
  }

  /// A root of P_n − P_(n−1) on (−1, 1], whose derivative is n (P_n + P_(n−1))/(1 + t).
  static Wide root(int index) {
    Wide t = cos(half_turn<Wide>() * (index == order - 1 ? Wide(0) : Wide(4 * (order - 1 - index) + 1) / (4 * order)));
    for (int iteration = 0; iteration < 10; ++iteration) {
      const auto p = legendre(t);
      t -= (p[size] - p[size - 1]) * (1 + t) / (order * (p[size] + p[size - 1]));
    }
    return t;
  }

  /// With ℓ_j the Lagrange polynomial of node j, the weights are w_j = ∫₀¹ ℓ_j, and S_ij = ∫ ℓ_j from 0 to node i.
  KINMIX_DETAIL_HINT(cold) PanelRule() {
    PerNode<Real, Wide> x;
    PerNode<Real, std::array<Wide, size + 1>> p;
    for (int j = 0; j < order; ++j) {
      const Wide t = root(j);
      x[j] = (1 + t) / 2;
      p[j] = legendre(t);
    }
    for (int j = 0; j < order; ++j) {
      // The Lagrange polynomial of node j is w_j Σ (2k + 1) P_k(t_j) P_k(t).
      const Wide weight = x[j] / square(order * p[j][size - 1]);
      Wide at_start = 1;
      for (int i = 0; i < order; ++i) {
        Wide integral = x[i];
        for (std::size_t k = 1; k < size; ++k) integral += p[j][k] * (p[i][k + 1] - p[i][k - 1]) / 2;
        integration[j][i] = static_cast<Real>(weight * integral);
        if (i != j) at_start *= x[i] / (x[i] - x[j]);
      }
      nodes[j] = static_cast<Real>(x[j]);
      weights[j] = static_cast<Real>(weight);
      last_coefficient_[j] = static_cast<Real>((2 * order - 1) * weight * p[j][size - 1]);
      next_to_last_coefficient_[j] = static_cast<Real>((2 * order - 3) * weight * p[j][size - 2]);
      extrapolation_[j] = static_cast<Real>(at_start);
    }
  }

  Real tiny_ = integer_power(epsilon<Real>(), 3);
  Nodes<Real> last_coefficient_;
  Nodes<Real> next_to_last_coefficient_;
  Nodes<Real> extrapolation_;  ///< From values at the nodes to the value at 0; negated, the barycentric weights.
};

}  // namespace kinmix::detail
