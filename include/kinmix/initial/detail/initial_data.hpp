/// @file
/// The parameters of an initial state, and its moments in the form that the solvers take.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "kinmix/equilibrium/detail/landau_match.hpp"
#include "kinmix/equilibrium/detail/thermodynamics.hpp"
#include "kinmix/initial/detail/initial_conditions.hpp"
#include "kinmix/initial/detail/matter.hpp"
#include "kinmix/initial/detail/shaped_mixture.hpp"
#include "kinmix/policies/detail/geometry.hpp"

namespace kinmix::detail {

/// What an initial state needs to know of its mixture.
template <class Real>
struct Medium {
  SharedComposition<Real> composition;
  SharedMatter<Real> matter;
  Geometry<Real> geometry;
};

/// One distribution for each particle, and the parameters that they share.
template <class Real>
struct InitialData : Medium<Real> {
  using Medium<Real>::composition;
  using Medium<Real>::geometry;

  Real tau;
  std::vector<shapes::Any<Real>> distributions;
  Point<Real> point;  ///< Its β is that of the first particle, and its μ are the λ of the charges.
  std::optional<PerCharge<Real>> densities;
  std::optional<Real> temperature;
  std::optional<Real> energy_density;        ///< In place of the temperature.
  std::optional<Equilibrium<Real>> dressed;  ///< With thermal masses, the matched equilibrium.

  /// Checks the time and the distributions, of which there is one for each particle.
  KINMIX_DETAIL_HINT(cold)
  InitialData(const Medium<Real>& medium, const Real& time, std::vector<shapes::Any<Real>> given)
      : Medium<Real>(medium), tau(time), distributions(std::move(given)) {
    geometry.require_time(geometry.is_de_sitter() ? "rho0" : "tau0", tau);
    const auto& particles = composition->particles();
    if (distributions.size() != particles.size()) {
      reject({"number of distributions"}, distributions.size(), {"the mixture has ", particles.size(), " species"});
    }
    for (std::size_t k = 0; k < particles.size(); ++k) require_valid(distributions[k], particles[k]);
    if (std::all_of(distributions.begin(), distributions.end(), [](const auto& shape) { return shape.amplitude == 0; }))
      reject({"amplitude of every species"}, 0, {"at least one must be present"});
    point.beta = 1 / distributions[0].scale;
    point.mu.resize(composition->charge_count());
  }

  /// Whether all Λ are multiplied by a fitted factor.
  [[nodiscard]] bool is_rescaled() const { return temperature || energy_density; }

  [[nodiscard]] SmallVector<Component<Real>> components(bool separate) const {
    return shaped_components(*composition, distributions, separate);
  }
  [[nodiscard]] Ensemble<Real> ensemble() const {
    return {*composition, components(false), GridPlanner(Ensemble<Real>::full_accuracy)};
  }

  /// The callable of a particle; null if it has none or is absent.
  [[nodiscard]] const CustomShape<Real>* custom(std::size_t particle) const {
    const auto& shape = distributions[particle];
    return shape.form == shapes::Form::custom && shape.amplitude > 0 ? custom_of(shape) : nullptr;
  }

  /// How the callable of a particle is scaled, and the most that it may return.
  [[nodiscard]] ShapeUse<Real> use_of(std::size_t particle) const {
    const Component<Real> component = composition->alone(particle);
    const auto& shape = distributions[particle];
    const bool fermion = component.statistics->family() == Family::fermi;
    return {composition->particles()[particle].name,
            is_rescaled() ? Real(shape.scale / (distributions[0].scale * point.beta)) : shape.scale,
            component.mass * point.mass_scale, component.weight * shape.amplitude,
            fermion ? Real((1 + 4 * epsilon<Real>()) / shape.amplitude) : (std::numeric_limits<Real>::max)()};
  }
};

/// A first guess for Landau matching: T = Σ E Λ/Σ E over the species, and the μ that fit their λ best by least squares.
template <class Real>
KINMIX_DETAIL_HINT(cold)
Point<Real> mean_point(const Ensemble<Real>& ensemble, const Point<Real>& point, const Conserved<Real>& conserved) {
  Point<Real> guess = point;
  Real energy = 0;
  Real weighted_scale = 0;
  Real largest_potential = 0;
  PerCharge<Real> overlaps(conserved.values.size());
  for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
    const auto& component = ensemble.components()[k];
    const auto& s = ensemble.sample(k);
    if (s.size == 0) continue;
    const Real weight = s.norm * component.stretch;
    largest_potential = max<Real>(largest_potential, abs(component.own_potential));
    energy += weight * s.unit * s.energy;
    weighted_scale += weight * s.unit * s.energy / component.beta_ratio;
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      overlaps[c + 1] += component.charges[c] * weight * component.beta_ratio * s.response * component.own_potential;
    }
  }
  if (energy > 0) guess.beta *= energy / weighted_scale;
  if (all_zero(overlaps)) return guess;
  BlockMatrix<Real> inverse;
  inverse.invert(conserved.susceptibility, 1, overlaps.size());
  for (std::size_t c = 1; c < overlaps.size(); ++c) {
    Real shift = 0;
    for (std::size_t d = 1; d < overlaps.size(); ++d) shift += inverse(c, d)[0] * overlaps[d];
    if (inverse(c, c)[0] == 0 || !(abs(shift) < 1024 * largest_potential))
      return {guess.beta, point.mu, point.mass_scale};  // A singular fit.
    guess.mu[c - 1] += shift;
  }
  return guess;
}

/// The initial state in the form that the march takes.
template <class Real>
KINMIX_DETAIL_HINT(cold)
std::pair<InitialConditions<Real>, ShapedMixture<Real>> prepare(const InitialData<Real>& data, const Real& blueshift,
                                                                const Real& tau_end, const Real& accuracy) {
  auto ensemble = data.ensemble();
  ensemble.grids().blueshift = blueshift;
  Conserved<Real> conserved;
  ensemble.settle(data.point, conserved);
  ShapedMixture<Real> mixture(ensemble);
  Point<Real> guess = mean_point(ensemble, data.point, conserved);
  for (std::size_t k = 0; k < data.distributions.size(); ++k) {
    if (data.custom(k) == nullptr) continue;
    const Real before = mixture.energy();
    DiscreteDistribution<Real> discrete = data.custom(k)->discretise_for_streaming(
        data.use_of(k), outlook_of(data.geometry, data.tau, tau_end), accuracy);
    const Real number = discrete.density();
    const Real transverse = mixture.pressures.transverse[0];
    mixture.add(data.composition->alone(k), std::move(discrete));
    if (mixture.energy() > 2 * before)
      guess.beta = number / (mixture.pressures.transverse[0] - transverse);  // As if P = nT.
  }
  if (mixture.energy() == 0 && std::all_of(ensemble.components().begin(), ensemble.components().end(),
                                           [](const auto& c) { return c.weight == 0; }))
    reject({"initial distribution"}, 0, {"it is 0 everywhere that was tried, so no species is present"});
  if (!(mixture.energy() > underflow<Real>()) || !isfinite(mixture.energy())) {
    fail<PrecisionError>({"the initial energy density at the scale ", 1 / data.point.beta,
                          " GeV is beyond the range of the number type"});
  }
  InitialConditions<Real> initial_conditions{data.tau, mixture.energy(),
                                             data.densities ? ChargeContent<Real>(*data.densities) : mixture.charges(),
                                             std::move(guess)};
  // Free streaming takes the longitudinal energy out of E τ, but leaves an error in it.
  initial_conditions.error_growth =
      max<Real>(1, mixture.pressures.longitudinal[0] / (16 * mixture.pressures.transverse[0]));
  Real stretch = 1;
  for (const auto& group : mixture.groups) {
    for (const auto& source : group.sources) stretch = (std::max)(stretch, source.stretch);
    if (!group.discrete.empty()) stretch = initial_conditions.error_growth;
  }
  initial_conditions.error_growth = (std::min)(initial_conditions.error_growth, stretch);
  initial_conditions.blueshift = blueshift;
  if (data.dressed) {
    initial_conditions.energy += data.dressed->bag;
    initial_conditions.guess = point_of(*data.composition, *data.dressed);
  }
  return {std::move(initial_conditions), std::move(mixture)};
}

/// The same for the initial time alone.
template <class Real>
std::pair<InitialConditions<Real>, ShapedMixture<Real>> prepare(const InitialData<Real>& data) {
  return prepare<Real>(data, 1, data.tau, default_tolerance<Real>() / 64);
}

/// An amplitude can lift a Fermi distribution above 1.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void require_pauli_principle(const InitialData<Real>& data) {
  for (std::size_t k = 0; k < data.distributions.size(); ++k) {
    const auto& shape = data.distributions[k];
    if (shape.amplitude <= 1 || shape.form != shapes::Form::thermal) continue;
    Component<Real> component = shaped(data.composition->alone(k), shape, data.distributions[0].scale);
    component.mass *= data.point.mass_scale;
    const Real highest = shape.amplitude * FermiDirac::occupation(ThermalParameters<Real>(component, data.point).gap);
    if (component.statistics->family() == Family::fermi && highest > 1) {
      reject({"amplitude of ", data.composition->particles()[k].name}, shape.amplitude,
             {"it makes f = ", highest, " at rest, and a fermion's occupation cannot be above 1"});
    }
  }
}

/// The data as a start in `medium`, which must have the same species, with its thermal masses fitted.
template <class Real>
KINMIX_DETAIL_HINT(cold)
InitialData<Real> settled(InitialData<Real> data, const Medium<Real>& medium) {
  medium.geometry.require_time("time of the initial state", data.tau);
  if (data.composition != medium.composition && !data.composition->same_as(*medium.composition)) {
    throw InvalidParameter("initial state", ": it was made by a mixture with other species");
  }
  if (data.matter->is_ideal_gas() != medium.matter->is_ideal_gas())
    throw InvalidParameter("initial state", ": only one of its mixture and this one has an equation of state");
  const bool fitted = data.dressed && data.matter == medium.matter;
  static_cast<Medium<Real>&>(data) = medium;
  if (!fitted) data.matter->fit_masses(data);
  require_pauli_principle(data);
  return data;
}

/// The initial state's matched equilibrium and its pressures.
template <class Real>
std::pair<Equilibrium<Real>, Stresses<Real>> matched_moments(const InitialData<Real>& given,
                                                             const Medium<Real>& medium) {
  const auto& composition = *medium.composition;
  try {
    const auto data = settled(given, medium);
    const auto [initial_conditions, mixture] = prepare(data);
    auto equilibrium = data.dressed ? *data.dressed
                                    : landau_match(composition, initial_conditions.energy, initial_conditions.charges,
                                                   initial_conditions.guess);
    equilibrium.energy_density = initial_conditions.energy;
    for (std::size_t c = 0; c < equilibrium.charges.size(); ++c)
      equilibrium.charges[c].density = initial_conditions.charges.total()[c];
    const auto stresses = first_stresses(mixture.pressures, equilibrium);
    return {std::move(equilibrium), stresses};
  } catch (NoSolution& failure) {
    date(failure, medium.geometry, given.tau);
    throw;
  }
}

}  // namespace kinmix::detail
