/// @file
/// The error control: marches at several resolutions, and their best combination.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/transverse/detail/control/changes.hpp"

namespace kinmix::detail::plane {

struct Estimated {
  Record record;
  double error;
};

/// The errors of the cells, the azimuths, the speeds and the steps are nearly independent. So each of the first three
/// is measured with long steps, by one march that is finer in that alone, and the change is added to the result as a
/// correction. The error of the steps is a series in their square, and Richardson's extrapolation removes it.
class Refinement {
 public:
  /// @throws InvalidParameter if the problem is expected to exceed the limits.
  Refinement(const Problem& problem, double rate, const Cost& limits)
      : problem_(problem),
        limits_(limits),
        interpolation_(problem.tolerance),
        resolutions_(problem, rate, problem.tolerance),
        resolution_(resolutions_.first()) {
    const Cost expected = expected_cost(resolutions_);
    if (fits(expected)) return;
    double allowed = problem.tolerance;
    constexpr double next = 1.2;  // Less than the ratio of 5 to 4.
    while (allowed < loosest_tolerance && !fits(expected_cost({problem, rate, rounded_up(allowed)}))) allowed *= next;
    reject({"tolerance"}, problem.tolerance, {excess(expected), "; ", tolerance_advice(allowed)});
  }

  /// @throws ConvergenceError if the limits are reached before the tolerance.
  Estimated run() {
    for (unit_ = 1;; unit_ *= 2) {
      Record base = march(resolution_, search_parts);
      search(base);
      if (std::optional<Estimated> result = extrapolate(std::move(base))) return corrected(std::move(*result));
    }
  }

 private:
  static constexpr int search_parts = 2;  ///< Undivided steps are too long to stand for the others.

  /// Of the tolerance, for each of the four errors. They add in squares.
  static constexpr double usual_part = 0.49;

  /// Noise may take more of it, as long as each of the others keeps this part.
  static constexpr double least_part = 0.3;

  /// Of the tolerance, for what no refinement changes: the thin matter that is left out, the stencil and the rounding.
  static constexpr double unseen_part = 0.15;

  /// What the next error may be.
  [[nodiscard]] double limit(bool is_noise = false) const {
    double left = 1 - square(unseen_part);
    int others = 0;  // Which are still to be measured, with that of the steps.
    for (const auto& correction : corrections_) {
      left -= correction ? square(correction->error / problem_.tolerance) : 0;
      others += correction ? 0 : 1;
    }
    const double most = sqrt((std::max)(left - others * square(least_part), 0.0));
    return (is_noise ? most : (std::min)(most, usual_part)) * problem_.tolerance;
  }

  [[noreturn]] void give_up(const std::string& reason) const {
    fail<ConvergenceError>({"the tolerance ", problem_.tolerance, " was not reached: ", reason, "; ",
                            tolerance_advice((std::max)(missed_ / usual_part, 2 * problem_.tolerance))});
  }

  /// Two rounds of refinement in one dimension, and steps in up to four parts, are usual.
  static Cost expected_cost(const Resolutions& resolutions) {
    constexpr int usual_parts = 16;
    return resolutions.cost(resolutions.finer(resolutions.first(), Dimension::cells), usual_parts);
  }

  [[nodiscard]] bool fits(const Cost& cost) const { return cost.memory <= limits_.memory && cost.work <= limits_.work; }

  [[nodiscard]] std::string excess(const Cost& cost) const {
    if (cost.memory > limits_.memory) {
      return message({"this problem needs about ", rounded_up(cost.memory / 1e9), " GB, and the limit of memory is ",
                      limits_.memory / 1e9, " GB"});
    }
    return message(
        {"this problem needs about ", rounded_up(cost.work), " updates, and the limit of work is ", limits_.work});
  }

  Record march(const Resolution& resolution, int parts) {
    Cost cost = resolutions_.cost(resolution, unit_ * parts);
    cost.work = work_ += cost.work;
    if (!fits(cost)) give_up(excess(cost));
    const Mesh mesh = resolutions_.mesh(resolution);
    const Numbers steps = resolutions_.steps().divided(unit_ * parts);
    if (problem_.tolerance < transverse::Settings::tightest_for_float)
      return March<double>(problem_, mesh, resolution.azimuths, resolution.speeds, steps).run();
    return March<float>(problem_, mesh, resolution.azimuths, resolution.speeds, steps).run();
  }

  /// Refines until a finer march changes little in each dimension. `base` stays the march at `resolution_`.
  void search(Record& base) {
    constexpr double far_off = 4;  // In tolerances. What was measured on such a march is measured again.
    corrections_ = {};
    std::array<Changes, 3> all{Changes(Dimension::cells), Changes(Dimension::azimuths), Changes(Dimension::speeds)};
    const auto is_open = [](const std::optional<Estimated>& correction) { return !correction; };
    for (std::size_t d = 0; std::any_of(corrections_.begin(), corrections_.end(), is_open); d = (d + 1) % all.size()) {
      for (Changes& changes = all[d]; !corrections_[d];) {
        const Resolution finer = resolutions_.finer(resolution_, static_cast<Dimension>(d));
        Record found = march(finer, search_parts);
        Record change = found;
        add_multiple(-1, base, change, interpolation_);
        const double size = relative_size(change, found);
        changes.add(size);
        const double error = changes.remaining_error();
        if (error <= limit(changes.is_noise())) {
          corrections_[d] = {std::move(change), error};
          changes.take_back();
          break;
        }
        missed_ = changes.is_noise() ? error : 2 * size;
        if (changes.is_lasting_noise())
          give_up("finer cells do not lessen the error, as for a profile that is too rough");
        resolution_ = finer;
        base = std::move(found);
        if (size > far_off * problem_.tolerance) corrections_ = {};
        if (changes.has_stalled()) break;
      }
    }
  }

  /// Neville's scheme. It is empty if the steps are too long for it. The search then has to be repeated with shorter
  /// ones, as it may have measured something else.
  std::optional<Estimated> extrapolate(Record base) {
    constexpr std::array<int, 5> parts{1, 2, 3, 4, 6};
    constexpr double least_gain = 3;  // Of the highest order over the older result of the order below.
    std::vector<Record> row;          // From the newest march to the highest order.
    for (std::size_t k = 0; k < parts.size(); ++k) {
      Record newest = parts[k] == search_parts ? std::exchange(base, {}) : march(resolution_, parts[k]);
      for (std::size_t j = 0; j < row.size(); ++j) {
        Record& change = row[j];  // It becomes the older result less the newer one.
        add_multiple(-1, newest, change, interpolation_);
        const double ratio = square(1.0 * parts[k] / parts[k - 1 - j]);
        const double size = j + 1 < row.size() ? 0 : relative_size(change, newest) / (k == 1 ? 1 : least_gain);
        Record better = newest;
        add_multiple(-1 / (ratio - 1), change, better, interpolation_);
        row[j] = std::exchange(newest, std::move(better));
        if (j + 1 < row.size()) continue;
        if (size <= limit()) return Estimated{std::move(newest), size};
        missed_ = size;
      }
      if (row.size() < 2) row.push_back(std::move(newest));
    }
    return std::nullopt;
  }

  /// The result has the finest mesh, which is that of the first correction.
  Estimated corrected(Estimated extrapolated) {
    Estimated sum = std::move(*corrections_[0]);
    sum.error = std::hypot(sum.error, unseen_part * problem_.tolerance);
    corrections_[0] = std::move(extrapolated);
    for (const auto& part : corrections_) {
      add_multiple(1, part->record, sum.record, interpolation_);
      sum.error = std::hypot(sum.error, part->error);
    }
    return sum;
  }

  const Problem& problem_;
  Cost limits_;
  Interpolation interpolation_;
  Resolutions resolutions_;
  Resolution resolution_;
  std::array<std::optional<Estimated>, 3> corrections_;  ///< For each Dimension.
  int unit_ = 1;                                         ///< The parts of a step in the coarsest march.
  double work_ = 0;
  double missed_ = 0;  ///< The last change that was too large.
};

}  // namespace kinmix::detail::plane
