// The extension: a thin layer of numbers and handles, which the package kinmix dresses.
#pragma once

#include "errors.hpp"
#include "response.hpp"
#include "spectra.hpp"
#include "transverse.hpp"

namespace binding {

// For each column: its name, its member, its label, whether it is stored, whether it is usually printed, and its help.
template <class Of>
auto describe(const std::vector<std::string>& charges, const Variables& variables, bool thermal_masses) {
  const auto usual = quantities::usual_names<Of>(thermal_masses);
  std::vector<std::tuple<std::string, std::string, std::string, bool, bool, std::string>> columns;
  for (const auto& [name, value, definition, label, is_stored] : quantities::table(blank<Of>(charges, variables))) {
    columns.emplace_back(name, definition.member, label, is_stored,
                         std::count(usual.begin(), usual.end(), definition.name) > 0, definition.meaning);
  }
  return columns;
}

KINMIX_DETAIL_HINT(cold) inline void define_rows(Scope& module) {
  module.def("describe_MatchedState", describe<kinmix::MatchedState<>>);
  module.def("describe_Equilibrium", describe<kinmix::Equilibrium<>>);
  module.def("describe_State", describe<kinmix::State<>>);
  module.def("describe_Cell", describe<quantities::Cell<>>);
}

KINMIX_DETAIL_HINT(cold) inline void define(const py::module_& extension) {
  Scope module(extension);
  Interpreter::attach();
  py::register_local_exception_translator(translate);
  module.attr("hbar_c") = kinmix::hbar_c();
  module.attr("default_tolerance") = kinmix::default_tolerance<double>();
  module.attr("smallest_tolerance") = kinmix::smallest_tolerance<double>();
  module.attr("quasiparticle_degeneracy") = kinmix::equations_of_state::quasiparticles().degeneracy;
  module.attr("highest_fitted_temperature") = kinmix::equations_of_state::HotQcd::highest_fitted_temperature();
  module.attr("version") = py::str("{}.{}.{}").format(KINMIX_VERSION_MAJOR, KINMIX_VERSION_MINOR, KINMIX_VERSION_PATCH);
  define_rows(module);
  define_solutions(module);
  define_mixtures(module);
  define_codes(module);
  define_response(module);
  define_spectra(module);
  define_transverse(module);
}

}  // namespace binding
