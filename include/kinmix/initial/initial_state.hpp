/// @file
/// The distribution of every species at the initial time.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/initial/detail/initial_distribution.hpp"
#include "kinmix/initial/detail/initial_fit.hpp"

namespace kinmix {

/// A distribution for every species, at the initial time. KineticMixture::initial_state makes it.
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

  /// Gives each species of thermal shape the chemical potential q·λ, on top of its own. This lifts any required
  /// densities.
  /// @param potentials λ of the charges, in GeV.
  [[nodiscard]] InitialState with_potentials(const ChargeValues<Real>& potentials) const {
    auto data = data_;
    data.point.mu = data.composition->arrange("lambda", potentials);
    for (std::size_t c = 0; c < data.point.mu.size(); ++c) {
      if (data.point.mu[c] != 0 && !detail::is_adjustable(data, c))
        detail::refuse_fixed_charge(data, "lambda", c, data.point.mu[c]);
    }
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

  /// Multiplies every Λ, and the momenta of a callable, by the one factor that makes the Landau-matched temperature
  /// this one.
  /// @param temperature in GeV.
  [[nodiscard]] InitialState with_temperature(const Real& temperature) const {
    detail::require_positive({"temperature"}, temperature);
    auto data = data_;
    data.temperature = temperature;
    data.energy_density.reset();
    return fitted(std::move(data));
  }

  /// Requires both at once, for densities that bosons could not hold at the present scales.
  [[nodiscard]] InitialState with_temperature(const Real& temperature, const ChargeValues<Real>& densities) const {
    auto data = data_;
    data.densities = data.composition->arrange("density", densities);
    return InitialState(std::move(data)).with_temperature(temperature);
  }

  /// Multiplies every Λ by the one factor that gives this energy density, in GeV/fm³. It replaces a temperature.
  [[nodiscard]] InitialState with_energy_density(const Real& energy_density) const {
    detail::require_positive({"energy density"}, energy_density);
    auto data = data_;
    data.energy_density = energy_density;
    data.temperature.reset();
    return fitted(std::move(data));
  }

  /// Requires an energy density and net densities at once.
  [[nodiscard]] InitialState with_energy_density(const Real& energy_density,
                                                 const ChargeValues<Real>& densities) const {
    auto data = data_;
    data.densities = data.composition->arrange("density", densities);
    return InitialState(std::move(data)).with_energy_density(energy_density);
  }

  /// Requires the temperature and the net densities of an equilibrium, which then is landau_match(). So a start can be
  /// stated by μ, or by its entropy per baryon.
  [[nodiscard]] InitialState with_landau_match(const MatchedState<Real>& equilibrium) const {
    ChargeValues<Real> densities;
    for (const auto& charge : equilibrium.charges) densities.push_back({charge.name, charge.density});
    return with_temperature(equilibrium.temperature, densities);
  }

  /// The initial time, in fm.
  [[nodiscard]] Real tau() const { return data_.tau; }

  /// Each species' distribution, with its fitted Λ and its whole λ, in the mixture's order.
  [[nodiscard]] std::vector<shapes::Any<Real>> starts() const {
    auto result = data_.distributions;
    const auto components = data_.components(true);
    for (std::size_t k = 0; k < result.size(); ++k) {
      if (data_.is_rescaled()) result[k].scale = 1 / (data_.point.beta * components[k].beta_ratio);
      for (std::size_t c = 0; c < data_.point.mu.size() && components[k].is_thermal(); ++c)
        result[k].chemical_potential += components[k].charges[c] * data_.point.mu[c];
    }
    return result;
  }

  /// The same as Romatschke-Strickland distributions.
  /// @throws InvalidParameter if one has another shape or an amplitude.
  [[nodiscard]] std::vector<RomatschkeStrickland<Real>> distributions() const {
    std::vector<RomatschkeStrickland<Real>> result;
    for (const auto& shape : starts())
      result.push_back(detail::as_romatschke_strickland(shape, data_.composition->particles()[result.size()].name));
    return result;
  }

  /// Each species' N, E, P_L and P_T.
  [[nodiscard]] std::vector<SpeciesState<Real>> species() const {
    using namespace detail;
    const auto data = settled<Real>(data_, data_);
    return as_species_states(
        *data.composition,
        streamed_moments<Real>(data, species_state_orders(), {1, 1}, data.point.mass_scale, default_tolerance<Real>()));
  }

  /// The equilibrium with the same energy and charge densities.
  [[nodiscard]] Equilibrium<Real> landau_match() const { return detail::matched_moments<Real>(data_, data_).first; }

 private:
  /// Fits the scales, the potentials and the masses to whatever has been required of the state.
  static InitialState fitted(detail::InitialData<Real> data) {
    try {
      if (data.matter->fit_masses(data)) return InitialState(std::move(data));
      if (data.temperature) {
        detail::fit_temperature(data, *data.temperature);
      } else if (data.energy_density) {
        detail::fit_energy_density(data);
      } else {
        detail::fit_densities(data);
      }
    } catch (NoSolution& failure) {
      detail::date(failure, data.geometry, data.tau);
      throw;
    }
    return InitialState(std::move(data));
  }

  detail::InitialData<Real> data_;
};

}  // namespace kinmix
