/// @file
/// The initial distributions themselves: their values, their extent and their moments.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "kinmix/initial/detail/initial_data.hpp"

namespace kinmix::detail {

/// The momenta over which a component at these parameters varies, divided by `redshift`.
template <class Real>
void include_thermal(Extent<Real>& extent, const GridPlanner& planner, const Component<Real>& component,
                     const ThermalParameters<Real>& thermal, const Axes<Real>& redshift) {
  if (is_absent(component, thermal.gap)) return;
  const Real z = thermal.beta * component.mass;
  const bool boson = component.is_thermal() && component.statistics->condenses();
  const GridNeeds needs = needs_of(planner, component, z, boson ? max<Real>(thermal.gap, 1) : thermal.gap);
  const Real reach = Real(needs.reach) * (z > 0 ? component.mass : Real(1 / thermal.beta));
  // Bosons crowd at small momenta, down to where their kinetic energy is the gap.
  const Real gap = boson ? std::clamp<Real>(thermal.gap, z > 0 ? epsilon<Real>() : Real(1) / 4, 1) : Real(1);
  const Real low = (component.is_thermal() ? Real(sqrt(gap * (gap + z))) : Real(1) / 2) / (2 * thermal.beta);
  // E has its branch point at p = im. A boson has a pole at E = μ, which is nearer if μ > 0.
  const Real pole = boson ? std::clamp<Real>(thermal.gap, 0, z) : z;
  const bool known = component.form != shapes::Form::cgc && component.statistics->family() != Family::custom;
  const Real analytic = known ? Real(sqrt(pole * (2 * z - pole)) / thermal.beta) : Real(0);
  extent.include({low / redshift.transverse, low / redshift.longitudinal},
                 {reach / redshift.transverse, reach / redshift.longitudinal},
                 {analytic / redshift.transverse, analytic / redshift.longitudinal});
}

/// How sharp a Fermi surface is: the angle by which the nearest pole, at E = μ + iπT, lies off the real axis of the
/// momentum. It is π/2 if there is no such surface.
template <class Real>
Real fermi_angle(const Component<Real>& component, const ThermalParameters<Real>& thermal) {
  using std::atan2;
  const Real half = half_turn<Real>();
  if (!component.is_thermal() || component.statistics->family() != Family::fermi || thermal.gap >= 0) return half / 2;
  const Real z = thermal.beta * component.mass;
  const Real mu = z - thermal.gap;
  return atan2(2 * half * mu, -thermal.gap * (mu + z) - square(half)) / 2;
}

/// Of one particle.
template <class Real>
class InitialDistribution {
 public:
  InitialDistribution(const InitialData<Real>& data, std::size_t particle)
      : component_(with_mass(
            shaped(data.composition->alone(particle), data.distributions[particle], data.distributions[0].scale),
            data.point.mass_scale)),
        thermal_(component_, data.point),
        amplitude_(data.distributions[particle].amplitude),
        custom_(data.custom(particle)),
        use_(data.use_of(particle)) {}

  /// Whether it is infinite at rest.
  [[nodiscard]] bool diverges() const {
    const bool pole = component_.is_thermal() && component_.statistics->condenses() && thermal_.gap == 0;
    return amplitude_ > 0 && (pole || component_.form == shapes::Form::cgc);
  }

  Real operator()(const Real& transverse, const Real& longitudinal) const {
    if (amplitude_ == 0) return 0;
    if (custom_ != nullptr) return amplitude_ * custom_->occupation(use_, transverse, abs(longitudinal));
    const Real p2 = square(transverse) + square(longitudinal / component_.stretch);
    if (!component_.is_thermal()) return amplitude_ * shape_occupation<Real>(component_.form, thermal_.beta * sqrt(p2));
    return amplitude_ * component_.statistics->occupation(argument(p2));
  }

  /// f and r = f (1 − af). A statistics policy of the user's has no a, so its own response stands in.
  [[nodiscard]] typename Statistics<Real>::Mode with_response(const Real& transverse, const Real& longitudinal) const {
    const Real f = (*this)(transverse, longitudinal);
    const Family family = component_.statistics->family();
    if (family != Family::custom || f == 0) return {f, f * (1 - Real(static_cast<int>(family)) * f)};
    if (custom_ != nullptr || !component_.is_thermal())
      throw InvalidParameter("statistics", ": with a policy of your own, a perturbation needs a thermal start");
    const Real p2 = square(transverse) + square(longitudinal / component_.stretch);
    return {f, amplitude_ * component_.statistics->custom_mode(argument(p2)).response};
  }

  [[nodiscard]] Real fermi_angle() const {
    return amplitude_ > 0 && custom_ == nullptr ? detail::fermi_angle(component_, thermal_) : half_turn<Real>() / 2;
  }

  /// Where its integrals with this planner have their weight.
  [[nodiscard]] Extent<Real> extent(const GridPlanner& planner) const {
    if (custom_ != nullptr) return custom_->extent(use_, planner.degree() - 3, exp(-Real(planner.e_folds())));
    Extent<Real> result;
    include_thermal<Real>(result, planner, component_, thermal_, {1, 1 / component_.stretch});
    result.limit_analytic({component_.mass, component_.mass});
    return result;
  }

 private:
  /// (E − λ)/Λ of a thermal shape, from the stretched p².
  [[nodiscard]] Real argument(const Real& p2) const {
    const Real& m = component_.mass;
    return thermal_.gap + (p2 > 0 ? Real(thermal_.beta * (p2 / (m + sqrt(m * m + p2)))) : Real(0));
  }

  static Component<Real> with_mass(Component<Real> component, const Real& scale) {
    component.mass *= scale;
    return component;
  }

  Component<Real> component_;
  ThermalParameters<Real> thermal_;
  Real amplitude_;
  const CustomShape<Real>* custom_;
  ShapeUse<Real> use_;
};

/// The callable of a particle as a discrete distribution whose moments hold after the first, the middle and the last
/// redshift of `outlook`.
template <class Real>
DiscreteDistribution<Real> discretise_for_moments(const InitialData<Real>& data, std::size_t particle,
                                                  const std::vector<MomentOrder>& orders,
                                                  const Axes<Nodes<Real>>& outlook, const Real& mass_scale,
                                                  const Real& tolerance) {
  Extent<Real> extent = InitialDistribution<Real>(data, particle).extent(moment_planner<Real>(orders, -log(tolerance)));
  extent.allow_for(outlook, tolerance);
  return data.custom(particle)->discretise(
      data.use_of(particle), extent, tolerance, [&](const DiscreteDistribution<Real>& discrete) {
        std::vector<Real> result;
        for (const int j : {0, panel_order<Real> / 2, panel_order<Real> - 1}) {
          for (const auto& order : orders)
            result.push_back(discrete.moment(order, {outlook.transverse[j], outlook.longitudinal[j]},
                                             mass_scale * data.composition->particles()[particle].mass));
        }
        return result;
      });
}

/// The values of a MomentSampler for the initial distributions after free streaming, when z has become `mass_scale`.
template <class Real>
std::vector<Real> streamed_moments(const InitialData<Real>& data, const std::vector<MomentOrder>& orders,
                                   const Axes<Real>& redshift, const Real& mass_scale, const Real& tolerance) {
  MomentSampler<Real> sampler(*data.composition, data.components(true), orders);
  std::vector<Real> values = sampler(data.point, redshift, mass_scale / data.point.mass_scale);
  for (std::size_t k = 0; k < data.distributions.size(); ++k) {
    if (data.custom(k) == nullptr) continue;
    const DiscreteDistribution<Real> discrete = discretise_for_moments<Real>(
        data, k, orders, {Nodes<Real>(redshift.transverse), Nodes<Real>(redshift.longitudinal)}, mass_scale, tolerance);
    for (std::size_t m = 0; m < orders.size(); ++m)
      values[k * orders.size() + m] =
          discrete.moment(orders[m], redshift, mass_scale * data.composition->particles()[k].mass);
  }
  return values;
}

}  // namespace kinmix::detail
