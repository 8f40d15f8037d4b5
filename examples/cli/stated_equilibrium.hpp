// The options that state an equilibrium: T or E, with --mu, --density or --entropy-per-baryon.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "values.hpp"

namespace cli {

// Refuses options of an equilibrium that do not go together.
inline void require_one_equilibrium(Options& options) {
  options.exclude("energy-density", {"temperature"});
  options.exclude("mu", {"density", "lambda", "entropy-per-baryon"});
  options.exclude("entropy-per-baryon", {"density", "lambda"});
  if (!options.given("entropy-per-baryon")) {
    options.drop_from_file("charge-per-baryon");
    options.forbid("charge-per-baryon", "it needs --entropy-per-baryon");
  } else if (!options.given("temperature") && !options.given("energy-density")) {
    throw OptionError(options.describe("entropy-per-baryon") + " needs --temperature or --energy-density");
  }
  if (options.given("mu") && !options.given("temperature"))
    throw OptionError(options.describe("mu") + " needs --temperature");
}

template <class Real>
struct StatedEquilibrium {
  std::optional<Real> temperature;
  std::optional<Real> energy_density;  // In place of the temperature.

  // At most one of these three.
  std::optional<kinmix::ChargeValues<Real>> potentials;
  std::optional<kinmix::ChargeValues<Real>> densities;
  std::optional<Real> entropy_per_baryon;

  Real charge_per_baryon = 0;

  // Takes a value of --entropy-per-baryon, with --charge-per-baryon.
  void read_isentrope(Options& options, const std::string& text, const std::vector<std::string>& charges) {
    const Values<Real> values(options);
    entropy_per_baryon = values.parse("entropy-per-baryon", text, Bound::any);
    if (*entropy_per_baryon == 0) options.reject("entropy-per-baryon", "must not be 0");
    values.require_charge("entropy-per-baryon", "B", charges);
    if (!options.given("charge-per-baryon")) return;
    charge_per_baryon = values.number("charge-per-baryon", Bound::any);
    values.require_charge("charge-per-baryon", "Q", charges);
  }

  [[nodiscard]] kinmix::Equilibrium<Real> in(const kinmix::closures::Matter<Real>& matter) const {
    const kinmix::ChargeValues<Real> none;
    if (entropy_per_baryon) {
      const auto isentrope = matter.isentrope(*entropy_per_baryon, charge_per_baryon);
      return temperature ? isentrope.at_temperature(*temperature) : isentrope.at_energy_density(energy_density.value());
    }
    if (!temperature) return matter.landau_match(energy_density.value(), densities.value_or(none));
    return densities ? matter.equilibrium_with_densities(*temperature, *densities)
                     : matter.equilibrium(*temperature, potentials.value_or(none));
  }
};

}  // namespace cli
