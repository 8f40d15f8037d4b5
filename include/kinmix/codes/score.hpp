/// @file
/// The errors of a code's output against an exact solution, and how they fall with its step.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "kinmix/codes/output.hpp"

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
};

/// Which error stands for a column.
enum class Norm { largest, mean };

/// How an error falls when all steps of a code are halved.
template <class Real = double>
struct Convergence {
  std::optional<Real> order;  ///< The base-2 logarithm of the ratio of the errors; empty if either is 0.
  bool at_floor = false;      ///< The refined error is already that of the file's digits, so the order says nothing.

  /// Whether the run converges at least at this order, as far as its digits can tell.
  [[nodiscard]] bool reaches(const Real& least_order) const { return at_floor || (order && *order >= least_order); }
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

/// The score of the column `k` of a run.
template <class Real>
codes::Score<Real> score_of(const codes::Output<Real>& output, std::size_t k, ExactColumn<Real> exact,
                            const Real& tolerance) {
  const auto& [observable, values, roundings] = output.columns[k];
  ColumnErrors<Real> e = score_column(observable.name, output.events, values, roundings, exact, tolerance);
  return {observable.name,         e.largest,          e.where, e.final, e.mean, e.largest_floor, e.mean_floor,
          std::move(exact.values), std::move(e.errors)};
}

/// Scores every column against `cell_at(event)`.
template <class Real>
std::vector<codes::Score<Real>> score_cells(
    const std::function<state_quantities::Cell<Real>(const state_quantities::Event<Real>&)>& cell_at,
    const Solution<Real>& solution, const codes::Output<Real>& output) {
  output.require_valid();
  const auto meanings =
      meanings_of(output, state_quantities::table(state_quantities::uniform_cell(solution.at(solution.tau_start()))));
  std::vector<ExactColumn<Real>> exact(meanings.size());
  for (const auto& event : output.events) {
    const state_quantities::Cell<Real> cell = cell_at(event);
    for (std::size_t k = 0; k < meanings.size(); ++k) exact[k].add(meanings[k], cell);
  }
  std::vector<codes::Score<Real>> scores;
  for (std::size_t k = 0; k < meanings.size(); ++k)
    scores.push_back(score_of(output, k, std::move(exact[k]), solution.tolerance()));
  return scores;
}

}  // namespace detail

namespace codes {

/// Scores each column of a run in a flow that is uniform in space.
/// @throws InvalidParameter if a time is outside the solution, or a value is not finite.
template <class Real>
std::vector<Score<Real>> score(const Solution<Real>& exact, const Output<Real>& output) {
  return detail::score_cells<Real>(
      [&](const auto& event) { return state_quantities::uniform_cell(exact.at(event.tau), event.x, event.y); }, exact,
      output);
}

/// The same in Gubser's flow.
template <class Real>
std::vector<Score<Real>> score(const gubser::Field<Real>& exact, const Output<Real>& output) {
  return detail::score_cells<Real>([&](const auto& event) { return exact.at(event.tau, event.x, event.y); },
                                   solution_of(exact), output);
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
  std::vector<Score<Real>> scores;
  for (std::size_t k = 0; k < exact.size(); ++k) {
    if (exact[k].size() != output.events.size())
      detail::reject({"number of exact values"}, exact[k].size(), {"the run has ", output.events.size(), " rows"});
    scores.push_back(detail::score_of<Real>(output, k, {exact[k]}, tolerance));
  }
  return scores;
}

/// From the scores of one column in a run and in the same run with all steps halved.
template <class Real>
Convergence<Real> convergence(const Score<Real>& coarse, const Score<Real>& refined, Norm norm = Norm::largest) {
  using std::log;
  const Real& before = norm == Norm::mean ? coarse.mean : coarse.largest;
  const Real& after = norm == Norm::mean ? refined.mean : refined.largest;
  Convergence<Real> result{std::nullopt, after <= (norm == Norm::mean ? refined.mean_floor : refined.largest_floor)};
  if (before > 0 && after > 0) result.order = (log(before) - log(after)) / log(Real(2));
  return result;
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
