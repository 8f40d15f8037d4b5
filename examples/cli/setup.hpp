// The initial state that the options describe.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "mixture.hpp"

namespace cli {

// The constructor only reads and checks; initial_state() computes.
template <class Real>
class Setup {
 public:
  Mixture<Real> mixture;
  Real tau0;  // ρ₀ in Gubser's flow.
  Real tolerance;
  FittedRange fitted_range;
  std::optional<Real> temperature;
  std::optional<Real> energy_density;  // In place of the temperature.
  std::vector<Real> pressures;         // P_L and P_T of the start, if they are given.

  explicit Setup(Options& options)
      : mixture(with_chosen_flow(read_mixture<Real>(options), options)),
        tau0(options.command() == gubser ? Values<Real>(options).number("rho0", Bound::any)
                                         : Values<Real>(options).number("tau0", Bound::positive)),
        tolerance(Values<Real>(options).tolerance()),
        fitted_range(options) {
    const Values<Real> values(options);
    options.exclude("density", {"lambda"});
    options.exclude("energy-density", {"temperature"});
    if (has_pressures(options)) {
      options.exclude("energy-density", {"scale", "xi", "lambda", "density", "shape", "amplitude"});
      if (has_pressure_law(options)) options.exclude("energy-density", {"eos"});
    }
    if (has_pressures(options)) {  // The command line may have replaced those of a file.
      read_pressures(options);
      return;
    }
    read_distributions(options);
    potentials_ = values.charges("lambda", mixture.charges());
    if (options.given("density")) densities_ = values.charges("density", mixture.charges());
    if (options.given("temperature")) temperature = values.energy("temperature", Bound::positive);
    if (options.given("energy-density")) energy_density = values.number("energy-density", Bound::positive);
  }

  [[nodiscard]] kinmix::InitialState<Real> initial_state() const {
    auto start = mixture.initial_state(tau0, distributions_);
    if (!potentials_.empty()) start = start.with_potentials(potentials_);
    if (temperature)
      return densities_ ? start.with_temperature(*temperature, *densities_) : start.with_temperature(*temperature);
    if (energy_density)
      return densities_ ? start.with_energy_density(*energy_density, *densities_)
                        : start.with_energy_density(*energy_density);
    return densities_ ? start.with_densities(*densities_) : start;
  }

  // The final time, which may be the initial one if only that is asked for.
  [[nodiscard]] Real reachable(const Real& tau_end) const {
    using std::abs;
    return tau_end > tau0
               ? tau_end
               : Real(tau0 + 1024 * std::numeric_limits<Real>::epsilon() * (tau0 == 0 ? Real(1) : Real(abs(tau0))));
  }

 private:
  static bool has_pressures(const Options& options) {
    return options.given("energy-density") &&
           (options.given("longitudinal-pressure") || options.given("transverse-pressure"));
  }

  // The options for all species, or those with the suffix where they are given.
  static kinmix::shapes::Any<Real> read_shape(Options& options, const std::string& suffix) {
    const Values<Real> values(options);
    const auto own = [&](const std::string& name) { return options.given(name + suffix) ? name + suffix : name; };
    kinmix::shapes::Any<Real> shape = kinmix::shapes::Thermal<Real>{
        options.given(own("scale")) ? values.energy(own("scale"), Bound::positive) : kinmix::hbar_c<Real>(),
        values.number(own("xi"), Bound::above_minus_one), values.number(own("amplitude"), Bound::not_negative)};
    shape.form = kinmix::shapes::form_named(options.choice(own("shape"), {"thermal", "gaussian", "cgc"})).value();
    return shape;
  }

  void read_distributions(Options& options) {
    if (options.given("species")) {
      const auto& file = species_file<Real>(options);
      const auto forbid_if_all_have = [&](const char* name, auto member) {
        if (std::all_of(file.rows.begin(), file.rows.end(), [&](const auto& row) { return (row.*member).has_value(); }))
          options.forbid(name, "every row of the species file has its own");
      };
      using Row = typename kinmix::SpeciesFile<Real>::Row;
      forbid_if_all_have("scale", &Row::scale);
      forbid_if_all_have("xi", &Row::anisotropy);
      forbid_if_all_have("shape", &Row::shape);
      forbid_if_all_have("amplitude", &Row::amplitude);
      distributions_ = file.starts(read_shape(options, ""));
    } else if (options.given("eos")) {
      distributions_ = {read_shape(options, "")};
    } else {
      distributions_ = {read_shape(options, "-quark"), read_shape(options, "-quark"), read_shape(options, "-gluon")};
    }
  }

  void read_pressures(Options& options) {
    const std::array<std::string, 3> names{"energy-density", "longitudinal-pressure", "transverse-pressure"};
    std::vector<Real> moments;
    for (const auto& name : names) {
      if (!options.given(name)) throw OptionError(options.describe(names[0]) + " needs --" + name);
      moments.push_back(Values<Real>(options).number(name, Bound::positive));
    }
    pressures = {moments[1], moments[2]};
    if (mixture.particles().size() != 1)
      options.forbid(names[0], "with the pressures it needs a single gas, by --species or --eos conformal:G");
    if (options.given("species")) {
      const auto& row = species_file<Real>(options).rows.front();
      if (row.scale || row.anisotropy || row.chemical_potential || row.shape || row.amplitude)
        options.forbid(names[0], "the species file gives the distribution");
    }
    try {
      distributions_ = mixture.initial_state_from_pressures(tau0, moments[0], moments[1], moments[2]).starts();
    } catch (const kinmix::InvalidParameter& error) {
      throw OptionError(options.describe(names[0]) + ": " + error.what(), {names.begin(), names.end()});
    }
  }

  std::vector<kinmix::shapes::Any<Real>> distributions_;
  kinmix::ChargeValues<Real> potentials_;
  std::optional<kinmix::ChargeValues<Real>> densities_;
};

}  // namespace cli
