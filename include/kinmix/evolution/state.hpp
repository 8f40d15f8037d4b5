/// @file
/// The state of a mixture at one time, in kinetic theory or in hydrodynamics.
#pragma once

#include <optional>

#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/policies/units.hpp"

namespace kinmix {

/// The Landau-matched temperature and chemical potentials, the pressures and the viscosities at one time.
template <class Real = double>
struct State : MatchedState<Real> {
  Real tau = 0;                          ///< The proper time, in fm.
  Real longitudinal_pressure = 0;        ///< P_L, in GeV/fm³.
  Real transverse_pressure = 0;          ///< P_T, in GeV/fm³.
  Real equilibrium_pressure = 0;         ///< P_eq of the matched equilibrium, in GeV/fm³.
  Real equilibrium_entropy_density = 0;  ///< s of the matched equilibrium, in 1/fm³.
  Real shear_pressure = 0;               ///< π = 2(P_T − P_L)/3, in GeV/fm³.
  Real bulk_pressure = 0;                ///< Π = (P_L + 2P_T)/3 − P_eq, in GeV/fm³.
  Real relaxation_time = 0;              ///< τ_eq, in fm.
  Real shear_viscosity = 0;              ///< η of the matched equilibrium, in GeV/fm².
  Real bulk_viscosity = 0;               ///< ζ of the matched equilibrium, in GeV/fm².

  /// η_eff = τ (P_T − P_L)/2, in GeV/fm²: the viscosity with which Navier-Stokes would give this π.
  [[nodiscard]] Real effective_shear_viscosity() const { return 3 * tau * shear_pressure / 4; }

  /// ζ_eff = −τ Π, in GeV/fm².
  [[nodiscard]] Real effective_bulk_viscosity() const { return 0 - tau * bulk_pressure; }

  /// A₁ = τ (dE/dτ)/(E + P_eq).
  [[nodiscard]] Real attractor_a1() const {
    return -(this->energy_density + longitudinal_pressure) / (this->energy_density + equilibrium_pressure);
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

}  // namespace kinmix
