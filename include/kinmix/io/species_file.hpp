/// @file
/// Reads a mixture from a CSV file or a Thermal-FIST particle list. docs/program.md describes both formats.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/io/detail/species_columns.hpp"
#include "kinmix/policies/romatschke_strickland.hpp"
#include "kinmix/policies/species.hpp"

namespace kinmix {

/// The content of a species file. It is itself a species policy.
///
/// @code
/// const auto hadrons = kinmix::read_species("list.dat");
/// const kinmix::KineticMixture gas{kinmix::ConstantRelaxation{2.0}, hadrons};
/// const auto start = gas.initial_state(5.0, hadrons.distributions(kinmix::RomatschkeStrickland{0.15}));
/// @endcode
template <class Real = double>
struct SpeciesFile {
  /// A particle, and what its row says about its initial distribution.
  struct Row {
    Particle<Real> particle;                 ///< With every charge of the file, also those that are 0.
    std::optional<Real> scale;               ///< Λ, in GeV.
    std::optional<Real> anisotropy;          ///< ξ.
    std::optional<Real> chemical_potential;  ///< λ, in GeV.
  };

  std::vector<Row> rows;              ///< In the file's order; an implied antiparticle follows its particle.
  std::vector<std::string> warnings;  ///< What was read but may not be what was meant.

  /// The particles of all rows.
  [[nodiscard]] std::vector<Particle<Real>> particles() const {
    std::vector<Particle<Real>> result;
    result.reserve(rows.size());
    for (const auto& row : rows) result.push_back(row.particle);
    return result;
  }

  /// One distribution for each particle. What a row does not state comes from `fallback`.
  [[nodiscard]] std::vector<RomatschkeStrickland<Real>> distributions(
      const RomatschkeStrickland<Real>& fallback) const {
    std::vector<RomatschkeStrickland<Real>> result;
    result.reserve(rows.size());
    for (const auto& row : rows) {
      result.emplace_back(row.scale.value_or(fallback.scale), row.anisotropy.value_or(fallback.anisotropy),
                          row.chemical_potential.value_or(fallback.chemical_potential));
    }
    return result;
  }
};

namespace detail {

template <class Real>
class SpeciesReader {
 public:
  SpeciesReader(const Table& table, bool thermal_fist) : table_(table), thermal_fist_(thermal_fist) {
    columns_ = thermal_fist ? thermal_fist_columns() : species_columns(table, file_.warnings);
    for (std::size_t index = 0; index < table.size(); ++index) read(table.row(index));
    if (file_.rows.empty()) throw FileError(table.source(), 0, 0, "every row has the degeneracy 0");
  }

  SpeciesFile<Real> result() && { return std::move(file_); }

 private:
  [[nodiscard]] AnyStatistics<Real> statistics(const Table::Row& row) const {
    const std::string& cell = row.cells[columns_.statistics];
    if (thermal_fist_) {
      const Real sign = table_.number<Real>(row, columns_.statistics);
      if (sign == 0) return Boltzmann{};
      if (sign == 1) return FermiDirac{};
      if (sign == -1) return BoseEinstein{};
      table_.fail(row.line, columns_.statistics, "statistics '" + cell + "' must be 1, -1 or 0");
    }
    std::string word = lowercase(cell);
    word.erase(std::remove_if(word.begin(), word.end(), [](char c) { return c < 'a' || c > 'z'; }), word.end());
    if (is_among(word, {"boltzmann", "maxwellboltzmann", "maxwell", "mb", "classical"})) return Boltzmann{};
    if (is_among(word, {"fermi", "fermidirac", "fd", "fermion", "fermions"})) return FermiDirac{};
    if (is_among(word, {"bose", "boseeinstein", "be", "boson", "bosons"})) return BoseEinstein{};
    table_.fail(row.line, columns_.statistics, "statistics '" + cell + "' must be boltzmann, fermi or bose");
  }

  void check(bool good, const Table::Row& row, std::size_t column, const char* requirement) const {
    if (!good)
      table_.fail(row.line, column, table_.headings()[column].name + " '" + row.cells[column] + "' " + requirement);
  }

  void warn_once(bool& warned, const Table::Row& row, const std::string& text) {
    if (!std::exchange(warned, true))
      file_.warnings.push_back(table_.source() + ", line " + std::to_string(row.line) + ": " + text);
  }

  void read(const Table::Row& row) {
    const Real degeneracy = table_.number<Real>(row, columns_.degeneracy);
    if (thermal_fist_ && degeneracy == 0) return;
    const std::string& name = row.cells[columns_.name];
    typename SpeciesFile<Real>::Row result{{name, table_.number<Real>(row, columns_.mass), degeneracy, statistics(row)},
                                           table_.optional_number<Real>(row, columns_.scale),
                                           table_.optional_number<Real>(row, columns_.anisotropy),
                                           table_.optional_number<Real>(row, columns_.chemical_potential)};
    check(!name.empty() && name.find('\n') == std::string::npos, row, columns_.name, "must be one line of text");
    check(result.particle.mass >= 0, row, columns_.mass, "must not be negative");
    check(degeneracy > 0, row, columns_.degeneracy, "must be positive");
    if (result.scale) check(*result.scale > 0, row, *columns_.scale, "must be positive");
    if (result.anisotropy) check(*result.anisotropy > -1, row, *columns_.anisotropy, "must be above -1");
    if (max<Real>({result.particle.mass, result.scale.value_or(0), abs(result.chemical_potential.value_or(0))}) > 15) {
      warn_once(warned_of_unit_, row, "an energy above 15 GeV looks like a value in MeV; the unit is GeV");
    }
    if (table_.code_page_guessed() && !is_ascii(name)) {
      warn_once(warned_of_encoding_, row,
                "the file is not Unicode, so the name '" + name + "' was read as Windows-1252");
    }

    bool charged = false;
    for (const std::size_t column : columns_.charges) {
      const Real charge =
          thermal_fist_ ? table_.number<Real>(row, column) : table_.optional_number<Real>(row, column).value_or(0);
      result.particle.charges.push_back({table_.headings()[column].name, charge});
      charged = charged || charge != 0;
    }
    add(result, row);
    if (thermal_fist_ && charged) {
      result.particle = result.particle.antiparticle("anti-" + name);
      add(result, row);
    }
  }

  static bool is_ascii(const std::string& text) {
    return std::all_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
  }

  void add(const typename SpeciesFile<Real>::Row& result, const Table::Row& row) {
    const auto [earlier, fresh] = lines_.emplace(result.particle.name, row.line);
    if (!fresh)
      table_.fail(row.line, columns_.name,
                  "the name '" + earlier->first + "' is already used in line " + std::to_string(earlier->second));
    file_.rows.push_back(result);
  }

  const Table& table_;
  bool thermal_fist_;
  SpeciesFile<Real> file_;
  SpeciesColumns columns_;
  std::map<std::string, std::size_t> lines_;
  bool warned_of_unit_ = false;
  bool warned_of_encoding_ = false;
};

}  // namespace detail

/// Reads species from the bytes of a file; `source` names it in messages.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
SpeciesFile<Real> parse_species(std::string_view bytes, const std::string& source = "species") {
  using namespace detail;
  Text text = decode(bytes, source);
  const auto header = find_header(text.content, species_header_score);
  const bool own_header = header && std::none_of(header->headings.begin(), header->headings.end(),
                                                 [](const Heading& h) { return h.key == "pdgid"; });
  if (auto layout = own_header ? std::nullopt : find_thermal_fist_list(text.content)) {
    return SpeciesReader<Real>(Table(source, std::move(text), std::move(*layout)), true).result();
  }
  const Table table =
      find_table(source, std::move(text), species_header_score, "the columns name, mass, degeneracy and statistics");
  return SpeciesReader<Real>(table, false).result();
}

/// Reads a species file.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
SpeciesFile<Real> read_species(const std::string& path) {
  return parse_species<Real>(detail::read_bytes(path), path);
}

}  // namespace kinmix
