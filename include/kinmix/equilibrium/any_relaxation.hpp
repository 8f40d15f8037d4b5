/// @file
/// A relaxation policy chosen at run time.
#pragma once

#include <functional>
#include <limits>
#include <type_traits>
#include <utility>

#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/policies/detail/requirements.hpp"
#include "kinmix/policies/relaxation.hpp"

namespace kinmix {
namespace detail {

template <class Policy, class Real>
using StateCall = decltype(std::declval<const Policy&>()(std::declval<const Equilibrium<Real>&>()));
template <class Policy, class Real>
using TimeAndStateCall =
    decltype(std::declval<const Policy&>()(std::declval<const Real&>(), std::declval<const Equilibrium<Real>&>()));

/// Whether a built-in relaxation policy was made at a precision other than Real.
template <class Policy, class Real>
constexpr bool has_other_precision = false;
template <template <class> class Policy, class Other, class Real>
inline constexpr bool has_other_precision<Policy<Other>, Real> =
    std::numeric_limits<Other>::is_specialized && !std::is_same_v<Other, Real>;

}  // namespace detail

/// Holds any relaxation policy, for a program that chooses it at run time.
template <class Real = double>
class AnyRelaxation {
 public:
  /// Converts from a policy of policies/relaxation.hpp, or any callable of that form.
  template <class Policy>
  AnyRelaxation(Policy policy)
      : temperature_only_(detail::reads_temperature_only<Policy>), arbitrary_(detail::has_function(policy)) {
    using namespace detail;
    using Timed = Detected<TimeAndStateCall, Policy, Real>;
    using Result = std::conditional_t<std::is_same_v<Timed, Missing>, Detected<StateCall, Policy, Real>, Timed>;
    constexpr bool callable = !std::is_same_v<Result, Missing>;
    constexpr bool consistent = keeps_precision<Result, Real> && !has_other_precision<Policy, Real>;
    static_assert(callable,
                  "kinmix: a relaxation policy needs 'Real operator()([Real tau,] const Equilibrium<Real>&) const'");
    static_assert(consistent,
                  "kinmix: two precisions in one mixture: the relaxation time must have the species' number type");
    if constexpr (callable && consistent) {
      function_ = [policy = std::move(policy)]([[maybe_unused]] const Real& tau,
                                               const Equilibrium<Real>& state) -> Real {
        if constexpr (std::is_same_v<Timed, Missing>) {
          return policy(state);
        } else {
          return policy(tau, state);
        }
      };
    }
  }

  /// @cond
  friend bool needs_temperature_only(const AnyRelaxation& policy) { return policy.temperature_only_; }
  friend bool is_arbitrary(const AnyRelaxation& policy) { return policy.arbitrary_; }
  /// @endcond

  /// τ_eq in fm.
  /// @throws RelaxationTimeError unless it is positive and finite.
  Real operator()(const Real& tau, const Equilibrium<Real>& state) const {
    using namespace detail;
    Real time = function_(tau, state);
    if (!(time > 0) || !isfinite(time)) {
      fail<RelaxationTimeError>(
          {"the relaxation time is ", time, " fm at T = ", state.temperature, " GeV; it must be positive and finite",
           state.entropy_density < 0 ? ", but the entropy density of this dense classical gas is negative" : ""});
    }
    return time;
  }

 private:
  std::function<Real(const Real&, const Equilibrium<Real>&)> function_;
  bool temperature_only_;
  bool arbitrary_;  ///< It is not known to be conformal.
};

}  // namespace kinmix
