/// @file
/// The angular integrals of free streaming: χ = ∫₀¹ du/√(1 − xu²) and ψ = ∫₀¹ u² du/√(1 − xu²).
///
/// As a function of q = √(1 − x), ψ is analytic except for q ≤ −1, so a polynomial covers both signs of x and their
/// meeting point, where the closed forms cancel. It also vectorises, which the arctangent does not.
#pragma once

#include <array>
#include <cstddef>
#include <limits>

#include "kinmix/numerics/detail/arrays.hpp"
#include "kinmix/numerics/detail/polynomial_fit.hpp"

namespace kinmix::detail {

/// ψ and χ for every q between two bounds. A vector shares one fit. A single number has a narrow fit of its own, with
/// far fewer terms.
template <class Real>
class StreamingKernel {
 public:
  /// The values that are best taken together. Four registers hide the latency of the products, and still fit with
  /// their operands.
  static constexpr std::size_t many = 4 * register_size / sizeof(double);

  /// q lies between a and 1, so these are the smallest and the largest a.
  StreamingKernel(const Real& low, const Real& high) : low_(min<Real>(low, 1)), high_(max<Real>(high, 1)) {
    if constexpr (vectorises<Real>) fit_ = fit_for(low_, high_);
  }

  /// Turns `count` values of q into χ, and sets ψ. The count is a whole number of blocks. Value is Real, or
  /// TwoDoubles in place of a type that is computed in software.
  /// @param factors if not null, multiply the values before, and both results after.
  template <class Value>
  KINMIX_DETAIL_HINT(noinline)
  void evaluate(Value* values, Value* psi, std::size_t count, const NotDeduced<Value>* factors = nullptr) const {
    std::size_t done = 0;
    if constexpr (vectorises<Real>) {
      for (; fit_ != nullptr && done + many <= count; done += many) apply<many>(values, psi, factors, done);
    }
    for (; done < count; done += block_size<Real>) apply<block_size<Real>>(values, psi, factors, done);
  }

 private:
  using Wide = Wider<Real>;

  struct Fit {
    Real low;
    Real high;
    PolynomialFit<Real> polynomial;
  };

  /// ψ(q) from its polynomial, and χ = q + 2 (1 − q²) ψ.
  template <std::size_t Width, class Value>
  KINMIX_DETAIL_INLINE void apply(Value* values, Value* psi, const Value* factors, std::size_t first) const {
    using Part = Lanes<Value, static_cast<int>(Width)>;
    Part q = Part::load(values + first);
    if (factors != nullptr) q *= Part::load(factors + first);
    Part value;
    if constexpr (Width == block_size<Real>) {
      const PolynomialFit<Real>* fit = vectorises<Real> ? fit_ : narrow_fit(static_cast<double>(q[0]));
      if (fit == nullptr) return halve(q, values + first, psi + first, factors == nullptr ? factors : factors + first);
      value = (*fit)(q);
    } else {
      value = (*fit_)(q);
    }
    Part chi = (Value(1) - q * q) * (value + value) + q;
    if (factors != nullptr) {
      chi *= Part::load(factors + first);
      value *= Part::load(factors + first);
    }
    chi.store(values + first);
    value.store(psi + first);
  }

  /// With q = cos θ, χ is θ/sin θ. Halving θ gives χ(q) = χ(h)/h and ψ(q) = (1 + ψ(h)/h)/4h², where 2h² = 1 + q.
  template <class Value, int Size>
  KINMIX_DETAIL_HINT(noinline)
  void halve(const Lanes<Value, Size>& q, Value* chi, Value* psi, const Value* factors) const {
    using Part = Lanes<Value, Size>;
    if (!isfinite(high_) || static_cast<double>(q.sum() * Value(0)) != 0) {  // No halving would end.
      for (int lane = 0; lane < Size; ++lane) chi[lane] = psi[lane] = Value(std::numeric_limits<double>::quiet_NaN());
      return;
    }
    const Part half = ((q + Value(1)) * Value(0.5)).sqrt();
    const Part inverse = Value(1) / half;
    half.store(chi);
    (vectorises<Real> ? StreamingKernel(sqrt((1 + low_) / 2), sqrt((1 + high_) / 2)) : *this)
        .evaluate(chi, psi, block_size<Real>);
    const Part outer = factors == nullptr ? inverse : inverse * Part::load(factors);
    ((Part::load(psi) * inverse + Value(1)) * (inverse * outer) * Value(0.25)).store(psi);
    (Part::load(chi) * outer).store(chi);
  }

  /// ψ = Σ_k (2k − 1)!!/(2k)!! · xᵏ/(2k + 3) for a small x = 1 − q². Halving the angle gives
  /// ψ(q) = (1 + ψ(h)/h)/(2 + 2q) with h² = (1 + q)/2.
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

  /// Each term gains a factor (r + 1)/(r − 1), where r² = (1 + high)/(1 + low).
  static Fit make_fit(const Wide& low, const Wide& high) {
    const double r = std::sqrt(static_cast<double>((1 + high) / (1 + low)));
    const auto pairs = static_cast<std::size_t>(0.35 * binary_digits<Real> / std::log((r + 1) / (r - 1))) + 1;
    return {static_cast<Real>(low), static_cast<Real>(high), {exact_psi, low, high, 2 * pairs}};
  }

  /// The polynomials for ψ, each on its range of q.
  KINMIX_DETAIL_HINT(cold) static SmallVector<Fit> make_fits() {
    SmallVector<Fit> fits;
    if constexpr (vectorises<Real>) {
      // clang-format off
      constexpr std::array<std::array<int, 2>, 11> hundredths{{  // The cheapest first.
          {97, 103}, {90, 110}, {30, 100}, {50, 150}, {0, 100}, {70, 210}, {90, 300}, {60, 280}, {20, 200}, {90, 400},
          {0, 300}}};
      // clang-format on
      for (const auto& [low, high] : hundredths) fits.push_back(make_fit(Wide(low) / 100, Wide(high) / 100));
    } else {
      for (int cell = 0; cell < cells * highest; ++cell)
        fits.push_back(make_fit(Wide(cell) / cells, Wide(cell + 1) / cells));
    }
    return fits;
  }

  static const SmallVector<Fit>& fits() {
    static const SmallVector<Fit> all = make_fits();
    return all;
  }

  /// Null if no fit covers the range.
  static const PolynomialFit<Real>* fit_for(const Real& low, const Real& high) {
    for (const Fit& fit : fits()) {
      if (fit.low <= low && high <= fit.high) return &fit.polynomial;
    }
    return nullptr;
  }

  static const PolynomialFit<Real>* narrow_fit(double q) {
    return q < highest ? &fits()[static_cast<std::size_t>(q * cells)].polynomial : nullptr;
  }

  static constexpr int cells =
      in_software<Real> ? 16 : 32;  ///< Narrow fits in a unit of q. More take longer to make than they save in a solve.
  static constexpr int highest = 3;  ///< The largest q on a panel of the usual width.

  Real low_;
  Real high_;
  const PolynomialFit<Real>* fit_ = nullptr;
};

}  // namespace kinmix::detail
