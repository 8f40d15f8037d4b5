// Says which vector code this processor runs. It must load everywhere, so it is a module of its own.
#include <Python.h>

namespace {

const char* widest_code() {
#if defined(__x86_64__) && defined(__GNUC__)
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return "plain";
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")
             ? "avx512"
             : "avx2";
#else
  return "plain";
#endif
}

PyModuleDef definition{PyModuleDef_HEAD_INIT, "_processor", nullptr, 0, nullptr, nullptr, nullptr, nullptr, nullptr};

}  // namespace

PyMODINIT_FUNC
PyInit__processor() {  // NOLINT(readability-identifier-naming,bugprone-reserved-identifier): Python's rule
  PyObject* module = PyModule_Create(&definition);
  if (module != nullptr && PyModule_AddStringConstant(module, "widest_code", widest_code()) != 0) Py_CLEAR(module);
  return module;
}
