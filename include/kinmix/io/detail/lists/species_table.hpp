/// @file
/// kinmix's own species files: a header, and a row for each particle.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "kinmix/io/detail/lists/species_collector.hpp"
#include "kinmix/io/detail/lists/species_columns.hpp"

namespace kinmix::detail {

template <class Real>
AnyStatistics<Real> statistics_named(const Table& table, const Table::Row& row, std::size_t column) {
  std::string word = lowercase(row.cells[column]);
  word.erase(std::remove_if(word.begin(), word.end(), [](char c) { return c < 'a' || c > 'z'; }), word.end());
  if (is_among(word, {"boltzmann", "maxwellboltzmann", "maxwell", "mb", "classical"})) return Boltzmann{};
  if (is_among(word, {"fermi", "fermidirac", "fd", "fermion", "fermions"})) return FermiDirac{};
  table.check(is_among(word, {"bose", "boseeinstein", "be", "boson", "bosons"}), row, column,
              "must be boltzmann, fermi or bose");
  return BoseEinstein{};
}

template <class Real>
SpeciesFile<Real> read_species_table(const Table& table) {
  std::vector<std::string> warnings;
  const SpeciesColumns columns = species_columns(table, warnings);
  SpeciesCollector<Real> species(table, {columns.name, columns.mass.column});
  for (std::size_t index = 0; index < table.size(); ++index) {
    const auto row = table.row(index);
    typename SpeciesFile<Real>::Row result{
        {row.cells[columns.name], table.number<Real>(row, columns.mass), table.number<Real>(row, columns.degeneracy),
         statistics_named<Real>(table, row, columns.statistics)},
        table.optional_number<Real>(row, columns.scale),
        table.optional_number<Real>(row, columns.anisotropy),
        table.optional_number<Real>(row, columns.chemical_potential)};
    table.check(result.particle.degeneracy > 0, row, columns.degeneracy, "must be positive");
    if (result.scale) table.check(*result.scale > 0, row, columns.scale->column, "must be positive");
    if (result.anisotropy) table.check(*result.anisotropy > -1, row, columns.anisotropy->column, "must be above -1");
    result.amplitude = table.optional_number<Real>(row, columns.amplitude);
    if (result.amplitude) table.check(*result.amplitude >= 0, row, columns.amplitude->column, "must not be negative");
    if (const auto factor = table.optional_number<Real>(row, columns.relaxation_factor)) {
      table.check(rates::is_valid_factor(*factor), row, columns.relaxation_factor->column,
                  "must be between 1e-6 and 1e6");
      result.particle.relaxation_factor = *factor;
    }
    if (columns.shape && !row.cells[*columns.shape].empty()) {
      result.shape = shapes::form_named(lowercase(row.cells[*columns.shape]));
      table.check(result.shape.has_value(), row, *columns.shape, "must be thermal, gaussian or cgc");
    }
    for (const std::size_t column : columns.charges) {
      result.particle.charges.push_back(
          {table.headings()[column].name, row.cells[column].empty() ? Real(0) : table.number<Real>(row, column)});
    }
    species.add(row, std::move(result), false);
  }
  return species.finish(warnings);
}

}  // namespace kinmix::detail
