/// @file
/// An equation-of-state policy P(T) as the solvers see it: checked, and with its range.
#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <utility>

#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/policies/detail/requirements.hpp"
#include "kinmix/policies/equation_of_state.hpp"

namespace kinmix::detail {

template <class Policy>
using LowestCall = decltype(std::declval<const Policy&>().lowest_temperature());
template <class Policy>
using HighestCall = decltype(std::declval<const Policy&>().highest_temperature());
template <class Policy, class Argument>
using PressureCall = decltype(std::declval<const Policy&>()(std::declval<const Argument&>()));

/// A step in a logarithm, cut to where a linear model is a guide.
template <class Real>
Real limited_logarithm(const Real& step) {
  return std::clamp<Real>(step, -Real(1) / 2, Real(1) / 2);
}

template <class Real>
class PressureLaw {
 public:
  using Jet = equations_of_state::Jet<Real>;

  /// Binds a policy. One that takes any number type is called with a Jet, and so gives P′ and P″ by itself.
  template <class Policy>
  static PressureLaw of(Policy policy) {
    PressureLaw law;
    if constexpr (provides<LowestCall, Policy>) law.lowest_ = static_cast<Real>(policy.lowest_temperature());
    if constexpr (provides<HighestCall, Policy>) law.highest_ = static_cast<Real>(policy.highest_temperature());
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

  /// P(T) with its derivatives. It is refused unless P, s = P′ and E = Ts − P are positive, and 0 < c_s² = P′/(TP″) <
  /// 1.
  Jet operator()(const Real& temperature) const {
    const Real slack = smallest_tolerance<Real>();
    if (!(temperature >= lowest_ * (1 - slack) && temperature / (1 + slack) <= highest_)) {
      fail<NoEquilibriumError>({"T = ", temperature, " GeV is outside the equation of state, which ",
                                temperature > lowest_ ? "ends" : "begins", " at ",
                                temperature > lowest_ ? highest_ : lowest_, " GeV"});
    }
    Jet p = function_(std::clamp(temperature, lowest_, highest_));
    const Real sound = p.slope / (temperature * p.curvature);
    if (!(p.slope > 0 && sound > 0 && sound < 1 && p.value > 0 && temperature * p.slope > p.value)) {
      fail<NoEquilibriumError>({"at T = ", temperature, " GeV the equation of state has P = ", p.value,
                                ", s = ", p.slope, " and c_s^2 = ", sound,
                                "; P, s and E must be positive, and c_s^2 between 0 and 1"});
    }
    return p;
  }

  /// Solves T dP/dT − P = `energy` by Newton's method in the logarithms.
  KINMIX_DETAIL_HINT(cold) [[nodiscard]] Real temperature_at(const Real& energy, const Real& guess) const {
    constexpr int most_iterations = 200;  // Limited steps cross any range of temperatures in fewer.
    Real temperature = std::clamp(guess, lowest_, highest_);
    Real damping = 1;
    Real previous = 0;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const Jet p = (*this)(temperature);
      const Real own = temperature * p.slope - p.value;
      const Real warming = log(energy / own) * own / (square(temperature) * p.curvature);
      if (warming * previous < 0 && abs(warming) > abs(previous) / 2) damping /= 2;  // It oscillates about a crossover.
      previous = warming;
      if (abs(warming) < sqrt(epsilon<Real>()) / 8) return temperature * exp(warming);
      // A second step beyond the same end of the range is refused there.
      const Real next = temperature * exp(limited_logarithm<Real>(damping * warming));
      const Real inside = std::clamp(next, lowest_, highest_);
      temperature = inside == temperature ? next : inside;
    }
    fail<ConvergenceError>({"the equation of state has no temperature for the energy density ", energy, " GeV/fm^3"});
  }

  /// The equilibrium of a fluid without particles: s = dP/dT, E = Ts − P and c_s² = s/(T ds/dT). Only particles have
  /// moduli, so those of a massless gas stand in: η/τ_eq = (E + P)/5 and ζ/τ_eq = 0.
  [[nodiscard]] Equilibrium<Real> fluid_at(const Real& temperature) const {
    const Jet p = (*this)(temperature);
    Equilibrium<Real> state;
    state.temperature = temperature;
    state.energy_density = temperature * p.slope - p.value;
    state.pressure = p.value;
    state.trace = state.energy_density - 3 * p.value;
    state.entropy_density = p.slope;
    state.sound_speed_squared = state.kappa_energy = p.slope / (temperature * p.curvature);
    state.conformal_breaking = Real(1) / 3 - state.sound_speed_squared;
    state.shear_modulus = temperature * p.slope / 5;
    return state;
  }

 private:
  std::function<Jet(const Real&)> function_;
  Real lowest_ = 0;
  Real highest_ = (std::numeric_limits<Real>::max)();
};

}  // namespace kinmix::detail
