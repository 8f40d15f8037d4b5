// Paths through the plane of T and μ_B for several entropies per baryon, ideal beside viscous. It prints the data of a
// figure: phase_diagram > p.csv; kinmix plot p.csv
#include <cmath>
#include <iostream>
#include <kinmix/codes.hpp>
#include <string>

#include "figure_table.hpp"

int main() try {
  using namespace kinmix;
  // A model of the crossover. Below it the baryons are heavy, so their susceptibility falls faster than the pressure,
  // and the paths turn back to a larger μ_B.
  const auto crossover = equations_of_state::with_charges({"B"}, [](auto t, const auto& mu) {
    const auto neutral = 2.2 + 1.95 * tanh((t - 0.215) / 0.08);
    const auto susceptibility = 0.16 * (1 + tanh((t - 0.17) / 0.04));
    return (neutral + susceptibility * (cosh(mu[0] / t) - 1)) * pow(t, 4) / std::pow(hbar_c(), 3);
  });
  const auto eta_over_s = [](const Equilibrium<>& s) {
    return 0.16 * (s.energy_density + s.pressure) / (s.temperature * s.entropy_density);
  };
  const codes::Fluid fluid{crossover, eta_over_s, 0};
  codes::IsraelStewart viscous;
  viscous.b_pi = 5;
  const auto freezes_out = [](const State<>& s) { return s.temperature < 0.12; };

  FigureTable figure;
  for (const int entropy_per_baryon : {420, 144, 51, 30}) {
    const auto start = fluid.state(0.5, fluid.isentrope(entropy_per_baryon).at_temperature(0.3));
    const auto draw = [&](const char* theory, const Solution<>& flow) {
      for (const double tau : flow.times()) {
        const auto state = flow.at(tau);
        figure.add("a", "s/n_B = " + std::to_string(entropy_per_baryon) + "; " + theory,
                   {"mu_B", state.chemical_potential("B")}, {"T", state.temperature});
      }
    };
    draw("ideal", fluid.solve_hydro_until(Ideal{}, start, freezes_out, 1000));
    draw("viscous", fluid.solve_hydro_until(viscous, start, freezes_out, 1000));
  }
  std::cout << figure.text();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
