#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

namespace {

Mixture lattice_gas(const AnyRelaxation<>& relaxation) {
  return mixture_of(equations_of_state::quasiparticles().particles(), relaxation)
      .with_equation_of_state(equations_of_state::HotQcd{});
}

}  // namespace

TEST_CASE("the field obeys its own equation") {
  const auto gas = lattice_gas(ConstantRelaxation{0.8}).with_flow(flows::PowerLaw{0.2, 1.0});
  const auto exact = gas.solve(gas.initial_state(0.5, shapes::Gaussian{0.9, 5.0, 0.3}).with_temperature(0.4), 6);
  const auto slope = [&](double tau) {
    const auto state = exact.at(tau);
    const double h = 1e-4;
    const double mass_rate = (exact.at(tau + h).mass_scale - exact.at(tau - h).mass_scale) / (2 * h);
    return (gas.equilibrium(state.temperature).bag - state.bag) / 0.8 -
           state.mass_scale * mass_rate * exact.moment(tau, 0, 0).value;
  };
  CHECK_CLOSE(exact.at(0.5).bag, gas.equilibrium(0.4).bag, 1e-10);
  CHECK_CLOSE(exact.at(3).bag - exact.at(1).bag, integral(slope, 1, 3, 1e-6), 1e-7);
  const auto species = exact.species_at(4)[0];
  CHECK_CLOSE(species.energy_density + exact.at(4).bag, exact.at(4).energy_density, 1e-10);
  CHECK_CLOSE(exact.species_curves().at(4)[0].longitudinal_pressure, species.longitudinal_pressure, 1e-10);
  CHECK(exact.entropy_density(4) * std::pow(4, 1.4) > exact.entropy_density(2) * std::pow(2, 1.4));
}

TEST_CASE("the pressure of a gas of constant masses gives that gas, without a field") {
  const auto plain = plasma(0.5);
  const auto dressed = plain.with_equation_of_state([plain](double temperature) -> equations_of_state::Jet<> {
    const auto state = plain.equilibrium(temperature);
    return {state.pressure, state.entropy_density, state.entropy_density / (temperature * state.sound_speed_squared)};
  });
  const auto solve = [](const Mixture& gas) {
    return gas.solve(gas.initial_state(0.1, RomatschkeStrickland{0.25, 4}), 5);
  };
  const auto ours = solve(dressed);
  const auto theirs = solve(plain);
  for (const double tau : {0.1, 0.7, 5.0}) {
    CHECK(distance(ours.at(tau), theirs.at(tau)) < 1e-9);
    CHECK_CLOSE(ours.at(tau).mass_scale, 1.0, 1e-10);
    CHECK(std::abs(ours.at(tau).bag) < 1e-10 * ours.at(tau).equilibrium_pressure);
    CHECK_CLOSE(ours.at(tau).bulk_viscosity, theirs.at(tau).bulk_viscosity, 1e-9);
  }
  CHECK_CLOSE(ours.entropy_density(2), theirs.entropy_density(2), 1e-9);
  CHECK_CLOSE(ours.distribution("quark", 2, 0.3, 0.1), theirs.distribution("quark", 2, 0.3, 0.1), 1e-9);
}

TEST_CASE("quasiparticles have the viscosities of Navier-Stokes when they collide often") {
  const auto gas = lattice_gas(ConstantRelaxation{1e-5});
  const auto state = gas.solve(gas.initial_state(1, RomatschkeStrickland{0.3, 1}), 8).at(8);
  CHECK_CLOSE(state.effective_shear_viscosity(), state.shear_viscosity, 1e-5);
  CHECK_CLOSE(state.effective_bulk_viscosity(), state.bulk_viscosity, 1e-4);
}

TEST_CASE("a user's formula is differentiated") {
  const auto law = [](auto t) {
    using std::pow, std::exp, std::tanh, std::sqrt, std::log;
    return 500 * pow(t, 4) * exp(-0.05 / t) * tanh(20 * t) + sqrt(t) * log(1 + t * t) - 0.01;
  };
  const auto gas = mixture_of(equations_of_state::quasiparticles().particles()).with_equation_of_state(law);
  const auto state = gas.equilibrium(0.2);
  const double h = 1e-5;
  CHECK_CLOSE(state.entropy_density, (law(0.2 + h) - law(0.2 - h)) / (2 * h), 1e-8);
  CHECK_CLOSE(state.sound_speed_squared,
              (law(0.2 + h) - law(0.2 - h)) /
                  (gas.equilibrium(0.2 + h).energy_density - gas.equilibrium(0.2 - h).energy_density),
              1e-8);
  CHECK_CLOSE(gas.landau_match(state.energy_density).mass_scale, state.mass_scale, 1e-12);
}

TEST_CASE("what an equation of state cannot do is refused by name") {
  const equations_of_state::HotQcd lattice;
  const auto gas = lattice_gas(ConstantRelaxation{0.5});
  try {
    static_cast<void>(gas.solve(gas.initial_state(1, RomatschkeStrickland{0.15}), 1000));
    FAIL("it left the equation of state");
  } catch (const NoEquilibriumError& failure) {
    const auto& early = *failure.partial_solution<KineticSolution<>>();
    CHECK_CLOSE(early.at(early.tau_end()).temperature, 0.1, 1e-6);
  }
  CHECK_ERROR(NoEquilibriumError, gas.equilibrium(0.09), "T = 0.09", "outside the equation of state");
  CHECK_ERROR(NoEquilibriumError,
              mixture_of(Gas<Boltzmann>{1, 3}.particles()).with_equation_of_state(lattice).equilibrium(0.3), "entropy");
  CHECK_ERROR(InvalidParameter, plasma().with_equation_of_state(lattice).equilibrium(0.3, {{"B", 0.1}}),
              "mu of B = 0.1", "zero net charge");
  CHECK_ERROR(InvalidParameter, plasma(1, 0).with_equation_of_state(lattice), "no species has one");
  CHECK_ERROR(InvalidParameter, gas.with_momentum_dependence(rates::EnergyPower{1.0}), "unequal rates");
  CHECK_ERROR(InvalidParameter, gas.solve_hydro<SecondOrder>(gas.state(1, gas.equilibrium(0.3)), 2), "second-order",
              "equation of state");
  CHECK_ERROR(InvalidParameter, gas.with_flow(flows::Gubser{}), "conformal");
}

TEST_CASE("after a start of nearly resting particles, the shear pressure keeps its relative accuracy") {
  const auto gas = lattice_gas(ConstantRelaxation{1e14});
  const auto exact = gas.solve(gas.initial_state(1, shapes::Gaussian{1e-4, 3.0, 1e12}).with_temperature(0.3), 1.5);
  const auto species = exact.species_at(1.3)[0];
  CHECK(species.transverse_pressure < 1e-6 * exact.at(1.3).equilibrium_pressure);
  CHECK_CLOSE(exact.at(1.3).shear_pressure, 2 * (species.transverse_pressure - species.longitudinal_pressure) / 3,
              1e-9);
}

TEST_CASE("a negative bulk viscosity is named among the warnings") {
  const auto gas = mixture_of(equations_of_state::quasiparticles().particles());
  const auto solve = [&](auto pressure) {
    const auto dressed = gas.with_equation_of_state(pressure);
    const auto exact = dressed.solve(dressed.initial_state(1, RomatschkeStrickland{0.3}).with_temperature(0.3), 2);
    CHECK(dressed.equilibrium(0.3).warnings().size() == exact.warnings().size());
    return exact.warnings();
  };
  CHECK(solve(equations_of_state::HotQcd{}).empty());
  const auto stiff = solve([](auto t) { return (4 * pow(t, 4) + 0.012 * t * t) / std::pow(hbar_c(), 3); });
  CHECK(stiff.at(0).find("bulk viscosity negative") != std::string::npos);
}
