/// @file
/// The noise of a column of a table, from the column itself.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <vector>

#include "kinmix/numerics/real.hpp"

namespace kinmix::detail {

/// Differences of this order leave the noise, and little else.
constexpr std::size_t noise_order = 8;

inline double median(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// The size of the divided difference of each `order` + 1 values in a row, scaled so that noise keeps its variance.
inline std::vector<double> differences(const std::vector<double>& x, const std::vector<double>& y, std::size_t order) {
  std::vector<double> sizes(x.size() - order);
  for (std::size_t first = 0; first < sizes.size(); ++first) {
    const double span = x[first + order] - x[first];
    double sum = 0;
    double norm = 0;
    for (std::size_t i = first; i <= first + order; ++i) {
      double weight = 1;
      for (std::size_t j = first; j <= first + order; ++j) weight *= i == j ? 1 : span / (x[i] - x[j]);
      sum += weight * (y[i] - y[first]);
      norm += weight * weight;
    }
    sizes[first] = std::abs(sum) / std::sqrt(norm);
  }
  return sizes;
}

/// The noise of each of `values` values, from their differences.
///
/// Where the values are far apart or have a kink, a difference holds some of the curve too. So the mean square of the
/// neighbouring differences leaves out what is far above their median. The median alone would miss the rounding of
/// evenly spaced values, which shows in a few differences only.
inline std::vector<double> local_noise(const std::vector<double>& sizes, std::size_t values) {
  constexpr std::size_t pooled = 12;     // The differences on each side that one estimate averages over.
  constexpr double least_noise = 1e-13;  // What a fit can resolve.
  constexpr double outlier = 64;
  const std::size_t count = (std::min)(2 * pooled + 1, sizes.size());
  const std::size_t reach = pooled + (values - sizes.size()) / 2;
  std::vector<double> noise(values);
  for (std::size_t i = 0; i < values; ++i) {
    const auto first =
        sizes.begin() + static_cast<std::ptrdiff_t>((std::min)((std::max)(i, reach) - reach, sizes.size() - count));
    std::vector<double> near_sizes(first, first + static_cast<std::ptrdiff_t>(count));
    std::sort(near_sizes.begin(), near_sizes.end());
    near_sizes.erase(std::upper_bound(near_sizes.begin(), near_sizes.end(), outlier * near_sizes[count / 2]),
                     near_sizes.end());
    const double squares = std::inner_product(near_sizes.begin(), near_sizes.end(), near_sizes.begin(), 0.0);
    noise[i] = (std::max)(std::sqrt(squares / static_cast<double>(near_sizes.size())), least_noise);
  }
  return noise;
}

/// The rounding error of each number, if all are written with one number of decimals or of significant digits, or are
/// floats. The differences of a column do not show it where the column hardly changes.
inline std::vector<double> roundings_of(const std::vector<double>& values) {
  constexpr int most_digits = 12;  // Beyond these, a double does not tell whether it has more.
  std::vector<double> roundings(values.size());
  const auto explains = [&](const auto& last_digit) {
    const auto is_whole = [&](double value) {
      const double count = value == 0 ? 0 : value / last_digit(value);
      return std::abs(count - std::round(count)) <= 8 * epsilon<double>() * std::abs(count);
    };
    if (!std::all_of(values.begin(), values.end(), is_whole)) return false;
    for (std::size_t i = 0; i < values.size(); ++i)
      roundings[i] = (std::max)(roundings[i], last_digit(values[i]) / std::sqrt(12.0));
    return true;
  };
  const auto first_digit = [](double value) { return std::pow(10.0, std::floor(std::log10(std::abs(value)))); };
  double largest = 0;
  for (const double value : values) largest = (std::max)(largest, std::abs(value));
  bool has_decimals = largest == 0;
  bool has_digits = largest == 0;
  for (int digits = 0; digits < most_digits; ++digits) {
    const double unit = std::pow(10.0, -digits);
    has_decimals = has_decimals || explains([step = first_digit(largest) * unit](double /*value*/) { return step; });
    has_digits = has_digits || explains([&](double value) { return first_digit(value) * unit; });
  }
  explains([](double value) {
    return value == 0 ? 0 : std::ldexp(1.0, std::ilogb(value) + 1 - std::numeric_limits<float>::digits);
  });
  return roundings;
}

}  // namespace kinmix::detail
