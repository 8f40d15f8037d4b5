#include "module.hpp"

void define_transverse_for_avx2(pybind11::module_& module);

PYBIND11_MODULE(_core_avx2, module) {
  binding::define(module);
  define_transverse_for_avx2(module);
}
