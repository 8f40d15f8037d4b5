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
        kinetic_(options, setup_.mixture, theory_),
        match_end_(read_match(options, {theory_})),
        has_range_(has_pressure_law(options)),
        masses_(has_range_ && !theories_.is_bare()),
        further_(options, setup_.mixture) {
    if (match_end_) theories_.warn_of_two_viscosities(options);
    further_.leave_out(own_columns());
    further_.leave_out({"x", "y", "r", "rho"});
  }

  [[nodiscard]] std::vector<std::string> columns() const override { return further_.after(own_columns()); }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const Real tau_end = setup_.reachable(times_.last());
    const auto exact = [&] { return setup_.mixture.solve(setup_.initial_state(), tau_end, setup_.tolerance); };
    if (theory_ == "kinetic") return print<kinmix::KineticSolution<Real>>(exact, sink);
    const auto through = match_end_ ? exact().at(tau_end) : theories_.start(setup_);
    return print<kinmix::Solution<Real>>(
        [&] { return theories_.solve(setup_, theory_, through, match_end_ ? setup_.tau0 : tau_end); }, sink);
  }

 private:
  [[nodiscard]] std::vector<std::string> own_columns() const {
    std::vector<std::string> names{"tau"};
    add_state_columns(names, setup_.mixture);
    names.insert(names.end(), {"bulk", "tau_eq", "eta", "zeta", "eta_eff", "zeta_eff", "A1", "A2", "Gamma"});
    if (masses_) names.insert(names.end(), {"mass_scale", "bag"});
    kinetic_.add_names(names, setup_.mixture);
    return names;
  }

  // Where the evolution leaves the equation of state, the rows up to there are printed.
  template <class Result, class Solve>
  Outcome print(const Solve& solve, const LineSink& sink) const {
    try {
      return print_rows(solve(), sink, {});
    } catch (const kinmix::NoEquilibriumError& failure) {
      const auto* partial = failure.partial_solution<Result>();
      if (!has_range_ || partial == nullptr) throw;
      return print_rows(*partial, sink, {no_solution, {std::string("no solution: ") + failure.what()}});
    }
  }

  template <class Result>
  Outcome print_rows(const Result& solution, const LineSink& sink, Outcome outcome) const {
    setup_.fitted_range.check(outcome, solution);
    theories_.check_start(outcome, setup_, theory_, solution);
    std::optional<typename KineticColumns<Real>::Cells> cells;
    if constexpr (std::is_same_v<Result, kinmix::KineticSolution<Real>>)
      cells.emplace(kinetic_, setup_.mixture, solution, times_.size());
    kinmix::CsvRow row;
    for (std::size_t i = 0; i < times_.size(); ++i) {
      if (match_end_ ? times_[i] < solution.tau_end() : times_[i] > solution.tau_end()) continue;
      const auto s = solution.at(times_[i]);
      row.clear();
      add_state_cells(row.number(s.tau), s);
      row.number(s.bulk_pressure).number(s.relaxation_time).number(s.shear_viscosity).number(s.bulk_viscosity);
      row.number(s.shear_rate() == 0 ? std::nullopt : std::optional(s.effective_shear_viscosity()));
      row.number(s.expansion_rate() == 0 ? std::nullopt : std::optional(s.effective_bulk_viscosity()));
      row.number(s.attractor_a1()).number(s.attractor_a2());
      row.number(s.shear_viscosity == 0 && s.bulk_viscosity == 0 ? std::nullopt : std::optional(s.attractor_gamma()));
      if (masses_) row.number(s.mass_scale).number(s.bag);
      if (cells) cells->add(row, s.tau);
      if (!further_.empty()) further_.add(row, kinmix::detail::uniform_cell<Real>(solution, {s.tau, 0, 0}));
      sink(row.line());
    }
    return outcome;
  }

  Setup<Real> setup_;
  Times<Real> times_;
  std::string theory_;
  Theories<Real> theories_;
  KineticColumns<Real> kinetic_;
  bool match_end_;
  bool has_range_;
  bool masses_;
  FurtherColumns<Real> further_;
};

}  // namespace cli
