// Errors as the tests measure them. A NaN counts as an infinite error, which std::max cannot drop.
#pragma once

#include <cmath>
#include <limits>
#include <string>

namespace testing {

// What the property tests allow, in units of the tolerance, since kinmix estimates its error and does not bound it.
constexpr double allowed_tolerances = 2;

template <class Value>
double magnitude(const Value& value) {
  const double size = std::abs(static_cast<double>(value));
  return std::isnan(size) ? std::numeric_limits<double>::infinity() : size;
}

template <class Value, class Reference>
double relative_error(const Value& value, const Reference& reference) {
  return magnitude(static_cast<Reference>(value) / reference - 1);
}

// The largest of some errors, and whose it is.
struct Worst {
  double error = 0;
  std::string where;

  void consider(const std::string& name, long double value, long double reference, long double scale) {
    const double relative = value == reference && std::isfinite(value) ? 0 : magnitude((value - reference) / scale);
    if (relative > error) *this = {relative, name};
  }
};

}  // namespace testing
