/// @file
/// Adjusts an initial state to required densities or a required temperature.
#pragma once

#include <vector>

#include "kinmix/initial/detail/initial_data.hpp"
#include "kinmix/numerics/detail/roots.hpp"

namespace kinmix::detail {

/// Sets the λ of the charges so that the densities are those required, if any are.
template <class Real>
void fit_densities(InitialData<Real>& data) {
  if (!data.densities) return;
  auto ensemble = data.ensemble();
  const ChargeContent<Real> charges(*data.densities);
  Conserved<Real> conserved;
  Sensitivity<Real> sensitivity;
  for (Real& lambda : data.point.mu) lambda = 0;
  LandauMatcher<Real> matcher(ensemble, default_tolerance<Real>());
  matcher.aim_at(charges);
  matcher.solve(data.point, 0, conserved, sensitivity, true);
  ensemble.basis().export_potentials(data.point.mu.data());
}

/// Multiplies every Λ by the factor at which the energy density is that of an equilibrium at the required temperature.
template <class Real>
void fit_temperature(InitialData<Real>& data) {
  const Real temperature = *data.temperature;
  Ensemble<Real> equilibrium(*data.composition);
  LandauMatcher<Real> matcher(equilibrium, default_tolerance<Real>());
  const auto excess = [&](const Real& log_scale) -> Real {
    data.point.beta = exp(-log_scale) / temperature;
    fit_densities(data);
    const auto launch = prepare(data).first;
    Point<Real> point{1 / temperature, launch.guess.mu};
    equilibrium.basis().import_potentials(point.mu.data());
    keep_clear_of_condensation(equilibrium.components(), point);
    Conserved<Real> conserved;
    Sensitivity<Real> sensitivity;
    matcher.aim_at(launch.charges);
    matcher.solve(point, launch.energy, conserved, sensitivity, true);
    return log(launch.energy / conserved.values[0]);
  };
  Real mean_scale = 0;
  for (const auto& distribution : data.distributions)
    mean_scale += distribution.scale / Real(data.distributions.size());
  const auto root = find_increasing_root<Real>(excess, log(data.distributions[0].scale / mean_scale));
  if (!root)
    fail<NoEquilibriumError>({"no common factor of the scales gives the initial temperature ", temperature, " GeV"});
  excess(*root);
}

}  // namespace kinmix::detail
