/// @file
/// A near-best polynomial for a smooth function, in a form that evaluates on whole arrays.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/numerics/detail/small_vector.hpp"
#include "kinmix/numerics/detail/wide_arithmetic.hpp"

namespace kinmix::detail {

/// The Chebyshev interpolant on [low, high], stored as powers of the distance from the centre for Horner's rule. That
/// form is stable if the Chebyshev coefficients fall faster than (1 + √2)⁻ᵏ.
template <class Real>
class PolynomialFit {
 public:
  PolynomialFit() = default;

  /// `function` works in the type Wide, which should have some digits more than Real. `terms` is even.
  template <class Wide>
  KINMIX_DETAIL_HINT(cold)
  PolynomialFit(Wide (*function)(Wide), const Wide& low, const Wide& high, std::size_t terms)
      : centre_(static_cast<Real>((low + high) / 2)), powers_(terms) {
    const Wide radius = (high - low) / 2;
    const auto centre = static_cast<Wide>(centre_);
    const Wide middle = function(centre);  // Taken out of the sums, which then round less.
    SmallVector<Wide> chebyshev(terms);
    for (std::size_t j = 0; j < terms; ++j) {
      const Wide t = cos(half_turn<Wide>() * Wide(2 * j + 1) / Wide(2 * terms));
      const Wide value = 2 * (function(centre + radius * t) - middle) / Wide(terms);
      Wide previous = t;
      Wide current = 1;
      for (Wide& coefficient : chebyshev) {
        coefficient += value * current;
        previous = std::exchange(current, Wide(2 * t * current - previous));
      }
    }
    chebyshev[0] = chebyshev[0] / 2 + middle;
    // Clenshaw's recurrence b_k = c_k + 2t b_(k+1) − b_(k+2), on polynomials in t = x/radius; the last step takes t.
    SmallVector<Wide> next(terms);
    SmallVector<Wide> after(terms);
    for (std::size_t k = terms; k-- > 0;) {
      after[0] = chebyshev[k] - after[0];
      for (std::size_t j = 1; j < terms; ++j) after[j] = (k > 0 ? 2 : 1) * next[j - 1] / radius - after[j];
      std::swap(next, after);
    }
    for (std::size_t j = 0; j < terms; ++j) powers_[j] = static_cast<Real>(next[terms - 1 - j]);
    if constexpr (in_software<Real>) {
      const Real rounding = abs(middle) * epsilon<Real>();
      for (std::size_t j = 0; j < terms; ++j) {
        const Real size = abs(powers_[j]) * integer_power(radius, static_cast<int>(terms - 1 - j));
        if (size * Real(std::ldexp(1.0, -TwoDoubles::digits)) > rounding) break;
        if (j == slightest_ && size * (8 * epsilon<double>()) < rounding) ++slightest_;
        slight_.push_back(TwoDoubles::of(powers_[j]));
      }
    }
  }

  template <class Array>
  KINMIX_DETAIL_INLINE [[nodiscard]] Array operator()(const Array& argument) const {
    const Array x = argument - centre_;
    if constexpr (in_software<Real>) return Array(horner(x[0]));
    const Array x2 = x * x;
    // Two independent chains, because one leaves the processor waiting for each product.
    Array odd(powers_[0]);
    Array even(powers_[1]);
    for (std::size_t j = 2; j < powers_.size(); j += 2) {
      odd = odd * x2 + powers_[j];
      even = even * x2 + powers_[j + 1];
    }
    return odd * x + even;
  }

 private:
  /// Each term is taken in the narrowest arithmetic that is enough for it.
  [[nodiscard]] Real horner(const Real& x) const {
    const auto rough = TwoDoubles::of(x);
    TwoDoubles start;
    for (std::size_t j = 0; j < slightest_; ++j) start.high = start.high * rough.high + slight_[j].high;
    for (std::size_t j = slightest_; j < slight_.size(); ++j) start = start.times_plus(rough, slight_[j]);
    if (slight_.size() + 1 == powers_.size()) {
      start = start.times_plus(rough, {});
      return Real(start.high) + Real(start.low) + powers_.back();
    }
    Real sum = Real(start.high) + Real(start.low);
    for (std::size_t j = slight_.size(); j < powers_.size(); ++j) sum = sum * x + powers_[j];
    return sum;
  }

  Real centre_ = 0;
  SmallVector<Real> powers_;        ///< Highest first.
  SmallVector<TwoDoubles> slight_;  ///< The first of them, whose terms are too small to need more digits.
  std::size_t slightest_ = 0;       ///< So many of those need one `double`.
};

}  // namespace kinmix::detail
