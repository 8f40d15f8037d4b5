// kinmix response
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "perturbation.hpp"
#include "scoring.hpp"
#include "state_columns.hpp"
#include "times.hpp"

namespace cli {

// The amplitudes of waves, or the profile of a spot.
class ResponseJob : public Job {
 public:
  explicit ResponseJob(Options& options)
      : perturbation_(options), times_(options, perturbation_.setup.tau0, true), places_(perturbation_.wave_numbers) {
    for (const char* name : {"x", "y", "against", "curves"}) options.forbid(name, "it needs --strength");
    if (perturbation_.is_spot()) {
      if (!options.given("r")) throw OptionError(options.describe("width") + " needs --r, or --strength");
      places_ = Values<double>(options).list("r", Bound::not_negative);
    }
    if (times_.size() * places_.size() > most_rows)
      options.reject(perturbation_.is_spot() ? "r" : "k", "with the times, there would be more than 10000000 rows");
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    if (is_shear()) return {"tau", "k", "T_ty", "u_y", "T_xy"};
    const bool spot = perturbation_.is_spot();
    const std::string axis = spot ? "r" : "x";
    const auto& charges = perturbation_.setup.charges;
    std::vector<std::string> names{"tau", spot ? "r" : "k", "dE", "dT"};
    for (const auto& charge : charges) names.insert(names.end(), {"dn_" + charge, "dmu_" + charge});
    names.insert(names.end(), {"dP_" + axis, spot ? "dP_phi" : "dP_y", "dP_L", "T_t" + axis, "u_" + axis});
    for (const auto& charge : charges) names.push_back(message({"N_", axis, "_", charge}));
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    Outcome outcome;
    const auto times = perturbation_.reached(times_, outcome);
    const auto background = perturbation_.background(times.last(), outcome);
    if (perturbation_.is_spot()) {
      const kinmix::response::Spot spot(background, perturbation_.width, perturbation_.source, perturbation_.parallel);
      for (std::size_t t = 0; t < times.size(); ++t) {
        in_batches(places_, [&](const std::vector<double>& radii) {
          const auto profile = spot.table({times[t]}, radii);
          for (std::size_t r = 0; r < radii.size(); ++r) sink(line(profile[r], radii[r]));
        });
      }
      return outcome;
    }
    const auto print = [&](const std::vector<double>& wave_numbers) {
      std::vector<std::optional<kinmix::response::Wave<>>> waves(wave_numbers.size());
      perturbation_.parallel(waves.size(), [&](std::size_t task) {
        const std::size_t n = waves.size() - 1 - task;  // The last is mostly the largest, and may be refused.
        waves[n] = background.wave(wave_numbers[n], perturbation_.source);
      });
      for (std::size_t t = 0; t < times.size(); ++t) {
        for (const auto& wave : waves) sink(line(wave.value().at(times[t]), wave.value().k()));
      }
    };
    // k varies fastest, so at several times all waves are needed at once.
    in_batches(places_, print, times.size() == 1 ? rows_at_once : places_.size());
    return outcome;
  }

 private:
  [[nodiscard]] bool is_shear() const {
    return perturbation_.source.density() == Perturbation::Density::transverse_momentum;
  }

  [[nodiscard]] std::string line(const kinmix::response::Amplitudes<>& a, double place) const {
    kinmix::CsvRow row;
    row.number(a.tau).number(place);
    if (is_shear()) return row.number(a.momentum_density).number(a.velocity).number(a.shear_stress).line();
    row.number(a.energy_density).number(a.temperature);
    for (const auto& charge : a.charges) row.number(charge.density).number(charge.chemical_potential);
    row.number(a.pressure_x).number(a.pressure_y).number(a.longitudinal_pressure);
    row.number(a.momentum_density).number(a.velocity);
    for (const auto& charge : a.charges) row.number(charge.current);
    return row.line();
  }

  Perturbation perturbation_;
  Times<double> times_;
  std::vector<double> places_;  // Wave numbers or radii.
};

// With --strength: the cells of a code, or the errors of its run.
class PerturbedFieldJob : public Job {
 public:
  explicit PerturbedFieldJob(Options& options)
      : perturbation_(options),
        strength_(Values<double>(options).number("strength", Bound::any)),
        columns_(kinmix::response::perturbed_quantities(perturbation_.setup.charges)),
        last_(perturbation_.setup.tau0) {
    options.forbid("r", "with --strength the places are --x and --y");
    if (perturbation_.wave_numbers.size() > 1) options.reject("k", "--strength needs a single wave");
    options.given("against") ? read_file(options) : read_grid(options);
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    if (scoring_) return scoring_->cell_columns();
    std::vector<std::string> names;
    add_names(names, columns_);
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    using kinmix::response::Field;
    Outcome outcome;
    const Perturbation& p = perturbation_;
    const auto times = times_ ? std::optional(p.reached(*times_, outcome)) : std::nullopt;
    const auto background = p.background(times ? times->last() : last_, outcome);
    const Field<> field = p.is_spot()
                              ? Field<>(kinmix::response::Spot(background, p.width, p.source, p.parallel), strength_)
                              : Field<>(background.wave(p.wave_numbers[0], p.source), strength_);
    if (scoring_) return scoring_->print_cells(field, sink, outcome);
    kinmix::CsvRow row;
    std::vector<kinmix::gubser::Event<>> events;
    const auto print = [&] {
      for (const auto& cell : field.at(std::exchange(events, {}))) {
        row.clear();
        add_cells(row, columns_, cell);
        sink(row.line());
      }
    };
    for (std::size_t t = 0; t < times.value().size(); ++t) {
      for (const double x : x_) {
        for (const double y : y_) {
          events.push_back({(*times)[t], x, y});
          if (events.size() == Field<>::cells_at_once) print();
        }
      }
    }
    print();
    return outcome;
  }

 private:
  void read_grid(Options& options) {
    options.forbid("curves", "it needs --against");
    const Times<double>& times = times_.emplace(options, last_, true);
    x_ = Values<double>(options).list("x", Bound::any);
    y_ = Values<double>(options).list("y", Bound::any);
    if (times.size() * x_.size() * y_.size() > most_rows)
      options.reject("x", "with " + options.describe("y") + " and the times, there would be more than 10000000 rows");
    if (options.given("print")) return;
    // Programs rely on the usual columns, so the diffusion currents are printed on request.
    const auto is_current = [](const auto& column) { return column.definition.scale == quantities::Scale::particles; };
    columns_.erase(std::remove_if(columns_.begin(), columns_.end(), is_current), columns_.end());
  }

  void read_file(Options& options) {
    using kinmix::codes::Space;
    for (const char* name : {"x", "y"}) options.forbid(name, "--against prints the errors at the file's own cells");
    const double tau0 = last_;
    scoring_
        .emplace(options, perturbation_.is_spot() ? Space::transverse_plane : Space::along_x,
                 perturbation_.setup.charges)
        .for_each_event([&](const auto& event) {
          require_after_start(options, event.tau, tau0);
          last_ = std::max(last_, event.tau);
        });
  }

  Perturbation perturbation_;
  double strength_;
  quantities::Table<quantities::Cell<>> columns_;
  double last_;
  std::optional<Times<double>> times_;
  std::vector<double> x_;
  std::vector<double> y_;
  std::optional<Scoring<double>> scoring_;
};

}  // namespace cli
