/// @file
/// What a simulation code has written: values at events, with what each column holds.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "kinmix/gubser.hpp"

namespace kinmix::codes {

/// What a column holds: a quantity by its name in kinmix's files, or any function of the exact cell.
template <class Real = double>
struct Observable {
  std::string name;  ///< Such as "T", "pi_xx" or "n_B"; for a formula, any label.

  /// Empty for a plain name. The error of a formula is relative to its largest exact magnitude.
  std::function<Real(const gubser::Cell<Real>&)> formula;

  /// A plain name.
  Observable(const char* its_name) : name(its_name) {}

  /// A plain name, or a formula with its label.
  Observable(std::string its_name, decltype(formula) its_formula = nullptr)
      : name(std::move(its_name)), formula(std::move(its_formula)) {}
};

/// One column of a code's output.
template <class Real = double>
struct Column {
  // Unless this is known before, GCC 12 crashes on a program that first names a Column inside nested braces.
  static_assert(std::is_nothrow_default_constructible_v<std::vector<Real>>);

  Observable<Real> observable;       ///< What it holds.
  std::vector<Real> values;          ///< One for each event, in kinmix's units.
  std::vector<Real> roundings = {};  ///< Half a unit of each value's last digit; empty if they are not from text.
};

/// One run of a code. io/code_output.hpp reads it from files.
template <class Real = double>
struct Output {
  std::vector<gubser::Event<Real>> events;  ///< The time and the place of each row.
  std::vector<Column<Real>> columns;        ///< What is to be scored.
  std::vector<std::string> ignored = {};    ///< The headings of a file that are not.
  std::vector<std::string> warnings = {};   ///< What else of the file was passed over.

  /// How far the time and the place of each row may be off by their rounding; empty if they are exact.
  std::vector<gubser::Event<Real>> event_roundings = {};

  /// The rows at whose event `keep` is true, such as those away from the boundary.
  /// @throws InvalidParameter if there is none.
  template <class Predicate>
  [[nodiscard]] Output where(const Predicate& keep) const {
    require_valid();
    Output result{{}, {}, ignored, warnings};
    for (const auto& column : columns) result.columns.push_back({column.observable, {}});
    for (std::size_t row = 0; row < events.size(); ++row) {
      if (!keep(events[row])) continue;
      result.events.push_back(events[row]);
      if (!event_roundings.empty()) result.event_roundings.push_back(event_roundings[row]);
      for (std::size_t k = 0; k < columns.size(); ++k) {
        result.columns[k].values.push_back(columns[k].values[row]);
        if (!columns[k].roundings.empty()) result.columns[k].roundings.push_back(columns[k].roundings[row]);
      }
    }
    if (result.events.empty())
      detail::reject({"number of rows in the window"}, 0, {"it leaves none of ", events.size()});
    return result;
  }

  /// Adds the rows of another file of the same run.
  /// @throws InvalidParameter if it has other columns.
  void append(const Output& other) {
    require_same_columns(other);
    const auto extend = [](auto& all, const auto& more) { all.insert(all.end(), more.begin(), more.end()); };
    if (!other.event_roundings.empty()) event_roundings.resize(events.size());
    extend(events, other.events);
    extend(event_roundings, other.event_roundings);
    if (!event_roundings.empty()) event_roundings.resize(events.size());
    extend(warnings, other.warnings);
    for (std::size_t k = 0; k < columns.size(); ++k) {
      columns[k].roundings.resize(columns[k].values.size());
      extend(columns[k].values, other.columns[k].values);
      extend(columns[k].roundings, other.columns[k].roundings);
      columns[k].roundings.resize(columns[k].values.size());
    }
  }

  /// This run minus another, row by row. Their roundings add up.
  /// @throws InvalidParameter unless it has the same columns, times and places.
  [[nodiscard]] Output minus(const Output& other) const {
    require_valid();
    other.require_valid();
    require_same_columns(other);
    if (other.events.size() != events.size())
      detail::reject({"number of rows"}, other.events.size(), {"the run has ", events.size()});
    Output result = *this;
    for (std::size_t row = 0; row < events.size(); ++row) {
      require_same_event(other, row);
      for (std::size_t k = 0; k < columns.size(); ++k) result.columns[k].values[row] -= other.columns[k].values[row];
    }
    for (std::size_t k = 0; k < columns.size(); ++k) {
      const std::vector<Real>& more = other.columns[k].roundings;
      if (!more.empty()) result.columns[k].roundings.resize(more.size());
      for (std::size_t row = 0; row < more.size(); ++row) result.columns[k].roundings[row] += more[row];
    }
    return result;
  }

  /// Those of the columns.
  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> result;
    result.reserve(columns.size());
    for (const auto& column : columns) result.push_back(column.observable.name);
    return result;
  }

  /// @cond
  void require_valid() const {
    if (!event_roundings.empty() && event_roundings.size() != events.size())
      detail::reject({"number of event roundings"}, event_roundings.size(), {"the run has ", events.size(), " events"});
    for (const auto& [observable, values, roundings] : columns) {
      if (values.empty() || values.size() != events.size() ||
          (!roundings.empty() && roundings.size() != values.size())) {
        detail::reject({"number of values of ", observable.name}, values.size(),
                       {"must be at least 1 and match the ", events.size(), " events and any roundings"});
      }
    }
  }
  /// @endcond

 private:
  void require_same_columns(const Output& other) const {
    if (other.names() != names())
      detail::reject({"columns"}, detail::joined(other.names()),
                     {"the run has ", detail::joined(names()), " elsewhere"});
  }

  void require_same_event(const Output& other, std::size_t row) const {
    const auto& [tau, x, y] = events[row];
    const auto& theirs = other.events[row];
    if (theirs.tau == tau && theirs.x == x && theirs.y == y) return;
    throw InvalidParameter(detail::message({"row ", row + 1}),
                           detail::message({": it is at (tau, x, y) = (", theirs.tau, ", ", theirs.x, ", ", theirs.y,
                                            "), and that of the run at (", tau, ", ", x, ", ", y, ")"}));
  }
};

}  // namespace kinmix::codes
