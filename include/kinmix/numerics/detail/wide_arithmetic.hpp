/// @file
/// Short cuts for the number types that are computed in software, tens of times slower than the processor's own.
#pragma once

#include <cmath>
#include <limits>
#include <type_traits>

#include "kinmix/numerics/real.hpp"

namespace kinmix::detail {

template <class Real>
constexpr bool in_software = !std::is_floating_point_v<Real>;

/// A number as the sum of two `double`s (Dekker, Numerische Mathematik 18, 224), for the small terms of a series.
struct TwoDoubles {
  static constexpr int digits = 2 * std::numeric_limits<double>::digits - 1;

  double high = 0;
  double low = 0;

  template <class Real>
  static TwoDoubles of(const Real& value) {
    const auto high = static_cast<double>(value);
    return {high, static_cast<double>(value - Real(high))};
  }

  /// This times `factor`, plus `term`.
  [[nodiscard]] TwoDoubles times_plus(const TwoDoubles& factor, const TwoDoubles& term) const {
    const double product = high * factor.high;
    const double sum = product + term.high;
    const double taken = sum - term.high;
    const double lost = (term.high - (sum - taken)) + (product - taken);
    return {sum, std::fma(high, factor.high, -product) + (high * factor.low + low * factor.high) + (lost + term.low)};
  }
};

/// √x, by Newton's method from the processor's root. Each step needs only that precision for its quotient.
template <class Real>
Real refined_sqrt(const Real& x) {
  const long double rough = std::sqrt(static_cast<long double>(x));
  // Far from 1, or with hundreds of digits, the residual could leave the range of `double`.
  constexpr int bits = binary_digits<Real>;
  if (!(rough > 1e-60L && rough < 1e60L) || bits > 512) return sqrt(x);
  const auto slope = static_cast<double>(1 / (2 * rough));
  Real root = Real(rough);
  constexpr int gain = std::numeric_limits<double>::digits - 2;
  for (int digits = std::numeric_limits<long double>::digits; digits < bits; digits += gain)
    root += Real(static_cast<double>(x - root * root) * slope);
  return root;
}

}  // namespace kinmix::detail
