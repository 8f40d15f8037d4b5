// kinmix solve
#pragma once

#include <algorithm>
#include <kinmix/io/csv_row.hpp>
#include <string>
#include <vector>

#include "job.hpp"
#include "theories.hpp"
#include "times.hpp"

namespace cli {

inline void add_charge_columns(std::vector<std::string>& columns, const std::vector<std::string>& charges) {
  for (const auto& charge : charges) columns.insert(columns.end(), {"mu_" + charge, "n_" + charge});
}

template <class Real>
void add_species_columns(std::vector<std::string>& columns, const Mixture<Real>& mixture) {
  for (const auto& particle : mixture.particles()) {
    for (const char* quantity : {"N_", "E_", "P_L_", "P_T_", "eta_"}) columns.push_back(quantity + particle.name);
  }
}

template <class Real>
void add_species_cells(kinmix::CsvRow& row, const std::vector<kinmix::SpeciesState<Real>>& species,
                       const kinmix::Transport<Real>& transport) {
  for (std::size_t k = 0; k < species.size(); ++k) {
    row.number(species[k].number_density).number(species[k].energy_density).number(species[k].longitudinal_pressure);
    row.number(species[k].transverse_pressure).number(transport.species_shear_viscosities[k]);
  }
}

template <class Real>
class SolveJob : public Job {
 public:
  explicit SolveJob(Options& options)
      : setup_(options),
        times_(options, setup_.tau0, true),
        per_species_(options.flag("per-species")),
        entropy_(options.flag("entropy")),
        scaled_(options.flag("scaled-moments")),
        moments_(read_moments(options)) {
    auto theories = hydro_theories();
    theories.insert(theories.begin(), "kinetic");
    if (options.given("theory")) theory_ = options.choice("theory", theories);
    if (moments_.empty()) options.forbid("scaled-moments", "it needs --moments");
    if (theory_ == "kinetic") {
      // "start" is harmless here, so that one design file can list every theory.
      if (options.choice("match", {"start", "end"}) == "end")
        options.reject("match", "does not apply to the kinetic theory", "theory");
    } else {
      for (const char* name : {"per-species", "entropy", "moments"})
        options.forbid(name, "only the kinetic theory has a distribution");
      match_end_ = read_match(options, {theory_});
    }
    if (!moments_.empty()) moments_option_ = options.describe("moments");
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names{"tau", "T"};
    add_charge_columns(names, setup_.mixture.charges());
    names.insert(names.end(), {"E", "P_L", "P_T", "P_eq", "shear", "bulk", "tau_eq", "eta", "zeta", "eta_eff",
                               "zeta_eff", "A1", "A2", "Gamma"});
    if (per_species_) add_species_columns(names, setup_.mixture);
    if (entropy_) names.emplace_back("entropy");
    const auto add_moment = [&](const std::string& suffix) {
      names.push_back("M" + suffix);
      if (scaled_) names.push_back("Mbar" + suffix);
    };
    for (const auto& moment : moments_) {
      add_moment(moment.suffix());
      if (!per_species_) continue;
      for (const auto& particle : setup_.mixture.particles()) add_moment(moment.suffix() + "_" + particle.name);
    }
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const auto start = setup_.initial_state();
    const Real tau_end = setup_.reachable(times_.last());
    if (theory_ != "kinetic" && !match_end_) {
      print(solve_theory(setup_, theory_, setup_.mixture.state(start), tau_end), nullptr, sink);
      return {};
    }
    const auto exact = setup_.mixture.solve(start, tau_end, setup_.tolerance);
    if (match_end_) {
      print(solve_theory(setup_, theory_, exact.at(tau_end), setup_.tau0), nullptr, sink);
    } else {
      print(exact, &exact, sink);
    }
    return {};
  }

 private:
  void print(const kinmix::Solution<Real>& solution, const kinmix::KineticSolution<Real>* exact,
             const LineSink& sink) const {
    kinmix::CsvRow row;
    for (std::size_t i = 0; i < times_.size(); ++i) {
      const auto s = solution.at(times_[i]);
      row.clear();
      row.number(s.tau).number(s.temperature);
      for (const auto& charge : s.charges) row.number(charge.chemical_potential).number(charge.density);
      for (const Real& value :
           {s.energy_density, s.longitudinal_pressure, s.transverse_pressure, s.equilibrium_pressure, s.shear_pressure,
            s.bulk_pressure, s.relaxation_time, s.shear_viscosity, s.bulk_viscosity, s.effective_shear_viscosity(),
            s.effective_bulk_viscosity(), s.attractor_a1()}) {
        row.number(value);
      }
      row.number(s.attractor_a2()).number(s.attractor_gamma());
      if (exact != nullptr) add_kinetic_cells(row, *exact, s);
      sink(row.line());
    }
  }

  void add_kinetic_cells(kinmix::CsvRow& row, const kinmix::KineticSolution<Real>& exact,
                         const kinmix::State<Real>& state) const {
    if (per_species_) add_species_cells(row, exact.species_at(state.tau), setup_.mixture.transport(state));
    if (entropy_) row.number(exact.entropy_density(state.tau));
    const auto add_moment = [&](const kinmix::Moment<Real>& moment) {
      row.number(moment.value);
      if (scaled_) row.number(moment.ratio());
    };
    try {
      for (const auto& [n, l] : moments_) {
        const auto parts = exact.species_moments(state.tau, n, l);
        add_moment(kinmix::detail::sum_of(parts));
        if (per_species_) std::for_each(parts.begin(), parts.end(), add_moment);
      }
    } catch (const kinmix::InvalidParameter& error) {
      throw OptionError(moments_option_ + ": " + error.what());
    }
  }

  Setup<Real> setup_;
  Times<Real> times_;
  bool per_species_;
  bool entropy_;
  bool scaled_;
  std::vector<MomentName> moments_;
  std::string moments_option_;
  std::string theory_ = "kinetic";
  bool match_end_ = false;
};

}  // namespace cli
