/// @file
/// Tools to ask at compile time what a policy provides.
#pragma once

#include <type_traits>

namespace kinmix::detail {

struct Missing {};

template <class Void, template <class...> class Expression, class... Arguments>
struct Detector {
  using Result = Missing;
};

template <template <class...> class Expression, class... Arguments>
struct Detector<std::void_t<Expression<Arguments...>>, Expression, Arguments...> {
  using Result = std::decay_t<Expression<Arguments...>>;
};

/// The type of an expression, or Missing if it does not compile.
template <template <class...> class Expression, class... Arguments>
using Detected = typename Detector<void, Expression, Arguments...>::Result;

template <template <class...> class Expression, class... Arguments>
constexpr bool provides = !std::is_same_v<Detected<Expression, Arguments...>, Missing>;

/// Whether a policy's result keeps the precision Real. Missing passes, so that one mistake gives one message.
template <class Result, class Real>
constexpr bool keeps_precision =
    std::is_same_v<Result, Real> || std::is_integral_v<Result> || std::is_same_v<Result, Missing>;

}  // namespace kinmix::detail
