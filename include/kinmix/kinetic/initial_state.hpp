/// @file
/// The distribution of every species at the initial time.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "kinmix/kinetic/kinetic_dynamics.hpp"
#include "kinmix/kinetic/march.hpp"
#include "kinmix/kinetic/moment_sampler.hpp"
#include "kinmix/kinetic/romatschke_strickland.hpp"
#include "kinmix/numerics/roots.hpp"

namespace kinmix {
namespace detail {

/// One Romatschke-Strickland distribution for each particle, and the parameters that they share.
template <class Real>
struct InitialData {
  SharedComposition<Real> composition;
  Real tau;
  std::vector<RomatschkeStrickland<Real>> distributions;
  Point<Real> point;  ///< Its β is that of the first particle, and its μ are the λ of the charges.
  std::optional<std::vector<Real>> densities;
  std::optional<Real> temperature;

  InitialData(SharedComposition<Real> mixture, const Real& time, std::vector<RomatschkeStrickland<Real>> shapes)
      : composition(std::move(mixture)), tau(time), distributions(std::move(shapes)) {
    require_positive({"tau0"}, tau);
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
[[gnu::cold]] Point<Real> mean_point(const Ensemble<Real>& ensemble, const Point<Real>& point,
                                     Conserved<Real> conserved) {
  Point<Real> guess = point;
  Real energy = 0;
  Real weighted_scale = 0;
  std::vector<Real> overlaps(conserved.values.size());
  for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
    const auto& component = ensemble.components()[k];
    const auto& s = ensemble.sample(k);
    if (s.size == 0) continue;
    const Real weight = s.norm * component.stretch;
    energy += weight * s.unit * s.energy;
    weighted_scale += weight * s.unit * s.energy / component.coldness;
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      overlaps[c + 1] += component.charges[c] * weight * component.coldness * s.response * component.own_potential;
    }
  }
  guess.beta *= energy / weighted_scale;
  if (!all_zero(overlaps) && conserved.susceptibility.invert(1, overlaps.size())) {
    conserved.susceptibility.apply(overlaps, conserved.values);
    for (std::size_t c = 0; c < point.mu.size(); ++c) guess.mu[c] += conserved.values[c + 1];
  }
  return guess;
}

/// The initial state in the form that the march takes.
template <class Real>
[[gnu::cold]] std::pair<Launch<Real>, ShapedMixture<Real>> prepare(const InitialData<Real>& data) {
  auto ensemble = data.ensemble();
  Conserved<Real> conserved;
  ensemble.settle(data.point, conserved);
  ShapedMixture<Real> mixture(ensemble);
  if (!(mixture.energy() > underflow<Real>()) || !isfinite(mixture.energy())) {
    fail<PrecisionError>({"the initial energy density at the scale ", 1 / data.point.beta,
                          " GeV is beyond the range of the number type"});
  }
  Launch<Real> launch{data.tau, conserved.values, mean_point(ensemble, data.point, conserved)};
  launch.densities[0] = mixture.energy();
  for (std::size_t c = 0; data.densities && c < data.densities->size(); ++c)
    launch.densities[c + 1] = (*data.densities)[c];
  // Free streaming takes the longitudinal energy out of E τ, but leaves an error in it.
  launch.error_growth = max<Real>(1, mixture.pressures.longitudinal[0] / (16 * mixture.pressures.transverse[0]));
  Real stretch = 1;
  for (const auto& source : mixture.sources) stretch = max(stretch, source.stretch);
  launch.error_growth = min(launch.error_growth, stretch);
  return {std::move(launch), std::move(mixture)};
}

template <class Real>
void require_same_species(const InitialData<Real>& data, const Composition<Real>& composition) {
  if (data.composition.get() != &composition && !data.composition->same_as(composition)) {
    throw InvalidParameter("initial state", ": it was made by a mixture with other species");
  }
}

/// The initial state's matched equilibrium and its pressures.
template <class Real>
std::pair<Equilibrium<Real>, Stresses<Real>> matched_moments(const InitialData<Real>& data,
                                                             const Composition<Real>& composition) {
  require_same_species(data, composition);
  try {
    const auto [launch, mixture] = prepare(data);
    auto equilibrium = equilibrium_at(composition, landau_match(composition, launch.densities, launch.guess));
    equilibrium.energy_density = launch.densities[0];
    for (std::size_t c = 0; c < equilibrium.charges.size(); ++c)
      equilibrium.charges[c].density = launch.densities[c + 1];
    const auto stresses = first_stresses(mixture.pressures, equilibrium.trace);
    return {std::move(equilibrium), stresses};
  } catch (NoSolution& failure) {
    FailureAccess::set_time(failure, static_cast<double>(data.tau));
    throw;
  }
}

/// Sets the λ of the charges so that the densities are those required, if any are.
template <class Real>
void fit_densities(InitialData<Real>& data) {
  if (!data.densities) return;
  auto ensemble = data.ensemble();
  std::vector<Real> target{Real(0)};
  target.insert(target.end(), data.densities->begin(), data.densities->end());
  Conserved<Real> conserved;
  Sensitivity<Real> sensitivity;
  for (Real& lambda : data.point.mu) lambda = 0;
  LandauMatcher<Real>(ensemble, default_tolerance<Real>()).solve(data.point, target, conserved, sensitivity, true);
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
    keep_clear_of_condensation(equilibrium.components(), point);
    Conserved<Real> conserved;
    Sensitivity<Real> sensitivity;
    matcher.solve(point, launch.densities, conserved, sensitivity, true);
    return log(launch.densities[0] / conserved.values[0]);
  };
  Real mean_scale = 0;
  for (const auto& distribution : data.distributions)
    mean_scale += distribution.scale / Real(data.distributions.size());
  const auto root = find_increasing_root<Real>(excess, log(data.distributions[0].scale / mean_scale));
  if (!root)
    fail<NoEquilibriumError>({"no common factor of the scales gives the initial temperature ", temperature, " GeV"});
  excess(*root);
}

}  // namespace detail

/// A Romatschke-Strickland distribution for every species, at the initial time. KineticMixture::initial_state makes it.
///
/// The `with_…` functions return a changed copy. Densities and a temperature, once required, stay required:
/// `start.with_densities({{"B", 1.0}}).with_temperature(0.5)` has both.
template <class Real = double>
class InitialState {
 public:
  /// @cond
  explicit InitialState(detail::InitialData<Real> data) : data_(std::move(data)) {}
  friend const detail::InitialData<Real>& unwrap(const InitialState& state) { return state.data_; }
  /// @endcond

  /// Gives each species the chemical potential q·λ, on top of its own. This lifts any required densities.
  /// @param potentials λ of the charges, in GeV.
  [[nodiscard]] InitialState with_potentials(const ChargeValues<Real>& potentials) const {
    auto data = data_;
    data.point.mu = data.composition->arrange("lambda", potentials);
    data.densities.reset();
    return fitted(std::move(data));
  }

  /// Chooses the λ of the charges so that the net densities are these.
  /// @param densities in 1/fm³; a charge that is not named has density 0.
  [[nodiscard]] InitialState with_densities(const ChargeValues<Real>& densities) const {
    auto data = data_;
    data.densities = data.composition->arrange("density", densities);
    return fitted(std::move(data));
  }

  /// Multiplies every Λ by the one factor that makes the Landau-matched temperature this one.
  /// @param temperature in GeV.
  [[nodiscard]] InitialState with_temperature(const Real& temperature) const {
    detail::require_positive({"temperature"}, temperature);
    auto data = data_;
    data.temperature = temperature;
    return fitted(std::move(data));
  }

  /// Requires both at once, for densities that bosons could not hold at the present scales.
  [[nodiscard]] InitialState with_temperature(const Real& temperature, const ChargeValues<Real>& densities) const {
    auto data = data_;
    data.densities = data.composition->arrange("density", densities);
    return InitialState(std::move(data)).with_temperature(temperature);
  }

  /// The initial time, in fm.
  [[nodiscard]] Real tau() const { return data_.tau; }

  /// Each species' Λ, ξ and whole λ, in the mixture's order.
  [[nodiscard]] std::vector<RomatschkeStrickland<Real>> distributions() const {
    auto result = data_.distributions;
    const auto components = data_.components(true);
    for (std::size_t k = 0; k < result.size(); ++k) {
      if (data_.temperature) result[k].scale = 1 / (data_.point.beta * components[k].coldness);
      for (std::size_t c = 0; c < data_.point.mu.size(); ++c)
        result[k].chemical_potential += components[k].charges[c] * data_.point.mu[c];
    }
    return result;
  }

  /// Each species' N, E, P_L and P_T.
  [[nodiscard]] std::vector<SpeciesState<Real>> species() const {
    detail::MomentSampler<Real> sampler(*data_.composition, data_.components(true), detail::species_state_orders());
    return detail::as_species_states(*data_.composition, sampler(data_.point, 1));
  }

  /// The equilibrium with the same energy and charge densities.
  [[nodiscard]] Equilibrium<Real> landau_match() const {
    return detail::matched_moments(data_, *data_.composition).first;
  }

 private:
  static InitialState fitted(detail::InitialData<Real> data) {
    try {
      if (data.temperature) {
        detail::fit_temperature(data);
      } else {
        detail::fit_densities(data);
      }
    } catch (NoSolution& failure) {
      detail::FailureAccess::set_time(failure, static_cast<double>(data.tau));
      throw;
    }
    return InitialState(std::move(data));
  }

  detail::InitialData<Real> data_;
};

}  // namespace kinmix
