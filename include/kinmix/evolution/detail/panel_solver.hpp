/// @file
/// The conservation laws on one panel: d ln(EV)/ds = −(h_L P_L + 2h_T P_T)/E and nV = const, with V = a_T² a_L.
///
/// In these variables the right-hand side depends only weakly on the unknown, however small τ_eq is. Sweeps of
/// fixed-point iteration therefore converge fast, and each takes one step of the Matching at every node.
#pragma once

#include <memory>

#include "kinmix/evolution/detail/matching/landau_matching.hpp"
#include "kinmix/evolution/detail/trajectory.hpp"
#include "kinmix/numerics/detail/interruption.hpp"

namespace kinmix::detail {

template <class Real>
class PanelSolver {
 public:
  KINMIX_DETAIL_HINT(cold)
  PanelSolver(const Model<Real>& model, Dynamics<Real>& dynamics, const InitialConditions<Real>& initial_conditions,
              Trajectory<Real>& trajectory)
      : problem_{model, initial_conditions, dynamics, panel_, trajectory.work, trajectory.tolerance},
        matching_((model.make_matching ? model.make_matching : make_matching<LandauMatching<Real>, Real>)(problem_)) {}

  [[nodiscard]] const PanelState<Real>& panel() const { return panel_; }
  [[nodiscard]] const Matching<Real>& matching() const { return *matching_; }

  /// Matches the state at the start, and presents it as the last node of a panel.
  KINMIX_DETAIL_HINT(cold) void match_start() {
    panel_.place_start(problem_.model.geometry, problem_.initial_conditions.tau);
    panel_.comoving_energy[last] = problem_.initial_conditions.energy;
    matching_->match_start();
  }

  /// Makes the last node the start of the next panel, and returns d ln T/ds there.
  /// @param loss −d ln(EV)/ds there.
  Real advance(const Real& loss) {
    start_tau_ = panel_.tau[last];
    start_dilution_ = panel_.dilution[last];
    panel_.start_energy = panel_.comoving_energy[last];
    panel_.jump = panel_.residual;
    return matching_->advance(-(expansion_of(panel_.rates_at(last)) + loss) * panel_.start_energy * start_dilution_);
  }

  /// Solves the panel of this width in s, which ends at the time `tau_end`. Returns whether the sweeps converge.
  bool solve(const Real& width, const Real& tau_end) {
    using Verdict = typename SweepControl<Real>::Verdict;
    panel_.place(problem_.model.geometry, start_tau_, start_dilution_, width, tau_end);
    matching_->predict();
    problem_.dynamics.begin(panel_);
    for (SweepControl<Real> control(problem_.accuracy());;) {
      allow_interruption();
      panel_.closing = control.is_closing();
      matching_->evaluate(control);
      problem_.work.equilibrium_evaluations += panel_order<Real>;
      panel_.residual = conserve();
      const Verdict verdict = control.judge(panel_);
      if (verdict == Verdict::converged || control.lingers()) matching_->require_physical();
      if (verdict != Verdict::go_on) return verdict == Verdict::converged;
    }
  }

 private:
  static constexpr int last = panel_order<Real> - 1;

  /// d ln(EV)/ds = −loss, with the theory's pressures. Moves T and μ toward that E, and returns the relative change.
  Real conserve() {
    Nodes<Real> loss;
    const Real change = problem_.dynamics.update(panel_, loss);
    panel_.comoving_energy = panel_.energy_after(loss);
    if (const auto* model = problem_.dynamics.loss_model()) anticipate(*model);
    const Nodes<Real> energy = panel_.comoving_energy * panel_.dilution;
    if (Real sum = energy.sum(); !isfinite(sum)) return sum;
    return max<Real>(change, matching_->step(energy));
  }

  /// Adds to the new E what further sweeps would: δ ln E = −∫ ds (∂loss/∂ ln E) δ ln E, in the theory's linear model.
  void anticipate(const LossModel<Real>& model) {
    constexpr int linear = 4;  // Changes above 1/this are beyond that model.
    constexpr int rounds = 5;  // They converge like the sweeps, and the model is good to a few digits only.
    const Nodes<Real> first = panel_.comoving_energy * panel_.dilution / panel_.energy - Real(1);
    Nodes<Real> further{0};
    for (int round = 0; round < rounds; ++round) {
      const Nodes<Real> change = first + further;
      const Nodes<Real> loss = product(model.slopes, change) + (model.own * change + model.shift);
      further = product(PanelRule<Real>::get().integration, loss) * Real(-panel_.width);
    }
    if (largest(first) * linear < 1 && largest(further) * linear < 1)
      panel_.comoving_energy += panel_.comoving_energy * further;
  }

  PanelState<Real> panel_;
  MatchingProblem<Real> problem_;
  std::unique_ptr<Matching<Real>> matching_;
  Real start_tau_ = 0;
  Real start_dilution_ = 1;
};

}  // namespace kinmix::detail
