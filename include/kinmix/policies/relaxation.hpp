/// @file
/// The relaxation-time policies. Each returns τ_eq in fm for a Landau-matched Equilibrium.
///
/// A policy of your own is any callable, a lambda too, of one of these forms:
///
///     Real operator()(const Equilibrium<Real>& state) const;
///     Real operator()(Real tau, const Equilibrium<Real>& state) const;
///
/// One that reads only T of the state is faster with `static constexpr bool reads_temperature_only = true`.
#pragma once

#include <functional>
#include <type_traits>
#include <utility>

#include "kinmix/policies/detail/requirements.hpp"
#include "kinmix/policies/units.hpp"

namespace kinmix {

template <class Real>
struct Equilibrium;

/// τ_eq is constant.
template <class Real = double>
class ConstantRelaxation {
 public:
  /// @param time in fm.
  explicit ConstantRelaxation(const detail::NotDeduced<Real>& time) : time_(time) {
    detail::require_positive({"relaxation time"}, time);
  }

  /// τ_eq in fm.
  template <class Matched>
  Real operator()(const Matched& /*state*/) const {
    return time_;
  }

 private:
  Real time_;
};

/// τ_eq = 5 X ħc/T, for which a massless gas without charge has η/s = X.
template <class Real = double>
class ConformalRelaxation {
 public:
  /// @param eta_over_s X, in units of ħ.
  explicit ConformalRelaxation(const detail::NotDeduced<Real>& eta_over_s) : factor_(5 * eta_over_s * hbar_c<Real>()) {
    detail::require_positive({"eta_over_s"}, eta_over_s);
  }

  /// τ_eq in fm.
  template <class Matched>
  Real operator()(const Matched& state) const {
    return factor_ / state.temperature;
  }

 private:
  Real factor_;
};

/// τ_eq is such that η/(ħc s) of the whole mixture in equilibrium is a given number, or a given function.
template <class Real = double>
class EtaOverSRelaxation {
 public:
  /// @param eta_over_s in units of ħ.
  explicit EtaOverSRelaxation(const detail::NotDeduced<Real>& eta_over_s) : factor_(eta_over_s * hbar_c<Real>()) {
    detail::require_positive({"eta_over_s"}, eta_over_s);
  }

  /// @param eta_over_s a callable of `const Equilibrium<Real>&`, as for η/s(T, μ). It must be a pure function.
  template <class Function, std::enable_if_t<!std::is_constructible_v<Real, Function> &&
                                                 std::is_invocable_v<const Function&, const Equilibrium<Real>&>,
                                             int> = 0>
  explicit EtaOverSRelaxation(Function eta_over_s) : factor_(hbar_c<Real>()), function_(std::move(eta_over_s)) {}

  /// @cond
  friend bool is_function(const EtaOverSRelaxation& policy) { return policy.function_ != nullptr; }
  /// @endcond

  /// τ_eq in fm.
  template <class Matched>
  Real operator()(const Matched& state) const {
    Real time = factor_ * state.entropy_density / state.shear_modulus;
    if (!function_) return time;
    if constexpr (std::is_convertible_v<const Matched&, const Equilibrium<Real>&>) {
      return time * function_(state);
    } else {
      throw InvalidParameter("state", ": a function for eta_over_s needs an Equilibrium");
    }
  }

 private:
  Real factor_;
  std::function<Real(const Equilibrium<Real>&)> function_;
};

/// τ_eq = time × (temperature/T)^exponent.
template <class Real = double>
class PowerLawRelaxation {
 public:
  /// @param time τ_eq in fm at the reference temperature.
  /// @param temperature the reference, in GeV.
  /// @param exponent 0 gives a constant and 1 a conformal relaxation time.
  PowerLawRelaxation(const detail::NotDeduced<Real>& time, const detail::NotDeduced<Real>& temperature,
                     const detail::NotDeduced<Real>& exponent)
      : time_(time), temperature_(temperature), exponent_(exponent) {
    detail::require_positive({"relaxation time"}, time);
    detail::require_positive({"reference temperature"}, temperature);
    detail::require_finite({"exponent"}, exponent);
  }

  /// τ_eq in fm.
  template <class Matched>
  Real operator()(const Matched& state) const {
    using std::pow;
    return time_ * pow(temperature_ / state.temperature, exponent_);
  }

 private:
  Real time_;
  Real temperature_;
  Real exponent_;
};

namespace detail {

template <class Function>
using ResultOf = typename decltype(std::function{std::declval<Function>()})::result_type;

template <class Function>
using TakesEquilibrium = std::enable_if_t<std::is_invocable_v<const Function&, const Equilibrium<double>&>>;

/// The precision of a number, or of what a callable returns. One that takes an Equilibrium of `double` has that.
template <class Given>
using PrecisionOfParameter =
    std::conditional_t<provides<TakesEquilibrium, Given>, double,
                       PrecisionOf<std::conditional_t<provides<ResultOf, Given>, Detected<ResultOf, Given>, Given>>>;

}  // namespace detail

/// @cond
template <class Number>
ConstantRelaxation(Number) -> ConstantRelaxation<detail::PrecisionOf<Number>>;
template <class Number>
ConformalRelaxation(Number) -> ConformalRelaxation<detail::PrecisionOf<Number>>;
template <class Number>
EtaOverSRelaxation(Number) -> EtaOverSRelaxation<detail::PrecisionOfParameter<Number>>;
template <class Number, class Second, class Third>
PowerLawRelaxation(Number, Second, Third) -> PowerLawRelaxation<detail::PrecisionOf<Number>>;
/// @endcond

namespace detail {

template <class Policy>
using TemperatureMark = std::enable_if_t<Policy::reads_temperature_only>;

/// Whether a policy reads nothing but the temperature, so that the solver can skip the other integrals.
template <class Policy>
constexpr bool reads_temperature_only = provides<TemperatureMark, Policy>;
template <class Real>
inline constexpr bool reads_temperature_only<ConstantRelaxation<Real>> = true;
template <class Real>
inline constexpr bool reads_temperature_only<ConformalRelaxation<Real>> = true;
template <class Real>
inline constexpr bool reads_temperature_only<PowerLawRelaxation<Real>> = true;

/// Whether a policy has a function of the user's in it, which may have features at any temperature.
template <class Policy>
bool has_function(const Policy& /*policy*/) {
  return true;
}
template <class Real>
bool has_function(const ConformalRelaxation<Real>& /*policy*/) {
  return false;
}
template <class Real>
bool has_function(const EtaOverSRelaxation<Real>& policy) {
  return is_function(policy);
}

}  // namespace detail
}  // namespace kinmix
