// The wave or the spot that the options describe, and its background.
#pragma once

#include <algorithm>
#include <kinmix/response.hpp>
#include <optional>
#include <string>
#include <vector>

#include "parallel.hpp"
#include "theories.hpp"
#include "times.hpp"

namespace cli {

// The constructor only reads and checks.
class Perturbation {
 public:
  using Background = kinmix::response::Background<>;
  using Density = kinmix::response::Source::Density;

  Setup<double> setup;
  kinmix::response::Source source;
  kinmix::response::ParallelFor parallel;
  std::vector<double> wave_numbers;  // Empty for a spot.
  double width = 0;

  explicit Perturbation(Options& options)
      : setup(options),
        source(kinmix::response::Source::named(options.text("source"))),
        parallel(parallel_for(options)),
        theory_(read_theory(options, &Theory::has_waves)),
        theories_(options, setup, {theory_}),
        has_kinetic_start_(!options.given("eos")) {
    const Values<double> values(options);
    options.exclude("k", {"r", "width"});
    if (!options.given("k") && !options.given("width")) throw OptionError("give --k for waves, or --width for a spot");
    if (options.given("k")) wave_numbers = values.list("k", Bound::not_negative);
    if (options.given("width")) width = values.number("width", Bound::positive);
    check_source(options);
    if (theory_ == "kinetic" && has_pressure_law(options))
      options.reject("eos", "the kinetic response needs constant masses, and not thermal masses; choose a --theory");
    if (theory_ == "israel-stewart" && theories_.coefficients().states_diffusion && !options.given("relaxation")) {
      options.warnings.push_back("tau_V is in units of tau_eq, which has the default " +
                                 options.describe("relaxation") + "; for a tau_V in fm, give --relaxation constant:1");
    }
    const char* culprit = options.given("relaxation-exponent") ? "relaxation-exponent"
                          : options.given("relaxation-factor") ? "relaxation-factor"
                          : has_factors(setup.mixture)         ? "species"
                                                               : "tolerance";
    blaming(options, culprit, [&] { kinmix::response::require_linearisable(setup.mixture, setup.tolerance); });
  }

  [[nodiscard]] bool is_spot() const { return wave_numbers.empty(); }

  // The times at which the run has rows, given --until.
  [[nodiscard]] Times<double> reached(const Times<double>& times, Outcome& outcome) const {
    return times.up_to(theories_.end_time(setup, theory_, times.last(), outcome));
  }

  [[nodiscard]] Background background(double last_time, Outcome& outcome) const {
    Background result = solve(setup.reachable(last_time));
    setup.fitted_range.check(outcome, result.solution());
    theories_.check_start(outcome, setup, theory_, result.solution());
    return result;
  }

 private:
  void check_source(Options& options) const {
    const auto& charges = setup.charges;
    if (source.density() == Density::charge) {
      if (std::find(charges.begin(), charges.end(), source.name()) == charges.end())
        options.reject("source", "must be energy, momentum, shear or a charge; the charges are: " + joined(charges));
      if (has_pressure_law(options) && !has_potentials(options))
        options.reject("source", kinmix::detail::kinetic_theory_is_neutral);
    } else if (is_spot() && source.density() != Density::energy) {
      options.reject("source", "a spot is one of energy or of a charge");
    }
  }

  [[nodiscard]] Background solve(double tau_end) const {
    if (theory_ == "kinetic") return {setup.mixture, setup.exact(tau_end)};
    auto options = theories_.coefficients().waves;
    options.tolerance = setup.tolerance;
    if (has_kinetic_start_) options.distribution = setup.initial_state();
    return Background::named(theories_.fluid(), theory_, theories_.coefficients().israel_stewart,
                             theories_.start(setup), tau_end, options);
  }

  std::string theory_;
  Theories<double> theories_;
  bool has_kinetic_start_;
};

}  // namespace cli
