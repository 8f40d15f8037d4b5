/// @file
/// The exact solution of the Boltzmann equation.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/initial/initial_state.hpp"
#include "kinmix/kinetic/curves.hpp"
#include "kinmix/kinetic/detail/readout/distribution.hpp"

namespace kinmix {

/// A Solution that also knows the distribution function, and so each species, all moments and the entropy.
///
/// `at` only interpolates. The functions here integrate over the past when they are called, and cost far more.
/// For more than a few times, ask for a curve.
template <class Real = double>
class KineticSolution : public Solution<Real> {
 public:
  /// @cond
  KineticSolution(detail::SharedTrajectory<Real> trajectory, InitialState<Real> start)
      : Solution<Real>(std::move(trajectory)), start_(std::make_shared<const InitialState<Real>>(std::move(start))) {}
  /// @endcond

  /// The state that it started from.
  [[nodiscard]] const InitialState<Real>& initial_state() const { return *start_; }

  /// N, E, P_L and P_T of each species at `tau` (fm), in the mixture's order.
  [[nodiscard]] std::vector<SpeciesState<Real>> species_at(const Real& tau) const {
    return detail::as_species_states(composition(), integrate(tau, detail::species_state_orders()));
  }

  /// M(n, l) of each species at `tau` (fm), for |n| ≤ 60 and 0 ≤ l ≤ 20.
  /// @throws InvalidParameter if the moment diverges.
  [[nodiscard]] std::vector<Moment<Real>> species_moments(const Real& tau, int n, int l) const {
    detail::require_valid(detail::MomentOrder{n, l});
    detail::MomentSampler<Real> sampler(composition(), composition().each_alone(), {{n, l}});
    const auto& equilibrium = sampler.isotropic(detail::point_of(composition(), this->at(tau)));
    const auto values = integrate(tau, {{n, l}});
    std::vector<Moment<Real>> result(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) result[k] = {values[k], equilibrium[k]};
    return result;
  }

  /// M(n, l) of the whole mixture at `tau` (fm).
  [[nodiscard]] Moment<Real> moment(const Real& tau, int n, int l) const {
    return curves::total_of(species_moments(tau, n, l));
  }

  /// The occupation f of one internal state of a species at `tau` (fm), for every pair of the momenta (GeV, in the
  /// local rest frame): `result[i][j]` belongs to `transverse[i]` and `longitudinal[j]`.
  [[nodiscard]] std::vector<std::vector<Real>> distribution_grid(const std::string& species, const Real& tau,
                                                                 const std::vector<Real>& transverse,
                                                                 const std::vector<Real>& longitudinal) const {
    using namespace detail;
    const std::size_t index = composition().index_of(species);
    const Component<Real> component = composition().alone(index);
    const bool pole = component.diverges_at_rest() || InitialDistribution<Real>(initial(), index).diverges();
    SmallVector<Axes<Real>> momenta;
    for (const Real& p_t : transverse) {
      require_not_negative({"transverse momentum"}, p_t);
      for (const Real& p_l : longitudinal) {
        require_finite({"longitudinal momentum"}, p_l);
        if (p_t == 0 && p_l == 0 && pole)
          reject({"momentum"}, 0, {"the distribution of the boson ", species, " diverges there"});
        momenta.push_back({p_t, p_l});
      }
    }
    std::vector<Real> values;
    if (composition().momentum_dependence()) {
      values = occupations_from_modes(trajectory_of(*this), initial(), index, tau, momenta);
    } else {
      Distribution<Real> f(trajectory_of(*this), initial(), index, tau);
      for (const auto& p : momenta) values.push_back(f(p.transverse, p.longitudinal));
    }
    std::vector<std::vector<Real>> result(transverse.size());
    for (std::size_t k = 0; k < values.size(); ++k)
      result[k / longitudinal.size()].push_back(unless_underflowed(values[k]));
    return result;
  }

  /// The same at one momentum.
  [[nodiscard]] Real distribution(const std::string& species, const Real& tau, const Real& transverse,
                                  const Real& longitudinal) const {
    return distribution_grid(species, tau, {transverse}, {longitudinal})[0][0];
  }

  /// The kinetic entropy density of f itself at `tau` (fm), in 1/fm³. a_T² a_L times it never falls.
  [[nodiscard]] Real entropy_density(const Real& tau) const {
    const Real s = trajectory_of(*this).position(tau);
    return detail::sum_at(detail::entropy_series(trajectory_of(*this), initial(), s), s);
  }

  /// species_at for all times at once.
  [[nodiscard]] curves::Species<Real> species_curves() const { return {*this, initial()}; }

  /// Several moments for all times at once, as in `moment_curves({{0, 1}, {2, 1}})`.
  /// @throws InvalidParameter if one diverges.
  [[nodiscard]] curves::Moments<Real> moment_curves(const std::vector<curves::Order>& orders) const {
    return {*this, initial(), orders};
  }

  /// entropy_density for all times at once.
  [[nodiscard]] curves::Entropy<Real> entropy_curve() const { return {*this, initial()}; }

 private:
  [[nodiscard]] const detail::InitialData<Real>& initial() const { return unwrap(*start_); }
  [[nodiscard]] const detail::Composition<Real>& composition() const { return *initial().composition; }

  /// The values of a MomentSampler for the exact distribution.
  [[nodiscard]] std::vector<Real> integrate(const Real& tau, const std::vector<detail::MomentOrder>& orders) const {
    using namespace detail;
    const auto& trajectory = trajectory_of(*this);
    if (!composition().momentum_dependence()) return moments_from_past(trajectory, initial(), tau, orders);
    const Real s = trajectory.position(tau);
    std::vector<Real> result;
    for (const auto& part : moment_series_from_modes(trajectory, initial(), s, orders)) {
      for (const Real& value : part.at(s)) result.push_back(value);
    }
    return result;
  }

  std::shared_ptr<const InitialState<Real>> start_;
};

}  // namespace kinmix
