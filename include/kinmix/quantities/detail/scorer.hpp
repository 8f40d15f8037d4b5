/// @file
/// The one rule by which values are compared with exact ones, in any flow.
#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/quantities/table.hpp"

namespace kinmix::detail {

/// The errors of one column. codes::Score says what each is.
template <class Real>
struct ColumnErrors {
  Real largest = 0;
  state_quantities::Event<Real> where{};
  Real final = 0;
  Real mean = 0;
  std::vector<Real> errors = {};
};

/// The exact values of one column.
template <class Real>
struct ExactColumn {
  std::vector<Real> values = {};

  /// What the error in each row is relative to. If it is empty, that is the largest magnitude, or 1 if all are 0.
  std::vector<Real> scales = {};

  /// What each row would be without the effect that is tested, such as a wave. If it is empty, that is 0.
  std::vector<Real> backgrounds = {};

  /// Adds the row of a cell.
  void add(const state_quantities::Entry<state_quantities::Cell<Real>>& quantity,
           const state_quantities::Cell<Real>& cell) {
    values.push_back(quantity.value(cell));
    if (quantity.definition.scale != state_quantities::Scale::peak)
      scales.push_back(state_quantities::error_scale(quantity.definition.scale, values.back(), cell));
  }
};

/// error = |value − exact|/scale in each row. It fills in the scales if there are none.
template <class Real>
ColumnErrors<Real> score_column(const std::string& name, const std::vector<state_quantities::Event<Real>>& events,
                                const std::vector<Real>& values, ExactColumn<Real>& exact) {
  ColumnErrors<Real> result{0, events.front()};
  Real peak = 0;
  for (std::size_t row = 0; row < events.size(); ++row) {
    const auto& [tau, x, y] = events[row];
    require_finite({"value of ", name, " at tau = ", tau, ", x = ", x, ", y = ", y}, values[row]);
    require_finite({"exact ", name, " at tau = ", tau, ", x = ", x, ", y = ", y}, exact.values[row]);
    peak = max<Real>(peak, abs(exact.values[row]));
  }
  if (exact.scales.empty()) exact.scales.assign(events.size(), peak > 0 ? peak : Real(1));
  const auto count = static_cast<Real>(events.size());
  Real latest = events.front().tau;
  result.errors.reserve(events.size());
  for (std::size_t row = 0; row < events.size(); ++row) {
    const Real error = result.errors.emplace_back(abs(values[row] - exact.values[row]) / exact.scales[row]);
    if (error > result.largest) result.where = events[row];
    result.largest = max<Real>(result.largest, error);
    result.mean += error / count;

    if (events[row].tau >= latest) result.final = events[row].tau > latest ? error : max<Real>(error, result.final);
    latest = max<Real>(latest, events[row].tau);
  }
  return result;
}

/// A quantity that every cell has.
template <class Real>
const state_quantities::Entry<state_quantities::Cell<Real>>& common_quantity(const std::string& name) {
  static const auto table = state_quantities::table(state_quantities::Cell<Real>());
  return state_quantities::find(table, name);
}

/// Scores the values of such a quantity against `cell_at(event)`.
template <class Real, class CellAt>
ColumnErrors<Real> score_quantity(const std::string& name, const CellAt& cell_at,
                                  const std::vector<state_quantities::Event<Real>>& events,
                                  const std::vector<Real>& values) {
  const auto& quantity = common_quantity<Real>(name);
  ExactColumn<Real> exact;
  for (const auto& event : events) exact.add(quantity, cell_at(event));
  return score_column<Real>(name, events, values, exact);
}

}  // namespace kinmix::detail
