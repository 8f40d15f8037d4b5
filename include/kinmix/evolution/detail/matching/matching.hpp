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
  Dynamics<Real>& dynamics;
  PanelState<Real>& panel;  ///< The Matching keeps its equilibrium and its τ_eq up to date.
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

  /// Computes the equilibrium and τ_eq at every node, and shows them to the dynamics.
  virtual void evaluate(const SweepControl<Real>& control) = 0;

  /// Moves T and μ one step toward these energy densities, and returns the relative size of the step.
  virtual Real step(const Nodes<Real>& energy) = 0;

  /// The equilibrium at the last node.
  [[nodiscard]] virtual const Equilibrium<Real>& equilibrium() const = 0;

  /// Throws if the sweeps have converged to a state that the matter cannot have.
  virtual void require_physical() const {}

  /// Throws if rounding errors keep T and μ at the last node from the tolerance.
  virtual void require_resolvable() const {}
};

template <class Kind, class Real>
std::unique_ptr<Matching<Real>> make_matching(const MatchingProblem<Real>& problem) {
  return std::make_unique<Kind>(problem);
}

}  // namespace kinmix::detail
