/// @file
/// When the sweeps on a panel have converged, and how accurate their integrals must be.
///
/// A panel usually takes four sweeps. A better first guess saves none, and neither does exact Landau matching in each.
#pragma once

#include <algorithm>
#include <cmath>

#include "kinmix/evolution/detail/dynamics.hpp"

namespace kinmix::detail {

template <class Real>
class SweepControl {
 public:
  enum class Verdict { go_on, converged, diverged };

  /// @param accuracy the tolerance, or less if errors will grow.
  explicit SweepControl(const Real& accuracy) : accuracy_(accuracy) {}

  [[nodiscard]] bool is_first() const { return count_ == 0; }

  /// Whether the next sweep is expected to be the last, and so must compute everything.
  [[nodiscard]] bool may_be_final() const { return may_be_final_; }

  /// Whether the state still moves enough to outgrow its momentum grids.
  [[nodiscard]] bool is_moving() const { return previous_ > Real(moving); }

  /// Whether the sweeps have taken long, and are near a solution, as they do where a condensate is part of it.
  [[nodiscard]] bool converges_slowly() const { return count_ > panel_order<Real> + 1 && previous_ < Real(decided); }

  /// Judges a sweep. They have converged once change ≤ accuracy/margin, where the margin grows with the rate R
  /// and with (m − μ)/T.
  Verdict judge(const PanelState<Real>& panel) {
    const Real& change = panel.residual;
    if (!isfinite(change) || (count_ > grace && change > max<Real>(previous_, 1))) return Verdict::diverged;
    // What the sweeps leave is a jump at the next panel's start, which a small τ_eq differentiates.
    const Real stiffness = min<Real>(panel.rate(panel.last), stiffest) * (panel.bulk_feels_energy ? margin : 1);
    const Real goal =
        max<Real>(accuracy_ / ((margin + 2 * panel.mean_gap) * max<Real>(stiffness / margin, 1)), panel.noise);
    const bool stalled = change > previous_ / 2 && change <= max<Real>(accuracy_ / 2, 4 * panel.noise);
    if (may_be_final_ && (change <= goal || stalled)) return Verdict::converged;
    may_be_final_ = stalled || change * min<Real>(count_ > 0 ? Real(change / previous_) : Real(1), 1) <= 2 * goal;
    previous_ = change;
    return ++count_ < most_sweeps ? Verdict::go_on : Verdict::diverged;
  }

 private:
  static constexpr int most_sweeps = 3 * panel_order<Real> + 12;  ///< Slower than this, a narrower panel is cheaper.
  static constexpr int grace = 4;             ///< Limited Newton steps may not shrink during the first few sweeps.
  static constexpr int margin = 16;           ///< The errors of all panels add up, and must stay below the tolerance.
  static constexpr int stiffest = 256;        ///< A panel's polynomial has no steeper slope than its order squared.
  static constexpr double moving = 1.0 / 16;  ///< Smaller changes are within the margin of the grids.
  static constexpr double decided = 1.0 / 1024;  ///< Smaller changes no longer decide whether a boson condenses.

  Real accuracy_;
  Real previous_ = 1;
  int count_ = 0;
  bool may_be_final_ = false;
};

/// The accuracy of the momentum integrals, in e-folds. Their errors are magnified by the matching, and count against a
/// π that is as small as 1/rate.
template <class Real>
double quadrature_e_folds(const Real& accuracy, const Real& amplification, const Real& rate) {
  constexpr int spare = 5;  // The planner's estimates leave out factors of up to a hundred.
  const double e_folds = std::ceil(static_cast<double>(log(amplification * max<Real>(rate, 1) / accuracy)) + spare);
  return (std::min)(e_folds, Ensemble<Real>::full_accuracy);
}

}  // namespace kinmix::detail
