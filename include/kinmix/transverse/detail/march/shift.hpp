/// @file
/// The free flight of the particles of one direction, which shifts their plane.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/transverse/detail/march/distribution.hpp"

namespace kinmix::detail::plane {

/// The workspace of one thread: a plane is copied, shifted along y into a second copy, and shifted back along x.
template <class Number>
class Shift {
 public:
  /// @param longest the longest flight, in fm.
  Shift(const Mesh& mesh, const Interpolation& interpolation, double longest)
      : mesh_(mesh),
        interpolation_(interpolation),
        margin_x_(margin(mesh.x, longest)),
        margin_y_(margin(mesh.y, longest)),
        width_((mesh.x.count + 2 * margin_x_) | per_line),
        size_(static_cast<std::size_t>(width_) * to_size(mesh.y.count + 2 * margin_y_)),
        copies_(2 * size_) {
    std::fill_n(copies_.data(), 2 * size_, Number(0));
  }

  /// @param tiles those that have matter after the flight. They may only grow from one call to the next.
  void operator()(Distribution<Number>& distribution, std::size_t plane, const std::vector<Tile>& tiles, double by_x,
                  double by_y) {
    Number* const first = copies_.data() + margin_y_ * width_ + margin_x_;
    Number* const second = first + size_;
    for (const Tile& tile : tiles) {
      const Number* from = distribution.at(plane, tile);
      Number* to = first + tile.row * width_ + tile.column;
      KINMIX_DETAIL_UNROLL
      for (int row = 0; row < tile_side; ++row) Row::load(from + row * tile_side).store(to + row * width_);
    }
    if (mesh_.periodic) repeat_rows(first);
    const std::ptrdiff_t lowest = prepare(mesh_.y, by_y) * width_;
    for (const Tile& tile : tiles) {
      const std::ptrdiff_t corner = tile.row * width_ + tile.column;
      convolve(first + corner + lowest, width_, second + corner, width_);
    }
    if (mesh_.periodic) repeat_columns(second);
    const std::ptrdiff_t leftmost = prepare(mesh_.x, by_x);
    for (const Tile& tile : tiles)
      convolve(second + tile.row * width_ + tile.column + leftmost, 1, distribution.at(plane, tile), tile_side);
  }

 private:
  using Row = Lanes<Number, tile_side>;
  static constexpr int per_line = cache_line / sizeof(Number);

  /// Eight registers of sums keep the processor busy, and leave it some for the rest.
  static constexpr int rows_at_once = std::clamp<int>(8 * register_size / sizeof(Row), 1, tile_side);

  [[nodiscard]] int margin(const Axis& axis, double longest) const {
    const int cells = static_cast<int>((std::min)(longest / axis.step, 1.0 * axis.count)) + 1 + interpolation_.radius();
    return (cells + tile_side - 1) / tile_side * tile_side;
  }

  /// Sets the weights, and returns the offset of the first point.
  std::ptrdiff_t prepare(const Axis& axis, double by) {
    const Stencil stencil = interpolation_.at(std::fmod(-by / axis.step, axis.count));
    weights_.resize(stencil.weights.size());
    double lost = 0;
    for (std::size_t k = 0; k < weights_.size(); ++k)
      lost += stencil.weights[k] - (weights_[k] = static_cast<Number>(stencil.weights[k]));
    weights_[0] += static_cast<Number>(lost);  // The smallest weight takes the rounding, which would add up.
    return stencil.first;
  }

  /// One tile of Σ_k weight_k from[k · step].
  KINMIX_DETAIL_INLINE void convolve(const Number* from, std::ptrdiff_t step, Number* to,
                                     std::ptrdiff_t to_width) const {
    const std::ptrdiff_t width = width_;
    for (int first = 0; first < tile_side; first += rows_at_once) {
      Row sums[to_size(rows_at_once)];  // NOLINT(modernize-avoid-c-arrays): needs no calls to inline
      KINMIX_DETAIL_UNROLL
      for (Row& sum : sums) sum = Row(0);
      const Number* source = from + first * width;
      for (const Number weight : weights_) {
        const Row factor(weight);
        KINMIX_DETAIL_UNROLL
        for (int row = 0; row < rows_at_once; ++row)
          sums[row] = multiply_add(factor, Row::load(source + row * width), sums[row]);
        source += step;
      }
      KINMIX_DETAIL_UNROLL
      for (int row = 0; row < rows_at_once; ++row) sums[row].store(to + (first + row) * to_width);
    }
  }

  void repeat_rows(Number* origin) const {
    const int count = mesh_.y.count;
    for (int k = 0; k < margin_y_; ++k) {
      std::copy_n(origin + k * width_, mesh_.x.count, origin + (count + k) * width_);
      std::copy_n(origin + (count - 1 - k) * width_, mesh_.x.count, origin - (1 + k) * width_);
    }
  }

  void repeat_columns(Number* origin) const {
    const int count = mesh_.x.count;
    for (int row = 0; row < mesh_.y.count; ++row) {
      Number* const line = origin + row * width_;
      for (int k = 0; k < margin_x_; k += tile_side) {
        Row::load(line + k).store(line + count + k);
        Row::load(line + count - tile_side - k).store(line - tile_side - k);
      }
    }
  }

  Mesh mesh_;
  const Interpolation& interpolation_;
  int margin_x_;
  int margin_y_;
  std::ptrdiff_t width_;  ///< Not a multiple of a large power of 2, for the sake of the cache.
  std::size_t size_;
  Buffer<Number> copies_;
  std::vector<Number> weights_;
};

}  // namespace kinmix::detail::plane
