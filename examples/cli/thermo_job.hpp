// kinmix thermo
#pragma once

#include <algorithm>
#include <kinmix/response/transport.hpp>
#include <string>
#include <vector>

#include "columns.hpp"
#include "job.hpp"
#include "times.hpp"

namespace cli {

template <class Real>
class ThermoJob : public Job {
 public:
  explicit ThermoJob(Options& options)
      : mixture_(read_mixture<Real>(options)),
        per_species_(options.flag("per-species")),
        transport_(options.flag("transport")),
        fitted_range_(options) {
    if (!options.given("temperature")) throw OptionError("--temperature is required");
    for (const auto& item : options.list("temperature"))
      temperatures_.push_back(Values<Real>(options).parse_energy("temperature", item, Bound::positive));
    read_potentials(options);
    const auto all = quantities::table(quantities::blank<kinmix::Equilibrium<Real>>(mixture_.charges()));
    usual_ = quantities::select(all, quantities::usual_names<kinmix::Equilibrium<Real>>());
    if (has_pressure_law(options)) masses_ = quantities::select(all, {"mass_scale", "bag"});
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names;
    add_names(names, usual_);
    names.insert(names.end(), {"tau_eq", "eta", "zeta"});
    add_names(names, masses_);
    if (per_species_) add_species_columns(names, mixture_);
    if (transport_) add_transport_columns(names);
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    Outcome outcome;
    kinmix::ChargeValues<Real> potentials = charges_;
    for (const Real& temperature : temperatures_) {
      for (std::size_t combination = 0; combination < combinations_; ++combination) {
        for (std::size_t c = lists_.size(), rest = combination; c-- > 0; rest /= lists_[c].size())
          potentials[c].value = lists_[c][rest % lists_[c].size()];
        const auto state = mixture_.equilibrium(temperature, potentials);
        if (outcome.warnings.empty()) outcome.warnings = state.warnings();
        sink(row_at(state));
      }
    }
    fitted_range_.check(outcome, static_cast<double>(*std::max_element(temperatures_.begin(), temperatures_.end())));
    return outcome;
  }

 private:
  // --mu B=0,0.3,S=0:0.1:3 gives every combination, with the last charge varying fastest.
  void read_potentials(Options& options) {
    const Values<Real> values(options);
    std::vector<std::string> assignments;
    for (const auto& item : read_names(options, "mu")) {
      if (item.find('=') != std::string::npos || assignments.empty()) assignments.emplace_back();
      assignments.back() += (assignments.back().empty() ? "" : ",") + item;
    }
    charges_ = values.named("mu", assignments, "charge", mixture_.charges(), [&](const std::string& text) {
      lists_.emplace_back();
      for (const auto& item : options.expand("mu", text))
        lists_.back().push_back(values.parse_energy("mu", item, Bound::any));
      return Real(0);
    });
    for (const auto& list : lists_) {
      combinations_ *= list.size();
      if (temperatures_.size() * combinations_ > most_rows / 10)
        options.reject("mu", "with the temperatures, there would be more than 1000000 rows");
    }
  }

  void add_transport_columns(std::vector<std::string>& names) const {
    const auto& charges = mixture_.charges();
    for (const char* prefix : {"chi_", "diffusion_"}) {
      for (std::size_t x = 0; x < charges.size(); ++x) {
        for (std::size_t y = x; y < charges.size(); ++y) names.push_back(prefix + charges[x] + "_" + charges[y]);
      }
    }
    names.insert(names.end(), {"delta_pipi", "tau_pipi", "lambda_piPi", "delta_PiPi", "lambda_Pipi"});
  }

  void add_transport_cells(kinmix::CsvRow& row, const kinmix::Equilibrium<Real>& state) const {
    const auto c = kinmix::response::coefficients(mixture_, state);
    for (const auto* matrix : {&c.susceptibility, &c.diffusion}) {
      for (std::size_t x = 0; x < state.charges.size(); ++x) {
        for (std::size_t y = x; y < state.charges.size(); ++y)
          row.number(matrix->empty() ? std::nullopt : std::optional((*matrix)[x][y]));
      }
    }
    row.number(c.delta_pipi).number(c.tau_pipi).number(c.lambda_piPi).number(c.delta_PiPi).number(c.lambda_Pipi);
  }

  [[nodiscard]] std::string row_at(const kinmix::Equilibrium<Real>& state) const {
    const auto transport = mixture_.transport(state, 1);  // No policy here reads the time.
    kinmix::CsvRow row;
    add_cells(row, usual_, state);
    row.number(transport.relaxation_time).number(transport.shear_viscosity).number(transport.bulk_viscosity);
    add_cells(row, masses_, state);
    if (per_species_) add_species_cells(row, mixture_.equilibrium_species(state), transport);
    if (transport_) add_transport_cells(row, state);
    return row.line();
  }

  Mixture<Real> mixture_;
  bool per_species_;
  bool transport_;
  quantities::Table<kinmix::Equilibrium<Real>> usual_;
  quantities::Table<kinmix::Equilibrium<Real>> masses_;
  FittedRange fitted_range_;
  std::vector<Real> temperatures_;
  kinmix::ChargeValues<Real> charges_;
  std::vector<std::vector<Real>> lists_;  // The potentials of each of those.
  std::size_t combinations_ = 1;
};

}  // namespace cli
