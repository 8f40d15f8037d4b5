/// @file
/// A mixture as the solvers see it: its policies reduced to data and one function, so that they depend on the number
/// type alone.
#pragma once

#include "kinmix/equilibrium/any_relaxation.hpp"
#include "kinmix/equilibrium/detail/composition.hpp"
#include "kinmix/policies/detail/geometry.hpp"

namespace kinmix::detail {

template <class Real>
struct Model {
  SharedComposition<Real> composition;
  AnyRelaxation<Real> relaxation_time;
  Geometry<Real> geometry = {};
};

}  // namespace kinmix::detail
