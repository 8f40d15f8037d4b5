// The mixture and the initial state that the options describe.
#pragma once

#include <algorithm>
#include <array>
#include <kinmix/io/species_file.hpp>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "inputs.hpp"
#include "values.hpp"

namespace cli {

template <class Real>
using Mixture = kinmix::KineticMixture<Real, kinmix::AnyRelaxation<Real>, kinmix::SpeciesList<Real>>;

// Parsed once, however many points of a scan ask for it.
template <class Real>
const kinmix::SpeciesFile<Real>& species_file(Options& options) {
  static std::mutex mutex;
  static std::map<std::string, kinmix::SpeciesFile<Real>> files;
  const std::string paths = options.text("species");
  const std::lock_guard lock(mutex);
  if (files.count(paths) > 0) return files[paths];
  kinmix::SpeciesFile<Real> all;
  for (const auto& path : input_paths("species", paths)) {
    all = reading("species", [&] { return all.merged_with(kinmix::parse_species<Real>(input_bytes(path), path)); });
  }
  return files[paths] = all;
}

template <class Real, class Fermions, class Bosons>
std::vector<kinmix::Particle<Real>> quarks_and_gluons(const Real& mass, int flavors) {
  auto particles = kinmix::Quarks<Fermions, Real>(mass, flavors).particles();
  particles.push_back(kinmix::Gluons<Bosons, Real>{}.particles().front());
  return particles;
}

template <class Real>
std::vector<kinmix::Particle<Real>> read_particles(Options& options) {
  using namespace kinmix;
  options.exclude("species", {"mass", "flavors", "scale-quark", "scale-gluon", "xi-quark", "xi-gluon"});
  options.supersede("species", "statistics");
  const bool quantum = options.choice("statistics", {"quantum", "classical"}) == "quantum";
  if (options.given("species")) {
    const auto& file = species_file<Real>(options);
    options.warnings.insert(options.warnings.end(), file.warnings.begin(), file.warnings.end());
    return quantum ? file.particles() : file.with_statistics(Boltzmann{}).particles();
  }
  const Real mass = Values<Real>(options).energy("mass", Bound::not_negative);
  const auto flavors = static_cast<int>(options.count("flavors", 1000));
  return quantum ? quarks_and_gluons<Real, FermiDirac, BoseEinstein>(mass, flavors)
                 : quarks_and_gluons<Real, Boltzmann, Boltzmann>(mass, flavors);
}

template <class Real>
Mixture<Real> read_mixture(Options& options) {
  auto particles = read_particles<Real>(options);
  const auto relaxation = Values<Real>(options).relaxation();
  if (options.given("charges")) {
    const auto names =
        options.text("charges") == "none" ? std::vector<std::string>() : split(options.text("charges"), ',');
    particles = blaming(options, "charges", [&] { return kinmix::detail::keeping_charges(particles, names); });
  }
  return blaming(options, "species", [&] { return Mixture<Real>(relaxation, kinmix::SpeciesList<Real>(particles)); });
}

template <class Real>
Mixture<Real> with_chosen_flow(const Mixture<Real>& mixture, Options& options) {
  if (options.command() != gubser)
    return blaming(options, "flow", [&] { return mixture.with_flow(Values<Real>(options).flow()); });
  try {
    return mixture.with_flow(kinmix::flows::Gubser{});
  } catch (const kinmix::InvalidParameter& error) {
    options.reject(error.parameter() == "relaxation time" ? "relaxation"
                   : options.given("species")             ? "species"
                                                          : "mass",
                   error.what());
  }
}

// The constructor only reads and checks; initial_state() computes.
template <class Real>
class Setup {
 public:
  Mixture<Real> mixture;
  Real tau0;  // ρ₀ in Gubser's flow.
  Real tolerance;

  explicit Setup(Options& options)
      : mixture(with_chosen_flow(read_mixture<Real>(options), options)),
        tau0(options.command() == gubser ? Values<Real>(options).number("rho0", Bound::any)
                                         : Values<Real>(options).number("tau0", Bound::positive)),
        tolerance(Values<Real>(options).tolerance()) {
    const Values<Real> values(options);
    options.exclude("density", {"lambda"});
    options.exclude("energy-density", {"scale", "xi", "lambda", "density", "temperature"});
    if (options.given("energy-density")) {
      read_pressures(options);
      return;
    }
    read_distributions(options);
    potentials_ = values.charges("lambda", mixture.charges());
    if (options.given("density")) densities_ = values.charges("density", mixture.charges());
    if (options.given("temperature")) temperature_ = values.energy("temperature", Bound::positive);
  }

  [[nodiscard]] kinmix::InitialState<Real> initial_state() const {
    auto start = mixture.initial_state(tau0, distributions_);
    if (densities_)
      return temperature_ ? start.with_temperature(*temperature_, *densities_) : start.with_densities(*densities_);
    start = start.with_potentials(potentials_);
    return temperature_ ? start.with_temperature(*temperature_) : start;
  }

  // The final time, which may be the initial one if only that is asked for.
  [[nodiscard]] Real reachable(const Real& tau_end) const {
    using std::abs;
    return tau_end > tau0
               ? tau_end
               : Real(tau0 + 1024 * std::numeric_limits<Real>::epsilon() * (tau0 == 0 ? Real(1) : Real(abs(tau0))));
  }

 private:
  void read_distributions(Options& options) {
    const Values<Real> values(options);
    const auto scale = [&](const std::string& name) {
      return options.given(name) ? values.energy(name, Bound::positive) : kinmix::hbar_c<Real>();
    };
    if (options.given("species")) {
      const auto& file = species_file<Real>(options);
      const auto& rows = file.rows;
      if (std::all_of(rows.begin(), rows.end(), [](const auto& row) { return row.scale.has_value(); })) {
        options.forbid("scale", "every row of the species file has its own");
      }
      if (std::all_of(rows.begin(), rows.end(), [](const auto& row) { return row.anisotropy.has_value(); })) {
        options.forbid("xi", "every row of the species file has its own");
      }
      distributions_ = file.distributions(
          kinmix::RomatschkeStrickland<Real>(scale("scale"), values.number("xi", Bound::above_minus_one)));
      return;
    }
    for (const std::string species : {"-quark", "-quark", "-gluon"}) {
      const auto own = [&](const std::string& name) { return options.given(name + species) ? name + species : name; };
      distributions_.emplace_back(scale(own("scale")), values.number(own("xi"), Bound::above_minus_one));
    }
  }

  void read_pressures(Options& options) {
    const std::array<std::string, 3> names{"energy-density", "longitudinal-pressure", "transverse-pressure"};
    std::vector<Real> moments;
    for (const auto& name : names) {
      if (!options.given(name)) throw OptionError(options.describe(names[0]) + " needs --" + name);
      moments.push_back(Values<Real>(options).number(name, Bound::positive));
    }
    if (mixture.particles().size() != 1) options.forbid(names[0], "it needs --species with a single gas");
    const auto& row = species_file<Real>(options).rows.front();
    if (row.scale || row.anisotropy || row.chemical_potential)
      options.forbid(names[0], "the species file gives the distribution");
    try {
      distributions_ = mixture.initial_state_from_pressures(tau0, moments[0], moments[1], moments[2]).distributions();
    } catch (const kinmix::InvalidParameter& error) {
      throw OptionError(options.describe(names[0]) + ": " + error.what(), {names.begin(), names.end()});
    }
  }

  std::vector<kinmix::RomatschkeStrickland<Real>> distributions_;
  kinmix::ChargeValues<Real> potentials_;
  std::optional<kinmix::ChargeValues<Real>> densities_;
  std::optional<Real> temperature_;
};

}  // namespace cli
