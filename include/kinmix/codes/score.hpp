/// @file
/// The errors of a code's output against an exact solution, and how they fall with its step.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "kinmix/codes/detail/cell_columns.hpp"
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

/// error = |value − exact|/scale in each row.
/// @param scales one for each row, or none for the largest exact magnitude. If that is 0, the errors are absolute.
template <class Real>
codes::Score<Real> score_column(const std::vector<gubser::Event<Real>>& events, const codes::Column<Real>& column,
                                std::vector<Real> exact, const std::vector<Real>& scales, const Real& tolerance) {
  constexpr int margin = 4;  // The time and the place of a row are rounded too.
  codes::Score<Real> result{column.observable.name, 0, events.front()};
  Real peak = 0;
  for (std::size_t row = 0; row < events.size(); ++row) {
    const auto& [tau, x, y] = events[row];
    require_finite({"value of ", result.name, " at tau = ", tau, ", x = ", x, ", y = ", y}, column.values[row]);
    require_finite({"exact ", result.name, " at tau = ", tau, ", x = ", x, ", y = ", y}, exact[row]);
    peak = max<Real>(peak, abs(exact[row]));
  }
  const auto count = static_cast<Real>(events.size());
  Real latest = events.front().tau;
  result.errors.reserve(events.size());
  for (std::size_t row = 0; row < events.size(); ++row) {
    const Real scale = !scales.empty() ? scales[row] : peak > 0 ? peak : Real(1);
    const Real error = result.errors.emplace_back(abs(column.values[row] - exact[row]) / scale);
    const Real floor =
        margin * (tolerance + (column.roundings.empty() ? Real(0) : Real(column.roundings[row] / scale)));
    if (error > result.largest) result.where = events[row];
    result.largest = max<Real>(result.largest, error);
    result.mean += error / count;
    result.largest_floor = max<Real>(result.largest_floor, floor);
    result.mean_floor += floor / count;
    if (events[row].tau >= latest) result.final = events[row].tau > latest ? error : max<Real>(error, result.final);
    latest = max<Real>(latest, events[row].tau);
  }
  result.exact = std::move(exact);
  return result;
}

/// What each column of a run holds, of the quantities that are `known`.
template <class Real>
std::vector<CellColumn<Real>> meanings_of(const codes::Output<Real>& output,
                                          const std::vector<CellColumn<Real>>& known) {
  std::vector<CellColumn<Real>> meanings;
  for (const auto& column : output.columns) {
    const auto& observable = column.observable;
    const auto plain =
        std::find_if(known.begin(), known.end(), [&](const auto& one) { return one.name == observable.name; });
    if (!observable.formula && plain == known.end())
      reject({"column"}, observable.name, {"the solution has no such quantity"});
    meanings.push_back(observable.formula ? CellColumn<Real>{observable.name, observable.formula} : *plain);
  }
  return meanings;
}

/// Scores every column against `cell_at(event)`.
template <class Real>
std::vector<codes::Score<Real>> score_cells(
    const std::function<gubser::Cell<Real>(const gubser::Event<Real>&)>& cell_at, const Solution<Real>& solution,
    const codes::Output<Real>& output) {
  output.require_valid();
  const auto meanings = meanings_of(output, cell_columns<Real>(trajectory_of(solution).composition->charge_names()));
  std::vector<std::vector<Real>> exact(meanings.size());
  std::vector<std::vector<Real>> scales(meanings.size());
  for (const auto& event : output.events) {
    const gubser::Cell<Real> cell = cell_at(event);
    for (std::size_t k = 0; k < meanings.size(); ++k) {
      exact[k].push_back(meanings[k].value(cell));
      if (meanings[k].scale) scales[k].push_back(meanings[k].scale(cell));
    }
  }
  std::vector<codes::Score<Real>> scores;
  for (std::size_t k = 0; k < meanings.size(); ++k)
    scores.push_back(score_column(output.events, output.columns[k], std::move(exact[k]), std::exchange(scales[k], {}),
                                  solution.tolerance()));
  return scores;
}

}  // namespace detail

namespace codes {

/// Scores each column of a run in a flow that is uniform in space.
/// @throws InvalidParameter if a time is outside the solution, or a value is not finite.
template <class Real>
std::vector<Score<Real>> score(const Solution<Real>& exact, const Output<Real>& output) {
  return detail::score_cells<Real>([&](const auto& event) { return detail::uniform_cell(exact, event); }, exact,
                                   output);
}

/// The same in Gubser's flow.
template <class Real>
std::vector<Score<Real>> score(const gubser::Field<Real>& exact, const Output<Real>& output) {
  return detail::score_cells<Real>([&](const auto& event) { return exact.at(event.tau, event.x, event.y); },
                                   solution_of(exact), output);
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
  constexpr int noticeable = 1000;  // Codes differ in ħc by less than 1/this.
  constexpr int constant = 16;      // Half of the rows must agree to 1/this of the mismatch.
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
  const Real mismatch = min<Real>(abs(ratios[count / 2] - 1), Real(1) / constant);
  const Real spread = own[3 * count / 4] / own[count / 4] - 1;
  if (mismatch * noticeable < 1 || spread * constant > mismatch) return std::nullopt;
  return 30 * integer_power(hbar_c<Real>(), 3) * own[count / 2] / square(half_turn<Real>());
}

}  // namespace codes
}  // namespace kinmix
