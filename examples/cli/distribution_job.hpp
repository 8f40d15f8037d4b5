// kinmix distribution
#pragma once

#include <algorithm>
#include <kinmix/io/csv_row.hpp>
#include <string>
#include <vector>

#include "job.hpp"
#include "setup.hpp"
#include "times.hpp"

namespace cli {

template <class Real>
class DistributionJob : public Job {
 public:
  explicit DistributionJob(Options& options)
      : setup_(options),
        times_(options, setup_.tau0, false),
        transverse_(Values<Real>(options).list("pt", Bound::not_negative)),
        longitudinal_(Values<Real>(options).list("pl", Bound::any)),
        options_(options) {
    for (const auto& particle : setup_.mixture.particles()) {
      if (!options.given("particle") || options.text("particle") == particle.name) species_.push_back(particle.name);
    }
    if (species_.empty()) options.reject("particle", "the mixture has no species of this name");
    if (times_.size() * transverse_.size() * longitudinal_.size() > most_rows) {
      options.reject("pt", "with " + options.describe("pl") + " and the times, there would be more than 10000000 rows");
    }
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names{"tau", "p_T", "p_L"};
    for (const auto& name : species_) names.push_back("f_" + name);
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const auto exact = setup_.exact(setup_.reachable(times_.last()), setup_.until);
    const auto times = times_.up_to(exact.tau_end());
    const std::size_t batch = std::max<std::size_t>(rows_at_once / longitudinal_.size(), 1);
    for (std::size_t t = 0; t < times.size(); ++t) {
      const auto print_batch = [&](const std::vector<Real>& transverse) {
        in_batches(longitudinal_,
                   [&](const std::vector<Real>& along) { print(exact, times[t], transverse, along, sink); });
      };
      in_batches(transverse_, print_batch, batch);
    }
    Outcome outcome;
    setup_.fitted_range.check(outcome, exact);
    return outcome;
  }

 private:
  void print(const kinmix::KineticSolution<Real>& exact, const Real& tau, const std::vector<Real>& transverse,
             const std::vector<Real>& longitudinal, const LineSink& sink) const {
    std::vector<std::vector<std::vector<Real>>> grids;
    for (const auto& name : species_)
      grids.push_back(
          blaming(options_, "pt", [&] { return exact.distribution_grid(name, tau, transverse, longitudinal); }));
    for (std::size_t i = 0; i < transverse.size(); ++i) {
      kinmix::CsvRow start;
      start.number(tau).number(transverse[i]);
      for (std::size_t j = 0; j < longitudinal.size(); ++j) {
        kinmix::CsvRow row = start;
        row.number(longitudinal[j]);
        for (const auto& f : grids) row.number(f[i][j]);
        sink(row.line());
      }
    }
  }

  Setup<Real> setup_;
  Times<Real> times_;
  std::vector<Real> transverse_;
  std::vector<Real> longitudinal_;
  std::vector<std::string> species_;
  Options options_;
};

}  // namespace cli
