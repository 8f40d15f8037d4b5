/// @file
/// The matching of a fluid that is known by P(T) alone: E = T dP/dT − P is solved for T.
#pragma once

#include "kinmix/equilibrium/detail/pressure_law.hpp"
#include "kinmix/evolution/detail/matching/matching.hpp"

namespace kinmix::detail {

template <class Real>
class FluidMatching final : public Matching<Real> {
 public:
  FluidMatching(const MatchingProblem<Real>& problem, const PressureLaw<Real>& law)
      : problem_(problem), panel_(problem.panel), law_(law) {
    constexpr int roundings = 16;  // P(T) may be a long formula.
    panel_.noise = roundings * epsilon<Real>();
  }

  void match_start() override {
    const auto& given = problem_.initial_conditions;
    panel_.points[last].beta = 1 / law_.temperature_at(given.energy, 1 / given.guess.beta);
    evaluate_node(last);
  }

  Real advance(const Real& heating) override {
    start_ = panel_.points[last].beta;
    warming_ = heating / panel_.energy[last] * warming_per_energy_[last];
    return warming_;
  }

  void predict() override {
    for (int j = 0; j < order; ++j)
      panel_.points[j].beta = start_ * exp(-warming_ * problem_.frame.width * PanelRule<Real>::get().nodes[j]);
  }

  const Equilibrium<Real>& evaluate_node(int node) override {
    equilibrium_ = law_.fluid_at(1 / panel_.points[node].beta);
    const Real& energy = equilibrium_.energy_density;
    warming_per_energy_[node] = equilibrium_.sound_speed_squared * energy / (energy + equilibrium_.pressure);
    panel_.energy[node] = energy;
    panel_.take(node, equilibrium_);
    panel_.relaxation_time[node] = problem_.model.relaxation_time(problem_.frame.tau[node], equilibrium_);
    return equilibrium_;
  }

  void record(const Real& uncertainty, PanelRecord<Real>& record) const override {
    record_equilibrium(problem_, uncertainty, record);
  }

  /// Newton's step δ ln T = (d ln T/d ln E) ln(E_wanted/E).
  Real step(const Nodes<Real>& energy) override {
    Real size = 0;
    for (int j = 0; j < order; ++j) {
      const Real warming = log(energy[j] / panel_.energy[j]) * warming_per_energy_[j];
      panel_.points[j].beta *= exp(-limited_logarithm(warming));
      size = max<Real>(size, abs(warming));
    }
    return size;
  }

  [[nodiscard]] const Equilibrium<Real>& equilibrium() const override { return equilibrium_; }

 private:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  MatchingProblem<Real> problem_;
  PanelEquilibrium<Real>& panel_;
  const PressureLaw<Real>& law_;
  Equilibrium<Real> equilibrium_;
  Nodes<Real> warming_per_energy_;  ///< d ln T/d ln E = c_s² E/(E + P).
  Real start_ = 1;                  ///< 1/T at the panel's start.
  Real warming_ = 0;                ///< d ln T/ds there.
};

}  // namespace kinmix::detail
