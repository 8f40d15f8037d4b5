// kinmix solve
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "columns.hpp"
#include "job.hpp"
#include "theories.hpp"
#include "times.hpp"

namespace cli {

template <class Real>
class SolveJob : public Job {
 public:
  explicit SolveJob(Options& options)
      : setup_(options),
        times_(options, setup_.tau0, true),
        theory_(read_theory(options)),
        theories_(options, setup_, {theory_}),
        kinetic_(options, theory_),
        match_end_(read_match(options, {theory_})) {}

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names{"tau"};
    add_state_columns(names, setup_.mixture);
    names.insert(names.end(), {"bulk", "tau_eq", "eta", "zeta", "eta_eff", "zeta_eff", "A1", "A2", "Gamma"});
    kinetic_.add_names(names, setup_.mixture);
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const auto start = setup_.initial_state();
    const Real tau_end = setup_.reachable(times_.last());
    if (theory_ != "kinetic" && !match_end_) {
      print(theories_.solve(setup_, theory_, setup_.mixture.state(start), tau_end), nullptr, sink);
      return {};
    }
    const auto exact = setup_.mixture.solve(start, tau_end, setup_.tolerance);
    if (match_end_) {
      print(theories_.solve(setup_, theory_, exact.at(tau_end), setup_.tau0), nullptr, sink);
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
      add_state_cells(row.number(s.tau), s);
      row.number(s.bulk_pressure).number(s.relaxation_time).number(s.shear_viscosity).number(s.bulk_viscosity);
      row.number(s.shear_rate() == 0 ? std::nullopt : std::optional(s.effective_shear_viscosity()));
      row.number(s.expansion_rate() == 0 ? std::nullopt : std::optional(s.effective_bulk_viscosity()));
      row.number(s.attractor_a1()).number(s.attractor_a2()).number(s.attractor_gamma());
      if (exact != nullptr) kinetic_.add_cells(row, setup_.mixture, *exact, s.tau);
      sink(row.line());
    }
  }

  Setup<Real> setup_;
  Times<Real> times_;
  std::string theory_;
  Theories<Real> theories_;
  KineticColumns<Real> kinetic_;
  bool match_end_;
};

}  // namespace cli
