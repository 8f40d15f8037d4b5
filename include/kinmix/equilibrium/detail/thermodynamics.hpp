/// @file
/// Pressure, entropy, thermodynamic derivatives and transport coefficients from a sampled ensemble.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/detail/sensitivity.hpp"
#include "kinmix/equilibrium/equilibrium.hpp"

namespace kinmix::detail {

/// Integrals of one component, with r = −df/dx.
template <class Real>
struct PressureSums {
  Real pressure;          ///< ∫ f p²/3E.
  Real trace;             ///< ∫ f m²/E.
  Real shear_modulus;     ///< (β/15) ∫ r p⁴/E².
  Real massive_shear;     ///< β ∫ r v⁴ m².
  Real massive_response;  ///< ∫ r m².
};

template <class Real>
PressureSums<Real> pressure_sums(const Sample<Real>& s, const MomentumGrid<Real>& grid, const Real& beta) {
  const Real norm = s.norm * s.unit;
  if (s.mass == 0) return {norm * s.energy / 3, 0, 4 * norm * s.energy / 15, 0, 0};
  Block<Real> pressure = Block<Real>(0), trace = pressure, shear = pressure, massive_shear = pressure,
              response = pressure;
  for (std::size_t b = 0; b < s.size; ++b) {
    const auto& shell = s.shells[b];
    const auto& at = grid.shells[b];
    const Block<Real> p = at.momentum * s.grid_unit;
    const Block<Real> r = s.squared_response(b);
    const Block<Real> term = r * (p * p * at.speed_squared);
    response += r;
    pressure += shell.energy_density * at.speed_squared;
    trace += shell.energy_density * at.rest;
    shear += term;
    massive_shear += term * at.rest;
  }
  const Real thermal = norm * s.unit * beta;
  return {norm * pressure.sum() / 3, norm * trace.sum(), thermal * shear.sum() / 15, thermal * massive_shear.sum(),
          s.norm * square(s.mass * s.unit) * response.sum()};
}

/// A component's part of η/τ_eq, with its own relaxation time under the integral.
template <class Real>
Real shear_modulus_of(const Ensemble<Real>& ensemble, std::size_t k, const Real& beta,
                      const PressureSums<Real>& plain) {
  const auto& dependence = ensemble.composition().momentum_dependence();
  const Real& factor = ensemble.components()[k].factor;
  if (!dependence) return factor * plain.shear_modulus;
  const auto& s = ensemble.sample(k);
  Real sum = 0;
  for (std::size_t b = 0; b < s.size; ++b) {
    const auto& at = ensemble.grid_of(k).shells[b];
    const Block<Real> p = at.momentum * s.grid_unit;
    const Block<Real> term = (s.shells[b].response + s.shells[b].mirror_response) * (p * p * at.speed_squared);
    sum += dot(term, dependence(at.energy * Real(s.grid_unit * s.unit * beta)));
  }
  return factor * s.norm * square(s.unit) * beta * sum / 15;
}

/// The bulk modulus is β ∫ r b², where
/// b = p²/3E − κ_E E − κ·q. Since p²/3E = E/3 − m²/3E, b is the residual of the least-squares fit of m²/3E by (E, q)
/// with weight r. The fit's coefficients (1/3 − κ_E, −κ) thus come from integrals that carry m², and nothing cancels
/// for light particles.
template <class Real>
class Thermodynamics {
 public:
  Equilibrium<Real> state;
  Real conformal_defect = 0;    ///< 1/3 − κ_E.
  Real plain_bulk_modulus = 0;  ///< ζ/τ_eq at fixed masses.
  Real bulk_factor = 1;         ///< What thermal masses multiply it by. It may be negative.
  Real rarity = 0;              ///< The mean (m − μ)/T in the trace: how much an error in T grows in Π and ζ.
  Real bulk_terms = 0;          ///< The size of the terms that cancel in Π: trace + |1/3 − κ_E| E + Σ |κ n|.
  Real bulk_modulus_noise = 0;  ///< The relative error of ζ from rounding in b and in the gaps of bosons.

  explicit Thermodynamics(const Composition<Real>& composition) {
    state.charges.resize(composition.charge_count());
    state.kappa_charges.resize(composition.charge_count());
    for (std::size_t c = 0; c < state.charges.size(); ++c) state.charges[c].name = composition.charge_names()[c];
  }

  /// κ of a charge of the ensemble's basis.
  [[nodiscard]] Real kappa(std::size_t charge) const { return 0 - fit_[charge + 1]; }

  /// Fills `state` from the ensemble's last evaluation, which was at `point`.
  void update(const Ensemble<Real>& ensemble, const Point<Real>& point, const Conserved<Real>& conserved,
              const Sensitivity<Real>& sensitivity) {
    state.temperature = 1 / point.beta;
    state.energy_density = conserved.values[0];
    state.pressure = state.trace = state.shear_modulus = rarity = massive_shear_ = 0;
    overlaps_.assign(conserved.values.size(), 0);
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) add_moments(ensemble, k, point.beta);
    rarity = state.trace > 0 ? Real(rarity / state.trace) : Real(0);

    sensitivity.inverse.apply(overlaps_, fit_);
    conformal_defect = fit_[0];
    if (state.trace > 0 && ensemble.composition().has_unequal_rates()) refine_fit(ensemble, point.beta, sensitivity);
    state.kappa_energy = Real(1) / 3 - conformal_defect;
    const Real enthalpy = state.energy_density + state.pressure;
    state.entropy_density = enthalpy * point.beta;
    state.conformal_breaking = conformal_defect;
    bulk_terms = state.trace + abs(conformal_defect) * state.energy_density;
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      const Real& density = conserved.values[c + 1];
      state.charges[c].chemical_potential = point.mu[c];
      state.charges[c].density = density;
      state.kappa_charges[c] = 0 - fit_[c + 1];
      state.entropy_density -= point.beta * point.mu[c] * density;
      state.conformal_breaking -= state.kappa_charges[c] * density / enthalpy;
      bulk_terms += abs(fit_[c + 1]) * conserved.gross[c + 1];
    }
    state.sound_speed_squared = Real(1) / 3 - state.conformal_breaking;
    if (!ensemble.basis().is_original()) export_charges(ensemble.basis(), point.mu, conserved.values);

    state.bulk_modulus = massive_bulk_ = bulk_modulus_noise = 0;
    if (state.trace > 0) set_bulk_modulus(ensemble, point, conserved, sensitivity);
    plain_bulk_modulus = state.bulk_modulus;
    set_second_order();
  }

 private:
  KINMIX_DETAIL_HINT(cold)
  void export_charges(const ChargeBasis<Real>& basis, PerCharge<Real> mu, PerCharge<Real> densities) {
    basis.export_potentials(mu.data());
    basis.export_potentials(state.kappa_charges.data());
    basis.export_densities(densities.data() + 1);
    for (std::size_t c = 0; c < mu.size(); ++c) {
      state.charges[c].chemical_potential = mu[c];
      state.charges[c].density = densities[c + 1];
    }
  }

  void add_moments(const Ensemble<Real>& ensemble, std::size_t k, const Real& beta) {
    const auto& s = ensemble.sample(k);
    if (s.size == 0) return;
    const auto& component = ensemble.components()[k];
    const auto sums = pressure_sums(s, ensemble.grid_of(k), beta);
    state.pressure += sums.pressure;
    state.trace += sums.trace;
    state.shear_modulus += shear_modulus_of(ensemble, k, beta, sums);
    massive_shear_ += sums.massive_shear;
    rarity += sums.trace * max<Real>(s.gap, 0);
    for (std::size_t b = 0; s.members > 0 && b < s.size; ++b) {  // A member's gap is larger by d m/T.
      const auto& spread = s.spreads[b];
      const auto& at = ensemble.grid_of(k).shells[b];
      rarity += beta * component.mass * s.norm * s.unit * s.grid_unit *
                dot(spread.first + spread.mirror_first + spread.second + spread.mirror_second, at.energy * at.rest);
    }
    overlaps_[0] += sums.massive_response / 3;
    for (std::size_t c = 1; c < overlaps_.size(); ++c) {
      overlaps_[c] += component.charges[c - 1] * s.sign * s.norm * s.unit * s.net_response_trace / 3;
    }
  }

  /// With unequal rates ζ is not stationary in the fit, whose error grows with m/T. This fits the residual too.
  KINMIX_DETAIL_HINT(cold)
  void refine_fit(const Ensemble<Real>& ensemble, const Real& beta, const Sensitivity<Real>& sensitivity) {
    for (Real& overlap : overlaps_) overlap = 0;
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) add_bulk(ensemble, k, beta);
    for (std::size_t a = 0; a < fit_.size(); ++a) {
      for (std::size_t b = 0; b < fit_.size(); ++b) fit_[a] -= sensitivity.inverse(a, b) * overlaps_[b];
    }
    conformal_defect = fit_[0];
  }

  void set_bulk_modulus(const Ensemble<Real>& ensemble, const Point<Real>& point, const Conserved<Real>& conserved,
                        const Sensitivity<Real>& sensitivity) {
    for (Real& overlap : overlaps_) overlap = 0;
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
      const Real slope = add_bulk(ensemble, k, point.beta);
      if (slope == 0) continue;
      const auto& component = ensemble.components()[k];
      const Level<Real> level(component, point);
      bulk_modulus_noise += slope * (level.rounding / 4 + sensitivity.gap_noise(component, level.sign, conserved));
    }
    // An ill-conditioned fit leaves b some overlap with (E, q), which adds to the integral of b²: project it out.
    Real terms = 0;
    for (std::size_t a = 0; a < fit_.size(); ++a) {
      terms += fit_[a] * conserved.susceptibility(a, a) * fit_[a];
      for (std::size_t b = 0; b < fit_.size() && !ensemble.composition().has_unequal_rates(); ++b)
        state.bulk_modulus -= point.beta * overlaps_[a] * sensitivity.inverse(a, b) * overlaps_[b];
    }
    if (state.bulk_modulus > underflow<Real>() * state.energy_density) {
      bulk_modulus_noise =
          bulk_modulus_noise / state.bulk_modulus + epsilon<Real>() * sqrt(point.beta * terms / state.bulk_modulus);
    } else {
      state.bulk_modulus = bulk_modulus_noise = 0;
    }
  }

  /// Adds a component's integrals of b. For a boson near condensation, returns |∂(bulk modulus)/∂(gap)|.
  Real add_bulk(const Ensemble<Real>& ensemble, std::size_t k, const Real& beta) {
    const auto& s = ensemble.sample(k);
    if (s.size == 0) return 0;
    const auto& component = ensemble.components()[k];
    const Real norm = s.norm * s.unit * s.unit;
    const auto& dependence = ensemble.composition().momentum_dependence();
    if (component.mass == 0 && !component.charged && !dependence) {
      overlaps_[0] += norm * s.response_energy_squared * conformal_defect;
      state.bulk_modulus += component.factor * beta * norm * s.response_energy_squared * square(conformal_defect);
      return 0;
    }
    Real shift = 0;
    for (std::size_t c = 1; c < fit_.size(); ++c) shift += component.charges[c - 1] * fit_[c];
    shift *= s.sign / s.unit;
    const bool near_pole = component.may_condense() && component.mass > 0 && s.gap < 1;
    const auto& grid = ensemble.grid_of(k).shells;
    Block<Real> bulk = Block<Real>(0), massive_bulk = bulk, with_energy = bulk, with_charge = bulk;
    Real slope = 0;
    for (std::size_t b = 0; b < s.size; ++b) {
      const Block<Real> e = grid[b].energy * s.grid_unit;
      const Block<Real> trace = e * grid[b].rest;
      const Block<Real> even = e * conformal_defect - trace * (Real(1) / 3);
      const Block<Real> leader = s.shells[b].response * (even + shift);
      const Block<Real> mirror = s.shells[b].mirror_response * (even - shift);
      Block<Real> squares = leader * (even + shift) + mirror * (even - shift);
      Block<Real> both = leader + mirror;  // Each member's with 1 + d.
      with_charge += leader - mirror;
      if (dependence) squares *= dependence(e * Real(s.unit * beta));
      if (s.members > 0) {  // A member's b is that of the lightest plus d times the even part.
        const auto& spread = s.spreads[b];
        const Block<Real> first = spread.first + spread.mirror_first;
        const Block<Real> second = spread.second + spread.mirror_second;
        const Block<Real> net = spread.first - spread.mirror_first;
        const Block<Real> cross = first * even + net * shift;
        const Block<Real> with_excess = second * even + cross;
        squares += (with_excess + cross) * even;
        both += first * even + with_excess;
        with_charge += net * even;
      }
      bulk += squares;
      massive_bulk += both * (trace * grid[b].speed_squared);
      with_energy += both * e;
      for (int lane = 0; near_pole && lane < e.size(); ++lane) {  // There r varies as 1/x².
        slope += 2 * leader[lane] * (even[lane] + shift) / (s.gap + beta * component.mass * grid[b].kinetic[lane]);
      }
    }
    state.bulk_modulus += component.factor * beta * norm * bulk.sum();
    massive_bulk_ += beta * norm * massive_bulk.sum();
    overlaps_[0] += norm * with_energy.sum();
    const Real net = s.sign * s.norm * s.unit * with_charge.sum();
    for (std::size_t c = 1; c < fit_.size(); ++c) overlaps_[c] += component.charges[c - 1] * net;
    return component.factor * beta * norm * slope;
  }

  /// I_L and I_T on f_eq plus the first Chapman-Enskog correction; docs/physics.md has the equations.
  void set_second_order() {
    const Real shear = massive_shear_ / state.shear_modulus;
    const Real bulk = state.bulk_modulus > underflow<Real>() ? Real(massive_bulk_ / state.bulk_modulus) : Real(0);
    state.second_order = {Real(38) / 21 + 11 * shear / 315, Real(16) / 15 + 4 * bulk / 45,
                          1 + conformal_defect + bulk / 9, conformal_defect + shear / 45};
  }

  PerCharge<Real> overlaps_;  ///< ∫ r (E, q) m²/3E, and after the fit ∫ r (E, q) b.
  PerCharge<Real> fit_;
  Real massive_shear_ = 0;
  Real massive_bulk_ = 0;  ///< β ∫ r b v² m²/E.
};

/// The equilibrium of an ensemble's last evaluation, which was at `point`.
template <class Real>
Equilibrium<Real> equilibrium_of(const Ensemble<Real>& ensemble, const Point<Real>& point,
                                 const Conserved<Real>& conserved, const Sensitivity<Real>& sensitivity) {
  sensitivity.require(default_tolerance<Real>(), point);
  Thermodynamics<Real> thermodynamics(ensemble.composition());
  thermodynamics.update(ensemble, point, conserved, sensitivity);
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
  sensitivity.update(point, conserved, false, composition.is_neutral(point.mu, conserved.values.data() + 1));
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

template <class Real>
EquilibriumParts<Real> equilibrium_parts(const Composition<Real>& composition, const Point<Real>& point) {
  Ensemble<Real> ensemble(composition, composition.each_alone(), GridPlanner(Ensemble<Real>::full_accuracy));
  Conserved<Real> conserved;
  ensemble.settle(point, conserved);
  const std::size_t count = composition.particles().size();
  EquilibriumParts<Real> parts{std::vector<SpeciesState<Real>>(count), std::vector<Real>(count)};
  for (std::size_t k = 0; k < count; ++k) {
    auto& species = parts.species[k];
    const auto& s = ensemble.sample(k);
    species.name = composition.particles()[k].name;
    if (s.size == 0) continue;
    const auto sums = pressure_sums(s, ensemble.grid_of(k), point.beta);
    species.number_density = s.norm * s.net_number;
    species.energy_density = s.norm * s.unit * s.energy;
    species.longitudinal_pressure = species.transverse_pressure = sums.pressure;
    parts.shear_moduli[k] = shear_modulus_of(ensemble, k, point.beta, sums);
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
