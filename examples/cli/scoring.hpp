// What the commands that score a code's files with --against have in common.
#pragma once

#include <algorithm>
#include <kinmix/io/code_output.hpp>
#include <kinmix/io/csv_row.hpp>
#include <kinmix/response/field.hpp>
#include <optional>
#include <string>
#include <vector>

#include "inputs.hpp"
#include "job.hpp"
#include "values.hpp"

namespace cli {

// An option file may describe both what a code is given and how it is scored. The command line picks one of the two.
inline Options& with_one_side_of_the_file(Options& options) {
  if (options.given("against")) {
    for (const char* name : {"print", "bare", "x", "y"}) options.drop_from_file(name);
    for (const char* name : {"print", "bare"}) options.forbid(name, "--against prints errors");
  } else {
    for (const char* name : {"max-error", "columns", "where", "mean", "refined", "min-order"}) {
      options.drop_from_file(name);
      options.forbid(name, "it needs --against");
    }
  }
  if (!options.given("refined")) options.drop_from_file("min-order");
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
      : mean_(options.flag("mean")),
        header_charges_(options.command() == response ? charges : std::vector<std::string>()) {
    const Values<Real> values(options);
    if (options.given("max-error")) max_error_ = values.number("max-error", Bound::positive);
    if (!options.given("refined")) options.forbid("min-order", "it needs --refined");
    if (options.given("min-order")) min_order_ = values.number("min-order", Bound::any);
    const auto columns = read_columns(options, charges);
    coarse_ = read_run(options, "against", space, columns);
    if (!options.given("refined")) return;
    refined_ = read_run(options, "refined", space, columns);
    if (refined_.names() != coarse_.names()) {
      options.reject("refined",
                     "it has the columns " + joined(refined_.names()) + ", and --against " + joined(coarse_.names()));
    }
  }

  template <class Visit>
  void for_each_event(const Visit& visit) const {
    for (const Output* output : {&coarse_, &refined_})
      std::for_each(output->events.begin(), output->events.end(), visit);
  }

  [[nodiscard]] const Output& coarse() const { return coarse_; }

  // `exact` is a Solution, a gubser::Field or a response::Field.
  template <class Exact>
  [[nodiscard]] Result score(const Exact& exact, Outcome& outcome) const {
    using kinmix::codes::score;
    Result result{score(exact, coarse_), {}};
    if (has_refined()) result.refined = score(exact, refined_);
    for (std::size_t k = 0; k < result.coarse.size(); ++k) judge(result, k, outcome);
    if (const auto degeneracy = kinmix::codes::fitting_degeneracy(coarse_, result.coarse)) {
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
    if (mean_) names.emplace_back("mean_error");
    if (has_refined()) names.insert(names.end(), {"refined_error", "order"});
    return names;
  }

  void add_summary_cells(kinmix::CsvRow& row, const Result& result, std::size_t column) const {
    if (mean_) row.number(result.coarse[column].mean);
    if (has_refined()) row.number(error_of(result.refined[column])).number(convergence(result, column).order);
  }

  // The columns of print_cells.
  [[nodiscard]] std::vector<std::string> cell_columns(bool curves) const {
    if (curves) return {"theory", "quantity", "tau", "x", "y", "value", "exact", "error"};
    std::vector<std::string> names{"theory",       "quantity",     "largest_error", "tau_of_largest",
                                   "x_of_largest", "y_of_largest", "final_error"};
    for (const auto& name : summary_columns()) names.push_back(name);
    return names;
  }

  // Scores a run that has places, and prints a summary or the `curves`.
  template <class Exact>
  [[nodiscard]] Outcome print_cells(const Exact& exact, bool curves, const LineSink& sink, Outcome outcome) const {
    const Result result = score(exact, outcome);
    const auto add_event = [](kinmix::CsvRow& row, const auto& event) {
      row.number(event.tau).number(event.x).number(event.y);
    };
    if (curves) print_curves(result, sink, add_event);
    for (std::size_t k = 0; !curves && k < result.coarse.size(); ++k) {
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
    print("file", coarse_, result.coarse);
    print("refined", refined_, result.refined);
  }

 private:
  using Observable = kinmix::codes::Observable<Real>;

  [[nodiscard]] bool has_refined() const { return !refined_.events.empty(); }
  [[nodiscard]] const Real& error_of(const Score& score) const { return mean_ ? score.mean : score.largest; }

  [[nodiscard]] kinmix::codes::Convergence<Real> convergence(const Result& result, std::size_t column) const {
    using kinmix::codes::Norm;
    return kinmix::codes::convergence(result.coarse[column], result.refined[column],
                                      mean_ ? Norm::mean : Norm::largest);
  }

  void judge(const Result& result, std::size_t column, Outcome& outcome) const {
    const Score& last = (has_refined() ? result.refined : result.coarse)[column];
    const auto fail = [&](const std::string& reason) {
      outcome.status = above_max_error;
      outcome.messages.push_back(reason);
    };
    if (max_error_ && error_of(last) > *max_error_) {
      fail(message({"the ", mean_ ? "mean " : "", "error of ", last.name, " is ", error_of(last),
                    mean_ ? "" : message({" at tau = ", last.where.tau, " fm"}), ", above --max-error ", *max_error_}));
    }
    if (min_order_ && !convergence(result, column).reaches(*min_order_)) {
      fail(message({"the error of ", last.name, " goes from ", error_of(result.coarse[column]), " to ", error_of(last),
                    " as the steps are halved, which is below --min-order ", *min_order_}));
    }
  }

  static std::vector<Observable> read_columns(Options& options, const std::vector<std::string>& charges) {
    std::vector<Observable> columns;
    if (!options.given("columns")) return columns;
    const auto known = options.command() == response
                           ? kinmix::response::perturbed_quantities<Real>(charges)
                           : quantities::table(quantities::blank<quantities::Cell<Real>>(charges));
    std::vector<std::string> names(known.size());
    std::transform(known.begin(), known.end(), names.begin(), [](const auto& column) { return column.name; });
    for (const auto& entry : split_formulas(options.text("columns"))) {
      const std::string name = Heading(entry).name;
      const auto found = std::find(names.begin(), names.end(), name);
      // Codes write the rapidity as eta and a density as rho, so these two count only within a formula.
      const bool derived = found != names.end() && name == entry &&
                           quantities::find(known, name).definition.scale == quantities::Scale::peak &&
                           !is_among(name, {"tau", "x", "y", "r", "eta", "rho"});
      if (!is_heading(entry) || derived) {
        const Formula formula = Values<Real>(options).formula("columns", entry, names);
        columns.emplace_back(entry, [formula, known](const kinmix::gubser::Cell<Real>& cell) {
          return Real(formula([&](std::size_t k) { return known[k].value(cell); }));
        });
      } else if (found == names.end() && (starts_with(name, "n_") || starts_with(name, "mu_"))) {
        options.warnings.push_back(options.describe("columns") +
                                   ": not scored, since no species has this charge: " + name);
        columns.emplace_back("-");
      } else {
        columns.emplace_back(entry);
      }
    }
    return columns;
  }

  // A file without the column tau takes the one time of --times, or that in its own place of the list.
  Output read_run(Options& options, const std::string& option, kinmix::codes::Space space,
                  const std::vector<Observable>& columns) const {
    const auto paths = input_paths(option, options.text(option));
    const auto times =
        options.given("times") ? Values<Real>(options).list("times", Bound::positive) : std::vector<Real>();
    Output run;
    for (std::size_t k = 0; k < paths.size(); ++k) {
      std::optional<Real> tau;
      if (times.size() == 1 || times.size() == paths.size()) tau = times[k % times.size()];
      Output file = reading(option, [&] {
        return blaming(options, "columns", [&] {
          return kinmix::codes::parse_output<Real>(input_bytes(paths[k]), paths[k], space, columns, tau,
                                                   header_charges_);
        });
      });
      if (k == 0) {
        run = std::move(file);
      } else {
        blaming(options, option, [&] { run.append(file); });
      }
    }
    const auto is_listed = [&](const auto& event) {
      using std::abs;
      constexpr int rounding = 10000;  // A file may have few digits.
      return std::any_of(times.begin(), times.end(),
                         [&](const Real& tau) { return abs(event.tau - tau) * rounding < tau; });
    };
    if (!times.empty() && !options.given("theories") && !std::all_of(run.events.begin(), run.events.end(), is_listed))
      options.warn_unless_from_file("times", "it selects no rows of a file that has its own times; --where does");
    options.warnings.insert(options.warnings.end(), run.warnings.begin(), run.warnings.end());
    if (!run.ignored.empty())
      options.warnings.push_back(options.describe(option) + ": not scored: " + joined(run.ignored));
    return options.given("where") ? within_window(options, run) : std::move(run);
  }

  static Output within_window(Options& options, const Output& run) {
    const Formula window = read_formula(options, "where", options.text("where"), {"tau", "x", "y", "r"}, true);
    return blaming(options, "where", [&] {
      return run.where([&](const kinmix::gubser::Event<Real>& event) {
        const auto x = static_cast<double>(event.x);
        const auto y = static_cast<double>(event.y);
        const std::array values{static_cast<double>(event.tau), x, y, std::hypot(x, y)};
        const double holds = window([&](std::size_t k) { return values.at(k); });
        if (std::isnan(holds))
          throw kinmix::InvalidParameter(message({"its value at tau = ", values[0], ", x = ", x, ", y = ", y}),
                                         " = nan: must be a number");
        return holds != 0;
      });
    });
  }

  bool mean_;
  std::vector<std::string> header_charges_;  // Whose columns are scored if a header names them.
  std::optional<Real> max_error_;
  std::optional<Real> min_order_;
  Output coarse_;
  Output refined_;
};

}  // namespace cli
