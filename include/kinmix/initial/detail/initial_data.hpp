/// @file
/// The parameters of an initial state, and its moments in the form that the solvers take.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "kinmix/equilibrium/detail/landau_match.hpp"
#include "kinmix/equilibrium/detail/thermodynamics.hpp"
#include "kinmix/initial/detail/launch.hpp"
#include "kinmix/initial/detail/shaped_mixture.hpp"
#include "kinmix/policies/detail/geometry.hpp"

namespace kinmix::detail {

/// One Romatschke-Strickland distribution for each particle, and the parameters that they share.
template <class Real>
struct InitialData {
  SharedComposition<Real> composition;
  Geometry<Real> geometry;  ///< Says what kind of time `tau` is.
  Real tau;
  std::vector<RomatschkeStrickland<Real>> distributions;
  Point<Real> point;  ///< Its β is that of the first particle, and its μ are the λ of the charges.
  std::optional<std::vector<Real>> densities;
  std::optional<Real> temperature;

  KINMIX_DETAIL_HINT(cold)
  InitialData(SharedComposition<Real> mixture, Geometry<Real> flow, const Real& time,
              std::vector<RomatschkeStrickland<Real>> shapes)
      : composition(std::move(mixture)), geometry(std::move(flow)), tau(time), distributions(std::move(shapes)) {
    geometry.require_time(geometry.is_de_sitter() ? "rho0" : "tau0", tau);
    const auto& particles = composition->particles();
    if (distributions.size() != particles.size()) {
      reject({"number of distributions"}, distributions.size(), {"the mixture has ", particles.size(), " species"});
    }
    for (std::size_t k = 0; k < particles.size(); ++k) require_valid(distributions[k], particles[k].name);
    point.beta = 1 / distributions[0].scale;
    point.mu.resize(composition->charge_count());
  }

  [[nodiscard]] std::vector<Component<Real>> components(bool separate) const {
    return shaped_components(*composition, distributions, separate);
  }
  [[nodiscard]] Ensemble<Real> ensemble() const {
    return {*composition, components(false), GridPlanner(Ensemble<Real>::full_accuracy)};
  }
};

/// A first guess for Landau matching: the mean scale, and the potentials that fit the particles' λ best.
template <class Real>
KINMIX_DETAIL_HINT(cold)
Point<Real> mean_point(const Ensemble<Real>& ensemble, const Point<Real>& point, Conserved<Real> conserved) {
  Point<Real> guess = point;
  Real energy = 0;
  Real weighted_scale = 0;
  Real largest_potential = 0;
  std::vector<Real> overlaps(conserved.values.size());
  for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
    const auto& component = ensemble.components()[k];
    const auto& s = ensemble.sample(k);
    if (s.size == 0) continue;
    const Real weight = s.norm * component.stretch;
    largest_potential = max<Real>(largest_potential, abs(component.own_potential));
    energy += weight * s.unit * s.energy;
    weighted_scale += weight * s.unit * s.energy / component.coldness;
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      overlaps[c + 1] += component.charges[c] * weight * component.coldness * s.response * component.own_potential;
    }
  }
  guess.beta *= energy / weighted_scale;
  if (!all_zero(overlaps) && conserved.susceptibility.invert(1, overlaps.size())) {
    conserved.susceptibility.apply(overlaps, conserved.values);
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      if (!(abs(conserved.values[c + 1]) < 1024 * largest_potential)) return {guess.beta, point.mu};  // A singular fit.
      guess.mu[c] += conserved.values[c + 1];
    }
  }
  return guess;
}

/// The charges in an ensemble's last evaluation.
template <class Real>
ChargeContent<Real> carried_charges(const Ensemble<Real>& ensemble) {
  ChargeContent<Real> content(std::vector<Real>(ensemble.composition().charge_count()));
  for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
    const auto& component = ensemble.components()[k];
    const auto& s = ensemble.sample(k);
    if (component.charged && s.size > 0)
      content.add(component.charges, s.norm * component.stretch * s.sign * s.net_number);
  }
  return content;
}

/// The initial state in the form that the march takes.
template <class Real>
KINMIX_DETAIL_HINT(cold)
std::pair<Launch<Real>, ShapedMixture<Real>> prepare(const InitialData<Real>& data, const Real& blueshift = 1) {
  auto ensemble = data.ensemble();
  ensemble.set_blueshift(blueshift);
  Conserved<Real> conserved;
  ensemble.settle(data.point, conserved);
  ShapedMixture<Real> mixture(ensemble);
  if (!(mixture.energy() > underflow<Real>()) || !isfinite(mixture.energy())) {
    fail<PrecisionError>({"the initial energy density at the scale ", 1 / data.point.beta,
                          " GeV is beyond the range of the number type"});
  }
  Launch<Real> launch{data.tau, mixture.energy(),
                      data.densities ? ChargeContent<Real>(*data.densities) : carried_charges(ensemble),
                      mean_point(ensemble, data.point, conserved)};
  // Free streaming takes the longitudinal energy out of E τ, but leaves an error in it.
  launch.error_growth = max<Real>(1, mixture.pressures.longitudinal[0] / (16 * mixture.pressures.transverse[0]));
  Real stretch = 1;
  for (const auto& source : mixture.sources) stretch = max(stretch, source.stretch);
  launch.error_growth = min(launch.error_growth, stretch);
  launch.blueshift = blueshift;
  return {std::move(launch), std::move(mixture)};
}

template <class Real>
void require_same_mixture(const InitialData<Real>& data, const Composition<Real>& composition,
                          const Geometry<Real>& geometry) {
  geometry.require_time("time of the initial state", data.tau);
  if (data.composition.get() != &composition && !data.composition->same_as(composition)) {
    throw InvalidParameter("initial state", ": it was made by a mixture with other species");
  }
}

/// The initial state's matched equilibrium and its pressures.
template <class Real>
std::pair<Equilibrium<Real>, Stresses<Real>> matched_moments(const InitialData<Real>& data) {
  const auto& composition = *data.composition;
  try {
    const auto [launch, mixture] = prepare(data);
    auto equilibrium = landau_match(composition, launch.energy, launch.charges, launch.guess);
    equilibrium.energy_density = launch.energy;
    for (std::size_t c = 0; c < equilibrium.charges.size(); ++c)
      equilibrium.charges[c].density = launch.charges.total()[c];
    const auto stresses = first_stresses(mixture.pressures, equilibrium.trace);
    return {std::move(equilibrium), stresses};
  } catch (NoSolution& failure) {
    date(failure, data.geometry, data.tau);
    throw;
  }
}

}  // namespace kinmix::detail
