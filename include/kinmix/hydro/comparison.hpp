/// @file
/// How far a hydrodynamic result is from the exact one, and when the exact one becomes hydrodynamic.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "kinmix/evolution/solution.hpp"
#include "kinmix/numerics/detail/roots.hpp"
#include "kinmix/quantities/detail/scorer.hpp"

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

namespace detail {

inline const char* name_of(Quantity quantity) {
  constexpr std::array<const char*, 6> names{"T", "E", "P_L", "P_T", "shear", "bulk"};
  return names.at(static_cast<std::size_t>(quantity));
}

}  // namespace detail

/// A quantity of a state.
template <class Real>
Real value_of(Quantity quantity, const State<Real>& state) {
  return detail::common_quantity<Real>(detail::name_of(quantity)).value(state_quantities::uniform_cell(state));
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
  std::vector<state_quantities::Event<Real>> events;
  events.reserve(times.size());
  for (const Real& tau : times) events.push_back({tau, 0, 0});
  const auto cell_at = [&](const auto& event) { return state_quantities::uniform_cell(exact.at(event.tau)); };
  const auto errors = detail::score_quantity(detail::name_of(quantity), cell_at, events, values);
  return {errors.largest, errors.where.tau, errors.final};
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
    return deviation<Real>(exact, quantity, {tau}, {value_of(quantity, approximate.at(tau))}).largest;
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
