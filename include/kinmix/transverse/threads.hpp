/// @file
/// Threads for a caller that has none of its own. Only a program that calls this needs to link them.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <system_error>
#include <thread>
#include <vector>

#include "kinmix/numerics/errors.hpp"
#include "kinmix/transverse/settings.hpp"

namespace kinmix::transverse {

/// For Settings::parallel: up to `count` threads, of which the caller's is one.
inline ParallelFor threads(int count) {
  if (count < 1) detail::reject({"threads"}, count, {"must be at least 1"});
  if (count == 1) return nullptr;
  return [most = static_cast<std::size_t>(count)](std::size_t tasks, const std::function<void(std::size_t)>& task) {
    std::atomic<std::size_t> next = 0;
    std::vector<std::exception_ptr> failures(tasks);
    const auto work = [&] {
      for (std::size_t k = next++; k < tasks; k = next++) {
        try {
          task(k);
        } catch (...) {
          failures[k] = std::current_exception();
          next = tasks;
        }
      }
    };
    std::vector<std::thread> helpers;
    helpers.reserve(most);
    try {
      while (helpers.size() + 1 < (std::min)(most, tasks)) helpers.emplace_back(work);
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads give the same result
    }
    work();
    for (std::thread& helper : helpers) helper.join();
    for (const std::exception_ptr& failure : failures) {
      if (failure) std::rethrow_exception(failure);
    }
  };
}

}  // namespace kinmix::transverse
