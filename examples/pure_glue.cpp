// Overoccupied gluons make their quarks: pure_glue > g.csv; kinmix plot g.csv
#include <iostream>
#include <kinmix/kinmix.hpp>

#include "figure_table.hpp"

int main() {
  using namespace kinmix;
  FigureTable figure;
  // Gluons have 9/4 times the colour charge of quarks, and relax so much faster.
  for (const auto& [name, factor] : {std::pair{"equal rates", 1.0}, std::pair{"Casimir-scaled rates", 4.0 / 9}}) {
    const KineticMixture plasma{EtaOverSRelaxation{0.62}, Quarks<FermiDirac>{0, 3},
                                rates::Scaled{Gluons<BoseEinstein>{}, factor}};
    const auto start = plasma.initial_state(0.1, shapes::Thermal{1.8, 0.0, 0.0}, shapes::Cgc{1.8, 99.0, 0.524});
    const auto exact = plasma.solve(start, 20.0);
    const auto species = exact.species_curves();
    for (const double tau : exact.times()) {
      const auto state = exact.at(tau);
      const double quarks = species.at(tau)[0].energy_density / plasma.equilibrium_species(state)[0].energy_density;
      figure.add("a", name, {"tau", tau}, {"E_quark/E_quark_eq", quarks});
      figure.add("b", name, {"tau", tau}, {"P_L/P_T", state.longitudinal_pressure / state.transverse_pressure});
    }
  }
  std::cout << figure.text();
}
