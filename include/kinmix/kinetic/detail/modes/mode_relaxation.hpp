/// @file
/// G = (1 + SR)⁻¹ of RelaxationOperator for a block of modes, each of which has its own rates R.
///
/// It is held as LU factors in tiles of 2 × 2. A product of tiles makes one addition for each number that it loads,
/// which is twice as many as row by row, and its four sums do not wait for each other.
#pragma once

#include <array>
#include <cstddef>

#include "kinmix/numerics/panel_rule.hpp"

namespace kinmix::detail {

/// One block of modes for each node of a panel.
template <class Real>
using NodeBlocks = PerNode<Real, Block<Real>>;

template <class Real>
class ModeRelaxation {
 public:
  /// 1 + SR = LU, by Doolittle's method. As for RelaxationOperator, no pivoting is needed.
  /// @param optical_depth R times the panel's width.
  void set(const NodeBlocks<Real>& optical_depth) {
    idle_ = optical_depth.last().highest() == 0;
    if (idle_) return;
    const auto& integration = PanelRule<Real>::get().integration;
    const auto entry = [&](int i, int j) {
      return is_node(i) && is_node(j) ? Block<Real>(optical_depth[j] * integration[j][i]) : Block<Real>(0);
    };
    for (std::size_t row = 0; row < tiles; ++row) {
      const int i = first_node(row);
      for (std::size_t column = 0; column < tiles; ++column) {
        const int j = first_node(column);
        Tile sum{entry(i, j), entry(i, j + 1), entry(i + 1, j), entry(i + 1, j + 1)};
        for (std::size_t k = 0; k < (row < column ? row : column); ++k)
          sum.subtract(factors_[row][k], factors_[k][column]);
        if (column < row) {
          factors_[row][column] = sum.times(factors_[column][column]);
        } else if (column == row) {
          factors_[row][row] = Tile{sum.a + Real(1), sum.b, sum.c, sum.d + Real(1)}.inverse();
        } else {
          factors_[row][column] = sum;
        }
      }
    }
  }

  /// Multiplies two functions of the node by G. One alone would take as long.
  void apply(NodeBlocks<Real>& x, NodeBlocks<Real>& y) const {
    if (idle_) return;
    std::array<Tile, tiles> values;
    for (std::size_t row = 0; row < tiles; ++row) {
      const int i = first_node(row);
      Tile sum{x[i], y[i], is_node(i + 1) ? x[i + 1] : Block<Real>(0), is_node(i + 1) ? y[i + 1] : Block<Real>(0)};
      for (std::size_t k = 0; k < row; ++k) sum.subtract(factors_[row][k], values[k]);
      values[row] = sum;
    }
    for (std::size_t row = tiles; row-- > 0;) {
      Tile sum = values[row];
      for (std::size_t k = tiles - 1; k > row; --k) sum.subtract(factors_[row][k], values[k]);
      const Tile& solved = values[row] = factors_[row][row].times(sum);
      const int i = first_node(row);
      x[i] = solved.a;
      y[i] = solved.b;
      if (!is_node(i + 1)) continue;
      x[i + 1] = solved.c;
      y[i + 1] = solved.d;
    }
  }

 private:
  /// The matrix with the rows (a, b) and (c, d).
  struct Tile {
    Block<Real> a, b, c, d;

    /// Subtracts the product xy.
    KINMIX_DETAIL_INLINE void subtract(const Tile& x, const Tile& y) {
      a -= x.a * y.a;
      b -= x.a * y.b;
      c -= x.c * y.a;
      d -= x.c * y.b;
      a -= x.b * y.c;
      b -= x.b * y.d;
      c -= x.d * y.c;
      d -= x.d * y.d;
    }

    [[nodiscard]] KINMIX_DETAIL_INLINE Tile times(const Tile& y) const {
      return {a * y.a + b * y.c, a * y.b + b * y.d, c * y.a + d * y.c, c * y.b + d * y.d};
    }

    /// By elimination, since the determinant may overflow.
    [[nodiscard]] KINMIX_DETAIL_INLINE Tile inverse() const {
      const Block<Real> first = Real(1) / a;
      const Block<Real> upper = b * first;
      const Block<Real> second = Real(1) / (d - c * upper);
      const Block<Real> lower = Real(0) - c * first * second;
      return {first - upper * lower, Real(0) - upper * second, lower, second};
    }
  };

  /// An odd number of nodes is filled up with a row and a column of the unit matrix.
  static constexpr auto tiles = static_cast<std::size_t>(panel_order<Real> + 1) / 2;

  static constexpr int first_node(std::size_t tile) { return 2 * static_cast<int>(tile); }
  static constexpr bool is_node(int index) { return panel_order<Real> % 2 == 0 || index < panel_order<Real>; }

  std::array<std::array<Tile, tiles>, tiles> factors_;  ///< Those on the diagonal are inverted.
  bool idle_ = false;  ///< G = 1, as on the panel without width that matches f* at the start.
};

}  // namespace kinmix::detail
