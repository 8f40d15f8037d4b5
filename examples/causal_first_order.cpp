// A closure with a variable of its own: first-order causal hydrodynamics, beside kinetic theory.
#include <iostream>

#include "closures/bdnk.hpp"

int main() try {
  using namespace kinmix;
  const KineticMixture gas{EtaOverSRelaxation{0.08}, Gas<Boltzmann>{0, 40}};
  const auto start = gas.initial_state(0.5, RomatschkeStrickland{0.4});
  const auto exact = gas.solve(start, 10.0);
  const auto causal = gas.solve_hydro<Bdnk>(gas.state(start), 10.0);

  std::cout << "tau,E_exact,E,epsilon\n";
  for (const double tau : {0.5, 1.0, 2.0, 5.0, 10.0}) {
    const auto state = causal.at(tau);
    std::cout << tau << ',' << exact.at(tau).energy_density << ',' << state.energy_density << ','
              << state.variable("epsilon") << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
