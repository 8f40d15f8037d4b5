/// @file
/// Reads the fluid cells that a simulation code has written. Every reader of such output is built on it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/gubser.hpp"
#include "kinmix/io/detail/digits.hpp"
#include "kinmix/io/table.hpp"

namespace kinmix::detail {

/// The headings of a quantity in lower case: pi_xx, pixx, "pi xx" and pi^xx. Along r, u_x is also u_r.
inline std::vector<std::string> keys_of_quantity(const std::string& name, bool radial) {
  const std::string key = lowercase(name);
  const auto joint = key.find('_');
  if (joint == std::string::npos) return {key};
  std::vector<std::string> keys;
  for (const char* link : {"_", "", " ", "^"}) {
    keys.push_back(std::string(key).replace(joint, 1, link));
    if (radial && is_among(key, {"u_x", "v_x"})) keys.push_back(key.substr(0, 1) + link + "r");
  }
  return keys;
}

inline std::string_view unit_of_quantity(const std::string& name) {
  if (name == "T" || starts_with(name, "mu_")) return "GeV";
  if (starts_with(name, "n_")) return "1/fm^3";
  return starts_with(name, "u_") || starts_with(name, "v_") ? "" : "GeV/fm^3";
}

/// What a reader looks for.
template <class Real>
struct CellRequest {
  std::vector<std::string> quantities;     ///< Their names, in the order of the result. Any of them will do.
  std::vector<std::string> columns;        ///< The leading columns in place of a header, if any.
  bool needs_place = false;                ///< It needs x and y, or r.
  std::optional<Real> tau = std::nullopt;  ///< The time of a file without that column.
  bool needs_time_heading = false;         ///< A header without tau is none.
  bool needs_x_alone = false;              ///< Of the place, x is enough.
};

template <class Real>
struct CellTable {
  struct Column {
    std::size_t quantity;  ///< The index of its name in the request.
    std::vector<Real> values;
    std::vector<Real> roundings;
  };

  std::vector<gubser::Event<Real>> events;
  std::vector<Column> columns;
  std::vector<std::string> ignored;
  std::vector<std::string> warnings;
};

template <class Real>
Table find_cell_table(std::string_view bytes, const std::string& source, const CellRequest<Real>& request) {
  const auto score = [&](const std::vector<Heading>& headings) {
    const auto has = [&](const std::string& key) {
      return std::any_of(headings.begin(), headings.end(), [&](const Heading& h) { return h.key == key; });
    };
    const bool plane = has("x") && (has("y") || request.needs_x_alone);
    if (request.needs_place && !plane && !has("r")) return 0;
    if (request.needs_time_heading && !has("tau") && !has("\xCF\x84")) return 0;
    return static_cast<int>(std::count_if(request.quantities.begin(), request.quantities.end(), [&](const auto& name) {
      const auto keys = keys_of_quantity(name, !plane);
      return std::any_of(keys.begin(), keys.end(), has);
    }));
  };
  std::vector<std::string> plain = request.quantities;
  plain.erase(std::remove_if(plain.begin(), plain.end(), [](const auto& name) { return starts_with(name, raw_mark); }),
              plain.end());
  const std::string place = request.needs_x_alone        ? "the column x and "
                            : request.needs_place        ? "the columns x and y, or r, and "
                            : request.needs_time_heading ? "the column tau and "
                                                         : "";
  return find_data_table(source, bytes, request.columns, score, place + "one of " + joined(plain), "--columns");
}

/// Reads the events and the requested quantities, and converts the units that the file states.
template <class Real>
CellTable<Real> read_cell_table(std::string_view bytes, const std::string& source, const CellRequest<Real>& request) {
  const Table table = find_cell_table(bytes, source, request);
  const auto time = table.measure({"tau", "\xCF\x84"}, "fm");
  if (!time && !request.tau)
    throw FileError(source, 0, 0, "there is no column tau; give its one time, as with --times");
  auto x = table.measure({"x"}, "fm");
  const auto y = table.measure({"y"}, "fm");
  if (const auto radius = x && (y || request.needs_x_alone) ? std::nullopt : table.measure({"r"}, "fm")) x = radius;
  const bool radial = x && table.headings()[x->column].key == "r";

  CellTable<Real> cells;
  std::vector<Table::Measure> measures;
  for (std::size_t k = 0; k < request.quantities.size(); ++k) {
    const std::string& name = request.quantities[k];
    const auto keys = keys_of_quantity(name, radial);
    const auto measure = starts_with(name, raw_mark)
                             ? table.raw(name)
                             : table.measure({keys.begin(), keys.end()}, unit_of_quantity(name));
    if (!measure) continue;
    measures.push_back(*measure);
    cells.columns.push_back({k, {}, {}});
    cells.columns.back().values.reserve(table.size());
  }
  std::vector<PrintedDigits> digits(measures.size());
  cells.events.reserve(table.size());
  for (std::size_t index = 0; index < table.size(); ++index) {
    const auto row = table.row(index);
    cells.events.push_back({time ? table.number<Real>(row, *time) : *request.tau,
                            x ? table.number<Real>(row, *x) : Real(0),
                            y && !radial ? table.number<Real>(row, *y) : Real(0)});
    if (time) table.check(cells.events.back().tau > 0, row, time->column, "must be positive");
    for (std::size_t k = 0; k < measures.size(); ++k) {
      cells.columns[k].values.push_back(table.number<Real>(row, measures[k]));
      digits[k].add(row.cells[measures[k].column]);
    }
  }
  int significant = 0;
  for (const auto& column : digits) significant = (std::max)(significant, column.significant());
  for (std::size_t k = 0; k < measures.size(); ++k) {
    const double unit = measures[k].stated.convert(1.0, measures[k].wanted);
    cells.columns[k].roundings.reserve(table.size());
    for (const Real& value : cells.columns[k].values)
      cells.columns[k].roundings.push_back(
          Real(unit * digits[k].rounding(static_cast<double>(value) / unit, significant)));
  }
  for (const auto& measure : {time, x, radial ? std::nullopt : y}) {
    if (measure) measures.push_back(*measure);
  }
  cells.ignored = other_headings(table, measures);
  cells.warnings = table.warnings();
  return cells;
}

}  // namespace kinmix::detail
