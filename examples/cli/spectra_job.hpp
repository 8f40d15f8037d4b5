// kinmix spectra
#pragma once

#include <kinmix/io/csv_row.hpp>
#include <kinmix/spectra.hpp>
#include <optional>
#include <string>
#include <vector>

#include "spectra_models.hpp"
#include "spectra_rows.hpp"

namespace cli {

template <class Real>
class SpectraJob : public Job {
 public:
  explicit SpectraJob(Options& options)
      : setup_(without_potentials_of_a_cell(options)),
        times_(options, setup_.tau0, options.given("points")),
        theory_(read_theory(options)),
        theories_(options, setup_, {theory_}),
        compare_(options.flag("compare")),
        models_(options, setup_.mixture, compare_),
        rows_(options, setup_.mixture) {
    if (models_.is_exact() && theory_ != "kinetic")
      options.reject("theory", "only the kinetic theory has an exact distribution; choose a --model");
    if (compare_) theories_.warn_of_two_viscosities(options);
    if (compare_) options.forbid("pt", "--compare prints the errors of the yields and of the mean p_T");
    if (times_.size() * rows_.momentum_count() > most_rows)
      options.reject("pt", "with the times, there would be more than 10000000 rows");
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    if (compare_) return {"tau", "model", "species", "yield_error", "mean_pT_error"};
    return rows_.columns({"tau"});
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    Outcome outcome;
    const auto times = times_.up_to(theories_.end_time(setup_, theory_, times_.last(), outcome));
    const Real tau_end = setup_.reachable(times.last());
    std::optional<kinmix::KineticSolution<Real>> exact;
    if (theory_ == "kinetic" || compare_) exact = setup_.exact(tau_end);
    const kinmix::Solution<Real> flow =
        theory_ == "kinetic" ? exact.value() : theories_.solve(setup_, theory_, theories_.start(setup_), tau_end);
    setup_.fitted_range.check(outcome, flow);
    theories_.check_start(outcome, setup_, theory_, flow);
    const auto distribution_at = [&](const Real& tau) {
      return compare_ || models_.is_exact() ? Distribution(exact.value(), tau)
                                            : modelled(models_.names()[0], flow.at(tau));
    };
    // A model that cannot match a later state leaves no rows behind.
    for (std::size_t t = 1; t < times.size(); ++t) static_cast<void>(distribution_at(times[t]));
    std::string negative;
    for (std::size_t t = 0; t < times.size(); ++t) {
      const Distribution f = distribution_at(times[t]);
      if (compare_) {
        print_errors(f, flow.at(times[t]), sink, outcome);
      } else if (const std::string place = rows_.print(f, times[t], sink); negative.empty()) {
        negative = place;
      }
    }
    warn_of_negative_spectra(outcome, models_.names()[0], negative);
    return outcome;
  }

 private:
  using Distribution = kinmix::spectra::Distribution<Real>;

  // An option file may have a mu for --cell beside another start for a run that evolves.
  static Options& without_potentials_of_a_cell(Options& options) {
    if (!options.given("temperature") || options.given("density") || options.given("lambda") ||
        options.given("energy-density"))
      options.drop_from_file("mu");
    return options;
  }

  [[nodiscard]] Distribution modelled(const std::string& name, const kinmix::State<Real>& state) const {
    return models_.of(name, setup_.mixture, state, setup_.tolerance,
                      message({"the state at tau = ", state.tau, " fm"}));
  }

  // A model that cannot match the state gets empty cells, and the others go on.
  void print_errors(const Distribution& exact, const kinmix::State<Real>& state, const LineSink& sink,
                    Outcome& outcome) const {
    const auto truth = exact.yields(rows_.species());
    for (const auto& name : models_.names()) {
      std::vector<kinmix::spectra::YieldErrors<Real>> errors(truth.size());
      try {
        errors = kinmix::spectra::compare(modelled(name, state).yields(rows_.species()), truth);
      } catch (const kinmix::NoSolution& failure) {
        outcome.warnings.emplace_back(failure.what());
      }
      for (std::size_t k = 0; k < truth.size(); ++k) {
        kinmix::CsvRow row;
        row.number(state.tau).text(name).text(truth[k].name);
        sink(row.number(errors[k].number_density).number(errors[k].mean_transverse_momentum).line());
      }
    }
  }

  Setup<Real> setup_;
  Times<Real> times_;
  std::string theory_;
  Theories<Real> theories_;
  bool compare_;
  SpectraModels<Real> models_;
  SpectraRows<Real> rows_;
};

}  // namespace cli
