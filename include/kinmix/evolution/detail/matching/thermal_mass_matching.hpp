/// @file
/// The matching of quasiparticles: T follows from E by the equation of state, and the masses follow from T.
#pragma once

#include "kinmix/evolution/detail/matching/gas_matching.hpp"

namespace kinmix::detail {

template <class Real>
class ThermalMassMatching final : public GasMatching<Real> {
  using Base = GasMatching<Real>;
  using Base::conserved, Base::ensemble, Base::matcher, Base::panel, Base::problem, Base::sensitivities;
  using Base::last, Base::order;

 public:
  explicit ThermalMassMatching(const MatchingProblem<Real>& its_problem)
      : Base(its_problem), masses_(*its_problem.model.masses) {
    panel.bulk_feels_energy = true;
  }

  KINMIX_DETAIL_HINT(cold) void match_start() override {
    const auto& given = problem.initial_conditions;
    panel.points[last] = point_of(*problem.model.composition, masses_.at_energy(given.energy, 1 / given.guess.beta));
    ensemble.settle(panel.points[last], conserved[last]);
    matcher.linearise(conserved[last], sensitivities[last]);
    this->measure_last();
  }

  Real advance(const Real& heating) override {
    start_ = panel.points[last];
    warming_ = heating / slopes_[last].energy * slopes_[last].warming;
    mass_growth_ = slopes_[last].mass_growth;
    this->choose_quadrature();
    return warming_;
  }

  /// Takes T and the masses to be exponential in s.
  void predict() override {
    for (int j = 0; j < order; ++j) {
      const Real warming = warming_ * panel.width * PanelRule<Real>::get().nodes[j];
      panel.points[j] = {start_.beta * exp(-warming), start_.mu, start_.mass_scale * exp(mass_growth_ * warming)};
    }
  }

  Real step(const Nodes<Real>& energy) override {
    Real size = 0;
    for (int j = 0; j < order; ++j) size = (std::max)(size, masses_.step(panel.points[j], slopes_[j], energy[j]));
    return size;
  }

 private:
  void complete_equilibrium(int node) override {
    slopes_[node] = masses_.dress(panel.points[node], this->thermodynamics);
    panel.energy[node] = slopes_[node].energy;
    sensitivities[node].amplification[lane_of<Real>(node)] = 4 * max<Real>(slopes_[node].amplification, 1);
  }

  const ThermalMasses<Real>& masses_;
  PerNode<Real, MassSlopes<Real>> slopes_;
  Point<Real> start_;
  Real warming_ = 0;      ///< d ln T/ds at the panel's start.
  Real mass_growth_ = 0;  ///< d ln z/d ln T there.
};

}  // namespace kinmix::detail
