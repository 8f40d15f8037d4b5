/// @file
/// Eigen's packets, and quicker roots and reciprocals for those of AVX-512. Eigen does not promise to keep what it has
/// in Eigen::internal, so this is the only header that names it.
#pragma once

// Physics codes often define pi as a macro, and Eigen uses it as a name.
#pragma push_macro("pi")
#undef pi
#if defined(__GNUC__) && !defined(__clang__)
// GCC 12 warns wrongly about its own AVX-512 intrinsics.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
#include <Eigen/Core>
#pragma GCC diagnostic pop
#else
#include <Eigen/Core>
#endif
#pragma pop_macro("pi")

static_assert(EIGEN_VERSION_AT_LEAST(3, 4, 0), "kinmix needs Eigen 3.4 or later");

#include <limits>

#include "kinmix/numerics/detail/attributes.hpp"

namespace kinmix::detail {

/// All that kinmix needs of the packets.
namespace packets {
using Eigen::internal::find_best_packet;
using Eigen::internal::padd;
using Eigen::internal::pcmp_lt;
using Eigen::internal::pdiv;
using Eigen::internal::pload;
using Eigen::internal::ploadu;
using Eigen::internal::pmadd;
using Eigen::internal::pmax;
using Eigen::internal::pmin;
using Eigen::internal::pmul;
using Eigen::internal::predux;
using Eigen::internal::predux_max;
using Eigen::internal::pselect;
using Eigen::internal::pset1;
using Eigen::internal::pstore;
using Eigen::internal::pstoreu;
using Eigen::internal::psub;
using Eigen::internal::unpacket_traits;
}  // namespace packets

template <class Packet>
KINMIX_DETAIL_INLINE inline Packet packet_sqrt(const Packet& x) {
  return Eigen::internal::psqrt(x);
}

template <class Packet>
KINMIX_DETAIL_INLINE inline Packet packet_rsqrt(const Packet& x) {
  return Eigen::internal::prsqrt(x);
}

template <class Packet>
KINMIX_DETAIL_INLINE inline Packet packet_reciprocal(const Packet& x) {
  return Eigen::internal::pdiv(Eigen::internal::pset1<Packet>(1), x);
}

#ifdef EIGEN_VECTORIZE_AVX512
// NOLINTBEGIN(portability-simd-intrinsics)
// With the processor's own square root, the streaming kernels take 1.8 times as long.
// The processor's estimates y have 14 bits, so a series to the third power of the residual e gives all 53.

/// value/√(1 − e), where e = 1 − (xy) y.
KINMIX_DETAIL_INLINE inline __m512d corrected_root(__m512d value, __m512d xy, __m512d y) {
  const __m512d e = _mm512_fnmadd_pd(xy, y, _mm512_set1_pd(1));
  const __m512d inner = _mm512_fmadd_pd(e, _mm512_set1_pd(5.0 / 16), _mm512_set1_pd(3.0 / 8));
  return _mm512_fmadd_pd(_mm512_mul_pd(value, e), _mm512_fmadd_pd(inner, e, _mm512_set1_pd(0.5)), value);
}

KINMIX_DETAIL_INLINE inline __m512d packet_sqrt(const __m512d& x) {
  const __m512d y = _mm512_rsqrt14_pd(_mm512_max_pd(x, _mm512_set1_pd((std::numeric_limits<double>::min)())));
  const __m512d root = _mm512_mul_pd(x, y);
  return corrected_root(root, root, y);
}

KINMIX_DETAIL_INLINE inline __m512d packet_rsqrt(const __m512d& x) {
  const __m512d y = _mm512_rsqrt14_pd(x);
  return corrected_root(y, _mm512_mul_pd(x, y), y);
}

/// y/(1 − e), where e = 1 − xy.
KINMIX_DETAIL_INLINE inline __m512d packet_reciprocal(const __m512d& x) {
  const __m512d y = _mm512_rcp14_pd(x);
  const __m512d e = _mm512_fnmadd_pd(x, y, _mm512_set1_pd(1));
  return _mm512_fmadd_pd(y, _mm512_fmadd_pd(_mm512_fmadd_pd(e, e, e), e, e), y);
}
// NOLINTEND(portability-simd-intrinsics)
#endif

}  // namespace kinmix::detail
