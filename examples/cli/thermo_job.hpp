// kinmix thermo
#pragma once

#include <string>
#include <vector>

#include "columns.hpp"
#include "job.hpp"

namespace cli {

template <class Real>
class ThermoJob : public Job {
 public:
  explicit ThermoJob(Options& options)
      : mixture_(read_mixture<Real>(options)),
        potentials_(Values<Real>(options).charges("mu", mixture_.charges())),
        per_species_(options.flag("per-species")),
        masses_(has_pressure_law(options)),
        fitted_range_(options) {
    if (!options.given("temperature")) throw OptionError("--temperature is required");
    temperature_ = Values<Real>(options).energy("temperature", Bound::positive);
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names{"T"};
    add_charge_columns(names, mixture_.charges());
    names.insert(names.end(), {"E", "P_eq", "s_eq", "kappa_E"});
    for (const auto& charge : mixture_.charges()) names.push_back("kappa_" + charge);
    names.insert(names.end(), {"cs2", "tau_eq", "eta", "zeta"});
    if (masses_) names.insert(names.end(), {"mass_scale", "bag"});
    if (per_species_) add_species_columns(names, mixture_);
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const auto state = mixture_.equilibrium(temperature_, potentials_);
    const auto transport = mixture_.transport(state, 1);  // None of the program's policies reads the time.
    kinmix::CsvRow row;
    add_matched_cells(row, state);
    row.number(state.energy_density).number(state.pressure).number(state.entropy_density).number(state.kappa_energy);
    for (const Real& kappa : state.kappa_charges) row.number(kappa);
    row.number(state.sound_speed_squared)
        .number(transport.relaxation_time)
        .number(transport.shear_viscosity)
        .number(transport.bulk_viscosity);
    if (masses_) row.number(state.mass_scale).number(state.bag);
    if (per_species_) add_species_cells(row, mixture_.equilibrium_species(state), transport);
    sink(row.line());
    Outcome outcome;
    fitted_range_.check(outcome, static_cast<double>(temperature_));
    return outcome;
  }

 private:
  Mixture<Real> mixture_;
  kinmix::ChargeValues<Real> potentials_;
  bool per_species_;
  bool masses_;
  FittedRange fitted_range_;
  Real temperature_ = 0;
};

}  // namespace cli
