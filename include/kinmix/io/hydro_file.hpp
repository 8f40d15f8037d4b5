/// @file
/// Reads the output of another hydrodynamics code, to score it against the exact solution.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/hydro/comparison.hpp"
#include "kinmix/io/detail/cell_table.hpp"

namespace kinmix {

/// The heading of a quantity in files: T, E, P_L, P_T, shear or bulk.
inline std::string column_name(Quantity quantity) { return detail::name_of(quantity); }

/// A table with the column `tau` and any of those of column_name. Other columns are ignored.
template <class Real = double>
struct HydroFile {
  /// The values of one quantity, one for each time.
  struct Column {
    Quantity quantity;         ///< What it holds.
    std::vector<Real> values;  ///< In GeV or GeV/fm³.
  };

  std::vector<Real> times;                 ///< In fm, in the file's order.
  std::vector<Column> columns;             ///< At least one.
  std::vector<std::string> ignored;        ///< The other headings.
  std::vector<std::string> warnings = {};  ///< What else of the file was passed over, or may be meant otherwise.
};

/// Reads a table from the bytes of a file. Units that it states are converted.
/// @param bytes the content.
/// @param source names it in messages.
/// @param columns if any, the names of the leading columns in place of a header, such as `{"tau", "-", "T [MeV]"}`.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
HydroFile<Real> parse_hydro_file(std::string_view bytes, const std::string& source = "table",
                                 const std::vector<std::string>& columns = {}) {
  detail::CellRequest<Real> request{{}, columns, false, std::nullopt, true};
  for (const Quantity quantity : all_quantities) request.quantities.push_back(column_name(quantity));
  auto cells = detail::read_cell_table(bytes, source, request);
  HydroFile<Real> file{{}, {}, std::move(cells.ignored), std::move(cells.warnings)};
  for (const auto& event : cells.events) file.times.push_back(event.tau);
  for (auto& column : cells.columns)
    file.columns.push_back({all_quantities.at(column.quantity), std::move(column.values)});
  return file;
}

/// Reads such a file.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
HydroFile<Real> read_hydro_file(const std::string& path, const std::vector<std::string>& columns = {}) {
  return parse_hydro_file<Real>(detail::read_bytes(path), path, columns);
}

}  // namespace kinmix
