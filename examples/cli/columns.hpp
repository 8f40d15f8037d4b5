// The columns that several commands print.
#pragma once

#include <algorithm>
#include <kinmix/io/csv_row.hpp>
#include <string>
#include <vector>

#include "setup.hpp"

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
                       const kinmix::Transport<Real>& transport, const Real& scale = 1) {
  const Real third = scale * scale * scale;
  const Real fourth = third * scale;
  for (std::size_t k = 0; k < species.size(); ++k) {
    row.number(species[k].number_density * third)
        .number(species[k].energy_density * fourth)
        .number(species[k].longitudinal_pressure * fourth);
    row.number(species[k].transverse_pressure * fourth).number(transport.species_shear_viscosities[k] * third);
  }
}

// T, and μ and n of each charge.
template <class Real>
void add_matched_cells(kinmix::CsvRow& row, const kinmix::MatchedState<Real>& state) {
  row.number(state.temperature);
  for (const auto& charge : state.charges) row.number(charge.chemical_potential).number(charge.density);
}

// The columns from T to shear.
template <class Real>
void add_state_columns(std::vector<std::string>& columns, const Mixture<Real>& mixture) {
  columns.emplace_back("T");
  add_charge_columns(columns, mixture.charges());
  columns.insert(columns.end(), {"E", "P_L", "P_T", "P_eq", "shear"});
}

template <class Real>
void add_state_cells(kinmix::CsvRow& row, const kinmix::State<Real>& state) {
  add_matched_cells(row, state);
  row.number(state.energy_density).number(state.longitudinal_pressure).number(state.transverse_pressure);
  row.number(state.equilibrium_pressure).number(state.shear_pressure);
}

// The columns that need the distribution function.
template <class Real>
class KineticColumns {
 public:
  KineticColumns(Options& options, const Mixture<Real>& mixture, const std::string& theory)
      : star_(theory == "kinetic" && has_unequal_rates(options, mixture)),
        per_species_(options.flag("per-species")),
        entropy_(options.flag("entropy")),
        scaled_(options.flag("scaled-moments")),
        moments_(read_moments(options)) {
    if (moments_.empty()) options.forbid("scaled-moments", "it needs --moments");
    for (const char* name : {"per-species", "entropy", "moments"}) {
      if (theory != "kinetic") options.forbid(name, "only the kinetic theory has a distribution");
    }
    if (!moments_.empty()) moments_option_ = options.describe("moments");
  }

  void add_names(std::vector<std::string>& names, const Mixture<Real>& mixture) const {
    if (star_) {
      names.emplace_back("T_star");
      for (const auto& charge : mixture.charges()) names.push_back("mu_star_" + charge);
    }
    if (per_species_) add_species_columns(names, mixture);
    if (entropy_) names.emplace_back("entropy");
    const auto add_moment = [&](const std::string& suffix) {
      names.push_back("M" + suffix);
      if (scaled_) names.push_back("Mbar" + suffix);
    };
    for (const auto& moment : moments_) {
      add_moment(moment.suffix());
      if (!per_species_) continue;
      for (const auto& particle : mixture.particles()) add_moment(moment.suffix() + "_" + particle.name);
    }
  }

  // Every energy is multiplied by `scale`, as in a cell of Gubser's flow.
  void add_cells(kinmix::CsvRow& row, const Mixture<Real>& mixture, const kinmix::KineticSolution<Real>& exact,
                 const Real& tau, const Real& scale = 1) const {
    using kinmix::detail::integer_power;
    if (star_) {
      const auto state = exact.at(tau);
      row.number(state.star_temperature() * scale);
      for (const auto& charge : mixture.charges()) row.number(state.star_chemical_potential(charge) * scale);
    }
    if (per_species_) add_species_cells(row, exact.species_at(tau), mixture.transport(exact.at(tau)), scale);
    if (entropy_) row.number(exact.entropy_density(tau) * integer_power(scale, 3));
    try {
      for (const auto& order : moments_) {
        const auto add_moment = [&](const kinmix::Moment<Real>& moment) {
          row.number(moment.value * integer_power(scale, order.n + 2 * order.l + 2));
          if (scaled_) row.number(moment.ratio());
        };
        const auto parts = exact.species_moments(tau, order.n, order.l);
        add_moment(kinmix::detail::sum_of(parts));
        if (per_species_) std::for_each(parts.begin(), parts.end(), add_moment);
      }
    } catch (const kinmix::InvalidParameter& error) {
      throw OptionError(moments_option_ + ": " + error.what());
    }
  }

 private:
  bool star_;
  bool per_species_;
  bool entropy_;
  bool scaled_;
  std::vector<MomentName> moments_;
  std::string moments_option_;
};

}  // namespace cli
