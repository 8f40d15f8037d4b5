// Runs numbered tasks on several threads, and hands on the results in order.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

namespace cli {

// Calls consume(compute(i)) for i from `first` up to `end`, the calls of `consume` one at a time and in order. A thread
// runs only so far ahead of the slowest, which bounds the memory. The first exception stops all and is thrown again.
template <class Compute, class Consume>
void run_in_order(std::size_t first, std::size_t end, std::size_t threads, const Compute& compute,
                  const Consume& consume) {
  std::vector<std::optional<decltype(compute(first))>> window(32 * threads);
  std::size_t started = first;
  std::size_t consumed = first;
  std::exception_ptr failure;
  std::mutex mutex;
  std::condition_variable room;

  const auto guarded = [&](const auto& action) {
    try {
      action();
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
      room.notify_all();
    }
  };
  const auto work = [&] {
    std::unique_lock lock(mutex);
    for (;;) {
      room.wait(lock, [&] { return failure || started >= end || started < consumed + window.size(); });
      if (failure || started >= end) return;
      const std::size_t task = started++;
      lock.unlock();
      auto result = compute(task);
      lock.lock();
      window[task % window.size()] = std::move(result);
      // Whoever takes the next result is the only consumer until it has counted it.
      while (!failure && window[consumed % window.size()]) {
        const auto next = std::exchange(window[consumed % window.size()], std::nullopt);
        lock.unlock();
        consume(*next);
        lock.lock();
        ++consumed;
        room.notify_all();
      }
    }
  };

  std::vector<std::thread> helpers;
  guarded([&] {
    for (std::size_t k = 1; k < threads; ++k) helpers.emplace_back([&] { guarded(work); });
    work();
  });
  for (auto& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace cli
