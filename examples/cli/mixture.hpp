// The mixture that the options describe.
#pragma once

#include <algorithm>
#include <kinmix/io/species_file.hpp>
#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "equation_of_state.hpp"
#include "relaxation.hpp"

namespace cli {

template <class Real>
using Mixture = kinmix::KineticMixture<Real, kinmix::AnyRelaxation<Real>, kinmix::SpeciesList<Real>>;

// Parsed once, however many points of a scan ask for it.
template <class Real>
const kinmix::SpeciesFile<Real>& species_file(Options& options) {
  static std::mutex mutex;
  static std::map<std::pair<std::string, bool>, kinmix::SpeciesFile<Real>> files;
  const std::string paths = options.text("species");
  const std::lock_guard lock(mutex);
  const bool hadrons_only = options.flag("hadrons-only");
  if (const auto found = files.find({paths, hadrons_only}); found != files.end()) return found->second;
  kinmix::SpeciesFile<Real> all;
  for (const auto& path : input_paths("species", paths)) {
    all = reading("species", [&] { return all.merged_with(kinmix::parse_species<Real>(input_bytes(path), path)); });
  }
  return files[{paths, hadrons_only}] =
             hadrons_only ? blaming(options, "hadrons-only", [&] { return all.hadrons_only(); }) : all;
}

template <class Real, class Fermions, class Bosons>
std::vector<kinmix::Particle<Real>> quarks_and_gluons(const Real& mass, const Real& flavors) {
  auto particles = kinmix::Quarks<Fermions, Real>(mass, flavors).particles();
  particles.push_back(kinmix::Gluons<Bosons, Real>{}.particles().front());
  return particles;
}

template <class Real>
std::vector<kinmix::Particle<Real>> read_particles(Options& options) {
  using namespace kinmix;
  options.exclude("species", {"mass", "flavors", "scale-quark", "scale-gluon", "xi-quark", "xi-gluon", "shape-quark",
                              "shape-gluon", "amplitude-quark", "amplitude-gluon"});
  options.supersede("species", "statistics");
  const bool quantum = options.choice("statistics", {"quantum", "classical"}) == "quantum";
  if (options.given("eos") && !has_pressure_law(options)) {
    for (const char* name : {"species", "mass", "flavors", "statistics"})
      options.forbid(name, "--eos conformal:G is one massless Bose gas");
    const std::string text = options.text("eos");
    return equations_of_state::conformal_gas<Real>(
               Values<Real>(options).parse("eos", text.substr(text.find(':') + 1), Bound::positive))
        .particles();
  }
  if (options.given("species")) {
    const auto& file = species_file<Real>(options);
    options.warnings.insert(options.warnings.end(), file.warnings.begin(), file.warnings.end());
    return quantum ? file.particles() : file.with_statistics(Boltzmann{}).particles();
  }
  if (options.given("eos")) {
    for (const char* name : {"mass", "flavors"})
      options.forbid(name, "with --eos the gas is one species, unless --species gives others");
    if (options.given("statistics") && quantum)
      options.reject("statistics", "with --eos the gas is classical, unless --species gives another");
    return equations_of_state::quasiparticles<Real>().particles();
  }
  const Real mass = Values<Real>(options).energy("mass", Bound::not_negative);
  const Real flavors = Values<Real>(options).number("flavors", Bound::positive);
  return quantum ? quarks_and_gluons<Real, FermiDirac, BoseEinstein>(mass, flavors)
                 : quarks_and_gluons<Real, Boltzmann, Boltzmann>(mass, flavors);
}

template <class Real>
void read_factors(Options& options, std::vector<kinmix::Particle<Real>>& particles) {
  const std::string option = "relaxation-factor";
  if (!options.given(option)) return;
  std::vector<std::string> names(particles.size());
  std::transform(particles.begin(), particles.end(), names.begin(), [](const auto& particle) { return particle.name; });
  const Values<Real> values(options);
  const auto factors =
      values.named(option, read_names(options, option), "species", names, [&](const std::string& text) {
        Real factor = values.parse(option, text, Bound::positive);
        if (!kinmix::rates::is_valid_factor(factor)) options.reject(option, text + " must be between 1e-6 and 1e6");
        return factor;
      });
  // In the built-in plasma, "quark" means antiquarks too, as in --xi-quark, unless they are named themselves.
  for (const auto& [name, factor] : factors) {
    if (name == "quark" && !options.given("species")) particles[1].relaxation_factor = factor;
  }
  for (const auto& [name, factor] : factors)
    particles[static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin())].relaxation_factor =
        factor;
}

template <class Real>
bool has_factors(const Mixture<Real>& mixture) {
  const auto& particles = mixture.particles();
  return std::any_of(particles.begin(), particles.end(), [](const auto& p) { return p.relaxation_factor != 1; });
}

// Whether the columns T_star and mu_star_X are due. They must not come and go within a scan.
template <class Real>
bool has_unequal_rates(const Options& options, const Mixture<Real>& mixture) {
  return options.given("relaxation-factor") || options.given("relaxation-exponent") || has_factors(mixture);
}

// The charges that some of these particles carry.
template <class Real>
std::vector<std::string> charges_in(const std::vector<kinmix::Particle<Real>>& particles) {
  std::vector<std::string> names;
  for (const auto& particle : particles) {
    for (const auto& [name, value] : particle.charges) {
      if (value != 0 && std::find(names.begin(), names.end(), name) == names.end()) names.push_back(name);
    }
  }
  return names;
}

// For a fluid without particles, it is a gas that only stands in.
template <class Real>
Mixture<Real> read_mixture(Options& options) {
  if (must_be_bare_fluid(options)) require_bare_fluid(options);
  auto particles = read_particles<Real>(options);
  if (options.given("charges")) {
    const auto names =
        options.text("charges") == "none" ? std::vector<std::string>() : split(options.text("charges"), ',');
    kinmix::SpeciesFile<Real> all;
    for (auto& particle : particles) all.rows.push_back({std::move(particle), {}, {}, {}});
    particles = blaming(options, "charges", [&] { return all.with_charges(names).particles(); });
  }
  read_factors(options, particles);
  const auto plain = blaming(options, "species", [&] {
    const kinmix::SpeciesList<Real> species(particles);
    const auto charges = has_potentials(options) ? fluid_charges(options) : charges_in(particles);
    return Mixture<Real>(read_relaxation<Real>(options, charges), species);
  });
  const Real exponent = Values<Real>(options).number("relaxation-exponent", Bound::any);
  auto mixture = exponent == 0 ? plain : blaming(options, "relaxation-exponent", [&] {
    return plain.with_momentum_dependence(kinmix::rates::EnergyPower<Real>{exponent});
  });
  if (!options.given("eos") || input_paths("eos", options.text("eos")).empty())
    options.forbid("eos-columns", "it is for --eos with a file");
  if (!has_pressure_law(options) || is_bare_fluid(options)) return mixture;
  return with_pressure_law<Real>(options, kinmix::equations_of_state::Use::thermal_masses,
                                 [&](const auto& pressure) { return mixture.with_equation_of_state(pressure); });
}

// The charges of the matter that the options describe.
template <class Real>
std::vector<std::string> charges_of(Options& options, const Mixture<Real>& mixture) {
  return has_potentials(options) ? fluid_charges(options) : mixture.charges();
}

// `matter` is a Mixture or a Fluid.
template <class Real, class Matter>
Matter with_chosen_flow(const Matter& matter, Options& options) {
  if (options.command() != gubser)
    return blaming(options, "flow", [&] { return matter.with_flow(Values<Real>(options).flow()); });
  try {
    return matter.with_flow(kinmix::flows::Gubser{});
  } catch (const kinmix::InvalidParameter& error) {
    options.reject(error.parameter() == "relaxation time" ? "relaxation"
                   : has_pressure_law(options)            ? "eos"
                   : options.given("species")             ? "species"
                                                          : "mass",
                   error.what());
  }
}

}  // namespace cli
