/// @file
/// A table of P on a grid of T and one μ, with its rows in any order.
#pragma once

#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "kinmix/io/detail/surfaces/surface_data.hpp"

namespace kinmix::detail {

/// The charge of a heading such as mu_B or muB; empty if it is no chemical potential. A bare mu is that of B.
inline std::optional<std::string> charge_of_potential(const Heading& heading) {
  if (!is_charge_heading(heading) || (!starts_with(heading.key, "mu") && !starts_with(heading.key, "\xCE\xBC")))
    return std::nullopt;
  std::string charge = heading.name.substr(2, heading.name.find('/') - 2);
  charge.erase(0, charge.find_first_not_of("_ "));
  if (is_among(lowercase(charge), {"", "baryon"})) return "B";
  if (charge.size() == 1) charge[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(charge[0])));
  return charge;
}

/// The columns of the chemical potentials that are not 0 throughout.
inline std::vector<std::size_t> potential_columns(ThermalColumns& file) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < file.headings().size(); ++column) {
    if (!charge_of_potential(file.headings()[column])) continue;
    const auto& values = file.numbers(column);
    if (std::any_of(values.begin(), values.end(), [](double value) { return value != 0; })) columns.push_back(column);
  }
  return columns;
}

/// The distinct values of one coordinate of a grid. Those that differ by the rounding of a sum are one.
class GridAxis {
 public:
  GridAxis(const std::vector<double>& column, const std::vector<std::size_t>& rows) {
    constexpr double rounding = 1e-10;
    for (const std::size_t row : rows) {
      if (values.empty() || column[row] != values.back()) values.push_back(column[row]);
    }
    std::sort(values.begin(), values.end());
    const double close = values.empty() ? 0 : rounding * (values.back() - values.front());
    values.erase(std::unique(values.begin(), values.end(), [&](double a, double b) { return b - a <= close; }),
                 values.end());
  }

  [[nodiscard]] std::size_t index_of(double value) const {
    return static_cast<std::size_t>(std::upper_bound(values.begin(), values.end(), value) - values.begin()) - 1;
  }

  std::vector<double> values;  ///< Ascending.
};

struct PressureGrid {
  std::string charge;
  std::vector<double> row_potentials;  ///< μ in each row of the file.
  ScaledPressures pressures;
  GridAxis temperatures;
  GridAxis potentials;
  std::vector<std::size_t> rows;  ///< That of each point, with μ changing fastest.

  /// @param columns from potential_columns.
  KINMIX_DETAIL_HINT(cold)
  PressureGrid(ThermalColumns& file, const std::vector<std::size_t>& columns)
      : charge(charge_of_potential(file.headings()[columns[0]]).value_or("")),
        row_potentials(read_potentials(file, columns[0])),
        pressures(file),
        temperatures(file.temperatures, pressures.rows),
        potentials(row_potentials, pressures.rows) {
    constexpr std::size_t fewest_potentials = 4;  // For the terms up to μ⁴, and one to check them.
    const std::size_t points = temperatures.values.size() * potentials.values.size();
    // On another grid nearly every row has a T and a μ of its own.
    if (points > 4 * pressures.rows.size()) {
      if (ThermalQuantity::energy().is_in(file.headings()))
        throw FileError(file.source(), 0, 0, refusal_of_energy_grid);
      throw FileError(file.source(), 0, 0,
                      "the rows are not on a grid of T and mu; one on a grid of E and n, such as NEOS, is not read");
    }
    if (columns.size() > 1) {
      file.refuse(columns[1],
                  "a grid may have one chemical potential that is not 0, and this is the second; give "
                  "several charges by their Taylor coefficients");
    }
    require_enough_temperatures(file, temperatures.values.size());
    if (potentials.values.size() < fewest_potentials) {
      file.refuse(columns[0], message({"the table is too coarse: it has ", potentials.values.size(), " values of mu_",
                                       charge, ", and needs ", fewest_potentials}));
    }
    arrange(file, points);
  }

  /// P/T⁴ at the temperature i and the potential j.
  [[nodiscard]] double at(std::size_t i, std::size_t j) const { return pressures.values[row_of(i, j)]; }
  [[nodiscard]] std::size_t row_of(std::size_t i, std::size_t j) const {
    return rows[i * potentials.values.size() + j];
  }

  [[nodiscard]] std::string place_of(std::size_t i, std::size_t j) const {
    return message({"T = ", temperatures.values[i], " GeV and mu_", charge, " = ", potentials.values[j], " GeV"});
  }

 private:
  static std::vector<double> read_potentials(ThermalColumns& file, std::size_t column) {
    const Heading& heading = file.headings()[column];
    if (heading.name.find('/') != std::string::npos || heading.key.find("_over_") != std::string::npos)
      file.refuse(column, "'" + heading.name + "' is a ratio, and the grid must be one of T and of mu itself");
    return finite_values(file, file.converted(column, "GeV"), heading.name);
  }

  void arrange(const ThermalColumns& file, std::size_t points) {
    constexpr auto absent = static_cast<std::size_t>(-1);
    const std::size_t width = potentials.values.size();
    rows.assign(points, absent);
    for (const std::size_t row : pressures.rows) {
      const std::size_t i = temperatures.index_of(file.temperatures[row]);
      const std::size_t j = potentials.index_of(row_potentials[row]);
      if (row_of(i, j) != absent) {
        throw FileError(file.source(), file.line(row), 0,
                        message({place_of(i, j), " are those of line ", file.line(row_of(i, j)), " again"}));
      }
      rows[i * width + j] = row;
    }
    const auto gap = static_cast<std::size_t>(std::find(rows.begin(), rows.end(), absent) - rows.begin());
    if (gap < points)
      throw FileError(file.source(), 0, 0, "the grid has no row for " + place_of(gap / width, gap % width));
  }
};

}  // namespace kinmix::detail
