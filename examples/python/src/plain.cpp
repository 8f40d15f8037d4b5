#include "module.hpp"
#include "transverse.hpp"

PYBIND11_MODULE(_core_plain, module) {
  binding::define(module);
  binding::define_transverse(module);
}
