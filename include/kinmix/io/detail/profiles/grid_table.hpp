/// @file
/// A table of x, y, E and perhaps n_X, u_x and u_y, whose rows fill a regular grid in any order.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/io/detail/cell_table.hpp"
#include "kinmix/io/detail/profiles/grid_values.hpp"

namespace kinmix::detail {

/// The equally spaced values that one coordinate takes, to the digits of the file.
inline plane::Axis axis_of(const CellTable<double>& table, double gubser::Event<double>::*member, const char* name,
                           const std::string& source) {
  constexpr double slack = 1e-4;   // Of a step. A code may have computed its coordinates in single precision.
  constexpr double blurred = 0.2;  // Of a step. No rounding explains more, since a missing line must show.
  std::vector<double> lines;
  double rounding = 0;
  for (const auto& event : table.events) lines.push_back(event.*member);
  for (const auto& event : table.event_roundings) rounding = (std::max)(rounding, event.*member);
  std::sort(lines.begin(), lines.end());
  double widest = 0;
  for (std::size_t k = 1; k < lines.size(); ++k) widest = (std::max)(widest, lines[k] - lines[k - 1]);
  lines.erase(std::unique(lines.begin(), lines.end(), [&](double a, double b) { return b - a <= slack * widest; }),
              lines.end());
  if (lines.size() < 2)
    throw FileError(source, 0, 0, message({"a grid needs a column ", name, " with several values"}));
  const plane::Axis axis{lines[0], (lines.back() - lines[0]) / static_cast<double>(lines.size() - 1),
                         static_cast<int>(lines.size())};
  bool regular = true;
  std::size_t worst = 1;
  const auto misfit = [&](std::size_t k) { return abs(lines[k] - lines[k - 1] - axis.step); };
  for (std::size_t k = 1; k < lines.size(); ++k) {
    const double allowed = (std::min)(2 * rounding + slack * axis.step, blurred * axis.step);
    regular = regular && abs(lines[k] - axis.at(static_cast<int>(k))) <= allowed;
    if (misfit(k) > misfit(worst)) worst = k;
  }
  if (regular) return axis;
  throw FileError(source, 0, 0,
                  message({"the grid is not regular: ", name, " goes from ", lines[worst - 1], " to ", lines[worst],
                           ", and its mean step is ", static_cast<float>(axis.step)}));
}

/// The cell of each row.
inline std::vector<std::size_t> cells_of(const CellTable<double>& table, const plane::Mesh& mesh,
                                         const std::string& source) {
  const auto nearest = [](const plane::Axis& axis, double x) {
    return static_cast<int>(std::lround((x - axis.first) / axis.step));
  };
  std::vector<std::size_t> cells;
  for (const auto& event : table.events)
    cells.push_back(mesh.index(nearest(mesh.x, event.x), nearest(mesh.y, event.y)));
  std::vector<std::size_t> sorted = cells;
  std::sort(sorted.begin(), sorted.end());
  for (std::size_t k = 0; k < (std::max)(mesh.size(), sorted.size()); ++k) {
    if (k < sorted.size() && sorted[k] == k) continue;
    const bool twice = k < sorted.size() && sorted[k] < k;
    const std::size_t cell = twice ? sorted[k] : k;
    const auto shown = [](double x, const plane::Axis& axis) {
      return abs(x) < axis.step / 1e6 ? 0 : static_cast<float>(x);
    };
    throw FileError(source, 0, 0,
                    message({"the grid has ", twice ? "two rows" : "no row",
                             " for x = ", shown(mesh.x_of(cell), mesh.x), ", y = ", shown(mesh.y_of(cell), mesh.y)}));
  }
  return cells;
}

inline GridValues read_grid_table(std::string_view text, const std::string& source, double tau) {
  CellRequest<double> request{{"E", "u_x", "u_y"}, {}, true, tau, false, true};
  const Table header = find_cell_table(text, source, request);
  for (const Heading& heading : header.headings()) {
    const std::string& name = heading.name;  // Such as n_B, "n B", n^B or nB.
    if (name.size() < 2 || heading.key[0] != 'n') continue;
    const bool linked = name.size() > 2 && is_among(name.substr(1, 1), {"_", " ", "^"});
    if (linked || (name.size() == 2 && heading.key[1] != name[1]))
      request.quantities.push_back("n_" + name.substr(linked ? 2 : 1));
  }
  const CellTable<double> table = read_cell_table(text, source, request);
  if (table.columns[0].quantity != 0) throw FileError(source, 0, 0, "there is no column E");
  for (std::size_t row = 0; row < table.events.size(); ++row) {
    const double rounding = table.event_roundings.empty() ? 0 : table.event_roundings[row].tau;
    if (abs(table.events[row].tau - tau) > rounding + 4 * epsilon<double>() * tau)
      throw FileError(source, 0, 0,
                      message({"it has the time ", table.events[row].tau, ", and the start is at ", tau}));
  }
  const plane::Mesh mesh{axis_of(table, &gubser::Event<double>::x, "x", source),
                         axis_of(table, &gubser::Event<double>::y, "y", source)};
  const std::vector<std::size_t> cells = cells_of(table, mesh, source);
  GridValues found{{mesh.x.count, mesh.y.count, mesh.x.step, mesh.y.step, mesh.x.first, mesh.y.first}};
  for (const auto& column : table.columns) {
    std::vector<double> values(cells.size());
    for (std::size_t row = 0; row < cells.size(); ++row) values[cells[row]] = column.values[row];
    const std::string& name = request.quantities[column.quantity];
    if (name == "E") {
      found.energy = std::move(values);
    } else if (plane::largest_magnitude(values) > 0 && starts_with(name, "n_")) {
      found.densities.emplace_back(name.substr(2), std::move(values));
    } else if (plane::largest_magnitude(values) > 0) {
      found.u_x.resize(cells.size());
      found.u_y.resize(cells.size());
      (name == "u_x" ? found.u_x : found.u_y) = std::move(values);
    }
  }
  found.warnings = table.warnings;
  if (!table.ignored.empty()) found.warnings.push_back(source + ": not part of the profile: " + joined(table.ignored));
  return found;
}

}  // namespace kinmix::detail
