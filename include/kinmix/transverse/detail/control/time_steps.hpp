/// @file
/// The times of the collisions.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "kinmix/transverse/detail/mesh.hpp"

namespace kinmix::detail::plane {

/// The steps are equal in a smooth clock s(τ), and so their error is a series in the square of their length:
///
///     ds = dτ/(growth (τ − τ₀ + first)) + dτ/longest
class TimeSteps {
 public:
  /// @param first the time in which the start changes much, by its expansion or its collisions.
  /// @param width of the features of the profile.
  TimeSteps(double start, const Numbers& times, double first, double width, double tolerance)
      : start_(start),
        times_(times),
        first_(first),
        growth_(pow((std::min)(tolerance / usual_tolerance, 1.0), 0.1)),
        longest_(1.2 * width * growth_) {}

  /// Their number before they are divided.
  [[nodiscard]] double count() const {
    double sum = 0;
    for (std::size_t k = 0; k < times_.size(); ++k) sum += count(k);
    return sum;
  }

  /// All times from the start on, with each step divided into `parts`.
  [[nodiscard]] Numbers divided(int parts) const {
    Numbers steps{start_};
    for (std::size_t k = 0; k < times_.size(); ++k) {
      const int all = static_cast<int>(count(k)) * parts;
      const double from = clock(steps.back());
      const double length = (clock(times_[k]) - from) / (std::max)(all, 1);
      for (int n = 1; n < all; ++n) steps.push_back(time_at(from + n * length, steps.back()));
      if (all > 0) steps.push_back(times_[k]);
    }
    return steps;
  }

 private:
  /// Steps of one e-fold and of 1.2 widths mostly reach this once they are divided by 1, 2 and 3. For each further
  /// digit they are a fifth shorter, and the order of the extrapolation does the rest.
  static constexpr double usual_tolerance = 1e-4;

  [[nodiscard]] double clock(double tau) const {
    return log1p((tau - start_) / first_) / growth_ + (tau - start_) / longest_;
  }

  [[nodiscard]] double count(std::size_t interval) const {
    const double from = interval > 0 ? times_[interval - 1] : start_;
    return times_[interval] > from ? (std::max)(ceil(clock(times_[interval]) - clock(from)), 1.0) : 0;
  }

  /// The clock is concave, so Newton's method rises to the time from any earlier one.
  [[nodiscard]] double time_at(double reading, double tau) const {
    for (double change = tau; change > 1e-12 * tau; tau += change)
      change = (reading - clock(tau)) / (1 / (growth_ * (tau - start_ + first_)) + 1 / longest_);
    return tau;
  }

  double start_;
  Numbers times_;
  double first_;
  double growth_;
  double longest_;
};

}  // namespace kinmix::detail::plane
