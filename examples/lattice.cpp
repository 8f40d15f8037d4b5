// The lattice equation of state, and the bulk pressure through its crossover: lattice > l.csv; kinmix plot l.csv
#include <cmath>
#include <iostream>
#include <kinmix/kinmix.hpp>

#include "figure_table.hpp"

int main() {
  using namespace kinmix;
  const auto gas =
      KineticMixture{EtaOverSRelaxation{0.16}, equations_of_state::quasiparticles()}.with_equation_of_state(
          equations_of_state::HotQcd{});
  FigureTable figure;
  for (int i = 0; i <= 100; ++i) {
    const auto state = gas.equilibrium(0.11 * std::pow(6.0, i / 100.0));
    figure.add("a", "exact", {"T", state.temperature}, {"m", state.mass_scale});
    figure.add("b", "exact", {"T", state.temperature}, {"zeta/eta", state.bulk_modulus / state.shear_modulus});
  }

  const auto start = gas.initial_state(0.5, RomatschkeStrickland{0.35}).with_temperature(0.35);
  closures::IsraelStewart as_in_codes;
  as_in_codes.b_pi = 5;
  as_in_codes.b_Pi = 1 / 14.55;
  const auto add = [&](const char* name, const Solution<>& solution) {
    for (const double tau : solution.times()) {
      const auto state = solution.at(tau);
      figure.add("c", name, {"tau", tau}, {"bulk/P_eq", state.bulk_pressure / state.equilibrium_pressure});
    }
  };
  add("exact", gas.solve(start, 40.0));
  add("Israel-Stewart", gas.solve_hydro(as_in_codes, gas.state(start), 40.0));
  add("Navier-Stokes", gas.solve_hydro<NavierStokes>(gas.state(start), 40.0));
  std::cout << figure.text();
}
