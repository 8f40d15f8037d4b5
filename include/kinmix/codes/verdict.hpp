/// @file
/// The one rule by which a run passes: it needs evidence. docs/testing.md states it in words.
#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <sstream>
#include <string>
#include <tuple>
#include <vector>

#include "kinmix/codes/detail/coverage.hpp"
#include "kinmix/codes/detail/order_bounds.hpp"
#include "kinmix/codes/errors.hpp"

namespace kinmix {
namespace codes {

/// Which error stands for a column.
enum class Norm { largest, mean };

/// The base-2 logarithm of the ratio of a column's errors in a run and in the refined run; empty if either is 0.
template <class Real>
std::optional<Real> observed_order(const Score<Real>& coarse, const Score<Real>& refined, Norm norm = Norm::largest) {
  const auto error = norm == Norm::mean ? &Score<Real>::mean : &Score<Real>::largest;
  if (!(coarse.*error > 0 && refined.*error > 0)) return std::nullopt;
  return detail::log2_ratio(coarse.*error, refined.*error);
}

/// What a run must meet.
template <class Real = double>
struct Limits {
  std::optional<Real> max_error = std::nullopt;  ///< Of the refined run, if there is one.
  std::optional<Real> min_order = std::nullopt;  ///< It needs a refined run.
  Norm norm = Norm::largest;                     ///< The error to which both apply.
};

/// What a test has shown.
enum class Finding { passed, failed, not_judged };

/// The verdict on one column.
struct ColumnVerdict {
  std::string name;    ///< That of the column.
  Finding finding;     ///< A column is not judged if it has no signal, or too few digits to show it.
  std::string reason;  ///< Why, as a clause.
};

/// The verdict on a run. It has passed if some column has, and none has failed.
struct Verdict {
  Finding finding;                          ///< Of the whole run.
  std::string summary;                      ///< One line: what was tested, and why it passed or failed.
  std::vector<ColumnVerdict> columns = {};  ///< Empty if the run could not be judged at all.

  /// Whether the run was shown to be right.
  [[nodiscard]] bool passed() const { return finding == Finding::passed; }
};

/// How an error falls when all steps of a code are halved.
template <class Real = double>
struct Convergence {
  std::optional<Real> order;  ///< The base-2 logarithm of the ratio of the errors; empty if either is 0.
  bool at_floor = false;      ///< In every row the refined error is within the rounding, so the order says nothing.

  /// The highest Limits::min_order that the column passes. It is −∞ if it passes none.
  std::optional<Real> passing_order = std::nullopt;

  /// Whether the column passes this order by the rule of judge(). So does one that is right and has no signal.
  [[nodiscard]] bool reaches(const Real& least_order) const {
    return passing_order ? *passing_order >= least_order : at_floor || (order && *order >= least_order);
  }

  /// @cond
  // It unpacks as the pair that it is in release 1.2.
  template <std::size_t index>
  [[nodiscard]] auto get() const {
    return std::get<index>(std::pair{order, at_floor});
  }
  /// @endcond
};

}  // namespace codes

namespace detail {

/// A number with the three digits that a person reads.
template <class Real>
std::string brief(const Real& number) {
  std::ostringstream out;
  out.imbue(std::locale::classic());
  out.precision(3);
  out << static_cast<long double>(number);
  return out.str();
}

/// The scores of one column in a run, and in the refined run. Without one, both are the same.
template <class Real>
class ColumnTest {
 public:
  using Score = codes::Score<Real>;

  ColumnTest(const Score& coarse, const Score& refined, codes::Norm norm)
      : coarse_(coarse), refined_(refined), mean_(norm == codes::Norm::mean) {}

  [[nodiscard]] const Real& error(const Score& score) const { return mean_ ? score.mean : score.largest; }

  [[nodiscard]] std::optional<Real> order() const {
    return codes::observed_order(coarse_, refined_, mean_ ? codes::Norm::mean : codes::Norm::largest);
  }

  [[nodiscard]] bool is_within_rounding() const { return excess(refined_).first == 0; }

  [[nodiscard]] Real highest_order() const {
    return passing_order(best_digits_first(coarse_.evidence.floors, coarse_.errors),
                         best_digits_first(refined_.evidence.floors, refined_.errors), mean_);
  }

  /// Says so if some row misses half of the signal or more, as one does that is frozen, absent or damaged. For a
  /// column without a signal, the scale of its error stands in.
  [[nodiscard]] std::string gross_error() const {
    for (const Score* score : {&refined_, &coarse_}) {
      const auto [size, row] = excess(*score);
      const Real& signal = score->evidence.signal;
      if (2 * size < (signal > 0 ? signal : Real(1))) continue;
      return message({"its error at ", Coverage<Real>::place((*score->evidence.events)[row]), " is ",
                      brief(score->errors[row]), score == &refined_ ? "" : " in the coarse run",
                      signal > 0 ? ", against a signal of " + brief(signal) : ", where it has no signal"});
    }
    return "";
  }

  [[nodiscard]] bool has_signal() const { return refined_.evidence.signal > 0; }

  [[nodiscard]] bool shows_signal() const { return refined_.evidence.resolution >= least_resolution; }

  /// It has no signal, and its digits would show one.
  [[nodiscard]] bool would_show_signal() const { return !has_signal() && least_resolution * refined_.mean_floor <= 1; }

  [[nodiscard]] codes::ColumnVerdict verdict(const codes::Limits<Real>& limits) const {
    using codes::Finding;
    const std::string& name = refined_.name;
    const std::string its_error = mean_ ? "its mean error " : "its error ";
    const std::string size = brief(error(refined_));
    if (limits.max_error && error(refined_) > *limits.max_error) {
      return {name, Finding::failed,
              message({its_error, "is ", size, mean_ ? "" : " at " + Coverage<Real>::place(refined_.where),
                       ", above the max-error of ", brief(*limits.max_error),
                       is_within_rounding() ? ", which its digits cannot reach" : ""})};
    }
    if (std::string gross = gross_error(); !gross.empty()) return {name, Finding::failed, gross};
    if (limits.min_order && highest_order() < *limits.min_order) {
      const bool in_all_rows = !(order() >= limits.min_order);
      return {name, Finding::failed,
              message({its_error, "goes from ", brief(error(coarse_)), " to ", size,
                       !in_all_rows ? ", but too slowly in the rows with the best digits"
                       : order()    ? ", an order of " + brief(*order())
                                    : ""})};
    }
    if (!has_signal()) return {name, Finding::not_judged, "it has no signal"};
    if (!shows_signal())
      return {name, Finding::not_judged, "its digits or the tolerance are too coarse to show its signal"};
    if (!limits.min_order) return {name, Finding::passed, its_error + "is " + size};
    if (is_within_rounding()) return {name, Finding::passed, "exact to its digits"};
    return {name, Finding::passed,
            order() >= limits.min_order ? "order " + brief(*order()) + ", error " + size
                                        : "error " + size + ", too near its digits for an order"};
  }

 private:
  /// An error of three floors can hide in the rounding of two runs, and that must be a small part of the signal.
  static constexpr int least_resolution = 25;

  /// The largest part of an error that rounding does not explain, and its row.
  static std::pair<Real, std::size_t> excess(const Score& score) {
    std::pair<Real, std::size_t> largest{0, 0};
    for (std::size_t row = 0; row < score.errors.size(); ++row) {
      const Real size = score.errors[row] - score.evidence.floors.at(row);
      if (size > largest.first) largest = {size, row};
    }
    return largest;
  }

  const Score& coarse_;
  const Score& refined_;
  bool mean_;
};

/// Why nothing can be concluded from two runs, whatever their errors. It is empty if something can.
template <class Real>
std::string obstacle_to_verdict(const Evidence<Real>& coarse, const Evidence<Real>& refined) {
  if (!coarse.has_evolved || !refined.has_evolved) return "all rows are at the initial time, so nothing was tested";
  if (&coarse == &refined) return "";
  const std::string mismatch = Coverage<Real>(*coarse.events).mismatch(*refined.events);
  return mismatch.empty() ? "" : "both runs must cover the same times and region, but " + mismatch;
}

template <class Real>
void require_judgeable(const std::vector<codes::Score<Real>>& run, const std::vector<codes::Score<Real>>& refined,
                       const codes::Limits<Real>& limits) {
  if (limits.max_error) require_positive({"max_error"}, *limits.max_error);
  if (limits.min_order) require_finite({"min_order"}, *limits.min_order);
  if (run.empty() || run.size() != refined.size())
    reject({"number of columns"}, refined.size(), {"must be at least 1, and the same in both runs"});
  for (std::size_t k = 0; k < run.size(); ++k) {
    if (run[k].name != refined[k].name)
      reject({"column of the refined run"}, refined[k].name, {"the run has ", run[k].name, " there"});
    if (!run[k].evidence.events || !refined[k].evidence.events)
      reject({"column"}, run[k].name, {"a verdict needs its score as score() gives it"});
  }
}

/// "T (reason), E (reason)" for the columns with this finding.
inline std::string columns_with(codes::Finding finding, const std::vector<codes::ColumnVerdict>& columns) {
  std::vector<std::string> parts;
  for (const auto& column : columns) {
    if (column.finding == finding) parts.push_back(column.name + " (" + column.reason + ")");
  }
  return joined(parts, ", ", "");
}

}  // namespace detail

namespace codes {

/// Judges a run from its scores, and those of the same run with all steps halved.
///
/// @code
/// const auto verdict = codes::judge(codes::score(exact, run), codes::score(exact, refined), {std::nullopt, 0.9});
/// std::cerr << verdict.summary << '\n';
/// return verdict.passed() ? 0 : 1;
/// @endcode
/// @param run the scores of the run.
/// @param refined those of the refined run, or none.
/// @param limits what they must meet.
/// @throws InvalidParameter if the runs have different columns, or a limit is no number that can be met.
template <class Real>
Verdict judge(const std::vector<Score<Real>>& run, const detail::NotDeduced<std::vector<Score<Real>>>& refined,
              detail::NotDeduced<Limits<Real>> limits) {
  using namespace detail;
  const std::vector<Score<Real>>& last = refined.empty() ? run : refined;
  require_judgeable(run, last, limits);
  if (const std::string obstacle = obstacle_to_verdict(run[0].evidence, last[0].evidence); !obstacle.empty())
    return {Finding::not_judged, "no verdict: " + obstacle};
  const std::string unused = limits.min_order && refined.empty() ? "the min-order needs a refined run" : "";
  if (refined.empty()) limits.min_order.reset();
  if (!limits.max_error && !limits.min_order)
    return {Finding::not_judged, "no verdict: " + (unused.empty() ? "there is no max-error and no min-order" : unused)};

  std::vector<ColumnVerdict> columns;
  for (std::size_t k = 0; k < run.size(); ++k)
    columns.push_back(ColumnTest<Real>(run[k], last[k], limits.norm).verdict(limits));
  const std::string failed = columns_with(Finding::failed, columns);
  const std::string passed = columns_with(Finding::passed, columns);
  const std::string left = columns_with(Finding::not_judged, columns);
  const Finding finding = !failed.empty() ? Finding::failed : passed.empty() ? Finding::not_judged : Finding::passed;

  std::vector<std::string> demands;
  if (limits.max_error) demands.push_back("max-error " + brief(*limits.max_error));
  if (limits.min_order) demands.push_back("min-order " + brief(*limits.min_order));
  const Events<Real>& events = *last[0].evidence.events;
  std::vector<std::string> parts{
      message({finding == Finding::failed   ? "failed"
               : finding == Finding::passed ? "passed"
                                            : "no verdict on",
               " ", joined(demands, " and "), limits.norm == Norm::mean ? " in the mean of " : " in ", events.size(),
               events.size() == 1 ? " row at " : " rows at ", Coverage<Real>::span({events, &gubser::Event<Real>::tau}),
               finding == Finding::not_judged ? "" : ": ", failed.empty() ? passed : failed})};
  if (!failed.empty() && !passed.empty()) parts.push_back("passed: " + passed);
  if (!left.empty()) parts.push_back("not judged: " + left);
  if (!unused.empty()) parts.push_back(unused + ", and was not tested");
  return {finding, joined(parts, "; "), columns};
}

/// The same for a single run, which only Limits::max_error can judge.
template <class Real>
Verdict judge(const std::vector<Score<Real>>& run, const detail::NotDeduced<Limits<Real>>& limits) {
  return judge(run, {}, limits);
}

/// From the scores of one column in a run and in the same run with all steps halved.
template <class Real>
Convergence<Real> convergence(const Score<Real>& coarse, const Score<Real>& refined, Norm norm = Norm::largest) {
  const detail::ColumnTest<Real> test(coarse, refined, norm);
  if (!coarse.evidence.events || !refined.evidence.events)  // They have been filled in by hand, and have no rows.
    return {test.order(), test.error(refined) <= (norm == Norm::mean ? refined.mean_floor : refined.largest_floor)};
  const bool can_pass = detail::obstacle_to_verdict(coarse.evidence, refined.evidence).empty() &&
                        test.gross_error().empty() && (test.shows_signal() || test.would_show_signal());
  return {test.order(), test.is_within_rounding(),
          can_pass ? test.highest_order() : Real(-std::numeric_limits<Real>::infinity())};
}

}  // namespace codes
}  // namespace kinmix

/// @cond
template <class Real>
struct std::tuple_size<kinmix::codes::Convergence<Real>> : std::integral_constant<std::size_t, 2> {};

template <std::size_t index, class Real>
struct std::tuple_element<index, kinmix::codes::Convergence<Real>>
    : std::tuple_element<index, std::pair<std::optional<Real>, bool>> {};
/// @endcond
