// kinmix compare
#pragma once

#include <algorithm>
#include <kinmix/io/csv_row.hpp>
#include <kinmix/io/hydro_file.hpp>
#include <optional>
#include <string>
#include <vector>

#include "job.hpp"
#include "theories.hpp"
#include "times.hpp"

namespace cli {

template <class Real>
class CompareJob : public Job {
 public:
  explicit CompareJob(Options& options) : setup_(options), curves_(options.flag("curves")) {
    const Values<Real> values(options);
    options.supersede("against", "theory");
    options.supersede("against", "match");
    options.supersede("theory", "against");
    if (curves_) {
      options.forbid("threshold", "--curves has no hydrodynamisation times");
    } else {
      if (!options.given("against")) options.forbid("points", "it is for --curves; the summary covers all times");
      threshold_ = values.number("threshold", Bound::positive);
    }
    if (options.given("against")) {
      read_file(options);
    } else {
      options.forbid("max-error", "it needs --against");
      read_theories(options);
      times_.emplace(options, setup_.tau0, curves_);
      tau_end_ = times_->last();
    }
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    if (curves_) return {"theory", "quantity", "tau", "value", "exact", "error"};
    return {"theory",    "quantity",  "largest_error", "tau_of_largest", "final_error",
            "threshold", "tau_shear", "tau_bulk",      "failure"};
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const auto exact = setup_.mixture.solve(setup_.initial_state(), tau_end_, setup_.tolerance);
    Report report{exact, sink, {}, {}};
    if (!curves_) report.settled = kinmix::hydrodynamisation_times(exact, threshold_);
    for (const auto& column : file_.columns) score_file(report, column);
    for (const auto& theory : theories_) score_theory(report, theory);
    return report.outcome;
  }

 private:
  struct Report {
    const kinmix::Solution<Real>& exact;
    const LineSink& sink;
    kinmix::HydrodynamisationTimes<Real> settled;
    Outcome outcome;
  };

  void read_file(Options& options) {
    const std::string path = options.text("against");
    file_ = reading("against", [&] {
      return blaming(options, "columns", [&] {
        return kinmix::parse_hydro_file<Real>(input_bytes(path), path, read_names(options, "columns"));
      });
    });
    const auto range = std::minmax_element(file_.times.begin(), file_.times.end());
    if (*range.first < setup_.tau0 * (1 - 4 * std::numeric_limits<Real>::epsilon())) {
      options.reject("against",
                     "its time " + kinmix::format_number(*range.first) + " is before " + options.describe("tau0"));
    }
    tau_end_ = setup_.reachable(*range.second);
    // The options of the user's run may name its times as well.
    if (options.given("tau-end") || options.given("times")) {
      tau_end_ = std::max(tau_end_, Times<Real>(options, setup_.tau0, true).last());
    } else if (options.given("points")) {
      static_cast<void>(options.count("points", most_rows));
    }
    if (!file_.ignored.empty())
      options.warnings.push_back(options.describe("against") +
                                 ": not scored: " + kinmix::detail::joined(file_.ignored));
    if (options.given("max-error")) max_error_ = Values<Real>(options).number("max-error", Bound::positive);
  }

  void read_theories(Options& options) {
    const auto known = hydro_theories();
    if (options.given("theory")) {
      theories_ = split(options.text("theory"), ',');
    } else {
      const bool backward = options.text("match") == "end";
      std::copy_if(known.begin(), known.end(), std::back_inserter(theories_),
                   [&](const auto& t) { return !backward || runs_backward(t); });
    }
    for (const auto& theory : theories_) {
      if (std::find(known.begin(), known.end(), theory) == known.end())
        options.reject("theory", "each must be one of " + kinmix::detail::joined(known));
    }
    match_end_ = read_match(options, theories_);
  }

  void score_file(Report& report, const typename kinmix::HydroFile<Real>::Column& column) const {
    const auto errors = kinmix::deviation(report.exact, column.quantity, file_.times, column.values);
    if (!curves_) summary_row(report, "file", column.quantity, errors, "");
    for (std::size_t i = 0; curves_ && i < file_.times.size(); ++i)
      curve_row(report, "file", column.quantity, file_.times[i], column.values[i]);
    if (max_error_ && errors.largest > *max_error_) {
      report.outcome.status = above_max_error;
      report.outcome.messages.push_back(
          kinmix::detail::message({"the error of ", kinmix::column_name(column.quantity), " is ", errors.largest,
                                   " at tau = ", errors.tau_of_largest, " fm, above --max-error ", *max_error_}));
    }
  }

  // A theory that has no solution is a result too: it gets rows with the reason, and the others go on.
  void score_theory(Report& report, const std::string& theory) const {
    try {
      const auto flow = solve_theory(setup_, theory, report.exact.at(match_end_ ? tau_end_ : setup_.tau0),
                                     match_end_ ? setup_.tau0 : tau_end_);
      for (const auto quantity : kinmix::all_quantities) {
        if (!curves_) summary_row(report, theory, quantity, kinmix::deviation(report.exact, quantity, flow), "");
        for (std::size_t i = 0; curves_ && i < times_->size(); ++i) {
          curve_row(report, theory, quantity, (*times_)[i], kinmix::value_of(quantity, flow.at((*times_)[i])));
        }
      }
    } catch (const kinmix::NoSolution& failure) {
      for (const auto quantity : kinmix::all_quantities) {
        if (!curves_) summary_row(report, theory, quantity, std::nullopt, failure.what());
      }
      report.outcome.status = no_solution;
      report.outcome.messages.push_back(theory + ": " + failure.what());
    }
  }

  void summary_row(const Report& report, const std::string& theory, kinmix::Quantity quantity,
                   const std::optional<kinmix::Deviation<Real>>& errors, const std::string& failure) const {
    kinmix::CsvRow row;
    row.text(theory).text(kinmix::column_name(quantity));
    if (errors) {
      row.number(errors->largest).number(errors->tau_of_largest).number(errors->final);
    } else {
      row.text("").text("").text("");
    }
    report.sink(row.number(threshold_).number(report.settled.shear).number(report.settled.bulk).text(failure).line());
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
  Real threshold_ = 0;
  Real tau_end_ = 0;
  std::optional<Times<Real>> times_;
  std::vector<std::string> theories_;
  bool match_end_ = false;
  kinmix::HydroFile<Real> file_;
  std::optional<Real> max_error_;
};

}  // namespace cli
