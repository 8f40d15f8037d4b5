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
        match_end_(read_match(options, {theory_})),
        has_range_(has_pressure_law(options)),
        columns_(options, setup_.mixture, theory_,
                 quantities::usual_names<kinmix::State<Real>>(has_range_ && !theories_.is_bare()),
                 {"x", "y", "r", "rho"}) {
    if (match_end_) theories_.warn_of_two_viscosities(options);
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names;
    add_names(names, columns_.usual);
    kinetic_.add_names(names, setup_.mixture);
    add_names(names, columns_.further);
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const Real tau_end = setup_.reachable(times_.last());
    const auto exact = [&] { return setup_.exact(tau_end, setup_.until); };
    if (theory_ == "kinetic") return print<kinmix::KineticSolution<Real>>(exact, sink);
    const auto through = match_end_ ? exact().at(tau_end) : theories_.start(setup_);
    return print<kinmix::Solution<Real>>(
        [&] { return theories_.solve(setup_, theory_, through, match_end_ ? setup_.tau0 : tau_end, setup_.until); },
        sink);
  }

 private:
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
    const auto times = setup_.until && outcome.status == done ? times_.up_to(solution.tau_end()) : times_;
    std::optional<typename KineticColumns<Real>::Cells> cells;
    if constexpr (std::is_same_v<Result, kinmix::KineticSolution<Real>>)
      cells.emplace(kinetic_, setup_.mixture, solution, times.size());
    kinmix::CsvRow row;
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (match_end_ ? times[i] < solution.tau_end() : times[i] > solution.tau_end()) continue;
      const auto cell = quantities::uniform_cell(solution.at(times[i]));
      row.clear();
      add_cells(row, columns_.usual, cell);
      if (cells) cells->add(row, cell.tau);
      add_cells(row, columns_.further, cell);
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
  StateColumns<Real> columns_;
};

}  // namespace cli
