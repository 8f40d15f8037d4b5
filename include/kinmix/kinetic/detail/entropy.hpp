/// @file
/// The kinetic entropy density of one species. It is not linear in f, so it needs f itself on two dimensions.
#pragma once

#include <vector>

#include "kinmix/kinetic/detail/distribution.hpp"

namespace kinmix::detail {

/// The ranges over which a distribution varies.
template <class Real>
struct MomentumRange {
  Real typical = std::numeric_limits<Real>::max();  ///< The smallest thermal momentum of its terms.
  Real reach = 0;                                   ///< The largest momentum that counts.
  Real flatness = 1;                                ///< The smallest p_L/p_T that it is squeezed to,
  Real slimness = 1;                                ///< and the smallest p_T/p_L.

  MomentumRange(const Distribution<Real>& f, const Real& tolerance) {
    const GridPlanner planner(-static_cast<double>(log(tolerance)) + 4);
    const auto& component = f.component();
    const auto include = [&](const Real& beta, const Real& gap, const Real& across, const Real& along) {
      const Real z = beta * component.mass;
      const Real unit = z > 0 ? component.mass : Real(1 / beta);
      const auto needs = needs_of(planner, component, z, max<Real>(gap, component.statistics->condenses() ? 1 : gap));
      typical = min<Real>(typical, min(across, along) * sqrt(1 + z) / beta);
      reach = max<Real>(reach, unit * Real(needs.reach) * max(across, along));
      flatness = min<Real>(flatness, along / across);
      slimness = min<Real>(slimness, across / along);
    };
    const auto& past = f.past();
    if (past.survival > 0)
      include(f.initial_level().beta, f.initial_level().gap, past.redshift.transverse,
              past.redshift.longitudinal * component.stretch);
    for (const auto& epoch : past.epochs) {
      const Nodes<Real> gaps = f.gaps(epoch);
      for (const int j : {0, panel_order<Real> - 1})
        include(epoch.beta[j], gaps[j], epoch.redshift.transverse[j], epoch.redshift.longitudinal[j]);
    }
  }
};

/// g ∫ d³p/(2πħc)³ σ(f), with σ the entropy of a mode, to the tolerance times (itself + floor). The variables are
/// p = p₀ sinh t and cos θ = c₀ sinh u, which are linear at small values and logarithmic beyond. A slim
/// distribution gets segments that shrink toward the beam.
template <class Real>
Real entropy_of(Distribution<Real>& f, const Real& floor, const Real& tolerance) {
  const MomentumRange<Real> range(f, tolerance);
  const auto& component = f.component();
  const Real p0 = range.typical;
  auto radii = partition<Real>(asinh(range.reach / p0), 2);
  auto angles = partition<Real>(asinh(1 / range.flatness), 2);
  while (angles.back().width > 16 * square(range.slimness) && angles.back().width > sqrt(epsilon<Real>())) {
    const auto halves = angles.back().halves();
    angles.back() = halves.first;
    angles.push_back(halves.second);
  }
  AdaptiveQuadrature<Real> radial(tolerance);
  AdaptiveQuadrature<Real> angular(tolerance);

  const auto along_ray = [&](const Real& cosine, const Real& jacobian) {
    const Real sine = sqrt(max<Real>((1 - cosine) * (1 + cosine), 0));
    const auto integrand = [&](const Interval<Real>& interval, std::vector<Nodes<Real>>& values) {
      const Nodes<Real> t = interval.nodes();
      for (int j = 0; j < panel_order<Real>; ++j) {
        const Real p = p0 * sinh(t[j]);
        const Real measure = component.weight * jacobian * p * p * sqrt(p * p + p0 * p0);
        values[0][j] = measure * component.statistics->entropy(f(p * sine, p * cosine, floor / (64 * measure)));
      }
    };
    return radial.integrate(radii, {floor / 4}, integrand)[0];
  };
  const auto integrand = [&](const Interval<Real>& interval, std::vector<Nodes<Real>>& values) {
    const Nodes<Real> u = interval.nodes();
    for (int j = 0; j < panel_order<Real>; ++j)
      values[0][j] = along_ray(range.flatness * sinh(u[j]), range.flatness * cosh(u[j]));
  };
  return angular.integrate(angles, {floor}, integrand)[0];
}

}  // namespace kinmix::detail
