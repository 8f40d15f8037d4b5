// kinmix spectra
#pragma once

#include <algorithm>
#include <kinmix/io/csv_row.hpp>
#include <kinmix/spectra.hpp>
#include <optional>
#include <string>
#include <vector>

#include "job.hpp"
#include "theories.hpp"
#include "times.hpp"

namespace cli {

inline std::vector<std::string> spectrum_models() {
  return {"equilibrium", "chapman-enskog", "grad", "maximum-entropy", "anisotropic"};
}

template <class Real>
class SpectraJob : public Job {
 public:
  explicit SpectraJob(Options& options)
      : setup_(options),
        times_(options, setup_.tau0, options.given("points")),
        theory_(read_theory(options)),
        theories_(options, setup_, {theory_}),
        compare_(options.flag("compare")),
        options_(options) {
    read_models(options);
    if (compare_) theories_.warn_of_two_viscosities(options);
    if (compare_) options.forbid("pt", "--compare prints the errors of the yields and of the mean p_T");
    if (options.given("pt")) momenta_ = Values<Real>(options).list("pt", Bound::not_negative);
    if (times_.size() * momenta_.size() > most_rows)
      options.reject("pt", "with the times, there would be more than 10000000 rows");
  }

  [[nodiscard]] std::vector<std::string> columns() const override {
    if (compare_) return {"tau", "model", "species", "yield_error", "mean_pT_error"};
    std::vector<std::string> names{"tau"};
    if (!momenta_.empty()) names.emplace_back("p_T");
    for (const auto& particle : setup_.mixture.particles()) {
      names.push_back((momenta_.empty() ? "N_" : "spectrum_") + particle.name);
      if (momenta_.empty()) names.push_back("mean_pT_" + particle.name);
    }
    return names;
  }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const Real tau_end = setup_.reachable(times_.last());
    std::optional<kinmix::KineticSolution<Real>> exact;
    if (theory_ == "kinetic" || compare_)
      exact = setup_.mixture.solve(setup_.initial_state(), tau_end, setup_.tolerance);
    const kinmix::Solution<Real> flow =
        theory_ == "kinetic" ? exact.value() : theories_.solve(setup_, theory_, theories_.start(setup_), tau_end);
    Outcome outcome;
    setup_.fitted_range.check(outcome, flow);
    theories_.check_start(outcome, setup_, theory_, flow);
    const auto distribution_at = [&](const Real& tau) {
      return compare_ || models_[0] == "exact" ? Distribution(exact.value(), tau) : modelled(models_[0], flow.at(tau));
    };
    // A model that cannot match a later state leaves no rows behind.
    for (std::size_t t = 1; t < times_.size(); ++t) static_cast<void>(distribution_at(times_[t]));
    bool negative = false;
    for (std::size_t t = 0; t < times_.size(); ++t) {
      const Distribution f = distribution_at(times_[t]);
      if (compare_) {
        print_errors(f, flow.at(times_[t]), sink, outcome);
      } else {
        momenta_.empty() ? print_yields(f, times_[t], sink) : print_spectra(f, times_[t], sink, outcome, negative);
      }
    }
    return outcome;
  }

 private:
  using Distribution = kinmix::spectra::Distribution<Real>;

  void read_models(Options& options) {
    auto known = spectrum_models();
    if (!compare_) known.insert(known.begin(), "exact");
    models_ = compare_ && !options.given("model") ? known : std::vector{options.choice("model", known)};
    if (models_[0] == "exact" && theory_ != "kinetic")
      options.reject("theory", "only the kinetic theory has an exact distribution; choose a --model");
    if (models_[0] != "exact" && !setup_.mixture.obstacle(theory_named("second-order")).empty()) {
      options.reject(options.given("model") ? "model" : "compare",
                     std::string("the models are for constant masses and one relaxation time, and so cannot have ") +
                         (has_pressure_law(options) ? "an equation of state" : "unequal rates"));
    }
  }

  [[nodiscard]] Distribution modelled(const std::string& name, const kinmix::State<Real>& state) const {
    namespace models = kinmix::spectra::models;
    const auto with = [&](const auto& model) { return Distribution(setup_.mixture, model, state, setup_.tolerance); };
    try {
      if (name == "equilibrium") return with(models::Equilibrium{});
      if (name == "chapman-enskog") return with(models::ChapmanEnskog{});
      if (name == "grad") return with(models::Grad{});
      return name == "anisotropic" ? with(models::Anisotropic{}) : with(models::MaximumEntropy{});
    } catch (const kinmix::NoSolution& failure) {
      throw kinmix::NoSolution(
          message({"the model ", name, " cannot match the state at tau = ", state.tau, " fm: ", failure.what()}));
    }
  }

  static void print_yields(const Distribution& distribution, const Real& tau, const LineSink& sink) {
    kinmix::CsvRow row;
    row.number(tau);
    for (const auto& yield : distribution.yields())
      row.number(yield.number_density).number(yield.mean_transverse_momentum);
    sink(row.line());
  }

  // `negative` says whether that has been warned of.
  void print_spectra(const Distribution& distribution, const Real& tau, const LineSink& sink, Outcome& outcome,
                     bool& negative) const {
    kinmix::CsvRow row;
    in_batches(momenta_, [&](const std::vector<Real>& momenta) {
      const auto table = blaming(options_, "pt", [&] { return distribution.spectra(momenta); });
      for (std::size_t i = 0; i < momenta.size(); ++i) {
        row.clear();
        row.number(tau).number(momenta[i]);
        for (std::size_t k = 0; k < table.size(); ++k) {
          row.number(table[k][i]);
          if (table[k][i] >= 0 || std::exchange(negative, true)) continue;
          outcome.warnings.push_back(
              message({"the model ", models_[0], " gives negative spectra, first for ",
                       setup_.mixture.particles()[k].name, " at tau = ", tau, " fm and p_T = ", momenta[i], " GeV"}));
        }
        sink(row.line());
      }
    });
  }

  // A model that cannot match the state gets empty cells, and the others go on.
  void print_errors(const Distribution& exact, const kinmix::State<Real>& state, const LineSink& sink,
                    Outcome& outcome) const {
    const auto truth = exact.yields();
    for (const auto& name : models_) {
      std::vector<kinmix::spectra::YieldErrors<Real>> errors(truth.size());
      try {
        errors = kinmix::spectra::compare(modelled(name, state).yields(), truth);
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
  Options options_;
  std::vector<std::string> models_;
  std::vector<Real> momenta_;
};

}  // namespace cli
