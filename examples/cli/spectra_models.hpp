// The models of the spectra that the options name.
#pragma once

#include <algorithm>
#include <kinmix/spectra.hpp>
#include <string>
#include <vector>

#include "theories.hpp"

namespace cli {

template <class Real>
class SpectraModels {
 public:
  // With `several`, --model is a list and has no "exact".
  SpectraModels(Options& options, const Mixture<Real>& mixture, bool several) : clip_(options.flag("clip")) {
    std::vector<std::string> known;
    if (!several) known.emplace_back("exact");
    for (const auto& model : kinmix::spectra::named_models) known.emplace_back(model.name);
    if (!several) {
      names_ = {options.choice("model", known)};
    } else if (options.given("model")) {
      names_ = options.choices("model", known);
    } else {
      names_ = {"equilibrium", "chapman-enskog", "grad", "maximum-entropy", "anisotropic"};
    }
    if (clip_ && std::none_of(names_.begin(), names_.end(), is_linear))
      options.forbid("clip", "it is for the linear models chapman-enskog, grad and quadratic");
    if (!is_exact() && !is_simple_gas(mixture)) {
      options.reject(options.given("model") ? "model" : "compare",
                     std::string("the models are for constant masses and one relaxation time, and so cannot have ") +
                         (has_pressure_law(options) ? "an equation of state" : "unequal rates"));
    }
  }

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool is_exact() const { return names_[0] == "exact"; }

  // `which` names the state in a failure.
  [[nodiscard]] kinmix::spectra::Distribution<Real> of(const std::string& name, const Mixture<Real>& mixture,
                                                       const kinmix::State<Real>& state, const Real& tolerance,
                                                       const std::string& which) const {
    try {
      return kinmix::spectra::with_model(name, clip_ && is_linear(name), [&](const auto& model) {
        return kinmix::spectra::Distribution<Real>(mixture, model, state, tolerance);
      });
    } catch (const kinmix::NoSolution& failure) {
      throw kinmix::NoSolution(message({"the model ", name, " cannot match ", which, ": ", failure.what()}));
    }
  }

  static bool is_linear(const std::string& name) { return has(name, &kinmix::spectra::NamedModel::is_linear); }
  static bool has_bulk(const std::string& name) { return has(name, &kinmix::spectra::NamedModel::has_bulk); }

 private:
  static bool has(const std::string& name, bool kinmix::spectra::NamedModel::*property) {
    const auto& all = kinmix::spectra::named_models;
    return std::any_of(all.begin(), all.end(),
                       [&](const auto& model) { return model.name == name && model.*property; });
  }

  bool clip_;
  std::vector<std::string> names_;
};

}  // namespace cli
