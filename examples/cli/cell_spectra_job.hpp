// kinmix spectra --cell
#pragma once

#include <string>
#include <vector>

#include "spectra_models.hpp"
#include "spectra_rows.hpp"

namespace cli {

template <class Real>
class CellSpectraJob : public Job {
 public:
  explicit CellSpectraJob(Options& options)
      : mixture_(read_mixture<Real>(options)),
        tolerance_(Values<Real>(options).tolerance()),
        models_(options, mixture_, false),
        rows_(options, mixture_) {
    const Values<Real> values(options);
    if (models_.is_exact()) throw OptionError("--cell needs a --model, since a cell has no exact distribution");
    if (!options.given("temperature")) throw OptionError("--cell needs --temperature");
    temperature_ = values.energy("temperature", Bound::positive);
    potentials_ = values.named("mu", read_names(options, "mu"), "charge", mixture_.charges(),
                               [&](const std::string& text) { return values.parse_energy("mu", text, Bound::any); });
    if (options.given("initial-shear")) shear_ = values.number("initial-shear", Bound::any);
    if (options.given("initial-bulk")) bulk_ = values.number("initial-bulk", Bound::any);
    name_what_has_no_effect(options);
  }

  [[nodiscard]] std::vector<std::string> columns() const override { return rows_.columns({}); }

  [[nodiscard]] Outcome run(const LineSink& sink) const override {
    const std::string& model = models_.names()[0];
    const auto state =
        mixture_.state(1, mixture_.equilibrium(temperature_, potentials_), shear_, bulk_);  // No model reads τ.
    Outcome outcome;
    warn_of_negative_spectra(
        outcome, model, rows_.print(models_.of(model, mixture_, state, tolerance_, "the cell"), std::nullopt, sink));
    return outcome;
  }

 private:
  void name_what_has_no_effect(Options& options) const {
    const auto& particles = mixture_.particles();
    if (bulk_ != 0 && std::all_of(particles.begin(), particles.end(), [](const auto& p) { return p.mass == 0; }))
      options.reject("initial-bulk", "massless particles have no bulk pressure");
    const std::string& model = models_.names()[0];
    if (bulk_ != 0 && !SpectraModels<Real>::has_bulk(model))
      options.warn_unless_from_file("initial-bulk", "the model " + model + " has no bulk part");
    if (shear_ != 0 && model == "equilibrium")
      options.warn_unless_from_file("initial-shear", "the model equilibrium has no shear part");
    options.warn_unless_from_file("relaxation", "a cell is not evolved");
  }

  Mixture<Real> mixture_;
  Real tolerance_;
  SpectraModels<Real> models_;
  SpectraRows<Real> rows_;
  Real temperature_ = 0;
  kinmix::ChargeValues<Real> potentials_;
  Real shear_ = 0;
  Real bulk_ = 0;
};

}  // namespace cli
