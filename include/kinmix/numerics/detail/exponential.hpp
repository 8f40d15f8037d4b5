/// @file
/// The exponential of a block.
///
/// The integrals spend most of their time here. Eigen's version for `double` divides, and scales in four steps to reach
/// subnormal results; with AVX-512 it takes five times as long as this one.
#pragma once

#include <cfloat>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

/// 2ⁿ, where the last bits of `biased` hold n + 1023.
KINMIX_DETAIL_HINT(always_inline) inline Block<double> power_of_two(const Block<double>& biased) {
  constexpr std::size_t bytes = EIGEN_MAX_STATIC_ALIGN_BYTES > 16 ? EIGEN_MAX_STATIC_ALIGN_BYTES : 16;
  using Bits KINMIX_DETAIL_HINT(vector_size(bytes)) = std::uint64_t;
  constexpr int lanes = sizeof(Bits) / sizeof(double);
  Block<double> result;
  for (int lane = 0; lane < result.size(); lane += lanes) {
    Bits bits;
    std::memcpy(&bits, biased.data() + lane, sizeof bits);
    bits <<= DBL_MANT_DIG - 1;
    std::memcpy(result.data() + lane, &bits, sizeof bits);
  }
  return result;
}

/// exp(x), for x up to exponent_range. Below minus that, it gives a negligible number.
template <class Real>
KINMIX_DETAIL_HINT(always_inline)
inline Block<Real> exponential(const Block<Real>& x) {
  if constexpr (std::is_same_v<Real, double> && FLT_EVAL_METHOD == 0) {
    // x = n ln 2 + r. Adding 1.5 · 2⁵² rounds to an integer, and n times the leading part of ln 2 is exact.
    constexpr double bias = 0x1.8p52 + 1023;
    const Block<Real> bounded = x.cwiseMax(Real(-exponent_range<Real>));
    const Block<Real> biased = bounded * 1.4426950408889634 + bias;
    const Block<Real> n = biased - bias;
    const Block<Real> r = n * -0x1.a39ef35793c76p-33 + Block<Real>(n * -0x1.62e42feep-1 + bounded);
    // Taylor's series to r¹³, as two chains.
    const Block<Real> r2 = r * r;
    Block<Real> odd = r2 * (1.0 / 6227020800) + 1.0 / 39916800;
    Block<Real> even = r2 * (1.0 / 479001600) + 1.0 / 3628800;
    const auto add = [&](double odd_factorial, double even_factorial) {
      odd = odd * r2 + 1 / odd_factorial;
      even = even * r2 + 1 / even_factorial;
    };
    add(362880, 40320);
    add(5040, 720);
    add(120, 24);
    add(6, 2);
    const Block<Real> scale = power_of_two(biased);
    return Block<Real>(Block<Real>(odd * r + even) * r2 + r) * scale + scale;
  } else {
    return x.exp();
  }
}

}  // namespace kinmix::detail
