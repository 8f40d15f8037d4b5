/// @file
/// What the library reports about a mixture in equilibrium.
#pragma once

#include <string>
#include <vector>

#include "kinmix/numerics/real.hpp"

namespace kinmix {

/// The state of one conserved charge.
template <class Real = double>
struct ChargeState {
  std::string name;             ///< Such as "B".
  Real chemical_potential = 0;  ///< In GeV.
  Real density = 0;             ///< The net density, in 1/fm³.
};

/// The densities of one species.
template <class Real = double>
struct SpeciesState {
  std::string name;                ///< Such as "quark".
  Real number_density = 0;         ///< N, in 1/fm³.
  Real energy_density = 0;         ///< E, in GeV/fm³.
  Real longitudinal_pressure = 0;  ///< P_L, in GeV/fm³.
  Real transverse_pressure = 0;    ///< P_T, in GeV/fm³.
};

/// The dimensionless coefficients of second-order hydrodynamics in Bjorken flow. With s = ln τ and R = τ/τ_eq,
///
///     dπ/ds = −R π + 4η/(3τ_eq) − shear_damping · π + shear_from_bulk · Π
///     dΠ/ds = −R Π −    ζ/τ_eq  − bulk_damping · Π  + bulk_from_shear · π
///
/// The two that multiply Π come from ratios to ζ. Where that has underflowed to 0, they lack the part of the masses,
/// and a solve refuses a closure that depends on them.
template <class Real = double>
struct SecondOrderCoefficients {
  Real shear_damping = 0;    ///< 38/21 without mass.
  Real shear_from_bulk = 0;  ///< The coupling of Π into π.
  Real bulk_damping = 0;     ///< The coupling of Π to itself.
  Real bulk_from_shear = 0;  ///< 0 without mass.
};

namespace detail {

template <class Real>
std::size_t charge_index(const std::vector<ChargeState<Real>>& charges, const std::string& name) {
  for (std::size_t c = 0; c < charges.size(); ++c) {
    if (charges[c].name == name) return c;
  }
  reject({"charge"}, name, {"no species of the mixture carries it"});
}

/// A warning if thermal masses make the bulk viscosity negative, from ζ/η.
template <class Real>
std::vector<std::string> bulk_warnings(const Real& temperature, const Real& ratio) {
  if (!(ratio < -default_tolerance<Real>())) return {};
  return {message({"at T = ", temperature,
                   " GeV the thermal masses of this equation of state make the bulk viscosity negative, "
                   "so that the entropy can fall; give a fluid its own viscosities, or use another P(T)"})};
}

}  // namespace detail

/// A temperature, chemical potentials, and the energy and charge densities that go with them.
template <class Real = double>
struct MatchedState {
  Real temperature = 0;                    ///< T, in GeV.
  Real energy_density = 0;                 ///< E, in GeV/fm³.
  std::vector<ChargeState<Real>> charges;  ///< One for each conserved charge.
  Real mass_scale = 1;                     ///< z: with an equation of state, the factor on all masses.
  Real bag = 0;                            ///< B: with an equation of state, what the field adds to E, in GeV/fm³.

  /// μ of a charge, in GeV.
  [[nodiscard]] Real chemical_potential(const std::string& charge) const {
    return charges[detail::charge_index(charges, charge)].chemical_potential;
  }

  /// The net density of a charge, in 1/fm³.
  [[nodiscard]] Real charge_density(const std::string& charge) const {
    return charges[detail::charge_index(charges, charge)].density;
  }
};

/// A mixture in equilibrium. Nothing here depends on the relaxation time.
template <class Real = double>
struct Equilibrium : MatchedState<Real> {
  Real pressure = 0;                ///< P, in GeV/fm³.
  Real trace = 0;                   ///< E − 3P, in GeV/fm³, accurate also for small masses.
  Real entropy_density = 0;         ///< s, in 1/fm³.
  Real kappa_energy = 0;            ///< ∂P/∂E at fixed densities.
  std::vector<Real> kappa_charges;  ///< ∂P/∂n at fixed E and other densities, in GeV; ordered as `charges`.
  Real sound_speed_squared = 0;     ///< Isentropic.
  Real shear_modulus = 0;           ///< η/τ_eq, in GeV/fm³.
  Real bulk_modulus = 0;            ///< ζ/τ_eq, in GeV/fm³.
  SecondOrderCoefficients<Real> second_order;  ///< From the Chapman-Enskog expansion.
  Real conformal_breaking = 0;                 ///< 1/3 − c_s², accurate also for small masses.

  /// ∂P/∂n of a charge at fixed E and other densities, in GeV.
  [[nodiscard]] Real kappa(const std::string& charge) const {
    return kappa_charges[detail::charge_index(this->charges, charge)];
  }

  /// What is doubtful about the physics of this state.
  [[nodiscard]] std::vector<std::string> warnings() const {
    return detail::bulk_warnings<Real>(this->temperature, bulk_modulus / shear_modulus);
  }
};

namespace detail {

/// 1/3 − κ_E, accurate also for small masses.
template <class Real>
Real conformal_defect(const Equilibrium<Real>& state) {
  Real sum = state.conformal_breaking;
  for (std::size_t c = 0; c < state.charges.size(); ++c)
    sum += state.kappa_charges[c] * state.charges[c].density / (state.energy_density + state.pressure);
  return sum;
}

}  // namespace detail

/// The relaxation time of an equilibrium state, and the viscosities that follow.
template <class Real = double>
struct Transport {
  Real relaxation_time = 0;                     ///< τ_eq, in fm.
  Real shear_viscosity = 0;                     ///< η, in GeV/fm².
  Real bulk_viscosity = 0;                      ///< ζ, in GeV/fm².
  std::vector<Real> species_shear_viscosities;  ///< Each species' part of η, in the mixture's order.
};

}  // namespace kinmix
