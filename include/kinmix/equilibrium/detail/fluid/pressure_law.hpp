/// @file
/// An equation-of-state policy P(T) as the solvers see it: checked, and with its range.
#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "kinmix/numerics/real.hpp"
#include "kinmix/policies/detail/requirements.hpp"
#include "kinmix/policies/equation_of_state.hpp"

namespace kinmix::detail {

template <class Policy>
using LowestCall = decltype(std::declval<const Policy&>().lowest_temperature());
template <class Policy>
using HighestCall = decltype(std::declval<const Policy&>().highest_temperature());
template <class Policy, class Argument>
using PressureCall = decltype(std::declval<const Policy&>()(std::declval<const Argument&>()));

/// The values of T, or of a μ, that an equation of state has.
template <class Real>
struct Range {
  Real lowest = 0;
  Real highest = (std::numeric_limits<Real>::max)();

  template <class Policy>
  static Range of_temperature([[maybe_unused]] const Policy& policy) {
    Range range;
    if constexpr (provides<LowestCall, Policy>) range.lowest = static_cast<Real>(policy.lowest_temperature());
    if constexpr (provides<HighestCall, Policy>) range.highest = static_cast<Real>(policy.highest_temperature());
    return range;
  }

  [[nodiscard]] Real nearest(const Real& value) const { return std::clamp(value, lowest, highest); }

  /// Up to rounding.
  [[nodiscard]] bool holds(const Real& value) const {
    return abs(value - nearest(value)) <= smallest_tolerance<Real>() * abs(nearest(value));
  }

  void require(const char* symbol, const Real& value, const char* charge = "") const {
    if (holds(value)) return;
    fail<NoEquilibriumError>({symbol, charge, " = ", value, " GeV is outside the equation of state, which ",
                              value > lowest ? "ends" : "begins", " at ", value > lowest ? highest : lowest, " GeV"});
  }
};

template <class Real>
class PressureLaw {
 public:
  using Jet = equations_of_state::Jet<Real>;

  /// Binds a policy. One that takes any number type is called with a Jet, and so gives P′ and P″ by itself.
  template <class Policy>
  static PressureLaw of(Policy policy) {
    PressureLaw law;
    law.range_ = Range<Real>::of_temperature(policy);
    if constexpr (std::is_same_v<Detected<PressureCall, Policy, Jet>, Jet>) {
      law.function_ = [policy = std::move(policy)](const Real& temperature) { return policy(Jet(temperature, 1)); };
    } else if constexpr (std::is_same_v<Detected<PressureCall, Policy, Real>, Jet>) {
      law.function_ = std::move(policy);
    } else {
      static_assert(sizeof(Policy) == 0,
                    "kinmix: an equation of state needs 'auto operator()(auto temperature) const', or "
                    "'equations_of_state::Jet<Real> operator()(Real temperature) const'");
    }
    return law;
  }

  /// P(T) with its derivatives. It is refused unless P, s = P′ and E = Ts − P are positive, and c_s² = P′/(TP″) is
  /// between 0 and 1.
  Jet operator()(const Real& temperature) const {
    range_.require("T", temperature);
    Jet p = function_(range_.nearest(temperature));
    const Real sound = p.slope / (temperature * p.curvature);
    if (!(p.slope > 0 && sound > 0 && sound < 1 && p.value > 0 && temperature * p.slope > p.value)) {
      fail<NoEquilibriumError>({"at T = ", temperature, " GeV the equation of state has P = ", p.value,
                                ", s = ", p.slope, " and c_s^2 = ", sound,
                                "; P, s and E must be positive, and c_s^2 between 0 and 1"});
    }
    return p;
  }

  [[nodiscard]] const Range<Real>& range() const { return range_; }

 private:
  std::function<Jet(const Real&)> function_;
  Range<Real> range_;
};

}  // namespace kinmix::detail
