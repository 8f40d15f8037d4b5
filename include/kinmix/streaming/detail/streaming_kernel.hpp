/// @file
/// The angular integrals of free streaming: χ = ∫₀¹ du/√(1 − xu²) and ψ = ∫₀¹ u² du/√(1 − xu²).
///
/// As a function of q = √(1 − x), ψ is analytic except for q ≤ −1, so a polynomial covers both signs of x and their
/// meeting point, where the closed forms cancel. It also vectorises, which the arctangent does not.
#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include "kinmix/numerics/detail/arrays.hpp"
#include "kinmix/numerics/detail/polynomial_fit.hpp"

namespace kinmix::detail {

/// ψ and χ for every q between two bounds.
template <class Real>
class StreamingKernel {
 public:
  /// q lies between a and 1, so these are the smallest and the largest a.
  StreamingKernel(const Real& low, const Real& high) : low_(min<Real>(low, 1)), high_(max<Real>(high, 1)) {
    static const std::vector<Fit> fits = make_fits();
    for (const Fit& fit : fits) {
      if (fit_ == nullptr && fit.low <= low_ && high_ <= fit.high) fit_ = &fit.polynomial;
    }
  }

  /// `chi` may be `q` itself.
  template <class Array>
  void operator()(const Array& q, Array& psi, Array& chi) const {
    if (fit_ == nullptr) {
      halve(q, psi, chi);
      return;
    }
    // The polynomial must keep its operands in registers, so narrow ones take the array in parts.
    constexpr int size = Array::SizeAtCompileTime;
    constexpr int width = size == 16 && block_size<Real> == 4 ? 8 : size;
    using Part = Eigen::Array<Real, width, 1>;
    for (int start = 0; start < size; start += width) {
      const Part x = Eigen::Map<const Part>(q.data() + start);
      const Part value = (*fit_)(x);
      Eigen::Map<Part>(chi.data() + start) = x + (Real(2) - x * x * Real(2)) * value;
      Eigen::Map<Part>(psi.data() + start) = value;
    }
  }

 private:
  using Wide = Wider<Real>;

  struct Fit {
    Real low;
    Real high;
    PolynomialFit<Real> polynomial;
  };

  /// With q = cos θ, χ is θ/sin θ. Halving θ gives χ(q) = χ(h)/h and ψ(q) = (1 + ψ(h)/h)/4h², where 2h² = 1 + q.
  template <class Array>
  KINMIX_DETAIL_HINT(noinline)
  void halve(const Array& q, Array& psi, Array& chi) const {
    Array h;
    for (int k = 0; k < q.size(); ++k) h[k] = sqrt((1 + q[k]) / 2);
    StreamingKernel(sqrt((1 + low_) / 2), sqrt((1 + high_) / 2))(h, psi, chi);
    for (int k = 0; k < q.size(); ++k) {
      const Real inverse = 1 / h[k];
      psi[k] = (1 + psi[k] * inverse) * square(inverse) / 4;
      chi[k] *= inverse;
    }
  }

  static Wide exact_psi(Wide q) {
    const Wide x = (1 - q) * (1 + q);
    if (abs(x) > Wide(1) / 8) {
      const Wide h = sqrt((1 + q) / 2);
      return (1 + exact_psi(h) / h) / (2 + 2 * q);
    }
    Wide sum = 0;
    Wide term = 1;
    for (int k = 0; abs(term) > epsilon<Wide>() / 8; ++k) {
      sum += term / (2 * k + 3);
      term *= x * (2 * k + 1) / (2 * k + 2);
    }
    return sum;
  }

  /// The cheapest first. Each term gains a factor (r + 1)/(r − 1), where r² = (1 + high)/(1 + low).
  KINMIX_DETAIL_HINT(cold) static std::vector<Fit> make_fits() {
    constexpr std::array<std::array<int, 2>, 7> tenths{{{9, 11}, {3, 10}, {5, 15}, {0, 10}, {7, 21}, {9, 30}, {2, 20}}};
    std::vector<Fit> fits;
    fits.reserve(tenths.size());
    for (const auto& [low, high] : tenths) {
      const double r = std::sqrt((10.0 + high) / (10.0 + low));
      const auto pairs =
          static_cast<std::size_t>(0.35 * std::numeric_limits<Real>::digits / std::log((r + 1) / (r - 1))) + 1;
      fits.push_back({Real(low) / 10, Real(high) / 10, {exact_psi, Wide(low) / 10, Wide(high) / 10, 2 * pairs}});
    }
    return fits;
  }

  Real low_;
  Real high_;
  const PolynomialFit<Real>* fit_ = nullptr;
};

}  // namespace kinmix::detail
