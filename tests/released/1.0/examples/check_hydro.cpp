// A regression test for a hydrodynamics code: start from its E, P_L and P_T, and score its output.
#include <iostream>
#include <kinmix/kinmix.hpp>
#include <vector>

struct Output {
  std::vector<double> tau;
  std::vector<double> energy_density;
};

// Stands for your code: second-order hydrodynamics of a massless gas, by Euler steps.
Output run_hydro(double tau, double energy, double shear, double relaxation_time) {
  Output output;
  const double step = 1e-4;
  for (int i = 0; i <= 45000; ++i) {
    if (i % 500 == 0) {
      output.tau.push_back(tau);
      output.energy_density.push_back(energy);
    }
    const double shear_rate = -shear / relaxation_time + (16 * energy / 45 - 38 * shear / 21) / tau;
    energy -= step * (4 * energy / 3 - shear) / tau;
    shear += step * shear_rate;
    tau += step;
  }
  return output;
}

int main() {
  using namespace kinmix;
  const double energy = 30;  // GeV/fm³
  const double shear = 4;
  const Output output = run_hydro(0.5, energy, shear, 0.3);

  const KineticMixture gas{ConstantRelaxation{0.3}, Gas<Boltzmann>{0.0, 40}};
  const auto start = gas.initial_state_from_pressures(0.5, energy, energy / 3 - shear, energy / 3 + shear / 2);
  const auto exact = gas.solve(start, output.tau.back());
  const auto error = deviation(exact, Quantity::energy_density, output.tau, output.energy_density);
  std::cout << "largest error in E: " << error.largest << " at " << error.tau_of_largest << " fm\n";
  if (const auto tau = hydrodynamisation_times(exact, 0.1).shear)
    std::cout << "Navier-Stokes holds to 10% from " << *tau << " fm\n";
  return error.largest < 0.01 ? 0 : 1;
}
