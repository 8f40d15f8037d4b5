#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

namespace {

// Runs a solve that must fail with an Exception, and returns what it reached.
template <class Exception, class Result, class Action>
Result partial_solution_of(const Action& action) {
  try {
    action();
  } catch (const Exception& error) {
    REQUIRE(error.tau());
    const auto* partial = error.template partial_solution<Result>();
    REQUIRE(partial != nullptr);
    CHECK(partial->tau_end() == *error.tau());
    CHECK(std::string(error.what()).find("at tau = ") == 0);
    return *partial;
  }
  throw std::logic_error("the solve did not fail");
}

}  // namespace

TEST_CASE("condensation on the way gives its time and the solution up to there") {
  // As the heavy species decays away, the bosons have to take over its charge.
  const auto gas = mixture_of({{"boson", 0.138, 1, BoseEinstein{}, {{"N", 1}}},
                               {"heavy", 0.5, 40, Boltzmann{}, {{"N", 1}}},
                               {"light", 0, 40, Boltzmann{}}});
  const auto start = gas.initial_state(1, RomatschkeStrickland{0.15}).with_potentials({{"N", 0.05}});
  const auto early = partial_solution_of<CondensationError, KineticSolution<>>([&] { return gas.solve(start, 1000); });
  CHECK(early.tau_end() > 2);
  CHECK_CLOSE(early.at(early.tau_end()).chemical_potential("N"), 0.138, 1e-9);
  CHECK_CLOSE(early.at(2).temperature, gas.solve(start, 2).at(2).temperature, 1e-10);
}

TEST_CASE("condensation at the start has a time and no solution") {
  const auto gluons = mixture_of(NumberConservingGas<BoseEinstein>{0, 16}.particles());
  const auto with_bath = mixture_of({gluons.particles()[0], {"bath", 0, 16, Boltzmann{}}});
  const auto overpopulated = with_bath.initial_state(0.1, {RomatschkeStrickland{0.5}, RomatschkeStrickland{0.1}});
  CHECK_ERROR(CondensationError, with_bath.solve(overpopulated, 5), "at tau = 0.1 fm", "Bose condensation of gas");
  CHECK_ERROR(CondensationError, plasma().solve(plasma().initial_state(0.1, RomatschkeStrickland{0.2, 0, 0.1}), 5),
              "gluon", "0.1 GeV");
  // Exactly at mu = m is still a state, and viscous heating leads away from it.
  CHECK(gluons.solve(gluons.initial_state(0.1, RomatschkeStrickland{0.5}), 5).at(5).chemical_potential("N") < -1e-3);
}

TEST_CASE("a relaxation time that is not positive stops the solve where it happens") {
  for (const double bad : {0.0, -1.0, std::nan(""), HUGE_VAL}) {
    const auto mixture =
        mixture_of(quarks_and_gluons(), [bad](double tau, const Equilibrium<>&) { return tau < 2 ? 0.25 : bad; });
    const auto early = partial_solution_of<RelaxationTimeError, KineticSolution<>>(
        [&] { return mixture.solve(plasma_start(mixture), 5); });
    CHECK_CLOSE(early.tau_end(), 2.0, 1e-6);
    CHECK_CLOSE(early.at(1.9).temperature, plasma_solution().at(1.9).temperature, 1e-10);
  }
}

TEST_CASE("an exception from a user's policy passes through") {
  struct Own {};
  const auto mixture =
      mixture_of(quarks_and_gluons(), [](double tau, const Equilibrium<>&) { return tau < 2 ? 0.25 : throw Own{}; });
  CHECK_THROWS_AS(static_cast<void>(mixture.solve(plasma_start(mixture), 5)), Own);
  CHECK_THROWS_AS(static_cast<void>(mixture.solve_hydro<Anisotropic>(plasma_solution().at(1), 5)), Own);
}

TEST_CASE("a relaxation time that is nowhere smooth does not converge") {
  const auto mixture = mixture_of(Gas<Boltzmann>{}.particles(),
                                  [](double tau, const Equilibrium<>&) { return 2 + std::sin(1e18 * tau); });
  CHECK_ERROR(ConvergenceError, mixture.solve(mixture.initial_state(0.1, RomatschkeStrickland{0.5}), 5), "time step");
}

TEST_CASE("Navier-Stokes runs backward out of the equilibrium states") {
  const auto late = plasma_solution().at(5);
  const auto flow = partial_solution_of<NoEquilibriumError, Solution<>>(
      [&] { return plasma().solve_hydro<NavierStokes>(late, 0.01); });
  CHECK(flow.tau_end() < 0.1);
  CHECK(flow.at(flow.tau_end()).temperature < 0.005);

  // Without mass and with τ_eq = c/T, T = (T₀ + 2c/15τ₀)(τ₀/τ)^(1/3) − 2c/15τ, which is zero at a known time.
  const auto gas = mixture_of(Gas<Boltzmann>{}.particles(), PowerLawRelaxation{1.0, 0.2, 1});
  const auto cooled = partial_solution_of<NoEquilibriumError, Solution<>>(
      [&] { return gas.solve_hydro<NavierStokes>(gas.state(1, gas.equilibrium(0.2)), 1e-3); });
  CHECK_CLOSE(cooled.tau_end(), std::pow(2.0 / 17, 1.5), 1e-3);
}

TEST_CASE("a state beyond the number type is refused, with the solution so far") {
  const auto gas = mixture_of(NumberConservingGas<Boltzmann>{1}.particles());
  const auto start = gas.initial_state(1, RomatschkeStrickland{0.1});
  const auto early = partial_solution_of<PrecisionError, KineticSolution<>>([&] { return gas.solve(start, 1e12); });
  CHECK(early.at(early.tau_end()).temperature < 1.0 / 200);
}
