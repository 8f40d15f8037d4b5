/// @file
/// A fixed number of values that are computed together, as the inner loops need them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>

#include "kinmix/numerics/detail/vectors/packets.hpp"
#include "kinmix/numerics/detail/wide_arithmetic.hpp"

namespace kinmix::detail {

template <class Real>
constexpr bool vectorises = std::is_same_v<Real, float> || std::is_same_v<Real, double>;

/// The bytes of a vector register.
constexpr std::size_t register_size = std::clamp<std::size_t>(EIGEN_MAX_STATIC_ALIGN_BYTES, 16, 64);

/// Arithmetic on Eigen's packets, which are the vector registers of each processor, or single numbers. Eigen's arrays
/// would give every formula types of its own, which add to the time that a user's program takes to compile.
template <class Real, int Size>
class Lanes {
 public:
  /// Leaves the values undefined.
  KINMIX_DETAIL_INLINE Lanes() {}  // NOLINT(modernize-use-equals-default): with that, a vector would zero them

  KINMIX_DETAIL_INLINE explicit Lanes(const Real& value) {
    const auto packet = packets::pset1<Packet>(value);
    KINMIX_DETAIL_UNROLL
    for (int k = 0; k < Size; k += width) set(k, packet);
  }

  // An ordinary copy may move half registers, and stall the next load of a whole one.
  KINMIX_DETAIL_INLINE Lanes(const Lanes& other) { *this = other; }
  KINMIX_DETAIL_INLINE Lanes& operator=(const Lanes& other) {  // NOLINT(bugprone-unhandled-self-assignment)
    KINMIX_DETAIL_UNROLL
    for (int k = 0; k < Size; k += width) set(k, other.get(k));
    return *this;
  }
  ~Lanes() = default;

  KINMIX_DETAIL_INLINE static Lanes load(const Real* from) {
    Lanes result;
    KINMIX_DETAIL_UNROLL
    for (int k = 0; k < Size; k += width) result.set(k, packets::ploadu<Packet>(from + k));
    return result;
  }

  KINMIX_DETAIL_INLINE void store(Real* to) const {
    KINMIX_DETAIL_UNROLL
    for (int k = 0; k < Size; k += width) packets::pstoreu(to + k, get(k));
  }

  static constexpr int size() { return Size; }
  KINMIX_DETAIL_INLINE Real* data() { return values_; }
  [[nodiscard]] KINMIX_DETAIL_INLINE const Real* data() const { return values_; }
  KINMIX_DETAIL_INLINE Real& operator[](int lane) { return values_[lane]; }
  KINMIX_DETAIL_INLINE const Real& operator[](int lane) const { return values_[lane]; }

/// A function of two arrays, or of an array and a number, from one of two packets.
#define KINMIX_DETAIL_PAIRWISE(name, operation)                                                  \
  KINMIX_DETAIL_INLINE friend Lanes name(const Lanes& a, const Lanes& b) {                       \
    Lanes result;                                                                                \
    KINMIX_DETAIL_UNROLL                                                                         \
    for (int k = 0; k < Size; k += width) result.set(k, packets::operation(a.get(k), b.get(k))); \
    return result;                                                                               \
  }                                                                                              \
  KINMIX_DETAIL_INLINE friend Lanes name(const Lanes& a, const Real& b) {                        \
    const auto packet = packets::pset1<Packet>(b);                                               \
    Lanes result;                                                                                \
    KINMIX_DETAIL_UNROLL                                                                         \
    for (int k = 0; k < Size; k += width) result.set(k, packets::operation(a.get(k), packet));   \
    return result;                                                                               \
  }                                                                                              \
  KINMIX_DETAIL_INLINE friend Lanes name(const Real& a, const Lanes& b) { return name(Lanes(a), b); }
  KINMIX_DETAIL_PAIRWISE(operator+, padd)
  KINMIX_DETAIL_PAIRWISE(operator-, psub)
  KINMIX_DETAIL_PAIRWISE(operator*, pmul)
  KINMIX_DETAIL_PAIRWISE(operator/, pdiv)
  KINMIX_DETAIL_PAIRWISE(higher, pmax)
  KINMIX_DETAIL_PAIRWISE(lower, pmin)
#undef KINMIX_DETAIL_PAIRWISE

  /// ab + c, in one instruction where the processor has it. Not every compiler joins the two by itself.
  KINMIX_DETAIL_INLINE friend Lanes multiply_add(const Lanes& a, const Lanes& b, const Lanes& c) {
    Lanes result;
    KINMIX_DETAIL_UNROLL
    for (int k = 0; k < Size; k += width) result.set(k, packets::pmadd(a.get(k), b.get(k), c.get(k)));
    return result;
  }

  /// 1 where a < b, and otherwise 0, also for a NaN. A product of such conditions is their conjunction.
  KINMIX_DETAIL_INLINE friend Lanes below(const Lanes& a, const Lanes& b) { return choose(a, b, Lanes(1), Lanes(0)); }
  KINMIX_DETAIL_INLINE friend Lanes below(const Lanes& a, const Real& b) { return below(a, Lanes(b)); }
  KINMIX_DETAIL_INLINE friend Lanes below(const Real& a, const Lanes& b) { return below(Lanes(a), b); }

  /// `then` where `condition` is positive.
  KINMIX_DETAIL_INLINE friend Lanes where(const Lanes& condition, const Lanes& then, const Lanes& otherwise) {
    return choose(Lanes(0), condition, then, otherwise);
  }

  KINMIX_DETAIL_INLINE Lanes& operator+=(const Lanes& other) {
    KINMIX_DETAIL_UNROLL
    for (int k = 0; k < Size; k += width) set(k, packets::padd(get(k), other.get(k)));
    return *this;
  }
  template <class Other>
  KINMIX_DETAIL_INLINE Lanes& operator-=(const Other& other) {
    return *this = *this - other;
  }
  template <class Other>
  KINMIX_DETAIL_INLINE Lanes& operator*=(const Other& other) {
    return *this = *this * other;
  }
  template <class Other>
  KINMIX_DETAIL_INLINE Lanes& operator/=(const Other& other) {
    return *this = *this / other;
  }

  /// These three are for finite numbers above 0, and sqrt() for 0 too. They may be off by one rounding error more than
  /// the processor's own, which with AVX-512 are much slower.
  [[nodiscard]] KINMIX_DETAIL_INLINE Lanes sqrt() const {
    Lanes result;
    if constexpr (in_software<Real>) {
      for (int k = 0; k < Size; ++k) result[k] = refined_sqrt(values_[k]);
    } else {
      KINMIX_DETAIL_UNROLL
      for (int k = 0; k < Size; k += width) result.set(k, packet_sqrt(get(k)));
    }
    return result;
  }

  [[nodiscard]] KINMIX_DETAIL_INLINE Lanes rsqrt() const {
    Lanes result;
    if constexpr (in_software<Real>) {
      result = Real(1) / sqrt();
    } else {
      KINMIX_DETAIL_UNROLL
      for (int k = 0; k < Size; k += width) result.set(k, packet_rsqrt(get(k)));
    }
    return result;
  }

  [[nodiscard]] KINMIX_DETAIL_INLINE Lanes reciprocal() const {
    Lanes result;
    KINMIX_DETAIL_UNROLL
    for (int k = 0; k < Size; k += width) result.set(k, packet_reciprocal(get(k)));
    return result;
  }

  // Not every processor has these two as packets.
  [[nodiscard]] Lanes exp() const { return load(Array(Eigen::Map<const Array>(values_).exp()).data()); }
  [[nodiscard]] Lanes log() const { return load(Array(Eigen::Map<const Array>(values_).log()).data()); }

  [[nodiscard]] KINMIX_DETAIL_INLINE Real sum() const {
    Packet all = get(0);
    KINMIX_DETAIL_UNROLL
    for (int k = width; k < Size; k += width) all = packets::padd(all, get(k));
    return packets::predux(all);
  }

  // Eigen takes the extreme of a packet only if its size is a power of 2, which that of a wide type need not be.
  [[nodiscard]] Real highest() const {
    Packet all = get(0);
    for (int k = width; k < Size; k += width) all = packets::pmax(all, get(k));
    if constexpr (width == 1) {
      return all;
    } else {
      return packets::predux_max(all);
    }
  }

  [[nodiscard]] Real lowest() const { return -(Real(0) - *this).highest(); }

 private:
  using Array = Eigen::Array<Real, Size, 1>;
  using Packet = typename packets::find_best_packet<Real, Size>::type;
  static constexpr int width = packets::unpacket_traits<Packet>::size;
  static_assert(Size % width == 0);

  /// a < b ? then : otherwise.
  KINMIX_DETAIL_INLINE static Lanes choose(const Lanes& a, const Lanes& b, const Lanes& then, const Lanes& otherwise) {
    using namespace packets;
    Lanes result;
    KINMIX_DETAIL_UNROLL
    for (int k = 0; k < Size; k += width) {
      if constexpr (width == 1) {
        result[k] = a[k] < b[k] ? then[k] : otherwise[k];
      } else {
        result.set(k, pselect(pcmp_lt(a.get(k), b.get(k)), then.get(k), otherwise.get(k)));
      }
    }
    return result;
  }

  [[nodiscard]] KINMIX_DETAIL_INLINE Packet get(int first) const { return packets::pload<Packet>(values_ + first); }
  KINMIX_DETAIL_INLINE void set(int first, const Packet& packet) { packets::pstore(values_ + first, packet); }

  // NOLINTNEXTLINE(modernize-avoid-c-arrays): needs no calls to inline
  alignas(Packet) Real values_[static_cast<std::size_t>(Size)];
};

/// With these, one formula serves for Lanes and for single numbers.
template <class Real, int Size>
KINMIX_DETAIL_INLINE inline Lanes<Real, Size> abs(const Lanes<Real, Size>& x) {
  return higher(x, Real(0) - x);
}

template <class Real>
Real below(const Real& a, const Real& b) {
  return a < b ? 1 : 0;
}

template <class Real>
Real where(const Real& condition, const Real& then, const Real& otherwise) {
  return condition > 0 ? then : otherwise;
}

template <class Real>
Real higher(const Real& a, const Real& b) {
  return (std::max)(a, b);
}

template <class Real>
Real lower(const Real& a, const Real& b) {
  return (std::min)(a, b);
}

}  // namespace kinmix::detail
