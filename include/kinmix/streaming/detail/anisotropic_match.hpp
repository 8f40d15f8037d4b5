/// @file
/// The Romatschke-Strickland distribution, one for all species, that has given E, P_L and densities.
#pragma once

#include <cstddef>

#include "kinmix/equilibrium/detail/sensitivity.hpp"
#include "kinmix/equilibrium/detail/step_limits.hpp"
#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/streaming/detail/spheroid_moments.hpp"

namespace kinmix::detail {

template <class Real>
struct Spheroid {
  Point<Real> point;  ///< 1/Λ and the λ of the charges.
  Real stretch = 1;   ///< a = 1/√(1 + ξ).
};

/// What AnisotropicMatcher is to meet: the E and the densities of `state`, and P_L.
template <class Real>
PerCharge<Real> spheroid_target(const MatchedState<Real>& state, const Real& longitudinal) {
  if (!(longitudinal > 0 && longitudinal < state.energy_density))
    fail<NoEquilibriumError>({"no distribution has P_L/E = ", longitudinal / state.energy_density});
  PerCharge<Real> target{state.energy_density};
  for (const auto& charge : state.charges) target.push_back(charge.density);
  target.push_back(longitudinal);
  return target;
}

/// Newton's method in (−1/Λ, λ/Λ, ln a).
template <class Real>
class AnisotropicMatcher {
 public:
  /// What the conditions between E and P_L are: the charge densities, or for a single gas the trace.
  enum class Middle { densities, trace };

  AnisotropicMatcher(const Composition<Real>& composition, const Real& tolerance, Middle middle)
      : ensemble_(composition), middle_(middle) {
    ensemble_.condensation() = {tolerance, false};
  }

  /// Those of the last evaluation.
  [[nodiscard]] const SpheroidMoments<Real>& moments() const { return moments_; }

  /// Iterates to the precision of the number type.
  /// @param target (E, the middle conditions, P_L).
  void solve(Spheroid<Real>& shape, const PerCharge<Real>& target) {
    Fit fit{shape};
    follow(fit, target, true);
    shape = fit.shape;
  }

  /// A shape, with what moves it to a nearby target without an evaluation.
  struct Fit {
    Spheroid<Real> shape;
    PerCharge<Real> target = {};     ///< Which it meets; empty if that is not known.
    SmallMatrix<Real> inverse = {};  ///< Of Newton's matrix.
    GridPlan plan = {};
    Real drift = 1;  ///< How far the shape has moved since that plan.
  };

  /// Moves `fit` to `target`. The moments are then those of a shape that misses it by a small part of that move, so
  /// they converge along with a series of targets, mostly in one evaluation for each.
  /// @param fresh whether the grids may be made coarser.
  void follow(Fit& fit, const PerCharge<Real>& target, bool fresh) {
    Real allowed = 16 * epsilon<Real>();
    if (!fit.target.empty()) {
      const Real size = plan_step(fit, fit.target, target);
      if (take_step(fit)) allowed = max<Real>(allowed, size * min<Real>(size / Real(closest_lag), Real(closest_lag)));
    }
    fit.target.clear();
    bool converged = false;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      if (!(fit.drift < Real(small_drift)) || ensemble_.is_near_condensation()) {
        fit.plan = plan_for(fit.shape);
        fit.drift = 0;
      }
      ensemble_.adapt_grids(fit.plan, fresh);
      integrate(fit.shape);
      linearise(fit, target);
      const Real size = plan_step(fit, values_, target);
      if (!take_step(fit)) break;
      if (converged || size < allowed) {
        fit.target = target;
        return;
      }
      converged = size < sqrt(epsilon<Real>()) / 16;
    }
    fail<NoEquilibriumError>(
        {"no Romatschke-Strickland distribution has P_L/E = ", target.back() / target[0], " at these densities"});
  }

  void evaluate(const Spheroid<Real>& shape) {
    ensemble_.adapt_grids(plan_for(shape), true);
    integrate(shape);
  }

 private:
  GridPlan plan_for(const Spheroid<Real>& shape) {
    ensemble_.plan_for(shape.point, shape.stretch);
    return ensemble_.grids().take_plan();
  }

  void integrate(const Spheroid<Real>& shape) {
    ensemble_.evaluate(&shape.point, 1, conserved_);
    moments_.take(ensemble_, shape.stretch);
  }

  static constexpr double small_drift = 1.0 / 64;       ///< It stays within the margin of the grids.
  static constexpr double closest_lag = 1.0 / 16;       ///< However large a move, the moments follow it to this share.
  static constexpr int most_iterations = 1000;          ///< Limited steps cross the whole range of Λ and ξ in fewer.
  static constexpr double small_mismatch = 1.0 / 4096;  ///< Of E. It needs no damping.

  [[nodiscard]] bool is_density(std::size_t index, std::size_t size) const {
    return middle_ == Middle::densities && index > 0 && index + 1 < size;
  }

  /// Sets values_ and Newton's matrix from the last evaluation. All but the densities are matched in their logarithms,
  /// so J = ∂(ln E, n, ln P_L)/∂(−1/Λ, λ/Λ, ln a), where ∂E/∂ ln a = E + P_L and ∂P_L/∂ ln a = 3P_L − ∫ f p_L⁴/E³.
  void linearise(Fit& fit, const PerCharge<Real>& target) {
    const Spheroid<Real>& shape = fit.shape;
    const std::size_t last = target.size() - 1;
    jacobian_.resize(target.size());
    values_.resize(target.size());
    const auto set_row = [&](std::size_t index, const auto& row, const Real& by_stretch) {
      const Real inverse = 1 / row.value;
      for (std::size_t b = 0; b < last; ++b) jacobian_(index, b) = row.slope[b] * inverse;
      jacobian_(index, last) = by_stretch * inverse;
      values_[index] = row.value;
    };
    const auto& longitudinal = moments_.longitudinal();
    set_row(0, moments_.energy(), moments_.energy().value + longitudinal.value);
    set_row(last, longitudinal, 3 * longitudinal.value - moments_.longitudinal_flux());
    const bool neutral = ensemble_.composition().is_neutral(shape.point.mu, target.data() + 1);
    for (std::size_t c = 1; c < last; ++c) {
      if (middle_ == Middle::trace) {
        set_row(c, moments_.trace(), moments_.trace().value - moments_.trace_flux());
        continue;
      }
      for (std::size_t b = 0; b < last; ++b)
        jacobian_(c, b) = neutral ? Real(b == c ? 1 : 0) : Real(shape.stretch * conserved_.susceptibility(c, b)[0]);
      jacobian_(c, last) = values_[c] = shape.stretch * conserved_.values[c][0];
    }
    fit.inverse.invert(jacobian_, 0, target.size());
    if (!fit.inverse.has_full_rank()) {
      fail<PrecisionError>({"the anisotropic matching is singular at the scale ", 1 / shape.point.beta, " GeV"});
    }
  }

  /// Sets change_ = J⁻¹ (target − now), with logarithms for all but the densities, and returns its relative size.
  Real plan_step(const Fit& fit, const PerCharge<Real>& now, const PerCharge<Real>& target) {
    const std::size_t last = target.size() - 1;
    residual_.resize(target.size());
    residual_[0] = log(target[0] / now[0]);
    const Real excess = target[0] / now[0] - 1;
    const Real damping = abs(excess) > Real(small_mismatch) ? Real(residual_[0] / excess) : Real(1);
    for (std::size_t a = 1; a <= last; ++a)
      residual_[a] =
          is_density(a, target.size()) ? Real(damping * (target[a] - now[a])) : Real(log(target[a] / now[a]));
    fit.inverse.apply(residual_, change_);
    const Point<Real>& point = fit.shape.point;
    Real size = abs(change_[0]) / point.beta + abs(change_[last]);
    for (std::size_t c = 1; c < last; ++c) size += abs(change_[c]) / max<Real>(abs(point.beta * point.mu[c - 1]), 1);
    return size;
  }

  /// Takes as much of that step as is safe. Returns false if that is nothing.
  bool take_step(Fit& fit) const {
    Spheroid<Real>& shape = fit.shape;
    const Real fraction =
        min<Real>(safe_fraction(ensemble_, shape.point, change_), 1 / max<Real>(2 * abs(change_.back()), 1));
    if (!(fraction > epsilon<Real>())) return false;
    for (std::size_t a = 0; a < change_.size(); ++a)
      fit.drift += abs(change_[a]) / (a == 0 ? shape.point.beta : Real(1));
    move_by(shape.point, change_, fraction);
    shape.stretch *= exp(fraction * change_.back());
    return true;
  }

  Ensemble<Real> ensemble_;
  Middle middle_;
  Conserved<Real> conserved_;
  SpheroidMoments<Real> moments_;
  SmallMatrix<Real> jacobian_;
  PerCharge<Real> values_;  ///< Of the conditions.
  PerCharge<Real> residual_;
  PerCharge<Real> change_;
};

}  // namespace kinmix::detail
