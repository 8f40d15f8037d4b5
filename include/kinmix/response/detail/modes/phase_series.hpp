/// @file
/// Functions of the phase z that a particle gains within one panel. That is a few radians, so power series serve.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

template <class Real>
class PhaseSeries {
 public:
  /// For |z| up to `largest_phase`, to the absolute error `accuracy`.
  PhaseSeries(const Real& largest_phase, const Real& accuracy) {
    Terms circular{Real(1), Real(1)};
    Terms bessel{Real(1) / 2, Real(1) / 8};
    Real power = 1;
    for (Real n = 1; abs(circular[0]) * power > accuracy; n += 1) {
      circular_.push_back(circular);
      if (abs(bessel[0]) * power * max<Real>(square(largest_phase), 1) > accuracy) bessel_.push_back(bessel);
      circular = {-circular[0] / (2 * n * (2 * n - 1)), -circular[1] / (2 * n * (2 * n + 1))};
      bessel = {-bessel[0] / (4 * n * (n + 1)), -bessel[1] / (4 * n * (n + 2))};
      power *= square(largest_phase);
    }
  }

  /// cos z and sin z.
  [[nodiscard]] KINMIX_DETAIL_INLINE std::array<Nodes<Real>, 2> circular(const Nodes<Real>& z) const {
    auto result = sum(circular_, z * z);
    result[1] *= z;
    return result;
  }

  /// J₁(z)/z and J₂(z)/z², from z².
  [[nodiscard]] KINMIX_DETAIL_INLINE std::array<Nodes<Real>, 2> bessel(const Nodes<Real>& squared) const {
    return sum(bessel_, squared);
  }

 private:
  using Terms = std::array<Real, 2>;

  /// Both series Σ c_n xⁿ, by Horner's rule.
  KINMIX_DETAIL_INLINE static std::array<Nodes<Real>, 2> sum(const std::vector<Terms>& terms, const Nodes<Real>& x) {
    Nodes<Real> first(terms.back()[0]);
    Nodes<Real> second(terms.back()[1]);
    for (std::size_t n = terms.size() - 1; n-- > 0;) {
      first = first * x + terms[n][0];
      second = second * x + terms[n][1];
    }
    return {first, second};
  }

  std::vector<Terms> circular_;
  std::vector<Terms> bessel_;
};

}  // namespace kinmix::detail
