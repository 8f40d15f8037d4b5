/// @file
/// One smooth curve through noisy values: a least-squares spline of high degree, with knots only where the values need
/// them. It works in `double`, since no table has more digits.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/numerics/detail/arrays.hpp"

// Physics codes often define pi as a macro, and Eigen uses it as a name.
#pragma push_macro("pi")
#undef pi
#include <Eigen/Cholesky>
#pragma pop_macro("pi")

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
};

class SplineFit {
 public:
  /// The values that a fit needs at least.
  static constexpr std::size_t fewest_values = 2 * Spline::most_degree;

  /// @param x increasing.
  SplineFit(std::vector<double> x, std::vector<double> y) : x_(std::move(x)), y_(std::move(y)), noise_(x_.size()) {
    estimate_noise();
  }

  /// Halves each piece whose residuals exceed the noise. A smaller bias shows only in the whole curve, so if there is
  /// no such piece it halves all, and keeps that if it gains more than chance would.
  [[nodiscard]] Spline fit(std::size_t degree) const {
    std::vector<std::size_t> bounds{0, x_.size()};
    Spline spline = solve(degree, bounds);
    for (;;) {
      auto finer = halved(degree, bounds, [&](std::size_t from, std::size_t to) { return misfits(spline, from, to); });
      const bool trial = finer.size() == bounds.size();
      if (trial) finer = halved(degree, bounds, [](std::size_t, std::size_t) { return true; });
      if (finer.size() == bounds.size() || finer.size() > most_pieces) return spline;
      Spline better = solve(degree, finer);
      if (trial && !gains(spline, better)) return spline;
      spline = std::move(better);
      bounds = std::move(finer);
    }
  }

 private:
  static constexpr std::size_t fewest_in_piece = 2;
  static constexpr std::size_t most_pieces = 400;     ///< Keeps the dense solve quick.
  static constexpr std::size_t difference_order = 8;  ///< These differences leave the noise, and little else.
  static constexpr std::size_t most_windows = 1000;   ///< Neighbours in a denser table share their rounding errors.
  static constexpr std::size_t pooled = 12;           ///< The windows on each side that one estimate averages over.
  static constexpr double least_noise = 1e-13;        ///< What the fit itself can resolve.

  /// The noise in the values from `first` on, in steps of `stride`, as their divided difference of unit variance.
  [[nodiscard]] double difference(std::size_t first, std::size_t stride) const {
    const double span = x_[first + difference_order * stride] - x_[first];
    double sum = 0;
    double norm = 0;
    for (std::size_t i = 0; i <= difference_order; ++i) {
      double weight = 1;
      for (std::size_t j = 0; j <= difference_order; ++j)
        weight *= i == j ? 1 : span / (x_[first + i * stride] - x_[first + j * stride]);
      sum += weight * (y_[first + i * stride] - y_[first]);
      norm += weight * weight;
    }
    return sum / std::sqrt(norm);
  }

  void estimate_noise() {
    // Several strides, since one may be in step with the rounding.
    const std::size_t stride = (x_.size() + most_windows - 1) / most_windows;
    const std::size_t strides = std::min<std::size_t>(stride, 3);
    const std::size_t windows = (x_.size() - 1) / stride + 1 - difference_order;
    std::vector<double> squares(windows);
    for (std::size_t w = 0; w < windows; ++w) {
      for (std::size_t k = 0; k < strides; ++k)
        squares[w] += square(difference(w * stride, stride - k)) / static_cast<double>(strides);
    }
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const std::size_t centre =
          (std::min)((std::max)(i / stride, difference_order / 2) - difference_order / 2, windows - 1);
      const std::size_t first = (std::max)(centre, pooled) - pooled;
      const std::size_t end = (std::min)(centre + pooled + 1, windows);
      double sum = 0;
      for (std::size_t w = first; w < end; ++w) sum += squares[w];
      noise_[i] = (std::max)(std::sqrt(sum / static_cast<double>(end - first)), least_noise);
    }
    // The normal equations square the range of the weights.
    constexpr double widest_range = 1e4;
    const double lowest = *std::max_element(noise_.begin(), noise_.end()) / widest_range;
    weights_.reserve(noise_.size());
    for (const double noise : noise_) weights_.push_back(1 / square((std::max)(noise, lowest)));
  }

  /// The bounds of the pieces, with each chosen one halved if it has values to spare.
  template <class Choice>
  [[nodiscard]] std::vector<std::size_t> halved(std::size_t degree, const std::vector<std::size_t>& bounds,
                                                const Choice& chosen) const {
    std::vector<std::size_t> finer{0};
    for (std::size_t k = 1; k < bounds.size(); ++k) {
      const std::size_t first = bounds[k - 1];
      const std::size_t end = bounds[k];
      // The end pieces alone fix the extra coefficients of a spline.
      const std::size_t low = first + (first == 0 ? degree - 1 : fewest_in_piece);
      const std::size_t high = end - (end == x_.size() ? degree - 1 : fewest_in_piece);
      if (low <= high && chosen(first, end)) finer.push_back(std::clamp((first + end) / 2, low, high));
      finer.push_back(end);
    }
    return finer;
  }

  /// The F-test: by chance, each further coefficient takes one value's share off the squared residuals.
  [[nodiscard]] bool gains(const Spline& coarse, const Spline& fine) const {
    constexpr double significant = 4;
    const auto squares = [&](const Spline& spline) {
      double sum = 0;
      for (std::size_t i = 0; i < x_.size(); ++i) sum += weights_[i] * square(y_[i] - spline.at(x_[i], x_[i]));
      return sum;
    };
    const auto size = static_cast<double>(fine.coefficients.size());
    const double free = static_cast<double>((std::min)(x_.size(), most_windows)) - size;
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

  [[nodiscard]] Spline solve(std::size_t degree, const std::vector<std::size_t>& bounds) const {
    Spline spline{degree, std::vector<double>(degree + 1, x_.front()), {}};
    for (std::size_t k = 1; k + 1 < bounds.size(); ++k) spline.knots.push_back((x_[bounds[k] - 1] + x_[bounds[k]]) / 2);
    const auto size = static_cast<Eigen::Index>(spline.knots.size());
    spline.knots.insert(spline.knots.end(), degree + 1, x_.back());
    Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(size, size);
    Eigen::VectorXd right = Eigen::VectorXd::Zero(size);
    for (std::size_t i = 0; i < x_.size(); ++i) {
      const std::size_t first = spline.first_at(x_[i]);
      const auto values = spline.basis(first, x_[i]);
      for (std::size_t r = 0; r <= degree; ++r) {
        const auto row = static_cast<Eigen::Index>(first + r);
        right[row] += weights_[i] * values[r] * y_[i];
        for (std::size_t c = 0; c <= r; ++c)
          normal(row, static_cast<Eigen::Index>(first + c)) += weights_[i] * values[r] * values[c];
      }
    }
    const Eigen::VectorXd solution = normal.ldlt().solve(right);
    spline.coefficients.assign(solution.begin(), solution.end());
    return spline;
  }

  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> noise_;
  std::vector<double> weights_;
};

}  // namespace kinmix::detail
