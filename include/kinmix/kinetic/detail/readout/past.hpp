/// @file
/// The formal solution f(s) = e^(−d(0)) f₀ + ∫ ds′ R(s′) e^(−d(s′)) f_eq(s′), where d(s′) = ∫ R from s′ to s.
///
/// Once T, μ and the rate R are known, this integral gives anything about f. Its integrand is positive, so an adaptive
/// quadrature keeps the relative accuracy of rare species and high moments, which the march's panels do not resolve.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/evolution/solution.hpp"
#include "kinmix/initial/detail/initial_distribution.hpp"
#include "kinmix/numerics/detail/adaptive_quadrature.hpp"

namespace kinmix::detail {

/// A stretch of the past within one panel. Its nodes run backward in time, and it is placed by its lag behind the
/// present, which stays accurate when τ_eq is tiny.
template <class Real>
class Epoch {
 public:
  Real width;
  Nodes<Real> weight;          ///< R e^(−d).
  Axes<Nodes<Real>> redshift;  ///< From each node to the present.
  Axes<Nodes<Real>> growth;    ///< 1/redshift², by which p² was larger then.
  Nodes<Real> beta;
  SmallVector<Nodes<Real>> mu;
  Nodes<Real> mass_scale;

  struct Place {
    const Trajectory<Real>* trajectory;
    const Panel<Real>* panel;
    Real offset;         ///< Of its later end, from the panel's start.
    Real lag;            ///< Of its later end, behind the present.
    Real optical_depth;  ///< d at its later end.
    Real tau;            ///< The present.
    Real factor;         ///< The species' relaxation time over τ_eq.

    [[nodiscard]] Real time(const Real& back) const {
      return max<Real>(trajectory->geometry.later(tau, -lag - back), trajectory->tau_start);
    }

    /// R, from the values of the columns.
    [[nodiscard]] Real rate(const Real& back, const typename CurveSet<Real>::Values& values) const {
      return trajectory->geometry.dtau_ds(time(back)) / (factor * values[relaxation_time_column]);
    }
  };

  /// Interpolates the solution to the nodes, and sets weight = R e^(−d) with d = ∫ R from there to the present.
  Epoch(const Place& place, const Real& its_width)
      : width(its_width), mu(place.trajectory->densities.size()), place_(place) {
    const auto& rule = PanelRule<Real>::get();
    Nodes<Real> rate;
    for (int j = 0; j < panel_order<Real>; ++j) {
      const Real back = width * rule.nodes[j];
      const auto values = place.panel->at((place.offset - back) / place.panel->width);
      const Point<Real> target = place.trajectory->target(values);
      const Axes<Real> since = place.trajectory->geometry.redshift(place.time(back), place.tau);
      redshift.transverse[j] = since.transverse;
      redshift.longitudinal[j] = since.longitudinal;
      rate[j] = place.rate(back, values);
      beta[j] = target.beta;
      mass_scale[j] = target.mass_scale;
      for (std::size_t c = 0; c < mu.size(); ++c) mu[c][j] = target.mu[c];
    }
    growth = {Real(1) / square(redshift.transverse), Real(1) / square(redshift.longitudinal)};
    const Nodes<Real> optical_depth = product(rule.integration, rate);
    for (int j = 0; j < panel_order<Real>; ++j)
      weight[j] = rate[j] * exp(-place.optical_depth - width * optical_depth[j]);
    end_depth_ = place.optical_depth + width * optical_depth[panel_order<Real> - 1];
  }

  /// Where the next epoch back in time begins.
  [[nodiscard]] Place end() const {
    return {place_.trajectory, place_.panel, place_.offset - width, place_.lag + width,
            end_depth_,        place_.tau,   place_.factor};
  }

  [[nodiscard]] std::pair<Epoch, Epoch> halves() const {
    Epoch later(place_, width / 2);
    Epoch earlier(later.end(), width / 2);
    return {std::move(later), std::move(earlier)};
  }

  [[nodiscard]] Point<Real> point(int node) const {
    Point<Real> result{beta[node], {}, mass_scale[node]};
    for (const auto& values : mu) result.mu.push_back(values[node]);
    return result;
  }

 private:
  Place place_;
  Real end_depth_;
};

template <class Real>
struct Past {
  std::vector<Epoch<Real>> epochs;
  Real survival = 0;    ///< The weight of the initial distribution.
  Axes<Real> redshift;  ///< Since the start.
  Real mass_scale;      ///< At present.

  /// For the species with this relaxation factor.
  Past(const Trajectory<Real>& trajectory, const Real& tau, const Real& factor) {
    constexpr int deepest =
        exponent_range<Real> < 1000 ? exponent_range<Real> : 1000;  // The d beyond which nothing counts.
    const Real s = trajectory.position(tau);
    redshift = trajectory.geometry.redshift(trajectory.tau_start, tau);
    std::size_t index = trajectory.panel_at(s);
    typename Epoch<Real>::Place place{
        &trajectory, &trajectory.panels[index], s - trajectory.panels[index].start, 0, 0, tau, factor};
    mass_scale = trajectory.target(place.panel->at(place.offset / place.panel->width)).mass_scale;
    while (place.optical_depth < deepest) {
      if (place.offset <= 0) {
        if (index == 0) {
          survival = exp(-place.optical_depth);
          break;
        }
        place.panel = &trajectory.panels[--index];
        place.offset = place.panel->width;
      }
      const Real rate = place.rate(0, place.panel->at(place.offset / place.panel->width));
      epochs.emplace_back(place, min<Real>(place.offset, (4 + place.optical_depth) / rate));
      place = epochs.back().end();
    }
  }
};

/// Adds ∫ ds′ R e^(−d(s′)) M(s′) to `moments`, which are laid out as by `sampler`. M are those of f_eq(s′), streamed to
/// the present.
template <class Real>
void add_relaxed_moments(Past<Real>& past, MomentSampler<Real>& sampler, const Real& tolerance,
                         std::vector<Real>& moments) {
  const auto integrand = [&](const Epoch<Real>& epoch, SmallVector<Nodes<Real>>& values) {
    allow_interruption();
    for (int j = 0; j < panel_order<Real>; ++j) {
      const auto& sampled = sampler(epoch.point(j), {epoch.redshift.transverse[j], epoch.redshift.longitudinal[j]},
                                    past.mass_scale / epoch.mass_scale[j]);
      for (std::size_t m = 0; m < sampled.size(); ++m) values[m][j] = epoch.weight[j] * sampled[m];
    }
  };
  AdaptiveQuadrature<Real> quadrature(tolerance);
  const auto& gained = quadrature.integrate(past.epochs, moments, integrand);
  for (std::size_t m = 0; m < moments.size(); ++m) moments[m] += gained[m];
}

/// The values of a MomentSampler for the exact distribution at one time.
template <class Real>
std::vector<Real> moments_from_past(const Trajectory<Real>& trajectory, const InitialData<Real>& data, const Real& tau,
                                    const std::vector<MomentOrder>& orders) {
  std::vector<Real> result;
  for (const Real& factor : distinct_factors(*data.composition)) {
    Past<Real> past(trajectory, tau, factor);
    if (result.empty()) result = streamed_moments(data, orders, past.redshift, past.mass_scale, trajectory.tolerance);
    const auto components = components_with(*data.composition, factor, true);
    const auto place = [&](std::size_t k) -> Real& {
      return result[components[k / orders.size()].particle * orders.size() + k % orders.size()];
    };
    MomentSampler<Real> sampler(*data.composition, components, orders);
    std::vector<Real> own(sampler.size());
    for (std::size_t k = 0; k < own.size(); ++k) own[k] = place(k) * past.survival;
    add_relaxed_moments(past, sampler, trajectory.tolerance, own);
    for (std::size_t k = 0; k < own.size(); ++k) place(k) = own[k];
  }
  return result;
}

}  // namespace kinmix::detail
