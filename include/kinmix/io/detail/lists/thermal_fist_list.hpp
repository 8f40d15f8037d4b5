/// @file
/// The particle lists of Thermal-FIST: fourteen cells a row, and perhaps a fifteenth that is ignored.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "kinmix/io/detail/lists/species_collector.hpp"

namespace kinmix::detail {

struct ThermalFistList {
  enum Column : std::size_t { code, name, stable, mass, degeneracy, statistics, first_charge, width = 14 };

  static std::optional<Layout> find(std::string_view text) {
    const auto is_row = [](const std::vector<std::string>& cells) {
      return (cells.size() == width || cells.size() == width + 1) && !looks_numeric(cells[name]) &&
             are_numbers(cells, stable, first_charge + 4);
    };
    return find_list(text, code, is_row,
                     {"pdgid", "name", "stable", "mass", "degeneracy", "statistics", "B", "Q", "S", "C", "|S|", "|C|",
                      "width", "threshold", "extra"});
  }

  template <class Real>
  static SpeciesFile<Real> read(const Table& table) {
    SpeciesCollector<Real> species(table, {name, mass});
    for (std::size_t index = 0; index < table.size(); ++index) {
      const auto row = table.row(index);
      species.require_cells(row, width, "Thermal-FIST");
      const long long pdg = is_whole_number(row.cells[code]) ? species.whole_number(row, code) : 0;
      require_present_layout(table, row);
      const Real states = table.number<Real>(row, degeneracy);
      const Real sign = table.number<Real>(row, statistics);
      table.check(states >= 0, row, degeneracy, "must not be negative");
      table.check(sign == 0 || abs(sign) == 1, row, statistics, "must be 1, -1 or 0");
      std::array<Real, 4> charges{};
      for (std::size_t c = 0; c < charges.size(); ++c) charges[c] = table.number<Real>(row, first_charge + c);
      const bool charged = std::any_of(charges.begin(), charges.end(), [](const Real& q) { return q != 0; });
      const auto family = sign == 0  ? AnyStatistics<Real>(Boltzmann{})
                          : sign > 0 ? AnyStatistics<Real>(FermiDirac{})
                                     : BoseEinstein{};
      species.add_hadron(row, pdg, {row.cells[name], table.number<Real>(row, mass), states, family}, charges, charged);
    }
    return species.finish();
  }

  /// The old layout has as many cells, but the code and `stable` change places, and so do the charges.
  static void require_present_layout(const Table& table, const Table::Row& row) {
    if (is_among(row.cells[stable], {"0", "1"})) return;
    if (is_among(row.cells[code], {"0", "1"})) {
      table.fail(row.line, stable,
                 "this is the old layout of Thermal-FIST, with semicolons and the PDG code in the third cell; let "
                 "Thermal-FIST save the list in its present layout");
    }
    table.check(row.filled == width, row, stable, "must be 0 or 1; is there a space in the name?");
  }
};

}  // namespace kinmix::detail
