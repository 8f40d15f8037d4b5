/// @file
/// An equation of state P(T, μ) for any number of charges, as the solvers see it: differentiated, checked, and with its
/// range.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "kinmix/equilibrium/detail/fluid/fluid_state.hpp"
#include "kinmix/equilibrium/detail/fluid/pressure_law.hpp"

namespace kinmix::detail {

template <class Policy>
using ChargesCall = decltype(std::declval<const Policy&>().charges());
template <class Policy>
using LowestPotentialCall = decltype(std::declval<const Policy&>().lowest_potential(std::size_t{0}));
template <class Policy>
using HighestPotentialCall = decltype(std::declval<const Policy&>().highest_potential(std::size_t{0}));
template <class Policy, class Number>
using DensePressureCall =
    decltype(std::declval<const Policy&>()(std::declval<const Number&>(), std::declval<const std::vector<Number>&>()));

/// The derivatives of a function of Jets. A mixed one is a quarter of the difference of the curvatures along two
/// diagonals, which is exactly 0 where the function is even. The diagonals are scaled so that neither variable drowns
/// the other.
template <class Real, class Function>
equations_of_state::Derivatives<Real> differentiate(const Function& function, const Real& temperature,
                                                    const PerCharge<Real>& mu) {
  using Jet = equations_of_state::Jet<Real>;
  equations_of_state::Derivatives<Real> result(mu.size());
  Jet first(temperature);
  std::vector<Jet> others(mu.begin(), mu.end());
  const auto slope = [&](std::size_t a) -> Real& { return a == 0 ? first.slope : others[a - 1].slope; };
  const auto evaluate = [&]() -> Jet { return function(std::as_const(first), std::as_const(others)); };
  for (std::size_t a = 0; a < result.size(); ++a) {
    slope(a) = 1;
    const Jet along = evaluate();
    result.value = along.value;
    result.slope(a) = along.slope;
    result.curvature(a, a) = along.curvature;
    for (std::size_t b = 0; b < a; ++b) {
      const Real ratio = along.curvature / result.curvature(b, b);
      const Real scale = ratio > 0 && isfinite(ratio) ? Real(sqrt(ratio)) : Real(1);
      slope(b) = scale;
      const Real rising = evaluate().curvature;
      slope(b) = -scale;
      result.curvature(a, b) = (rising - evaluate().curvature) / (4 * scale);
      slope(b) = 0;
    }
    slope(a) = 0;
  }
  return result;
}

template <class Real>
class FluidLaw {
 public:
  using Derivatives = equations_of_state::Derivatives<Real>;

  /// A P(T), which makes its own checks.
  explicit FluidLaw(const PressureLaw<Real>& law)
      : function_([law](const Real& temperature, const PerCharge<Real>& /*mu*/, Derivatives& result) {
          const auto p = law(temperature);
          result.value = p.value;
          result.slope(0) = p.slope;
          result.curvature(0, 0) = p.curvature;
        }),
        ranges_{law.range()} {}

  /// Binds a policy of policies/equation_of_state.hpp or of policies/finite_density.hpp.
  template <class Policy>
  static FluidLaw of(Policy policy) {
    using Jet = equations_of_state::Jet<Real>;
    if constexpr (!provides<ChargesCall, Policy> || provides<PressureCall, Policy, Jet> ||
                  provides<PressureCall, Policy, Real>) {
      return FluidLaw(PressureLaw<Real>::of(std::move(policy)));
    } else {
      FluidLaw law(policy.charges(), Range<Real>::of_temperature(policy));
      for (std::size_t c = 0; c < law.charges_.size(); ++c) {
        Range<Real>& range = law.ranges_.push_back({std::numeric_limits<Real>::lowest()});
        if constexpr (provides<LowestPotentialCall, Policy>)
          range.lowest = static_cast<Real>(policy.lowest_potential(c));
        if constexpr (provides<HighestPotentialCall, Policy>)
          range.highest = static_cast<Real>(policy.highest_potential(c));
      }
      law.function_ = [policy = std::move(policy)](const Real& t, const PerCharge<Real>& mu, Derivatives& result) {
        // The call with Jets is tried only if need be, since it may not compile at all.
        if constexpr (std::is_same_v<Detected<DensePressureCall, Policy, Real>, Derivatives>) {
          result = policy(t, std::vector<Real>(mu.begin(), mu.end()));
        } else if constexpr (std::is_same_v<Detected<DensePressureCall, Policy, Jet>, Jet>) {
          result = differentiate(policy, t, mu);
        } else {
          static_assert(sizeof(Policy) == 0,
                        "kinmix: an equation of state with charges needs 'auto operator()(auto temperature, const "
                        "auto& potentials) const', or must return equations_of_state::Derivatives<Real>");
        }
      };
      return law;
    }
  }

  [[nodiscard]] const std::vector<std::string>& charges() const { return charges_; }

  /// Moves a point into the range, and returns whether it was outside.
  bool confine(Point<Real>& point) const {
    bool outside = !ranges_[0].holds(1 / point.beta);
    if (outside) point.beta = 1 / ranges_[0].nearest(1 / point.beta);
    for (std::size_t c = 0; c < charges_.size(); ++c) {
      outside = outside || !ranges_[c + 1].holds(point.mu[c]);
      point.mu[c] = ranges_[c + 1].nearest(point.mu[c]);
    }
    return outside;
  }

  /// The state at T and μ. It is refused unless it is in the range and stable, with positive P, s and E, and c_s² < 1.
  void evaluate(const Real& temperature, const PerCharge<Real>& mu, FluidState<Real>& state) const {
    ranges_[0].require("T", temperature);
    state.temperature = ranges_[0].nearest(temperature);
    state.mu.reshape(charges_.size());
    for (std::size_t c = 0; c < charges_.size(); ++c) {
      ranges_[c + 1].require("mu_", mu[c], charges_[c].c_str());
      state.mu[c] = ranges_[c + 1].nearest(mu[c]);
    }
    call(state);
    const bool stable = state.complete();
    const auto& p = state.pressure;
    if (!(stable && p.value > 0 && p.slope(0) > 0 && state.energy > 0 && state.sound_speed_squared < 1))
      refuse(state, stable);
  }

  /// T and μ of a state, for a message.
  [[nodiscard]] std::string place_of(const FluidState<Real>& state) const {
    std::string place = message({"T = ", state.temperature, " GeV"});
    for (std::size_t c = 0; c < charges_.size(); ++c)
      place += message({", mu_", charges_[c], " = ", state.mu[c], " GeV"});
    return place;
  }

  /// Whether P is homogeneous of degree 4, which by Euler is E = 3P. It is tried from 4 GeV down to 1/4096 GeV, with
  /// each μ/T and all of them at 0, ±1/2 and 3. What has a range has a scale.
  KINMIX_DETAIL_HINT(cold) [[nodiscard]] bool is_conformal() const {
    if (ranges_[0].lowest > 0 || ranges_[0].highest < (std::numeric_limits<Real>::max)()) return false;
    FluidState<Real> state;
    state.mu.resize(charges_.size());
    for (state.temperature = 4; state.temperature * 4096 >= 1; state.temperature *= Real(3) / 4) {
      for (const Real& ratio : {Real(0), Real(1) / 2, -Real(1) / 2, Real(3)}) {
        for (std::size_t chosen = 0; chosen <= charges_.size(); ++chosen) {
          for (std::size_t c = 0; c < charges_.size(); ++c)
            state.mu[c] = ranges_[c + 1].nearest(
                c == chosen || chosen == charges_.size() ? Real(ratio * state.temperature) : Real(0));
          try {
            call(state);
          } catch (const NoSolution&) {
            return false;
          }
          state.complete();
          if (has_trace(state)) return false;
        }
      }
    }
    return true;
  }

  /// Whether E − 3P is more than the rounding of a formula, which may be computed in double.
  static bool has_trace(const FluidState<Real>& state) {
    const Real slack = max<Real>(smallest_tolerance<Real>(), Real(smallest_tolerance<double>()));
    return abs(state.energy - 3 * state.pressure.value) >
           slack * abs(state.temperature * state.pressure.slope(0)) + slack * abs(state.energy);
  }

 private:
  FluidLaw(std::vector<std::string> charges, const Range<Real>& temperatures)
      : charges_(std::move(charges)), ranges_{temperatures} {}

  void call(FluidState<Real>& state) const {
    function_(state.temperature, state.mu, state.pressure);
    if (state.pressure.size() != ranges_.size()) {
      reject({"number of charges of the derivatives"}, state.pressure.size() - 1,
             {"the equation of state has ", charges_.size()});
    }
  }

  [[noreturn]] void refuse(const FluidState<Real>& state, bool stable) const {
    const auto& p = state.pressure;
    Real sum = state.energy;
    for (std::size_t a = 0; a < p.size(); ++a) {
      for (std::size_t b = 0; b <= a; ++b) sum += p.curvature(a, b);
    }
    const std::string place = "at " + place_of(state) + " the equation of state ";
    if (!isfinite(sum))
      fail<NoEquilibriumError>({place, "has P = ", p.value, "; it and its derivatives must be finite"});
    if (!stable)
      fail<NoEquilibriumError>({place, "is unstable: the matrix of the second derivatives of P is not positive"});
    if (state.sound_speed_squared >= 1) {
      fail<NoEquilibriumError>({place, "has c_s^2 = ", state.sound_speed_squared,
                                ", which is acausal; next to an unstable state it grows without limit"});
    }
    fail<NoEquilibriumError>(
        {place, "has P = ", p.value, ", s = ", p.slope(0), " and E = ", state.energy, "; all three must be positive"});
  }

  std::function<void(const Real&, const PerCharge<Real>&, Derivatives&)> function_;
  std::vector<std::string> charges_;
  SmallVector<Range<Real>> ranges_;  ///< That of T, and that of each μ.
};

}  // namespace kinmix::detail
