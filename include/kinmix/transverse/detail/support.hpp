/// @file
/// Where there is matter, and how far it can have flown.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>

#include "kinmix/transverse/detail/mesh.hpp"

namespace kinmix::detail::plane {

/// A polygon around a set of points.
class Support {
 public:
  Support() { reaches_.fill(std::numeric_limits<double>::lowest()); }

  void add(double x, double y) {
    for (std::size_t k = 0; k < sides; ++k) reaches_[k] = (std::max)(reaches_[k], x * normal(k) + y * normal(k, true));
  }

  /// How far a rectangle with this middle and these half widths is from the polygon, at least. It may be negative.
  [[nodiscard]] double distance(double x, double y, double half_x, double half_y) const {
    double farthest = std::numeric_limits<double>::lowest();
    for (std::size_t k = 0; k < sides; ++k) {
      const double nearest =
          x * normal(k) - half_x * abs(normal(k)) + y * normal(k, true) - half_y * abs(normal(k, true));
      farthest = (std::max)(farthest, nearest - reaches_[k]);
    }
    return farthest;
  }

  [[nodiscard]] double left() const { return -reaches_[sides / 2]; }
  [[nodiscard]] double right() const { return reaches_[0]; }
  [[nodiscard]] double bottom() const { return -reaches_[3 * sides / 4]; }
  [[nodiscard]] double top() const { return reaches_[sides / 4]; }

 private:
  static constexpr std::size_t sides = 16;  ///< Around a disc, such a polygon is 1.3% larger.

  static double normal(std::size_t side, bool along_y = false) {
    static const std::array<double, sides> cosines = [] {
      std::array<double, sides> all{};
      for (std::size_t k = 0; k < sides; ++k) all[k] = cos(full_turn * static_cast<double>(k) / sides);
      return all;
    }();
    return cosines[(side + (along_y ? 3 * sides / 4 : 0)) % sides];
  }

  std::array<double, sides> reaches_{};
};

}  // namespace kinmix::detail::plane
