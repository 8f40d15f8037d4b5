/// @file
/// Roots and maxima of functions of one variable, by Boost's TOMS algorithm 748 and Brent's method.
#pragma once

// Physics codes often define pi as a macro, and Boost uses it as a name.
#pragma push_macro("pi")
#undef pi
#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <utility>
#pragma pop_macro("pi")

#include <cstdint>
#include <exception>
#include <functional>
#include <optional>

#include "kinmix/numerics/real.hpp"

namespace kinmix::detail {

/// A function of one variable. A search or a quadrature that takes it is compiled once for each number type, and not
/// for each caller. The indirect call is cheap beside the functions that they evaluate.
template <class Real>
using RealFunction = NotDeduced<std::function<Real(const Real&)>>;

/// A value of a function.
template <class Real>
struct Evaluated {
  Real x;
  Real value;
};

/// The root of `function` between two values of opposite sign, to the type's precision relative to |root| + `size`.
/// The ends are not evaluated again, since a value within rounding of 0 could change its sign.
template <class Real>
Real find_root(const RealFunction<Real>& function, Evaluated<Real> low, Evaluated<Real> high, const Real& size) {
  if (high.x < low.x) std::swap(low, high);
  if (low.value == 0 || low.x == high.x) return low.x;
  if (!(low.value < 0 ? high.value >= 0 : low.value > 0 && high.value <= 0))
    fail<ConvergenceError>({"no root lies between ", low.x, " and ", high.x});
  const auto close = [&](const Real& a, const Real& b) { return abs(a - b) <= 4 * epsilon<Real>() * (abs(a) + size); };
  const std::uintmax_t limit = 4 * static_cast<std::uintmax_t>(binary_digits<Real>);
  std::uintmax_t iterations = limit;
  const auto bracket =
      boost::math::tools::toms748_solve(std::cref(function), low.x, high.x, low.value, high.value, close, iterations);
  if (iterations >= limit) fail<ConvergenceError>({"no root was found between ", low.x, " and ", high.x});
  return (bracket.first + bracket.second) / 2;
}

/// Where `function` has its maximum between `low` and `high`.
template <class Real>
Real find_maximum(const RealFunction<Real>& function, const Real& low, const Real& high) {
  const auto place = [&](const Real& fraction) -> Real { return min<Real>(low + fraction * (high - low), high); };
  const auto negated = [&](const Real& fraction) -> Real { return -function(place(fraction)); };
  return place(boost::math::tools::brent_find_minima(negated, Real(0), Real(1), binary_digits<Real>).first);
}

/// The root of an increasing function of a logarithm, searched outward from `guess`; empty if there is none. The
/// function may throw NoSolution outside an interval. If the root lies beyond that interval, so does this function.
template <class Real>
std::optional<Real> find_increasing_root(const RealFunction<Real>& function, const Real& guess) {
  constexpr int most_probes = 16;         // For a first value, at distances that grow to 8.
  constexpr double finest = 1.0 / 65536;  // A root closer than this to the end of the interval counts as beyond it.
  constexpr int farthest = 40;            // Seventeen orders of magnitude.
  std::exception_ptr failure;
  const auto attempt = [&](const Real& x) -> std::optional<Real> {
    try {
      return function(x);
    } catch (const NoSolution&) {
      if (!failure) failure = std::current_exception();
      return std::nullopt;
    }
  };
  Real x = guess;
  auto value = attempt(x);
  for (int k = 1; !value && k <= most_probes; ++k) {
    x = guess + Real(k % 2 == 0 ? -k * k : k * k) / 32;
    value = attempt(x);
  }
  Real step = Real(1) / 4;
  for (int k = 0; value && k < 4 * most_probes && step > Real(finest) && abs(x - guess) < farthest; ++k) {
    if (*value == 0) return x;
    const Real next = *value < 0 ? Real(x + step) : Real(x - step);
    const auto there = attempt(next);
    if (!there) {
      step /= 4;
    } else if ((*there < 0) != (*value < 0)) {
      return find_root<Real>(function, {x, *value}, {next, *there}, 1);
    } else {
      x = next;
      value = there;
      step *= Real(3) / 2;
    }
  }
  if (failure) std::rethrow_exception(failure);
  return std::nullopt;
}

}  // namespace kinmix::detail
