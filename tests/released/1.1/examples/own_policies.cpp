// Your own statistics, species, relaxation time and flow.
#include <cmath>
#include <iostream>
#include <kinmix/kinmix.hpp>
#include <vector>

// Statistics: the occupation as a function of x = (E − μ)/T, and minus its slope.
struct Tsallis {
  double q = 1.05;
  [[nodiscard]] double occupation(double x) const { return std::pow(1 + (q - 1) * x, -1 / (q - 1)); }
  [[nodiscard]] double response(double x) const { return occupation(x) / (1 + (q - 1) * x); }
};

// Species: a list of particles, each with a name, a mass, a degeneracy, statistics and charges.
struct Pions {
  double mass = 0.138;
  [[nodiscard]] std::vector<kinmix::Particle<>> particles() const {
    const kinmix::Particle<> charged{"pi+", mass, 1, Tsallis{}, {{"Q", 1}}};
    return {charged, charged.antiparticle("pi-"), {"pi0", mass, 1, Tsallis{}}};
  }
};

// Relaxation time: a function of the matched state, and of τ if you like. This one has a minimum of η/s at 155 MeV.
struct ValleyRelaxation {
  double operator()(const kinmix::Equilibrium<>& state) const {
    const double eta_over_s = 0.12 + 20 * std::pow(state.temperature - 0.155, 2);
    return eta_over_s * kinmix::hbar_c() * state.entropy_density / state.shear_modulus;
  }
};

// Flow: the scale factors a_T and a_L with their rates. Here the matter starts to expand sideways after some 3 fm.
struct LateExpansion {
  kinmix::flows::Scales<> operator()(double tau) const {
    const double a = std::hypot(1.0, tau / 3);
    return {a, tau, tau / (9 * a * a), 1 / tau};
  }
};

int main() {
  const kinmix::KineticMixture gas{ValleyRelaxation{}, Pions{}};
  const auto start = gas.initial_state(1.0, kinmix::RomatschkeStrickland{0.2, 2.0}).with_densities({{"Q", 0.05}});
  const auto state = gas.solve(start, 10.0).at(10.0);
  std::cout << "T = " << state.temperature << " GeV, mu_Q = " << state.chemical_potential("Q") << " GeV\n";
  std::cout << "with transverse expansion, T = "
            << gas.with_flow(LateExpansion{}).solve(start, 10.0).at(10.0).temperature << " GeV\n";
}
