// Reads the files of a code's runs, as --columns, --times and --where describe them.
#pragma once

#include <algorithm>
#include <kinmix/io/code_output.hpp>
#include <kinmix/response/cells.hpp>
#include <optional>
#include <string>
#include <vector>

#include "inputs.hpp"
#include "values.hpp"

namespace cli {

template <class Real>
class RunFiles {
 public:
  using Output = kinmix::codes::Output<Real>;

  RunFiles(Options& options, kinmix::codes::Space space, const std::vector<std::string>& charges)
      : options_(options),
        space_(space),
        header_charges_((options.command() & (response | transverse)) != 0 ? charges : std::vector<std::string>()),
        columns_(read_columns(options, charges)) {
    if (options.given("times")) times_ = Values<Real>(options).list("times", Bound::positive);
    if (options.given("where"))
      window_ = read_formula(options, "where", options.text("where"), {"tau", "x", "y", "r"}, true);
  }

  // The run in the files of an option. A file without the column tau takes the one time of --times, or that in its
  // own place of the list.
  [[nodiscard]] Output read(const std::string& option) const {
    const auto paths = input_paths(option, options_.text(option));
    std::size_t rows = 0;
    const auto keep = [&](const kinmix::gubser::Event<Real>& event) {
      ++rows;
      return is_in_window(event);
    };
    Output run;
    for (std::size_t k = 0; k < paths.size(); ++k) {
      std::optional<Real> tau;
      if (times_.size() == 1 || times_.size() == paths.size()) tau = times_[k % times_.size()];
      Output file = reading(option, [&] {
        return blaming(options_, "columns", [&] {
          return kinmix::codes::parse_output<Real>(input_bytes(paths[k]), paths[k], space_, columns_, tau,
                                                   header_charges_, keep);
        });
      });
      if (k == 0) {
        run = std::move(file);
      } else {
        blaming(options_, option, [&] { run.append(file); });
      }
    }
    if (run.events.empty()) options_.reject("where", message({"it leaves none of the ", rows, " rows of --", option}));
    warn_of_what_is_left(option, run);
    return run;
  }

 private:
  using Observable = kinmix::codes::Observable<Real>;

  static std::vector<Observable> read_columns(Options& options, const std::vector<std::string>& charges) {
    std::vector<Observable> columns;
    if (!options.given("columns")) return {};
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
      } else if (found == names.end() && (starts_with(name, "n_") || starts_with(name, "mu_") ||
                                          starts_with(name, "V_x_") || starts_with(name, "V_y_"))) {
        options.warnings.push_back(options.describe("columns") +
                                   ": not scored, since no species has this charge: " + name);
        columns.emplace_back("-");
      } else {
        columns.emplace_back(entry);
      }
    }
    return columns;
  }

  [[nodiscard]] bool is_in_window(const kinmix::gubser::Event<Real>& event) const {
    if (!window_) return true;
    const auto x = static_cast<double>(event.x);
    const auto y = static_cast<double>(event.y);
    const std::array values{static_cast<double>(event.tau), x, y, std::hypot(x, y)};
    const double holds = (*window_)([&](std::size_t k) { return values.at(k); });
    if (std::isnan(holds))
      options_.reject(
          "where", message({"its value at tau = ", values[0], ", x = ", x, ", y = ", y, " = nan: must be a number"}));
    return holds != 0;
  }

  void warn_of_what_is_left(const std::string& option, const Output& run) const {
    const auto is_listed = [&](const auto& event) {
      using std::abs;
      constexpr int rounding = 10000;  // A file may have few digits.
      return std::any_of(times_.begin(), times_.end(),
                         [&](const Real& tau) { return abs(event.tau - tau) * rounding < tau; });
    };
    if (!times_.empty() && !options_.given("theories") && !std::all_of(run.events.begin(), run.events.end(), is_listed))
      options_.warn_unless_from_file("times", "it selects no rows of a file that has its own times; --where does");
    options_.warnings.insert(options_.warnings.end(), run.warnings.begin(), run.warnings.end());
    if (!run.ignored.empty())
      options_.warnings.push_back(options_.describe(option) + ": not scored: " + joined(run.ignored));
  }

  Options& options_;
  kinmix::codes::Space space_;
  std::vector<std::string> header_charges_;  // Whose columns are scored if a header names them.
  std::vector<Observable> columns_;
  std::vector<Real> times_;
  std::optional<Formula> window_;
};

}  // namespace cli
