// Work in C++ without the GIL: how it calls back into Python, hears Ctrl-C, and ends when the interpreter does.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <chrono>
#include <kinmix/mixture.hpp>
#include <thread>
#include <utility>
#include <vector>

namespace binding {

using kinmix::detail::allow_interruption, kinmix::detail::interruption_hook;

namespace py = pybind11;
using Row = std::vector<double>;

class Interpreter {
 public:
  // When the module is imported.
  static void attach() {
    dispatcher = py::object(py::module_::import("kinmix._callbacks").attr("dispatch")).release();
    main_thread = py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>();
    py::object os = py::module_::import("os");
    if (py::hasattr(os, "register_at_fork")) {
      os.attr("register_at_fork")(py::arg("after_in_child") = py::cpp_function([] {
                                    main_thread = PyThread_get_thread_ident();
                                    working = 0;
                                  }));
    }
    Py_AtExit(wait_for_workers);
  }

  static void release() {
    taken = false;
    ++working;
    released = PyEval_SaveThread();
    interruption_hook = poll;
  }

  // A thread that finds the GIL taken goes to sleep, and waking it can take as long as half a solve. So while another
  // thread is between two calls of kinmix, this one waits awake for a moment.
  static void acquire() {
    constexpr std::chrono::microseconds patience{250};  // What Python needs to set up the next solve.
    const auto start = Clock::now();
    while (taken.exchange(true) && Clock::now() - start < patience) std::this_thread::yield();
    interruption_hook = nullptr;
    --working;
    or_sleep([] { PyEval_RestoreThread(std::exchange(released, nullptr)); });
  }

  // Holds the GIL while it lives, whether or not the thread had it.
  class Held {
   public:
    Held() : was_released_(released != nullptr) {
      if (was_released_) acquire();
    }
    Held(const Held&) = delete;
    Held& operator=(const Held&) = delete;
    ~Held() {
      if (was_released_) release();
    }

   private:
    bool was_released_;
  };

  // The caller holds the GIL.
  static py::object call(py::handle function, const py::tuple& arguments) {
    PyObject* result = nullptr;
    or_sleep([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
    if (result == nullptr) throw py::error_already_set();
    return py::reinterpret_steal<py::object>(result);
  }

  static Row call(long long key, const Row& numbers) {
    const Held held;
    return call(dispatcher, py::make_tuple(key, numbers)).cast<Row>();
  }

 private:
  using Clock = std::chrono::steady_clock;

  [[noreturn]] static void sleep_for_good() {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }

  // An interpreter that is shutting down ends any other thread that asks for the GIL, by unwinding its stack. That
  // would abort in a destructor, or free Python's objects without the GIL. So the thread sleeps until the process ends.
  template <class Call>
  static void or_sleep(const Call& call) {
    try {
      call();
    } catch (...) {
      sleep_for_good();
    }
  }

  // Python runs the handlers of signals on its main thread only.
  static void poll() {
    constexpr std::chrono::milliseconds interval{50};
    if (finished) {
      --working;
      sleep_for_good();
    }
    if (PyThread_get_thread_ident() != main_thread || Clock::now() - last_poll < interval) return;
    const Held held;
    last_poll = Clock::now();
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
  }

  // The library's tables are destroyed when the process exits, so no daemon thread may still be reading them.
  static void wait_for_workers() {
    constexpr std::chrono::seconds patience{2};
    finished = true;
    for (const auto start = Clock::now(); working > 0 && Clock::now() - start < patience;)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

  static inline py::handle dispatcher;  // Never released, since it may be called until the very end.
  static inline std::atomic<unsigned long> main_thread{0};
  static inline std::atomic<int> working{0};     // The threads that run without the GIL.
  static inline std::atomic<bool> taken{false};  // Only a hint.
  static inline std::atomic<bool> finished{false};
  static inline thread_local PyThreadState* released = nullptr;
  static inline thread_local Clock::time_point last_poll;
};

// Holds no GIL while it lives.
struct Released {
  Released() { Interpreter::release(); }
  Released(const Released&) = delete;
  Released& operator=(const Released&) = delete;
  ~Released() { Interpreter::acquire(); }
};

// A Python callable from numbers to numbers, by its key in kinmix/_callbacks.py. C++ owns no Python object, since the
// garbage collector could not see it there. The key 0 stands for none.
struct Callback {
  long long key = 0;

  explicit operator bool() const { return key != 0; }
  Row operator()(const Row& numbers) const { return Interpreter::call(key, numbers); }
};

}  // namespace binding
