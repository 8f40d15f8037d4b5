/// @file
/// The state of a fluid that has given energy and charge densities, by Newton's method.
#pragma once

#include <cstddef>
#include <exception>

#include "kinmix/equilibrium/detail/fluid/fluid_law.hpp"

namespace kinmix::detail {

/// The part of a step of this size for which the linear model is a guide.
template <class Real>
Real trusted_length(const Real& size) {
  return 2 * size > 1 ? Real(1 / (2 * size)) : Real(1);
}

/// Moves `state` until it has these densities. A step is shortened where it would end on a state that is refused.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void approach(const FluidLaw<Real>& law, const Real& energy, const PerCharge<Real>& densities,
              FluidState<Real>& state) {
  constexpr int most_iterations = 200;  // Limited steps cross any range of temperatures in fewer.
  constexpr int most_refusals = 24;     // By then the way ends at the border of the states that exist.
  constexpr int most_at_end = 8;        // So many steps in a row beyond the range show that the state is there.
  typename FluidState<Real>::Step previous(state.mu.size() + 1);
  FluidState<Real> trial;
  Point<Real> point;
  Real damping = 1;
  int refusals = 0;
  int at_end = 0;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const auto step = state.step_toward(energy, densities);
    const Real size = state.size_of(step);
    if (size < sqrt(epsilon<Real>()) / 8 + state.noise()) {
      state.move(step, 1, point);
      return law.evaluate(1 / point.beta, point.mu, state);
    }
    Real overlap = 0;
    for (std::size_t a = 0; a < step.size(); ++a) overlap += step[a] * previous[a];
    const bool oscillates = overlap < 0 && size > state.size_of(previous) / 2;  // As about a crossover.
    damping = oscillates ? Real(damping / 2) : min<Real>(damping * 5 / 4, 1);
    previous = step;
    for (Real length = damping * trusted_length(size);; length /= 2) {
      state.move(step, length, point);
      if (at_end == most_at_end) law.evaluate(1 / point.beta, point.mu, trial);
      at_end = law.confine(point) ? at_end + 1 : 0;
      try {
        law.evaluate(1 / point.beta, point.mu, trial);
        break;
      } catch (const NoEquilibriumError&) {
        if (++refusals > most_refusals) throw;
        at_end = 0;
      }
    }
    state = trial;
  }
  fail<NoEquilibriumError>({"the equation of state has no state with the energy density ", energy, " GeV/fm^3",
                            densities.empty() ? "" : " and these densities", "; the search has ended at ",
                            law.place_of(state)});
}

/// The search starts from `guess`. An unstable region may lie in the way, so it is then tried from a few other places.
/// If all fail, the refusal is that of the first search that could start.
template <class Real>
KINMIX_DETAIL_HINT(cold)
FluidState<Real> match_fluid(const FluidLaw<Real>& law, const Real& energy, const PerCharge<Real>& densities,
                             const Point<Real>& guess) {
  std::exception_ptr failure;
  bool has_started = false;
  FluidState<Real> state;
  for (int ratio = 0; ratio <= (densities.empty() ? 0 : 4); ratio += 1 + 2 * ratio) {
    for (const Real& warmer : {Real(1), Real(3), Real(1) / 2, Real(1) / 4}) {
      Point<Real> point{guess.beta / warmer, guess.mu};
      for (std::size_t c = 0; c < densities.size() && ratio > 0; ++c)
        point.mu[c] = Real(densities[c] < 0 ? -ratio : ratio) / point.beta;
      law.confine(point);
      bool starts = false;
      try {
        law.evaluate(1 / point.beta, point.mu, state);
        starts = true;
        approach(law, energy, densities, state);
        return state;
      } catch (const NoEquilibriumError&) {
        if (!failure || (starts && !has_started)) failure = std::current_exception();
        has_started = has_started || starts;
      }
    }
  }
  std::rethrow_exception(failure);
}

}  // namespace kinmix::detail
