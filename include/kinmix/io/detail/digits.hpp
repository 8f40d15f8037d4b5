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
    const std::string_view mantissa = cell.substr(0, cell.find_first_of("eEdDqQ"));
    const std::size_t point = std::min<std::size_t>(mantissa.find_first_of(".,"), mantissa.size());
    const auto digits_in = [](std::string_view text) {
      return static_cast<int>(std::count_if(text.begin(), text.end(), is_digit));
    };
    const int decimals = digits_in(mantissa.substr(point));
    significant_ = (std::max)(
        significant_,
        digits_in(mantissa.substr(std::min<std::size_t>(mantissa.find_first_of("123456789"), mantissa.size()))));
    fixed_ = fixed_ && mantissa.size() == cell.size() && (decimals_ < 0 || decimals == decimals_);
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
