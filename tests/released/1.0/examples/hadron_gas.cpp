// hadron_gas FILE: a gas with the charges B, Q and S, from a species file or a Thermal-FIST list.
#include <iostream>
#include <kinmix/io/species_file.hpp>
#include <kinmix/kinmix.hpp>

int main(int argc, char** argv) try {
  using namespace kinmix;
  if (argc != 2) throw std::invalid_argument("usage: hadron_gas FILE");
  const KineticMixture gas{ConstantRelaxation{2.0}, read_species(argv[1])};

  // The densities of a heavy nucleus: 0.4 protons for each baryon, and no strangeness.
  const auto start =
      gas.initial_state(5.0, RomatschkeStrickland{0.15, 1.0}).with_densities({{"B", 0.05}, {"Q", 0.02}, {"S", 0.0}});
  const auto exact = gas.solve(start, 15.0);
  std::cout << gas.particles().size() << " species\n";
  for (const double tau : {5.0, 10.0, 15.0}) {
    const auto state = exact.at(tau);
    std::cout << "tau = " << tau << " fm: T = " << state.temperature << ", mu_B = " << state.chemical_potential("B")
              << ", mu_S = " << state.chemical_potential("S") << " GeV\n";
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
