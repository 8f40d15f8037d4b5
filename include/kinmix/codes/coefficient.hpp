/// @file
/// A transport coefficient as a simulation code defines it: a number, or a function of the state.
#pragma once

#include <functional>
#include <type_traits>
#include <utility>

#include "kinmix/equilibrium/any_relaxation.hpp"

/// Testing simulation codes as they are: their fluid, their equations, and the errors of their output.
namespace kinmix::codes {

/// A number, or a callable of `(const Equilibrium<Real>&)` or of `(Real tau, const Equilibrium<Real>&)`. The callable
/// may have kinks and jumps. It is called at trial states too, so it must be a pure function.
template <class Real = double>
class Coefficient {
 public:
  /// A constant.
  template <class Number, std::enable_if_t<std::is_convertible_v<Number, Real>, int> = 0>
  Coefficient(const Number& constant) : constant_(static_cast<Real>(constant)) {}

  /// A function of the equilibrium, and perhaps of the time in fm.
  template <class Function, std::enable_if_t<!std::is_convertible_v<Function, Real> &&
                                                 (detail::provides<detail::TimeAndStateCall, Function, Real> ||
                                                  detail::provides<detail::StateCall, Function, Real>),
                                             int> = 0>
  Coefficient(Function function) {
    if constexpr (detail::provides<detail::TimeAndStateCall, Function, Real>) {
      function_ = std::move(function);
    } else {
      function_ = [function = std::move(function)](const Real& /*tau*/, const Equilibrium<Real>& state) {
        return function(state);
      };
    }
  }

  /// Whether it was made from a number.
  [[nodiscard]] bool is_constant() const { return !function_; }

  /// Its value at `tau` (fm) in an equilibrium.
  Real operator()(const Real& tau, const Equilibrium<Real>& state) const {
    return function_ ? function_(tau, state) : constant_;
  }

 private:
  Real constant_ = 0;
  std::function<Real(const Real&, const Equilibrium<Real>&)> function_;
};

}  // namespace kinmix::codes
