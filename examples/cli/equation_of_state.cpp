#include "equation_of_state.hpp"

namespace cli {
namespace {

const std::initializer_list<const char*> particle_options{
    "species", "scale", "xi", "shape", "amplitude", "relaxation-factor", "relaxation-exponent"};

bool has_any(const Options& options, std::initializer_list<const char*> names) {
  return std::any_of(names.begin(), names.end(), [&](const char* name) { return options.given(name); });
}

// The value of an option, which does not count as used by this.
std::string value_of(const Options& options, const char* name) {
  return options.given(name) ? options.entries().at(name).value : "";
}

bool has_both_viscosities(Options& options) {
  const auto texts = coefficient_texts(options);
  return texts.count("eta_over_s") + texts.count("zeta_over_s") == 2;
}

bool is_file(const Options& options) {
  return options.given("eos") && !input_paths("eos", value_of(options, "eos")).empty();
}

// Whether any part of the run is kinetic theory, or needs its particles.
bool needs_kinetic_theory(const Options& options) {
  if (options.command() == thermo) return false;
  return is_among(value_of(options, "theory"), {"", "kinetic"}) || value_of(options, "match") == "end" ||
         (options.command() == compare && !options.given("against"));
}

bool asks_for_charge(const Options& options) {
  for (const char* name : {"coefficients", "relaxation", "until", "print"}) {
    if (value_of(options, name).find("mu_") != std::string::npos) return true;
  }
  return has_any(options, {"mu", "density", "entropy-per-baryon"}) ||
         !is_among(value_of(options, "source"), {"", "energy", "momentum", "shear"});
}

// A table of Taylor coefficients is a P(T) too, and stays one unless the options say otherwise. A scan needs a charge
// for that, since its columns must not depend on the theory.
bool takes_taylor_coefficients(Options& options) {
  if (asks_for_charge(options)) return true;
  if (!options.given("eos-columns") || options.command() == scan || options.command() == spectra ||
      needs_kinetic_theory(options) || has_any(options, particle_options) || options.given("per-species"))
    return false;
  return options.command() == thermo || value_of(options, "theory") == "ideal" || has_both_viscosities(options);
}

}  // namespace

bool has_potentials(Options& options) {
  if (is_pressure_formula(value_of(options, "eos"))) return !PressureFormula(options).charges().empty();
  if (!is_file(options)) return false;
  const auto& file = table_file(options);
  return file.is_grid() || (file.has_taylor_coefficients() && takes_taylor_coefficients(options));
}

std::vector<std::string> fluid_charges(Options& options) {
  if (!has_potentials(options)) return {};
  return is_file(options) ? finite_density_table(options).charges() : PressureFormula(options).charges();
}

bool must_be_bare_fluid(Options& options) {
  return has_potentials(options) || (options.command() == gubser && is_pressure_formula(value_of(options, "eos")));
}

void require_bare_fluid(Options& options) {
  const std::string theories = "ideal, navier-stokes or israel-stewart";
  if (options.command() == spectra || options.command() == distribution || options.command() == transverse)
    options.reject(
        "eos", message({kinmix::detail::kinetic_theory_is_neutral, ", and a fluid with P(T, mu) has no particles"}));
  if (needs_kinetic_theory(options)) {
    options.reject(
        "eos",
        message({has_potentials(options) ? kinmix::detail::kinetic_theory_is_neutral
                                         : "in Gubser's flow kinetic theory needs a massless gas, such as conformal:G",
                 "; this one is for a fluid, with --theory ", theories,
                 options.command() == compare ? " and --against" : ""}),
        "theory");
  }
  const std::string reason = "this --eos is a fluid without particles";
  for (const char* name : particle_options) options.forbid(name, reason);
  for (const char* name :
       {"lambda", "charges", "statistics", "per-species", "longitudinal-pressure", "transverse-pressure"})
    options.forbid(name, reason);
  if (options.command() == thermo) return options.forbid("relaxation", reason);
  if (!has_any(options, {"temperature", "energy-density"}))
    throw OptionError(options.describe("eos") + " needs --temperature or --energy-density");
  for (const auto& theory : split(
           value_of(options, "theory") + (options.given("theories") ? "," : "") + value_of(options, "theories"), ',')) {
    const auto* known = kinmix::closures::find_theory(theory);
    if (known == nullptr) continue;  // The option itself refuses that.
    if (known->needs != kinmix::closures::Theory::any_matter)
      options.reject("eos", message({theory, " is derived for a gas; a fluid without particles takes ", theories}),
                     "theory");
    if (known->has_coefficients && !has_both_viscosities(options)) {
      options.reject("eos",
                     "a fluid without particles has no viscosities of its own; give " + theory +
                         " both, as with --coefficients eta_over_s=0.08,zeta_over_s=0",
                     "theory");
    }
  }
}

bool is_bare_fluid(Options& options) {
  if (must_be_bare_fluid(options)) return true;
  return has_pressure_law(options) && options.given("theory") && has_any(options, {"temperature", "energy-density"}) &&
         !has_any(options, particle_options) && !options.given("theories") &&
         !(options.command() == compare && !options.given("against")) && value_of(options, "match") != "end" &&
         has_both_viscosities(options);
}

}  // namespace cli
