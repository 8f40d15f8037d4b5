/// @file
/// The matching of a fluid that is known by P(T, μ) alone: one Newton step for (ln T, μ/T) at every node in each sweep.
#pragma once

#include <cstddef>

#include "kinmix/equilibrium/detail/fluid/fluid_match.hpp"
#include "kinmix/evolution/detail/matching/matching.hpp"

namespace kinmix::detail {

/// An equilibrium with the names of a law's charges, and no values yet.
template <class Real>
Equilibrium<Real> empty_equilibrium(const FluidLaw<Real>& law) {
  Equilibrium<Real> state;
  for (const auto& name : law.charges()) state.charges.push_back({name});
  state.kappa_charges.resize(state.charges.size());
  return state;
}

template <class Real>
class FluidMatching final : public Matching<Real> {
 public:
  FluidMatching(const MatchingProblem<Real>& problem, const FluidLaw<Real>& law)
      : problem_(problem),
        panel_(problem.panel),
        law_(law),
        densities_(problem.initial_conditions.charges.total()),
        equilibrium_(empty_equilibrium(law)) {}

  void match_start() override {
    const auto& given = problem_.initial_conditions;
    const FluidState<Real> state = match_fluid(law_, given.energy, densities_, given.guess);
    panel_.points[last] = {1 / state.temperature, state.mu};
    evaluate_node(last);
  }

  Real advance(const Real& heating) override {
    start_ = states_[last];
    const Real thinning = expansion_of(problem_.frame.rates_at(last)) * problem_.frame.dilution[last];
    PerCharge<Real> changes{heating};
    for (const Real& density : densities_) changes.push_back(-thinning * density);
    slope_ = start_.step_for(std::move(changes));
    return slope_[0];
  }

  void predict() override {
    for (int j = 0; j < order; ++j)
      start_.move(slope_, problem_.frame.width * PanelRule<Real>::get().nodes[j], panel_.points[j]);
  }

  void begin_sweep(const SweepControl<Real>& /*control*/, bool /*complete*/) override { panel_.noise = 0; }

  const Equilibrium<Real>& evaluate_node(int node) override {
    FluidState<Real>& state = states_[node];
    law_.evaluate(1 / panel_.points[node].beta, panel_.points[node].mu, state);
    if (problem_.model.geometry.is_de_sitter() && FluidLaw<Real>::has_trace(state)) {
      fail<NoSolution>({"at ", law_.place_of(state), " the equation of state has E/P = ",
                        state.energy / state.pressure.value, ", and Gubser's flow needs 3"});
    }
    state.describe(equilibrium_);
    panel_.noise = max<Real>(panel_.noise, state.noise());
    panel_.energy[node] = state.energy;
    panel_.take(node, equilibrium_);
    panel_.relaxation_time[node] = problem_.model.relaxation_time(problem_.frame.tau[node], equilibrium_);
    return equilibrium_;
  }

  /// Adds μ/T of each charge to the usual columns. Its error is relative to at least 1.
  void record(const Real& uncertainty, PanelRecord<Real>& record) const override {
    record_equilibrium(problem_, uncertainty, record);
    for (std::size_t c = 0; c < densities_.size(); ++c) {
      PanelColumn<Real>& column = record[first_charge_column + c];
      for (int j = problem_.frame.first_node; j < order; ++j)
        column.values[j] = panel_.points[j].mu[c] * panel_.points[j].beta;
      column.scale = max<Real>(smallest(column.values), 1);
      column.noise = panel_.noise * max<Real>(largest(column.values), 1);
    }
  }

  Real step(const Nodes<Real>& energy) override {
    Real largest_size = 0;
    for (int j = 0; j < order; ++j) {
      const auto step = states_[j].step_toward(energy[j], densities_, problem_.frame.dilution[j]);
      const Real size = states_[j].size_of(step);
      states_[j].move(step, trusted_length(size), panel_.points[j]);
      largest_size = max<Real>(largest_size, size);
    }
    return largest_size;
  }

  [[nodiscard]] const Equilibrium<Real>& equilibrium() const override { return equilibrium_; }

  void require_resolvable() const override {
    const FluidState<Real>& state = states_[last];
    if (state.noise() <= problem_.tolerance) return;
    fail<PrecisionError>(
        {"at ", law_.place_of(state),
         " the equation of state is nearly unstable, or so cold that E and n hardly fix T: rounding errors grow to ",
         state.noise(), ", above the tolerance ", problem_.tolerance});
  }

 private:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  MatchingProblem<Real> problem_;
  PanelEquilibrium<Real>& panel_;
  const FluidLaw<Real>& law_;
  PerCharge<Real> densities_;  ///< n V/V₀.
  Equilibrium<Real> equilibrium_;
  PerNode<Real, FluidState<Real>> states_;
  FluidState<Real> start_;                 ///< At the panel's start,
  typename FluidState<Real>::Step slope_;  ///< and d(ln T, μ/T)/ds there.
};

}  // namespace kinmix::detail
