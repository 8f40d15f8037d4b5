/// @file
/// Sums over the directions, for some neighbouring cells at once.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/transverse/detail/directions.hpp"
#include "kinmix/transverse/detail/landau_frame.hpp"
#include "kinmix/transverse/detail/march/distribution.hpp"

namespace kinmix::detail::plane {

/// A value of each of these cells. Two registers of AVX hide the latency of the division.
template <class Number>
using CellValues = Lanes<Number, cache_line / sizeof(Number)>;

template <class Number>
std::vector<Number> rounded(const Numbers& values) {
  std::vector<Number> result;
  for (const double value : values) result.push_back(static_cast<Number>(value));
  return result;
}

/// Directions in the number type of a march.
template <class Number>
struct DirectionTable {
  explicit DirectionTable(const Directions& directions)
      : cosines(rounded<Number>(directions.cosines())),
        sines(rounded<Number>(directions.sines())),
        speeds(rounded<Number>(directions.speeds())),
        weights(rounded<Number>(directions.weights())) {}

  std::vector<Number> cosines, sines, speeds, weights;
};

/// Σ F, Σ v_T F and Σ v_T² F at one azimuth.
template <class Values>
struct SpeedSums {
  Values plain{0}, once{0}, twice{0};

  KINMIX_DETAIL_INLINE void add_two(const Values& value, const Values& speed) {
    plain += value;
    once = multiply_add(value, speed, once);
  }

  KINMIX_DETAIL_INLINE void add_three(const Values& value, const Values& speed) {
    const Values flux = value * speed;
    plain += value;
    once += flux;
    twice = multiply_add(flux, speed, twice);
  }

  template <class Number>
  KINMIX_DETAIL_INLINE void add_to(Current<Values>& sum, Number cosine, Number sine) const {
    sum.t += plain;
    sum.x = multiply_add(once, Values(cosine), sum.x);
    sum.y = multiply_add(once, Values(sine), sum.y);
  }

  template <class Number>
  KINMIX_DETAIL_INLINE void add_to(Tensor<Values>& sum, Number cosine, Number sine) const {
    sum.tt += plain;
    sum.tx = multiply_add(once, Values(cosine), sum.tx);
    sum.ty = multiply_add(once, Values(sine), sum.ty);
    sum.xx = multiply_add(twice, Values(cosine * cosine), sum.xx);
    sum.xy = multiply_add(twice, Values(cosine * sine), sum.xy);
    sum.yy = multiply_add(twice, Values(sine * sine), sum.yy);
  }
};

}  // namespace kinmix::detail::plane
