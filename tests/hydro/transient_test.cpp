#include "support/checks.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("each order of the gradient expansion gains a power of the Knudsen number") {
  const auto errors = [](double time) {
    const auto gas = massless_gas(ConstantRelaxation{time}).with_flow(flows::PowerLaw{0.2, 1.0});
    const auto exact = gas.solve(gas.initial_state(0.3, RomatschkeStrickland{0.5}), 2);
    const auto error = [&](auto closure) {
      return std::abs(gas.solve_hydro(closure, exact.at(1), 2).at(2).shear_pressure / exact.at(2).shear_pressure - 1);
    };
    closures::IsraelStewart matched;
    matched.tau_pipi = 10.0 / 7;
    return std::array{error(closures::IsraelStewart{}), error(matched), error(closures::ThirdOrder{})};
  };
  const auto coarse = errors(0.004);
  const auto fine = errors(0.002);
  for (std::size_t k = 0; k < 3; ++k) CHECK_CLOSE(coarse[k] / fine[k], std::pow(2.0, k + 1), 0.05);
}

TEST_CASE("closures refuse what they are not derived for") {
  const auto through = plasma_solution().at(1);
  CHECK_ERROR(InvalidParameter, plasma().solve_hydro<closures::ThirdOrder>(through, 2), "massless");
  CHECK_ERROR(InvalidParameter, plasma().solve_hydro(closures::IsraelStewart<>{-1}, through, 2), "tau_pi = -1");
  CHECK_ERROR(InvalidParameter, plasma().solve_hydro(closures::IsraelStewart{}, through, 0.5), "backward");
  const auto unequal = plasma().with_momentum_dependence(rates::EnergyPower{0.5});
  CHECK_ERROR(InvalidParameter, unequal.solve_hydro<SecondOrder>(through, 2), "second-order", "unequal rates");
  CHECK_ERROR(InvalidParameter, unequal.solve_hydro<Anisotropic>(through, 2), "anisotropic", "unequal rates");
}

TEST_CASE("the energy attractor has its two limits") {
  const ConformalAttractor attractor{1e-8, 1e3};
  CHECK(std::abs(attractor.energy_constant() - 0.8741) < 1e-4);
  CHECK_CLOSE(attractor.energy_at_w_tilde(1e-8), std::pow(1e-8, 4.0 / 9) / attractor.energy_constant(), 1e-6);
  CHECK_CLOSE(1 - attractor.energy(1e3), 8.0 / 15e3, 1e-3);
}

TEST_CASE("second order refuses a bulk pressure whose coefficients have underflowed") {
  const KineticMixture gas{ConstantRelaxation{1.0}, Gluons<Boltzmann>{}, Gas<Boltzmann>{100}};
  const auto cold = gas.equilibrium(0.1);
  CHECK_ERROR(PrecisionError, gas.solve_hydro<SecondOrder>(gas.state(1, cold, 0, -cold.pressure / 2), 2), "zeta",
              "range");
  const auto own = [](const ClosureState<>& s) -> ClosureEquations<> {
    return {{1, 0}, {1, -s.equilibrium.second_order.bulk_damping * s.bulk_pressure}};
  };
  CHECK_ERROR(PrecisionError, gas.solve_hydro(own, gas.state(1, cold, 0, -cold.pressure / 2), 2), "zeta", "range");
  CHECK(gas.solve_hydro(closures::IsraelStewart{}, gas.state(1, cold, 0, -cold.pressure / 2), 2).at(2).bulk_pressure <
        0);
  CHECK(gas.solve_hydro<SecondOrder>(gas.state(1, cold), 2).at(2).bulk_pressure == 0);
}
