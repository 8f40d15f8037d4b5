/// @file
/// The conserved densities with which an evolution begins.
#pragma once

#include <vector>

#include "kinmix/equilibrium/detail/occupations.hpp"

namespace kinmix::detail {

/// What a march starts from.
template <class Real>
struct Launch {
  Real tau;
  std::vector<Real> densities;  ///< (E, n).
  Point<Real> guess;
  Real error_growth = 1;  ///< By how much a relative error in E can grow during the evolution.
};

}  // namespace kinmix::detail
