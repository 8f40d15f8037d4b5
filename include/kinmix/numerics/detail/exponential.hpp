/// @file
/// The exponential of many values at once, and its inverse.
///
/// The integrals spend most of their time here. Eigen's version for `double` divides, and scales in four steps to reach
/// subnormal results; with AVX-512 it takes five times as long as this one. With AVX2 and Eigen's, a hadron gas takes
/// 27% longer and the README's solve 9%.
#pragma once

#include <array>
#include <cfloat>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

/// 2ⁿ, where the last bits of `biased` hold n + 1023.
template <int Size>
KINMIX_DETAIL_INLINE inline Lanes<double, Size> power_of_two(const Lanes<double, Size>& biased) {
  using Bits KINMIX_DETAIL_HINT(vector_size(register_size)) = std::uint64_t;
  constexpr int lanes = sizeof(Bits) / sizeof(double);
  Lanes<double, Size> result;
  KINMIX_DETAIL_UNROLL
  for (int lane = 0; lane < Size; lane += lanes) {
    Bits bits;
    std::memcpy(&bits, biased.data() + lane, sizeof bits);
    bits <<= DBL_MANT_DIG - 1;
    std::memcpy(result.data() + lane, &bits, sizeof bits);
  }
  return result;
}

/// exp(x) − `Subtrahend`, which is 0 or 1, for x up to exponent_range. Below minus that, exp(x) is taken as a
/// negligible number.
template <int Subtrahend = 0, class Real, int Size>
KINMIX_DETAIL_INLINE inline Lanes<Real, Size> exponential(const Lanes<Real, Size>& x) {
  using Values = Lanes<Real, Size>;
  if constexpr (std::is_same_v<Real, double> && FLT_EVAL_METHOD == 0) {
    // x = n ln 2 + r. Adding 1.5 · 2⁵² rounds to an integer, and n times the leading part of ln 2 is exact.
    constexpr double bias = 0x1.8p52 + 1023;
    const Values bounded = higher(x, Real(-exponent_range<Real>));
    const Values biased = bounded * 1.4426950408889634 + bias;
    const Values n = biased - bias;
    const Values r = n * -0x1.a39ef35793c76p-33 + (n * -0x1.62e42feep-1 + bounded);
    // Taylor's series to r¹³, as two chains.
    const Values r2 = r * r;
    Values odd = r2 * (1.0 / 6227020800) + 1.0 / 39916800;
    Values even = r2 * (1.0 / 479001600) + 1.0 / 3628800;
    constexpr std::array<double, 8> factorials{362880, 40320, 5040, 720, 120, 24, 6, 2};
    KINMIX_DETAIL_UNROLL
    for (std::size_t k = 0; k < factorials.size(); k += 2) {
      odd = odd * r2 + 1 / factorials[k];
      even = even * r2 + 1 / factorials[k + 1];
    }
    const Values scale = power_of_two(biased);
    return ((odd * r + even) * r2 + r) * scale + (scale - Real(Subtrahend));
  } else if constexpr (Subtrahend == 0) {
    return x.exp();
  } else {
    Values result;
    for (int lane = 0; lane < Size; ++lane) result[lane] = expm1(x[lane]);
    return result;
  }
}

/// The same as a function that is compiled once, and for any x. A result that overflows is not finite.
template <int Subtrahend = 0, class Real, int Size>
KINMIX_DETAIL_HINT(noinline)
Lanes<Real, Size> exponentials(const Lanes<Real, Size>& x) {
  constexpr int overflowing = 710;  // In `double`; beyond it, the bits of 2ⁿ would wrap around.
  if constexpr (Size == Block<Real>::size()) {
    return exponential<Subtrahend>(std::is_same_v<Real, double> ? lower(x, Real(overflowing)) : x);
  } else {
    Lanes<Real, Size> result;
    for (int first = 0; first < Size; first += Block<Real>::size())
      exponentials<Subtrahend>(block_from(x, first)).store(&result[first]);
    return result;
  }
}

/// ln(1 + x). The quotient makes up for the rounding of 1 + x (Goldberg, Computing Surveys 23, 5, theorem 4).
template <class Real, int Size>
Lanes<Real, Size> log_one_plus(const Lanes<Real, Size>& x) {
  const Lanes<Real, Size> sum = x + Real(1);
  const Lanes<Real, Size> kept = sum - Real(1);
  return where(abs(kept), sum.log() * (x / where(abs(kept), kept, sum)), x);
}

}  // namespace kinmix::detail
