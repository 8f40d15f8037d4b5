/// @file
/// What the rows of a column can show: how far each is uncertain, and how large the effect is that it should have.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "kinmix/codes/output.hpp"

namespace kinmix::detail {

template <class Real>
using Events = std::vector<state_quantities::Event<Real>>;

/// What a verdict needs of a column besides its errors. All is in the units of those.
template <class Real>
struct Evidence {
  std::shared_ptr<const Events<Real>> events;  ///< Without places if the flow is uniform. The columns share them.
  std::vector<Real> floors = {};               ///< The error that rounding and the tolerance explain, in each row.
  Real signal = 0;                             ///< The largest signal. It is 0 if the column has nothing to show.
  Real resolution = 0;                         ///< The largest ratio of a row's signal to its floor.
  bool has_evolved = true;                     ///< Some row is not at the initial time.
};

/// Where an exact solution is known.
template <class Real>
struct Domain {
  std::function<bool(const state_quantities::Event<Real>&)> contains;
  std::optional<Real> start;  ///< The initial time of the run, if the solution knows it.
  bool is_uniform;            ///< The place does not matter.
};

template <class Real>
Domain<Real> domain_of(const Solution<Real>& solution, bool is_uniform = true) {
  return {[start = solution.tau_start(), end = solution.tau_end()](const auto& event) {
            return (event.tau - start) * (end - event.tau) >= 0;
          },
          solution.tau_start(), is_uniform};
}

/// A code starts at one τ, which is no line of constant ρ.
template <class Real>
Domain<Real> domain_of(const gubser::Field<Real>& field) {
  return {[field](const auto& event) { return event.tau > 0 && covers(field, event); }, std::nullopt, false};
}

/// Gives the exact values of every column at some events.
template <class Real>
using ExactAt = std::function<std::vector<ExactColumn<Real>>(const Events<Real>&)>;

/// The exact values at the rows of a run, and what else the solution says about those rows.
template <class Real>
class ExactRows {
 public:
  std::vector<ExactColumn<Real>> columns;

  /// For values that come without their solution.
  ExactRows(std::vector<ExactColumn<Real>> exact, const codes::Output<Real>& run)
      : columns(std::move(exact)), run_(run), events_(std::make_shared<Events<Real>>(run.events)) {}

  ExactRows(std::vector<ExactColumn<Real>> exact, const codes::Output<Real>& run, const ExactAt<Real>& at,
            const Domain<Real>& domain)
      : ExactRows(std::move(exact), run) {
    using Event = state_quantities::Event<Real>;
    add_shifts(at, domain, &Event::tau);
    if (domain.is_uniform) {
      for (Event& event : *events_) event.x = event.y = 0;
    } else {
      add_shifts(at, domain, &Event::x);
      add_shifts(at, domain, &Event::y);
    }
    start_ = domain.start;
    if (!start_) return;
    Events<Real> at_start = domain.is_uniform ? Events<Real>{run.events.front()} : run.events;
    for (Event& event : at_start) event.tau = *start_;
    initial_ = at(at_start);
  }

  /// The signal of a row is its distance from the nearer of two answers that take no work: the background, and the
  /// initial value.
  /// @param k the column, whose scales must be set.
  /// @param tolerance the error of its exact values, relative to their scales.
  [[nodiscard]] Evidence<Real> evidence(std::size_t k, const Real& tolerance) const {
    constexpr int margin = 4;  // A solve may miss its tolerance by a small factor.
    const std::vector<Real>& roundings = run_.columns[k].roundings;
    const std::vector<Real>& scales = columns[k].scales;
    const Real noise = margin * tolerance;
    const bool conserved = is_conserved(k, noise);
    Evidence<Real> result{events_, {}, 0, 0, false};
    result.floors.reserve(scales.size());
    for (std::size_t row = 0; row < scales.size(); ++row) {
      const Real shift = shifts_.empty() ? Real(0) : shifts_[k][row];
      const Real floor = noise + (shift + (roundings.empty() ? Real(0) : roundings[row])) / scales[row];
      result.floors.push_back(floor);
      if (is_initial(row)) continue;
      result.has_evolved = true;
      const Real size = abs(effect(columns[k], row));
      const Real signal = (conserved ? size : min<Real>(size, change(k, row))) / scales[row];
      if (signal <= noise) continue;
      result.signal = max<Real>(result.signal, signal);
      result.resolution = max<Real>(result.resolution, signal / max<Real>(floor, epsilon<Real>()));
    }
    return result;
  }

 private:
  static Real effect(const ExactColumn<Real>& column, std::size_t row) {
    return column.backgrounds.empty() ? column.values[row] : Real(column.values[row] - column.backgrounds[row]);
  }

  /// Of the effect since the start. Where that is unknown, or a formula has no value there, it is the whole effect.
  [[nodiscard]] Real change(std::size_t k, std::size_t row) const {
    const Real before = start_ ? effect(initial_[k], initial_[k].values.size() == 1 ? 0 : row) : Real(0);
    return abs(effect(columns[k], row) - (isfinite(before) ? before : Real(0)));
  }

  [[nodiscard]] bool is_initial(std::size_t row) const {
    const Real rounding = run_.event_roundings.empty() ? Real(0) : run_.event_roundings[row].tau;
    return start_ && abs(run_.events[row].tau - *start_) <= rounding + 16 * epsilon<Real>() * abs(*start_);
  }

  /// To keep a quantity such as τn constant is work, if the run is long enough for the flow to change.
  [[nodiscard]] bool is_conserved(std::size_t k, const Real& noise) const {
    const Real long_enough = Real(1) / 10;  // Of the initial time.
    bool lasts = false;
    for (std::size_t row = 0; start_ && row < run_.events.size(); ++row) {
      if (change(k, row) > noise * columns[k].scales[row]) return false;
      lasts = lasts || abs(run_.events[row].tau - *start_) > long_enough * abs(*start_);
    }
    return lasts;
  }

  /// Adds how far each exact value moves if one coordinate of its row is off by its rounding. Near an extremum that
  /// differs between the two directions.
  void add_shifts(const ExactAt<Real>& at, const Domain<Real>& domain, Real state_quantities::Event<Real>::*axis) {
    Events<Real> moved;
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < run_.event_roundings.size(); ++row) {
      const Real& step = run_.event_roundings[row].*axis;
      if (step <= 16 * epsilon<Real>() * abs(run_.events[row].*axis)) continue;
      for (const Real& offset : {step, Real(-step)}) {
        auto event = run_.events[row];
        event.*axis += offset;
        if (!domain.contains(event)) continue;
        moved.push_back(event);
        rows.push_back(row);
      }
    }
    if (rows.empty()) return;
    shifts_.resize(columns.size(), std::vector<Real>(run_.events.size(), Real(0)));
    const std::vector<ExactColumn<Real>> there = at(moved);
    for (std::size_t k = 0; k < columns.size(); ++k) {
      Real larger = 0;
      for (std::size_t i = 0; i < rows.size(); ++i) {
        const Real shift = abs(there[k].values[i] - columns[k].values[rows[i]]);
        if (isfinite(shift)) larger = max<Real>(larger, shift);
        if (i + 1 == rows.size() || rows[i + 1] != rows[i]) shifts_[k][rows[i]] += std::exchange(larger, Real(0));
      }
    }
  }

  const codes::Output<Real>& run_;
  std::shared_ptr<Events<Real>> events_;
  std::optional<Real> start_;
  std::vector<ExactColumn<Real>> initial_;  ///< At the place of each row, or one for all.
  std::vector<std::vector<Real>> shifts_;   ///< By column and row. Empty if no coordinate is rounded.
};

}  // namespace kinmix::detail
