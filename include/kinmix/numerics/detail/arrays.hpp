/// @file
/// The arrays of the inner loops: one value for each node of a panel, or for each of a block of momenta.
#pragma once

#include <array>
#include <cstddef>
#include <limits>

#include "kinmix/numerics/detail/lanes.hpp"
#include "kinmix/numerics/detail/small_vector.hpp"

namespace kinmix::detail {

/// Nodes of a time panel. About one per decimal digit keeps the panels near one unit of ln τ at every precision.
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
  return values.abs().highest();
}

/// The largest magnitude of values/units.
template <class Real, int Size>
Real largest(const Lanes<Real, Size>& values, const Lanes<Real, Size>& units) {
  return largest(values / units);
}

/// The smallest magnitude.
template <class Real, int Size>
Real smallest(const Lanes<Real, Size>& values) {
  return values.abs().lowest();
}

/// One object for each node of a panel, indexed like Nodes.
template <class Real, class Value>
class PerNode {
 public:
  Value& operator[](int node) { return values_[static_cast<std::size_t>(node)]; }
  const Value& operator[](int node) const { return values_[static_cast<std::size_t>(node)]; }
  [[nodiscard]] const Value& last() const { return values_.back(); }

 private:
  std::array<Value, static_cast<std::size_t>(panel_order<Real>)> values_{};
};

/// A matrix that acts on Nodes, as its columns. Eigen's own matrices do not compile with Boost 1.74's number types.
template <class Real>
using NodeMatrix = PerNode<Real, Nodes<Real>>;

template <class Real>
Nodes<Real> product(const NodeMatrix<Real>& matrix, const Nodes<Real>& values) {
  // Two sums, so that no addition waits for the one before.
  Nodes<Real> even = Nodes<Real>(0), odd = even;
  for (int j = 0; j < panel_order<Real>; j += 2) {
    even += matrix[j] * values[j];
    if (j + 1 < panel_order<Real>) odd += matrix[j + 1] * values[j + 1];
  }
  return even + odd;
}

/// Momenta handled at once: one or two vector registers, for the types that have them.
template <class Real>
constexpr std::size_t block_size = vectorises<Real> ? (register_size > 16 ? 8 : 4) : 1;

template <class Real>
using Block = Lanes<Real, static_cast<int>(block_size<Real>)>;

}  // namespace kinmix::detail
