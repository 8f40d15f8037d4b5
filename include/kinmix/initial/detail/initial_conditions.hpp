/// @file
/// The conserved densities with which an evolution begins.
#pragma once

#include "kinmix/equilibrium/detail/charge_basis.hpp"
#include "kinmix/equilibrium/detail/integrals/occupations.hpp"

namespace kinmix::detail {

/// What a march starts from.
template <class Real>
struct InitialConditions {
  Real tau;
  Real energy;
  ChargeContent<Real> charges;
  Point<Real> guess;
  Real error_growth = 1;  ///< By how much a relative error in E can grow during the evolution.
  Real blueshift = 1;     ///< The largest factor by which streaming will multiply p/m.
  Real refinement = 1;    ///< Divides the step of a plane of momenta.
};

}  // namespace kinmix::detail
