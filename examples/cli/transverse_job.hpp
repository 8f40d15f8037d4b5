// kinmix transverse
#pragma once

#include <algorithm>
#include <cmath>
#include <kinmix/io/transverse/music_start.hpp>
#include <kinmix/transverse.hpp>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "parallel.hpp"
#include "profile_options.hpp"
#include "scoring.hpp"
#include "state_columns.hpp"
#include "times.hpp"

namespace cli {

// What the four kinds of output share: the mixture, the profile, and a solve for each opacity.
class TransverseJob : public Job {
 public:
  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const ProfileOptions::Start start = profile_.read();
    Outcome outcome{done, {}, start.warnings};
    if (opacities_.empty()) return print(solve(mixture_, start.profile), start, std::nullopt, sink, outcome);
    const kinmix::SpeciesList<double> species(mixture_.particles());
    const double at_one = explained([&] {
      return kinmix::transverse::opacity(Mixture<double>(kinmix::ConformalRelaxation(1.0), species),
                                         kinmix::transverse::geometry(start.profile, settings_.tolerance));
    });
    for (const double opacity : opacities_) {
      constexpr double free_streaming = 1e-15;  // Stands for 0, which no η/s gives.
      const Mixture<double> mixture(kinmix::ConformalRelaxation(at_one / std::max(opacity, free_streaming)), species);
      outcome = print(solve(mixture, start.profile), start, opacity, sink, outcome);
    }
    return outcome;
  }

 protected:
  using Solution = kinmix::transverse::Solution<double>;

  TransverseJob(Options& options, bool fields)
      : mixture_(read_mixture<double>(without_relaxation_if_replaced(options))),
        profile_(options, mixture_.charges()),
        options_(options) {
    const Values<double> values(options);
    if (options.given("opacity")) opacities_ = values.list("opacity", Bound::not_negative);
    if (options.given("tolerance")) settings_.tolerance = values.number("tolerance", Bound::positive);
    if (options.given("memory-limit")) settings_.memory_limit = values.number("memory-limit", Bound::positive);
    if (options.given("work-limit")) settings_.work_limit = values.number("work-limit", Bound::positive);
    settings_.fields = fields;
    settings_.parallel = kinmix::transverse::threads(static_cast<int>(thread_count(options)));
    if (options.text("precision") == "float" && settings_.tolerance < kinmix::transverse::Settings::tightest_for_float)
      options.reject("tolerance", message({"float reaches ", kinmix::transverse::Settings::tightest_for_float}));
    explained([&] { kinmix::transverse::require_solvable(mixture_, settings_); });
  }

  // `opacity` is that of --opacity.
  [[nodiscard]] virtual Outcome print(const Solution& solution, const ProfileOptions::Start& start,
                                      std::optional<double> opacity, const LineSink& sink, Outcome outcome) const = 0;

  void read_times(Options& options) {
    const Times<double> times(options, profile_.tau(), true);
    for (std::size_t k = 0; k < times.size(); ++k) times_.push_back(times[k]);
  }

  void require_one_opacity(const std::string& reason) const {
    if (opacities_.size() > 1) options_.reject("opacity", reason + " takes one opacity");
  }

  Mixture<double> mixture_;
  ProfileOptions profile_;
  std::vector<double> opacities_;
  std::vector<double> times_;

 private:
  static Options& without_relaxation_if_replaced(Options& options) {
    options.exclude("opacity", {"relaxation"});
    return options;
  }

  // Names the option behind an argument that the library refuses.
  template <class Call>
  std::invoke_result_t<Call> explained(const Call& call) const {
    try {
      return call();
    } catch (const kinmix::InvalidParameter& error) {
      const std::string parameter = error.parameter();
      std::vector<std::string> suspects{"profile", starts_with(parameter, "density") ? "density" : "energy-density"};
      if (starts_with(parameter, "mass")) suspects = {"species", "mass"};
      if (parameter == "mixture") suspects = {"eos", "relaxation-factor", "relaxation-exponent", "species"};
      if (parameter == "tolerance") suspects.clear();
      for (const std::string& name : suspects) {
        if (options_.given(name)) options_.reject(name, error.what());
      }
      throw OptionError(error.what());
    }
  }

  [[nodiscard]] Solution solve(const Mixture<double>& mixture, const ProfileOptions::Profile& profile) const {
    return explained([&] { return mixture.solve_transverse(profile, times_, settings_); });
  }

  const Options& options_;
  kinmix::transverse::Settings settings_;
};

class TotalsJob : public TransverseJob {
 public:
  explicit TotalsJob(Options& options) : TransverseJob(options, false) { read_times(options); }

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names;
    for (const auto& column : kinmix::transverse::named_totals({}, {})) names.push_back(column.first);
    names.insert(names.end(), {"opacity", "error_estimate"});
    return names;
  }

 private:
  [[nodiscard]] Outcome print(const Solution& solution, const ProfileOptions::Start& /*start*/,
                              std::optional<double> opacity, const LineSink& sink, Outcome outcome) const override {
    if (!opacity) opacity = solution.opacity();
    for (const double tau : times_) {
      kinmix::CsvRow row;
      for (const auto& column : named_totals(solution.totals(tau), solution.geometry())) row.number(column.second);
      sink(row.number(opacity).number(solution.error_estimate()).line());
    }
    return outcome;
  }
};

class PlaneCellsJob : public TransverseJob {
 public:
  explicit PlaneCellsJob(Options& options)
      : TransverseJob(options, true),
        x_(Values<double>(options).list("x", Bound::any)),
        y_(Values<double>(options).list("y", Bound::any)),
        columns_(options, mixture_, "", kinmix::transverse::usual_cell_names(),
                 kinmix::transverse::absent_cell_names()),
        has_estimate_(options.given("print")) {
    read_times(options);
    if (times_.size() * x_.size() * y_.size() > most_rows)
      options.reject("x", "with " + options.describe("y") + " and the times, there would be more than 10000000 rows");
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    std::vector<std::string> names;
    add_names(names, columns_.usual);
    if (!opacities_.empty()) names.emplace_back("opacity");
    add_names(names, columns_.further);
    if (has_estimate_) names.emplace_back("error_estimate");
    return names;
  }

 private:
  [[nodiscard]] Outcome print(const Solution& solution, const ProfileOptions::Start& /*start*/,
                              std::optional<double> opacity, const LineSink& sink, Outcome outcome) const override {
    kinmix::CsvRow row;
    for (const double tau : times_) {
      const auto print_lines = [&](const std::vector<double>& x) {
        for (const auto& cell : solution.cells(tau, x, y_)) {
          row.clear();
          add_cells(row, columns_.usual, cell);
          if (opacity) row.number(opacity);
          add_cells(row, columns_.further, cell);
          if (has_estimate_) row.number(solution.error_estimate());
          sink(row.line());
        }
      };
      in_batches(x_, print_lines, rows_at_once / y_.size() + 1);
    }
    return outcome;
  }

  std::vector<double> x_;
  std::vector<double> y_;
  StateColumns<double> columns_;
  bool has_estimate_;
};

class MusicJob : public TransverseJob {
 public:
  explicit MusicJob(Options& options) : TransverseJob(options, true) {
    options.choice("layout", {"music"});
    for (const char* name : {"print", "bare", "against"}) options.forbid(name, "--layout fixes what is written");
    require_one_opacity("--layout");
    if (options.given("times")) read_times(options);
    if (times_.size() != 1) options.reject("layout", "it needs --times with one time");
    if (options.given("profile") && !options.given("x") && !options.given("y")) return;
    const Line x = read_line(options, "x");
    const Line y = read_line(options, "y");
    if (static_cast<double>(x.count) * y.count > most_rows)
      options.reject("x", "there would be more than 10000000 rows");
    grid_ = {x.count, y.count, x.step, y.step, x.first, y.first};
  }

  [[nodiscard]] std::vector<std::string> columns() const override { return {}; }
  [[nodiscard]] std::string header() const override { return ""; }

 private:
  struct Line {
    int count;
    double step;
    double first;
  };

  static Line read_line(Options& options, const std::string& name) {
    constexpr double rounding = 1e-9;  // Of a step.
    const std::vector<double> values = Values<double>(options).list(name, Bound::any);
    const double step = (values.back() - values.front()) / static_cast<double>(values.size() - 1);
    bool regular = step > 0;
    for (std::size_t k = 0; regular && k < values.size(); ++k)
      regular = std::abs(values[k] - values[0] - static_cast<double>(k) * step) <= rounding * step;
    if (!regular) options.reject(name, "MUSIC needs equal, rising steps, as in --" + name + "=-10:10:101");
    return {static_cast<int>(values.size()), step, values[0]};
  }

  [[nodiscard]] Outcome print(const Solution& solution, const ProfileOptions::Start& start,
                              std::optional<double> /*opacity*/, const LineSink& sink, Outcome outcome) const override {
    if (solution.has_densities()) outcome.warnings.emplace_back("MUSIC's format has no place for the charges");
    write_music_start(solution, times_[0], grid_ ? *grid_ : *start.grid, sink);
    return outcome;
  }

  std::optional<kinmix::transverse::Grid> grid_;  // Without it, that of the profile.
};

class PlaneScoringJob : public TransverseJob {
 public:
  explicit PlaneScoringJob(Options& options)
      : TransverseJob(options, true), scoring_(options, kinmix::codes::Space::transverse_plane, mixture_.charges()) {
    for (const char* name : {"x", "y"}) options.forbid(name, "--against prints the errors at the file's own cells");
    require_one_opacity("--against");
    times_ = {profile_.tau()};
    scoring_.for_each_event([&](const auto& event) {
      if (event.tau < profile_.tau())
        options.reject("against",
                       "its time " + kinmix::format_number(event.tau) + " is before " + options.describe("tau0"));
      if (event.tau != times_.back()) times_.push_back(event.tau);
    });
  }

  [[nodiscard]] std::vector<std::string> columns() const override { return scoring_.cell_columns(); }

 private:
  [[nodiscard]] Outcome print(const Solution& solution, const ProfileOptions::Start& /*start*/,
                              std::optional<double> /*opacity*/, const LineSink& sink, Outcome outcome) const override {
    return scoring_.print_cells(solution, sink, outcome);
  }

  Scoring<double> scoring_;
};

}  // namespace cli
