/// @file
/// How many digits a column of numbers was printed with, and so how far its values are rounded.
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>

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
    for (const char character : cell) {
      if (is_digit(character)) {
        if (after_point) ++decimals;
        if (significant > 0 || character != '0') ++significant;
      } else if (character == '.' || character == ',') {
        after_point = true;
      } else if (std::string_view("eEdDqQ").find(character) != std::string_view::npos) {
        fixed_ = false;
        break;
      }
    }
    significant_ = (std::max)(significant_, significant);
    fixed_ = fixed_ && (decimals_ < 0 || decimals == decimals_);
    decimals_ = decimals;
  }

  [[nodiscard]] int significant() const { return significant_; }

  /// Half a unit in the last place of a value as it was printed.
  /// @param significant the digits of a format that is not fixed.
  [[nodiscard]] double rounding(double value, int significant) const {
    constexpr int fewest = 3;  // Fewer digits than this are round numbers, and no format.
    if (fixed_ && decimals_ >= fewest) return std::pow(10.0, -decimals_) / 2;
    if (value == 0) return 0;
    return std::pow(10.0, std::floor(std::log10(std::abs(value))) + 1 -
                              (std::max)(significant_ < fewest ? significant : significant_, fewest)) /
           2;
  }

 private:
  int significant_ = 0;
  int decimals_ = -1;
  bool fixed_ = true;
};

}  // namespace kinmix::detail
