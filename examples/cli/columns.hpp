// The columns of the species, and those that need the distribution function.
#pragma once

#include <algorithm>
#include <kinmix/io/csv_row.hpp>
#include <optional>
#include <string>
#include <vector>

#include "state_columns.hpp"

namespace cli {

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

// The columns that need the distribution function.
template <class Real>
class KineticColumns {
 public:
  KineticColumns(Options& options, const std::string& theory)
      : per_species_(options.flag("per-species")),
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
    if (per_species_) add_species_columns(names, mixture);
    if (entropy_) names.emplace_back("entropy");
    const auto add_moment = [&](const std::string& suffix) {
      names.push_back("M" + suffix);
      if (scaled_) names.push_back("Mbar" + suffix);
    };
    for (const auto& moment : moments_) {
      add_moment(suffix_of(moment));
      if (!per_species_) continue;
      for (const auto& particle : mixture.particles()) add_moment(suffix_of(moment) + "_" + particle.name);
    }
  }

  // Fills the columns from one solution. For more than a few rows, it computes curves once.
  class Cells {
   public:
    Cells(const KineticColumns& columns, const Mixture<Real>& mixture, const kinmix::KineticSolution<Real>& exact,
          std::size_t rows)
        : columns_(columns), mixture_(mixture), exact_(exact) {
      const bool many = rows > few_rows || trajectory_of(exact).composition->momentum_dependence();
      if (columns.entropy_) entropy_.emplace(exact.entropy_curve());
      if (columns.per_species_ && many) species_.emplace(exact.species_curves());
      if (!columns.moments_.empty() && many)
        blame_moments([&] { moments_.emplace(exact.moment_curves(columns.moments_)); });
    }

    // Every energy is multiplied by `scale`, as in a cell of Gubser's flow.
    void add(kinmix::CsvRow& row, const Real& tau, const Real& scale = 1) const {
      if (columns_.per_species_)
        add_species_cells(row, species_ ? species_->at(tau) : exact_.species_at(tau),
                          mixture_.transport(exact_.at(tau)), scale);
      if (entropy_) row.number(entropy_->at(tau) * (scale * scale * scale));
      blame_moments([&] { add_moments(row, tau, scale); });
    }

   private:
    static constexpr std::size_t few_rows = 8;  // A curve costs about as much as this many single times.

    template <class Call>
    void blame_moments(const Call& call) const {
      try {
        call();
      } catch (const kinmix::InvalidParameter& error) {
        throw OptionError(columns_.moments_option_ + ": " + error.what());
      }
    }

    using Moments = std::vector<kinmix::Moment<Real>>;

    // For each order, those of the species.
    [[nodiscard]] std::vector<Moments> species_moments(const Real& tau) const {
      if (moments_) return moments_->species_at(tau);
      std::vector<Moments> parts;
      for (const auto& order : columns_.moments_) parts.push_back(exact_.species_moments(tau, order.n, order.l));
      return parts;
    }

    void add_moments(kinmix::CsvRow& row, const Real& tau, const Real& scale) const {
      const auto add_moment = [&](std::size_t m, const kinmix::Moment<Real>& moment) {
        using std::pow;
        const auto& order = columns_.moments_[m];
        row.number(scale == 1 ? moment.value : Real(moment.value * pow(scale, Real(order.n + 2 * order.l + 2))));
        if (columns_.scaled_) row.number(moment.ratio());
      };
      std::size_t m = 0;
      if (moments_ && !columns_.per_species_) {
        for (const auto& total : moments_->at(tau)) add_moment(m++, total);
        return;
      }
      for (const Moments& parts : species_moments(tau)) {
        add_moment(m, kinmix::curves::total_of(parts));
        for (std::size_t k = 0; columns_.per_species_ && k < parts.size(); ++k) add_moment(m, parts[k]);
        ++m;
      }
    }

    const KineticColumns& columns_;
    const Mixture<Real>& mixture_;
    const kinmix::KineticSolution<Real>& exact_;
    std::optional<kinmix::curves::Entropy<Real>> entropy_;
    std::optional<kinmix::curves::Species<Real>> species_;
    std::optional<kinmix::curves::Moments<Real>> moments_;
  };

 private:
  bool per_species_;
  bool entropy_;
  bool scaled_;
  std::vector<kinmix::curves::Order> moments_;
  std::string moments_option_;
};

}  // namespace cli
