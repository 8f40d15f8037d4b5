// The times at which rows are printed. Evenly spaced ones are computed as they are needed.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "values.hpp"

namespace cli {

constexpr std::size_t most_rows = 10000000;
constexpr std::size_t rows_at_once = 4096;

// Calls `use` with one part of `values` after another, so that only so many rows are held at once. A call of the
// library has a fixed cost, which is that of some dozens of rows.
template <class Value, class Use>
void in_batches(const std::vector<Value>& values, const Use& use, std::size_t size = rows_at_once) {
  for (std::size_t first = 0; first < values.size(); first += size)
    use(std::vector<Value>(values.data() + first, values.data() + std::min(first + size, values.size())));
}

// By more than the rounding of an end that has been searched for.
template <class Real>
bool is_before(const Real& time, const Real& end) {
  using std::abs;
  return time < end - kinmix::smallest_tolerance<Real>() * abs(end);
}

template <class Real>
class Times {
 public:
  // `spaced`: without --times, take --points times up to --tau-end, and not that one alone.
  Times(Options& options, const Real& tau0, bool spaced) : first_(tau0) {
    const Values<Real> values(options);
    options.exclude("times", {"tau-end", "points"});
    const char* name = options.given("times") ? "times" : "tau-end";
    if (options.given("times")) {
      listed_ = values.list(name, Bound::positive);
      if (listed_.front() < tau0) options.reject(name, "the first time is before " + options.describe("tau0"), "tau0");
      if (std::adjacent_find(listed_.begin(), listed_.end(), std::greater_equal<>()) != listed_.end()) {
        options.reject(name, "the times must increase");
      }
      last_ = listed_.back();
      size_ = listed_.size();
    } else {
      last_ = values.number(name, Bound::positive);
      if (last_ <= tau0) options.reject(name, "must be after " + options.describe("tau0"), "tau0");
      size_ = spaced ? options.count("points", most_rows) : 1;
    }
    ratio_ = last_ / tau0;
    steps_ = size_ - 1;
    using std::isfinite;
    if (!isfinite(ratio_)) options.reject(name, "its ratio to " + options.describe("tau0") + " overflows", "tau0");
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Real& last() const { return last_; }

  Real operator[](std::size_t index) const {
    using std::pow;
    if (index + 1 == size_) return last_;
    if (!listed_.empty()) return listed_[index];
    return std::min<Real>(first_ * pow(ratio_, Real(index) / Real(steps_)), last_);
  }

  // Those before `end`, and then `end` itself.
  [[nodiscard]] Times up_to(const Real& end) const {
    Times result = *this;
    if (end >= last_) return result;
    for (result.size_ = 1; is_before((*this)[result.size_ - 1], end);) ++result.size_;
    result.last_ = end;
    return result;
  }

 private:
  Real first_;
  Real last_ = 0;
  std::size_t size_ = 0;
  Real ratio_ = 1;  // Spaced times grow by this in so many steps.
  std::size_t steps_ = 0;
  std::vector<Real> listed_;
};

}  // namespace cli
