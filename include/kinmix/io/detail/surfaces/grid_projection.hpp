/// @file
/// Turns a grid into coefficients: at each T, P/T⁴ is projected on the polynomials that are orthogonal on the grid's μ.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "kinmix/io/detail/surfaces/grid_columns.hpp"

namespace kinmix::detail {

class GridProjection {
 public:
  explicit GridProjection(const PressureGrid& grid)
      : grid_(grid), mu_(grid.potentials.values), count_(grid.temperatures.values.size()) {
    // Beyond a few times the root of their number, even points no longer bound a polynomial between them.
    constexpr std::size_t most_terms = 32;
    const auto stable = static_cast<std::size_t>(3 * std::sqrt(static_cast<double>(mu_.size())));
    const auto most = std::min<std::size_t>({mu_.size() - 1, stable, most_terms});
    make_polynomials(most + 1);
    coefficients_.assign(most + 1, std::vector<double>(count_));
    variances_ = coefficients_;
    for (std::size_t i = 0; i < count_; ++i) {
      residuals(i, most + 1);
      roundings_.push_back(rounding(i));
    }
    for (terms_ = polynomials_.even ? 2 : 3; terms_ < most && !is_noise(terms_, most);) ++terms_;
  }

  /// @throws FileError where the grid is not smooth in μ.
  KINMIX_DETAIL_HINT(cold) [[nodiscard]] SurfaceData data(const ThermalColumns& file) {
    SurfaceData data{{grid_.charge}, grid_.temperatures.values, {}, polynomials_, {}, coefficients_, {}, 1, mu_};
    for (std::size_t i = 0; i < count_; ++i) data.lines.push_back(file.line(grid_.row_of(i, 0)));
    data.polynomials.steps.resize(terms_);
    data.coefficients.resize(terms_ + 1);
    for (std::size_t k = 0; k <= terms_; ++k) data.terms.push_back({4, {k}});
    std::vector<double> roundings = roundings_;
    for (double& rounding : roundings) rounding /= std::sqrt(static_cast<double>(mu_.size()));
    data.roundings.assign(terms_ + 1, roundings);
    data.roughest = require_smooth(file);
    return data;
  }

  /// P/T⁴ at each μ, from the fits of the coefficients at x = ln T.
  [[nodiscard]] std::vector<double> sum(const std::vector<Spline>& splines, double x) const {
    std::vector<double> result(mu_.size());
    for (std::size_t k = 0; k < splines.size(); ++k) {
      const double coefficient = splines[k].at(x, x);
      for (std::size_t j = 0; j < mu_.size(); ++j) result[j] += coefficient * values_[k][j];
    }
    return result;
  }

 private:
  /// Refuses a place where the polynomials miss a kink or a narrow peak of the susceptibility. There the second
  /// difference of the residuals is far above those at the other μ, and is no small part of the curvature.
  /// Otherwise it returns, for each T, the μ at which that difference is largest.
  std::vector<double> require_smooth(const ThermalColumns& file) {
    constexpr double contrast = 16;
    constexpr double allowed = 0.1;
    std::vector<double> roughest;
    double worst = 0;
    std::size_t place = grid_.rows.size();
    for (std::size_t i = 0; i < count_; ++i) {
      std::vector<double> values(mu_.size());
      for (std::size_t j = 0; j < mu_.size(); ++j) values[j] = grid_.at(i, j);
      const std::vector<double> left = residuals(i, terms_);
      std::vector<double> misses;
      std::vector<double> relative_misses;
      double curvature = 0;
      for (std::size_t j = 1; j + 1 < mu_.size(); ++j) {
        misses.push_back(std::abs(bend(left, j)));
        relative_misses.push_back(values[j] > 0 ? misses.back() / values[j] : 0);
        curvature += std::abs(bend(values, j) - bend(left, j)) / spacing(j) / static_cast<double>(mu_.size() - 2);
      }
      roughest.push_back(
          mu_[1 + static_cast<std::size_t>(std::max_element(misses.begin(), misses.end()) - misses.begin())]);
      const double usual = (std::max)(median(misses), roundings_[i]);
      const double usual_part = median(relative_misses);
      for (std::size_t j = 1; j + 1 < mu_.size(); ++j) {
        const auto noise =
            std::max<double>({usual, usual_part * values[j], grid_.pressures.roundings[grid_.row_of(i, j)]});
        const bool stands_out = misses[j - 1] > contrast * noise && misses[j - 1] > allowed * curvature * spacing(j);
        if (!stands_out || relative_misses[j - 1] <= worst) continue;
        worst = relative_misses[j - 1];
        place = i * mu_.size() + j;
      }
    }
    if (place == grid_.rows.size()) return roughest;
    throw FileError(file.source(), file.line(grid_.rows[place]), 0,
                    "near " + grid_.place_of(place / mu_.size(), place % mu_.size()) + no_smooth_surface);
  }

  /// How far a value lies from the line through its neighbours, and what turns that into a curvature.
  [[nodiscard]] double bend(const std::vector<double>& values, std::size_t j) const {
    const double share = (mu_[j] - mu_[j - 1]) / (mu_[j + 1] - mu_[j - 1]);
    return (1 - share) * values[j - 1] + share * values[j + 1] - values[j];
  }
  [[nodiscard]] double spacing(std::size_t j) const { return (mu_[j] - mu_[j - 1]) * (mu_[j + 1] - mu_[j]) / 2; }

  /// The noise that the values at one temperature have at least.
  [[nodiscard]] double rounding(std::size_t i) const {
    constexpr double resolved = 1e-14;  // By the projection itself.
    double squares = 0;
    for (std::size_t j = 0; j < mu_.size(); ++j)
      squares += square(grid_.pressures.roundings[grid_.row_of(i, j)]) + square(resolved * grid_.at(i, j));
    return std::sqrt(squares / static_cast<double>(mu_.size()));
  }

  [[nodiscard]] double mean_product(const std::vector<double>& a, const std::vector<double>& b) const {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(mu_.size());
  }

  /// Stieltjes's procedure, for polynomials whose mean square is 1.
  void make_polynomials(std::size_t count) {
    polynomials_.even = mu_.front() >= 0;
    values_.assign(1, std::vector<double>(mu_.size(), 1));
    for (double lower = 0; values_.size() < count;) {
      const std::vector<double>& now = values_.back();
      const std::vector<double>& before = values_[values_.size() - (values_.size() > 1 ? 2 : 1)];
      std::vector<double> next(mu_.size());
      for (std::size_t j = 0; j < mu_.size(); ++j) next[j] = (polynomials_.even ? square(mu_[j]) : mu_[j]) * now[j];
      const double centre = mean_product(next, now);
      for (std::size_t j = 0; j < mu_.size(); ++j) next[j] -= centre * now[j] + lower * before[j];
      const double norm = std::sqrt(mean_product(next, next));
      for (double& value : next) value /= norm;
      polynomials_.steps.push_back({centre, std::exchange(lower, norm), 1 / norm});
      values_.push_back(std::move(next));
    }
  }

  /// What so many terms leave of the values at one temperature. It keeps their coefficients, and the variance of what
  /// was left before each.
  std::vector<double> residuals(std::size_t i, std::size_t terms) {
    std::vector<double> left(mu_.size());
    for (std::size_t j = 0; j < mu_.size(); ++j) left[j] = grid_.at(i, j);
    for (std::size_t k = 0; k < terms; ++k) {
      variances_[k][i] =
          mean_product(left, left) * static_cast<double>(mu_.size()) / static_cast<double>(mu_.size() - k);
      const double coefficient = coefficients_[k][i] = mean_product(left, values_[k]);
      for (std::size_t j = 0; j < mu_.size(); ++j) left[j] -= coefficient * values_[k][j];
    }
    return left;
  }

  /// Whether so many terms leave little more than the most do. That noise is averaged over neighbouring temperatures.
  [[nodiscard]] bool is_noise(std::size_t terms, std::size_t most) const {
    constexpr std::size_t pooled = 4;
    constexpr double allowed = 2;
    double sum = 0;
    for (std::size_t i = 0; i < count_; ++i) {
      const auto first = variances_[most].begin() + static_cast<std::ptrdiff_t>((std::max)(i, pooled) - pooled);
      const auto end = variances_[most].begin() + static_cast<std::ptrdiff_t>((std::min)(i + pooled + 1, count_));
      const double noise = std::accumulate(first, end, 0.0) / static_cast<double>(end - first);
      if (variances_[terms][i] > 0) sum += variances_[terms][i] / (std::max)(noise, square(roundings_[i]));
    }
    return sum <= allowed * static_cast<double>(count_);
  }

  const PressureGrid& grid_;
  const std::vector<double>& mu_;
  std::size_t count_;  ///< Of the temperatures.
  Polynomials polynomials_;
  std::vector<std::vector<double>> values_;        ///< Of each polynomial at each μ.
  std::vector<std::vector<double>> coefficients_;  ///< Of each polynomial at each T, like the next.
  std::vector<std::vector<double>> variances_;
  std::vector<double> roundings_;  ///< At each T.
  std::size_t terms_ = 0;          ///< Those that are above the noise.
};

}  // namespace kinmix::detail
