// Defines the functions and methods of the extension in a way that is quick to compile. pybind11's own def compiles
// its dispatch anew for every function. Here it sees one function, of py::args, and only the conversions are compiled
// for each signature. In return a function captures nothing, and its parameters have neither names nor defaults.
#pragma once

#include <cstddef>
#include <type_traits>
#include <utility>

#include "interpreter.hpp"

namespace binding {

// Marks a function that runs without the GIL, once its arguments are converted.
struct Unlocked {};

// A function of C++, with its signature erased.
class Call {
 public:
  template <bool unlocked, class Result, class... Parameters>
  static Call of(Result (*function)(Parameters...)) {
    using Typed = Signature<unlocked, std::index_sequence_for<Parameters...>, Result, Parameters...>;
    return {reinterpret_cast<Erased>(function), Typed::call, sizeof...(Parameters)};
  }

  py::object operator()(const py::args& given) const {
    if (given.size() != count_) refuse();
    const py::handle result = call_(function_, given);
    if (!result) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(result);
  }

 private:
  using Erased = void (*)();
  using Caller = py::handle (*)(Erased, const py::args&);

  Call(Erased function, Caller call, std::size_t count) : function_(function), call_(call), count_(count) {}

  // To pybind11 this means that the arguments do not fit: it tries the next overload, or raises a TypeError.
  [[noreturn]] static void refuse() { throw py::reference_cast_error(); }

  // The converted value lives in `caster`, and so until the end of the caller's expression.
  template <class Parameter>
  static decltype(auto) argument(const py::args& given, py::ssize_t k,
                                 py::detail::make_caster<Parameter>&& caster = {}) {
    if (!caster.load(PyTuple_GetItem(given.ptr(), k), /*convert=*/true)) refuse();
    return py::detail::cast_op<Parameter>(std::move(caster));
  }

  template <bool unlocked, class Indices, class Result, class... Parameters>
  struct Signature;

  template <bool unlocked, std::size_t... K, class Result, class... Parameters>
  struct Signature<unlocked, std::index_sequence<K...>, Result, Parameters...> {
    static Result run(Erased erased, Parameters... arguments) {
      const auto function = reinterpret_cast<Result (*)(Parameters...)>(erased);
      if constexpr (unlocked) {
        const Released released;
        return function(std::forward<Parameters>(arguments)...);
      } else {
        return function(std::forward<Parameters>(arguments)...);
      }
    }

    static py::handle call(Erased function, [[maybe_unused]] const py::args& given) {
      if constexpr (std::is_void_v<Result>) {
        run(function, argument<Parameters>(given, K)...);
        return py::none().release();
      } else {
        return py::detail::make_caster<Result>::cast(run(function, argument<Parameters>(given, K)...),
                                                     py::return_value_policy::move, {});
      }
    }
  };

  Erased function_;
  Caller call_;
  std::size_t count_;
};

// A module, or a class. The first parameter of a method is its object. A name that is defined twice is overloaded.
class Scope {
 public:
  explicit Scope(py::object scope) : scope_(std::move(scope)) {}

  // Python gets an object of such a class only as the result of a function.
  template <class Class, class... Bases>
  Scope add_class(const char* name) {
    return Scope(py::class_<Class, Bases...>(scope_, name));
  }

  template <class Function>
  Scope& def(const char* name, Function function) {
    return add(name, Call::of<false>(+function));
  }

  template <class Function>
  Scope& def(const char* name, Function function, Unlocked /*mark*/) {
    return add(name, Call::of<true>(+function));
  }

  auto attr(const char* name) const { return scope_.attr(name); }

 private:
  Scope& add(const char* name, const Call& call) {
    const py::object overloads = py::getattr(scope_, name, py::none());
    attr(name) = py::isinstance<py::module_>(scope_)
                     ? py::cpp_function(call, py::name(name), py::scope(scope_), py::sibling(overloads))
                     : py::cpp_function(call, py::name(name), py::is_method(scope_), py::sibling(overloads));
    return *this;
  }

  py::object scope_;
};

}  // namespace binding
