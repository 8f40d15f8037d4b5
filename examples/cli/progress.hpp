// Shows on a terminal how far a long run has come.
#pragma once

#include <unistd.h>

#include <chrono>
#include <cstddef>
#include <iostream>

namespace cli {

class Progress {
 public:
  Progress(std::size_t finished, std::size_t total, const char* what)
      : before_(finished), finished_(finished), total_(total), what_(what) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (shown_) std::cerr << "\r\033[K";
  }

  // Counts a task. Returns true a few times a second, when it has also updated the display.
  bool tick() {
    ++finished_;
    const auto now = Clock::now();
    if (now - last_ < std::chrono::milliseconds(200)) return false;
    last_ = now;
    if (isatty(STDERR_FILENO) != 0) {
      const double each =
          std::chrono::duration<double>(now - start_).count() / static_cast<double>(finished_ - before_);
      const auto left = static_cast<long long>(each * static_cast<double>(total_ - finished_)) + 1;
      std::cerr << '\r' << finished_ << " of " << total_ << ' ' << what_ << " (" << 100 * finished_ / total_ << "%), "
                << left / 60 << " min " << left % 60 << " s left\033[K" << std::flush;
      shown_ = true;
    }
    return true;
  }

 private:
  using Clock = std::chrono::steady_clock;

  std::size_t before_;
  std::size_t finished_;
  std::size_t total_;
  const char* what_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point last_ = start_;
  bool shown_ = false;
};

}  // namespace cli
