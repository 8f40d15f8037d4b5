/// @file
/// How many digits a column of numbers was printed with, and so how far its values are rounded.
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "kinmix/io/number_text.hpp"

namespace kinmix::detail {

/// A column has a fixed format if all cells have the same number of decimals, as with %.4f and %.8e. Any other format
/// drops trailing zeros, so a short cell such as 20 has as many digits as the longest.
class PrintedDigits {
 public:
  void add(std::string_view cell) {
    int decimals = 0;
    int significant = 0;
    bool after_point = false;
    char last = '0';
    for (const char character : cell) {
      if (is_digit(character)) {
        if (after_point) ++decimals;
        if (significant > 0 || character != '0') ++significant;
        last = character;
      } else if (character == '.' || character == ',') {
        after_point = true;
      } else if (std::string_view("eEdDqQ").find(character) != std::string_view::npos) {
        has_exponents_ = true;
        break;
      }
    }
    significant_ = (std::max)(significant_, significant);
    fixed_ = fixed_ && (decimals_ < 0 || decimals == decimals_);
    decimals_ = (std::max)(decimals_, decimals);
    padded_ += after_point && last == '0' ? 1 : -1;
  }

  [[nodiscard]] int significant() const { return significant_; }

  /// Whether most cells end in a zero that the format has added.
  [[nodiscard]] bool is_padded() const { return padded_ > 0; }

  /// Half a unit in the last place of a value as it was printed.
  /// @param significant the digits of a format that is not fixed.
  [[nodiscard]] double rounding(double value, int significant) const {
    constexpr int fewest = 3;  // Fewer digits than this are round numbers, and no format.
    const double by_decimals = std::pow(10.0, -decimals_) / 2;
    if (fixed_ && !has_exponents_ && decimals_ > 0 && (std::max)(decimals_, significant_) >= fewest) return by_decimals;
    const int digits = (std::max)(significant_ < fewest ? significant : significant_, fewest);
    const double by_digits = value == 0 ? 0 : std::pow(10.0, std::floor(std::log10(std::abs(value))) + 1 - digits) / 2;
    // No cell is finer than the one with most decimals. That matters if they were rounded, and lost their zeros.
    return !has_exponents_ && decimals_ >= fewest && significant_ >= fewest ? (std::max)(by_digits, by_decimals)
                                                                            : by_digits;
  }

 private:
  int significant_ = 0;
  int decimals_ = -1;
  long long padded_ = 0;
  bool fixed_ = true;
  bool has_exponents_ = false;
};

/// Whether the values of a coordinate are the round numbers of a grid, such as −2.45, −2.35 and so on. Few digits then
/// mean no rounding, and must not excuse an error.
inline bool is_round_grid(std::vector<double> values) {
  constexpr double slack = 1e-9;  // Far above the rounding of a double, and far below a third digit.
  const auto has_three_digits = [&](double value) {
    if (value == 0) return true;
    const double scaled = std::abs(value) * std::pow(10.0, 2 - std::floor(std::log10(std::abs(value))));
    return std::abs(scaled - std::round(scaled)) < 1000 * slack;
  };
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.empty()) return true;
  const double step = values.size() > 1 ? values[1] - values[0] : 0;
  for (std::size_t k = 2; k < values.size(); ++k) {
    if (std::abs(values[k] - values[k - 1] - step) > slack * step) return false;
  }
  // The centres of cells lie half a step from a round edge.
  return has_three_digits(step) && (has_three_digits(values[0]) || has_three_digits(values[0] - step / 2));
}

}  // namespace kinmix::detail
