/// @file
/// What a species file holds, whatever its format.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <iterator>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/initial/any_shape.hpp"
#include "kinmix/io/text_file.hpp"
#include "kinmix/policies/species.hpp"

namespace kinmix {
namespace detail {

inline bool is_photon_or_lepton(long long pdg_code) {
  constexpr int photon = 22;
  return pdg_code == photon || (std::abs(pdg_code) >= 11 && std::abs(pdg_code) <= 18);
}

/// Whether a particle of a list is a photon under another code, as lists have them to tell the photons of different
/// decays apart. It is neutral and massless, and it is no meson, whose code has two quarks and an odd 2J + 1.
template <class Real>
bool is_photon_copy(long long pdg_code, const Particle<Real>& particle) {
  constexpr int per_gev = 1000;  // Some lists give it a tiny mass, which is below 1 MeV.
  const long long code = std::abs(pdg_code);
  const bool meson = code % 2 == 1 && code / 10 % 10 != 0 && code / 100 % 10 != 0 && particle.degeneracy != 2;
  const auto& charges = particle.charges;
  return code != 0 && !meson && particle.mass >= 0 && particle.mass * per_gev < 1 && particle.degeneracy <= 3 &&
         std::all_of(charges.begin(), charges.end(), [](const auto& charge) { return charge.value == 0; });
}

/// The end of the warning that hadrons_only() answers.
constexpr std::string_view hadrons_only_advice = "; --hadrons-only leaves them out";

/// The particles without any charges but `names`.
template <class Real>
std::vector<Particle<Real>> keeping_charges(std::vector<Particle<Real>> particles,
                                            const std::vector<std::string>& names) {
  const auto among = [](const std::vector<std::string>& list, const std::string& name) {
    return std::find(list.begin(), list.end(), name) != list.end();
  };
  std::vector<std::string> carried;
  for (auto& particle : particles) {
    ChargeValues<Real> kept;
    for (const auto& charge : particle.charges) {
      if (charge.value != 0 && !among(carried, charge.name)) carried.push_back(charge.name);
      if (among(names, charge.name)) kept.push_back(charge);
    }
    particle.charges = std::move(kept);
  }
  for (const auto& name : names) {
    if (!among(carried, name)) reject({"charge"}, name, {"no species carries it; the charges are: ", joined(carried)});
  }
  return particles;
}

}  // namespace detail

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
    Particle<Real> particle;                           ///< With every charge of the file, also those that are 0.
    std::optional<Real> scale;                         ///< Λ, in GeV.
    std::optional<Real> anisotropy;                    ///< ξ.
    std::optional<Real> chemical_potential;            ///< λ, in GeV.
    long long pdg_code = 0;                            ///< Its identity in a list of hadrons; else 0.
    bool implied = false;                              ///< It has no row, but is the antiparticle of one.
    std::string source = {};                           ///< The file that it comes from,
    std::size_t line = 0;                              ///< and the line.
    std::optional<shapes::Form> shape = std::nullopt;  ///< Of its initial distribution.
    std::optional<Real> amplitude = std::nullopt;      ///< A.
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

  /// One initial distribution for each particle. What a row does not state comes from `fallback`.
  [[nodiscard]] std::vector<shapes::Any<Real>> starts(const shapes::Any<Real>& fallback) const {
    std::vector<shapes::Any<Real>> result(rows.size(), fallback);
    for (std::size_t k = 0; k < rows.size(); ++k) {
      result[k].form = rows[k].shape.value_or(fallback.form);
      result[k].scale = rows[k].scale.value_or(fallback.scale);
      result[k].anisotropy = rows[k].anisotropy.value_or(fallback.anisotropy);
      result[k].amplitude = rows[k].amplitude.value_or(fallback.amplitude);
      result[k].chemical_potential = rows[k].chemical_potential.value_or(fallback.chemical_potential);
    }
    return result;
  }

  /// The same as Romatschke-Strickland distributions.
  /// @throws InvalidParameter if a row has another shape or an amplitude.
  [[nodiscard]] std::vector<RomatschkeStrickland<Real>> distributions(
      const RomatschkeStrickland<Real>& fallback) const {
    std::vector<RomatschkeStrickland<Real>> result;
    result.reserve(rows.size());
    for (const auto& shape : starts(fallback))
      result.push_back(detail::as_romatschke_strickland(shape, rows[result.size()].particle.name));
    return result;
  }

  /// These species and then those of `other`. An antiparticle that either lists is no longer implied.
  /// @throws FileError if a particle is in both.
  [[nodiscard]] SpeciesFile merged_with(const SpeciesFile& other) const;

  /// The same species with only these charges conserved.
  /// @throws InvalidParameter if no species carries one of them.
  [[nodiscard]] SpeciesFile with_charges(const std::vector<std::string>& names) const {
    SpeciesFile result = *this;
    std::vector<Particle<Real>> kept = detail::keeping_charges(particles(), names);
    for (std::size_t k = 0; k < kept.size(); ++k) result.rows[k].particle = std::move(kept[k]);
    return result;
  }

  /// The same without photons, leptons and other elementary particles, which are known by their PDG codes.
  /// @throws InvalidParameter if nothing is left.
  [[nodiscard]] SpeciesFile hadrons_only() const {
    SpeciesFile result;
    std::copy_if(rows.begin(), rows.end(), std::back_inserter(result.rows), [](const Row& row) {
      constexpr int first_hadron = 100;
      return row.pdg_code == 0 ||
             (std::abs(row.pdg_code) >= first_hadron && !detail::is_photon_copy(row.pdg_code, row.particle));
    });
    std::copy_if(warnings.begin(), warnings.end(), std::back_inserter(result.warnings), [](const std::string& warning) {
      return warning.find(detail::hadrons_only_advice) == std::string::npos;
    });
    if (std::all_of(rows.begin(), rows.end(), [](const Row& row) { return row.pdg_code == 0; }))
      result.warnings.emplace_back("the species have no PDG codes, so none is left out as a photon or a lepton");
    if (result.rows.empty()) detail::reject({"number of hadrons"}, 0, {"the list has only photons and leptons"});
    return result;
  }

  /// The same species, all with these statistics, such as `Boltzmann{}`.
  [[nodiscard]] SpeciesFile with_statistics(const AnyStatistics<Real>& statistics) const {
    SpeciesFile result = *this;
    for (auto& row : result.rows) row.particle.statistics = statistics;
    return result;
  }
};

namespace detail {

template <class Row>
std::string place_of(const Row& row) {
  return row.source + ", line " + std::to_string(row.line);
}

template <class Real>
Real charge_of(const Particle<Real>& particle, const std::string& name) {
  const auto found =
      std::find_if(particle.charges.begin(), particle.charges.end(), [&](const auto& c) { return c.name == name; });
  return found == particle.charges.end() ? Real(0) : found->value;
}

/// Whether the charges of `a` are `sign` times those of `b`.
template <class Real>
bool has_charges_of(const Particle<Real>& a, const Particle<Real>& b, int sign) {
  return std::all_of(a.charges.begin(), a.charges.end(),
                     [&](const auto& c) { return c.value == Real(sign) * charge_of(b, c.name); });
}

/// Drops each implied antiparticle whose code is listed, and refuses a particle that is listed twice.
template <class Real>
void settle_codes(SpeciesFile<Real>& file) {
  using Row = typename SpeciesFile<Real>::Row;
  std::multimap<long long, const Row*> listed;
  for (const Row& row : file.rows) {
    if (row.pdg_code == 0 || row.implied) continue;
    for (auto [same, end] = listed.equal_range(row.pdg_code); same != end; ++same) {
      const std::string repeat =
          "the PDG code " + std::to_string(row.pdg_code) + " is also in " + place_of(*same->second);
      if (row.source != same->second->source ||
          (row.particle.mass == same->second->particle.mass && has_charges_of(row.particle, same->second->particle, 1)))
        throw FileError(row.source, row.line, 0, repeat + "; remove one of the two rows");
      file.warnings.push_back(place_of(row) + ": " + repeat + ", with another mass or charge; both are kept");
    }
    listed.emplace(row.pdg_code, &row);
  }
  std::vector<Row> kept;
  for (const Row& row : file.rows) {
    const auto own = row.implied ? listed.find(row.pdg_code) : listed.end();
    if (own == listed.end()) {
      kept.push_back(row);
    } else if (!has_charges_of(row.particle, own->second->particle, 1)) {
      throw FileError(
          row.source, row.line, 0,
          "the code in " + place_of(*own->second) +
              " is that of its antiparticle, but the charges are not opposite; correct the code or the charges");
    }
  }
  file.rows = std::move(kept);
}

/// Appends its code to a repeated name. A repeated name without a code is an error.
template <class Real>
void settle_names(SpeciesFile<Real>& file) {
  std::map<std::string, const typename SpeciesFile<Real>::Row*> names;
  for (const bool implied : {false, true}) {
    for (auto& row : file.rows) {
      if (row.implied != implied) continue;
      std::string& name = row.particle.name;
      if (names.count(name) > 0 && row.pdg_code != 0) name += "_" + std::to_string(row.pdg_code);
      const auto [earlier, fresh] = names.emplace(name, &row);
      if (!fresh)
        throw FileError(row.source, row.line, 0,
                        "the name '" + name + "' is already used in " + place_of(*earlier->second));
    }
  }
}

}  // namespace detail

template <class Real>
SpeciesFile<Real> SpeciesFile<Real>::merged_with(const SpeciesFile& other) const {
  SpeciesFile result = *this;
  result.rows.insert(result.rows.end(), other.rows.begin(), other.rows.end());
  result.warnings.insert(result.warnings.end(), other.warnings.begin(), other.warnings.end());
  detail::settle_codes(result);
  detail::settle_names(result);
  return result;
}

}  // namespace kinmix
