/// @file
/// The exact distribution function of one species at one time.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/equilibrium/detail/integrals/mode_occupations.hpp"
#include "kinmix/kinetic/detail/readout/past.hpp"

namespace kinmix::detail {

template <class Real>
class Distribution {
 public:
  Distribution(const Trajectory<Real>& trajectory, const InitialData<Real>& data, std::size_t particle, const Real& tau)
      : component_(data.composition->alone(particle)),
        past_(trajectory, tau, component_.factor),
        initial_(data, particle),
        quadrature_(trajectory.tolerance) {}

  /// f(p) = e^(−d(0)) f₀(p(0)) + ∫ ds′ R e^(−d(s′)) f_eq(p(s′)), where p(s′) is the momentum that has become this one.
  Real operator()(const Real& transverse, const Real& longitudinal) {
    const Real inherited = past_.survival > 0
                               ? Real(past_.survival * initial_(transverse / past_.redshift.transverse,
                                                                longitudinal / past_.redshift.longitudinal))
                               : Real(0);
    floor_[0] = inherited;
    const auto integrand = [&](const Epoch<Real>& epoch, SmallVector<Nodes<Real>>& values) {
      const Nodes<Real> m = epoch.mass_scale * component_.mass;
      const Nodes<Real> p2 =
          epoch.growth.longitudinal * Real(square(longitudinal)) + epoch.growth.transverse * Real(square(transverse));
      Nodes<Real> excess = m;
      for (std::size_t c = 0; c < epoch.mu.size(); ++c) excess -= epoch.mu[c] * component_.charges[c];
      excess += p2 / ((p2 + m * m).sqrt() + m + (std::numeric_limits<Real>::min)());
      values[0] = epoch.weight * occupations_at(*component_.statistics, epoch.beta * excess).occupation;
    };
    return inherited + quadrature_.integrate(past_.epochs, floor_, integrand)[0];
  }

 private:
  Component<Real> component_;
  Past<Real> past_;
  InitialDistribution<Real> initial_;
  AdaptiveQuadrature<Real> quadrature_;
  std::vector<Real> floor_ = {Real(0)};
};

}  // namespace kinmix::detail
