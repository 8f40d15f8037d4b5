/// @file
/// The distribution of every species at the initial time.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/initial/detail/initial_fit.hpp"
#include "kinmix/streaming/detail/moment_sampler.hpp"

namespace kinmix {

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
    return detail::as_species_states(*data_.composition, sampler(data_.point));
  }

  /// The equilibrium with the same energy and charge densities.
  [[nodiscard]] Equilibrium<Real> landau_match() const { return detail::matched_moments(data_).first; }

 private:
  static InitialState fitted(detail::InitialData<Real> data) {
    try {
      if (data.temperature) {
        detail::fit_temperature(data);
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
