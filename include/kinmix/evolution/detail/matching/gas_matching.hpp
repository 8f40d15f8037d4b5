/// @file
/// The equilibrium of a gas at the nodes of a panel, which both of its matchings need.
#pragma once

#include <cstddef>

#include "kinmix/equilibrium/detail/landau_match.hpp"
#include "kinmix/evolution/detail/matching/matching.hpp"

namespace kinmix::detail {

template <class Real>
class GasMatching : public Matching<Real> {
 public:
  KINMIX_DETAIL_HINT(cold)
  explicit GasMatching(const MatchingProblem<Real>& its_problem)
      : problem(its_problem),
        panel(problem.panel),
        ensemble(*problem.model.composition),
        matcher(ensemble, problem.tolerance),
        thermodynamics(*problem.model.composition) {
    const std::size_t charges = problem.model.composition->charge_count();
    panel.kappa.resize(charges);
    panel.density_error.resize(charges);
    panel.conserved = &conserved;
    panel.sensitivities = &sensitivities;
    panel.basis = &ensemble.basis();
    ensemble.grids().blueshift = problem.initial_conditions.blueshift;
    matcher.aim_at(problem.initial_conditions.charges);
  }

  /// (E, n), their susceptibility χ and τ_eq at every node. The pressure and the viscosities are added only where a
  /// sweep needs them.
  void evaluate(const SweepControl<Real>& control) final {
    if (control.is_closing() || control.is_moving() || ensemble.is_near_condensation()) adapt_grids(control.is_first());
    const bool complete = control.is_closing() || problem.dynamics.reads_equilibrium() ||
                          !needs_temperature_only(problem.model.relaxation_time);
    panel.noise = 0;
    if (complete) panel.mean_gap = panel.bulk_modulus_noise = 0;
    for (int first = 0; first < order; first += lanes) {
      ensemble.evaluate(&panel.points[first], lanes, conserved[first]);
      matcher.linearise(conserved[first], sensitivities[first], block_from(panel.dilution, first));
      measure_block(first, complete);
      problem.dynamics.observe_block(first, ensemble);
      for (int j = first; j < first + lanes; ++j) {
        measure_node(j, complete);
        if (complete) problem.dynamics.observe(j, panel, thermodynamics.state);
      }
      panel.noise = (std::max)(panel.noise, sensitivities[first].noise());
    }
  }

  [[nodiscard]] const Equilibrium<Real>& equilibrium() const final { return thermodynamics.state; }

  void require_physical() const final {
    for (int j = 0; j < order; ++j) ensemble.require_no_condensate(panel.points[j], conserved[j], lane_of<Real>(j));
  }

  void require_resolvable() const final { sensitivities[last].require(problem.tolerance, panel.points[last]); }

 protected:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;
  static constexpr int lanes = Block<Real>::size();

  /// Adds to `thermodynamics`, which is that of the gas at a node, whatever else the matter has.
  virtual void complete_equilibrium(int /*node*/) {}

  /// Copies an evaluation at the last node alone into the panel.
  void measure_last() {
    panel.charges = matcher.required();
    measure_block(order - lanes, true);
    measure_node(last, true);
    panel.noise = (std::max)(panel.noise, sensitivities[last].noise());
  }

  /// Sets the accuracy of the momentum integrals for the panel that starts at the last node.
  void choose_quadrature() {
    const double e_folds =
        quadrature_e_folds(problem.accuracy(), sensitivities[last].amplification[lanes - 1], panel.rate(last));
    if (e_folds != ensemble.grids().planner.e_folds()) ensemble.grids().planner = GridPlanner(e_folds);
  }

  MatchingProblem<Real> problem;
  PanelState<Real>& panel;
  Ensemble<Real> ensemble;
  LandauMatcher<Real> matcher;
  Thermodynamics<Real> thermodynamics;
  PerBlock<Real, Conserved<Real>> conserved;
  PerBlock<Real, Sensitivity<Real>> sensitivities;

 private:
  void adapt_grids(bool may_coarsen) {
    ensemble.plan_for_panel(panel.points);
    ensemble.adapt_grids(may_coarsen);
    if (const auto& grid = ensemble.grids().massive())
      problem.work.momentum_nodes = (std::max)(problem.work.momentum_nodes, grid->shells.size() * block_size<Real>);
  }

  /// Copies the ensemble's last evaluation, which was for the nodes from `first`, into the panel.
  void measure_block(int first, bool complete) {
    const Conserved<Real>& block = conserved[first];
    const Block<Real> dilution = block_from(panel.dilution, first);
    temperatures_ = Real(1) / block.at.beta;
    block.values[0].store(&panel.energy[first]);
    for (std::size_t c = 0; c < panel.charges.size(); ++c)
      ((block.values[c + 1] - dilution * panel.charges[c]) / dilution).store(&panel.density_error[c][first]);
    if (complete) thermodynamics.integrate(ensemble, block, sensitivities[first]);
  }

  /// After measure_block, computes what the policies take one node at a time.
  void measure_node(int j, bool complete) {
    thermodynamics.state.temperature = temperatures_[lane_of<Real>(j)];
    if (complete) {
      thermodynamics.select(lane_of<Real>(j), ensemble.basis(), conserved[j]);
      complete_equilibrium(j);
      panel.take(j, thermodynamics);
    }
    panel.relaxation_time[j] = problem.model.relaxation_time(panel.tau[j], thermodynamics.state);
  }

  Block<Real> temperatures_;  ///< Those of the last evaluation.
};

}  // namespace kinmix::detail
