/// @file
/// What a P(T) takes from the columns of a table, and how any fit is held against the further columns.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/io/detail/thermal_columns.hpp"

namespace kinmix::detail {

struct PressureColumns {
  ThermalColumns file;
  std::vector<double> pressures;
  std::vector<double> energies;  ///< Empty if the table has none, like the next.
  std::vector<double> entropies;

  /// A charge must be 0 throughout. Any other column is named in a warning.
  KINMIX_DETAIL_HINT(cold)
  explicit PressureColumns(ThermalColumns columns)
      : file(std::move(columns)),
        pressures(file.read(ThermalQuantity::pressure())),
        energies(file.read(ThermalQuantity::energy())),
        entropies(file.read(ThermalQuantity::entropy())) {
    for (const std::size_t column : file.unused()) {
      if (!is_charge_heading(file.headings()[column])) continue;
      const std::vector<double>& values = file.numbers(column);
      const auto row = static_cast<std::size_t>(
          std::find_if(values.begin(), values.end(), [](double v) { return v != 0; }) - values.begin());
      if (row == values.size()) continue;
      throw FileError(file.source(), file.line(row), column + 1,
                      message({file.headings()[column].name, " is ", values[row],
                               ", but a P(T) is for zero net charge; keep only the rows where it is 0, or read it as "
                               "the P(T, mu) of a fluid"}));
    }
    file.warn_of_unused();
  }
};

/// A value of a column, and what the fit of P makes of it.
struct FittedValue {
  std::size_t row;
  double written;
  double fitted;
  double scale;  ///< What their difference is relative to.

  [[nodiscard]] double miss() const {
    const double size = std::abs((written - fitted) / scale);
    return std::isnan(size) ? HUGE_VAL : size;
  }
};

/// Swapped columns and wrong units spoil a column throughout, which is refused. A table that is joined from parts may
/// miss the identity in places, which is worth a warning.
KINMIX_DETAIL_HINT(cold)
inline void check_column(const ThermalColumns& file, std::vector<FittedValue> values, const std::string& name,
                         const char* identity, std::vector<std::string>& warnings) {
  constexpr double typical = 0.02;  // The median miss that is allowed; a coarse real table has a tenth of it.
  constexpr double largest = 0.1;
  if (values.empty()) return;
  std::stable_sort(values.begin(), values.end(), [](const auto& a, const auto& b) { return a.miss() < b.miss(); });
  const bool wrong = values[values.size() / 2].miss() > typical;
  if (!wrong && values.back().miss() <= largest) return;
  const FittedValue& shown = wrong ? values[values.size() / 2] : values.back();
  const FileError complaint(
      file.source(), file.line(shown.row), 0,
      message({"at T = ", file.temperatures[shown.row], " GeV the column ", name, " has ", shown.written, ", but ",
               identity, " is ", shown.fitted,
               wrong ? "; are columns swapped, or in other units? State a unit as in P[GeV^4], and skip a column with -"
                     : "; only T and P are used"}));
  if (wrong) throw FileError(complaint);
  warnings.emplace_back(complaint.what());
}

}  // namespace kinmix::detail
