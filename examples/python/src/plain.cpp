#include "module.hpp"

PYBIND11_MODULE(_core_plain, module) { binding::define(module); }
