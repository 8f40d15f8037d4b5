/// @file
/// How far a hydrodynamic result is from the exact one, and when the exact one becomes hydrodynamic.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "kinmix/evolution/solution.hpp"
#include "kinmix/numerics/detail/roots.hpp"

namespace kinmix {

/// The quantities that are compared. The errors of T and E are relative. Those of the four pressures are in units of
/// the exact P_eq, since these can be zero.
enum class Quantity {
  temperature,
  energy_density,
  longitudinal_pressure,
  transverse_pressure,
  shear_pressure,
  bulk_pressure
};

/// Every Quantity.
inline constexpr std::array<Quantity, 6> all_quantities{Quantity::temperature,           Quantity::energy_density,
                                                        Quantity::longitudinal_pressure, Quantity::transverse_pressure,
                                                        Quantity::shear_pressure,        Quantity::bulk_pressure};

/// A quantity of a state.
template <class Real>
Real value_of(Quantity quantity, const State<Real>& state) {
  const std::array<const Real*, 6> values{&state.temperature,           &state.energy_density,
                                          &state.longitudinal_pressure, &state.transverse_pressure,
                                          &state.shear_pressure,        &state.bulk_pressure};
  return *values.at(static_cast<std::size_t>(quantity));
}

/// The error of one quantity over a range of times.
template <class Real = double>
struct Deviation {
  Real largest = 0;         ///< The largest error.
  Real tau_of_largest = 0;  ///< Where it is, in fm.
  Real final = 0;           ///< The largest error at the latest time.
};

namespace detail {

template <class Real>
Real error_of(Quantity quantity, const Real& value, const State<Real>& exact) {
  const Real reference = value_of(quantity, exact);
  const bool relative = quantity == Quantity::temperature || quantity == Quantity::energy_density;
  return abs(value - reference) / (relative ? reference : exact.equilibrium_pressure);
}

template <class Real>
std::vector<Real> ascending_times(const Solution<Real>& solution) {
  auto times = solution.times();
  std::sort(times.begin(), times.end());
  return times;
}

/// The earliest time after which error(τ) ≤ threshold.
template <class Real, class Function>
std::optional<Real> settling_time(const std::vector<Real>& times, const Function& error, const Real& threshold) {
  const auto excess = [&](const Real& tau) -> Real { return error(tau) - threshold; };
  if (excess(times.back()) > 0) return std::nullopt;
  for (std::size_t i = times.size() - 1; i > 0; --i) {
    const Real before = excess(times[i - 1]);
    if (before > 0)
      return find_root<Real>(excess, {times[i - 1], before}, {times[i], excess(times[i])}, times[i] - times[i - 1]);
  }
  return times.front();
}

}  // namespace detail

/// Scores the output of another code: `values[i]` of `quantity` at `times[i]` (fm), in any order.
/// @throws InvalidParameter if a time is outside the range of `exact` or a value is not finite.
template <class Real>
Deviation<Real> deviation(const Solution<Real>& exact, Quantity quantity, const std::vector<Real>& times,
                          const std::vector<Real>& values) {
  if (times.empty() || times.size() != values.size()) {
    detail::reject({"number of values"}, values.size(), {"must be at least 1 and match the ", times.size(), " times"});
  }
  Deviation<Real> result{0, times[0], 0};
  Real latest = times[0];
  for (std::size_t i = 0; i < times.size(); ++i) {
    detail::require_finite({"value at tau ", times[i]}, values[i]);
    const Real error = detail::error_of(quantity, values[i], exact.at(times[i]));
    if (error > result.largest) result = {error, times[i], result.final};
    if (times[i] >= latest) result.final = times[i] > latest ? error : (std::max)(error, result.final);
    latest = (std::max)(latest, times[i]);
  }
  return result;
}

/// The error of `approximate` over its whole range, which must lie within that of `exact`.
template <class Real>
Deviation<Real> deviation(const Solution<Real>& exact, Quantity quantity, const Solution<Real>& approximate) {
  auto times = detail::ascending_times(approximate);
  const Real first = times.front();
  const Real last = times.back();
  for (const Real& tau : exact.times()) {
    if (tau > first && tau < last) times.push_back(tau);
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  std::vector<Real> values;
  values.reserve(times.size());
  for (const Real& tau : times) values.push_back(value_of(quantity, approximate.at(tau)));
  auto result = deviation(exact, quantity, times, values);

  // The maximum lies between the neighbours of the largest sample.
  const auto peak = std::lower_bound(times.begin(), times.end(), result.tau_of_largest);
  const auto error = [&](const Real& tau) {
    return detail::error_of(quantity, value_of(quantity, approximate.at(tau)), exact.at(tau));
  };
  const Real tau = detail::find_maximum<Real>(error, *(peak == times.begin() ? peak : peak - 1),
                                              *(peak + 1 == times.end() ? peak : peak + 1));
  if (error(tau) > result.largest) result = {error(tau), tau, result.final};
  return result;
}

/// When the shear and bulk pressures take their Navier-Stokes values for good, in fm.
template <class Real = double>
struct HydrodynamisationTimes {
  std::optional<Real> shear;  ///< Empty if that has not happened by the end, or if D = 0.
  std::optional<Real> bulk;   ///< Empty also if ζ = 0 or θ = 0.
};

/// The earliest times after which |η_eff/η − 1| and |ζ_eff/ζ − 1| stay below `threshold`, such as 0.1.
template <class Real>
HydrodynamisationTimes<Real> hydrodynamisation_times(const Solution<Real>& solution,
                                                     const detail::NotDeduced<Real>& threshold) {
  using std::abs;
  detail::require_positive({"threshold"}, threshold);
  const auto times = detail::ascending_times(solution);
  const auto shear = [&](const Real& tau) -> Real {
    const auto state = solution.at(tau);
    return state.shear_viscosity != 0 && state.shear_rate() != 0
               ? Real(abs(state.effective_shear_viscosity() / state.shear_viscosity - 1))
               : Real(2 * threshold);
  };
  const auto bulk = [&](const Real& tau) -> Real {
    const auto state = solution.at(tau);
    return state.bulk_viscosity != 0 && state.expansion_rate() != 0
               ? Real(abs(state.effective_bulk_viscosity() / state.bulk_viscosity - 1))
               : Real(2 * threshold);
  };
  return {detail::settling_time(times, shear, threshold), detail::settling_time(times, bulk, threshold)};
}

}  // namespace kinmix
