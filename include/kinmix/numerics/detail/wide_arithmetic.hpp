/// @file
/// Short cuts for the number types that are computed in software, tens of times slower than the processor's own.
///
/// Without TwoDoubles in the streaming kernels, a solve in `float128` takes 2.4 times as long. Sums and products of
/// our own for that type would be 1.05 to 2 times as fast as the compiler's, which is too little for such code.
#pragma once

#include <cfloat>
#include <cmath>
#include <limits>
#include <type_traits>

#include "kinmix/numerics/detail/attributes.hpp"
#include "kinmix/numerics/real.hpp"

namespace kinmix::detail {

template <class Real>
constexpr bool in_software = !std::is_floating_point_v<Real>;

/// A number as the sum of two `double`s (Dekker, Numerische Mathematik 18, 224). A sum is accurate relative to its
/// terms.
class TwoDoubles {
 public:
  static constexpr int digits = FLT_EVAL_METHOD == 0 ? 2 * DBL_MANT_DIG - 2 : DBL_MANT_DIG;

  TwoDoubles() = default;

  template <class Real>
  explicit TwoDoubles(const Real& value) : high_(static_cast<double>(value)) {
    if constexpr (!std::is_integral_v<Real> && !std::is_same_v<Real, double>)
      low_ = static_cast<double>(value - Real(high_));
  }

  explicit operator double() const { return high_; }

  template <class Real>
  [[nodiscard]] Real as() const {
    return Real(high_) + Real(low_);
  }

  KINMIX_DETAIL_INLINE friend TwoDoubles operator+(const TwoDoubles& a, const TwoDoubles& b) {
    const double sum = a.high_ + b.high_;
    return tidy(sum, lost_in(sum, a.high_, b.high_) + (a.low_ + b.low_));
  }

  KINMIX_DETAIL_INLINE friend TwoDoubles operator-(const TwoDoubles& a, const TwoDoubles& b) {
    return a + TwoDoubles(-b.high_, -b.low_);
  }

  KINMIX_DETAIL_INLINE friend TwoDoubles operator*(const TwoDoubles& a, const TwoDoubles& b) {
    const double product = a.high_ * b.high_;
    return tidy(product, std::fma(a.high_, b.high_, -product) + (a.high_ * b.low_ + a.low_ * b.high_));
  }

  /// A step of Horner's rule. It leaves the second part to grow, so that the next step need not wait for it.
  [[nodiscard]] KINMIX_DETAIL_INLINE TwoDoubles times_plus(const TwoDoubles& factor, const TwoDoubles& term) const {
    const double product = high_ * factor.high_;
    const double sum = product + term.high_;
    const double lost = std::fma(high_, factor.high_, -product) + lost_in(sum, product, term.high_);
    return {sum, low_ * factor.high_ + (high_ * factor.low_ + term.low_ + lost)};
  }

  friend TwoDoubles operator/(const TwoDoubles& a, const TwoDoubles& b) {
    const double rough = a.high_ / b.high_;
    return tidy(rough, (a - b * TwoDoubles(rough)).high_ / b.high_);
  }

  friend TwoDoubles refined_sqrt(const TwoDoubles& x) {
    const double rough = std::sqrt(x.high_);
    return tidy(rough, (std::fma(-rough, rough, x.high_) + x.low_) / (2 * rough));
  }

 private:
  TwoDoubles(double high, double low) : high_(high), low_(low) {}

  /// a + b − `sum`, exactly, where that is the rounded a + b.
  KINMIX_DETAIL_INLINE static double lost_in(double sum, double a, double b) {
    const double taken = sum - a;
    return (a - (sum - taken)) + (b - taken);
  }

  /// `large` + `slight`, with as much of it in the first part as that holds.
  KINMIX_DETAIL_INLINE static TwoDoubles tidy(double large, double slight) {
    const double sum = large + slight;
    return {sum, slight - (sum - large)};
  }

  double high_ = 0;
  double low_ = 0;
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
