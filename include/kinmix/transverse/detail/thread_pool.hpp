/// @file
/// Threads that wait between the loops of a march. Starting new ones for each loop would cost a tenth of its time.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace kinmix::detail::plane {

class ThreadPool {
 public:
  using Task = std::function<void(std::size_t)>;

  /// @param most threads, with the caller's. They start when a loop has work for them.
  explicit ThreadPool(std::size_t most) : most_(most) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;

  ~ThreadPool() {
    change([&] { closing_ = true; });
    for (std::thread& helper : helpers_) helper.join();
  }

  /// Passes on the exception of the first task that has one. While another loop runs, this one gets no helpers.
  void run(std::size_t count, const Task& task) {
    Loop loop{count, task};
    if (in_use_.exchange(true)) {
      loop.work();
    } else {
      hire(count);
      change([&] { loop_ = &loop; });
      loop.work();
      change([&] { loop_ = nullptr; });
      await([&] { return working_ == 0; });
      in_use_ = false;
    }
    for (const std::exception_ptr& failure : loop.failures) {
      if (failure) std::rethrow_exception(failure);
    }
  }

 private:
  struct Loop {
    std::size_t count;
    const Task& task;
    std::vector<std::exception_ptr> failures = std::vector<std::exception_ptr>(count);
    std::atomic<std::size_t> next = 0;

    void work() {
      for (std::size_t k = next++; k < count; k = next++) {
        try {
          task(k);
        } catch (...) {
          failures[k] = std::current_exception();
          next = count;
        }
      }
    }
  };

  void hire(std::size_t tasks) {
    try {
      while (helpers_.size() + 1 < most_ && helpers_.size() + 1 < tasks) helpers_.emplace_back([this] { help(); });
    } catch (const std::system_error&) {  // Fewer threads give the same result.
      most_ = helpers_.size() + 1;
    }
  }

  void help() {
    for (;;) {
      Loop* joined = nullptr;
      await([&] {
        if (loop_ == nullptr || loop_->next >= loop_->count) return closing_;
        joined = loop_;
        ++working_;
        return true;
      });
      if (joined == nullptr) return;
      joined->work();
      change([&] { --working_; });
    }
  }

  template <class Action>
  void change(const Action& action) {
    const std::lock_guard<std::mutex> lock(mutex_);
    action();
    ++changes_;
    changed_.notify_all();
  }

  /// Waking a thread can take as long as a task, so it stays awake for as long as a march needs between two loops.
  template <class Condition>
  void await(const Condition& holds) {
    const auto until = std::chrono::steady_clock::now() + std::chrono::milliseconds(1);
    std::unique_lock<std::mutex> lock(mutex_);
    while (!holds()) {
      const unsigned seen = changes_;
      lock.unlock();
      while (changes_ == seen && std::chrono::steady_clock::now() < until) std::this_thread::yield();
      lock.lock();
      changed_.wait(lock, [&] { return changes_ != seen; });
    }
  }

  std::size_t most_;
  std::vector<std::thread> helpers_;
  std::atomic<bool> in_use_ = false;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<unsigned> changes_ = 0;
  Loop* loop_ = nullptr;  ///< This and the next two are guarded by the mutex.
  int working_ = 0;
  bool closing_ = false;
};

}  // namespace kinmix::detail::plane
