/// @file
/// Landau matching: the temperature and chemical potentials that give required energy and charge densities.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "kinmix/equilibrium/detail/sensitivity.hpp"
#include "kinmix/equilibrium/detail/step_limits.hpp"

namespace kinmix::detail {

/// Newton's method in (−1/T, μ/T). It minimises the convex function βP + βE − α·n, so limited steps converge from
/// anywhere. The ensemble continues that function past Bose condensation; a minimum out there means condensation.
template <class Real>
class LandauMatcher {
 public:
  /// @param tolerance sets how close to condensation a state can be resolved.
  LandauMatcher(Ensemble<Real>& ensemble, const Real& tolerance) : ensemble_(ensemble) {
    ensemble.set_edge(tolerance, true);
    for (const auto& component : ensemble.components()) has_bosons_ = has_bosons_ || component.may_condense();
  }

  /// Whether any species can condense.
  [[nodiscard]] bool has_bosons() const { return has_bosons_; }

  /// Whether `point` and `target` have zero densities by symmetry.
  [[nodiscard]] bool is_neutral(const Point<Real>& point, const Conserved<Real>& conserved,
                                const std::vector<Real>& target) const {
    return ensemble_.composition().is_neutral(point.mu, target.data() + 1) && all_zero(conserved.gross, 1);
  }

  /// Moves `point` one step toward `target`, which is (E, n). Returns the relative size of Newton's full step.
  Real step(Point<Real>& point, const Conserved<Real>& conserved, const Sensitivity<Real>& sensitivity,
            const std::vector<Real>& target, bool fixed_temperature = false) {
    residual_.resize(target.size());
    for (std::size_t a = 0; a < target.size(); ++a) residual_[a] = target[a] - conserved.values[a];
    sensitivity.inverse.apply(residual_, change_);
    Real size = size_of(point, sensitivity);
    if (!isfinite(size))
      fail<PrecisionError>({"Landau matching overflows the number type at T = ", 1 / point.beta, " GeV"});

    Real fraction = 1;
    if (size > Real(1) / 4096 || has_bosons_) {
      // Far from the target, E is closer to a power of T than to a linear function.
      const Real ratio = target[0] / conserved.values[0];
      const bool far = !fixed_temperature && conserved.condensed == no_index && abs(ratio - 1) > Real(1) / 4096;
      if (far) {
        const Real factor = log(ratio) / (ratio - 1);
        for (Real& change : change_) change *= factor;
      }
      fraction = safe_fraction(ensemble_, point, change_);
      if (far && fraction == 1 && !has_bosons_ && change_[0] != 0) {
        const Real relative = -change_[0] / point.beta;
        fraction = expm1(relative) / relative;
      }
    }
    move_by(point, change_, fraction);
    return size;
  }

  /// Iterates from `point` to the precision of the number type, and leaves the ensemble evaluated at the result.
  void solve(Point<Real>& point, const std::vector<Real>& target, Conserved<Real>& conserved,
             Sensitivity<Real>& sensitivity, bool fixed_temperature = false) {
    bool converged = false;
    int settled = 0;  // Small steps in a row with a condensate.
    for (int iteration = 0; iteration < 2000; ++iteration) {
      ensemble_.settle(point, conserved);
      if (converged || settled > 8) ensemble_.require_no_condensate(point, conserved);
      sensitivity.update(point, conserved, fixed_temperature, is_neutral(point, conserved, target));
      if (converged) return;
      const Real size = step(point, conserved, sensitivity, target, fixed_temperature);
      settled = conserved.condensed != no_index && size < Real(1) / 1024 ? settled + 1 : 0;
      converged = conserved.condensed == no_index &&
                  (size <= min<Real>(8 * sensitivity.noise(), Real(1) / 1024) ||
                   (!has_bosons_ && square(size) * sensitivity.amplification * 4096 < epsilon<Real>()));
    }
    ensemble_.require_no_condensate(point, conserved);
    sensitivity.require(default_tolerance<Real>(), point);
    fail<ConvergenceError>(
        {"no temperature and chemical potentials were found for these densities; the search ended at T = ",
         1 / point.beta, " GeV"});
  }

 private:
  [[nodiscard]] Real size_of(const Point<Real>& point, const Sensitivity<Real>& sensitivity) const {
    Real size = 0;
    for (std::size_t a = 0; a < change_.size(); ++a) {
      if (change_[a] == 0) continue;
      const Real scale = sensitivity.scales[a];
      const Real relative = abs(change_[a]) / (a == 0 ? scale : max<Real>(scale, min<Real>(abs(change_[a]), 1)));
      if (!(relative <= size)) size = relative;
    }
    if (!has_bosons_) return size;
    // Near condensation the densities vary as the square root of the gap; a change below its rounding does not count.
    for (const auto& component : ensemble_.components()) {
      if (!component.may_condense() || component.mass == 0) continue;
      const Level<Real> level(component, point);
      if (level.gap > Real(1) / 4 || level.gap < ensemble_.edge(component, level)) continue;
      const Real step = abs(gap_change(component, level.sign, change_, point.mu.size())) - level.rounding;
      size = max<Real>(size, step * sqrt(min<Real>(level.beta * component.mass, 1) / level.gap));
    }
    return size;
  }

  Ensemble<Real>& ensemble_;
  bool has_bosons_ = false;
  std::vector<Real> residual_;
  std::vector<Real> change_;
};

/// The equilibrium point with the densities `target` = (E, n), searched from `guess`.
template <class Real>
Point<Real> landau_match(const Composition<Real>& composition, const std::vector<Real>& target, Point<Real> guess) {
  Ensemble<Real> ensemble(composition);
  Conserved<Real> conserved;
  Sensitivity<Real> sensitivity;
  keep_clear_of_condensation(composition.components(), guess);
  LandauMatcher<Real>(ensemble, default_tolerance<Real>()).solve(guess, target, conserved, sensitivity);
  return guess;
}

/// The same without a guess. The search starts hot, where every species is present.
template <class Real>
Point<Real> landau_match(const Composition<Real>& composition, const std::vector<Real>& target) {
  Real temperature = sqrt(sqrt(target[0] * integer_power(hbar_c<Real>(), 3)));
  for (const auto& particle : composition.particles()) temperature = max<Real>(temperature, particle.mass / 4);
  const Point<Real> hot{1 / temperature, std::vector<Real>(composition.charge_count())};
  std::string reason;
  try {
    return landau_match(composition, target, hot);
  } catch (const PrecisionError& failure) {
    reason = failure.what();
  } catch (const ConvergenceError& failure) {
    reason = failure.what();
  }
  fail<NoEquilibriumError>(
      {"no equilibrium was found with the energy density ", target[0], " GeV/fm^3 and these densities: ", reason});
}

}  // namespace kinmix::detail
