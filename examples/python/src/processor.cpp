// Says which vector code this processor runs. It must load everywhere, so it is a module of its own.
#include <Python.h>

#include "widest_code.hpp"

namespace {

PyModuleDef definition{PyModuleDef_HEAD_INIT, "_processor", nullptr, 0, nullptr, nullptr, nullptr, nullptr, nullptr};

}  // namespace

PyMODINIT_FUNC
PyInit__processor() {  // NOLINT(readability-identifier-naming,bugprone-reserved-identifier): Python's rule
  PyObject* module = PyModule_Create(&definition);
  if (module != nullptr && PyModule_AddStringConstant(module, "widest_code", widest_code().data()) != 0)
    Py_CLEAR(module);
  return module;
}
