/// @file
/// The function that values on a grid stand for.
///
/// That is the band-limited one through them. But its shortest waves ring on into the vacuum as 1/distance, and cutting
/// them off would leave an edge that no mesh resolves. So they fade out, as soon as the tolerance allows.
#pragma once

#include <cstddef>

#include "kinmix/transverse/detail/start/smoothness.hpp"

namespace kinmix::detail::plane {

/// The stencil of the band-limited function through all points of an axis, halfway between two of them.
inline Stencil band_limited_midpoint(const Axis& axis, bool periodic, double coordinate) {
  const double place = (coordinate - axis.first) / axis.step;
  Stencil stencil{0, Numbers(to_size(axis.count))};
  for (int j = 0; j < axis.count; ++j) {
    const double angle = full_turn / 2 * (place - j) / axis.count;
    const double reach = !periodic ? angle : axis.count % 2 == 0 ? std::tan(angle) : std::sin(angle);
    stencil.weights[to_size(j)] = (std::lround(place - j - 0.5) % 2 == 0 ? 1 : -1) / (axis.count * reach);
  }
  return stencil;
}

/// sin(πx)/πx times exp(−x²/width²), with x in steps.
struct FadingSinc {
  double width = 4;  ///< Waves up to half the highest wave number then have five digits.

  Stencil operator()(const Axis& axis, bool /*periodic*/, double coordinate) const {
    constexpr double reach = 4;  // In widths. The weights have fallen to 1e-9 there.
    const double place = (coordinate - axis.first) / axis.step;
    const double nearest = std::round(place);
    const double sine = std::sin(full_turn / 2 * (place - nearest));
    const int radius = static_cast<int>(reach * width);
    Stencil stencil{static_cast<int>(nearest) - radius, {}};
    for (int j = -radius; j <= radius; ++j) {
      const double x = place - nearest - j;
      stencil.weights.push_back(x == 0 ? 1
                                       : (j % 2 == 0 ? sine : -sine) / (full_turn / 2 * x) * exp(-square(x / width)));
    }
    return stencil;
  }
};

/// The points halfway between those of a grid, where interpolations differ most, and as far outside as they ring.
inline Mesh midpoints(const Mesh& grid) {
  const int outside = grid.periodic ? 0 : 16;
  const auto shifted = [&](const Axis& axis) {
    return Axis{axis.first - (outside + 0.5) * axis.step, axis.step, axis.count + 2 * outside};
  };
  return {shifted(grid.x), shifted(grid.y), grid.periodic};
}

/// Widens `sinc` until it is within `allowed` of the band-limited function, if it can be. Returns how far it is from
/// that, at the midpoints.
inline Extreme fit_fading(FadingSinc& sinc, const Numbers& values, const Mesh& grid, double allowed) {
  constexpr double widest = 12;  // A wider one gains little, since the difference falls as 1/width.
  const Mesh between = midpoints(grid);
  const Numbers exact = Resampling(grid, between, band_limited_midpoint)(values);
  for (;; sinc.width += 4) {
    const Numbers faded = Resampling(grid, between, sinc)(values);
    Extreme difference;
    for (std::size_t i = 0; i < exact.size(); ++i) difference.include(faded[i] - exact[i], i);
    if (difference.size <= allowed || sinc.width >= widest) return difference;
  }
}

}  // namespace kinmix::detail::plane
