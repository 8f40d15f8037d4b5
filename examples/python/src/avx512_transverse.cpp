#include "transverse.hpp"

void define_transverse_for_avx512(pybind11::module_& module) { binding::define_transverse(module); }
