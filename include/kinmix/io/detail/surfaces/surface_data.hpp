/// @file
/// A table at finite density in the form that is fitted, and what its two kinds share in being read.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "kinmix/io/detail/pressure_columns.hpp"
#include "kinmix/io/detail/surfaces/surface.hpp"

namespace kinmix::detail {

inline constexpr const char* no_smooth_surface =
    " no smooth surface follows the table, as near a critical point or a transition of first order, or it is too "
    "coarse or too rough there; add rows or digits, or leave that part out";

/// The c_k of a Surface at each temperature.
struct SurfaceData {
  std::vector<std::string> charges;
  std::vector<double> temperatures;  ///< Ascending.
  std::vector<std::size_t> lines;    ///< One of each temperature.
  Polynomials polynomials;
  std::vector<SurfaceTerm> terms;
  std::vector<std::vector<double>> coefficients;  ///< For each term. The first is that of 1.
  std::vector<std::vector<double>> roundings;     ///< The noise that each has at least.

  /// The last terms are within the noise. They are left to the second fit, which tells how certain the first is.
  std::size_t spare_terms = 0;

  std::vector<double> potentials;     ///< Those of a grid, ascending. Taylor coefficients have none.
  std::vector<double> roughest = {};  ///< At each T of a grid, the μ at which the polynomials follow it least.
};

inline std::vector<double> picked(const std::vector<double>& values, const std::vector<std::size_t>& indices) {
  std::vector<double> some(indices.size());
  std::transform(indices.begin(), indices.end(), some.begin(), [&](std::size_t index) { return values[index]; });
  return some;
}

/// Refuses a value that is not finite, as a binary table or an array may have.
inline const std::vector<double>& finite_values(const ThermalColumns& file, const std::vector<double>& values,
                                                const std::string& name) {
  for (std::size_t row = 0; row < values.size(); ++row) {
    if (!std::isfinite(values[row]))
      throw FileError(file.source(), file.line(row), 0, message({name, " is ", values[row], ", and must be finite"}));
  }
  return values;
}

/// P/T⁴ in natural units, and the rows that have it.
struct ScaledPressures {
  std::vector<double> values;
  std::vector<double> roundings;
  std::vector<std::size_t> rows;  ///< Those at T = 0 are left out.

  explicit ScaledPressures(ThermalColumns& file) : values(file.read(ThermalQuantity::pressure())) {
    finite_values(file, file.temperatures, "T");
    const std::size_t column = file.find(ThermalQuantity::pressure()).value_or(0);
    finite_values(file, values, "P");
    const std::vector<double>& written = file.numbers(column);
    roundings = roundings_of(written);
    for (std::size_t row = 0; row < values.size(); ++row) {
      const double temperature = file.temperatures[row];
      if (temperature < 0)
        throw FileError(file.source(), file.line(row), 0, message({"T = ", temperature, " GeV is negative"}));
      if (temperature == 0) continue;
      values[row] *= integer_power(hbar_c<double>(), 3) / integer_power(temperature, 4);
      if (written[row] != 0) roundings[row] *= std::abs(values[row] / written[row]);
      rows.push_back(row);
    }
  }
};

inline void require_enough_temperatures(const ThermalColumns& file, std::size_t count) {
  if (count >= SplineFit::fewest_values) return;
  throw FileError(
      file.source(), 0, 0,
      message({"the table is too coarse: it has ", count, " temperatures, and needs ", SplineFit::fewest_values}));
}

}  // namespace kinmix::detail
