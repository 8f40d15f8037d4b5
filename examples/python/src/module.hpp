// The extension: a thin layer of numbers and handles, which the package kinmix dresses.
#pragma once

#include "errors.hpp"
#include "response.hpp"
#include "spectra.hpp"
#include "transverse.hpp"

namespace binding {

KINMIX_DETAIL_HINT(cold) inline void define(py::module_& module) {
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
