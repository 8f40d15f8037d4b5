/// @file
/// Landau matching of a gas with constant masses: one Newton step for (−1/T, μ/T) at every node in each sweep.
#pragma once

#include "kinmix/evolution/detail/matching/gas_matching.hpp"

namespace kinmix::detail {

template <class Real>
class LandauMatching final : public GasMatching<Real> {
  using Base = GasMatching<Real>;
  using Base::conserved, Base::ensemble, Base::frame, Base::matcher, Base::panel, Base::problem, Base::sensitivities;
  using Base::lanes, Base::last, Base::order;

 public:
  using Base::Base;

  KINMIX_DETAIL_HINT(cold) void match_start() override {
    Point<Real>& point = panel.points[last];
    point = problem.initial_conditions.guess;
    keep_clear_of_condensation(ensemble.components(), point);
    matcher.solve(point, problem.initial_conditions.energy, conserved[last], sensitivities[last]);
    this->measure_last();
  }

  /// d(−1/T, μ/T)/ds = χ⁻¹ (dE/ds, −θn), where χ is the susceptibility.
  Real advance(const Real& heating) override {
    const Real dilution = frame.dilution[last];
    if (matcher.rebase(panel.points[last], conserved[last])) {
      matcher.linearise(conserved[last], sensitivities[last], Block<Real>(dilution));
      this->measure_last();
    }
    start_ = panel.points[last];
    PerCharge<Block<Real>> slopes;
    sensitivities[last].inverse.apply(
        matcher.target(Block<Real>(heating), Block<Real>(-expansion_of(frame.rates_at(last)) * dilution)), slopes);
    take_lane<Real>(slopes, lanes - 1, slope_);
    this->choose_quadrature();
    return slope_[0] / start_.beta;
  }

  /// Follows the tangent, with 1/T = β₀ exp(rate · s) and μ/T linear in 1/T, which also suits heavy particles.
  void predict() override {
    const Real rate = -slope_[0] / start_.beta;
    const Nodes<Real> lags = PanelRule<Real>::get().nodes * frame.width;
    const Nodes<Real> steps = rate == 0 ? lags : exponentials<1>(lags * rate) / rate;
    for (int j = 0; j < order; ++j) {
      panel.points[j] = start_;
      move_by(panel.points[j], slope_, steps[j]);
    }
  }

  Real step(const Nodes<Real>& energy) override {
    Real size = 0;
    for (int j = 0; j < order; j += lanes) {
      const auto& target = matcher.target(block_from(energy, j), block_from(frame.dilution, j));
      size = (std::max)(size, matcher.step(&panel.points[j], conserved[j], sensitivities[j], target));
    }
    return size;
  }

 private:
  Point<Real> start_;
  PerCharge<Real> slope_;  ///< d(−1/T, μ/T)/ds at the panel's start.
};

}  // namespace kinmix::detail
