/// @file
/// Pressure, entropy, thermodynamic derivatives and transport coefficients from a sampled ensemble.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/equilibrium/detail/transport_sums.hpp"
#include "kinmix/equilibrium/equilibrium.hpp"

namespace kinmix::detail {

/// Turns one point's integrals into an Equilibrium.
template <class Real>
class Thermodynamics {
 public:
  Equilibrium<Real> state;
  Real conformal_defect = 0;         ///< 1/3 − κ_E.
  Real fixed_mass_bulk_modulus = 0;  ///< ζ/τ_eq at fixed masses.
  Real bulk_factor = 1;              ///< What thermal masses multiply it by. It may be negative.
  Real heat = 0;                     ///< ∫ r E².
  Real mean_gap = 0;                 ///< The mean (m − μ)/T in the trace: how much an error in T grows in Π and ζ.
  Real bulk_terms = 0;               ///< The size of the terms that cancel in Π: trace + |1/3 − κ_E| E + Σ |κ n|.
  Real bulk_modulus_noise = 0;       ///< The relative error of ζ from rounding in b and in the gaps of bosons.

  explicit Thermodynamics(const Composition<Real>& composition) {
    state.charges.resize(composition.charge_count());
    state.kappa_charges.resize(composition.charge_count());
    for (std::size_t c = 0; c < state.charges.size(); ++c) state.charges[c].name = composition.charge_names()[c];
  }

  /// κ of a charge of the ensemble's basis.
  [[nodiscard]] Real kappa(std::size_t charge) const { return 0 - sums_.fit[charge + 1][lane_]; }

  /// Integrates at all points of the ensemble's last evaluation.
  void integrate(const Ensemble<Real>& ensemble, const Conserved<Real>& conserved,
                 const Sensitivity<Real>& sensitivity) {
    sums_.update(ensemble, conserved, sensitivity);
  }

  /// Fills `state` and the other members for one of them, with Ts = E + P − μ·n and c_s² = κ_E + κ·n/(E + P).
  void select(int lane, const ChargeBasis<Real>& basis, const Conserved<Real>& conserved) {
    lane_ = lane;
    const Real& beta = conserved.at.beta[lane];
    state.temperature = 1 / beta;
    state.energy_density = conserved.values[0][lane];
    state.pressure = sums_.pressure[lane];
    state.trace = sums_.trace[lane];
    state.shear_modulus = sums_.shear_modulus[lane];
    heat = conserved.susceptibility(0, 0)[lane];
    mean_gap = state.trace > 0 ? Real(sums_.gaps[lane] / state.trace) : Real(0);

    conformal_defect = sums_.fit[0][lane];
    state.kappa_energy = Real(1) / 3 - conformal_defect;
    const Real enthalpy = state.energy_density + state.pressure;
    state.entropy_density = enthalpy * beta;
    state.conformal_breaking = conformal_defect;
    bulk_terms = state.trace + abs(conformal_defect) * state.energy_density;
    for (std::size_t c = 0; c < conserved.at.mu.size(); ++c) {
      const Real& density = conserved.values[c + 1][lane];
      state.charges[c].chemical_potential = conserved.at.mu[c][lane];
      state.charges[c].density = density;
      state.kappa_charges[c] = kappa(c);
      state.entropy_density -= beta * conserved.at.mu[c][lane] * density;
      state.conformal_breaking -= kappa(c) * density / enthalpy;
      bulk_terms += abs(kappa(c)) * conserved.gross[c + 1][lane];
    }
    state.sound_speed_squared = Real(1) / 3 - state.conformal_breaking;
    if (!basis.is_original()) export_charges(basis, conserved);

    state.bulk_modulus = bulk_modulus_noise = 0;
    if (const Real& bulk = sums_.bulk_modulus[lane];
        state.trace > 0 && bulk > underflow<Real>() * state.energy_density) {
      state.bulk_modulus = bulk;
      bulk_modulus_noise = sums_.bulk_noise[lane] / bulk + epsilon<Real>() * sqrt(sums_.bulk_terms[lane] / bulk);
    }
    fixed_mass_bulk_modulus = state.bulk_modulus;
    set_second_order();
  }

  /// Both steps, for an evaluation at one point.
  void update(const Ensemble<Real>& ensemble, const Conserved<Real>& conserved, const Sensitivity<Real>& sensitivity) {
    integrate(ensemble, conserved, sensitivity);
    select(0, ensemble.basis(), conserved);
  }

 private:
  /// Converts μ, κ and n of `state` to the mixture's own charges.
  KINMIX_DETAIL_HINT(cold) void export_charges(const ChargeBasis<Real>& basis, const Conserved<Real>& conserved) {
    PerCharge<Real> mu;
    PerCharge<Real> densities;
    take_lane<Real>(conserved.at.mu, lane_, mu);
    take_lane<Real>(conserved.values, lane_, densities);
    basis.export_potentials(mu.data());
    basis.export_potentials(state.kappa_charges.data());
    basis.export_densities(densities.data() + 1);
    for (std::size_t c = 0; c < mu.size(); ++c) {
      state.charges[c].chemical_potential = mu[c];
      state.charges[c].density = densities[c + 1];
    }
  }

  /// I_L and I_T on f_eq plus the first Chapman-Enskog correction; docs/physics.md has the equations.
  void set_second_order() {
    const Real shear = sums_.massive_shear[lane_] / state.shear_modulus;
    const Real bulk = state.bulk_modulus > 0 ? Real(sums_.massive_bulk[lane_] / state.bulk_modulus) : Real(0);
    state.second_order = {Real(38) / 21 + 11 * shear / 315, Real(16) / 15 + 4 * bulk / 45,
                          1 + conformal_defect + bulk / 9, conformal_defect + shear / 45};
  }

  TransportSums<Real> sums_;
  int lane_ = 0;
};

/// The equilibrium of an ensemble's last evaluation, which was at `point`.
template <class Real>
KINMIX_DETAIL_HINT(cold)
Equilibrium<Real> equilibrium_of(const Ensemble<Real>& ensemble, const Point<Real>& point,
                                 const Conserved<Real>& conserved, const Sensitivity<Real>& sensitivity) {
  sensitivity.require(default_tolerance<Real>(), point);
  Thermodynamics<Real> thermodynamics(ensemble.composition());
  thermodynamics.update(ensemble, conserved, sensitivity);
  return thermodynamics.state;
}

/// The mixture in equilibrium at `given`, to the precision of the number type.
template <class Real>
Equilibrium<Real> equilibrium_at(const Composition<Real>& composition, const Point<Real>& given) {
  Ensemble<Real> ensemble(composition);
  Conserved<Real> conserved;
  Point<Real> point = given;
  ensemble.settle(point, conserved);
  if (improve_basis(ensemble, point, conserved)) ensemble.settle(point, conserved);
  Sensitivity<Real> sensitivity;
  PerCharge<Real> densities;
  take_lane<Real>(conserved.values, 0, densities);
  sensitivity.update(conserved, false, composition.is_neutral(point.mu, densities.data() + 1));
  Equilibrium<Real> state = equilibrium_of(ensemble, point, conserved, sensitivity);
  for (std::size_t c = 0; c < given.mu.size(); ++c) state.charges[c].chemical_potential = given.mu[c];
  return state;
}

/// Each particle's part of an equilibrium.
template <class Real>
struct EquilibriumParts {
  std::vector<SpeciesState<Real>> species;
  std::vector<Real> shear_moduli;
};

/// n = ∫ f, E = ∫ E f, P = ∫ f p²/3E and η/τ_eq = (β/15) ∫ r p⁴/E² of each species in equilibrium.
template <class Real>
EquilibriumParts<Real> equilibrium_parts(const Composition<Real>& composition, const Point<Real>& point) {
  constexpr std::size_t most = 32;  // At a time. For hundreds, each call would fetch new memory from the system.
  const std::size_t count = composition.particles().size();
  EquilibriumParts<Real> parts{std::vector<SpeciesState<Real>>(count), std::vector<Real>(count)};
  Conserved<Real> conserved;
  for (std::size_t first = 0; first < count; first += most) {
    SmallVector<Component<Real>> some((std::min)(most, count - first));
    for (std::size_t k = 0; k < some.size(); ++k) some[k] = composition.alone(first + k);
    Ensemble<Real> ensemble(composition, std::move(some), GridPlanner(Ensemble<Real>::full_accuracy));
    ensemble.settle(point, conserved);
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
      auto& species = parts.species[first + k];
      const auto& s = ensemble.sample(k);
      species.name = composition.particles()[first + k].name;
      if (s.size == 0) continue;
      const auto sums = pressure_sums(ensemble, k, conserved.at.beta);
      species.number_density = s.norm * s.net_number;
      species.energy_density = s.norm * s.unit * s.energy;
      species.longitudinal_pressure = species.transverse_pressure = sums.pressure[0];
      parts.shear_moduli[first + k] = sums.shear_modulus[0];
    }
  }
  return parts;
}

/// The point of a matched state, which must come from a mixture with these charges.
template <class Real>
Point<Real> point_of(const Composition<Real>& composition, const MatchedState<Real>& state) {
  require_positive({"temperature"}, state.temperature);
  require_positive({"mass scale"}, state.mass_scale);
  Point<Real> point{1 / state.temperature, {}, state.mass_scale};
  for (const auto& name : composition.charge_names()) {
    point.mu.push_back(state.chemical_potential(name));
    require_finite({"chemical potential of ", name}, point.mu.back());
  }
  if (state.charges.size() != point.mu.size()) {
    reject({"number of charges of the state"}, state.charges.size(), {"the mixture has ", point.mu.size()});
  }
  return point;
}

}  // namespace kinmix::detail
