// kinmix thermo
#pragma once

#include <algorithm>
#include <kinmix/response/transport.hpp>
#include <optional>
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
    if (has_potentials(options)) fluid_ = bare_fluid<Real>(options, 0, 0, kinmix::ConstantRelaxation<Real>(1));
    read_states(options);
    const auto all = quantities::table(quantities::blank<kinmix::Equilibrium<Real>>(matter().charges()));
    usual_ = quantities::select(all, quantities::usual_names<kinmix::Equilibrium<Real>>());
    if (has_pressure_law(options) && !fluid_) masses_ = quantities::select(all, {"mass_scale", "bag"});
    for (const auto& entry : all) {
      const auto is_same = [&](const auto& shown) { return shown.name == entry.name; };
      if (options.given("print") && std::none_of(usual_.begin(), usual_.end(), is_same) &&
          std::none_of(masses_.begin(), masses_.end(), is_same))
        further_.push_back(entry);
    }
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names;
    add_names(names, usual_);
    names.insert(names.end(), {"tau_eq", "eta", "zeta"});
    add_names(names, masses_);
    if (per_species_) add_species_columns(names, mixture_);
    if (transport_) add_transport_columns(names);
    add_names(names, further_);
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    Outcome outcome;
    StatedEquilibrium<Real> stated = stated_;
    Real hottest = 0;
    for (const Real& first : firsts_) {
      (stated.temperature ? stated.temperature : stated.energy_density) = first;
      for (std::size_t combination = 0; combination < combinations_; ++combination) {
        for (std::size_t c = lists_.size(), rest = combination; c-- > 0; rest /= lists_[c].size())
          listed(stated, c) = lists_[c][rest % lists_[c].size()];
        const auto state = stated.in(matter());
        if (outcome.warnings.empty()) outcome.warnings = state.warnings();
        hottest = std::max(hottest, state.temperature);
        sink(row_at(state));
      }
    }
    fitted_range_.check(outcome, static_cast<double>(hottest));
    return outcome;
  }

 private:
  [[nodiscard]] const kinmix::closures::Matter<Real>& matter() const {
    if (fluid_) return *fluid_;
    return mixture_;
  }

  // What a list gives values to.
  static Real& listed(StatedEquilibrium<Real>& stated, std::size_t list) {
    if (stated.entropy_per_baryon) return *stated.entropy_per_baryon;
    return (stated.potentials ? stated.potentials : stated.densities).value()[list].value;
  }

  void read_states(Options& options) {
    const Values<Real> values(options);
    if (!options.given("temperature") && !options.given("energy-density"))
      throw OptionError("--temperature is required, or else --energy-density");
    require_one_equilibrium(options);
    if (options.given("temperature")) {
      for (const auto& item : options.list("temperature"))
        firsts_.push_back(values.parse_energy("temperature", item, Bound::positive));
      stated_.temperature = firsts_[0];
    } else {
      firsts_ = values.list("energy-density", Bound::positive);
    }
    const char* name = options.given("density")              ? "density"
                       : options.given("entropy-per-baryon") ? "entropy-per-baryon"
                                                             : "mu";
    if (options.given("entropy-per-baryon")) {
      for (const auto& item : options.list(name)) stated_.read_isentrope(options, item, matter().charges());
      lists_ = {values.list(name, Bound::any)};
    } else if (options.given(name)) {
      (options.given("mu") ? stated_.potentials : stated_.densities) = read_charges(options, name);
    }
    for (const auto& list : lists_) {
      combinations_ *= list.size();
      if (firsts_.size() * combinations_ > most_rows / 10)
        options.reject(name, "with the temperatures, there would be more than 1000000 rows");
    }
  }

  // --mu B=0,0.3,S=0:0.1:3 gives every combination, with the last charge varying fastest.
  kinmix::ChargeValues<Real> read_charges(Options& options, const std::string& name) {
    const Values<Real> values(options);
    std::vector<std::string> assignments;
    for (const auto& item : read_names(options, name)) {
      if (item.find('=') != std::string::npos || assignments.empty()) assignments.emplace_back();
      assignments.back() += (assignments.back().empty() ? "" : ",") + item;
    }
    return values.named(name, assignments, "charge", matter().charges(), [&](const std::string& text) {
      lists_.emplace_back();
      for (const auto& item : options.expand(name, text)) lists_.back().push_back(values.parse_of_charge(name, item));
      return Real(0);
    });
  }

  void add_transport_columns(std::vector<std::string>& names) const {
    const auto& charges = matter().charges();
    for (const char* prefix : {"chi_", "diffusion_"}) {
      for (std::size_t x = 0; x < charges.size(); ++x) {
        for (std::size_t y = x; y < charges.size(); ++y) names.push_back(prefix + charges[x] + "_" + charges[y]);
      }
    }
    names.insert(names.end(), {"delta_pipi", "tau_pipi", "lambda_piPi", "delta_PiPi", "lambda_Pipi"});
  }

  void add_transport_cells(kinmix::CsvRow& row, const kinmix::Equilibrium<Real>& state) const {
    const auto c =
        fluid_ ? kinmix::response::coefficients(*fluid_, state) : kinmix::response::coefficients(mixture_, state);
    for (const auto* matrix : {&c.susceptibility, &c.diffusion}) {
      for (std::size_t x = 0; x < state.charges.size(); ++x) {
        for (std::size_t y = x; y < state.charges.size(); ++y)
          row.number(matrix->empty() ? std::nullopt : std::optional((*matrix)[x][y]));
      }
    }
    row.number(c.delta_pipi).number(c.tau_pipi).number(c.lambda_piPi).number(c.delta_PiPi).number(c.lambda_Pipi);
  }

  [[nodiscard]] std::string row_at(const kinmix::Equilibrium<Real>& state) const {
    kinmix::CsvRow row;
    add_cells(row, usual_, state);
    if (fluid_) {
      row.text("").text("").text("");
    } else {
      const auto transport = mixture_.transport(state, 1);  // No policy here reads the time.
      row.number(transport.relaxation_time).number(transport.shear_viscosity).number(transport.bulk_viscosity);
      add_cells(row, masses_, state);
      if (per_species_) add_species_cells(row, mixture_.equilibrium_species(state), transport);
    }
    if (transport_) add_transport_cells(row, state);
    add_cells(row, further_, state);
    return row.line();
  }

  Mixture<Real> mixture_;
  std::optional<kinmix::codes::Fluid<Real>> fluid_;  // In its place, for a P(T, mu).
  bool per_species_;
  bool transport_;
  quantities::Table<kinmix::Equilibrium<Real>> usual_;
  quantities::Table<kinmix::Equilibrium<Real>> masses_;
  quantities::Table<kinmix::Equilibrium<Real>> further_;  // Only --print can ask for these.
  FittedRange fitted_range_;
  StatedEquilibrium<Real> stated_;
  std::vector<Real> firsts_;              // The temperatures, or the energy densities.
  std::vector<std::vector<Real>> lists_;  // The potentials or densities of each charge, or the entropies per baryon.
  std::size_t combinations_ = 1;
};

}  // namespace cli
