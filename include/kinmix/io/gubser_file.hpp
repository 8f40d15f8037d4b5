/// @file
/// Reads the field of another hydrodynamics code, to score it against a solution in Gubser's flow.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/io/detail/cell_table.hpp"

namespace kinmix::gubser {

/// A table with the columns `x` and `y` or `r`, perhaps `tau`, and any of those of column_name.
template <class Real = double>
struct FieldFile {
  /// The values of one quantity, one for each event.
  struct Column {
    Quantity quantity;         ///< What it holds.
    std::vector<Real> values;  ///< In the units of a Cell.
  };

  std::vector<Event<Real>> events;         ///< In the file's order. A radius stands for that x at y = 0.
  std::vector<Column> columns;             ///< At least one.
  std::vector<std::string> ignored;        ///< The other headings.
  std::vector<std::string> warnings = {};  ///< What else of the file was passed over, or may be meant otherwise.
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
  auto cells = detail::read_cell_table<Real>(
      bytes, source, {{detail::field_names.begin(), detail::field_names.end()}, columns, true, tau});
  FieldFile<Real> file{std::move(cells.events), {}, std::move(cells.ignored), std::move(cells.warnings)};
  for (auto& column : cells.columns)
    file.columns.push_back({static_cast<Quantity>(column.quantity), std::move(column.values)});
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

}  // namespace kinmix::gubser
