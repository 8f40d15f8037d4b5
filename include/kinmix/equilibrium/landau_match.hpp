/// @file
/// Landau matching: the temperature and chemical potentials that give required energy and charge densities.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "kinmix/equilibrium/sensitivity.hpp"

namespace kinmix::detail {

/// Keeps a change of (−1/T, μ/T) within the range where a linear model is a guide and the bosons do not condense.
template <class Real>
class StepLimits {
 public:
  /// @param tolerance sets how close to condensation a state can be resolved.
  StepLimits(const Ensemble<Real>& ensemble, const Real& tolerance)
      : ensemble_(ensemble), edge_(max<Real>(16 * epsilon<Real>(), square(2 * epsilon<Real>() / tolerance))) {
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
      const auto& component = ensemble.components()[k];
      if (component.charged && component.statistics->condenses()) bosons_.push_back(k);
    }
  }

  /// The charged components that can condense.
  [[nodiscard]] const std::vector<std::size_t>& bosons() const { return bosons_; }

  static std::array<Real, 2> signs() { return {Real(-1), Real(1)}; }

  /// The change of (m − μ)/T of a component's particle (`sign` = 1) or antiparticle (−1).
  static Real gap_change(const Component<Real>& component, const Real& sign, const std::vector<Real>& change, std::size_t charges) {
    Real shift = 0;
    for (std::size_t c = 0; c < charges; ++c) shift += component.charges[c] * change[c + 1];
    return -component.coldness * (component.mass * change[0] + sign * shift);
  }

  /// The smallest (m − μ)/T of a boson. Near it the densities vary as its square root, which magnifies its rounding.
  [[nodiscard]] Real smallest_gap(const Component<Real>& component, const Level<Real>& level) const {
    const Real z = level.beta * component.mass;
    return min<Real>(edge_ * z * max<Real>(z, 1), z / 64);
  }

  /// How far a boson's (m − μ)/T may fall in one step.
  [[nodiscard]] Real room(const Component<Real>& component, const Level<Real>& level, const Real& sign) const {
    const Real gap = sign == level.sign ? level.gap : Real(level.gap + level.split);
    return max<Real>(gap - max<Real>(smallest_gap(component, level), component.mass > 0 ? gap / 8 : Real(0)), 0);
  }

  /// The fraction of `change` that is safe.
  [[nodiscard]] Real safe_fraction(const Point<Real>& point, const std::vector<Real>& change) const {
    Real fraction = 1;
    const auto limit = [&](const Real& size, const Real& allowed) {
      if (size * fraction > allowed) fraction = allowed / size;
    };
    limit(abs(change[0]), point.beta / 2);
    for (const auto& component : ensemble_.components()) {
      for (const Real& sign : signs()) {
        if (sign < 0 && !component.paired()) continue;
        const Real step = gap_change(component, sign, change, point.mu.size());
        const bool may_condense = component.charged && component.statistics->condenses();
        if (abs(step) < 2 && !(may_condense && step < 0)) continue;
        const Level<Real> level(component, point);
        const Real gap = sign == level.sign ? level.gap : Real(level.gap + level.split);
        const bool sea = gap < 0 && component.statistics->family() != Family::boltzmann;
        limit(abs(step), 2 + abs(gap) / (sea || step > 0 ? 4 : 16) + max<Real>(gap - exponent_range<Real>, 0));
        if (may_condense) limit(-step - 8 * epsilon<Real>() * abs(change[0]) * component.mass, room(component, level, sign));
      }
    }
    return fraction;
  }

  /// Adds `fraction` × `change` to (−1/T, μ/T).
  void move(Point<Real>& point, const std::vector<Real>& change, const Real& fraction) const {
    point.beta -= fraction * change[0];
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      point.mu[c] += fraction * (change[c + 1] + point.mu[c] * change[0]) / point.beta;
    }
    // A massless boson may sit at μ = 0 exactly; rounding must not take it across.
    for (const std::size_t k : bosons_) {
      const auto& component = ensemble_.components()[k];
      const Level<Real> level(component, point);
      if (level.gap >= 0) continue;
      for (std::size_t c = 0; c < point.mu.size(); ++c) {
        if (component.charges[c] == 0) continue;
        point.mu[c] += 2 * level.sign * level.gap / (level.beta * component.charges[c]);
        break;
      }
    }
  }

  [[noreturn]] void report_condensation(const Component<Real>& component, const Real& sign, const Point<Real>& point) const {
    fail<CondensationError>({"Bose condensation of ", ensemble_.name_of(component, sign),
                             ": its chemical potential reaches its mass ", component.mass, " GeV at T = ",
                             1 / (point.beta * component.coldness), " GeV"});
  }

 private:
  const Ensemble<Real>& ensemble_;
  Real edge_;
  std::vector<std::size_t> bosons_;
};

/// Newton's method in (−1/T, μ/T). It minimises the convex function βP + βE − α·n, so small steps converge from
/// anywhere. A step that would condense a boson slides along that boundary; a minimum on it means condensation.
template <class Real>
class LandauMatcher {
 public:
  LandauMatcher(Ensemble<Real>& ensemble, const Real& tolerance) : ensemble_(ensemble), limits_(ensemble, tolerance) {}

  [[nodiscard]] const StepLimits<Real>& limits() const { return limits_; }

  /// Whether `point` and `target` have zero densities by symmetry.
  [[nodiscard]] bool is_neutral(const Point<Real>& point, const Conserved<Real>& conserved, const std::vector<Real>& target) const {
    return ensemble_.composition().symmetric() && all_zero(point.mu) && all_zero(conserved.gross, 1) && all_zero(target, 1);
  }

  /// Moves `point` one step toward `target`, which is (E, n). Returns the relative size of Newton's full step.
  Real step(Point<Real>& point, const Conserved<Real>& conserved, const Sensitivity<Real>& sensitivity,
            const std::vector<Real>& target, bool fixed_temperature = false) {
    residual_.resize(target.size());
    for (std::size_t a = 0; a < target.size(); ++a) residual_[a] = target[a] - conserved.values[a];
    // Far from the target, E is closer to a power of T than to a linear function.
    const Real excess = fixed_temperature ? Real(0) : Real(residual_[0] / conserved.values[0]);
    const bool far = abs(excess) > Real(1) / 4096;
    if (far) {
      const Real factor = log(target[0] / conserved.values[0]) / excess;
      for (Real& residual : residual_) residual *= factor;
    }
    sensitivity.inverse.apply(residual_, change_);
    const Real size = size_of(point, sensitivity);
    if (!isfinite(size)) fail<PrecisionError>({"Landau matching overflows the number type at T = ", 1 / point.beta, " GeV"});
    if (!limits_.bosons().empty()) slide(point, sensitivity, size);

    Real fraction = size < Real(1) / 4096 && limits_.bosons().empty() ? Real(1) : limits_.safe_fraction(point, change_);
    if (far && fraction == 1 && limits_.bosons().empty() && change_[0] != 0) {
      const Real relative = -change_[0] / point.beta;
      fraction = expm1(relative) / relative;
    }
    limits_.move(point, change_, fraction);
    return size;
  }

  /// Iterates from `point` to the precision of the number type, and leaves the ensemble evaluated at the result.
  void solve(Point<Real>& point, const std::vector<Real>& target, Conserved<Real>& conserved,
             Sensitivity<Real>& sensitivity, bool fixed_temperature = false) {
    bool converged = false;
    for (int iteration = 0; iteration < 2000; ++iteration) {
      ensemble_.settle(point, conserved);
      sensitivity.update(point, conserved, fixed_temperature, is_neutral(point, conserved, target));
      if (converged) return;
      const Real size = step(point, conserved, sensitivity, target, fixed_temperature);
      converged = size <= min<Real>(8 * sensitivity.noise(), Real(1) / 1024) ||
                  (limits_.bosons().empty() && square(size) * sensitivity.amplification * 4096 < epsilon<Real>());
    }
    fail<ConvergenceError>({"no temperature and chemical potentials were found for these densities; the search ended at T = ",
                            1 / point.beta, " GeV"});
  }

 private:
  [[nodiscard]] Real size_of(const Point<Real>& point, const Sensitivity<Real>& sensitivity) const {
    Real size = 0;
    for (std::size_t a = 0; a < change_.size(); ++a) {
      if (change_[a] == 0) continue;
      const Real relative = abs(change_[a]) / max<Real>(sensitivity.scales[a], min<Real>(abs(change_[a]), 1));
      if (!(relative <= size)) size = relative;
    }
    // Near condensation the densities vary as the square root of the gap; a change below its rounding does not count.
    for (const std::size_t k : limits_.bosons()) {
      const auto& component = ensemble_.components()[k];
      const Level<Real> level(component, point);
      if (component.mass == 0 || level.gap > Real(1) / 4) continue;
      const Real step = abs(StepLimits<Real>::gap_change(component, level.sign, change_, point.mu.size()));
      const Real z = level.beta * component.mass;
      size = max<Real>(size, (step - 4 * epsilon<Real>() * z) * min<Real>(z, 1) / sqrt(level.gap * min<Real>(z, 1)));
    }
    return size;
  }

  /// Replaces a step that crosses a boson's boundary by the best one that stops short of it.
  void slide(const Point<Real>& point, const Sensitivity<Real>& sensitivity, const Real& size) {
    const Component<Real>* worst = nullptr;
    Real sign = 1;
    Real excess = 0;
    for (const std::size_t k : limits_.bosons()) {
      const auto& component = ensemble_.components()[k];
      const Level<Real> level(component, point);
      for (const Real& s : StepLimits<Real>::signs()) {
        if (s < 0 && !component.paired()) continue;
        const Real over = -StepLimits<Real>::gap_change(component, s, change_, point.mu.size()) - limits_.room(component, level, s);
        if (over <= excess) continue;
        worst = &component;
        sign = s;
        excess = over;
      }
    }
    if (worst == nullptr) return;
    residual_[0] = worst->mass;
    for (std::size_t c = 0; c < point.mu.size(); ++c) residual_[c + 1] = sign * worst->charges[c];
    sensitivity.inverse.apply(residual_, normal_);
    // Stop a little short, so that rounding cannot make the same boundary block the step.
    excess *= 1 + 64 * epsilon<Real>();
    const Real multiplier = excess / StepLimits<Real>::gap_change(*worst, sign, normal_, point.mu.size());
    for (std::size_t a = 0; a < change_.size(); ++a) change_[a] += multiplier * normal_[a];

    const Level<Real> level(*worst, point);
    const bool at_edge = level.gap <= 2 * limits_.smallest_gap(*worst, level) + (worst->mass == 0 ? sensitivity.noise() : Real(0));
    if (!at_edge || size <= 8 * sensitivity.noise()) return;
    const Real moved = size_of(point, sensitivity) * limits_.safe_fraction(point, change_);
    if (moved <= min<Real>(size, Real(1) / 1024) / 64) limits_.report_condensation(*worst, sign, point);
  }

  Ensemble<Real>& ensemble_;
  StepLimits<Real> limits_;
  std::vector<Real> residual_;
  std::vector<Real> change_;
  std::vector<Real> normal_;
};

/// Shrinks the chemical potentials of a first guess until no boson is near condensation.
template <class Real>
void keep_clear_of_condensation(const std::vector<Component<Real>>& components, Point<Real>& point) {
  for (const auto& component : components) {
    if (!component.charged || !component.statistics->condenses()) continue;
    const Level<Real> level(component, point);
    const Real potential = component.mass - level.gap / level.beta;
    const Real highest = max<Real>(component.mass * 7 / 8, component.mass - 1 / (8 * level.beta));
    if (potential <= highest) continue;
    for (Real& mu : point.mu) mu *= highest / potential;
  }
}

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
  fail<NoEquilibriumError>({"no equilibrium was found with the energy density ", target[0], " GeV/fm^3 and these densities: ", reason});
}

}  // namespace kinmix::detail
