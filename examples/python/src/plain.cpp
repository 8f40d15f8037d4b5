#include "module.hpp"
#include "separate_definitions.hpp"

PYBIND11_MODULE(_core_plain, module) {
  binding::define(module);
#ifdef KINMIX_FALLBACK
  module.attr("is_fallback") = true;
#endif
}
