// kinmix distribution
#pragma once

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
    const auto exact = setup_.mixture.solve(setup_.initial_state(), setup_.reachable(times_.last()), setup_.tolerance);
    for (std::size_t t = 0; t < times_.size(); ++t) {
      for (const Real& p_t : transverse_) {
        std::vector<kinmix::CsvRow> rows(longitudinal_.size());
        for (std::size_t j = 0; j < rows.size(); ++j) rows[j].number(times_[t]).number(p_t).number(longitudinal_[j]);
        for (const auto& name : species_) {
          const auto f =
              blaming(options_, "pt", [&] { return exact.distribution_grid(name, times_[t], {p_t}, longitudinal_); });
          for (std::size_t j = 0; j < rows.size(); ++j) rows[j].number(f[0][j]);
        }
        for (const auto& row : rows) sink(row.line());
      }
    }
    Outcome outcome;
    setup_.fitted_range.check(outcome, exact);
    return outcome;
  }

 private:
  Setup<Real> setup_;
  Times<Real> times_;
  std::vector<Real> transverse_;
  std::vector<Real> longitudinal_;
  std::vector<std::string> species_;
  Options options_;
};

}  // namespace cli
