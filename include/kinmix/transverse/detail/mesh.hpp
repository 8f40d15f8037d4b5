/// @file
/// Values on a regular mesh, and the interpolation between its points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include "kinmix/numerics/detail/vectors/lanes.hpp"
#include "kinmix/numerics/real.hpp"

/// The machinery of kinmix::transverse.
namespace kinmix::detail::plane {

using Numbers = std::vector<double>;

inline const double full_turn = 2 * half_turn<double>();

constexpr std::size_t to_size(int count) { return static_cast<std::size_t>(count); }

/// The remainder that lies in [0, count).
constexpr int wrapped(int index, int count) { return (index % count + count) % count; }

/// Equally spaced points, in fm.
struct Axis {
  double first = 0;
  double step = 1;
  int count = 0;

  [[nodiscard]] double at(int index) const { return first + index * step; }
  [[nodiscard]] double length() const { return count * step; }
  [[nodiscard]] double middle() const { return first + (count - 1) * step / 2; }

  static Axis around(double middle, double step, int count) { return {middle - (count - 1) * step / 2, step, count}; }
};

/// The values on a mesh are a row for each y, with x along it. Outside they are 0, or they repeat.
struct Mesh {
  Axis x;
  Axis y;
  bool periodic = false;

  [[nodiscard]] std::size_t size() const { return to_size(x.count) * to_size(y.count); }
  [[nodiscard]] double cell_area() const { return x.step * y.step; }
  [[nodiscard]] std::size_t index(int column, int row) const {
    return to_size(row) * to_size(x.count) + to_size(column);
  }
  [[nodiscard]] double x_of(std::size_t index) const { return x.at(static_cast<int>(index % to_size(x.count))); }
  [[nodiscard]] double y_of(std::size_t index) const { return y.at(static_cast<int>(index / to_size(x.count))); }
};

/// The weights of neighbouring points for the value at a place between them.
struct Stencil {
  int first = 0;  ///< The index of the first of these points.
  Numbers weights;
};

/// Trigonometric interpolation on 2r + 1 points. It is exact for as many wave numbers, which are spread evenly up to
/// a part of π/step, and nearly so between them. Polynomials spend all their accuracy on the longest waves.
class Interpolation {
 public:
  explicit Interpolation(double tolerance)
      : radius_(static_cast<int>(std::lround(2 * (std::max)(-std::log10(tolerance), 3.0))) + 1),
        angle_(band * full_turn / (4 * radius_)),
        norms_(to_size(2 * radius_ + 1), 1) {
    for (int j = -radius_; j <= radius_; ++j) {
      sines_.push_back(std::sin(angle_ * j));
      cosines_.push_back(cos(angle_ * j));
      for (int m = -radius_; m <= radius_; ++m) norms_[to_size(j + radius_)] *= m == j ? 1 : std::sin(angle_ * (j - m));
    }
  }

  [[nodiscard]] int radius() const { return radius_; }

  /// @param place in steps from the point of index 0.
  [[nodiscard]] Stencil at(double place) const {
    const double nearest = std::round(place);
    Stencil stencil{static_cast<int>(nearest) - radius_, Numbers(norms_.size())};
    const double sine = std::sin(angle_ * (place - nearest));
    const double cosine = cos(angle_ * (place - nearest));
    double product = 1;
    for (int j = -radius_; j <= radius_; ++j) {
      const double factor = sine * cosines_[to_size(j + radius_)] - cosine * sines_[to_size(j + radius_)];
      stencil.weights[to_size(j + radius_)] = factor;
      if (j != 0) product *= factor;
    }
    const double central = stencil.weights[to_size(radius_)];
    for (std::size_t k = 0; k < norms_.size(); ++k)
      stencil.weights[k] = product * (k == to_size(radius_) ? 1 : central / stencil.weights[k]) / norms_[k];
    return stencil;
  }

  /// At a coordinate, which may lie far outside.
  [[nodiscard]] Stencil at(const Axis& axis, bool periodic, double coordinate) const {
    const double place = (coordinate - axis.first) / axis.step;
    if (periodic) return at(std::fmod(place, axis.count));
    return place < -radius_ || place > axis.count + radius_ ? Stencil{} : at(place);
  }

 private:
  /// A wider band would need fewer cells, but the speed of long waves would be wrong, and no finer mesh mends that.
  static constexpr double band = 0.6;

  int radius_;  ///< With two points for each digit, that error is about a hundredth of the tolerance.
  double angle_;
  Numbers norms_;
  Numbers sines_;  ///< Of the angle of each point.
  Numbers cosines_;
};

/// to += factor × from, for as many numbers as `to` has.
inline void add_multiple(double factor, const double* from, Numbers& to) {
  using Values = Lanes<double, 8>;
  const std::size_t whole = to.size() - to.size() % Values::size();
  for (std::size_t i = 0; i < whole; i += Values::size())
    multiply_add(Values(factor), Values::load(from + i), Values::load(&to[i])).store(&to[i]);
  for (std::size_t i = whole; i < to.size(); ++i) to[i] += factor * from[i];
}

/// Applies a stencil for each new row, and transposes. Twice gives the values on a new mesh.
inline Numbers combine_rows(const Numbers& values, int rows, bool periodic, const std::vector<Stencil>& stencils) {
  const std::size_t width = values.size() / to_size(rows);
  Numbers result(width * stencils.size());
  Numbers sum(width);
  for (std::size_t k = 0; k < stencils.size(); ++k) {
    sum.assign(width, 0);
    int row = stencils[k].first - 1;
    for (const double weight : stencils[k].weights) {
      row = periodic ? wrapped(row + 1, rows) : row + 1;
      if (row >= 0 && row < rows) add_multiple(weight, &values[to_size(row) * width], sum);
    }
    for (std::size_t i = 0; i < width; ++i) result[i * stencils.size() + k] = sum[i];
  }
  return result;
}

/// Takes values from one mesh to the points of another.
class Resampling {
 public:
  /// @param stencil_at `(axis, periodic, coordinate)` gives a Stencil.
  template <class StencilAt>
  Resampling(const Mesh& from, const Mesh& to, const StencilAt& stencil_at) : from_(from) {
    for (int i = 0; i < to.x.count; ++i) columns_.push_back(stencil_at(from.x, from.periodic, to.x.at(i)));
    for (int i = 0; i < to.y.count; ++i) rows_.push_back(stencil_at(from.y, from.periodic, to.y.at(i)));
  }

  Numbers operator()(const Numbers& values) const {
    return combine_rows(combine_rows(values, from_.y.count, from_.periodic, rows_), from_.x.count, from_.periodic,
                        columns_);
  }

 private:
  Mesh from_;
  std::vector<Stencil> columns_;
  std::vector<Stencil> rows_;
};

/// The value at one place, from its stencils along x and y.
inline double value_at(const Numbers& values, const Mesh& mesh, const Stencil& x, const Stencil& y) {
  const auto count = static_cast<int>(x.weights.size());
  const bool inside = x.first >= 0 && x.first + count <= mesh.x.count;
  Numbers sums(x.weights.size());
  int row = y.first - 1;
  for (const double weight : y.weights) {
    row = mesh.periodic ? wrapped(row + 1, mesh.y.count) : row + 1;
    if (row < 0 || row >= mesh.y.count) continue;
    if (inside) add_multiple(weight, &values[mesh.index(x.first, row)], sums);
    for (int k = 0; !inside && k < count; ++k) {
      const int column = mesh.periodic ? wrapped(x.first + k, mesh.x.count) : x.first + k;
      if (column >= 0 && column < mesh.x.count) sums[to_size(k)] += weight * values[mesh.index(column, row)];
    }
  }
  return std::inner_product(sums.begin(), sums.end(), x.weights.begin(), 0.0);
}

inline double sum_of_magnitudes(const Numbers& values) {
  double sum = 0;
  for (const double value : values) sum += abs(value);
  return sum;
}

inline double largest_magnitude(const Numbers& values) {
  double largest = 0;
  for (const double value : values) largest = (std::max)(largest, abs(value));
  return largest;
}

}  // namespace kinmix::detail::plane
