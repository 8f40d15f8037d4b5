/// @file
/// The rest frame of a traceless T^μν, for one cell or for Lanes of them.
#pragma once

#include "kinmix/numerics/detail/vectors/lanes.hpp"

namespace kinmix::detail::plane {

/// The components of a symmetric tensor along τ, x and y.
template <class Value>
struct Tensor {
  Value tt, tx, ty, xx, xy, yy;
};

/// The components of a vector along τ, x and y.
template <class Value>
struct Current {
  Value t, x, y;
};

/// A velocity, and the energy density over T^ττ that an observer with it sees.
template <class Value>
struct Frame {
  Value x, y, energy;
};

inline double root(double value) { return sqrt(value); }

template <class Number, int Size>
KINMIX_DETAIL_INLINE inline Lanes<Number, Size> root(const Lanes<Number, Size>& value) {
  return value.sqrt();
}

/// The frame of an ideal fluid with the same energy and momentum.
/// @param tensor with T^ττ = 1.
/// @param fastest the largest square of the velocity.
template <class Value>
KINMIX_DETAIL_INLINE inline Frame<Value> ideal_frame(const Tensor<Value>& tensor, const Value& fastest) {
  const Value momentum = tensor.tx * tensor.tx + tensor.ty * tensor.ty;
  const Value slowed = root(fastest / higher(momentum, fastest));
  const Value factor = Value(3) * slowed / (Value(2) + root(Value(4) - Value(3) * lower(momentum, fastest)));
  return {factor * tensor.tx, factor * tensor.ty, Value(1) - factor * slowed * momentum};
}

/// u_μ T^μν u_ν/T^ττ. Landau's frame makes it smallest.
template <class Value>
KINMIX_DETAIL_INLINE inline Value energy_seen(const Tensor<Value>& t, const Value& x, const Value& y) {
  const Value stress = x * (t.xx * x + Value(2) * (t.xy * y - t.tx)) + y * (t.yy * y - Value(2) * t.ty);
  return (Value(1) + stress) / (Value(1) - x * x - y * y);
}

/// Solves (E + T^ij) v_j = T^τi with the E of `frame`. Repeating that is Newton's method for the eigenvalue, and
/// descends to it from any frame. A tensor that no particles can have ends with an energy that is not positive.
template <class Value>
KINMIX_DETAIL_INLINE inline Frame<Value> closer_to_landau(const Tensor<Value>& t, const Frame<Value>& frame,
                                                          const Value& fastest) {
  const Value xx = frame.energy + t.xx;
  const Value yy = frame.energy + t.yy;
  const Value determinant = higher(xx * yy - t.xy * t.xy, (Value(1) - fastest) * (Value(1) - fastest));
  Value x = (yy * t.tx - t.xy * t.ty) / determinant;
  Value y = (xx * t.ty - t.xy * t.tx) / determinant;
  const Value slowed = root(fastest / higher(x * x + y * y, fastest));
  x = x * slowed;
  y = y * slowed;
  return {x, y, energy_seen(t, x, y)};
}

/// Landau's frame of a tensor with T^ττ = 1, to the precision of `double`. Its energy is 0 if there is none.
inline Frame<double> landau_frame(const Tensor<double>& tensor) {
  constexpr double fastest = 1 - 1e-8;  // Beyond, the rounding of T^ττ is as large as E.
  constexpr int most_iterations = 40;   // Near the speed of light, each one halves E.
  Frame<double> frame = ideal_frame(tensor, fastest);
  frame.energy = energy_seen(tensor, frame.x, frame.y);
  for (int iteration = 0; iteration < most_iterations && frame.energy > 0; ++iteration) {
    const double before = frame.energy;
    frame = closer_to_landau(tensor, frame, fastest);
    const double interval = 1 - square(frame.x) - square(frame.y);
    if (interval < 2 * (1 - fastest)) break;
    if (abs(before - frame.energy) * interval < 64 * epsilon<double>() && frame.energy > 0) return frame;
  }
  return {0, 0, 0};
}

}  // namespace kinmix::detail::plane
