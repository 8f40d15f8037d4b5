/// @file
/// Reads the fluid cells that a simulation code has written. Every reader of such output is built on it.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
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
  if (starts_with(name, "n_") || starts_with(name, "V_")) return "1/fm^3";
  return starts_with(name, "u_") || starts_with(name, "v_") ? "" : "GeV/fm^3";
}

/// What a reader looks for.
template <class Real>
struct CellRequest {
  std::vector<std::string> quantities;     ///< Their names, in the order of the result. Any of them will do.
  std::vector<std::string> columns;        ///< The leading columns in place of a header, if any.
  bool needs_place = false;                ///< It needs x or r. Without a column y, that is 0.
  std::optional<Real> tau = std::nullopt;  ///< The time of a file without that column.
  bool needs_time_heading = false;         ///< A header without tau is none.
  bool needs_x_alone = false;              ///< Even beside r, x is the place.

  /// If set, only the rows at whose event it is true are read.
  std::function<bool(const gubser::Event<Real>&)> keep = nullptr;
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
  std::vector<gubser::Event<Real>> event_roundings;
};

template <class Real>
Table find_cell_table(std::string_view bytes, const std::string& source, const CellRequest<Real>& request) {
  const auto score = [&](const std::vector<Heading>& headings) {
    const auto has = [&](const std::string& key) {
      return std::any_of(headings.begin(), headings.end(), [&](const Heading& h) { return h.key == key; });
    };
    const bool plane = has("x") && (has("y") || request.needs_x_alone || !has("r"));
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
                            : request.needs_place        ? "the column x or r, and "
                            : request.needs_time_heading ? "the column tau and "
                                                         : "";
  return find_data_table(source, bytes, request.columns, score, place + "one of " + joined(plain), "--columns");
}

/// Leaves out a first line that has the sizes of the grid, and is as wide as the rows. It has whole numbers where the
/// rows have not, it breaks their order, and its numbers multiply to the count of the rows.
inline void skip_grid_sizes(Table& table) {
  if (table.size() < 3) return;
  const auto first = table.row(0);
  const auto are_whole = [](const Table::Row& row) {
    return std::all_of(row.cells.begin(), row.cells.end(), [](const std::string& cell) {
      return !cell.empty() && std::all_of(cell.begin(), cell.end(), is_digit);
    });
  };
  if (!are_whole(first) || are_whole(table.row(1)) || are_whole(table.row(table.size() - 1))) return;
  const auto leading = [&](std::size_t row) { return parse_number(table.row(row).cells[0]).value_or(0); };
  const bool out_of_order =
      leading(0) > leading(1) && leading(1) <= leading(2) && leading(0) > leading(table.size() - 1);
  double product = 1;
  std::size_t factors = 0;
  bool counts = false;
  bool counts_a_grid = false;
  for (const std::string& cell : first.cells) {
    const double size = parse_number(cell).value_or(0);
    product *= size;
    factors += size > 1 ? 1 : 0;
    counts = counts || product == static_cast<double>(table.size() - 1);
    counts_a_grid = counts_a_grid || (counts && factors > 1);
  }
  if (out_of_order && counts) return table.skip_first_row("it has the sizes of the grid, and is skipped");
  if (!out_of_order && !(counts_a_grid && product == static_cast<double>(table.size() - 1))) return;
  throw FileError(table.source(), first.line, 0,
                  "this may be a row, or the sizes of a grid; put # in front of sizes, or a decimal point into a row");
}

/// A column t is the temperature only if nothing speaks for a time: a column T beside it, the unit fm, or values that
/// are never before τ or that rise with it. Returns a warning if its name alone has decided.
template <class Real>
std::vector<std::string> settle_small_t(Table& table, const std::optional<Table::Measure>& time,
                                        const std::optional<Real>& tau) {
  const auto& headings = table.headings();
  const auto named = [&](const char* name) {
    return std::find_if(headings.begin(), headings.end(), [&](const Heading& h) { return h.name == name; });
  };
  const auto lower_case = named("t");
  if (lower_case == headings.end()) return {};
  const auto column = static_cast<std::size_t>(lower_case - headings.begin());
  const auto unit = parse_unit(lower_case->unit);
  if (unit && unit->energy - unit->length > 0) return {};
  bool never_before = true;
  bool in_step = time && table.size() > 1;
  const auto lead = [&](std::size_t index) {
    const auto row = table.row(index);
    const double now = time ? table.number<double>(row, *time) : static_cast<double>(*tau);
    return std::pair{table.number<double>(row, column) - now, now};
  };
  constexpr double rounding = 1e-3;  // Of times that are printed with few digits.
  const bool has_rival = unit || named("T") != headings.end();
  for (std::size_t index = 0; !has_rival && index < table.size() && (never_before || in_step); ++index) {
    const auto [ahead, now] = lead(index);
    never_before = never_before && ahead >= -rounding * now;
    in_step =
        in_step && std::abs(ahead - lead(0).first) <= rounding * now && lead(0).second != lead(table.size() - 1).second;
  }
  if (!has_rival && !never_before && !in_step)
    return {table.source() + ": the column t is taken for the temperature; call it T if it is, and else rename it"};
  table.set_aside(column);
  return {};
}

/// The time or a coordinate of the rows, with its digits.
template <class Real>
struct Coordinate {
  using Place = gubser::Event<Real>;

  Real Place::*member;
  std::optional<Table::Measure> measure;
  PrintedDigits digits = {};
  std::vector<double> printed = {};  ///< Its values in the file's own unit, also those of the rows that are left out.

  void read(const Table& table, const Table::Row& row, gubser::Event<Real>& event) {
    if (!measure) return;
    event.*member = table.number<Real>(row, *measure);
    digits.add(row.cells[measure->column]);
    const double value = static_cast<double>(event.*member) / unit();
    if (printed.empty() || printed.back() != value) printed.push_back(value);
  }

  /// @param significant the digits of the file's values.
  void set_roundings(CellTable<Real>& cells, int significant) const {
    if (!measure || digits.is_padded() || is_round_grid(printed)) return;
    cells.event_roundings.resize(cells.events.size());
    for (std::size_t row = 0; row < cells.events.size(); ++row) {
      const double value = static_cast<double>(cells.events[row].*member) / unit();
      cells.event_roundings[row].*member = Real(unit() * digits.rounding(value, significant));
    }
  }

  [[nodiscard]] double unit() const { return measure->stated.convert(1.0, measure->wanted); }
};

/// Fills the events and the columns of `cells`, each with its roundings.
template <class Real>
void read_rows(const Table& table, const CellRequest<Real>& request, std::array<Coordinate<Real>, 3> coordinates,
               const std::vector<Table::Measure>& measures, CellTable<Real>& cells) {
  std::vector<PrintedDigits> digits(measures.size());
  cells.events.reserve(table.size());
  for (std::size_t index = 0; index < table.size(); ++index) {
    const auto row = table.row(index);
    gubser::Event<Real> event{request.tau.value_or(Real(0)), 0, 0};
    for (auto& coordinate : coordinates) coordinate.read(table, row, event);
    if (const auto& time = coordinates[0].measure) table.check(event.tau > 0, row, time->column, "must be positive");
    if (request.keep && !request.keep(event)) continue;
    cells.events.push_back(event);
    for (std::size_t k = 0; k < measures.size(); ++k) {
      cells.columns[k].values.push_back(table.number<Real>(row, measures[k]));
      digits[k].add(row.cells[measures[k].column]);
    }
  }
  int significant = 0;
  for (const auto& column : digits) significant = (std::max)(significant, column.significant());
  for (std::size_t k = 0; k < measures.size(); ++k) {
    const double unit = measures[k].stated.convert(1.0, measures[k].wanted);
    cells.columns[k].roundings.reserve(cells.events.size());
    for (const Real& value : cells.columns[k].values)
      cells.columns[k].roundings.push_back(
          Real(unit * digits[k].rounding(static_cast<double>(value) / unit, significant)));
  }
  for (const auto& coordinate : coordinates) coordinate.set_roundings(cells, significant);
}

/// Reads the events and the requested quantities, and converts the units that the file states.
template <class Real>
CellTable<Real> read_cell_table(std::string_view bytes, const std::string& source, const CellRequest<Real>& request) {
  Table table = find_cell_table(bytes, source, request);
  skip_grid_sizes(table);
  const auto time = table.measure({"tau", "\xCF\x84"}, "fm");
  if (!time && !request.tau)
    throw FileError(source, 0, 0, "there is no column tau; give its one time, as with --times");
  auto x = table.measure({"x"}, "fm");
  const auto y = table.measure({"y"}, "fm");
  if (const auto radius = x && (y || request.needs_x_alone) ? std::nullopt : table.measure({"r"}, "fm")) x = radius;
  const bool radial = x && table.headings()[x->column].key == "r";

  CellTable<Real> cells;
  cells.warnings = settle_small_t(table, time, request.tau);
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
  if (measures.empty())
    throw FileError(source, 0, 0,
                    "its column t looks like a time, which leaves nothing to score; the temperature is T");
  using Event = gubser::Event<Real>;
  read_rows(table, request, {{{&Event::tau, time}, {&Event::x, x}, {&Event::y, radial ? std::nullopt : y}}}, measures,
            cells);
  for (const auto& measure : {time, x, radial ? std::nullopt : y}) {
    if (measure) measures.push_back(*measure);
  }
  cells.ignored = other_headings(table, measures);
  cells.warnings.insert(cells.warnings.end(), table.warnings().begin(), table.warnings().end());
  return cells;
}

}  // namespace kinmix::detail
