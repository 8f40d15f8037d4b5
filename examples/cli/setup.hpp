// The initial state that the options describe.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "mixture.hpp"
#include "stated_equilibrium.hpp"
#include "until.hpp"

namespace cli {

// The constructor only reads and checks; initial_state() computes.
template <class Real>
class Setup {
 public:
  Mixture<Real> mixture;
  std::vector<std::string> charges;
  Real tau0;  // ρ₀ in Gubser's flow.
  Real tolerance;
  FittedRange fitted_range;
  StatedEquilibrium<Real> stated;
  Until<Real> until;
  std::vector<Real> pressures;  // P_L and P_T of the start, if they are given.

  explicit Setup(Options& options)
      : mixture(read_mixture<Real>(options)),
        charges(charges_of(options, mixture)),
        tau0(options.command() == gubser ? Values<Real>(options).number("rho0", Bound::any)
                                         : Values<Real>(options).number("tau0", Bound::positive)),
        tolerance(Values<Real>(options).tolerance()),
        fitted_range(options),
        until(read_until<Real>(options, charges)) {
    const Values<Real> values(options);
    if (!is_bare_fluid(options)) mixture = with_chosen_flow<Real>(mixture, options);
    options.exclude("density", {"lambda"});
    require_one_equilibrium(options);
    if (has_pressures(options)) {
      options.exclude("energy-density",
                      {"scale", "xi", "lambda", "density", "shape", "amplitude", "entropy-per-baryon"});
      if (has_pressure_law(options)) options.exclude("energy-density", {"eos"});
    }
    if (has_pressures(options)) {  // The command line may have replaced those of a file.
      read_pressures(options);
      return;
    }
    read_distributions(options);
    potentials_ = values.charges("lambda", charges);
    if (options.given("density")) stated.densities = values.charges("density", charges);
    if (options.given("mu")) stated.potentials = values.charges("mu", charges);
    if (options.given("entropy-per-baryon"))
      stated.read_isentrope(options, options.text("entropy-per-baryon"), charges);
    if (options.given("temperature")) stated.temperature = values.energy("temperature", Bound::positive);
    if (options.given("energy-density")) stated.energy_density = values.number("energy-density", Bound::positive);
  }

  [[nodiscard]] kinmix::InitialState<Real> initial_state() const {
    auto start = mixture.initial_state(tau0, distributions_);
    if (stated.potentials || stated.entropy_per_baryon) return start.with_landau_match(stated.in(mixture));
    if (!potentials_.empty()) start = start.with_potentials(potentials_);
    const auto& densities = stated.densities;
    if (const auto& temperature = stated.temperature)
      return densities ? start.with_temperature(*temperature, *densities) : start.with_temperature(*temperature);
    if (const auto& energy = stated.energy_density)
      return densities ? start.with_energy_density(*energy, *densities) : start.with_energy_density(*energy);
    return densities ? start.with_densities(*densities) : start;
  }

  // The kinetic solution up to `tau_end`, or to where `ending` first holds.
  [[nodiscard]] kinmix::KineticSolution<Real> exact(const Real& tau_end, const Until<Real>& ending = nullptr) const {
    return ending ? mixture.solve_until(initial_state(), ending, tau_end, tolerance)
                  : mixture.solve(initial_state(), tau_end, tolerance);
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
};

}  // namespace cli
