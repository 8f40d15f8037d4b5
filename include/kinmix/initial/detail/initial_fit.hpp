/// @file
/// Adjusts an initial state to required densities, and to a required temperature or energy density.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "kinmix/equilibrium/detail/thermal_masses.hpp"
#include "kinmix/initial/detail/initial_data.hpp"
#include "kinmix/numerics/detail/roots.hpp"

namespace kinmix::detail {

/// Sets the λ of the charges so that the ensemble of the distributions has `charges`.
template <class Real>
void fit_potentials(InitialData<Real>& data, const ChargeContent<Real>& charges) {
  auto ensemble = data.ensemble();
  Conserved<Real> conserved;
  Sensitivity<Real> sensitivity;
  LandauMatcher<Real> matcher(ensemble, default_tolerance<Real>());
  matcher.aim_at(charges);
  matcher.solve(data.point, 0, conserved, sensitivity, true);
  ensemble.basis().export_potentials(data.point.mu.data());
}

/// Whether a charge has a carrier whose distribution responds to its λ.
template <class Real>
bool is_adjustable(const InitialData<Real>& data, std::size_t charge) {
  for (std::size_t k = 0; k < data.distributions.size(); ++k) {
    const auto& shape = data.distributions[k];
    if (shape.form == shapes::Form::thermal && shape.amplitude > 0 && data.composition->charges_of(k)[charge] != 0)
      return true;
  }
  return false;
}

template <class Real>
[[noreturn]] void refuse_fixed_charge(const InitialData<Real>& data, const char* parameter, std::size_t charge,
                                      const Real& value) {
  reject({parameter, " of ", data.composition->charge_names()[charge]}, value,
         {"no carrier of this charge starts with the thermal shape, which alone has a chemical potential"});
}

/// Sets the λ of the charges so that the densities are those required, if any are.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void fit_densities(InitialData<Real>& data) {
  if (!data.densities) return;
  for (Real& lambda : data.point.mu) lambda = 0;
  // The λ must supply what the other shapes do not. A charge that they cannot change is left out of their mixture.
  PerCharge<Real> missing = *data.densities;
  std::vector<Particle<Real>> particles = data.composition->particles();
  InitialData<Real> thermal = data;
  InitialData<Real> others = data;
  others.densities.reset();
  bool mixed = false;
  for (std::size_t k = 0; k < particles.size(); ++k) {
    const bool responds = data.distributions[k].form == shapes::Form::thermal && data.distributions[k].amplitude > 0;
    (responds ? others : thermal).distributions[k].amplitude = 0;
    if (!responds) thermal.distributions[k].form = shapes::Form::thermal;
    mixed = mixed || others.distributions[k].amplitude > 0;
  }
  const PerCharge<Real> fixed = mixed ? prepare(others).first.charges.total() : PerCharge<Real>(missing.size());
  std::vector<std::size_t> adjustable;
  ChargeValues<Real> wanted;
  for (std::size_t c = 0; c < missing.size(); ++c) {
    const std::string& name = data.composition->charge_names()[c];
    missing[c] -= fixed[c];
    if (is_adjustable(data, c)) {
      adjustable.push_back(c);
      wanted.push_back({name, missing[c]});
      continue;
    }
    if (abs(missing[c]) > default_tolerance<Real>() * abs(fixed[c]))
      refuse_fixed_charge(data, "density", c, (*data.densities)[c]);
    for (auto& particle : particles) {
      for (auto& charge : particle.charges) charge.value *= Real(charge.name == name ? 0 : 1);
    }
  }
  if (adjustable.empty()) return;
  if (adjustable.size() < missing.size())
    thermal.composition = std::make_shared<const Composition<Real>>(std::move(particles));
  thermal.point.mu.resize(adjustable.size());
  fit_potentials(thermal, ChargeContent<Real>(thermal.composition->arrange("density", wanted)));
  for (std::size_t c = 0; c < adjustable.size(); ++c) data.point.mu[adjustable[c]] = thermal.point.mu[c];
}

/// Multiplies every Λ by the factor at which the start has the energy density `wanted(its initial conditions)`.
/// @param temperature roughly that of the result.
template <class Real, class Wanted>
bool rescale_to(InitialData<Real>& data, const Real& temperature, const Wanted& wanted) {
  Real lowest = std::numeric_limits<Real>::infinity();
  Real latest = lowest;
  const auto excess = [&](const Real& log_scale) -> Real {
    data.point.beta = exp(-log_scale) / temperature;
    fit_densities(data);
    const auto start = prepare(data).first;
    latest = log(start.energy / wanted(start));
    lowest = min<Real>(lowest, latest);
    return latest;
  };
  Real mean_scale = 0;
  for (const auto& distribution : data.distributions)
    mean_scale += distribution.scale / Real(data.distributions.size());
  try {
    const auto root = find_increasing_root<Real>(excess, log(data.distributions[0].scale / mean_scale));
    if (root) excess(*root);
    return root.has_value();
  } catch (const PrecisionError&) {
    // With λ > m, a classical species gains energy again as Λ falls, until it overflows.
    if (lowest > 0 && latest > lowest + 1) return false;
    throw;
  }
}

/// Rescales the start until its energy density is that of an equilibrium with its charges at this temperature.
template <class Real>
void fit_temperature(InitialData<Real>& data, const Real& temperature) {
  Ensemble<Real> equilibrium(*data.composition);
  LandauMatcher<Real> matcher(equilibrium, default_tolerance<Real>());
  const auto wanted = [&](const InitialConditions<Real>& start) -> Real {
    Point<Real> point{1 / temperature, start.guess.mu, data.point.mass_scale};
    equilibrium.basis().import_potentials(point.mu.data());
    keep_clear_of_condensation(equilibrium.components(), point);
    Conserved<Real> conserved;
    Sensitivity<Real> sensitivity;
    matcher.aim_at(start.charges);
    matcher.solve(point, start.energy, conserved, sensitivity, true);
    return conserved.values[0][0];
  };
  if (!rescale_to(data, temperature, wanted))
    fail<NoEquilibriumError>({"no common factor of the scales gives the initial temperature ", temperature, " GeV"});
}

/// Rescales the start until it has the required energy density.
template <class Real>
void fit_energy_density(InitialData<Real>& data) {
  Real energy = *data.energy_density;
  if (!rescale_to(data, 1 / hot_point(*data.composition, energy).beta, [&](const auto& /*start*/) { return energy; }))
    fail<NoEquilibriumError>({"no common factor of the scales gives the initial energy density ", energy, " GeV/fm^3"});
}

/// With thermal masses: solves E(T) − B(T) = E of the start at the masses z(T) m, and keeps that equilibrium.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void fit_thermal_masses(InitialData<Real>& data, const ThermalMasses<Real>& masses) {
  const auto require_neutral = [&](const PerCharge<Real>& values, const char* name) {
    for (std::size_t c = 0; c < values.size(); ++c) {
      if (values[c] != 0) reject({name, data.composition->charge_names()[c]}, values[c], {kinetic_theory_is_neutral});
    }
  };
  require_neutral(data.point.mu, "lambda of ");
  if (data.densities) require_neutral(*data.densities, "density of ");
  data.dressed.reset();
  Equilibrium<Real> matched;
  const auto dress = [&](const Real& temperature) {
    matched = masses.at_temperature(temperature);
    data.point.mass_scale = matched.mass_scale;
  };
  if (data.is_rescaled()) {
    dress(data.temperature ? *data.temperature
                           : masses.at_energy(*data.energy_density, 1 / data.point.beta).temperature);
    fit_temperature(data, matched.temperature);
  } else {
    const auto excess = [&](const Real& log_temperature) -> Real {
      dress(exp(log_temperature));
      return log((matched.energy_density - matched.bag) / prepare(data).first.energy);
    };
    const auto root = find_increasing_root<Real>(excess, -log(data.point.beta));
    if (!root)
      fail<NoEquilibriumError>(
          {"no temperature of the equation of state matches the scale ", 1 / data.point.beta, " GeV"});
    dress(exp(*root));
  }
  data.densities.reset();
  require_neutral(prepare(data).first.charges.total(), "density of ");
  data.dressed = matched;
}

}  // namespace kinmix::detail
