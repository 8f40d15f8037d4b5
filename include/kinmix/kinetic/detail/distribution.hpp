/// @file
/// The exact distribution function of one species at one time.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/initial/initial_state.hpp"
#include "kinmix/kinetic/detail/past.hpp"

namespace kinmix::detail {

template <class Real>
class Distribution {
 public:
  Distribution(Past<Real> past, const Component<Real>& initial, const Point<Real>& initial_point, const Real& tolerance)
      : past_(std::move(past)), component_(initial), initial_(initial, initial_point), quadrature_(tolerance) {}

  [[nodiscard]] const Past<Real>& past() const { return past_; }
  [[nodiscard]] const Component<Real>& component() const { return component_; }
  [[nodiscard]] const Level<Real>& initial_level() const { return initial_; }

  /// (m − μ)/T at the nodes of an epoch.
  [[nodiscard]] Nodes<Real> gaps(const Epoch<Real>& epoch) const {
    Nodes<Real> gap = Nodes<Real>::Constant(component_.mass);
    for (std::size_t c = 0; c < epoch.mu.size(); ++c) gap -= epoch.mu[c] * component_.charges[c];
    return gap * epoch.beta;
  }

  /// f at this momentum, to the tolerance times (f + floor).
  Real operator()(const Real& transverse, const Real& longitudinal, const Real& floor = 0) {
    const Real& m = component_.mass;
    Real inherited = 0;
    if (past_.survival > 0) {
      const Real p2 = square(transverse / past_.redshift.transverse) +
                      square(longitudinal / (past_.redshift.longitudinal * component_.stretch));
      const Real kinetic = p2 > 0 ? Real(p2 / (m + sqrt(m * m + p2))) : Real(0);
      inherited = past_.survival * component_.statistics->occupation(initial_.gap + initial_.beta * kinetic);
    }
    floor_[0] = floor + inherited;
    const auto integrand = [&](const Epoch<Real>& epoch, std::vector<Nodes<Real>>& values) {
      const Nodes<Real> p2 =
          (longitudinal / epoch.redshift.longitudinal).square() + (transverse / epoch.redshift.transverse).square();
      const Nodes<Real> kinetic = p2 / ((p2 + Real(m * m)).sqrt() + Real(m + std::numeric_limits<Real>::min()));
      values[0] = epoch.weight * occupations(gaps(epoch) + epoch.beta * kinetic);
    };
    return inherited + quadrature_.integrate(past_.epochs, floor_, integrand)[0];
  }

 private:
  [[nodiscard]] Nodes<Real> occupations(const Nodes<Real>& x) const {
    const Family family = component_.statistics->family();
    Nodes<Real> f;
    if (family != Family::custom) {
      const Nodes<Real> boltzmann = (x * Real(-1)).min(Real(exponent_range<Real>)).exp();
      f = boltzmann / (boltzmann * Real(static_cast<int>(family)) + Real(1));
    }
    for (int j = 0; j < panel_order<Real>; ++j) {
      if (family == Family::custom || (family == Family::bose && x[j] < Real(1) / 4))
        f[j] = component_.statistics->occupation(x[j]);
    }
    return f;
  }

  Past<Real> past_;
  Component<Real> component_;
  Level<Real> initial_;
  AdaptiveQuadrature<Real> quadrature_;
  std::vector<Real> floor_ = {Real(0)};
};

}  // namespace kinmix::detail
