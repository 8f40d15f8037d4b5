/// @file
/// Israel-Stewart theory with the coefficients of a simulation code.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/codes/detail/coefficient_checks.hpp"
#include "kinmix/hydro/transient.hpp"

namespace kinmix {
namespace codes {

/// The coefficients of closures::IsraelStewart, where each may be a function of the state.
///
/// @code
/// kinmix::codes::IsraelStewart<> music;
/// music.b_pi = 5;
/// music.lambda_Pipi = [](const kinmix::Equilibrium<>& state) { return 1.6 * state.conformal_breaking; };
/// @endcode
template <class Real = double>
struct IsraelStewart {
  Coefficient<Real> tau_pi = 1;                          ///< τ_π in units of τ_eq.
  Coefficient<Real> tau_Pi = 1;                          ///< τ_Π in units of τ_eq.
  std::optional<Coefficient<Real>> b_pi = std::nullopt;  ///< If set, τ_π = b η/(E + P) instead.
  std::optional<Coefficient<Real>> b_Pi = std::nullopt;  ///< If set, τ_Π = b ζ/((1/3 − c_s²)² (E + P)) instead.
  Coefficient<Real> delta_pipi = Real(Real(4) / 3);      ///< δ_ππ.
  Coefficient<Real> delta_PiPi = Real(Real(2) / 3);      ///< δ_ΠΠ.
  Coefficient<Real> tau_pipi = 0;                        ///< τ_ππ.
  Coefficient<Real> lambda_piPi = 0;                     ///< λ_πΠ.
  Coefficient<Real> lambda_Pipi = 0;                     ///< λ_Ππ.
  Coefficient<Real> phi7 = 0;                            ///< φ₇.

  /// The equations for π and Π.
  /// @throws NoSolution where a function is not finite, or makes a relaxation time negative.
  ClosureEquations<Real> operator()(const ClosureState<Real>& state) const;

  /// The names of the coefficients, in the order above.
  static std::vector<std::string> names();

  /// Sets a coefficient by its name.
  /// @throws InvalidParameter if there is none of that name, or for a constant outside its range.
  void set(const std::string& name, const Coefficient<Real>& value);
};

}  // namespace codes

namespace closures {

/// Israel-Stewart theory with coefficients that may be functions.
template <class Real = double>
using VaryingIsraelStewart = codes::IsraelStewart<Real>;

/// @cond
template <class Real>
inline constexpr Theory theory_of<codes::IsraelStewart<Real>> = theory_of<IsraelStewart<Real>>;
/// @endcond

}  // namespace closures

namespace detail {

/// Calls `visit(name, member, sign)` for each coefficient. `member(closure)` is that coefficient in a closure of either
/// kind; for b_pi and b_Pi it is optional.
template <class Visit>
void for_each_coefficient(const Visit& visit) {
  // clang-format off
  visit("tau_pi", [](auto& c) -> auto& { return c.tau_pi; }, Sign::not_negative);
  visit("tau_Pi", [](auto& c) -> auto& { return c.tau_Pi; }, Sign::not_negative);
  visit("b_pi", [](auto& c) -> auto& { return c.b_pi; }, Sign::not_negative);
  visit("b_Pi", [](auto& c) -> auto& { return c.b_Pi; }, Sign::not_negative);
  visit("delta_pipi", [](auto& c) -> auto& { return c.delta_pipi; }, Sign::any);
  visit("delta_PiPi", [](auto& c) -> auto& { return c.delta_PiPi; }, Sign::any);
  visit("tau_pipi", [](auto& c) -> auto& { return c.tau_pipi; }, Sign::any);
  visit("lambda_piPi", [](auto& c) -> auto& { return c.lambda_piPi; }, Sign::any);
  visit("lambda_Pipi", [](auto& c) -> auto& { return c.lambda_Pipi; }, Sign::any);
  visit("phi7", [](auto& c) -> auto& { return c.phi7; }, Sign::any);
  // clang-format on
}

/// A coefficient, or null if it is not set.
template <class Real>
const codes::Coefficient<Real>* if_set(const codes::Coefficient<Real>& coefficient) {
  return &coefficient;
}

template <class Real>
const codes::Coefficient<Real>* if_set(const std::optional<codes::Coefficient<Real>>& coefficient) {
  return coefficient ? &*coefficient : nullptr;
}

/// The coefficients in one state.
template <class Real>
closures::IsraelStewart<Real> numbers_of(const codes::IsraelStewart<Real>& closure, const Real& tau,
                                         const Equilibrium<Real>& state) {
  closures::IsraelStewart<Real> numbers;
  for_each_coefficient([&](const char* name, auto member, Sign sign) {
    if (const auto* coefficient = if_set(member(closure)))
      member(numbers) = checked_value(name, *coefficient, sign, tau, state);
  });
  return numbers;
}

template <class Real>
void require_conformal(const codes::IsraelStewart<Real>& closure, ScaleTest<Real> test) {
  for_each_coefficient([&](const char* name, auto member, Sign /*sign*/) {
    if (const auto* coefficient = if_set(member(closure)))
      test.require(name, *coefficient, coefficient == &closure.lambda_Pipi);
  });
}

template <class Real>
BoundClosure<Real> bind_closure(codes::IsraelStewart<Real> closure, const Composition<Real>& /*composition*/,
                                const Real& /*tolerance*/) {
  BoundClosure<Real> bound = bind_pressures<Real>(closure);
  for_each_coefficient([&](const char* /*name*/, auto member, Sign /*sign*/) {
    const auto* coefficient = if_set(member(closure));
    bound.has_functions = bound.has_functions || (coefficient != nullptr && !coefficient->is_constant());
  });
  bound.require_conformal = [closure](const Model<Real>& model, const State<Real>& through) {
    require_conformal(closure, ScaleTest<Real>(model, through));
  };
  return bound;
}

}  // namespace detail

/// @cond
template <class Real>
ClosureEquations<Real> codes::IsraelStewart<Real>::operator()(const ClosureState<Real>& state) const {
  return detail::numbers_of(*this, state.tau, state.equilibrium)(state);
}

template <class Real>
std::vector<std::string> codes::IsraelStewart<Real>::names() {
  std::vector<std::string> result;
  detail::for_each_coefficient([&](const char* name, auto /*member*/, auto /*sign*/) { result.emplace_back(name); });
  return result;
}

template <class Real>
void codes::IsraelStewart<Real>::set(const std::string& name, const Coefficient<Real>& value) {
  bool known = false;
  detail::for_each_coefficient([&](const char* own, auto member, detail::Sign sign) {
    if (name != own) return;
    if (value.is_constant()) detail::checked_value<Real>(own, value, sign, 1, {});
    member(*this) = value;
    known = true;
  });
  if (!known) detail::reject({"coefficient"}, name, {"must be one of ", detail::joined(names())});
}
/// @endcond

}  // namespace kinmix
