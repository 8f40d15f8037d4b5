// Releasing the GIL around work in C++.
#pragma once

#include <pybind11/pybind11.h>

#include <atomic>
#include <chrono>
#include <thread>

namespace binding {

// Holds no GIL while it lives. A thread that finds the GIL taken goes to sleep, and waking it can take as long as half
// a solve. So while another thread is between two calls of kinmix, this one waits awake for a moment.
class Released {
 public:
  Released() { taken = false; }
  Released(const Released&) = delete;
  Released& operator=(const Released&) = delete;

  ~Released() {
    constexpr std::chrono::microseconds patience{250};  // What Python needs to set up the next solve.
    const auto start = std::chrono::steady_clock::now();
    while (taken.exchange(true) && std::chrono::steady_clock::now() - start < patience) std::this_thread::yield();
  }

 private:
  static inline std::atomic<bool> taken{false};  // Only a hint.
  pybind11::gil_scoped_release release_;
};

using Unlocked = pybind11::call_guard<Released>;

}  // namespace binding
