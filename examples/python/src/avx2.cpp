#include "module.hpp"

PYBIND11_MODULE(_core_avx2, module) { binding::define(module); }
