// The blocks of the tutorial, as one program.
#include <iostream>
#include <kinmix/kinmix.hpp>

int main() {
  using namespace kinmix;
  const KineticMixture plasma{EtaOverSRelaxation{0.16}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};

  const auto warm = plasma.equilibrium(0.2, {{"B", 0.45}});  // T and μ_B
  std::cout << warm.pressure << ' ' << warm.sound_speed_squared << ' ' << plasma.transport(warm).bulk_viscosity << '\n';

  const auto matched = plasma.landau_match(5.0, {{"B", 0.8}});  // the inverse: from E and n_B
  std::cout << matched.temperature << ' ' << matched.chemical_potential("B") << '\n';
  const auto start = plasma.initial_state(0.1, RomatschkeStrickland{0.4, 1.0}, RomatschkeStrickland{0.6, 10.0})
                         .with_densities({{"B", 2.0}})
                         .with_temperature(0.5);
  const auto exact = plasma.solve(start, 10.0);  // a third argument sets the tolerance
  const auto state = exact.at(1.0);
  std::cout << state.temperature << ' ' << state.shear_pressure << ' '
            << state.effective_shear_viscosity() / state.shear_viscosity << " +- " << exact.error_estimate() << '\n';
  for (const auto& species : exact.species_at(1.0)) std::cout << species.name << ' ' << species.energy_density << '\n';
  std::cout << exact.moment(1.0, 2, 1).ratio() << ' '             // M(2, 1) over its equilibrium value
            << exact.distribution("gluon", 1.0, 0.5, 0.1) << ' '  // f at p_T and p_L
            << exact.entropy_density(1.0) << '\n';
  const auto moments = exact.moment_curves({{2, 1}, {4, 0}});
  const auto entropy = exact.entropy_curve();  // and species_curves()
  for (const double tau : {0.5, 2.0, 8.0}) std::cout << moments.at(tau)[1].ratio() << ' ' << entropy.at(tau) << '\n';
  const auto hubble = plasma.with_flow(flows::Hubble{});
  std::cout << hubble.solve(start, 1.0).at(1.0).bulk_pressure << '\n';

  const KineticMixture casimir{ConstantRelaxation{0.25}, Quarks<FermiDirac>{0.3},
                               rates::Scaled{Gluons<BoseEinstein>{}, 4.0 / 9}};
  const auto slow_tails = casimir.with_momentum_dependence(rates::EnergyPower{0.5});
  std::cout << slow_tails.solve(start, 1.0).at(1.0).star_temperature() << '\n';

  const auto qcd =
      KineticMixture{EtaOverSRelaxation{0.16}, equations_of_state::quasiparticles()}.with_equation_of_state(
          equations_of_state::HotQcd{});
  std::cout << qcd.solve(qcd.initial_state(0.5, RomatschkeStrickland{0.4}), 5.0).at(5.0).mass_scale << '\n';

  const auto ring = [](double p_T, double p_L) { return p_T * p_T * std::exp(-p_T * p_T - 9 * p_L * p_L); };
  const auto glue = plasma.initial_state(0.1, shapes::Thermal{1.0, 0.0, 0.0}, ring);  // no quarks yet
  std::cout << plasma.solve(glue, 1.0).species_at(1.0)[0].energy_density << '\n';
  const auto conformal = KineticMixture{ConformalRelaxation{0.2}, Gas<Boltzmann>{0, 40}}.with_flow(flows::Gubser{});
  const gubser::Field field{1.0, conformal.solve(conformal.initial_state(-4.0, RomatschkeStrickland{0.03}), 3.0)};
  std::cout << field.at(1.5, 2.0, 0.0).u_x << '\n';
  const auto second_order = plasma.solve_hydro<SecondOrder>(plasma.state(start), 10.0);
  const auto error = deviation(exact, Quantity::longitudinal_pressure, second_order);
  std::cout << "P_L is off by " << error.largest << " P_eq at " << error.tau_of_largest << " fm\n";

  if (const auto tau = hydrodynamisation_times(exact, 0.1).shear) std::cout << "Navier-Stokes from " << *tau << " fm\n";
  std::cout << "on the conformal attractor: " << ConformalAttractor{0.1, 10.0}.anisotropy(1.0) << '\n';
  try {
    std::cout << plasma.solve_hydro<NavierStokes>(exact.at(10.0), 1e-3).at(1e-3).temperature << '\n';
  } catch (const NoEquilibriumError& failure) {
    const auto* flow = failure.partial_solution<Solution<double>>();
    std::cout << failure.what() << "\nIt reached " << flow->tau_end() << " fm\n";
  }
}
