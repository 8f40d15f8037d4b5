/// @file
/// The two grids of momenta on which the components of a mixture are integrated, and their planning.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/equilibrium/detail/integrals/sampler.hpp"

namespace kinmix::detail {

/// What the grid needs for one component, at z = m/T and gap = (m − μ)/T.
template <class Real>
GridNeeds needs_of(const GridPlanner& planner, const Component<Real>& component, const Real& z, const Real& gap) {
  if (!component.is_thermal())
    return planner.gaussian_needs(static_cast<double>(z), component.form == shapes::Form::cgc);
  const auto& statistics = *component.statistics;
  if (statistics.family() == Family::custom) return measured_needs(planner, statistics, z, gap, component.charged);
  return planner.needs(statistics.family(), static_cast<double>(z), static_cast<double>(gap), component.charged);
}

/// What the two grids need.
struct GridPlan {
  GridNeeds massive;
  GridNeeds massless;
};

/// One grid serves all massive components, and another all massless ones.
template <class Real>
class Grids {
 public:
  explicit Grids(const GridPlanner& its_planner) : planner(its_planner) {}

  GridPlanner planner;
  Real blueshift = 1;  ///< The grids will also serve after free streaming has multiplied p/m by up to this.

  [[nodiscard]] const SharedGrid<Real>& massive() const { return massive_; }
  [[nodiscard]] const SharedGrid<Real>& of(const Component<Real>& component) const {
    return component.mass == 0 ? massless_ : massive_;
  }

  /// Notes what a component needs.
  /// @param stretch the largest factor by which p_L will be stretched, beyond the component's own.
  void plan_for(const Component<Real>& component, const ThermalParameters<Real>& thermal, const Real& stretch) {
    const Real z = thermal.beta * component.mass;
    GridNeeds needs = needs_of(planner, component, z, thermal.gap);
    // The resonances between the lightest and the heaviest need no more than these two.
    if (const std::size_t members = present_members(component, z, thermal.gap); members > 0) {
      const Real rise = z * (*component.resonances)[members - 1].excess;
      needs.include(needs_of<Real>(planner, component, z + rise, thermal.gap + rise));
    }
    if (z > 0) {
      planner.avoid_imaginary_pole(needs,
                                   static_cast<double>(1 / (blueshift * max<Real>(stretch * component.stretch, 1))));
    }
    (component.mass == 0 ? plan_.massless : plan_.massive).include(needs);
  }

  /// Hands over the notes, and starts new ones.
  GridPlan take_plan() { return std::exchange(plan_, {}); }

  /// Refines the grids until they meet `plan`. Each may also become coarser, if its flag says so.
  void meet(const GridPlan& plan, bool coarsen_massive, bool coarsen_massless) {
    adapt(massive_, plan.massive, false, coarsen_massive);
    adapt(massless_, plan.massless, true, coarsen_massless);
  }

 private:
  SharedGrid<Real> massive_;
  SharedGrid<Real> massless_;
  GridPlan plan_;
};

}  // namespace kinmix::detail
