/// @file
/// The particle lists of MUSIC and iSS: a row of twelve cells for each particle, perhaps followed by its
/// decays. kinmix does not use those.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "kinmix/io/detail/lists/species_collector.hpp"

namespace kinmix::detail {

struct MusicList {
  /// The cell meant for bottomness holds other things in real lists.
  enum Column : std::size_t {
    code,
    name,
    mass,
    degeneracy = 4,
    baryon,
    strangeness,
    charm,
    charge = 10,
    decays,
    width
  };

  static std::optional<Layout> find(std::string_view text) {
    const auto is_row = [](const std::vector<std::string>& cells) {
      return cells.size() == width && looks_numeric(cells[code]) && !looks_numeric(cells[name]) &&
             are_numbers(cells, mass, width);
    };
    return find_list(text, code, is_row,
                     {"code", "name", "mass", "width", "degeneracy", "B", "S", "C", "bottomness", "isospin", "Q",
                      "number of decays"});
  }

  template <class Real>
  static SpeciesFile<Real> read(const Table& table) {
    SpeciesCollector<Real> species(table, {name, mass});
    std::set<long long> unpaired;         // Mesons with a charge whose antiparticle has not come yet.
    std::vector<std::size_t> miscounted;  // Lines.
    bool has_decays = false;
    for (std::size_t index = 0; index < table.size(); ++index) {
      const auto row = table.row(index);
      species.require_cells(row, width, "MUSIC");
      const std::size_t found = count_decays(table, index);
      has_decays = has_decays || found > 0;
      if (static_cast<long long>(found) != species.whole_number(row, decays)) miscounted.push_back(row.line);
      index += found;
      const long long pdg = species.whole_number(row, code);
      if (species.skips(row, pdg)) continue;
      const Real states = table.number<Real>(row, degeneracy);
      table.check(states >= 0, row, degeneracy, "must not be negative");
      const long long baryons = species.whole_number(row, baryon);
      const std::array<Real, 4> charges{Real(baryons), table.number<Real>(row, charge),
                                        table.number<Real>(row, strangeness), table.number<Real>(row, charm)};
      const auto family = baryons % 2 != 0 ? AnyStatistics<Real>(FermiDirac{}) : BoseEinstein{};
      const Particle<Real> particle{row.cells[name], table.number<Real>(row, mass), states, family};
      if (charges == std::array<Real, 4>{} && species.skips(row, pdg, particle)) continue;
      species.add_hadron(row, pdg, particle, charges, baryons != 0);
      if (baryons == 0 && charges != std::array<Real, 4>{} && unpaired.erase(-pdg) == 0) unpaired.insert(pdg);
    }
    std::vector<std::string> codes;
    for (const long long pdg : unpaired)
      codes.push_back(std::to_string(pdg));  // NOLINT(performance-inefficient-vector-operation)
    std::vector<std::string> warnings;
    if (!codes.empty())
      warnings.push_back(table.source() +
                         ": these mesons have no row for their antiparticle, and none is implied: " + joined(codes));
    if (has_decays && !miscounted.empty()) {
      warnings.push_back(message(
          {table.source(), ", line ", miscounted.front(), ": the number of decays does not fit the rows that follow",
           miscounted.size() > 1 ? message({", nor in ", miscounted.size() - 1, " more places"}) : "",
           "; is the list cut or edited?"}));
    }
    return species.finish(warnings);
  }

  /// The rows of decays that follow the row `index`. They are shorter than that of a particle, and all numbers.
  static std::size_t count_decays(const Table& table, std::size_t index) {
    std::size_t found = 0;
    for (; index + found + 1 < table.size(); ++found) {
      const auto row = table.row(index + found + 1);
      if (row.filled == width || !are_numbers(row.cells, 0, 4)) break;
    }
    return found;
  }
};

}  // namespace kinmix::detail
