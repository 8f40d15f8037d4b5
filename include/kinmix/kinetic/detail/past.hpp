/// @file
/// The formal solution f(s) = e^(−d(0)) f₀ + ∫ ds′ R(s′) e^(−d(s′)) f_eq(s′), where d(s′) = ∫ R from s′ to s.
///
/// Once T, μ and the rate R are known, this integral gives anything about f. Its integrand is positive, so an adaptive
/// quadrature keeps the relative accuracy of rare species and high moments, which the march's panels do not resolve.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/evolution/solution.hpp"
#include "kinmix/numerics/detail/adaptive_quadrature.hpp"
#include "kinmix/streaming/detail/moment_sampler.hpp"

namespace kinmix::detail {

/// A stretch of the past within one panel. Its nodes run backward in time, and it is placed by its lag behind the
/// present, which stays accurate when τ_eq is tiny.
template <class Real>
class Epoch {
 public:
  Real width;
  Nodes<Real> weight;          ///< R e^(−d).
  Axes<Nodes<Real>> redshift;  ///< From each node to the present.
  Nodes<Real> beta;
  std::vector<Nodes<Real>> mu;

  struct Place {
    const Geometry<Real>* geometry;
    const Panel<Real>* panel;
    Real offset;  ///< Of its later end, from the panel's start.
    Real lag;     ///< Of its later end, behind the present.
    Real depth;   ///< d at its later end.
    Real tau;     ///< The present.
    Real first;   ///< The initial time.

    [[nodiscard]] Real time(const Real& back) const { return max<Real>(geometry->later(tau, -lag - back), first); }
  };

  Epoch(const Place& place, const Real& its_width)
      : width(its_width), mu(place.panel->curves.size() - first_charge_column), place_(place) {
    const auto& rule = PanelRule<Real>::get();
    const auto& curves = place.panel->curves;
    Nodes<Real> rate;
    for (int j = 0; j < panel_order<Real>; ++j) {
      const Real back = width * rule.nodes[j];
      const Nodes<Real> weights = rule.interpolation_weights((place.offset - back) / place.panel->width);
      const Real temperature = curves[temperature_column].at(weights);
      const Real time = place.time(back);
      const Axes<Real> since = place.geometry->redshift(time, place.tau);
      redshift.transverse[j] = since.transverse;
      redshift.longitudinal[j] = since.longitudinal;
      rate[j] = place.geometry->pace(time) / curves[relaxation_time_column].at(weights);
      beta[j] = 1 / temperature;
      for (std::size_t c = 0; c < mu.size(); ++c) mu[c][j] = temperature * curves[first_charge_column + c].at(weights);
    }
    const Nodes<Real> depth = product(rule.integration, rate);
    for (int j = 0; j < panel_order<Real>; ++j) weight[j] = rate[j] * exp(-place.depth - width * depth[j]);
    end_depth_ = place.depth + width * depth[panel_order<Real> - 1];
  }

  /// Where the next epoch back in time begins.
  [[nodiscard]] Place end() const {
    return {place_.geometry, place_.panel, place_.offset - width, place_.lag + width,
            end_depth_,      place_.tau,   place_.first};
  }

  [[nodiscard]] std::pair<Epoch, Epoch> halves() const {
    Epoch later(place_, width / 2);
    Epoch earlier(later.end(), width / 2);
    return {std::move(later), std::move(earlier)};
  }

  [[nodiscard]] Point<Real> point(int node) const {
    Point<Real> result{beta[node], {}};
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

  /// @param deepest the d beyond which the past is ignored.
  Past(const Trajectory<Real>& trajectory, const Real& tau,
       const Real& deepest = Real(std::min(exponent_range<Real>, 1000))) {
    const Real s = trajectory.position(tau);
    const auto& geometry = trajectory.geometry;
    redshift = geometry.redshift(trajectory.tau_start, tau);
    std::size_t index = trajectory.panel_at(s);
    typename Epoch<Real>::Place place{&geometry, &trajectory.panels[index], s - trajectory.panels[index].start, 0, 0,
                                      tau,       trajectory.tau_start};
    while (place.depth < deepest) {
      if (place.offset <= 0) {
        if (index == 0) {
          survival = exp(-place.depth);
          break;
        }
        place.panel = &trajectory.panels[--index];
        place.offset = place.panel->width;
      }
      const Nodes<Real> weights = PanelRule<Real>::get().interpolation_weights(place.offset / place.panel->width);
      const Real rate = geometry.pace(place.time(0)) / place.panel->curves[relaxation_time_column].at(weights);
      epochs.emplace_back(place, min<Real>(place.offset, (4 + place.depth) / rate));
      place = epochs.back().end();
    }
  }
};

/// Adds to `moments`, which are laid out as by a MomentSampler, those of the particles that have scattered.
template <class Real>
void add_relaxed_moments(Past<Real>& past, const Composition<Real>& composition, const std::vector<MomentOrder>& orders,
                         const Real& tolerance, std::vector<Real>& moments) {
  MomentSampler<Real> sampler(composition, composition.each_alone(), orders);
  const auto integrand = [&](const Epoch<Real>& epoch, std::vector<Nodes<Real>>& values) {
    for (int j = 0; j < panel_order<Real>; ++j) {
      const auto& sampled = sampler(epoch.point(j), {epoch.redshift.transverse[j], epoch.redshift.longitudinal[j]});
      for (std::size_t m = 0; m < sampled.size(); ++m) values[m][j] = epoch.weight[j] * sampled[m];
    }
  };
  AdaptiveQuadrature<Real> quadrature(tolerance);
  const auto& gained = quadrature.integrate(past.epochs, moments, integrand);
  for (std::size_t m = 0; m < moments.size(); ++m) moments[m] += gained[m];
}

}  // namespace kinmix::detail
