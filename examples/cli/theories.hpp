// The hydrodynamic theories by name.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "setup.hpp"

namespace cli {

inline std::vector<std::string> usual_theories() { return {"ideal", "navier-stokes", "second-order", "anisotropic"}; }

inline std::vector<std::string> hydro_theories() {
  auto names = usual_theories();
  names.insert(names.end(), {"israel-stewart", "third-order"});
  return names;
}

inline std::string read_theory(Options& options) {
  auto names = hydro_theories();
  names.insert(names.begin(), "kinetic");
  return options.given("theory") ? options.choice("theory", names) : "kinetic";
}

inline bool needs_plain_gas(const std::string& theory) {
  return theory == "second-order" || theory == "third-order" || theory == "anisotropic";
}

template <class Real>
bool is_plain_gas(Options& options, const Mixture<Real>& mixture) {
  return !options.given("eos") && Values<Real>(options).number("relaxation-exponent", Bound::any) == 0 &&
         !has_factors(mixture);
}

inline bool runs_backward(const std::string& theory) { return theory == "ideal" || theory == "navier-stokes"; }

// Reads --match, and returns whether it is "end". "start" is harmless with any theory, so that one design file can
// list them all.
inline bool read_match(Options& options, const std::vector<std::string>& theories) {
  if (options.choice("match", {"start", "end"}) == "start") return false;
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
  Theories(Options& options, const Setup<Real>& setup, const std::vector<std::string>& names) {
    const auto wants = [&](const char* name) { return std::find(names.begin(), names.end(), name) != names.end(); };
    const auto& particles = setup.mixture.particles();
    const auto massive = std::find_if(particles.begin(), particles.end(), [](const auto& p) { return p.mass != 0; });
    for (const auto& name : names) {
      if (needs_plain_gas(name) && !is_plain_gas(options, setup.mixture)) {
        options.reject(options.given("theories") ? "theories" : "theory",
                       name + " is derived for constant masses and one relaxation time, and so cannot have " +
                           (options.given("eos") ? "an equation of state" : "unequal rates"),
                       "relaxation-exponent");
      }
    }
    if (wants("third-order") && massive != particles.end()) {
      options.reject(options.given("theories") ? "theories" : "theory",
                     "third-order is for massless particles, and " + massive->name + " has the mass " +
                         kinmix::format_number(massive->mass),
                     "mass");
    }
    if (wants("israel-stewart")) {
      read_coefficients(options);
    } else if (options.given("coefficients")) {
      options.reject("coefficients", "they belong to the theory israel-stewart", "theory");
    }
  }

  [[nodiscard]] kinmix::Solution<Real> solve(const Setup<Real>& setup, const std::string& theory,
                                             const kinmix::State<Real>& through, const Real& tau_end) const {
    const auto solve_with = [&](auto closure) {
      return setup.mixture.solve_hydro(closure, through, tau_end, setup.tolerance);
    };
    if (theory == "ideal") return solve_with(kinmix::Ideal{});
    if (theory == "navier-stokes") return solve_with(kinmix::NavierStokes{});
    if (theory == "second-order") return solve_with(kinmix::SecondOrder{});
    if (theory == "israel-stewart") return solve_with(israel_stewart_);
    if (theory == "third-order") return solve_with(kinmix::closures::ThirdOrder{});
    return solve_with(kinmix::Anisotropic{});
  }

 private:
  void read_coefficients(Options& options) {
    const std::string option = "coefficients";
    const std::vector<std::string> names{"tau_pi",     "tau_Pi",   "b_pi",        "b_Pi",       "delta_pipi",
                                         "delta_PiPi", "tau_pipi", "lambda_piPi", "lambda_Pipi"};
    const Values<Real> values(options);
    std::map<std::string, Real> given;
    for (const auto& [name, value] : values.named(
             option, "coefficient", names, [&](const auto& text) { return values.parse(option, text, Bound::any); })) {
      if (std::find(names.begin(), names.begin() + 4, name) != names.begin() + 4 && value <= 0)
        options.reject(option, name + " must be positive");
      given[name] = value;
    }
    if (given.count("tau_pi") + given.count("b_pi") > 1 || given.count("tau_Pi") + given.count("b_Pi") > 1)
      options.reject(option, "a relaxation time is set by its tau or by its b, and not by both");
    const auto take = [&](const char* name, auto& coefficient) {
      if (given.count(name) > 0) coefficient = given[name];
    };
    auto& c = israel_stewart_;
    take("tau_pi", c.tau_pi);
    take("tau_Pi", c.tau_Pi);
    take("b_pi", c.b_pi);
    take("b_Pi", c.b_Pi);
    take("delta_pipi", c.delta_pipi);
    take("delta_PiPi", c.delta_PiPi);
    take("tau_pipi", c.tau_pipi);
    take("lambda_piPi", c.lambda_piPi);
    take("lambda_Pipi", c.lambda_Pipi);
    if (options.command() == gubser && c.lambda_Pipi != 0)
      options.reject(option, "lambda_Pipi makes a bulk pressure, which breaks the symmetry of Gubser's flow");
  }

  kinmix::closures::IsraelStewart<Real> israel_stewart_;
};

}  // namespace cli
