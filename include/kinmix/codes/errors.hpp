/// @file
/// The errors of a code's output against an exact solution.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/codes/detail/evidence.hpp"

namespace kinmix {
namespace codes {

/// The errors of one column. docs/testing.md says what each is relative to.
template <class Real = double>
struct Score {
  std::string name;               ///< That of the column.
  Real largest = 0;               ///< The largest error.
  gubser::Event<Real> where{};    ///< Where it is.
  Real final = 0;                 ///< The largest error at the latest time.
  Real mean = 0;                  ///< The mean error of the rows.
  Real largest_floor = 0;         ///< The largest error that the file's digits and the solution's tolerance explain.
  Real mean_floor = 0;            ///< The same for the mean error.
  std::vector<Real> exact = {};   ///< The exact value in each row.
  std::vector<Real> errors = {};  ///< The error in each row.

  /// @cond
  detail::Evidence<Real> evidence = {};
  /// @endcond
};

}  // namespace codes

namespace detail {

/// What each column of a run holds, of the quantities that are `known`.
template <class Real>
state_quantities::Table<state_quantities::Cell<Real>> meanings_of(
    const codes::Output<Real>& output, const state_quantities::Table<state_quantities::Cell<Real>>& known) {
  state_quantities::Table<state_quantities::Cell<Real>> meanings;
  for (const auto& column : output.columns) {
    const auto& [name, formula] = column.observable;
    formula ? meanings.push_back({name, formula}) : meanings.push_back(state_quantities::find(known, name));
  }
  return meanings;
}

/// The score of the column `k` of a run. It takes that column's values out of `exact`.
/// @param tolerance that of the exact values, relative to their scales.
template <class Real>
codes::Score<Real> score_of(const codes::Output<Real>& output, std::size_t k, ExactRows<Real>& exact,
                            const Real& tolerance) {
  const std::string& name = output.columns[k].observable.name;
  ColumnErrors<Real> e = score_column(name, output.events, output.columns[k].values, exact.columns[k]);
  Evidence<Real> evidence = exact.evidence(k, tolerance);
  codes::Score<Real> score{name, e.largest, e.where, e.final, e.mean};
  for (const Real& floor : evidence.floors) {
    score.largest_floor = max<Real>(score.largest_floor, floor);
    score.mean_floor += floor / static_cast<Real>(evidence.floors.size());
  }
  score.exact = std::exchange(exact.columns[k], {}).values;
  score.errors = std::move(e.errors);
  score.evidence = std::move(evidence);
  return score;
}

/// Scores every column against the exact values that `at` gives.
template <class Real>
std::vector<codes::Score<Real>> score_run(const codes::Output<Real>& output, const ExactAt<Real>& at,
                                          const Domain<Real>& domain, const Real& tolerance) {
  ExactRows<Real> exact(at(output.events), output, at, domain);
  std::vector<codes::Score<Real>> scores;
  for (std::size_t k = 0; k < output.columns.size(); ++k) scores.push_back(score_of(output, k, exact, tolerance));
  return scores;
}

/// Scores every column against `cell_at(event)`.
template <class Real, class CellAt>
std::vector<codes::Score<Real>> score_cells(const CellAt& cell_at, const Solution<Real>& solution,
                                            const Domain<Real>& domain, const codes::Output<Real>& output) {
  output.require_valid();
  const auto meanings =
      meanings_of(output, state_quantities::table(state_quantities::uniform_cell(solution.at(solution.tau_start()))));
  const auto at = [&](const Events<Real>& events) {
    std::vector<ExactColumn<Real>> exact(meanings.size());
    for (const auto& event : events) {
      const state_quantities::Cell<Real> cell = cell_at(event);
      for (std::size_t k = 0; k < meanings.size(); ++k) exact[k].add(meanings[k], cell);
    }
    return exact;
  };
  return score_run<Real>(output, at, domain, solution.tolerance());
}

}  // namespace detail

namespace codes {

/// Scores each column of a run in a flow that is uniform in space.
/// @throws InvalidParameter if a time is outside the solution, or a value is not finite.
template <class Real>
std::vector<Score<Real>> score(const Solution<Real>& exact, const Output<Real>& output) {
  return detail::score_cells<Real>(
      [&](const auto& event) { return state_quantities::uniform_cell(exact.at(event.tau), event.x, event.y); }, exact,
      detail::domain_of(exact), output);
}

/// The same in Gubser's flow.
template <class Real>
std::vector<Score<Real>> score(const gubser::Field<Real>& exact, const Output<Real>& output) {
  return detail::score_cells<Real>([&](const auto& event) { return exact.at(event.tau, event.x, event.y); },
                                   solution_of(exact), detail::domain_of(exact), output);
}

/// Scores each column against exact values that you have computed, one for each row. An error is relative to the
/// largest exact magnitude of its column.
/// @param exact the values of each column.
/// @param tolerance their relative error.
/// @param output the run.
template <class Real>
std::vector<Score<Real>> score_values(const std::vector<std::vector<Real>>& exact,
                                      const detail::NotDeduced<Real>& tolerance, const Output<Real>& output) {
  output.require_valid();
  if (exact.size() != output.columns.size())
    detail::reject({"number of exact columns"}, exact.size(), {"the run has ", output.columns.size()});
  std::vector<detail::ExactColumn<Real>> columns;
  for (std::size_t k = 0; k < exact.size(); ++k) {
    if (exact[k].size() != output.events.size())
      detail::reject({"number of exact values"}, exact[k].size(), {"the run has ", output.events.size(), " rows"});
    columns.push_back({exact[k]});
  }
  detail::ExactRows<Real> rows(std::move(columns), output);
  std::vector<Score<Real>> scores;
  for (std::size_t k = 0; k < exact.size(); ++k) scores.push_back(detail::score_of<Real>(output, k, rows, tolerance));
  return scores;
}

/// If the code's E/T⁴ is a constant and not that of the exact solution, it has another gas. This is then the G of
/// equations_of_state::conformal_gas that fits: G = 30 (ħc)³ E/(π² T⁴). It needs the plain columns T and E.
template <class Real>
std::optional<Real> fitting_degeneracy(const Output<Real>& output, const std::vector<Score<Real>>& scores) {
  using namespace detail;
  const Real noticeable = Real(1) / 1000;  // Codes differ in ħc by less.
  const Real constant = Real(1) / 16;      // Half of the rows must agree to this share of the mismatch.
  const auto names = output.names();
  const auto t = static_cast<std::size_t>(std::find(names.begin(), names.end(), "T") - names.begin());
  const auto e = static_cast<std::size_t>(std::find(names.begin(), names.end(), "E") - names.begin());
  if ((std::max)(t, e) >= (std::min)(names.size(), scores.size())) return std::nullopt;
  std::vector<Real> own;
  std::vector<Real> ratios;
  for (std::size_t row = 0; row < output.events.size(); ++row) {
    const Real value = output.columns[e].values.at(row) / integer_power(output.columns[t].values.at(row), 4);
    if (!(value > 0 && isfinite(value))) continue;
    own.push_back(value);
    ratios.push_back(value * integer_power(scores[t].exact.at(row), 4) / scores[e].exact.at(row));
  }
  if (own.empty()) return std::nullopt;
  std::sort(own.begin(), own.end());
  std::sort(ratios.begin(), ratios.end());
  const std::size_t count = own.size();
  const Real mismatch = min<Real>(abs(ratios[count / 2] - 1), constant);
  const Real spread = own[3 * count / 4] / own[count / 4] - 1;
  if (mismatch < noticeable || spread > constant * mismatch) return std::nullopt;
  return 30 * integer_power(hbar_c<Real>(), 3) * own[count / 2] / square(half_turn<Real>());
}

}  // namespace codes
}  // namespace kinmix
