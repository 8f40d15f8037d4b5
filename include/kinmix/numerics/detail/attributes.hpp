/// @file
/// The one place that speaks to a particular compiler.
#pragma once

#include <type_traits>

/// A hint for the optimiser of GCC and Clang; other compilers never see it. `cold` marks large functions that run once
/// in a solve, which shortens every user's compile time. `always_inline` and `noinline` keep the innermost
/// loops in registers. Add one only if benchmarks/run shows the gain.
#if defined(__GNUC__)
#define KINMIX_DETAIL_HINT(attribute) [[gnu::attribute]]
#else
#define KINMIX_DETAIL_HINT(attribute)
#endif

namespace kinmix::detail {

template <class Body>
KINMIX_DETAIL_HINT(flatten)
auto flattened(const Body& body) {
  return body();
}

/// Runs an inner loop with all its calls inlined, which -O2 does not do for Eigen by itself. That is only for the types
/// that vectorise: with a software number type it would take GCC more than ten minutes.
template <class Real, class Body>
auto inlined(const Body& body) {
  if constexpr (std::is_same_v<Real, float> || std::is_same_v<Real, double>) {
    return flattened(body);
  } else {
    return body();
  }
}

}  // namespace kinmix::detail
