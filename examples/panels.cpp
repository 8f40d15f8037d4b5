// The nodes at which a solve works, panel by panel. Prints the data of a figure: panels > p.csv; kinmix plot p.csv
#include <iostream>
#include <kinmix/kinmix.hpp>
#include <string>

#include "figure_table.hpp"

int main() {
  using namespace kinmix;
  const KineticMixture plasma{ConstantRelaxation{0.25}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};
  const auto exact = plasma.solve(
      plasma.initial_state(0.1, RomatschkeStrickland{0.2, 1.0, 0.375}, RomatschkeStrickland{0.2, 10.0}), 5.0);

  const auto times = exact.times();  // The start, and then the nodes.
  const std::size_t nodes = (times.size() - 1) / exact.work().panels;
  FigureTable figure;
  for (std::size_t k = 1; k < times.size(); ++k) {
    const auto state = exact.at(times[k]);
    figure.add("", "panel " + std::to_string(1 + (k - 1) / nodes), {"tau", state.tau},
               {"P_L/P_T", state.longitudinal_pressure / state.transverse_pressure});
  }
  std::cout << figure.text();
}
