/// @file
/// The fixed-size Eigen arrays on which the inner loops vectorise. Code outside those loops indexes them instead,
/// because each distinct Eigen expression adds to the compile time of every user.
#pragma once

// Physics codes often define pi as a macro, and Eigen uses it as a name.
#pragma push_macro("pi")
#undef pi
#if defined(__GNUC__) && !defined(__clang__)
// GCC 12 warns wrongly about its own AVX-512 intrinsics.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#include <Eigen/Core>
#pragma GCC diagnostic pop
#else
#include <Eigen/Core>
#endif
#pragma pop_macro("pi")

static_assert(EIGEN_VERSION_AT_LEAST(3, 4, 0), "kinmix needs Eigen 3.4 or later");

#include <array>
#include <cstddef>
#include <limits>
#include <type_traits>

#include "kinmix/numerics/real.hpp"

namespace kinmix::detail {

/// Nodes of a time panel. About one per decimal digit keeps the panels near one unit of ln τ at every precision.
template <class Real>
constexpr int panel_order =
    std::numeric_limits<Real>::digits10 <= 6    ? 8
    : std::numeric_limits<Real>::digits10 <= 15 ? 16
                                                : 10 + std::numeric_limits<Real>::digits10 * 2 / 3;

/// One value for each node of a panel.
template <class Real>
using Nodes = Eigen::Array<Real, panel_order<Real>, 1>;

template <class Real, int Size>
Real dot(const Eigen::Array<Real, Size, 1>& a, const Eigen::Array<Real, Size, 1>& b) {
  return (a * b).sum();
}

/// The largest magnitude.
template <class Real, int Size>
Real largest(const Eigen::Array<Real, Size, 1>& values) {
  return values.abs().maxCoeff();
}

/// The largest magnitude of values/units.
template <class Real, int Size>
Real largest(const Eigen::Array<Real, Size, 1>& values, const Eigen::Array<Real, Size, 1>& units) {
  return largest(Eigen::Array<Real, Size, 1>(values / units));
}

/// The smallest magnitude.
template <class Real, int Size>
Real smallest(const Eigen::Array<Real, Size, 1>& values) {
  return values.abs().minCoeff();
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
  return inlined<Real>([&] {
    // Two sums, so that no addition waits for the one before.
    Nodes<Real> even = Nodes<Real>::Zero(), odd = even;
    for (int j = 0; j < panel_order<Real>; j += 2) {
      even += matrix[j] * values[j];
      if (j + 1 < panel_order<Real>) odd += matrix[j + 1] * values[j + 1];
    }
    even += odd;
    return Nodes<Real>(even);
  });
}

/// Momenta handled at once: one or two vector registers, for the types that have them.
template <class Real>
constexpr std::size_t block_size = std::is_same_v<Real, float> || std::is_same_v<Real, double>
                                       ? (EIGEN_MAX_STATIC_ALIGN_BYTES > 16 ? 8 : 4)
                                       : 1;

template <class Real>
using Block = Eigen::Array<Real, static_cast<int>(block_size<Real>), 1>;

}  // namespace kinmix::detail
