/// @file
/// The conservation laws on one panel: d ln(EV)/ds = −(h_L P_L + 2h_T P_T)/E and nV = const, with V = a_T² a_L.
///
/// In these variables the right-hand side depends only weakly on the unknown, however small τ_eq is. Sweeps of
/// fixed-point iteration therefore converge fast, and each takes one step of the Matching at every node.
#pragma once

#include <memory>

#include "kinmix/evolution/detail/matching/matching.hpp"
#include "kinmix/evolution/detail/trajectory.hpp"
#include "kinmix/numerics/detail/host/interruption.hpp"

namespace kinmix::detail {

template <class Real>
class PanelSolver {
 public:
  KINMIX_DETAIL_HINT(cold)
  PanelSolver(const Model<Real>& model, Dynamics<Real>& dynamics, const InitialConditions<Real>& initial_conditions,
              Trajectory<Real>& trajectory)
      : problem_{model, initial_conditions, panel_, panel_, trajectory.work, trajectory.tolerance},
        dynamics_(dynamics),
        matching_(model.matter->matching(problem_)) {}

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
    dynamics_.begin(panel_);
    for (SweepControl<Real> control(problem_.accuracy());;) {
      allow_interruption();
      panel_.may_be_final = control.may_be_final();
      evaluate(control);
      problem_.work.equilibrium_evaluations += panel_order<Real>;
      panel_.residual = conserve();
      const Verdict verdict = control.judge(panel_);
      if (verdict == Verdict::converged || control.converges_slowly()) matching_->require_physical();
      if (verdict != Verdict::go_on) return verdict == Verdict::converged;
    }
  }

  /// Writes all columns of the solved panel, or of the start.
  void record(const PanelStresses<Real>& stresses, PanelRecord<Real>& record) const {
    record[energy_column] = relative_column(panel_.comoving_energy, panel_.noise);
    matching_->record(panel_.noise + panel_.residual, record);
    record_stresses(panel_, stresses, record);
    dynamics_.record(panel_, record);
  }

 private:
  static constexpr int last = panel_order<Real> - 1;

  /// Has the matching find the equilibrium at every node, and hands that to the dynamics. The pressure and the
  /// viscosities are computed only in a sweep that needs them.
  void evaluate(const SweepControl<Real>& control) {
    const bool complete = control.may_be_final() || dynamics_.reads_equilibrium() ||
                          !needs_temperature_only(problem_.model.relaxation_time);
    matching_->begin_sweep(control, complete);
    for (int first = 0; first <= last; first += Block<Real>::size()) {
      if (const auto* gas = matching_->evaluate_block(first)) dynamics_.observe_block(first, *gas);
      for (int j = first; j < first + Block<Real>::size(); ++j) {
        const Equilibrium<Real>& equilibrium = matching_->evaluate_node(j);
        if (complete) dynamics_.observe(j, panel_, equilibrium);
      }
    }
  }

  /// d ln(EV)/ds = −loss, with the theory's pressures. Moves T and μ toward that E, and returns the relative change.
  Real conserve() {
    Nodes<Real> loss;
    const Real change = dynamics_.update(panel_, loss);
    panel_.comoving_energy = panel_.energy_after(loss);
    if (const auto* model = dynamics_.loss_model()) anticipate(*model);
    const Nodes<Real> energy = panel_.comoving_energy * panel_.dilution;
    if (Real sum = energy.sum(); !isfinite(sum)) return sum;
    return max<Real>(change, matching_->step(energy));
  }

  /// Adds to the new E what further sweeps would: δ ln E = −∫ ds (∂loss/∂ ln E) δ ln E, in the theory's linear model.
  void anticipate(const LossModel<Real>& model) {
    const Real linear = Real(1) / 4;  // Larger changes are beyond that model.
    constexpr int rounds = 5;         // They converge like the sweeps, and the model is good to a few digits only.
    const Nodes<Real> first = panel_.comoving_energy * panel_.dilution / panel_.energy - Real(1);
    Nodes<Real> further{0};
    for (int round = 0; round < rounds; ++round) {
      const Nodes<Real> change = first + further;
      const Nodes<Real> loss = product(model.slopes, change) + (model.own * change + model.shift);
      further = product(PanelRule<Real>::get().integration, loss) * Real(-panel_.width);
    }
    if (largest(first) < linear && largest(further) < linear)
      panel_.comoving_energy += panel_.comoving_energy * further;
  }

  PanelState<Real> panel_;
  MatchingProblem<Real> problem_;
  Dynamics<Real>& dynamics_;
  std::unique_ptr<Matching<Real>> matching_;
  Real start_tau_ = 0;
  Real start_dilution_ = 1;
};

}  // namespace kinmix::detail
