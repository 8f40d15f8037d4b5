/// @file
/// Reads the field of another hydrodynamics code, to score it against a solution in Gubser's flow.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/gubser.hpp"
#include "kinmix/io/table.hpp"

namespace kinmix {

namespace detail {

constexpr std::array<std::string_view, 8> field_names{"T", "E", "u_x", "u_y", "pi_xx", "pi_yy", "pi_xy", "pi_zz"};

/// The headings of a quantity in lower case: pi_xx, pixx and pi^xx. Along r, u_x is also u_r.
inline std::vector<std::string> field_keys(std::string_view name, bool radial) {
  const auto joint = name.find('_');
  if (joint == std::string_view::npos) return {lowercase(name)};
  std::vector<std::string> keys;
  for (const char* link : {"_", "", "^"}) {
    keys.push_back(std::string(name).replace(joint, 1, link));
    if (radial && name == "u_x") keys.push_back(std::string("u") + link + "r");
  }
  return keys;
}

inline int field_header_score(const std::vector<Heading>& headings) {
  const auto has = [&](const std::string& key) {
    return std::any_of(headings.begin(), headings.end(), [&](const Heading& h) { return h.key == key; });
  };
  const bool plane = has("x") && has("y");
  if (!plane && !has("r")) return 0;
  return static_cast<int>(std::count_if(field_names.begin(), field_names.end(), [&](auto name) {
    const auto keys = field_keys(name, !plane);
    return std::any_of(keys.begin(), keys.end(), has);
  }));
}

}  // namespace detail

namespace gubser {

/// The heading of a quantity in files: T, E, u_x, u_y, pi_xx, pi_yy, pi_xy or pi_zz.
inline std::string column_name(Quantity quantity) {
  return std::string(detail::field_names.at(static_cast<std::size_t>(quantity)));
}

/// A table with the columns `x` and `y` or `r`, perhaps `tau`, and any of those of column_name.
template <class Real = double>
struct FieldFile {
  /// The values of one quantity, one for each event.
  struct Column {
    Quantity quantity;         ///< What it holds.
    std::vector<Real> values;  ///< In the units of a Cell.
  };

  std::vector<Event<Real>> events;   ///< In the file's order. A radius stands for that x at y = 0.
  std::vector<Column> columns;       ///< At least one.
  std::vector<std::string> ignored;  ///< The other headings.
};

/// Reads a field from the bytes of a file. Units that it states are converted.
/// @param bytes the content.
/// @param source names it in messages.
/// @param tau the time in fm of a file without that column.
/// @param columns if any, the names of the leading columns in place of a header; "-" skips one.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
FieldFile<Real> parse_field_file(std::string_view bytes, const std::string& source = "field",
                                 const std::optional<detail::NotDeduced<Real>>& tau = std::nullopt,
                                 const std::vector<std::string>& columns = {}) {
  using namespace detail;
  const Table table = find_data_table(
      source, bytes, columns, field_header_score,
      "the columns x and y, or r, and one of T, E, u_x, u_y, pi_xx, pi_yy, pi_xy and pi_zz", "--columns");
  const auto time = table.measure({"tau", "\xCF\x84"}, "fm");
  if (!time && !tau) throw FileError(source, 0, 0, "there is no column tau; give its one time, as with --times");
  auto x = table.measure({"x"}, "fm");
  const auto y = x ? table.measure({"y"}, "fm") : std::nullopt;
  if (!y) x = table.measure({"r"}, "fm");

  FieldFile<Real> file;
  std::vector<Table::Measure> measures;
  for (std::size_t k = 0; k < field_names.size(); ++k) {
    const auto quantity = static_cast<Quantity>(k);
    const auto keys = field_keys(field_names[k], !y);
    const auto measure = table.measure({keys.begin(), keys.end()}, k == 0                     ? "GeV"
                                                                   : field_names[k][0] == 'u' ? ""
                                                                                              : "GeV/fm^3");
    if (!measure) continue;
    measures.push_back(*measure);
    file.columns.push_back({quantity, {}});
  }
  for (std::size_t index = 0; index < table.size(); ++index) {
    const auto row = table.row(index);
    file.events.push_back({time ? table.number<Real>(row, *time) : *tau, table.number<Real>(row, *x),
                           y ? table.number<Real>(row, *y) : Real(0)});
    if (time) table.check(file.events.back().tau > 0, row, time->column, "must be positive");
    for (std::size_t k = 0; k < measures.size(); ++k)
      file.columns[k].values.push_back(table.number<Real>(row, measures[k]));
  }
  for (const auto& measure : {time, x, y}) {
    if (measure) measures.push_back(*measure);
  }
  file.ignored = other_headings(table, measures);
  return file;
}

/// Reads such a file.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
FieldFile<Real> read_field_file(const std::string& path,
                                const std::optional<detail::NotDeduced<Real>>& tau = std::nullopt,
                                const std::vector<std::string>& columns = {}) {
  return parse_field_file<Real>(detail::read_bytes(path), path, tau, columns);
}

}  // namespace gubser

}  // namespace kinmix
