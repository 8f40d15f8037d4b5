/// @file
/// One species in equilibrium as a plain list of momenta, for integrals that are not worth a vectorised sum.
#pragma once

#include <vector>

#include "kinmix/equilibrium/detail/ensemble/condensation.hpp"
#include "kinmix/equilibrium/detail/ensemble/grids.hpp"

namespace kinmix::detail {

template <class Real>
struct ThermalNode {
  Real weight;  ///< g d³p/(2πħc)³, with all directions.
  Real momentum;
  Real energy;
  Real occupation;  ///< f_eq.
  Real response;    ///< r = f_eq (1 − a f_eq).
};

/// The nodes of one particle at `point`, for ∫ g d³p/(2πħc)³ h(p) = Σ weight · h. They serve integrands up to f
/// E^`highest_power`.
template <class Real>
std::vector<ThermalNode<Real>> thermal_nodes(const Composition<Real>& composition, std::size_t particle,
                                             const Point<Real>& point, int highest_power = 2) {
  constexpr double e_folds = 0.693 * binary_digits<Real> - 1;
  Component<Real> component = composition.alone(particle);
  component.mass *= point.mass_scale;
  ThermalParameters<Real> thermal(component, point);
  Condensation<Real>().hold(component, thermal);
  if (is_absent(component, thermal.gap)) return {};
  require_integrable(composition, component, thermal);
  const bool massless = component.mass == 0;
  const MomentumGrid<Real> grid(
      needs_of<Real>(GridPlanner(e_folds, 0, highest_power), component, thermal.beta * component.mass, thermal.gap),
      massless);
  const Real unit = massless ? Real(1 / thermal.beta) : component.mass;
  std::vector<ThermalNode<Real>> nodes;
  for (const auto& shell : grid.shells) {
    for (int lane = 0; lane < Block<Real>::size(); ++lane) {
      const Real momentum = unit * shell.momentum[lane];
      const auto mode = component.statistics->mode(thermal.gap + thermal.beta * unit * shell.kinetic[lane]);
      nodes.push_back({component.weight * square(momentum) * unit * shell.width[lane], momentum,
                       unit * shell.energy[lane], mode.occupation, mode.response});
    }
  }
  return nodes;
}

}  // namespace kinmix::detail
