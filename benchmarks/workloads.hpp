// What is timed. `jitter` is a factor near 1 that changes the parameters from call to call.
#pragma once

#include <cmath>
#include <kinmix/kinmix.hpp>
#include <string>
#include <vector>

namespace workloads {

// Reads a solution at 100 times.
template <class Real>
Real read_out(const kinmix::Solution<Real>& solution) {
  using std::pow;
  const Real step = pow(solution.tau_end() / solution.tau_start(), Real(1) / 101);
  Real tau = solution.tau_start();
  Real sum = 0;
  for (int i = 0; i < 100; ++i) {
    const auto s = solution.at(tau *= step);
    sum += s.temperature + s.longitudinal_pressure + s.transverse_pressure + s.shear_pressure + s.bulk_pressure +
           s.energy_density + s.equilibrium_pressure + s.equilibrium_entropy_density + s.shear_viscosity +
           s.bulk_viscosity;
  }
  return sum;
}

// The first program's mixture, initial state and solve.
template <class Real, class Relaxation>
kinmix::KineticSolution<Real> first_program(const Relaxation& relaxation, const Real& jitter, const Real& tau_end,
                                            const Real& tolerance = kinmix::default_tolerance<Real>(),
                                            const kinmix::flows::PowerLaw<Real>& flow = {0, 1}) {
  using namespace kinmix;
  const auto plasma =
      KineticMixture{relaxation, Quarks<FermiDirac, Real>{jitter * 3 / 10}, Gluons<BoseEinstein, Real>{}}.with_flow(
          flow);
  const auto start = plasma.initial_state(Real(1) / 10, RomatschkeStrickland<Real>{jitter / 5, 1, Real(3) / 8},
                                          RomatschkeStrickland<Real>{Real(1) / 5, 10 * jitter});
  return plasma.solve(start, tau_end, tolerance);
}

inline double massless_gas(double jitter) {
  using namespace kinmix;
  const KineticMixture gas{ConformalRelaxation{0.24 * jitter}, Gas<Boltzmann>{}};
  return read_out(gas.solve(gas.initial_state(0.25, RomatschkeStrickland{0.6 * jitter}), 20.0));
}

// A model of the hadron spectrum: pions, then mesons and baryons with B, Q and S whose masses rise to 2.6 GeV.
inline std::vector<kinmix::Particle<>> hadrons(int count) {
  using namespace kinmix;
  std::vector<Particle<>> particles;
  for (int k = 0; static_cast<int>(particles.size()) < count; ++k) {
    const double mass = k == 0 ? 0.14 : 0.5 + 2.1 * std::sqrt(static_cast<double>(particles.size()) / count);
    const bool baryon = k % 5 >= 2;
    const ChargeValues<> charges{{"B", baryon ? 1.0 : 0.0}, {"Q", 1.0 - k % 3}, {"S", k % 4 == 1 ? -1.0 : 0.0}};
    particles.emplace_back("h" + std::to_string(k), mass, 1 + k % 4,
                           baryon ? AnyStatistics<>(FermiDirac{}) : AnyStatistics<>(BoseEinstein{}), charges);
    if (baryon || k % 3 != 1 || k % 4 == 1)
      particles.push_back(particles.back().antiparticle("anti-h" + std::to_string(k)));
  }
  return particles;
}

inline double hadron_gas(const kinmix::SpeciesList<>& species, double jitter) {
  using namespace kinmix;
  const KineticMixture gas{ConstantRelaxation{2 * jitter}, species};
  const auto start = gas.initial_state(5.0, RomatschkeStrickland{0.15, jitter})
                         .with_potentials({{"B", 0.3}, {"Q", -0.01}, {"S", 0.07}});
  return read_out(gas.solve(start, 15.0));
}

}  // namespace workloads
