/// @file
/// What the readers of all formats share: checks, warnings and implied antiparticles.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/io/species_rows.hpp"
#include "kinmix/io/table.hpp"

namespace kinmix::detail {

inline bool is_whole_number(std::string_view cell) {
  take_sign(cell);
  return !take_digits(cell).empty() && cell.empty();
}

/// Whether the cells from `first` up to `end` are there and are numbers.
inline bool are_numbers(const std::vector<std::string>& cells, std::size_t first, std::size_t end) {
  for (std::size_t k = first; k < end; ++k) {
    if (k >= cells.size() || !looks_numeric(cells[k])) return false;
  }
  return true;
}

template <class Real>
class SpeciesCollector {
 public:
  using Row = typename SpeciesFile<Real>::Row;

  /// Where a format has the cells that messages point at.
  struct Columns {
    std::size_t name;
    std::size_t mass;
  };

  SpeciesCollector(const Table& table, const Columns& columns) : table_(table), columns_(columns) {}

  void warn(const Table::Row& row, const std::string& text) {
    file_.warnings.push_back(table_.source() + ", line " + std::to_string(row.line) + ": " + text);
  }

  void require_cells(const Table::Row& row, std::size_t count, const char* format) const {
    if (row.filled < count)
      table_.fail(row.line, row.filled,
                  message({"the row has ", row.filled, " cells, and one of a ", format, " list has ", count}));
  }

  [[nodiscard]] long long whole_number(const Table::Row& row, std::size_t column) const {
    constexpr double largest_code = 1e15;
    const auto value = table_.number<double>(row, column);
    table_.check(value == std::floor(value) && std::abs(value) < largest_code, row, column, "must be a whole number");
    return static_cast<long long>(value);
  }

  /// Notes a photon or a lepton, which lists of hadrons hold only as decay products. Returns whether the code is one.
  bool skips(const Table::Row& row, long long code) {
    const bool skipped = is_photon_or_lepton(code);
    if (skipped) skipped_.push_back(row.cells[columns_.name]);
    return skipped;
  }

  /// The same for a photon under another code.
  bool skips(const Table::Row& row, long long code, const Particle<Real>& particle) {
    const bool skipped = is_photon_copy(code, particle);
    if (skipped) skipped_.push_back(row.cells[columns_.name]);
    return skipped;
  }

  /// @param implies whether its antiparticle is meant too, unless that is listed.
  void add(const Table::Row& row, Row species, bool implies) {
    const auto& name = species.particle.name;
    table_.check(!name.empty() && name.find('\n') == std::string::npos, row, columns_.name, "must be one line of text");
    table_.check(species.particle.mass >= 0, row, columns_.mass, "must not be negative");
    // Lists have hadrons with three bottom quarks, and nuclei. In MeV, even the pion is far heavier than these.
    const bool nucleus = std::abs(species.pdg_code) >= first_nuclear_code;
    const int heaviest = species.pdg_code == 0 ? heaviest_species : nucleus ? heaviest_nucleus : heaviest_hadron;
    if (max<Real>({species.particle.mass, species.scale.value_or(0), abs(species.chemical_potential.value_or(0))}) >
            Real(heaviest) &&
        !std::exchange(warned_of_unit_, true)) {
      warn(row, message({"an energy above ", heaviest, " GeV looks like a value in MeV; the unit is GeV"}));
    }
    const bool ascii =
        std::all_of(name.begin(), name.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
    if (table_.code_page_guessed() && !ascii && !std::exchange(warned_of_encoding_, true)) {
      warn(row, "the file is not Unicode, so the name '" + name + "' was read as Windows-1252");
    }
    species.source = table_.source();
    species.line = row.line;
    file_.rows.push_back(species);
    if (!implies) return;
    species.particle = species.particle.antiparticle("anti-" + name);
    species.pdg_code = -species.pdg_code;
    species.implied = true;
    file_.rows.push_back(std::move(species));
  }

  /// A hadron with the charges B, Q, S and C.
  void add_hadron(const Table::Row& row, long long code, Particle<Real> particle, const std::array<Real, 4>& charges,
                  bool implies) {
    particle.charges = {{"B", charges[0]}, {"Q", charges[1]}, {"S", charges[2]}, {"C", charges[3]}};
    add(row, {std::move(particle), std::nullopt, std::nullopt, std::nullopt, code}, implies);
  }

  /// Rows of degeneracy 0 count as listed, and are then dropped.
  SpeciesFile<Real> finish(const std::vector<std::string>& warnings = {}) {
    for (const auto* earlier : {&warnings, &table_.warnings()})
      file_.warnings.insert(file_.warnings.begin(), earlier->begin(), earlier->end());
    if (!skipped_.empty())
      file_.warnings.push_back(table_.source() + ": photons and leptons are skipped: " + joined(skipped_));
    settle_codes(file_);
    auto& rows = file_.rows;
    rows.erase(std::remove_if(rows.begin(), rows.end(), [](const Row& row) { return row.particle.degeneracy == 0; }),
               rows.end());
    if (rows.empty())
      throw FileError(table_.source(), 0, 0, "no species is left: every row has the degeneracy 0 or is skipped");
    settle_names(file_);
    std::vector<std::string> others;
    for (const Row& row : rows) {
      if ((is_photon_or_lepton(row.pdg_code) || is_photon_copy(row.pdg_code, row.particle)) && !row.implied)
        others.push_back(row.particle.name);
    }
    if (!others.empty())
      file_.warnings.push_back(table_.source() + ": these photons or leptons count in the gas: " + joined(others) +
                               std::string(hadrons_only_advice));
    return std::move(file_);
  }

 private:
  static constexpr long long first_nuclear_code = 1000000000;
  static constexpr int heaviest_species = 15;  ///< In GeV, like the next two.
  static constexpr int heaviest_hadron = 50;
  static constexpr int heaviest_nucleus = 500;

  const Table& table_;
  Columns columns_;
  SpeciesFile<Real> file_;
  std::vector<std::string> skipped_;
  bool warned_of_unit_ = false;
  bool warned_of_encoding_ = false;
};

}  // namespace kinmix::detail
