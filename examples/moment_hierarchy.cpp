// A closure with variables of its own: the hierarchy of moments converges to the exact solution.
#include <iostream>

#include "closures/legendre_moments.hpp"

int main() try {
  using namespace kinmix;
  const KineticMixture gas{ConformalRelaxation{0.8}, Gas<Boltzmann>{0, 40}};
  const auto start = gas.initial_state(0.25, RomatschkeStrickland{0.3});
  const auto exact = gas.solve(start, 20.0);

  std::cout << "order,largest_error_of_P_L\n";
  for (const int order : {1, 2, 4, 8, 12, 16, 20, 24}) {
    const auto flow = gas.solve_hydro(LegendreMoments{order}, gas.state(start), 20.0);
    std::cout << order << ',' << deviation(exact, Quantity::longitudinal_pressure, flow).largest << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
