// Your own hydrodynamic theory, judged against the exact solution like the built-in ones.
#include <iostream>
#include <kinmix/kinmix.hpp>

// Each pressure X obeys time · dX/dτ + X = target.
struct MaxwellCattaneo {
  kinmix::ClosureEquations<> operator()(const kinmix::ClosureState<>& s) const {
    return {{s.relaxation_time, 4 * s.shear_viscosity * s.shear_rate / 3},
            {s.relaxation_time, -s.bulk_viscosity * s.expansion_rate}};
  }
};

int main() {
  using namespace kinmix;
  const KineticMixture gas{ConformalRelaxation{0.16}, Gas<Boltzmann>{0.3, 16}};
  const auto start = gas.initial_state(0.25, RomatschkeStrickland{0.5});
  const auto exact = gas.solve(start, 10.0);

  const auto own = gas.solve_hydro<MaxwellCattaneo>(gas.state(start), 10.0);
  const auto built_in = gas.solve_hydro<SecondOrder>(gas.state(start), 10.0);
  std::cout << "largest error in T: Maxwell-Cattaneo " << deviation(exact, Quantity::temperature, own).largest
            << ", second order " << deviation(exact, Quantity::temperature, built_in).largest << '\n';
}
