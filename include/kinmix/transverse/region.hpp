/// @file
/// Where a profile holds.
#pragma once

#include "kinmix/transverse/detail/mesh.hpp"

namespace kinmix {

/// The nonlinear equation for a massless mixture with any boost-invariant profile.
namespace transverse {

/// The square |x|, |y| ≤ extent.
struct Square {
  double extent;  ///< In fm.
};

/// The cells of a regular grid. Its values are a row for each y, with x along it.
struct Grid {
  int columns;     ///< The number of cells along x.
  int rows;        ///< Along y.
  double step_x;   ///< In fm.
  double step_y;   ///< In fm.
  double first_x;  ///< The x of the first column, in fm.
  double first_y;  ///< The y of the first row.

  /// Square cells around x = y = 0, as TRENTo has them.
  static Grid centred(int columns, int rows, double step) {
    return {columns, rows, step, step, (1 - columns) * step / 2, (1 - rows) * step / 2};
  }
};

}  // namespace transverse

namespace detail::plane {

/// @throws InvalidParameter unless it has cells.
inline Mesh mesh_of(const transverse::Grid& grid) {
  const auto axis = [](const char* name, double first, double step, int count) {
    require_positive({"step of the grid along ", name}, step);
    require_finite({"first ", name, " of the grid"}, first);
    if (count < 1) reject({"number of cells along ", name}, count, {"must be at least 1"});
    return Axis{first, step, count};
  };
  return {axis("x", grid.first_x, grid.step_x, grid.columns), axis("y", grid.first_y, grid.step_y, grid.rows)};
}

}  // namespace detail::plane
}  // namespace kinmix
