// The option --eos.
#pragma once

#include <algorithm>
#include <string>

#include "coefficients.hpp"
#include "inputs.hpp"
#include "job.hpp"
#include "pressure_table.hpp"

namespace cli {

// Whether --eos gives P(T), by a fit or a table. A conformal one is a gas like any other.
inline bool has_pressure_law(const Options& options) {
  return options.given("eos") && !is_conformal_eos(options.entries().at("eos").value);
}

// Whether the matter is P(T) alone: both viscosities are given, and nothing asks for particles or their distribution.
inline bool is_bare_fluid(Options& options) {
  const auto given = [&](std::initializer_list<const char*> names) {
    return std::any_of(names.begin(), names.end(), [&](const char* name) { return options.given(name); });
  };
  if (!has_pressure_law(options) || !options.given("theory") || !given({"temperature", "energy-density"}) ||
      given({"species", "scale", "xi", "shape", "amplitude", "relaxation-factor", "relaxation-exponent", "theories"}) ||
      (options.command() == compare && !options.given("against")) ||
      (options.given("match") && options.text("match") == "end"))
    return false;
  const auto texts = coefficient_texts(options);
  return texts.count("eta_over_s") + texts.count("zeta_over_s") == 2;
}

// Calls `use` with the policy that --eos names.
template <class Use>
auto with_pressure_law(Options& options, kinmix::equations_of_state::Use purpose, const Use& use) {
  if (options.command() == gubser)
    options.reject("eos", "Gubser's flow needs a conformal one, such as conformal:G or any other massless gas");
  return blaming(options, "eos", [&] {
    return options.text("eos") == "hotqcd" ? use(kinmix::equations_of_state::HotQcd{})
                                           : use(pressure_table(options, purpose));
  });
}

// Warns where --eos hotqcd is used above the lattice data, and passes on a solution's own warnings.
class FittedRange {
 public:
  explicit FittedRange(const Options& options)
      : applies_(options.given("eos") && options.entries().at("eos").value == "hotqcd") {}

  void check(Outcome& outcome, double temperature) const {
    const double highest = kinmix::equations_of_state::HotQcd::highest_fitted_temperature();
    constexpr double slack = 1e-4;  // A start at that very temperature is matched with an error.
    if (!applies_ || temperature <= highest * (1 + slack)) return;
    outcome.warnings.push_back(
        message({"--eos hotqcd is fitted to lattice data up to ", highest, " GeV, and extrapolated above"}));
  }

  template <class Real>
  void check(Outcome& outcome, const kinmix::Solution<Real>& solution) const {
    for (const auto& warning : solution.warnings()) outcome.warnings.push_back(warning);
    if (!applies_) return;
    Real hottest = 0;
    for (const Real& tau : solution.times()) hottest = std::max(hottest, solution.at(tau).temperature);
    check(outcome, static_cast<double>(hottest));
  }

 private:
  bool applies_;
};

}  // namespace cli
