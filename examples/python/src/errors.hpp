// Raises the classes of kinmix/_errors.py for the library's exceptions.
#pragma once

#include <exception>
#include <kinmix/io/text_file.hpp>

#include "rows.hpp"

namespace binding {

template <class... Arguments>
void raise(const char* name, const std::exception& error, const Arguments&... arguments) {
  const py::object type = py::module_::import("kinmix._errors").attr(name);
  const py::object text = py::bytes(error.what()).attr("decode")("utf-8", "replace");
  PyErr_SetObject(type.ptr(), type(text, arguments...).ptr());
}

inline const char* name_of(const kinmix::NoSolution& error) {
  using namespace kinmix;
  if (dynamic_cast<const ConvergenceError*>(&error) != nullptr) return "ConvergenceError";
  if (dynamic_cast<const PrecisionError*>(&error) != nullptr) return "PrecisionError";
  if (dynamic_cast<const CondensationError*>(&error) != nullptr) return "CondensationError";
  if (dynamic_cast<const NoEquilibriumError*>(&error) != nullptr) return "NoEquilibriumError";
  return dynamic_cast<const RelaxationTimeError*>(&error) != nullptr ? "RelaxationTimeError" : "NoSolution";
}

inline void translate(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param): pybind11's signature
  using namespace kinmix;
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const NoSolution& error) {
    py::object partial = py::none();
    if (const auto* exact = error.partial_solution<KineticSolution<>>()) partial = py::cast(*exact);
    if (const auto* flow = error.partial_solution<kinmix::Solution<>>()) partial = py::cast(*flow);
    raise(name_of(error), error, error.tau(), partial);
  } catch (const InvalidParameter& error) {
    raise("InvalidParameter", error);
  } catch (const FileError& error) {
    raise("FileError", error, error.line(), error.column());
  } catch (const Error& error) {
    raise("Error", error);
  }
}

}  // namespace binding
