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
        frame(problem.frame),
        panel(problem.panel),
        ensemble(*problem.model.composition),
        matcher(ensemble, problem.tolerance),
        thermodynamics(*problem.model.composition) {
    const std::size_t charges = problem.model.composition->charge_count();
    panel.kappa.resize(charges);
    panel.density_error.resize(charges);
    ensemble.grids().blueshift = problem.initial_conditions.blueshift;
    matcher.aim_at(problem.initial_conditions.charges);
  }

  void begin_sweep(const SweepControl<Real>& control, bool complete) final {
    if (control.may_be_final() || control.is_moving() || ensemble.is_near_condensation())
      adapt_grids(control.is_first());
    complete_ = complete;
    panel.noise = 0;
    if (complete) panel.mean_gap = panel.bulk_modulus_noise = 0;
  }

  /// (E, n) and their susceptibility χ.
  const Ensemble<Real>* evaluate_block(int first) final {
    ensemble.evaluate(&panel.points[first], lanes, conserved[first]);
    matcher.linearise(conserved[first], sensitivities[first], block_from(frame.dilution, first));
    measure_block(first);
    return &ensemble;
  }

  /// What the policies take one node at a time.
  const Equilibrium<Real>& evaluate_node(int j) final {
    thermodynamics.state.temperature = temperatures_[lane_of<Real>(j)];
    if (complete_) {
      thermodynamics.select(lane_of<Real>(j), ensemble.basis(), conserved[j]);
      complete_equilibrium(j);
      panel.take(j, thermodynamics);
    }
    panel.relaxation_time[j] = problem.model.relaxation_time(frame.tau[j], thermodynamics.state);
    if (lane_of<Real>(j) == lanes - 1) panel.noise = (std::max)(panel.noise, sensitivities[j].noise());
    return thermodynamics.state;
  }

  /// Adds μ/T of each charge to the usual columns.
  void record(const Real& uncertainty, PanelRecord<Real>& record) const override {
    record_equilibrium(problem, uncertainty, record);
    const std::size_t charges = panel.kappa.size();
    PerCharge<Real> potentials;
    for (int j = frame.first_node; j < order && charges > 0; ++j) {
      potentials = panel.points[j].mu;
      panel.basis.export_potentials(potentials.data());
      for (std::size_t c = 0; c < charges; ++c)
        record[first_charge_column + c].values[j] = potentials[c] * panel.points[j].beta;
    }
    for (std::size_t c = 0; c < charges && frame.first_node == 0; ++c) judge_potential(c, record);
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

  /// Copies an evaluation at the last node alone into the panel. The basis of the charges changes only before that.
  KINMIX_DETAIL_HINT(cold) void measure_last() {
    panel.charges = matcher.required();
    panel.basis = ensemble.basis();
    complete_ = true;
    measure_block(order - lanes);
    evaluate_node(last);
  }

  /// Sets the accuracy of the momentum integrals for the panel that starts at the last node.
  void choose_quadrature() {
    const double e_folds = quadrature_e_folds(problem.accuracy(), sensitivities[last].amplification[lanes - 1],
                                              frame.dtau_ds[last] / panel.relaxation_time[last]);
    if (e_folds != ensemble.grids().planner.e_folds()) ensemble.grids().planner = GridPlanner(e_folds);
  }

  MatchingProblem<Real> problem;
  const Frame<Real>& frame;
  PanelEquilibrium<Real>& panel;
  Ensemble<Real> ensemble;
  LandauMatcher<Real> matcher;
  Thermodynamics<Real> thermodynamics;
  PerBlock<Real, Conserved<Real>>& conserved = panel.conserved;
  PerBlock<Real, Sensitivity<Real>>& sensitivities = panel.sensitivities;

 private:
  void adapt_grids(bool may_coarsen) {
    ensemble.plan_for_panel(panel.points);
    ensemble.adapt_grids(may_coarsen);
    if (const auto& grid = ensemble.grids().massive())
      problem.work.momentum_nodes = (std::max)(problem.work.momentum_nodes, grid->shells.size() * block_size<Real>);
  }

  /// Copies the ensemble's last evaluation, which was for the nodes from `first`, into the panel.
  void measure_block(int first) {
    const Conserved<Real>& block = conserved[first];
    const Block<Real> dilution = block_from(frame.dilution, first);
    temperatures_ = Real(1) / block.at.beta;
    block.values[0].store(&panel.energy[first]);
    for (std::size_t c = 0; c < panel.charges.size(); ++c)
      ((block.values[c + 1] - dilution * panel.charges[c]) / dilution).store(&panel.density_error[c][first]);
    if (complete_) thermodynamics.integrate(ensemble, block, sensitivities[first]);
  }

  /// The error of μ/T is relative to at least 1, unless the terms that it is made of are smaller.
  void judge_potential(std::size_t charge, PanelRecord<Real>& record) const {
    PanelColumn<Real>& column = record[first_charge_column + charge];
    column.scale = (std::numeric_limits<Real>::max)();
    Real size = 0;
    for (int j = 0; j < order; j += lanes) {
      const Block<Real> terms = panel.basis.exported_size(charge, sensitivities[j].scales.data() + 1);
      column.scale =
          (std::min)(column.scale, higher(abs(block_from(column.values, j)), lower(terms, Real(1))).lowest());
      size = (std::max)(size, terms.highest());
    }
    // A potential without a net density of its own may hold nothing but the rounding errors of the others.
    const bool has_zero = std::find(panel.charges.begin(), panel.charges.end(), Real(0)) != panel.charges.end();
    for (std::size_t other = 0; other < panel.kappa.size() && has_zero; ++other)
      size = max<Real>(size, largest(record[first_charge_column + other].values));
    column.noise = panel.noise * size;
  }

  bool complete_ = true;
  Block<Real> temperatures_;  ///< Those of the last evaluation.
};

}  // namespace kinmix::detail
