// The library's solvers for `double`, compiled once for the many programs of this project. CMake puts this file in
// front of their sources. A program needs none of it: without it, each compiles the solvers that it uses.
#pragma once

#include <kinmix/kinmix.hpp>

#ifndef KINMIX_INSTANCE
#define KINMIX_INSTANCE extern template
#endif

namespace kinmix::detail {

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a declarator
#define KINMIX_FUNCTION(...) KINMIX_INSTANCE decltype(__VA_ARGS__) __VA_ARGS__
KINMIX_FUNCTION(equilibrium_at<double>);
KINMIX_FUNCTION(equilibrium_parts<double>);
KINMIX_FUNCTION(matched_moments<double>);
KINMIX_FUNCTION(fit_densities<double>);
KINMIX_FUNCTION(fit_temperature<double>);
KINMIX_FUNCTION(fit_energy_density<double>);
KINMIX_FUNCTION(fit_masses<double>);
KINMIX_FUNCTION(distribution_from_pressures<double>);
KINMIX_FUNCTION(solve_kinetic<double>);
KINMIX_FUNCTION(solve_hydro<double>);
KINMIX_FUNCTION(make_theory<FactorDynamics<double>, double>);
KINMIX_FUNCTION(make_theory<GridDynamics<double>, double>);
KINMIX_FUNCTION(make_theory<QuasiparticleDynamics<double>, double>);
KINMIX_FUNCTION(streamed_moments<double>);
KINMIX_FUNCTION(moments_from_past<double>);
KINMIX_FUNCTION(moment_series<double>);
KINMIX_FUNCTION(moment_series_from_modes<double>);
KINMIX_FUNCTION(occupations_from_modes<double>);
KINMIX_FUNCTION(entropy_series<double>);
#undef KINMIX_FUNCTION

}  // namespace kinmix::detail
