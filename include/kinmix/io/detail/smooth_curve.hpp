/// @file
/// One smooth curve through noisy values: a least-squares spline of high degree, with knots only where the values need
/// them. It works in `double`, since no table has more digits.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/io/detail/table_noise.hpp"

namespace kinmix::detail {

/// A B-spline on simple interior knots.
struct Spline {
  static constexpr std::size_t most_degree = 9;

  std::size_t degree = 0;
  std::vector<double> knots;  ///< With each end `degree` + 1 times.
  std::vector<double> coefficients;

  /// The index of the first basis function that is not 0 at x.
  [[nodiscard]] std::size_t first_at(double x) const {
    const auto order = static_cast<std::ptrdiff_t>(degree) + 1;
    return static_cast<std::size_t>(std::upper_bound(knots.begin() + order, knots.end() - order, x) - knots.begin() -
                                    order);
  }

  /// That function and the next `degree`, by de Boor's recurrence. Number may carry derivatives.
  template <class Number, class Real = Number>
  [[nodiscard]] std::vector<Number> basis(std::size_t first, const Number& x) const {
    std::vector<Number> values(degree + 1, Number(Real(1)));
    const std::size_t span = first + degree;
    for (std::size_t j = 1; j <= degree; ++j) {
      auto carried = Number(Real(0));
      for (std::size_t r = 0; r < j; ++r) {
        const auto left = static_cast<Real>(knots[span + 1 + r - j]);
        const auto right = static_cast<Real>(knots[span + 1 + r]);
        const Number rising = values[r] * ((x - left) * Real(1 / (right - left)));
        values[r] = carried + values[r] - rising;
        carried = rising;
      }
      values[j] = carried;
    }
    return values;
  }

  template <class Number, class Real = Number>
  [[nodiscard]] Number at(double place, const Number& x) const {
    const std::size_t first = first_at(place);
    const auto values = basis<Number, Real>(first, x);
    auto sum = Number(Real(0));
    for (std::size_t r = 0; r <= degree; ++r) sum = sum + values[r] * static_cast<Real>(coefficients[first + r]);
    return sum;
  }

  [[nodiscard]] Spline derivative() const {
    Spline result{degree - 1, {knots.begin() + 1, knots.end() - 1}, std::vector<double>(coefficients.size() - 1)};
    for (std::size_t k = 0; k < result.coefficients.size(); ++k) {
      result.coefficients[k] = static_cast<double>(degree) * (coefficients[k + 1] - coefficients[k]) /
                               (knots[k + degree + 1] - knots[k + 1]);
    }
    return result;
  }
};

class SplineFit {
 public:
  /// The values that a fit needs at least.
  static constexpr std::size_t fewest_values = 2 * Spline::most_degree;

  /// Between pairs of values, a curve cannot follow their noise even if that is underrated. At the values themselves,
  /// it can follow a precise table as closely as interpolation does.
  enum class Knots { between_pairs, at_values };

  /// @param x increasing, and some thousands at most.
  /// @param noise that of each value.
  SplineFit(std::vector<double> x, std::vector<double> y, std::vector<double> noise, Knots knots)
      : x_(std::move(x)), y_(std::move(y)), noise_(std::move(noise)), knots_(knots) {}

  /// Halves each piece whose residuals exceed the noise. A smaller bias shows only in the whole curve, so if there is
  /// no such piece it halves all, and keeps that if it gains more than chance would.
  [[nodiscard]] Spline fit(std::size_t degree) const {
    std::vector<std::size_t> bounds{0, x_.size()};
    Spline spline = solve(degree, bounds);
    for (;;) {
      auto finer = halved(degree, bounds, [&](std::size_t from, std::size_t to) { return misfits(spline, from, to); });
      const bool trial = finer.size() == bounds.size();
      if (trial) finer = halved(degree, bounds, [](std::size_t, std::size_t) { return true; });
      if (finer.size() == bounds.size()) return spline;
      Spline better = solve(degree, finer);
      if (trial && !gains(spline, better)) return spline;
      spline = std::move(better);
      bounds = std::move(finer);
    }
  }

 private:
  static constexpr double narrowest_piece = 1.0 / 256;  ///< In ln T. Narrower pieces would follow the rounding.

  /// The bounds of the pieces, with each chosen one halved if it has values to spare.
  template <class Choice>
  [[nodiscard]] std::vector<std::size_t> halved(std::size_t degree, const std::vector<std::size_t>& bounds,
                                                const Choice& chosen) const {
    const std::size_t fewest_in_piece = knots_ == Knots::at_values ? 1 : 2;
    std::vector<std::size_t> finer{0};
    for (std::size_t k = 1; k < bounds.size(); ++k) {
      const std::size_t first = bounds[k - 1];
      const std::size_t end = bounds[k];
      // The end pieces alone fix the extra coefficients of a spline.
      const std::size_t low = first + (first == 0 ? degree - 1 : fewest_in_piece);
      const std::size_t high = end - (end == x_.size() ? degree - 1 : fewest_in_piece);
      if (low <= high) {
        const auto middle = std::lower_bound(x_.begin(), x_.end(), (x_[first] + x_[end - 1]) / 2) - x_.begin();
        const std::size_t cut = std::clamp(static_cast<std::size_t>(middle), low, high);
        const bool wide = (std::min)(x_[cut] - x_[first], x_[end - 1] - x_[cut - 1]) > narrowest_piece;
        if (wide && chosen(first, end)) finer.push_back(cut);
      }
      finer.push_back(end);
    }
    return finer;
  }

  /// The F-test: by chance, each further coefficient takes one value's share off the squared residuals.
  [[nodiscard]] bool gains(const Spline& coarse, const Spline& fine) const {
    constexpr double significant = 4;
    const auto squares = [&](const Spline& spline) {
      double sum = 0;
      for (std::size_t i = 0; i < x_.size(); ++i) sum += square((y_[i] - spline.at(x_[i], x_[i])) / noise_[i]);
      return sum;
    };
    const auto size = static_cast<double>(fine.coefficients.size());
    const double free = static_cast<double>(x_.size()) - size;
    return (squares(coarse) / squares(fine) - 1) * free >
           significant * (size - static_cast<double>(coarse.coefficients.size()));
  }

  /// Whether the residuals of a piece are more than noise. Its estimate is rough, so they must be far larger, or larger
  /// and alike between neighbours.
  [[nodiscard]] bool misfits(const Spline& spline, std::size_t first, std::size_t end) const {
    constexpr double certain = 16;  // For the mean square, in units of the noise's.
    double squares = 0;
    double products = 0;
    double previous = 0;
    for (std::size_t i = first; i < end; ++i) {
      const double residual = (y_[i] - spline.at(x_[i], x_[i])) / noise_[i];
      squares += residual * residual;
      products += residual * std::exchange(previous, residual);
    }
    const auto count = static_cast<double>(end - first);
    return squares > certain * count || (squares > count && products > squares * (0.2 + 2 / std::sqrt(count)));
  }

  /// Least squares with the weights 1/noise, by Givens rotations of each row into a banded triangle. Normal equations
  /// would square the range of the weights, and Eigen's QR is dense or slow.
  [[nodiscard]] Spline solve(std::size_t degree, const std::vector<std::size_t>& bounds) const {
    Spline spline{degree, std::vector<double>(degree + 1, x_.front()), {}};
    for (std::size_t k = 1; k + 1 < bounds.size(); ++k)
      spline.knots.push_back(knots_ == Knots::at_values ? x_[bounds[k]] : (x_[bounds[k] - 1] + x_[bounds[k]]) / 2);
    const std::size_t size = spline.knots.size();
    spline.knots.insert(spline.knots.end(), degree + 1, x_.back());
    std::vector<std::array<double, Spline::most_degree + 1>> band(size);  // Each row from its diagonal on.
    std::vector<double>& right = spline.coefficients;
    right.resize(size);
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const std::size_t first = spline.first_at(x_[i]);
      std::vector<double> row = spline.basis(first, x_[i]);
      for (double& entry : row) entry /= noise_[i];
      double value = y_[i] / noise_[i];
      for (std::size_t r = 0; r <= degree; ++r) {
        auto& upper = band[first + r];
        const double length = std::hypot(upper[0], row[r]);
        if (length == 0) continue;
        const auto rotate = [cosine = upper[0] / length, sine = row[r] / length](double& a, double& b) {
          b = cosine * b - sine * std::exchange(a, cosine * a + sine * b);
        };
        for (std::size_t c = r; c <= degree; ++c) rotate(upper[c - r], row[c]);
        rotate(right[first + r], value);
      }
    }
    for (std::size_t k = size; k-- > 0;) {
      for (std::size_t c = 1; c <= degree && k + c < size; ++c) right[k] -= band[k][c] * right[k + c];
      right[k] /= band[k][0];
    }
    return spline;
  }

  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> noise_;
  Knots knots_;
};

/// The indices of the values to fit. It leaves out those that are much closer in x than any feature is wide. The fit
/// then sees a dense table as it sees a moderate one, and every part of the range weighs alike.
/// @param x increasing, and SplineFit::fewest_values at least.
inline std::vector<std::size_t> thinned(const std::vector<double>& x) {
  constexpr std::size_t most = 2000;
  std::vector<std::size_t> kept;
  // Values that crowd in one place may leave too few for a fit.
  for (double step = (x.back() - x.front()) / most; kept.size() < SplineFit::fewest_values; step /= 2) {
    kept = {0};
    for (std::size_t i = 1; i + 1 < x.size(); ++i) {
      if (x[i] - x[kept.back()] >= step && x.back() - x[i] >= step) kept.push_back(i);
    }
    kept.push_back(x.size() - 1);
  }
  return kept;
}

}  // namespace kinmix::detail
