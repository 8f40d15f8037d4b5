/// @file
/// A near-best polynomial for a smooth function, in a form that evaluates on whole arrays.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/numerics/detail/memory/small_vector.hpp"
#include "kinmix/numerics/detail/vectors/lanes.hpp"

namespace kinmix::detail {

/// The Chebyshev interpolant on [low, high], stored as powers of the distance from the centre for Horner's rule. That
/// form is stable if the Chebyshev coefficients fall faster than (1 + √2)⁻ᵏ.
template <class Real>
class PolynomialFit {
 public:
  PolynomialFit() = default;

  /// f(x) ≈ Σ c_k T_k(t), where t runs from −1 to 1 between `low` and `high`, rewritten in powers of x − centre.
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
      rough_centre_ = TwoDoubles(centre_);
      const Real rounding = abs(middle) * epsilon<Real>();
      for (std::size_t j = 0; j < terms; ++j) {
        const Real size = abs(powers_[j]) * integer_power(radius, static_cast<int>(terms - 1 - j));
        if (j == slight_ && size * Real(std::ldexp(1.0, -TwoDoubles::digits)) < rounding) ++slight_;
        if (j == slightest_ && size * (8 * epsilon<double>()) < rounding) ++slightest_;
        if (j == roughest_ && size < abs(middle) * (epsilon<double>() / 8)) ++roughest_;
        rough_powers_.push_back(TwoDoubles(powers_[j]));
      }
    }
  }

  /// To the precision of its argument.
  [[nodiscard]] Lanes<TwoDoubles, 1> operator()(const Lanes<TwoDoubles, 1>& argument) const {
    return Lanes<TwoDoubles, 1>(horner(argument[0] - rough_centre_, roughest_, powers_.size()));
  }

  /// Σ a_k (x − centre)ᵏ.
  template <int Size>
  KINMIX_DETAIL_INLINE [[nodiscard]] Lanes<Real, Size> operator()(const Lanes<Real, Size>& argument) const {
    using Array = Lanes<Real, Size>;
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
    const std::size_t slight = (std::min)(slight_, powers_.size() - 1);
    Real sum = horner(TwoDoubles(x), (std::min)(slightest_, slight), slight).template as<Real>();
    for (std::size_t j = slight; j < powers_.size(); ++j) sum = sum * x + powers_[j];
    return sum;
  }

  /// The first `count` terms, of which the first `single` need one `double`.
  [[nodiscard]] TwoDoubles horner(const TwoDoubles& x, std::size_t single, std::size_t count) const {
    double start = 0;
    for (std::size_t j = 0; j < single; ++j)
      start = start * static_cast<double>(x) + static_cast<double>(rough_powers_[j]);
    TwoDoubles sum(start);
    for (std::size_t j = single; j < count; ++j) sum = sum.times_plus(x, rough_powers_[j]);
    return sum;
  }

  Real centre_ = 0;
  SmallVector<Real> powers_;  ///< Highest first.

  // For a type that is computed in software.
  TwoDoubles rough_centre_;
  SmallVector<TwoDoubles> rough_powers_;
  std::size_t slight_ = 0;     ///< So many terms are too small to need more than TwoDoubles,
  std::size_t slightest_ = 0;  ///< and so many need one `double`.
  std::size_t roughest_ = 0;   ///< The same for a result in TwoDoubles.
};

}  // namespace kinmix::detail
