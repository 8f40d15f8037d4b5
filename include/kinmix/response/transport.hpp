/// @file
/// The coefficients that a code with conserved charges needs to be given.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "kinmix/codes/fluid.hpp"
#include "kinmix/equilibrium/detail/integrals/thermal_nodes.hpp"

namespace kinmix {
namespace detail {

template <class Real>
using ChargeMatrix = std::vector<std::vector<Real>>;

/// ∫ r w(node, X) w(node, Y) for each pair of charges. `factor(node, q, X)` is w for a particle with the charge q.
template <class Real, class Factor>
ChargeMatrix<Real> charge_integrals(const Composition<Real>& composition, const MatchedState<Real>& state,
                                    const Factor& factor) {
  const std::size_t count = composition.charge_count();
  const Point<Real> point = point_of(composition, state);
  ChargeMatrix<Real> sums(count, std::vector<Real>(count, Real(0)));
  std::vector<Real> factors(count);
  for (std::size_t particle = 0; count > 0 && particle < composition.particles().size(); ++particle) {
    for (const auto& node : thermal_nodes(composition, particle, point)) {
      for (std::size_t x = 0; x < count; ++x) {
        factors[x] = factor(node, composition.charges_of(particle)[x], x);
        for (std::size_t y = 0; y <= x; ++y)
          sums[y][x] = sums[x][y] += node.weight * node.response * factors[x] * factors[y];
      }
    }
  }
  return sums;
}

/// κ_XY/τ_eq = (1/3) ∫ r v² (q_X − n_X E/h)(q_Y − n_Y E/h), with h the enthalpy density.
template <class Real>
ChargeMatrix<Real> diffusion_moduli(const Composition<Real>& composition, const Equilibrium<Real>& state) {
  const Real enthalpy = state.energy_density + state.pressure;
  const Real norm = 1 / sqrt(Real(3));
  return charge_integrals(composition, state, [&](const ThermalNode<Real>& node, const Real& q, std::size_t x) -> Real {
    return norm * node.momentum * (q / node.energy - state.charges[x].density / enthalpy);
  });
}

}  // namespace detail

/// Transport coefficients, and the linear response to waves and spots.
namespace response {

/// The coefficients of an equilibrium. One that has no formula for the mixture is empty.
template <class Real = double>
struct Coefficients {
  /// χ_XY = ∂n_X/∂μ_Y at fixed T, in 1/(fm³ GeV), in the order of the charges.
  std::vector<std::vector<Real>> susceptibility;

  /// κ in V_X = −κ_XY ∇(μ_Y/T), in 1/fm².
  std::vector<std::vector<Real>> diffusion;

  /// @name The values with which closures::IsraelStewart is SecondOrder. The last three are empty where ζ = 0.
  /// @{
  std::optional<Real> delta_pipi;   ///< δ_ππ.
  std::optional<Real> tau_pipi;     ///< τ_ππ.
  std::optional<Real> lambda_piPi;  ///< λ_πΠ.
  std::optional<Real> delta_PiPi;   ///< δ_ΠΠ.
  std::optional<Real> lambda_Pipi;  ///< λ_Ππ.
  /// @}
};

}  // namespace response

namespace detail {

/// ∂n_X/∂μ_Y of matter without particles, from its ∂n_X/∂(μ_Y/T).
template <class Real>
ChargeMatrix<Real> fluid_susceptibility(const Model<Real>& model, const MatchedState<Real>& state) {
  PerNode<Real, Point<Real>> points;
  for (int j = 0; j < panel_order<Real>; ++j) points[j] = point_of(*model.composition, state);
  Ensemble<Real> no_gas(*model.composition);
  SmallMatrix<Real, Nodes<Real>> chi;
  model.matter->susceptibility(no_gas, points, chi);
  ChargeMatrix<Real> result(chi.size() - 1);
  for (std::size_t x = 1; x < chi.size(); ++x) {
    for (std::size_t y = 1; y < chi.size(); ++y) result[x - 1].push_back(chi(x, y)[0] / state.temperature);
  }
  return result;
}

template <class Real>
response::Coefficients<Real> coefficients_of(const Model<Real>& model, const Equilibrium<Real>& state,
                                             const Real& tau) {
  model.geometry.require_time("tau", tau);
  response::Coefficients<Real> result;
  if (!model.matter->allows_net_charge()) return result;
  if (!model.matter->is_ideal_gas()) {
    result.susceptibility = fluid_susceptibility(model, state);
    return result;
  }
  const Real root = 1 / sqrt(state.temperature);
  result.susceptibility =
      charge_integrals(*model.composition, state,
                       [&](const auto& /*node*/, const Real& q, std::size_t /*x*/) -> Real { return q * root; });
  if (model.composition->has_unequal_rates()) return result;
  result.diffusion = diffusion_moduli(*model.composition, state);
  const Real time = model.relaxation_time(tau, state);
  for (auto& row : result.diffusion) {
    for (Real& entry : row) entry *= time;
  }
  const auto& c = state.second_order;
  result.delta_pipi = damping_by_expansion(c);
  result.tau_pipi = 3 * (c.shear_damping - *result.delta_pipi);
  if (state.bulk_modulus == 0) return result;
  result.lambda_piPi = 3 * c.shear_from_bulk / 2;
  result.delta_PiPi = c.bulk_damping;
  result.lambda_Pipi = c.bulk_from_shear;
  return result;
}

}  // namespace detail

namespace response {

/// The coefficients of a mixture in the equilibrium `state`.
/// @param mixture with unequal rates it has only the susceptibilities, and with an equation of state none.
/// @param state from KineticMixture::equilibrium.
/// @param tau the time in fm, if the relaxation policy reads it.
template <class Real, class... Policies>
Coefficients<Real> coefficients(const KineticMixture<Real, Policies...>& mixture, const Equilibrium<Real>& state,
                                const detail::NotDeduced<Real>& tau = 1) {
  return detail::coefficients_of(model_of(mixture), state, tau);
}

/// The coefficients of a fluid in the equilibrium `state`. One that is a P(T, μ) has only the susceptibilities.
template <class Real>
Coefficients<Real> coefficients(const codes::Fluid<Real>& fluid, const Equilibrium<Real>& state,
                                const detail::NotDeduced<Real>& tau = 1) {
  return detail::coefficients_of(model_of(fluid), state, tau);
}

}  // namespace response
}  // namespace kinmix
