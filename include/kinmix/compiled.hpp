/// @file
/// The solvers for `double` that the CMake target kinmix::compiled builds once. That target defines KINMIX_COMPILED,
/// and mixture.hpp then includes this file, so that a program does not compile them again. Do not include it yourself.
#pragma once

#include "kinmix/mixture.hpp"

/// @cond
// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are declarators
#define KINMIX_DETAIL_FUNCTION(prefix, ...) prefix decltype(__VA_ARGS__) __VA_ARGS__;

// Each list is one source file of the target, so that they compile side by side.
#define KINMIX_DETAIL_SOLVERS(prefix)                         \
  KINMIX_DETAIL_FUNCTION(prefix, make_composition<double>)    \
  KINMIX_DETAIL_FUNCTION(prefix, equilibrium_at<double>)      \
  KINMIX_DETAIL_FUNCTION(prefix, equilibrium_parts<double>)   \
  KINMIX_DETAIL_FUNCTION(prefix, matched_equilibrium<double>) \
  KINMIX_DETAIL_FUNCTION(prefix, matched_moments<double>)     \
  KINMIX_DETAIL_FUNCTION(prefix, fit_densities<double>)       \
  KINMIX_DETAIL_FUNCTION(prefix, fit_temperature<double>)     \
  KINMIX_DETAIL_FUNCTION(prefix, fit_energy_density<double>)  \
  KINMIX_DETAIL_FUNCTION(prefix, ideal_gas<double>)           \
  KINMIX_DETAIL_FUNCTION(prefix, state_at<double>)            \
  KINMIX_DETAIL_FUNCTION(prefix, solve_kinetic<double>)       \
  KINMIX_DETAIL_FUNCTION(prefix, solve_hydro<double>)         \
  KINMIX_DETAIL_FUNCTION(prefix, quasiparticle_matter<double>)

#define KINMIX_DETAIL_EXTENSIONS(prefix)                                             \
  KINMIX_DETAIL_FUNCTION(prefix, distribution_from_pressures<double>)                \
  KINMIX_DETAIL_FUNCTION(prefix, anisotropic_closure<double>)                        \
  KINMIX_DETAIL_FUNCTION(prefix, make_theory<FactorDynamics<double>, double>)        \
  KINMIX_DETAIL_FUNCTION(prefix, make_theory<GridDynamics<double>, double>)          \
  KINMIX_DETAIL_FUNCTION(prefix, make_theory<QuasiparticleDynamics<double>, double>) \
  KINMIX_DETAIL_FUNCTION(prefix, streamed_moments<double>)                           \
  KINMIX_DETAIL_FUNCTION(prefix, moments_from_past<double>)                          \
  KINMIX_DETAIL_FUNCTION(prefix, moment_series<double>)                              \
  KINMIX_DETAIL_FUNCTION(prefix, moment_series_from_modes<double>)                   \
  KINMIX_DETAIL_FUNCTION(prefix, occupations_from_modes<double>)                     \
  KINMIX_DETAIL_FUNCTION(prefix, entropy_series<double>)
// NOLINTEND(bugprone-macro-parentheses)

namespace kinmix::detail {

KINMIX_DETAIL_SOLVERS(extern template)
KINMIX_DETAIL_EXTENSIONS(extern template)

}  // namespace kinmix::detail
/// @endcond
