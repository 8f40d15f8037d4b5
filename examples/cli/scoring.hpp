// What the commands that score a code's files with --against have in common.
#pragma once

#include <algorithm>
#include <kinmix/io/csv_row.hpp>
#include <kinmix/response/field.hpp>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "job.hpp"
#include "run_files.hpp"

namespace cli {

// An option file may describe both what a code is given and how it is scored. The command line picks one of the two.
inline Options& with_one_side_of_the_file(Options& options) {
  if (options.given("against")) {
    for (const char* name : {"print", "bare", "x", "y", "until"}) options.drop_from_file(name);
    for (const char* name : {"print", "bare"}) options.forbid(name, "--against prints errors");
    options.forbid("until", "--against scores the rows of the file, and --where chooses among them");
  } else {
    for (const char* name :
         {"max-error", "columns", "where", "mean", "refined", "min-order", "unperturbed", "unperturbed-refined"}) {
      options.drop_from_file(name);
      options.forbid(name, "it needs --against");
    }
  }

  return options;
}

template <class Real>
void require_after_start(const Options& options, const Real& tau, const Real& tau0) {
  if (tau < tau0 * (1 - 4 * std::numeric_limits<Real>::epsilon()))
    options.reject("against", "its time " + kinmix::format_number(tau) + " is before " + options.describe("tau0"));
}

// Reads one run, or two with --refined, and judges them.
template <class Real>
class Scoring {
 public:
  using Output = kinmix::codes::Output<Real>;
  using Score = kinmix::codes::Score<Real>;

  // The scores of each column.
  struct Result {
    std::vector<Score> coarse;
    std::vector<Score> refined;  // Empty without --refined.
  };

  Scoring(Options& options, kinmix::codes::Space space, const std::vector<std::string>& charges)
      : limits_(read_limits(options)), curves_(options.flag("curves")) {
    const RunFiles<Real> files(options, space, charges);
    coarse_ = read_run(options, files, "against", "unperturbed");
    if (!options.given("refined")) {
      options.forbid("unperturbed-refined", "it needs --refined");
      return;
    }
    if (options.given("unperturbed") != options.given("unperturbed-refined"))
      throw OptionError("with --refined, give both --unperturbed and --unperturbed-refined, or neither");
    refined_ = read_run(options, files, "refined", "unperturbed-refined");
    if (refined_.scored.names() != coarse_.scored.names()) {
      options.reject("refined", "it has the columns " + joined(refined_.scored.names()) + ", and --against " +
                                    joined(coarse_.scored.names()));
    }
  }

  template <class Visit>
  void for_each_event(const Visit& visit) const {
    for (const Output* output : {&coarse_.scored, &refined_.scored})
      std::for_each(output->events.begin(), output->events.end(), visit);
  }

  // `exact` is a Solution, a gubser::Field or a response::Field.
  template <class Exact>
  [[nodiscard]] Result score(const Exact& exact, Outcome& outcome) const {
    Result result{score_run(exact, coarse_), {}};
    if (has_refined()) result.refined = score_run(exact, refined_);
    judge(result, outcome);
    if (coarse_.is_difference()) return result;
    if (is_perturbed<Exact> && outcome.status == above_max_error)
      outcome.messages.emplace_back("the code's error in the background counts too; --unperturbed takes it out");
    if (const auto degeneracy = kinmix::codes::fitting_degeneracy(coarse_.scored, result.coarse)) {
      using std::round;
      outcome.messages.push_back(message({"E/T^4 of the file is constant, and not that of this gas; --eos conformal:",
                                          static_cast<double>(round(100 * *degeneracy)) / 100,
                                          " would fit, unless E or T is in other units"}));
    }
    return result;
  }

  // The columns that the options add to a summary.
  [[nodiscard]] std::vector<std::string> summary_columns() const {
    std::vector<std::string> names;
    if (by_mean()) names.emplace_back("mean_error");
    if (has_refined()) names.insert(names.end(), {"refined_error", "order"});
    return names;
  }

  void add_summary_cells(kinmix::CsvRow& row, const Result& result, std::size_t column) const {
    if (by_mean()) row.number(result.coarse[column].mean);
    if (has_refined())
      row.number(error_of(result.refined[column]))
          .number(observed_order(result.coarse[column], result.refined[column], limits_.norm));
  }

  // The columns of print_cells.
  [[nodiscard]] std::vector<std::string> cell_columns() const {
    if (curves_) return {"theory", "quantity", "tau", "x", "y", "value", "exact", "error"};
    std::vector<std::string> names{"theory",       "quantity",     "largest_error", "tau_of_largest",
                                   "x_of_largest", "y_of_largest", "final_error"};
    for (const auto& name : summary_columns()) names.push_back(name);
    return names;
  }

  // Scores a run that has places, and prints a summary or the curves.
  template <class Exact>
  [[nodiscard]] Outcome print_cells(const Exact& exact, const LineSink& sink, Outcome outcome) const {
    const Result result = score(exact, outcome);
    const auto add_event = [](kinmix::CsvRow& row, const auto& event) {
      row.number(event.tau).number(event.x).number(event.y);
    };
    if (curves_) print_curves(result, sink, add_event);
    for (std::size_t k = 0; !curves_ && k < result.coarse.size(); ++k) {
      const Score& column = result.coarse[k];
      kinmix::CsvRow row;
      add_event(row.text("file").text(column.name).number(column.largest), column.where);
      add_summary_cells(row.number(column.final), result, k);
      sink(row.line());
    }
    return outcome;
  }

  // A row for each value: the run, the quantity, the cells of `add_event`, the value, the exact one and the error.
  template <class AddEvent>
  void print_curves(const Result& result, const LineSink& sink, const AddEvent& add_event) const {
    const auto print = [&](const char* run, const Output& output, const std::vector<Score>& scores) {
      kinmix::CsvRow row;
      for (std::size_t k = 0; k < scores.size(); ++k) {
        for (std::size_t i = 0; i < output.events.size(); ++i) {
          row.clear();
          add_event(row.text(run).text(scores[k].name), output.events[i]);
          sink(row.number(output.columns[k].values[i]).number(scores[k].exact[i]).number(scores[k].errors[i]).line());
        }
      }
    };
    print("file", coarse_.scored, result.coarse);
    print("refined", refined_.scored, result.refined);
  }

 private:
  struct Run {
    Output scored;     // With an unperturbed run, the difference of the next two.
    Output perturbed;  // These are empty without one.
    Output unperturbed;

    [[nodiscard]] bool is_difference() const { return !unperturbed.events.empty(); }
  };

  template <class Exact>
  static constexpr bool is_perturbed = std::is_same_v<Exact, kinmix::response::Field<Real>>;

  static kinmix::codes::Limits<Real> read_limits(Options& options) {
    const Values<Real> values(options);
    kinmix::codes::Limits<Real> limits;
    if (options.flag("mean")) limits.norm = kinmix::codes::Norm::mean;
    if (options.given("max-error")) limits.max_error = values.number("max-error", Bound::positive);
    if (!options.given("min-order")) return limits;
    // An option file also serves a first look at a single run.
    if (!options.given("refined") && !options.entries().at("min-order").from_file)
      options.forbid("min-order", "it needs --refined");
    limits.min_order = values.number("min-order", Bound::any);
    return limits;
  }

  static Run read_run(Options& options, const RunFiles<Real>& files, const char* option, const char* unperturbed) {
    if (!options.given(unperturbed)) return {files.read(option), {}, {}};
    Run run{{}, files.read(option), files.read(unperturbed)};
    run.scored = blaming(options, unperturbed, [&] { return run.perturbed.minus(run.unperturbed); });
    return run;
  }

  template <class Exact>
  static std::vector<Score> score_run(const Exact& exact, const Run& run) {
    using kinmix::codes::score;
    if constexpr (is_perturbed<Exact>) {
      if (run.is_difference()) return score(exact, run.perturbed, run.unperturbed);
    }
    return score(exact, run.scored);
  }

  [[nodiscard]] bool has_refined() const { return !refined_.scored.events.empty(); }
  [[nodiscard]] bool by_mean() const { return limits_.norm == kinmix::codes::Norm::mean; }
  [[nodiscard]] const Real& error_of(const Score& score) const { return by_mean() ? score.mean : score.largest; }

  // Under a limit, the status is 0 only for a pass. To draw the curves of a single run asks for no order.
  void judge(const Result& result, Outcome& outcome) const {
    const kinmix::codes::Verdict verdict = kinmix::codes::judge(result.coarse, result.refined, limits_);
    const bool is_test = limits_.max_error || (limits_.min_order && (has_refined() || !curves_));
    if (is_test || !curves_) outcome.messages.push_back(verdict.summary);
    if (is_test && !verdict.passed())
      outcome.status = verdict.finding == kinmix::codes::Finding::failed ? above_max_error : bad_input;
  }

  kinmix::codes::Limits<Real> limits_;
  bool curves_;
  Run coarse_;
  Run refined_;
};

}  // namespace cli
