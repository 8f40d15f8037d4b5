/// @file
/// The state of a mixture at one time, in kinetic theory or in hydrodynamics.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/policies/detail/geometry.hpp"
#include "kinmix/policies/units.hpp"

namespace kinmix {

/// The quantities of a state, with their names and dimensions.
namespace state_quantities {

/// A quantity that only some theories have: a closure's own variable, or T* and μ* with unequal rates.
template <class Real = double>
struct Variable {
  std::string name;   ///< That of its column.
  Real value = 0;     ///< In kinmix's units.
  int dimension = 4;  ///< Its power of energy, with ħc = 1: 4 for a pressure, 1 for a temperature, −1 for a time.
};

}  // namespace state_quantities

namespace detail {

/// The entry with this name, or null.
template <class Named>
const Named* find_named(const std::vector<Named>& entries, std::string_view name) {
  for (const Named& entry : entries) {
    if (entry.name == name) return &entry;
  }
  return nullptr;
}

}  // namespace detail

/// The Landau-matched temperature and chemical potentials, the pressures and the viscosities at one time.
template <class Real = double>
struct State : MatchedState<Real> {
  Real tau = 0;                          ///< The proper time in fm, or ρ.
  Real longitudinal_pressure = 0;        ///< P_L, in GeV/fm³.
  Real transverse_pressure = 0;          ///< P_T, in GeV/fm³.
  Real equilibrium_pressure = 0;         ///< P_eq of the matched equilibrium, in GeV/fm³.
  Real equilibrium_entropy_density = 0;  ///< s of the matched equilibrium, in 1/fm³.
  Real shear_pressure = 0;               ///< π = 2(P_T − P_L)/3, in GeV/fm³.
  Real bulk_pressure = 0;                ///< Π = (P_L + 2P_T)/3 − P_eq, in GeV/fm³.
  Real relaxation_time = 0;              ///< τ_eq, in fm.
  Real shear_viscosity = 0;              ///< η of the matched equilibrium, in GeV/fm².
  Real bulk_viscosity = 0;               ///< ζ of the matched equilibrium, in GeV/fm².

  /// @cond
  std::optional<detail::Axes<Real>> rates = std::nullopt;  // H_T and H_L; empty in Bjorken flow.
  /// @endcond

  std::vector<state_quantities::Variable<Real>> variables = {};  ///< Those that the theory has of its own.

  /// One of `variables`.
  /// @throws InvalidParameter if the theory has none of that name.
  [[nodiscard]] Real variable(const std::string& name) const {
    const auto* found = detail::find_named(variables, name);
    if (found == nullptr) detail::reject({"variable"}, name, {"the theory of this state has no such variable"});
    return found->value;
  }

  /// T* of the equilibrium that the kinetic theory relaxes to, in GeV. It differs from T only if the rates are unequal.
  [[nodiscard]] Real star_temperature() const {
    const auto* found = detail::find_named(variables, "T_star");
    return found != nullptr ? found->value : this->temperature;
  }

  /// μ* of a charge in that equilibrium, in GeV.
  [[nodiscard]] Real star_chemical_potential(const std::string& charge) const {
    const auto* found = detail::find_named(variables, "mu_star_" + charge);
    return found != nullptr ? found->value : this->chemical_potential(charge);
  }

  /// θ = 2H_T + H_L, in 1/fm.
  [[nodiscard]] Real expansion_rate() const { return rates ? detail::expansion_of(*rates) : Real(1 / tau); }

  /// D = H_L − H_T, in 1/fm.
  [[nodiscard]] Real shear_rate() const { return rates ? detail::shear_of(*rates) : Real(1 / tau); }

  /// η_eff = 3π/4D, in GeV/fm²: the viscosity with which Navier-Stokes would give this π.
  /// @throws InvalidParameter where D = 0.
  [[nodiscard]] Real effective_shear_viscosity() const {
    if (shear_rate() == 0) detail::reject({"shear rate"}, 0, {"a flow without shear has no effective shear viscosity"});
    return 3 * shear_pressure / (4 * shear_rate());
  }

  /// ζ_eff = −Π/θ, in GeV/fm².
  /// @throws InvalidParameter where θ = 0.
  [[nodiscard]] Real effective_bulk_viscosity() const {
    if (expansion_rate() == 0)
      detail::reject({"expansion rate"}, 0, {"a flow that keeps its volume has no effective bulk viscosity"});
    return 0 - bulk_pressure / expansion_rate();
  }

  /// A₁ = τ (dE/dτ)/(E + P_eq).
  [[nodiscard]] Real attractor_a1() const {
    const Real& energy = this->energy_density;
    const Real loss = rates ? Real(tau * (rates->longitudinal * (energy + longitudinal_pressure) +
                                          2 * rates->transverse * (energy + transverse_pressure)))
                            : Real(energy + longitudinal_pressure);
    return 0 - loss / (energy + equilibrium_pressure);
  }

  /// A₂ = 3Π ħc/(ζ T); empty where ζ = 0.
  [[nodiscard]] std::optional<Real> attractor_a2() const {
    if (bulk_viscosity == 0) return std::nullopt;
    return 3 * (bulk_pressure / bulk_viscosity) * hbar_c<Real>() / this->temperature;
  }

  /// Γ = τ (E + P_eq)/(4η/3 + ζ), the inverse of the gradient strength.
  [[nodiscard]] Real attractor_gamma() const {
    return tau * (this->energy_density + equilibrium_pressure) / (4 * shear_viscosity / 3 + bulk_viscosity);
  }
};

namespace detail {

template <class Real>
void set_rates(State<Real>& state, const Geometry<Real>& geometry) {
  if (!geometry.is_bjorken()) state.rates = geometry.physical_rates(state.tau);
}

/// The state with this equilibrium, τ_eq, π and Π: P_L = P + Π − π and P_T = P + Π + π/2.
template <class Real>
State<Real> viscous_state(const Geometry<Real>& geometry, const Real& tau, const Equilibrium<Real>& equilibrium,
                          const Real& relaxation_time, const Real& shear, const Real& bulk) {
  require_finite({"shear pressure"}, shear);
  require_finite({"bulk pressure"}, bulk);
  const Real mean = equilibrium.pressure + bulk;
  State<Real> result{equilibrium,
                     tau,
                     mean - shear,
                     mean + shear / 2,
                     equilibrium.pressure,
                     equilibrium.entropy_density,
                     shear,
                     bulk,
                     relaxation_time,
                     relaxation_time * equilibrium.shear_modulus,
                     relaxation_time * equilibrium.bulk_modulus};
  set_rates(result, geometry);
  return result;
}

}  // namespace detail
}  // namespace kinmix
