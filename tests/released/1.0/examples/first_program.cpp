#include <iostream>
#include <kinmix/kinmix.hpp>

int main() {
  using namespace kinmix;
  const KineticMixture plasma{ConstantRelaxation{0.25},  // fm
                              Quarks<FermiDirac>{0.3},   // mass in GeV; two flavours, with their antiquarks
                              Gluons<BoseEinstein>{}};

  // The initial time, then a distribution for each species: scale, anisotropy, the particle's chemical potential.
  const auto start = plasma.initial_state(0.1, RomatschkeStrickland{0.2, 1.0, 0.375}, RomatschkeStrickland{0.2, 10.0});

  const auto exact = plasma.solve(start, 5.0);
  const auto viscous = plasma.solve_hydro<NavierStokes>(exact.at(5.0), 0.1);  // through that state, back to 0.1 fm

  const auto state = exact.at(2.0);
  std::cout << state.temperature << ' ' << state.chemical_potential("B") << ' ' << state.energy_density << ' '
            << state.longitudinal_pressure / state.transverse_pressure << ' ' << viscous.at(2.0).temperature << '\n';
}
