/// @file
/// Scores a code's cells against the solution in the transverse plane.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "kinmix/codes/score.hpp"
#include "kinmix/transverse/solution.hpp"

namespace kinmix {
namespace detail::plane {

/// Matter is dense if its E is this part of the peak of T^ττ. The solution then has ten times its tolerance.
constexpr double dense_part = 0.1;

/// Adds the row of a cell. In a thinner one the error is weighted with E, as the solution's own is.
template <class Real>
void add_row(std::vector<ExactColumn<Real>>& exact, const state_quantities::Table<transverse::Cell<Real>>& meanings,
             const transverse::Solution<Real>& solution, const state_quantities::Event<Real>& event, double tau) {
  using state_quantities::Scale;
  const transverse::Cell<Real> cell = solution.at(tau, event.x, event.y);
  const double peak = solution.peak(tau);
  std::optional<transverse::Cell<Real>> stand_in;  // The vacuum has no scale of its own.
  if (const double least = solution.tolerance() * peak / 100; cell.energy_density < least) {
    stand_in = state_quantities::uniform_cell(
        viscous_state<Real>(Geometry<Real>(), event.tau, unwrap(solution).gas->without_charge(least), 0, 0, 0));
  }
  const transverse::Cell<Real>& like = stand_in ? *stand_in : cell;
  const auto weight = static_cast<Real>((std::min)(like.energy_density / (dense_part * peak), 1.0));
  for (std::size_t k = 0; k < meanings.size(); ++k) {
    exact[k].values.push_back(meanings[k].value(cell));
    // A density may change its sign from place to place, and so is measured against its peak.
    if (const Scale scale = meanings[k].definition.scale; scale != Scale::peak && scale != Scale::density)
      exact[k].scales.push_back(state_quantities::error_scale(scale, meanings[k].value(like), like) / weight);
  }
}

}  // namespace detail::plane

namespace transverse {

/// Scores each column of a code's run. Where E is at least a tenth of the peak of T^ττ, an error is measured as in
/// Gubser's flow. In thinner cells it is weighted with E.
/// @param exact with the fields, at every time of the run. With its start among them, a run that hardly leaves the
///        start gets no verdict.
/// @param output the run.
/// @throws InvalidParameter if a time is missing, or a value is not finite.
template <class Real>
std::vector<codes::Score<Real>> score(const Solution<Real>& exact, const codes::Output<Real>& output) {
  using namespace detail;
  output.require_valid();
  const auto meanings =
      meanings_of(output, state_quantities::table(state_quantities::blank<Cell<Real>>(exact.charges())));
  const auto solved = [&](const Real& tau) -> std::optional<double> {
    const auto found = std::find_if(exact.times().begin(), exact.times().end(),
                                    [&](double time) { return static_cast<Real>(time) == tau; });
    return found == exact.times().end() ? std::nullopt : std::optional(*found);
  };
  const auto at = [&](const Events<Real>& events) {
    std::vector<ExactColumn<Real>> columns(meanings.size());
    for (const auto& event : events)
      plane::add_row(columns, meanings, exact, event, solved(event.tau).value_or(event.tau));
    return columns;
  };
  Domain<Real> domain{[&](const auto& event) { return solved(event.tau).has_value(); }, std::nullopt, false};
  if (exact.times().front() == exact.tau_start()) domain.start = static_cast<Real>(exact.tau_start());
  return score_run<Real>(output, at, domain, static_cast<Real>(exact.tolerance() / plane::dense_part));
}

}  // namespace transverse
}  // namespace kinmix
