// kinmix gubser
#pragma once

#include <algorithm>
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
        further_(options, setup_.mixture),
        first_(setup_.tau0),
        last_(setup_.tau0) {
    options.exclude("rho", {"times", "x", "y", "q", "against"});
    if (options.given("against") || options.given("times")) q_ = Values<Real>(options).number("q", Bound::positive);
    if (options.given("against")) {
      read_file(options);
    } else {
      kinetic_.emplace(options, setup_.mixture, theory_);
      options.given("times") ? read_grid(options) : read_rho(options);
      options.forbid("curves", "it needs --against");
      further_.leave_out(own_columns());
      if (!rho_.empty()) further_ = {Options(gubser), setup_.mixture};  // Those are for a cell, which has a place.
    }
    if (first_ < setup_.tau0 && !runs_backward(theory_) && theory_ != "israel-stewart") {
      using std::floor;
      options.reject("rho0", kinmix::detail::message({"the theory ", theory_, " runs forward only, and rho = ", first_,
                                                      " is asked for; --rho0=",
                                                      static_cast<double>(floor(100 * first_)) / 100, " would do"}));
    }
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    return kinetic_ ? further_.after(own_columns()) : scoring_->cell_columns(curves_);
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const Solved solved = solve();
    Outcome outcome;
    theories_.check_start(outcome, setup_, theory_, solved.forward);
    if (!kinetic_)
      return scoring_->print_cells(kinmix::gubser::Field<Real>(q_, solved.forward, solved.backward), curves_, sink,
                                   outcome);
    Cells cells;
    if (solved.exact)
      cells.emplace(*kinetic_, setup_.mixture, *solved.exact, rho_.size() + times_.size() * x_.size() * y_.size());
    rho_.empty() ? print_field(solved, cells, sink) : print_rho(solved, cells, sink);
    return outcome;
  }

 private:
  using Cells = std::optional<typename KineticColumns<Real>::Cells>;

  struct Solved {
    kinmix::Solution<Real> forward;
    kinmix::Solution<Real> backward;
    std::optional<kinmix::KineticSolution<Real>> exact;
  };

  [[nodiscard]] std::vector<std::string> own_columns() const {
    auto names = rho_.empty() ? std::vector<std::string>{"tau", "x", "y"} : std::vector<std::string>();
    names.emplace_back("rho");
    add_state_columns(names, setup_.mixture);
    if (rho_.empty()) {
      names.insert(names.end(), {"u_x", "u_y", "pi_xx", "pi_yy", "pi_xy", "pi_zz"});
    } else {
      names.insert(names.end(), {"tau_eq", "eta"});
    }
    kinetic_->add_names(names, setup_.mixture);
    return names;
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
    curves_ = options.flag("curves");
    scoring_.emplace(options, kinmix::codes::Space::transverse_plane, setup_.mixture.charges())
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

  [[nodiscard]] Solved solve() const {
    if (theory_ == "kinetic") {
      const auto exact = setup_.mixture.solve(setup_.initial_state(), setup_.reachable(last_), setup_.tolerance);
      return {exact, exact, exact};
    }
    const auto through = theories_.start(setup_);
    const auto forward = theories_.solve(setup_, theory_, through, setup_.reachable(last_));
    return {forward, first_ < setup_.tau0 ? theories_.solve(setup_, theory_, through, first_) : forward, std::nullopt};
  }

  void print_rho(const Solved& solved, const Cells& cells, const LineSink& sink) const {
    for (const Real& rho : rho_) {
      const auto state = (rho < setup_.tau0 ? solved.backward : solved.forward).at(rho);
      kinmix::CsvRow row;
      add_state_cells(row.number(rho), state);
      row.number(state.relaxation_time).number(state.shear_viscosity);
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
      add_state_cells(row.number(cell.tau).number(cell.x).number(cell.y).number(cell.rho), cell);
      row.number(cell.u_x).number(cell.u_y).number(cell.pi_xx).number(cell.pi_yy).number(cell.pi_xy).number(cell.pi_zz);
      if (cells) cells->add(row, cell.rho, 1 / cell.tau);
      further_.add(row, cell);
      sink(row.line());
    });
  }

  Setup<Real> setup_;
  std::string theory_;
  Theories<Real> theories_;
  FurtherColumns<Real> further_;
  std::optional<KineticColumns<Real>> kinetic_;  // Empty with --against.
  Real first_;                                   // The range of ρ that is needed.
  Real last_;
  Real q_ = 1;
  std::vector<Real> rho_;
  std::vector<Real> times_;
  std::vector<Real> x_;
  std::vector<Real> y_;
  std::optional<Scoring<Real>> scoring_;
  bool curves_ = false;
};

}  // namespace cli
