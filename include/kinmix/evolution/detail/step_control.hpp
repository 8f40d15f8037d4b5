/// @file
/// How wide the next panel is. It knows errors and rates, and no physics.
///
/// The limits on the growth of a panel are not critical: others change the work of random solves by 6% at most.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

template <class Real>
class StepControl {
 public:
  explicit StepControl(const Real& tolerance) : tolerance_(tolerance) {}

  /// The first panel must resolve the decay of the initial state, which an L-stable method would step over.
  /// @param rate the fastest relaxation at the start, per unit of s.
  /// @param growth the logarithmic rate at which the coefficients change there. They are smooth over half an e-fold.
  void start(const Real& rate, const Real& growth) {
    first_rate_ = rate;
    width_ = 1 / max<Real>(Real(slow_start) + rate / Real(resolved_decay), 2 * growth);
  }

  [[nodiscard]] const Real& width() const { return width_; }

  /// Where the panel that starts at `s` ends. What is left up to `end` is divided into equal panels.
  /// @param change the rate at which something changes that must not change by more than 1 over a panel.
  Real next(const Real& s, const Real& end, const Real& change) {
    ++attempts_;
    width_ = max<Real>(min<Real>(width_, 1 / max<Real>(change, Real(1) / 2)), s == 0 ? Real(0) : Real(finest(s) / 2));
    const Real count = ceil(abs(end - s) / width_ - Real(overstretch));
    return count <= 1 ? end : Real(s + (end - s) / count);
  }

  /// Whether so many panels have been tried that the march should give up.
  [[nodiscard]] bool is_exhausted() const { return attempts_ >= most_attempts; }

  /// Whether no narrower panel than this is tried.
  [[nodiscard]] static bool is_finest(const Real& s, const Real& width) { return width <= finest(s); }

  /// Notes a panel of the finest width that misses the tolerance. Returns whether that may be a jump, and not noise.
  bool may_jump() { return ++jumps_ <= most_jumps; }

  /// The sweeps did not converge.
  void diverged(const Real& width) { reject(width / 3); }

  /// The error was above the tolerance.
  void too_coarse(const Real& width, const Real& error) {
    reject(width * min<Real>(max<Real>(ideal_factor(error), Real(1) / most_shrinkage), Real(3) / 4));
  }

  /// The same for the first panel of a solution that may begin as a fractional power of s. If it does, the error falls
  /// only as that power, and no later panel can be much wider than its distance from the start.
  void too_coarse_at_start(const Real& width, const Real& error) {
    abrupt_ = ++rejections_at_start_ > most_smooth_rejections;
    abrupt_ ? reject(width / most_shrinkage) : too_coarse(width, error);
  }

  /// The panel that ends at `s` is accepted. The next is wider by (tolerance/(safety × error))^(1/order), within
  /// limits.
  void accepted(const Real& width, const Real& error, const Real& s) {
    // Toward π/2, where the kernels have their singularities, the error rises faster than any power.
    Real growth = min<Real>({ideal_factor(error), Real(3) / 2, 1 + 1 / (3 * width)});
    if (error < tolerance_ / noise_ratio) {
      // So small an error says nothing against a far wider panel, once the start has decayed to a few tolerances.
      const bool decayed = first_rate_ * abs(s) > log(first_rate_ / tolerance_) - 3 || first_rate_ < mild_rate;
      growth = max<Real>(growth, min<Real>(decayed ? leap : 2, Real(5) / 4 / width));
    }
    width_ = width * (std::exchange(just_rejected_, false) ? min<Real>(growth, 1) : growth);
    if (abrupt_) width_ = min<Real>(width_, abs(s));
  }

  /// Whether an error that no step reduces is small enough to come from rounding.
  [[nodiscard]] bool may_be_noise(const Real& error) const { return error < noise_reach * tolerance_; }

  /// Notes a rejection at `s`, and returns whether narrower panels have kept failing to reduce a nearly acceptable
  /// error. That error is rounding noise, and stopping early keeps the refusal quick.
  bool is_futile(const Real& s, const Real& width, const Real& error, bool smooth_input) {
    const Real measure = error / sqrt(width);
    if (abs(s - futile_since_) > Real(same_place)) {
      futile_since_ = s;
      futile_ = 0;
    }
    return measure > std::exchange(last_rejection_, measure) && may_be_noise(error) && smooth_input &&
           ++futile_ > most_futile;
  }

 private:
  static constexpr double resolved_decay = 4.5;     ///< One panel follows so many e-folds to the default tolerance.
  static constexpr double slow_start = 7.0 / 8;     ///< The first panel is then 8/7 wide, like the next.
  static constexpr int safety = 3;                  ///< Aim this far below the tolerance: a rejection costs a panel.
  static constexpr int most_shrinkage = 8;          ///< A large error is no guide to the right width.
  static constexpr double overstretch = 1.0 / 16;   ///< Widen by this part of a panel, and save a sliver at the end.
  static constexpr int noise_ratio = 2048;          ///< This far below the tolerance, an estimate is mostly noise.
  static constexpr int mild_rate = 8;               ///< Below this rate, the start leaves no boundary layer.
  static constexpr int leap = 64;                   ///< The growth that leaves a boundary layer in a few panels.
  static constexpr double same_place = 1.0 / 64;    ///< Rejections so close in s count together.
  static constexpr int noise_reach = 1024;          ///< Errors above this many tolerances are features, not noise.
  static constexpr int most_futile = 16;            ///< A kink causes fewer such rejections than this.
  static constexpr int most_attempts = 3000;        ///< The longest smooth problems take some hundreds.
  static constexpr int most_smooth_rejections = 4;  ///< After so many, a smooth start has been resolved.
  static constexpr int most_jumps = 64;             ///< A policy with more jumps than this is taken for noise.

  /// Whatever happens over so narrow a panel is within any tolerance, and still more than rounding.
  static Real finest(const Real& s) { return smallest_tolerance<Real>() * max<Real>(abs(s) / 4, 1); }

  [[nodiscard]] Real ideal_factor(const Real& error) const {
    return pow(tolerance_ / (safety * error + underflow<Real>()), Real(1) / panel_order<Real>);
  }

  void reject(const Real& next_width) {
    width_ = next_width;
    just_rejected_ = true;
  }

  Real tolerance_;
  Real width_ = 1;
  Real first_rate_ = 0;
  bool just_rejected_ = false;
  bool abrupt_ = false;
  int rejections_at_start_ = 0;
  int attempts_ = 0;
  int jumps_ = 0;
  int futile_ = 0;
  Real futile_since_ = 0;
  Real last_rejection_ = 0;
};

}  // namespace kinmix::detail
