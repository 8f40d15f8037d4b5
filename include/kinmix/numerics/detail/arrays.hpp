/// @file
/// The arrays of the inner loops: one value for each node of a panel, or for each of a block of momenta or of nodes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

#include "kinmix/numerics/detail/memory/small_vector.hpp"
#include "kinmix/numerics/detail/vectors/lanes.hpp"

namespace kinmix::detail {

/// Nodes of a time panel. About one per decimal digit keeps the panels near one unit of ln τ at every precision.
/// In `double`, panels of 24 nodes are wider but need as many nodes in all.
template <class Real>
constexpr int panel_order =
    std::numeric_limits<Real>::digits10 <= 6    ? 8
    : std::numeric_limits<Real>::digits10 <= 15 ? 16
                                                : 6 + std::numeric_limits<Real>::digits10 * 3 / 4;

/// One value for each node of a panel.
template <class Real>
using Nodes = Lanes<Real, panel_order<Real>>;

template <class Real, int Size>
Real dot(const Lanes<Real, Size>& a, const Lanes<Real, Size>& b) {
  return (a * b).sum();
}

/// The largest magnitude.
template <class Real, int Size>
Real largest(const Lanes<Real, Size>& values) {
  return abs(values).highest();
}

/// The largest magnitude of values/units.
template <class Real, int Size>
Real largest(const Lanes<Real, Size>& values, const Lanes<Real, Size>& units) {
  return largest(values / units);
}

/// The smallest magnitude.
template <class Real, int Size>
Real smallest(const Lanes<Real, Size>& values) {
  return abs(values).lowest();
}

/// The first lane in which a condition fails; Size if there is none.
template <class Real, int Size>
int first_failure(const Lanes<Real, Size>& condition) {
  int lane = 0;
  while (lane < Size && condition[lane] > 0) ++lane;
  return lane;
}

/// One object for each node of a panel, or for every `Shared` of them, indexed like Nodes.
template <class Real, class Value, int Shared = 1>
class PerNode {
 public:
  Value& operator[](int node) { return values_[static_cast<std::size_t>(node) / Shared]; }
  const Value& operator[](int node) const { return values_[static_cast<std::size_t>(node) / Shared]; }
  [[nodiscard]] const Value& last() const { return values_.back(); }

 private:
  static_assert(panel_order<Real> % Shared == 0);
  std::array<Value, static_cast<std::size_t>(panel_order<Real> / Shared)> values_{};
};

/// A matrix that acts on Nodes, as its columns. Eigen's own matrices do not compile with Boost 1.74's number types.
template <class Real>
using NodeMatrix = PerNode<Real, Nodes<Real>>;

/// y_i = Σ_j M_ij x_j.
template <class Real, int Size>
Lanes<Real, Size> product(const PerNode<Real, Lanes<Real, Size>>& matrix, const Nodes<Real>& values) {
  // Two sums, so that no addition waits for the one before.
  Lanes<Real, Size> even{0}, odd = even;
  for (int j = 0; j < panel_order<Real>; j += 2) {
    even += matrix[j] * values[j];
    if (j + 1 < panel_order<Real>) odd += matrix[j + 1] * values[j + 1];
  }
  return even + odd;
}

/// Momenta or nodes handled at once, for the types that have vector registers. Two of those keep the processor busy
/// where one would leave it waiting for each result.
template <class Real>
constexpr std::size_t block_size = vectorises<Real>
                                       ? (std::min)(register_size / 4, static_cast<std::size_t>(panel_order<Real>))
                                       : 1;

template <class Real>
using Block = Lanes<Real, static_cast<int>(block_size<Real>)>;

/// One object for each block of a panel's nodes. A node is its lane lane_of(node).
template <class Real, class Value>
using PerBlock = PerNode<Real, Value, Block<Real>::size()>;

template <class Real>
constexpr int lane_of(int node) {
  return node % Block<Real>::size();
}

/// The block of nodes that begins with `first`.
template <class Real, int Size>
KINMIX_DETAIL_INLINE inline Block<Real> block_from(const Lanes<Real, Size>& values, int first) {
  return Block<Real>::load(values.data() + first);
}

/// Sets one lane, as they are filled in ascending order. The first also stands for those that are not set after it.
template <class Real, int Size>
KINMIX_DETAIL_INLINE inline void set_from(int lane, Lanes<Real, Size>& block, const NotDeduced<Real>& value) {
  if (lane == 0) {
    block = Lanes<Real, Size>(value);
  } else {
    block[lane] = value;
  }
}

/// Copies one lane of each block.
template <class Real>
void take_lane(const PerCharge<Block<Real>>& blocks, int lane, PerCharge<Real>& values) {
  values.reshape(blocks.size());
  for (std::size_t a = 0; a < blocks.size(); ++a) values[a] = blocks[a][lane];
}

}  // namespace kinmix::detail
