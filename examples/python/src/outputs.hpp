// A code's output and its scores, as they travel between C++ and Python.
#pragma once

#include <kinmix/io/code_output.hpp>

#include "rows.hpp"

namespace binding {

inline Array array_of(const Row& values) { return Array(static_cast<py::ssize_t>(values.size()), values.data()); }
inline Row row_from(const Array& values) { return {values.data(), values.data() + values.size()}; }

// `events` has τ, x and y of one row after another.
inline std::vector<kinmix::gubser::Event<>> events_of(const Array& events) {
  std::vector<kinmix::gubser::Event<>> result;
  for (const double* at = events.data(); at + 2 < events.data() + events.size(); at += 3)
    result.push_back({at[0], at[1], at[2]});
  return result;
}

inline Array array_of(const std::vector<kinmix::gubser::Event<>>& events) {
  Row all;
  for (const auto& event : events) all.insert(all.end(), {event.tau, event.x, event.y});
  return Array({events.size(), std::size_t{3}}, all.data());
}

// The evidence of a score: its events and floors, its signal, its resolution, and whether it has evolved.
using EvidenceData = std::tuple<Array, Array, double, double, bool>;
using Triple = std::array<double, 3>;
using ScoreData =
    std::tuple<std::string, double, Triple, double, double, double, double, Array, Array, std::optional<EvidenceData>>;

inline ScoreData data_of(const kinmix::codes::Score<>& s) {
  const auto& e = s.evidence;
  return {s.name,
          s.largest,
          {s.where.tau, s.where.x, s.where.y},
          s.final,
          s.mean,
          s.largest_floor,
          s.mean_floor,
          array_of(s.exact),
          array_of(s.errors),
          EvidenceData{array_of(*e.events), array_of(e.floors), e.signal, e.resolution, e.has_evolved}};
}

inline kinmix::codes::Score<> score_from(const ScoreData& data) {
  const auto& [name, largest, where, last, mean, largest_floor, mean_floor, exact, errors, evidence] = data;
  kinmix::codes::Score<> score{
      name, largest, {where[0], where[1], where[2]}, last, mean, largest_floor, mean_floor, {}, row_from(errors)};
  if (!evidence) return score;
  const auto& [events, floors, signal, resolution, has_evolved] = *evidence;
  if (floors.size() != errors.size()) throw py::value_error("the errors of a score have been changed");
  score.evidence = {std::make_shared<std::vector<kinmix::gubser::Event<>>>(events_of(events)), row_from(floors), signal,
                    resolution, has_evolved};
  return score;
}

// One column of a run: the events and their roundings, its name, and its values and their roundings.
using ColumnData = std::tuple<Array, Array, std::string, Array, Array>;

// The key is that of a formula, which gets one cell at a time.
inline kinmix::codes::Output<> output_of(const ColumnData& data, long long key = 0) {
  const auto& [events, event_roundings, name, values, roundings] = data;
  kinmix::codes::Output<> output{
      events_of(events), {{name, row_from(values), row_from(roundings)}}, {}, {}, events_of(event_roundings)};
  output.require_valid();
  if (key != 0) {
    output.columns[0].observable.formula = [formula = Callback{key}](const quantities::Cell<>& cell) {
      return formula(row_of(cell)).at(0);
    };
  }
  return output;
}

}  // namespace binding
