/// @file
/// What Landau matching needs of an equilibrium.
#pragma once

#include <array>
#include <cstddef>

#include "kinmix/equilibrium/detail/integrals/thermal_parameters.hpp"
#include "kinmix/numerics/detail/inverse.hpp"

namespace kinmix::detail {

/// The conserved densities (E, n₁, n₂, …), and their derivatives by (−1/T, μ₁/T, μ₂/T, …). Each lane is for one of the
/// points of an evaluation; a single point fills them all.
template <class Real>
struct Conserved {
  Point<Block<Real>> at;
  int points = 1;
  PerCharge<Block<Real>> values;
  PerCharge<Block<Real>> gross;  ///< The sums of the magnitudes of their terms: what their rounding errors scale with.
  BlockMatrix<Real> susceptibility;
  std::array<std::size_t, block_size<Real>> condensed;  ///< A component whose μ has passed its mass, or no_index.

  [[nodiscard]] bool has_condensate(int lane = 0) const {
    return condensed[static_cast<std::size_t>(lane)] != no_index;
  }

  /// Puts the points into the lanes, and makes room for the results.
  void place(const Point<Real>* from, int count) {
    const std::size_t charges = from->mu.size();
    points = count;
    at.mu.reshape(charges);
    for (int lane = 0; lane < count; ++lane) {
      set_from(lane, at.beta, from[lane].beta);
      set_from(lane, at.mass_scale, from[lane].mass_scale);
      for (std::size_t c = 0; c < charges; ++c) set_from(lane, at.mu[c], from[lane].mu[c]);
    }
    values.reshape(charges + 1);
    gross.reshape(charges + 1);
    susceptibility.resize(charges + 1);
    condensed.fill(no_index);
  }
};

}  // namespace kinmix::detail
