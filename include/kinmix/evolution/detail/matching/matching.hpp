/// @file
/// How T and μ follow from the energy and charge densities on a panel. This is all that the march knows about the
/// thermodynamics of the matter.
#pragma once

#include "kinmix/evolution/detail/model.hpp"
#include "kinmix/evolution/detail/sweep_control.hpp"
#include "kinmix/evolution/work.hpp"

namespace kinmix::detail {

/// What a Matching is made from.
template <class Real>
struct MatchingProblem {
  const Model<Real>& model;
  const InitialConditions<Real>& initial_conditions;
  const Frame<Real>& frame;
  PanelEquilibrium<Real>& panel;  ///< All that the Matching writes.
  Work& work;
  Real tolerance;

  /// What the sweeps and the momentum grids aim at.
  [[nodiscard]] Real accuracy() const { return tolerance / initial_conditions.error_growth; }
};

template <class Real>
class Matching : public Aligned {
 public:
  Matching() = default;
  Matching(const Matching&) = delete;
  Matching& operator=(const Matching&) = delete;
  virtual ~Matching() = default;

  /// Matches the initial conditions to the precision of the number type, as the last node of the panel.
  virtual void match_start() = 0;

  /// Makes the last node the start of the next panel, and returns d ln T/ds there.
  /// @param heating dE/ds there.
  virtual Real advance(const Real& heating) = 0;

  /// Guesses T and μ at the nodes of a new panel.
  virtual void predict() = 0;

  /// Begins a sweep, in which the blocks and their nodes are evaluated in order.
  /// @param complete the whole equilibrium is needed, and not only T, E and the densities.
  virtual void begin_sweep(const SweepControl<Real>& /*control*/, bool /*complete*/) {}

  /// Integrates the gas at the block of nodes from `first`, and returns it. Matter without particles returns null.
  virtual const Ensemble<Real>* evaluate_block(int /*first*/) { return nullptr; }

  /// Computes the equilibrium and τ_eq at a node. The result lasts until the next call.
  virtual const Equilibrium<Real>& evaluate_node(int node) = 0;

  /// Writes the columns of the equilibrium.
  /// @param uncertainty the relative error of T, from rounding and from the sweeps.
  virtual void record(const Real& uncertainty, PanelRecord<Real>& record) const = 0;

  /// Moves T and μ one step toward these energy densities, and returns the relative size of the step.
  virtual Real step(const Nodes<Real>& energy) = 0;

  /// The equilibrium at the last node.
  [[nodiscard]] virtual const Equilibrium<Real>& equilibrium() const = 0;

  /// Throws if the sweeps have converged to a state that the matter cannot have.
  virtual void require_physical() const {}

  /// Throws if rounding errors keep T and μ at the last node from the tolerance.
  virtual void require_resolvable() const {}
};

/// Writes the columns that the equilibrium of any matter has.
template <class Real>
void record_equilibrium(const MatchingProblem<Real>& problem, const Real& uncertainty, PanelRecord<Real>& record) {
  const PanelEquilibrium<Real>& panel = problem.panel;
  const Nodes<Real> per_energy = Real(1) / panel.energy;
  Nodes<Real> temperature{0};
  Nodes<Real> bulk{0};
  for (int j = problem.frame.first_node; j < panel_order<Real>; ++j) {
    temperature[j] = 1 / panel.points[j].beta;
    bulk[j] = log(panel.bulk_modulus[j] * per_energy[j] + underflow<Real>());
  }
  record[temperature_column] = relative_column(temperature, panel.noise);
  record[relaxation_time_column] = relative_column(panel.relaxation_time, panel.noise);
  record[relaxation_time_column].joins_start = true;
  record[pressure_column] = relative_column<Real>(panel.pressure * per_energy, panel.noise);
  record[shear_modulus_column] = relative_column<Real>(panel.shear_modulus * per_energy, panel.noise);
  const Nodes<Real> entropy = panel.entropy * per_energy;  // That of a dense classical gas can cross zero.
  record[entropy_column] = {entropy, largest(entropy), panel.noise * largest(entropy)};
  record[bulk_modulus_column] = {
      bulk, 1, uncertainty * (4 + panel.mean_gap) + 4 * panel.bulk_modulus_noise + 4 * epsilon<Real>() * largest(bulk)};
}

}  // namespace kinmix::detail
