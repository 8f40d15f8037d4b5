// The first program's mixture, which many tests vary.
#pragma once

#include <algorithm>
#include <cmath>
#include <kinmix/kinmix.hpp>

#include "support/errors.hpp"

namespace testing {

// All tests use this one type of mixture where they can, because each new type costs compile time.
using Mixture = kinmix::KineticMixture<double, kinmix::AnyRelaxation<>, kinmix::SpeciesList<>>;

inline Mixture mixture_of(std::vector<kinmix::Particle<>> particles,
                          const kinmix::AnyRelaxation<>& relaxation = kinmix::ConstantRelaxation{0.25}) {
  return Mixture{relaxation, kinmix::SpeciesList{std::move(particles)}};
}

inline std::vector<kinmix::Particle<>> quarks_and_gluons(double mass = 0.3) {
  auto particles = kinmix::Quarks<kinmix::FermiDirac>{mass}.particles();
  particles.push_back(kinmix::Gluons<kinmix::BoseEinstein>{}.particles()[0]);
  return particles;
}

inline Mixture plasma(double relaxation_time = 0.25, double mass = 0.3) {
  return mixture_of(quarks_and_gluons(mass), kinmix::ConstantRelaxation{relaxation_time});
}

inline kinmix::InitialState<> plasma_start(const Mixture& mixture, double xi_quark = 1, double xi_gluon = 10) {
  using kinmix::RomatschkeStrickland;
  return mixture.initial_state(0.1, {RomatschkeStrickland{0.2, xi_quark, 0.375},
                                     RomatschkeStrickland{0.2, xi_quark, -0.375}, RomatschkeStrickland{0.2, xi_gluon}});
}

inline kinmix::KineticSolution<> plasma_solution(double relaxation_time = 0.25, double mass = 0.3) {
  const auto mixture = plasma(relaxation_time, mass);
  return mixture.solve(plasma_start(mixture), 5.0);
}

inline Mixture massless_gas(const kinmix::AnyRelaxation<>& relaxation) {
  return mixture_of(kinmix::Gas<kinmix::Boltzmann>{0, 40}.particles(), relaxation);
}

// The largest relative difference in T, E, P_L and P_T.
inline double distance(const kinmix::State<>& a, const kinmix::State<>& b) {
  return std::max({relative_error(a.temperature, b.temperature), relative_error(a.energy_density, b.energy_density),
                   relative_error(a.longitudinal_pressure, b.longitudinal_pressure),
                   relative_error(a.transverse_pressure, b.transverse_pressure)});
}

}  // namespace testing
