/// @file
/// A near-best polynomial for a smooth function, in a form that evaluates on whole arrays.
#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>
#include <vector>

#include "kinmix/numerics/real.hpp"

namespace kinmix::detail {

/// The Chebyshev interpolant on [low, high], stored as powers of the distance from the centre for Horner's rule. That
/// form is stable if the Chebyshev coefficients fall faster than (1 + √2)⁻ᵏ.
template <class Real>
class PolynomialFit {
 public:
  /// `function` works in the type Wide, which should have some digits more than Real. `terms` is even.
  template <class Wide>
  KINMIX_DETAIL_HINT(cold)
  PolynomialFit(Wide (*function)(Wide), const Wide& low, const Wide& high, std::size_t terms)
      : centre_(static_cast<Real>((low + high) / 2)), powers_(terms) {
    const Wide radius = (high - low) / 2;
    const auto centre = static_cast<Wide>(centre_);
    const Wide middle = function(centre);  // Taken out of the sums, which then round less.
    std::vector<Wide> chebyshev(terms);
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
    std::vector<Wide> next(terms);
    std::vector<Wide> after(terms);
    for (std::size_t k = terms; k-- > 0;) {
      after[0] = chebyshev[k] - after[0];
      for (std::size_t j = 1; j < terms; ++j) after[j] = (k > 0 ? 2 : 1) * next[j - 1] / radius - after[j];
      next.swap(after);
    }
    for (std::size_t j = 0; j < terms; ++j) powers_[j] = static_cast<Real>(next[terms - 1 - j]);
    if constexpr (!std::is_floating_point_v<Real>) {
      const Real limit = abs(middle) * epsilon<Real>() / (8 * epsilon<double>());
      for (std::size_t j = 0; abs(powers_[j]) * integer_power(radius, static_cast<int>(terms - 1 - j)) < limit; ++j)
        slight_.push_back(static_cast<double>(powers_[j]));
    }
  }

  template <class Array>
  KINMIX_DETAIL_INLINE [[nodiscard]] Array operator()(const Array& argument) const {
    const Array x = argument - centre_;
    if constexpr (!std::is_floating_point_v<Real>) return Array(horner(x[0]));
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
  /// Software arithmetic is slow, and `double` is enough for the highest powers.
  [[nodiscard]] Real horner(const Real& x) const {
    const auto rough = static_cast<double>(x);
    double start = 0;
    for (const double coefficient : slight_) start = start * rough + coefficient;
    Real sum = Real(start);
    for (std::size_t j = slight_.size(); j < powers_.size(); ++j) sum = sum * x + powers_[j];
    return sum;
  }

  Real centre_;
  std::vector<Real> powers_;    ///< Highest first.
  std::vector<double> slight_;  ///< The first of them, whose terms are too small to need more digits.
};

}  // namespace kinmix::detail
