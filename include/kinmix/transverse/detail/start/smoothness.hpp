/// @file
/// How smooth values on a mesh are, from their differences.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

#include "kinmix/transverse/detail/mesh.hpp"

namespace kinmix::detail::plane {

/// The largest magnitude of something, and where it is.
struct Extreme {
  double size = 0;
  std::size_t index = 0;
  double sum = 0;  ///< Of all magnitudes.

  void include(double value, std::size_t at) {
    sum += abs(value);
    if (abs(value) > size) *this = {abs(value), at, sum};
  }
};

inline Extreme largest_at_edge(const Numbers& values, const Mesh& mesh) {
  Extreme edge;
  for (int row = 0; row < mesh.y.count; ++row) {
    const bool whole = row == 0 || row == mesh.y.count - 1 || mesh.x.count == 1;
    for (int column = 0; column < mesh.x.count; column += whole ? 1 : mesh.x.count - 1)
      edge.include(values[mesh.index(column, row)], mesh.index(column, row));
  }
  return edge;
}

/// The differences of an order along x and along y, over 2^order. They multiply a wave by sin^order(k step/2).
inline std::array<Numbers, 2> differences(const Numbers& values, const Mesh& mesh, int order) {
  Numbers binomials{1};
  for (int m = 0; m < order; ++m) {
    binomials.push_back(0);
    for (std::size_t k = binomials.size() - 1; k > 0; --k) binomials[k] = (binomials[k] - binomials[k - 1]) / 2;
    binomials[0] /= 2;
  }
  const auto along = [&](const Numbers& rows, int count, bool differ) {
    std::vector<Stencil> stencils;
    stencils.reserve(to_size(count));
    for (int i = 0; i < count; ++i) stencils.push_back(differ ? Stencil{i - order / 2, binomials} : Stencil{i, {1}});
    return combine_rows(rows, count, mesh.periodic, stencils);
  };
  return {along(along(values, mesh.y.count, false), mesh.x.count, true),
          along(along(values, mesh.y.count, true), mesh.x.count, false)};
}

/// The height of the waves in the top fifth of what the mesh can hold.
inline Extreme shortest_waves(const Numbers& values, const Mesh& mesh) {
  constexpr int order = 48;  // It passes half at 0.9 of the highest wave number, 9% at 0.8 and 6e-8 at 0.5.
  Extreme ripple;
  for (const Numbers& filtered : differences(values, mesh, order)) {
    for (std::size_t i = 0; i < filtered.size(); ++i) ripple.include(filtered[i], i);
  }
  return ripple;
}

/// The σ of a Gaussian that is as smooth, in fm.
struct Widths {
  double mean = std::numeric_limits<double>::infinity();    ///< From the gradient, which the large features dominate.
  double finest = std::numeric_limits<double>::infinity();  ///< From the fourth derivative.
};

/// For a Gaussian, the mean squares of the derivatives of the orders m + 1 and m are as (2m + 1)/2σ².
/// @param scale values against which these may be mere rounding.
inline Widths widths_of(const Numbers& values, const Mesh& mesh, const Numbers& scale) {
  const auto squares = [unit = 1 / largest_magnitude(scale)](const Numbers& all) {
    double sum = 0;
    for (const double value : all) sum += square(value * unit);
    return sum;
  };
  const double rounding = squares(scale) * 1e-22;
  const auto width = [&](int m) {
    const auto lower = differences(values, mesh, m);
    const auto upper = differences(values, mesh, m + 1);
    const auto along = [&](std::size_t axis, double step) {
      return step * sqrt((2 * m + 1) * (squares(lower[axis]) + rounding) / (8 * squares(upper[axis])));
    };
    return (std::min)(along(0, mesh.x.step), along(1, mesh.y.step));
  };
  return {width(0), width(3)};
}

}  // namespace kinmix::detail::plane
