/// @file
/// Reads the output of another hydrodynamics code, to score it against the exact solution.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/hydro/comparison.hpp"
#include "kinmix/io/table.hpp"

namespace kinmix {

/// The heading of a quantity in files: T, E, P_L, P_T, shear or bulk.
inline std::string column_name(Quantity quantity) {
  constexpr std::array<const char*, 6> names{"T", "E", "P_L", "P_T", "shear", "bulk"};
  return names.at(static_cast<std::size_t>(quantity));
}

/// A table with the column `tau` and any of those of column_name. Other columns are ignored.
template <class Real = double>
struct HydroFile {
  /// The values of one quantity, one for each time.
  struct Column {
    Quantity quantity;         ///< What it holds.
    std::vector<Real> values;  ///< In GeV or GeV/fm³.
  };

  std::vector<Real> times;           ///< In fm, in the file's order.
  std::vector<Column> columns;       ///< At least one.
  std::vector<std::string> ignored;  ///< The other headings.
};

namespace detail {

/// The headings of a quantity in lower case: p_l, pl and "p l".
inline std::vector<std::string> keys_of(Quantity quantity) {
  const std::string key = lowercase(column_name(quantity));
  if (key.find('_') == std::string::npos) return {key};
  return {key, {key.front(), key.back()}, {key.front(), ' ', key.back()}};
}

inline int hydro_header_score(const std::vector<Heading>& headings) {
  int known = 0;
  bool has_time = false;
  for (const Heading& heading : headings) {
    has_time = has_time || heading.key == "tau" || heading.key == "\xCF\x84";
    for (const Quantity quantity : all_quantities) {
      const auto keys = keys_of(quantity);
      known += static_cast<int>(std::count(keys.begin(), keys.end(), heading.key));
    }
  }
  return has_time ? known : 0;
}

}  // namespace detail

/// Reads a table from the bytes of a file. Units that it states are converted.
/// @param bytes the content.
/// @param source names it in messages.
/// @param columns if any, the names of the leading columns in place of a header, such as `{"tau", "-", "T [MeV]"}`.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
HydroFile<Real> parse_hydro_file(std::string_view bytes, const std::string& source = "table",
                                 const std::vector<std::string>& columns = {}) {
  using namespace detail;
  const Table table = find_data_table(source, bytes, columns, hydro_header_score,
                                      "the column tau and one of T, E, P_L, P_T, shear and bulk", "--columns");
  HydroFile<Real> file;
  std::vector<Table::Measure> measures{table.measure({"tau", "\xCF\x84"}, "fm").value()};
  for (const Quantity quantity : all_quantities) {
    const auto keys = keys_of(quantity);
    const auto measure =
        table.measure({keys.begin(), keys.end()}, quantity == Quantity::temperature ? "GeV" : "GeV/fm^3");
    if (!measure) continue;
    measures.push_back(*measure);
    file.columns.push_back({quantity, {}});
  }
  file.ignored = other_headings(table, measures);
  for (std::size_t index = 0; index < table.size(); ++index) {
    const auto row = table.row(index);
    file.times.push_back(table.number<Real>(row, measures[0]));
    table.check(file.times.back() > 0, row, measures[0].column, "must be positive");
    for (std::size_t k = 0; k < file.columns.size(); ++k)
      file.columns[k].values.push_back(table.number<Real>(row, measures[k + 1]));
  }
  return file;
}

/// Reads such a file.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
HydroFile<Real> read_hydro_file(const std::string& path, const std::vector<std::string>& columns = {}) {
  return parse_hydro_file<Real>(detail::read_bytes(path), path, columns);
}

}  // namespace kinmix
