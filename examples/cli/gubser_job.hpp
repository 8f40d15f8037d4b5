// kinmix gubser
#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <string>
#include <vector>

#include "columns.hpp"
#include "scoring.hpp"
#include "theories.hpp"
#include "times.hpp"

namespace cli {

template <class Real>
class GubserJob : public Job {
 public:
  explicit GubserJob(Options& options)
      : setup_(with_one_side_of_the_file(options)),
        theory_(read_theory(options)),
        theories_(options, setup_, {theory_}),
        first_(setup_.tau0),
        last_(setup_.tau0) {
    options.exclude("rho", {"times", "x", "y", "q", "against"});
    if (options.given("against") || options.given("times")) q_ = Values<Real>(options).number("q", Bound::positive);
    if (options.given("times"))
      options.forbid("until", "it ends a run in de Sitter time, and a field has cells at many of those");
    if (options.given("against")) {
      read_file(options);
    } else {
      kinetic_.emplace(options, theory_);
      options.given("times") ? read_grid(options) : read_rho(options);
      options.forbid("curves", "it needs --against");
      choose_columns(options);
    }
    if (first_ < setup_.tau0 && !runs_backward(theory_) && theory_ != "israel-stewart") {
      using std::floor;
      options.reject("rho0",
                     message({"the theory ", theory_, " runs forward only, and rho = ", first_,
                              " is asked for; --rho0=", static_cast<double>(floor(100 * first_)) / 100, " would do"}));
    }
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    if (!kinetic_) return scoring_->cell_columns();
    std::vector<std::string> names;
    add_names(names, columns_.usual);
    kinetic_->add_names(names, setup_.mixture);
    add_names(names, columns_.further);
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    Outcome outcome;
    const Real last = theories_.end_time(setup_, theory_, last_, outcome);
    const Solved solved = solve(setup_.reachable(last), outcome);
    theories_.check_start(outcome, setup_, theory_, solved.forward);
    if (!kinetic_)
      return scoring_->print_cells(kinmix::gubser::Field<Real>(q_, solved.forward, solved.backward), sink, outcome);
    Cells cells;
    if (solved.exact)
      cells.emplace(*kinetic_, setup_.mixture, *solved.exact, rho_.size() + times_.size() * x_.size() * y_.size());
    rho_.empty() ? print_field(solved, cells, sink) : print_rho(solved, last, cells, sink);
    return outcome;
  }

 private:
  using Cells = std::optional<typename KineticColumns<Real>::Cells>;

  struct Solved {
    kinmix::Solution<Real> forward;
    kinmix::Solution<Real> backward;
    std::optional<kinmix::KineticSolution<Real>> exact;
  };

  void choose_columns(Options& options) {
    if (rho_.empty()) {
      columns_ = {options, setup_.mixture, theory_, quantities::usual_names<quantities::Cell<Real>>()};
      return;
    }
    std::vector<std::string_view> shown{"rho", "T",    "mu_",   "n_",     "E",   "P_L",
                                        "P_T", "P_eq", "shear", "tau_eq", "eta", ""};
    if (theories_.is_bare()) shown.emplace_back("bulk");  // Programs rely on the columns of a gas as they are.
    columns_ = {options, setup_.mixture, theory_, shown};
    columns_.further.clear();  // Those are for a cell, which has a place.
  }

  void cover(const Real& rho) {
    first_ = std::min(first_, rho);
    last_ = std::max(last_, rho);
  }

  void read_rho(Options& options) {
    constexpr int span = 5;
    constexpr int steps = 100;
    for (const char* name : {"x", "y", "q"}) options.forbid(name, "the field needs --times");
    if (options.given("rho")) rho_ = Values<Real>(options).list("rho", Bound::any);
    for (int i = 0; !options.given("rho") && i <= steps; ++i)
      rho_.push_back(first_ + (span - std::min<Real>(first_, 0)) * Real(i) / Real(steps));
    for (const Real& rho : rho_) cover(rho);
  }

  void read_grid(Options& options) {
    const Values<Real> values(options);
    times_ = values.list("times", Bound::positive);
    x_ = values.list("x", Bound::any);
    y_ = values.list("y", Bound::any);
    if (times_.size() * x_.size() * y_.size() > most_rows)
      options.reject("x", "with " + options.describe("y") + " and the times, there would be more than 10000000 rows");
    for_each_event([&](const kinmix::gubser::Event<Real>& event) { cover(kinmix::gubser::rho_at(q_, event)); });
  }

  void read_file(Options& options) {
    for (const char* name : {"x", "y", "per-species", "entropy", "moments"})
      options.forbid(name, "--against prints the errors at the file's own cells");
    scoring_.emplace(options, kinmix::codes::Space::transverse_plane, setup_.charges)
        .for_each_event([&](const auto& event) { cover(kinmix::gubser::rho_at(q_, event)); });
  }

  template <class Visit>
  void for_each_event(const Visit& visit) const {
    for (const Real& tau : times_) {
      for (const Real& x : x_) {
        for (const Real& y : y_) visit({tau, x, y});
      }
    }
  }

  [[nodiscard]] Solved solve(const Real& last, Outcome& outcome) const {
    if (theory_ == "kinetic") {
      const auto exact = setup_.exact(last);
      return {exact, exact, exact};
    }
    const auto through = theories_.start(setup_);
    const auto flow_to = [&](const Real& end) {
      try {
        return theories_.solve(setup_, theory_, through, end);
      } catch (const kinmix::NoEquilibriumError& failure) {
        // Where the evolution leaves the equation of state, the rows up to there are printed.
        const auto* partial = failure.partial_solution<kinmix::Solution<Real>>();
        if (!theories_.is_bare() || rho_.empty() || partial == nullptr) throw;
        outcome.status = no_solution;
        outcome.messages.push_back(std::string("no solution: ") + failure.what());
        return *partial;
      }
    };
    const auto forward = flow_to(last);
    return {forward, first_ < setup_.tau0 ? flow_to(first_) : forward, std::nullopt};
  }

  // `last` is the last of the times, unless --until has ended the run before.
  void print_rho(const Solved& solved, const Real& last, const Cells& cells, const LineSink& sink) const {
    std::vector<Real> times;
    const Real first = std::min(setup_.tau0, solved.backward.tau_end());
    std::copy_if(rho_.begin(), rho_.end(), std::back_inserter(times), [&](const Real& rho) {
      return rho >= first && (last < last_ ? is_before(rho, last) : rho <= solved.forward.tau_end());
    });
    if (last < last_) times.push_back(last);
    for (const Real& rho : times) {
      auto cell = quantities::uniform_cell((rho < setup_.tau0 ? solved.backward : solved.forward).at(rho));
      cell.rho = rho;
      kinmix::CsvRow row;
      add_cells(row, columns_.usual, cell);
      if (cells) cells->add(row, rho);
      sink(row.line());
    }
  }

  void print_field(const Solved& solved, const Cells& cells, const LineSink& sink) const {
    const kinmix::gubser::Field<Real> field(q_, solved.forward, solved.backward);
    kinmix::CsvRow row;
    for_each_event([&](const kinmix::gubser::Event<Real>& event) {
      const auto cell = field.at(event.tau, event.x, event.y);
      row.clear();
      add_cells(row, columns_.usual, cell);
      if (cells) cells->add(row, cell.rho, 1 / cell.tau);
      add_cells(row, columns_.further, cell);
      sink(row.line());
    });
  }

  Setup<Real> setup_;
  std::string theory_;
  Theories<Real> theories_;
  StateColumns<Real> columns_;
  std::optional<KineticColumns<Real>> kinetic_;  // Empty with --against.
  Real first_;                                   // The range of ρ that is needed.
  Real last_;
  Real q_ = 1;
  std::vector<Real> rho_;
  std::vector<Real> times_;
  std::vector<Real> x_;
  std::vector<Real> y_;
  std::optional<Scoring<Real>> scoring_;
};

}  // namespace cli
