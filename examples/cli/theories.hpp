// The hydrodynamic theories by name.
#pragma once

#include <algorithm>
#include <kinmix/closures.hpp>
#include <optional>
#include <string>
#include <vector>

#include "setup.hpp"

namespace cli {

using kinmix::closures::Theory;

// The row of a name that has been checked. Kinetic theory takes any matter, and has its start from the distributions.
inline const Theory& theory_named(const std::string& name) {
  static constexpr Theory kinetic{"kinetic", "", Theory::any_matter, Theory::neither, true, false};
  const Theory* theory = kinmix::closures::find_theory(name);
  return theory != nullptr ? *theory : kinetic;
}

// The names of the hydrodynamic theories, or of those that have a property.
inline std::vector<std::string> hydro_theories(bool Theory::*property = nullptr) {
  std::vector<std::string> names;
  for (const Theory& theory : kinmix::closures::theories) {
    if (property == nullptr || theory.*property) names.emplace_back(theory.name);
  }
  return names;
}

inline std::string read_theory(Options& options, bool Theory::*property = nullptr) {
  auto names = hydro_theories(property);
  names.insert(names.begin(), "kinetic");
  return options.given("theory") ? options.choice("theory", names) : "kinetic";
}

// Whether it has constant masses and one relaxation time, as the second-order theory and the models of spectra need.
template <class Real>
bool is_simple_gas(const Mixture<Real>& mixture) {
  return mixture.obstacle(theory_named("second-order")).empty();
}

inline bool runs_backward(const std::string& theory) {
  return theory != "kinetic" && theory_named(theory).evolves == Theory::neither;
}

// Reads --match, and returns whether it is "end". "start" is harmless with any theory, so that one design file can
// list them all.
inline bool read_match(Options& options, const std::vector<std::string>& theories) {
  if (options.choice("match", {"start", "end"}) == "start") return false;
  if (options.given("until")) options.reject("match", "a run that is matched at its end cannot have --until");
  for (const auto& theory : theories) {
    if (theory == "kinetic") options.reject("match", "does not apply to the kinetic theory", "theory");
    if (!runs_backward(theory))
      options.reject("match",
                     theory + " is unstable backward in time; only ideal and navier-stokes can be matched at the end",
                     "theory");
  }
  return true;
}

// Solves any of the theories that it was made for.
template <class Real>
class Theories {
 public:
  Theories(Options& options, const Setup<Real>& setup, const std::vector<std::string>& names)
      : coefficients_(with_wanted_coefficients(options, names), setup.charges),
        bare_(is_bare_fluid(options)),
        fluid_(make_fluid(options, setup)) {
    const auto wants = [&](const char* name) { return std::find(names.begin(), names.end(), name) != names.end(); };
    for (const auto& name : names) {
      const std::string why = setup.mixture.obstacle(theory_named(name));
      if (why.empty()) continue;
      options.reject(options.given("theories") ? "theories" : "theory", message({name, " ", why}),
                     is_simple_gas(setup.mixture) ? "mass" : "relaxation-exponent");
    }
    if (coefficients_.has_second_order && !wants("israel-stewart"))
      options.reject("coefficients",
                     "they belong to the theory israel-stewart; navier-stokes takes only the viscosities", "theory");
    read_pressures(options, names.back());
    if (options.command() == gubser && options.given("coefficients")) require_conformal(options, setup);
  }

  // Whether the matter is the pressure alone, and so has no thermal masses.
  [[nodiscard]] bool is_bare() const { return bare_; }

  [[nodiscard]] const kinmix::codes::Fluid<Real>& fluid() const { return fluid_; }
  [[nodiscard]] const Coefficients<Real>& coefficients() const { return coefficients_; }

  // For a command that sets a theory with given viscosities beside the kinetic solution.
  void warn_of_two_viscosities(Options& options) const {
    if (options.given("relaxation") || !coefficients_.eta_over_s) return;
    options.warnings.push_back(
        "the eta_over_s of --coefficients is for hydrodynamics alone, and kinetic theory has the default " +
        options.describe("relaxation") + "; give it one too, with --relaxation eta-over-s:X");
  }

  // Warns where a theory does not start with the pressures that the user has given, since they are not its variables.
  void check_start(Outcome& outcome, const Setup<Real>& setup, const std::string& theory,
                   const kinmix::Solution<Real>& flow) const {
    using std::abs, std::sqrt;
    if (setup.pressures.empty() || flow.tau_start() != setup.tau0) return;
    const kinmix::State<Real> state = flow.at(setup.tau0);
    const Real distance =
        abs(state.longitudinal_pressure - setup.pressures[0]) + abs(state.transverse_pressure - setup.pressures[1]);
    if (distance <= sqrt(setup.tolerance) * state.equilibrium_pressure) return;
    outcome.warnings.push_back(
        message({"the theory ", theory, " starts with P_L = ", state.longitudinal_pressure, " and P_T = ",
                 state.transverse_pressure, " GeV/fm^3, and not with --longitudinal-pressure ", setup.pressures[0],
                 " and --transverse-pressure ", setup.pressures[1], ", since they are not both variables of its own"}));
  }

  // The state in which the last of the theories starts.
  [[nodiscard]] kinmix::State<Real> start(const Setup<Real>& setup) const {
    if (bare_) return fluid_.state(setup.tau0, setup.stated.in(fluid_), shear_.value_or(0), bulk_.value_or(0));
    const auto distributions = setup.initial_state();
    auto own = setup.mixture.state(distributions);
    if (!shear_ && !bulk_) return own;
    return setup.mixture.state(setup.tau0, distributions.landau_match(), shear_.value_or(own.shear_pressure),
                               bulk_.value_or(own.bulk_pressure));
  }

  // Up to `tau_end`, or to where `ending` first holds.
  [[nodiscard]] kinmix::Solution<Real> solve(const Setup<Real>& setup, const std::string& theory,
                                             const kinmix::State<Real>& through, const Real& tau_end,
                                             const Until<Real>& ending = nullptr) const {
    const kinmix::closures::Matter<Real>* matter = &setup.mixture;
    if (bare_ || theory_named(theory).has_coefficients) matter = &fluid_;
    return kinmix::closures::with_closure(theory, coefficients_.israel_stewart, [&](const auto& closure) {
      return ending ? matter->solve_hydro_until(closure, through, ending, tau_end, setup.tolerance)
                    : matter->solve_hydro(closure, through, tau_end, setup.tolerance);
    });
  }

  // The time at which --until ends the run of a theory, or else `last`.
  [[nodiscard]] Real end_time(const Setup<Real>& setup, const std::string& theory, const Real& last,
                              Outcome& outcome) const {
    if (!setup.until) return last;
    const Real tau_end = setup.reachable(last);
    const kinmix::Solution<Real> flow = theory == "kinetic" ? setup.exact(tau_end, setup.until)
                                                            : solve(setup, theory, start(setup), tau_end, setup.until);
    for (const auto& warning : flow.warnings()) outcome.warnings.push_back(warning);
    return std::min(flow.tau_end(), last);
  }

 private:
  // A theory on the command line that has no coefficients drops those of an option file.
  static Options& with_wanted_coefficients(Options& options, const std::vector<std::string>& names) {
    if (std::any_of(names.begin(), names.end(), [](const auto& name) { return theory_named(name).has_coefficients; }))
      return options;
    options.supersede("theory", "coefficients");
    if (options.given("coefficients"))
      options.reject("coefficients", "they belong to the theories israel-stewart and navier-stokes", "theory");
    return options;
  }

  [[nodiscard]] kinmix::codes::Fluid<Real> make_fluid(Options& options, const Setup<Real>& setup) const {
    if (!bare_) return {setup.mixture, coefficients_.eta_over_s, coefficients_.zeta_over_s};
    const kinmix::codes::Coefficient<Real> none = 0;  // Of an ideal fluid.
    return with_chosen_flow<Real>(
        bare_fluid<Real>(options, coefficients_.eta_over_s.value_or(none), coefficients_.zeta_over_s.value_or(none),
                         read_relaxation<Real>(options, setup.charges)),
        options);
  }

  void read_pressures(Options& options, const std::string& theory) {
    const Theory::Evolves evolves = theory_named(theory).evolves;
    if (evolves == Theory::neither)
      options.forbid("initial-shear", "in the theory " + theory + " the shear pressure is no variable of its own");
    if (evolves != Theory::shear_and_bulk)
      options.forbid("initial-bulk", "in the theory " + theory + " the bulk pressure is no variable of its own");
    options.exclude("initial-shear", {"xi", "xi-quark", "xi-gluon", "longitudinal-pressure"});
    options.exclude("initial-bulk", {"longitudinal-pressure"});
    if (options.given("initial-shear")) shear_ = Values<Real>(options).number("initial-shear", Bound::any);
    if (options.given("initial-bulk")) bulk_ = Values<Real>(options).number("initial-bulk", Bound::any);
    if (options.command() == gubser && bulk_.value_or(0) != 0)
      options.reject("initial-bulk", "a bulk pressure breaks the conformal symmetry of Gubser's flow");
  }

  // A solve would refuse them too, but without the name of the option.
  void require_conformal(Options& options, const Setup<Real>& setup) const {
    kinmix::State<Real> state;
    static_cast<kinmix::MatchedState<Real>&>(state) =
        bare_ ? setup.stated.in(fluid_) : setup.mixture.equilibrium(Real(1) / 4);
    blaming(options, "coefficients", [&] { fluid_.require_compatible(coefficients_.israel_stewart, state); });
  }

  Coefficients<Real> coefficients_;
  bool bare_;
  kinmix::codes::Fluid<Real> fluid_;
  std::optional<Real> shear_;
  std::optional<Real> bulk_;
};

}  // namespace cli
