// Seeded random numbers.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <vector>

namespace testing {

// The standard distributions differ between libraries; the engine does not.
class Random {
 public:
  // With `round`, values are what people type: one digit, an end of their range, or a value used before.
  explicit Random(std::uint64_t seed, bool round = false) : engine_(seed), round_(round) {}
  double uniform(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
  }
  bool chance(double probability) { return uniform() < probability; }
  int below(int count) { return static_cast<int>(uniform(0, count)); }

  double linear(double low, double high) { return typed(uniform(low, high), low, high); }
  double log_uniform(double low, double high) {
    return typed(std::exp(uniform(std::log(low), std::log(high))), low, high);
  }

  // Half the time from the everyday range, and else from the whole one.
  double often(double usual_low, double usual_high, double low, double high) {
    return chance(0.5) ? log_uniform(usual_low, usual_high) : log_uniform(low, high);
  }

 private:
  double typed(double value, double low, double high) {
    if (!round_) return value;
    const double unit = std::pow(10.0, std::floor(std::log10(std::abs(value))));
    const double earlier = used_[static_cast<std::size_t>(below(static_cast<int>(used_.size())))];
    if (chance(0.15)) return chance(0.5) ? low : high;
    if (chance(0.4) && earlier >= low && earlier <= high) return earlier;
    return used_.emplace_back(std::clamp(std::round(value / unit) * unit, low, high));
  }

  std::mt19937_64 engine_;
  bool round_;
  std::vector<double> used_{0, 1};
};

}  // namespace testing
