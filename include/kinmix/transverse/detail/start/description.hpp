/// @file
/// What a transverse::Profile holds, and its values on a mesh.
#pragma once

#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/transverse/detail/mesh.hpp"

namespace kinmix::detail::plane {

/// A function at all points of a mesh. A formula or a Python function then needs one call for all.
using Surface = std::function<Numbers(const Mesh&)>;

/// The same for one direction (φ, v_z).
using AngularSurface = std::function<Numbers(const Mesh&, double, double)>;

template <class Callable>
Numbers tabulate(const Mesh& mesh, const Callable& callable) {
  Numbers values;
  values.reserve(mesh.size());
  for (int row = 0; row < mesh.y.count; ++row) {
    for (int column = 0; column < mesh.x.count; ++column) values.push_back(callable(mesh.x.at(column), mesh.y.at(row)));
  }
  return values;
}

/// The energy or a charge: its density in the rest frame, or its distribution over the directions.
struct Density {
  std::string charge;  ///< Empty for the energy.
  Surface at_rest;
  AngularSurface by_direction;

  [[nodiscard]] std::string name() const { return charge.empty() ? "energy density" : "density of " + charge; }
};

struct Description {
  double tau = 0;
  Mesh region;                     ///< The cells of a grid, or one cell that is the whole square.
  bool on_grid = false;            ///< The functions are read at the cells alone, and stand for the band-limited ones.
  std::vector<Density> densities;  ///< The energy comes first.
  Surface u_x;
  Surface u_y;
  double xi = std::numeric_limits<double>::infinity();

  [[nodiscard]] bool has_distribution() const { return densities[0].by_direction != nullptr; }
  [[nodiscard]] bool moves() const { return u_x != nullptr; }
};

[[noreturn]] inline void reject_at(const std::string& name, double value, const Mesh& mesh, std::size_t index,
                                   const std::string& reason) {
  reject({name}, value, {"at x = ", mesh.x_of(index), " fm, y = ", mesh.y_of(index), " fm it ", reason});
}

inline Numbers checked(Numbers values, const Mesh& mesh, const std::string& name, bool may_be_negative) {
  if (values.size() != mesh.size())
    reject({"number of values of the ", name}, values.size(), {"there are ", mesh.size(), " points"});
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!isfinite(values[i])) reject_at(name, values[i], mesh, i, "must be finite");
    if (values[i] < 0 && !may_be_negative) reject_at(name, values[i], mesh, i, "must not be negative");
  }
  return values;
}

inline Numbers values_of(const Density& density, const Mesh& mesh) {
  return checked(density.at_rest(mesh), mesh, density.name(), !density.charge.empty());
}

inline Numbers values_of(const Density& density, const Mesh& mesh, double phi, double v_z) {
  return checked(density.by_direction(mesh, phi, v_z), mesh,
                 density.charge.empty() ? "distribution" : "distribution of " + density.charge,
                 !density.charge.empty());
}

/// u^τ, u^x and u^y on a mesh.
struct Velocities {
  Numbers t, x, y;

  Velocities(const Description& profile, const Mesh& mesh)
      : x(checked(profile.u_x(mesh), mesh, "u_x", true)), y(checked(profile.u_y(mesh), mesh, "u_y", true)) {
    for (std::size_t i = 0; i < x.size(); ++i) t.push_back(sqrt(1 + square(x[i]) + square(y[i])));
  }
};

}  // namespace kinmix::detail::plane
