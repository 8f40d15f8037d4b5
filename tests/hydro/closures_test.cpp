#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("ideal flow conserves entropy, forward and backward") {
  const auto through = plasma_solution().at(1);
  for (const double tau : {0.01, 100.0}) {
    const auto state = plasma().solve_hydro<Ideal>(through, tau).at(tau);
    CHECK_CLOSE(tau * state.equilibrium_entropy_density, through.equilibrium_entropy_density, 1e-10);
    CHECK(state.longitudinal_pressure == state.equilibrium_pressure);
  }
}

TEST_CASE("massless Navier-Stokes flow has its closed form") {
  const auto gas = mixture_of(Gas<Boltzmann>{}.particles());
  const auto through = gas.state(1, gas.equilibrium(0.3));
  for (const double end : {0.1, 20.0}) {
    const double tau = std::sqrt(end);
    const double energy = through.energy_density * std::pow(tau, -4.0 / 3) * std::exp(16 * 0.25 / 45 * (1 - 1 / tau));
    CHECK_CLOSE(gas.solve_hydro<NavierStokes>(through, end).at(tau).energy_density, energy, 1e-10);
  }
}

TEST_CASE("the errors of the theories fall with the expected powers of the relaxation time") {
  // Relative to P_eq: Navier-Stokes is wrong at second order, and the second-order theory at third.
  const auto error = [](auto closure, double relaxation_time, Quantity quantity) {
    const auto exact = plasma_solution(relaxation_time);
    const auto flow = plasma(relaxation_time).solve_hydro(closure, exact.at(1), 2);
    return deviation(exact, quantity, flow).final;
  };
  const auto power = [&](auto closure, Quantity quantity) {
    return std::log2(error(closure, 0.004, quantity) / error(closure, 0.002, quantity));
  };
  for (const Quantity quantity : {Quantity::shear_pressure, Quantity::bulk_pressure}) {
    CHECK_CLOSE(power(Ideal{}, quantity), 1.0, 0.03);
    CHECK_CLOSE(power(NavierStokes{}, quantity), 2.0, 0.03);
    CHECK_CLOSE(power(SecondOrder{}, quantity), 3.0, 0.03);
  }
}

TEST_CASE("anisotropic hydrodynamics is exact without collisions") {
  for (const double xi : {-0.999, 0.0, 1e8}) {
    const auto free = plasma(1e30);
    const auto start = plasma_start(free, xi, xi);
    const auto got = free.solve_hydro<Anisotropic>(free.state(start), 50).at(30);
    const auto want = free.solve(start, 50).at(30);
    CHECK_CLOSE(got.longitudinal_pressure, want.longitudinal_pressure, 1e-9);
    CHECK_CLOSE(got.transverse_pressure, want.transverse_pressure, 1e-9);
  }
}

TEST_CASE("the relaxing theories take few steps at small relaxation times") {
  const auto stiff = plasma(1e-8);
  const auto start = stiff.state(plasma_start(stiff));
  for (const auto& flow : {stiff.solve_hydro<SecondOrder>(start, 5), stiff.solve_hydro<Anisotropic>(start, 5)}) {
    CHECK(flow.work().panels + flow.work().rejected_panels < 30);
    CHECK_CLOSE(flow.at(5).temperature, plasma_solution(1e-8).at(5).temperature, 1e-8);
  }
}

TEST_CASE("a user's closure is integrated like the built-in ones") {
  const auto gas = mixture_of(Gas<Boltzmann>{}.particles());
  const auto own = [](const ClosureState<>& s) -> ClosureEquations<> {
    return {{s.relaxation_time, (4 * s.shear_viscosity / 3 - 38 * s.relaxation_time * s.shear_pressure / 21) / s.tau},
            {0, 0}};
  };
  const auto start = gas.state(0.1, gas.equilibrium(0.5), 0.3);
  CHECK_CLOSE(gas.solve_hydro(own, start, 5).at(2).shear_pressure,
              gas.solve_hydro<SecondOrder>(start, 5).at(2).shear_pressure, 1e-10);
  // With a target of 0, π decays exponentially.
  const auto decay = [](const ClosureState<>&) { return ClosureEquations<>{{0.5, 0}, {0, 0}}; };
  CHECK_CLOSE(gas.solve_hydro(decay, start, 2).at(1.1).shear_pressure, 0.3 * std::exp(-2), 1e-10);
  const auto broken = [](const ClosureState<>&) { return ClosureEquations<>{{-1, 0}, {0, 0}}; };
  CHECK_ERROR(NoSolution, gas.solve_hydro(broken, start, 2), "closure", "-1");
}

TEST_CASE("hydrodynamics checks its arguments") {
  const auto through = plasma_solution().at(1);
  CHECK_ERROR(InvalidParameter, plasma().solve_hydro<SecondOrder>(through, 0.5), "backward");
  CHECK_ERROR(InvalidParameter, plasma().solve_hydro<Ideal>(through, 1), "tau_end = 1");
  CHECK_ERROR(InvalidParameter, plasma().solve_hydro<Ideal>(State<>{}, 1), "tau of the state = 0");
  CHECK_ERROR(InvalidParameter, mixture_of(Gas<Boltzmann>{}.particles()).solve_hydro<Ideal>(through, 2),
              "number of charges");
}

TEST_CASE("deviations and hydrodynamisation times meet their definitions") {
  const auto exact = plasma_solution();
  const auto scored = deviation<double>(exact, Quantity::temperature, {3, 1},
                                        {1.01 * exact.at(3).temperature, 0.95 * exact.at(1).temperature});
  CHECK_CLOSE(scored.largest, 0.05, 1e-12);
  CHECK_CLOSE(scored.final, 0.01, 1e-12);
  CHECK(scored.tau_of_largest == 1);

  const auto flow = plasma().solve_hydro<SecondOrder>(exact.at(0.1), 5);
  double densest = 0;
  for (int i = 0; i <= 20000; ++i) {
    const double tau = 0.1 * std::pow(50.0, i / 20000.0);
    densest = std::max(densest, testing::magnitude(flow.at(tau).shear_pressure - exact.at(tau).shear_pressure) /
                                    exact.at(tau).equilibrium_pressure);
  }
  CHECK_CLOSE(deviation(exact, Quantity::shear_pressure, flow).largest, densest, 1e-7);

  const auto state = exact.at(hydrodynamisation_times(exact, 0.1).shear.value());
  CHECK_CLOSE(state.effective_shear_viscosity(), 0.9 * state.shear_viscosity, 1e-12);
  CHECK(!hydrodynamisation_times(exact, 1e-3).shear);
  CHECK(!hydrodynamisation_times(plasma_solution(0.25, 0), 0.1).bulk);
}

TEST_CASE("the final error is the largest at the latest time, in any order of the rows") {
  const auto exact = plasma_solution();
  const double t = exact.at(2).temperature;
  for (const auto& values : {std::vector{1.1 * t, t}, std::vector{t, 1.1 * t}})
    CHECK_CLOSE(deviation<double>(exact, Quantity::temperature, {2, 2}, values).final, 0.1, 1e-12);
}
