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

  /// Turns `count` values of q into χ, and sets ψ. The count is a whole number of blocks.
  KINMIX_DETAIL_HINT(noinline) void evaluate(Real* values, Real* psi, std::size_t count) const {
    if (fit_ == nullptr) return halve(values, psi, count);
    // Four registers at a time hide the latency of the products, and still fit with their operands.
    constexpr std::size_t many = block_size<Real> == 1                ? 1
                                 : EIGEN_MAX_STATIC_ALIGN_BYTES >= 64 ? 32
                                 : EIGEN_MAX_STATIC_ALIGN_BYTES >= 32 ? 16
                                                                      : 8;
    std::size_t done = 0;
    for (; done + many <= count; done += many) apply<many>(values + done, psi + done);
    for (; done < count; done += block_size<Real>) apply<block_size<Real>>(values + done, psi + done);
  }

 private:
  template <std::size_t Width>
  void apply(Real* values, Real* psi) const {
    inlined<Real>([&] {
      using Part = Eigen::Array<Real, static_cast<int>(Width), 1>;
      const Part q = Eigen::Map<const Part>(values);
      const Part value = (*fit_)(q);
      Eigen::Map<Part>{values} = q + (Real(2) - q * q * Real(2)) * value;
      Eigen::Map<Part>{psi} = value;
    });
  }

  using Wide = Wider<Real>;

  struct Fit {
    Real low;
    Real high;
    PolynomialFit<Real> polynomial;
  };

  /// With q = cos θ, χ is θ/sin θ. Halving θ gives χ(q) = χ(h)/h and ψ(q) = (1 + ψ(h)/h)/4h², where 2h² = 1 + q.
  void halve(Real* values, Real* psi, std::size_t count) const {
    std::vector<Real> inverses(count);
    for (std::size_t k = 0; k < count; ++k) {
      values[k] = sqrt((1 + values[k]) / 2);
      inverses[k] = 1 / values[k];
    }
    StreamingKernel(sqrt((1 + low_) / 2), sqrt((1 + high_) / 2)).evaluate(values, psi, count);
    for (std::size_t k = 0; k < count; ++k) {
      psi[k] = (1 + psi[k] * inverses[k]) * square(inverses[k]) / 4;
      values[k] *= inverses[k];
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
    constexpr std::array<std::array<int, 2>, 8> tenths{
        {{9, 11}, {3, 10}, {5, 15}, {0, 10}, {7, 21}, {9, 30}, {6, 28}, {2, 20}}};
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
