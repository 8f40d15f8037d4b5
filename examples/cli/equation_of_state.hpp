// The option --eos.
#pragma once

#include <algorithm>
#include <limits>
#include <string>
#include <vector>

#include "coefficients.hpp"
#include "inputs.hpp"
#include "job.hpp"
#include "pressure_sources.hpp"

namespace cli {

// Whether --eos gives the pressure, by a fit, a formula or a table. A conformal one is a gas like any other.
inline bool has_pressure_law(const Options& options) {
  return options.given("eos") && !is_conformal_eos(options.entries().at("eos").value);
}

// Whether that is a P(T, mu), and the charges that it then has.
bool has_potentials(Options& options);
std::vector<std::string> fluid_charges(Options& options);

// Whether no particles can follow it: it has a mu, or it is for Gubser's flow, where they can have no mass.
bool must_be_bare_fluid(Options& options);

// Refuses the options that such a fluid cannot have, and asks for those that it needs.
void require_bare_fluid(Options& options);

// Whether the matter is the pressure alone. A P(T) is if both viscosities are given, and nothing asks for particles or
// their distribution.
bool is_bare_fluid(Options& options);

// Formulas and surfaces are computed in double.
template <class Real>
constexpr bool is_within_double = std::numeric_limits<Real>::digits <= std::numeric_limits<double>::digits;

[[noreturn]] inline void refuse_wider_pressure(const Options& options) {
  options.reject("eos", "it would be computed in double; use --precision double");
}

// Calls `use` with the P(T) that --eos names.
template <class Real, class Use>
auto with_pressure_law(Options& options, kinmix::equations_of_state::Use purpose, const Use& use) {
  const std::string text = options.text("eos");
  if (options.command() == gubser && !is_pressure_formula(text)) {
    options.reject("eos",
                   "Gubser's flow needs a conformal one, such as conformal:G, any other massless gas, or a "
                   "pressure:FORMULA that is homogeneous of degree 4");
  }
  return blaming(options, "eos", [&] {
    if (!is_pressure_formula(text))
      return text == "hotqcd" ? use(kinmix::equations_of_state::HotQcd{}) : use(pressure_table(options, purpose));
    if constexpr (is_within_double<Real>) {
      using Jet = kinmix::equations_of_state::Jet<Real>;
      return use([formula = PressureFormula(options)](const Jet& temperature) { return formula(temperature, {}); });
    } else {
      refuse_wider_pressure(options);
    }
  });
}

// The fluid without particles that --eos names.
template <class Real>
kinmix::codes::Fluid<Real> bare_fluid(Options& options, const kinmix::codes::Coefficient<Real>& eta_over_s,
                                      const kinmix::codes::Coefficient<Real>& zeta_over_s,
                                      const kinmix::AnyRelaxation<Real>& relaxation) {
  const auto make = [&](const auto& pressure) {
    return kinmix::codes::Fluid<Real>(pressure, eta_over_s, zeta_over_s, relaxation);
  };
  if (!has_potentials(options) || (options.command() == gubser && !is_pressure_formula(options.text("eos"))))
    return with_pressure_law<Real>(options, kinmix::equations_of_state::Use::fluid, make);
  if constexpr (is_within_double<Real>) {
    return is_pressure_formula(options.text("eos")) ? make(PressureFormula(options))
                                                    : make(finite_density_table(options));
  } else {
    refuse_wider_pressure(options);
  }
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
