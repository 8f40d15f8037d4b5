// kinmix compare
#pragma once

#include <algorithm>
#include <kinmix/io/csv_row.hpp>
#include <kinmix/io/hydro_file.hpp>
#include <optional>
#include <string>
#include <vector>

#include "scoring.hpp"
#include "theories.hpp"
#include "times.hpp"

namespace cli {

template <class Real>
class CompareJob : public Job {
 public:
  explicit CompareJob(Options& options)
      : setup_(with_one_side_of_the_file(with_one_purpose(options))),
        curves_(options.flag("curves")),
        reference_(options.given("against") ? read_theory(options) : "kinetic"),
        names_(read_theories(options)),
        theories_(options, setup_, all_names()),
        match_end_(read_match(options, names_.empty() || reference_ != "kinetic" ? all_names() : names_)) {
    if (curves_) {
      options.forbid("threshold", "--curves has no hydrodynamisation times");
    } else {
      if (!options.given("against")) options.forbid("points", "it is for --curves; the summary covers all times");
      threshold_ = Values<Real>(options).number("threshold", Bound::positive);
    }
    // With a file, the options of the user's run may name its times as well.
    if (!options.given("against") || options.given("tau-end") || options.given("times") || !names_.empty()) {
      tau_end_ = setup_.reachable(times_.emplace(options, setup_.tau0, true).last());
    }
    if (options.given("against") && options.given("points") && (names_.empty() || !curves_)) {
      static_cast<void>(options.count("points", most_rows));
      options.warn_unless_from_file("points", "it has no effect, since --against scores the rows of the file");
    }
    if (options.given("against")) read_file(options);
    if (reference_ == "kinetic" || match_end_) theories_.warn_of_two_viscosities(options);
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    if (curves_) return {"theory", "quantity", "tau", "value", "exact", "error"};
    std::vector<std::string> names{"theory",    "quantity",  "largest_error", "tau_of_largest", "final_error",
                                   "threshold", "tau_shear", "tau_bulk",      "failure"};
    for (const auto& name : further_columns()) names.push_back(name);
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    Outcome outcome;
    const auto exact = reference(setup_.reachable(theories_.end_time(setup_, reference_, tau_end_, outcome)));
    Report report{exact, sink, {}, outcome};
    if (!curves_) report.settled = kinmix::hydrodynamisation_times(exact, threshold_);
    setup_.fitted_range.check(report.outcome, exact);
    theories_.check_start(report.outcome, setup_, reference_, exact);
    if (scoring_) score_file(report);
    for (const auto& theory : names_) score_theory(report, theory);
    return report.outcome;
  }

 private:
  struct Report {
    const kinmix::Solution<Real>& exact;
    const LineSink& sink;
    kinmix::HydrodynamisationTimes<Real> settled;
    Outcome outcome;
  };

  // The command line decides between scoring a file and comparing theories, whatever the option file says. Only
  // a file that describes a code, by coefficients or a conformal gas, keeps its theory for that code's output.
  static Options& with_one_purpose(Options& options) {
    const bool describes_code = options.given("coefficients") || (options.given("eos") && !has_pressure_law(options));
    if (!describes_code) options.supersede("against", "theory");
    options.supersede("against", "match");
    options.supersede("theory", "against");
    if (!options.given("against")) options.exclude("theories", {"theory"});
    return options;
  }

  std::vector<std::string> read_theories(Options& options) const {
    const std::string option = options.given("theories") || options.given("against") ? "theories" : "theory";
    auto names = read_names(options, option);
    const auto known = hydro_theories();
    for (const auto& name : names) {
      if (std::find(known.begin(), known.end(), name) == known.end())
        options.reject(option, "each must be one of " + joined(known));
    }
    if (!names.empty() || options.given("against")) return names;
    const auto usual = is_simple_gas(setup_.mixture)
                           ? std::vector<std::string>{"ideal", "navier-stokes", "second-order", "anisotropic"}
                           : std::vector<std::string>{"ideal", "navier-stokes", "israel-stewart"};
    for (const auto& name : usual) {
      if (options.text("match") != "end" || runs_backward(name)) names.push_back(name);
    }
    return names;
  }

  [[nodiscard]] std::vector<std::string> all_names() const {
    auto names = names_;
    names.push_back(reference_);
    return names;
  }

  [[nodiscard]] std::vector<std::string> further_columns() const {
    return scoring_ ? scoring_->summary_columns() : std::vector<std::string>();
  }

  void read_file(Options& options) {
    scoring_.emplace(options, kinmix::codes::Space::uniform, setup_.charges).for_each_event([&](const auto& event) {
      require_after_start(options, event.tau, setup_.tau0);
      tau_end_ = std::max(tau_end_, setup_.reachable(event.tau));
    });
  }

  // What everything is scored against.
  [[nodiscard]] kinmix::Solution<Real> reference(const Real& tau_end) const {
    if (reference_ != "kinetic" && !match_end_)
      return theories_.solve(setup_, reference_, theories_.start(setup_), tau_end);
    const kinmix::Solution<Real> exact = setup_.exact(tau_end);
    return reference_ == "kinetic" ? exact : theories_.solve(setup_, reference_, exact.at(tau_end), setup_.tau0);
  }

  void score_file(Report& report) const {
    const auto result = scoring_->score(report.exact, report.outcome);
    if (curves_)
      return scoring_->print_curves(result, report.sink,
                                    [](kinmix::CsvRow& row, const auto& event) { row.number(event.tau); });
    for (std::size_t k = 0; k < result.coarse.size(); ++k) {
      const auto& score = result.coarse[k];
      auto row = summary_row(report, "file", score.name,
                             kinmix::Deviation<Real>{score.largest, score.where.tau, score.final}, "");
      scoring_->add_summary_cells(row, result, k);
      report.sink(row.line());
    }
  }

  // A theory that has no solution is a result too: it gets rows with the reason, and the others go on.
  void score_theory(Report& report, const std::string& theory) const {
    try {
      const Real tau_end = std::max(report.exact.tau_start(), report.exact.tau_end());
      const auto times = times_.value().up_to(tau_end);
      const auto flow = theories_.solve(setup_, theory, report.exact.at(match_end_ ? tau_end : setup_.tau0),
                                        match_end_ ? setup_.tau0 : tau_end);
      for (const auto quantity : kinmix::all_quantities) {
        if (!curves_) theory_row(report, theory, quantity, kinmix::deviation(report.exact, quantity, flow), "");
        for (std::size_t i = 0; curves_ && i < times.size(); ++i) {
          curve_row(report, theory, quantity, times[i], kinmix::value_of(quantity, flow.at(times[i])));
        }
      }
    } catch (const kinmix::NoSolution& failure) {
      for (const auto quantity : kinmix::all_quantities) {
        if (!curves_) theory_row(report, theory, quantity, std::nullopt, failure.what());
      }
      if (report.outcome.status == done) report.outcome.status = no_solution;
      report.outcome.messages.push_back(theory + ": " + failure.what());
    }
  }

  void theory_row(const Report& report, const std::string& theory, kinmix::Quantity quantity,
                  const std::optional<kinmix::Deviation<Real>>& errors, const std::string& failure) const {
    report.sink(summary_row(report, theory, kinmix::column_name(quantity), errors, failure).line() +
                std::string(further_columns().size(), ','));
  }

  [[nodiscard]] kinmix::CsvRow summary_row(const Report& report, const std::string& theory, const std::string& quantity,
                                           const std::optional<kinmix::Deviation<Real>>& errors,
                                           const std::string& failure) const {
    kinmix::CsvRow row;
    row.text(theory).text(quantity);
    if (errors) {
      row.number(errors->largest).number(errors->tau_of_largest).number(errors->final);
    } else {
      row.text("").text("").text("");
    }
    return row.number(threshold_).number(report.settled.shear).number(report.settled.bulk).text(failure);
  }

  static void curve_row(const Report& report, const std::string& theory, kinmix::Quantity quantity, const Real& tau,
                        const Real& value) {
    kinmix::CsvRow row;
    row.text(theory)
        .text(kinmix::column_name(quantity))
        .number(tau)
        .number(value)
        .number(kinmix::value_of(quantity, report.exact.at(tau)));
    report.sink(row.number(kinmix::deviation<Real>(report.exact, quantity, {tau}, {value}).largest).line());
  }

  Setup<Real> setup_;
  bool curves_;
  std::string reference_;
  std::vector<std::string> names_;
  Theories<Real> theories_;
  bool match_end_;
  Real threshold_ = 0;
  Real tau_end_ = 0;
  std::optional<Times<Real>> times_;
  std::optional<Scoring<Real>> scoring_;
};

}  // namespace cli
