// The option --coefficients: the viscosities and the coefficients of Israel-Stewart theory, as numbers or formulas.
#pragma once

#include <algorithm>
#include <array>
#include <kinmix/response/theory.hpp>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "state_formula.hpp"

namespace cli {

// The text of each coefficient by its name.
inline std::map<std::string, std::string> coefficient_texts(Options& options) {
  const std::string option = "coefficients";
  std::vector<std::string> known = kinmix::closures::VaryingIsraelStewart<>::names();
  known.insert(known.end(), {"eta_over_s", "zeta_over_s"});
  if (options.command() == response) known.insert(known.end(), {"tau_V", "delta_VV", "lambda_VV", "diffusion"});
  std::map<std::string, std::string> texts;
  if (!options.given(option)) return texts;
  for (const auto& item : split_formulas(options.text(option))) {
    const auto [name, text] = split_assignment(item);
    if (text.empty()) options.reject(option, "'" + item + "' must have the form NAME=FORMULA");
    const bool is_entry = options.command() == response && starts_with(name, "diffusion_");
    if (!is_entry && std::find(known.begin(), known.end(), name) == known.end()) {
      throw OptionError(options.describe(option) + ": unknown coefficient '" + name +
                        "'; the coefficients are: " + joined(known));
    }
    if (!texts.emplace(name, text).second)
      throw OptionError(options.describe(option) + ": the coefficient " + name + " is named twice");
  }
  return texts;
}

template <class Real>
class Coefficients {
 public:
  using Coefficient = kinmix::codes::Coefficient<Real>;

  std::optional<Coefficient> eta_over_s;
  std::optional<Coefficient> zeta_over_s;
  kinmix::closures::VaryingIsraelStewart<Real> israel_stewart;
  kinmix::response::HydroOptions<Real> waves;
  bool has_second_order = false;  // Any but the viscosities and the diffusion is given.
  bool states_diffusion = false;  // tau_V or the diffusion is given.

  Coefficients(Options& options, const std::vector<std::string>& charges) {
    const auto texts = coefficient_texts(options);
    if (texts.count("tau_pi") + texts.count("b_pi") > 1 || texts.count("tau_Pi") + texts.count("b_Pi") > 1)
      options.reject("coefficients", "a relaxation time is set by its tau or by its b, and not by both");
    const auto take = [&](const std::string& name, auto& coefficient, Bound bound) {
      if (texts.count(name) > 0) coefficient = read(options, name, texts.at(name), bound, charges);
    };
    take("eta_over_s", eta_over_s, Bound::not_negative);
    take("zeta_over_s", zeta_over_s, Bound::not_negative);
    take("diffusion", waves.diffusion, Bound::not_negative);
    take("tau_V", waves.tau_V, Bound::not_negative);
    take("delta_VV", waves.delta_VV, Bound::any);
    take("lambda_VV", waves.lambda_VV, Bound::any);
    has_second_order = texts.count("tau_V") + texts.count("delta_VV") + texts.count("lambda_VV") > 0;
    for (const auto& [name, text] : texts) {
      if (starts_with(name, "diffusion_")) read_diffusion(options, name, text, charges);
    }
    states_diffusion = texts.count("tau_V") + texts.count("diffusion") + waves.diffusion_matrix.size() > 0;
    for (const std::string& name : decltype(israel_stewart)::names()) {
      if (texts.count(name) == 0) continue;
      const Coefficient value = read(options, name, texts.at(name), Bound::any, charges);
      blaming(options, "coefficients", [&] { israel_stewart.set(name, value); });
      has_second_order = true;
    }
  }

 private:
  void read_diffusion(Options& options, const std::string& name, const std::string& text,
                      const std::vector<std::string>& charges) {
    for (const auto& x : charges) {
      for (const auto& y : charges) {
        if (name != message({"diffusion_", x, "_", y})) continue;
        waves.diffusion_matrix.push_back(
            {x, y, read(options, name, text, x == y ? Bound::not_negative : Bound::any, charges)});
        return;
      }
    }
    options.reject("coefficients",
                   name + " must be diffusion_X_Y for two of the charges, which are: " + joined(charges));
  }

  static Coefficient read(Options& options, const std::string& name, const std::string& text, Bound bound,
                          const std::vector<std::string>& charges) {
    const StateFormula<Real> formula(options, "coefficients", name, text, bound, charges);
    return formula.constant() ? Coefficient(*formula.constant()) : Coefficient(formula);
  }
};

}  // namespace cli
