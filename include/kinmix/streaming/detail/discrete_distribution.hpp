/// @file
/// Particles of one mass as a sum of sharp momenta, for a distribution that is no stretched isotropic one.
#pragma once

#include <algorithm>
#include <limits>

#include "kinmix/policies/detail/geometry.hpp"
#include "kinmix/streaming/detail/moment_sampler.hpp"
#include "kinmix/streaming/detail/streaming_table.hpp"

namespace kinmix::detail {

template <class Real>
struct DiscreteDistribution {
  struct Momentum {
    Real transverse;    ///< p_T².
    Real longitudinal;  ///< p_L².
    Real density;
  };

  Real mass = 0;
  SmallVector<Momentum> momenta;

  [[nodiscard]] Real density() const {
    Real sum = 0;
    for (const Momentum& momentum : momenta) sum += momentum.density;
    return sum;
  }

  /// P_L = Σ n p_L²/E, P_T = Σ n p_T²/2E and the trace Σ n m²/E, over the sharp momenta after the strain.
  KINMIX_DETAIL_HINT(noinline) [[nodiscard]] Pressures<Real> pressures(const Strain<Nodes<Real>>& strain) const {
    const Nodes<Real> across = strain.shrink * strain.shrink;
    const Nodes<Real> along = across * Nodes<Real>(strain.stretch * strain.stretch);
    Pressures<Real> sums;
    for (const Momentum& momentum : momenta) {
      const Nodes<Real> rest = across * momentum.transverse + Real(square(mass));
      const Nodes<Real> inverse = Nodes<Real>(rest + along * momentum.longitudinal).rsqrt();
      sums.longitudinal += inverse * Real(momentum.density * momentum.longitudinal);
      sums.transverse += inverse * Real(momentum.density * momentum.transverse);
      sums.trace += inverse * momentum.density;
    }
    for (int j = 0; j < panel_order<Real>; ++j) {
      const Real outer = strain.factor[j] * strain.stretch[j];
      sums.longitudinal[j] *= outer * along[j];
      sums.transverse[j] *= outer * across[j] / 2;
      sums.trace[j] *= outer * square(mass);
    }
    return sums;
  }

  /// Σ n E^power (p_L²/E²)ˡ, or with p_T²/2 for p_L², after `redshift` and when the mass has become `mass_now`.
  [[nodiscard]] Real moment(const MomentOrder& order, const Axes<Real>& redshift, const Real& mass_now) const {
    Real sum = 0;
    for (const Momentum& momentum : momenta) {
      const Real across = momentum.transverse * square(redshift.transverse);
      const Real along = momentum.longitudinal * square(redshift.longitudinal);
      const Real energy = sqrt(square(mass_now) + across + along);
      sum += momentum.density * integer_power(energy, order.power()) *
             integer_power<Real>((order.transverse ? Real(across / 2) : along) / square(energy), order.l);
    }
    return sum * dilution_of(redshift);
  }
};

/// The strain of a redshift, at constant masses.
template <class Real>
Strain<Nodes<Real>> strain_of(const Axes<Nodes<Real>>& redshift) {
  const Nodes<Real>& shrink = redshift.transverse;
  return {redshift.longitudinal / shrink, shrink, shrink * square(shrink)};
}

/// The redshift from the time `from` to times spread evenly up to `to`: what a grid of momenta must be good for.
template <class Real>
KINMIX_DETAIL_HINT(cold)
Axes<Nodes<Real>> outlook_of(const Geometry<Real>& geometry, const Real& from, const Real& to) {
  Axes<Nodes<Real>> outlook{Nodes<Real>(1), Nodes<Real>(1)};
  for (int j = 1; j < panel_order<Real> && to != from; ++j) {
    const Real time =
        min<Real>(geometry.later(from, geometry.position(to, from) * Real(j) / (panel_order<Real> - 1)), to);
    const Axes<Real> redshift = geometry.redshift(from, time);
    outlook.transverse[j] = redshift.transverse;
    outlook.longitudinal[j] = redshift.longitudinal;
  }
  return outlook;
}

/// The range of momenta that a plane must cover.
template <class Real>
struct Extent {
  Axes<Real> low{(std::numeric_limits<Real>::max)(),
                 (std::numeric_limits<Real>::max)()};  ///< Below these, f has no features.
  Axes<Real> reach{0, 0};
  Axes<Real> analytic{0, 0};  ///< f and E are known to have no singularity at imaginary momenta below these.

  void include(const Axes<Real>& its_low, const Axes<Real>& its_reach, const Axes<Real>& its_analytic = {0, 0}) {
    if (reach.transverse == 0) analytic = its_analytic;
    limit_analytic(its_analytic);
    low = {min<Real>(low.transverse, its_low.transverse), min<Real>(low.longitudinal, its_low.longitudinal)};
    reach = {max<Real>(reach.transverse, its_reach.transverse), max<Real>(reach.longitudinal, its_reach.longitudinal)};
  }

  void limit_analytic(const Axes<Real>& most) {
    analytic = {min<Real>(analytic.transverse, most.transverse), min<Real>(analytic.longitudinal, most.longitudinal)};
  }

  /// Allows for the features that a strain moves to small p_T or small p_L: the branch point of the energy, which stays
  /// above the mass, and an equilibrium, whose momenta fall as V^(−1/3). What lies below the fraction `accuracy` of a
  /// momentum no longer counts.
  void allow_for(const Axes<Nodes<Real>>& outlook, const Real& accuracy) {
    const Nodes<Real> stretch = strain_of(outlook).stretch;
    limit_analytic(
        {analytic.transverse / largest(outlook.transverse), analytic.longitudinal / largest(outlook.longitudinal)});
    const auto lowered = [&](const Real& own, const Real& branch_point, const Real& singularity, const Real& cooling) {
      return Real(
          std::clamp<Real>(max<Real>(branch_point, min<Real>(singularity / 2, own * cooling)), own * accuracy, own));
    };
    low = {lowered(low.transverse, low.longitudinal * smallest(stretch), analytic.transverse,
                   pow(smallest(stretch), Real(1) / 3)),
           lowered(low.longitudinal, low.transverse / largest(stretch), analytic.longitudinal,
                   pow(largest(stretch), Real(-2) / 3))};
  }
};

}  // namespace kinmix::detail
