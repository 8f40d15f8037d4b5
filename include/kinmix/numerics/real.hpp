/// @file
/// What follows from the number type: elementary functions, limits, tolerances and checks on arguments.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

#include "kinmix/numerics/errors.hpp"

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error \
    "kinmix refuses -ffast-math and its parts: they remove checks for NaN and reorder sums that the error control needs."
#endif

namespace kinmix {
namespace detail {

// Unqualified calls find these for the built-in types, and Boost's by argument-dependent lookup.
using std::abs;
using std::acos;
using std::asinh;
using std::ceil;
using std::cos;
using std::cosh;
using std::exp;
using std::expm1;
using std::isfinite;
using std::log;
using std::log1p;
using std::max;
using std::min;
using std::pow;
using std::sinh;
using std::sqrt;

template <class Real>
Real epsilon() {
  return std::numeric_limits<Real>::epsilon();
}

/// The bits of the significand, also of a decimal type.
template <class Real>
constexpr int binary_digits = (std::numeric_limits<Real>::radix == 10 ? 10 : 3) * std::numeric_limits<Real>::digits / 3;

/// A value that is computed from occupations, or 0 if those that have underflowed would have mattered.
template <class Real>
Real unless_underflowed(const Real& value) {
  return abs(value) * epsilon<Real>() < (std::numeric_limits<Real>::min)() ? Real(0) : value;
}

/// A size below which a quantity has started to lose digits to underflow.
template <class Real>
Real underflow() {
  return (std::numeric_limits<Real>::min)() / (epsilon<Real>() * epsilon<Real>());
}

/// The largest x for which exp(−x) is a normal number, capped for types with a practically unlimited exponent.
template <class Real>
constexpr int exponent_range = (std::min)(-(std::numeric_limits<Real>::min_exponent / 10), 1600) * 69 / 10;

/// The type for constants and tables that are computed once and should be correctly rounded.
template <class Real>
using Wider = std::conditional_t<std::is_floating_point_v<Real>, long double, Real>;

template <class Real>
Real half_turn() {
  return acos(Real(-1));
}

template <class Real>
constexpr Real square(const Real& x) {
  return x * x;
}

template <class Real>
Real integer_power(const Real& base, int exponent) {
  Real result(1);
  for (int i = 0; i < std::abs(exponent); ++i) result *= base;
  return exponent < 0 ? 1 / result : result;
}

template <class Type>
struct Identity {
  using Result = Type;
};

/// Keeps an argument out of class template argument deduction, so that `{0.2, 10}` is allowed.
template <class Type>
using NotDeduced = typename Identity<Type>::Result;

/// The precision that a literal stands for: an integer counts as `double`.
template <class Number>
using PrecisionOf = std::conditional_t<std::is_integral_v<Number>, double, Number>;

/// Clang does not announce -funsafe-math-optimizations, so its effect is looked for.
inline void require_strict_arithmetic() {
  const volatile double hidden = 1e30;
  const double large = hidden;
  if ((large + 1) - large != 0)
    fail<Error>({"kinmix refuses -funsafe-math-optimizations: it reorders sums that the error control needs"});
}

/// Instantiating this refuses a number type that the formulas cannot be written in.
template <class Real>
struct NumberType {
  static_assert(std::is_same_v<decltype(std::declval<const Real&>() + std::declval<const Real&>()), Real>,
                "kinmix: the number type must not use expression templates; choose boost::multiprecision::et_off");
  static constexpr bool checked = true;
};

template <class Real>
void require_finite(Pieces parameter, const Real& value) {
  if (!isfinite(value)) reject(parameter, value, {"must be finite"});
}

template <class Real>
void require_positive(Pieces parameter, const Real& value) {
  if (!(value > 0) || !isfinite(value)) reject(parameter, value, {"must be positive and finite"});
}

template <class Real>
void require_not_negative(Pieces parameter, const Real& value) {
  if (!(value >= 0) || !isfinite(value)) reject(parameter, value, {"must be finite and not negative"});
}

}  // namespace detail

/// The relative tolerance used unless another is given: two thirds of the type's decimal digits, 1e-10 for `double`.
template <class Real>
Real default_tolerance() {
  return detail::integer_power(Real(10), -2 * std::numeric_limits<Real>::digits10 / 3);
}

/// The tightest relative tolerance that a solver accepts: 256 times the type's epsilon, 5.7e-14 for `double`.
template <class Real>
Real smallest_tolerance() {
  return 256 * detail::epsilon<Real>();
}

namespace detail {

template <class Real>
void require_tolerance(const Real& tolerance) {
  if (!(tolerance >= smallest_tolerance<Real>() && tolerance <= Real(1) / 100)) {
    reject({"tolerance"}, tolerance,
           {"at this precision it must be between ", smallest_tolerance<Real>(), " and 0.01"});
  }
}

}  // namespace detail
}  // namespace kinmix
