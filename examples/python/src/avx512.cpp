#include "module.hpp"

PYBIND11_MODULE(_core_avx512, module) { binding::define(module); }
