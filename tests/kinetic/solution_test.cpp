#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("the solution satisfies the paper's two integral equations") {
  const auto exact = plasma_solution();
  const auto gases = [](double t, double mu) {
    return std::array<Thermal, 3>{{{0.3, 12, 1, t, mu}, {0.3, 12, 1, t, -mu}, {0, 16, -1, t, 0}}};
  };
  // The energy (n = 2) or baryon density (n = 1) after streaming quarks and gluons by these factors.
  const auto streamed = [&](int n, double t, double mu, double quark, double gluon) {
    const auto gas = gases(t, mu);
    if (n == 1) return (gas[0].streamed_moment(1, 0, quark) - gas[1].streamed_moment(1, 0, quark)) / 3;
    return gas[0].streamed_moment(2, 0, quark) + gas[1].streamed_moment(2, 0, quark) +
           gas[2].streamed_moment(2, 0, gluon);
  };
  for (const double tau : {0.17, 1.3}) {
    for (const int n : {1, 2}) {
      const auto source = [&](double earlier, double a) {
        const auto s = exact.at(earlier);
        return streamed(n, s.temperature, s.chemical_potential("B") / 3, a, a);
      };
      const double inherited = std::exp(-(tau - 0.1) / 0.25) *
                               streamed(n, 0.2, 0.375, 0.1 / tau / std::sqrt(2.0), 0.1 / tau / std::sqrt(11.0));
      const double gained =
          integral([&](double t) { return std::exp(-(tau - t) / 0.25) / 0.25 * source(t, t / tau); }, 0.1, tau, 1e-9);
      CHECK_CLOSE(inherited + gained, source(tau, 1), 1e-10);
    }
  }
}

TEST_CASE("without collisions the particles stream freely") {
  const auto exact = plasma_solution(1e20);
  const auto moment = [](int n, int l) {
    return Thermal{0.3, 12, 1, 0.2, 0.375}.streamed_moment(n, l, 0.05 / std::sqrt(2.0)) +
           Thermal{0.3, 12, 1, 0.2, -0.375}.streamed_moment(n, l, 0.05 / std::sqrt(2.0)) +
           Thermal{0, 16, -1, 0.2, 0}.streamed_moment(n, l, 0.05 / std::sqrt(11.0));
  };
  CHECK_CLOSE(exact.at(2.0).energy_density, moment(2, 0), 1e-10);
  CHECK_CLOSE(exact.at(2.0).longitudinal_pressure, moment(0, 1), 1e-10);
}

TEST_CASE("with frequent collisions the flow is ideal, and the tiny pressures are those of Navier-Stokes") {
  const auto massless = plasma_solution(1e-13, 0);
  CHECK_CLOSE(massless.at(5.0).temperature, massless.at(0.1).temperature / std::cbrt(50.0), 1e-10);
  const auto exact = plasma_solution(1e-13);
  CHECK_CLOSE(5.0 * exact.at(5.0).equilibrium_entropy_density, 0.1 * exact.at(0.1).equilibrium_entropy_density, 1e-10);
  for (const double tau : {0.3, 1.0, 5.0}) {
    const auto state = exact.at(tau);
    CHECK_CLOSE(state.effective_shear_viscosity(), state.shear_viscosity, 1e-9);
    CHECK_CLOSE(state.effective_bulk_viscosity(), state.bulk_viscosity, 1e-8);
  }
}

TEST_CASE("the bulk pressure of light quarks scales with the square of the mass") {
  const auto classical = [](double mass) {
    const auto gas = mixture_of(Gas<Boltzmann>{mass}.particles());
    return gas.solve(gas.initial_state(0.1, RomatschkeStrickland{0.5, 10}), 2.0).at(1.0).bulk_pressure / (mass * mass);
  };
  CHECK_CLOSE(classical(1e-9), classical(1e-7), 1e-9);
}

TEST_CASE("a tiny net density keeps its relative accuracy") {
  const auto potential = [](double density) {
    const auto start = plasma().initial_state(0.1, RomatschkeStrickland{0.2, 3}).with_densities({{"B", density}});
    return plasma().solve(start, 5.0).at(3.0).chemical_potential("B");
  };
  CHECK_CLOSE(potential(1e-40) * 1e33, potential(1e-7), 1e-10);
  CHECK(potential(0) == 0);
}

TEST_CASE("a chemical potential that vanishes by cancellation stays zero") {
  // The densities of both pairs are zero, so μ_B = 0 and μ_C = μ_A/2 at all times.
  const Particle<> first{"first", 0.1, 2, Boltzmann{}, {{"A", 0}, {"B", 1}}};
  const Particle<> second{"second", 0.2, 3, Boltzmann{}, {{"A", -0.5}, {"B", 0.5}, {"C", 1}}};
  const auto mixture = mixture_of({{"carrier", 1, 1, FermiDirac{}, {{"A", 1}}},
                                   first,
                                   first.antiparticle("anti-first"),
                                   second,
                                   second.antiparticle("anti-second")});
  const auto state = mixture.solve(mixture.initial_state(0.1, RomatschkeStrickland{0.3, 3}), 5).at(4);
  CHECK(std::abs(state.chemical_potential("B")) < 1e-14);
  CHECK_CLOSE(state.chemical_potential("C"), state.chemical_potential("A") / 2, 1e-12);
}

TEST_CASE("a massless gas has the known late-time series") {
  const auto gas = mixture_of(Gas<Boltzmann>{}.particles(), ConformalRelaxation{0.1});
  const auto state = gas.solve(gas.initial_state(0.1, RomatschkeStrickland{0.5, 5}), 1e11).at(1e5);
  const double w = state.tau / state.relaxation_time;
  CHECK_CLOSE(1.5 * state.shear_pressure / state.equilibrium_pressure,
              8 / (5 * w) + 32 / (105 * w * w) - 416 / (525 * w * w * w), 1e-10);
}

TEST_CASE("splitting or reordering the species changes nothing") {
  auto particles = quarks_and_gluons();
  particles[0].degeneracy = 5;
  particles.push_back({"other quarks", 0.3, 7, FermiDirac{}, {{"B", 1.0 / 3}}});
  std::swap(particles[0], particles[2]);
  const auto mixture = mixture_of(particles);
  const RomatschkeStrickland quark{0.2, 1, 0.375};
  const auto start =
      mixture.initial_state(0.1, {RomatschkeStrickland{0.2, 10}, RomatschkeStrickland{0.2, 1, -0.375}, quark, quark});
  const auto got = mixture.solve(start, 5.0).at(1.7);
  const auto want = plasma_solution().at(1.7);
  CHECK_CLOSE(got.temperature, want.temperature, 1e-10);
  CHECK_CLOSE(got.chemical_potential("B"), want.chemical_potential("B"), 1e-10);
  CHECK_CLOSE(got.longitudinal_pressure, want.longitudinal_pressure, 1e-10);
  CHECK_CLOSE(got.bulk_viscosity, want.bulk_viscosity, 1e-10);
}

TEST_CASE("5000 species are one gas") {
  std::vector<Particle<>> many;
  many.reserve(5000);
  for (int k = 0; k < 5000; ++k) many.emplace_back("p" + std::to_string(k), 0.5, 1, FermiDirac{});
  const auto final_temperature = [](const Mixture& gas) {
    return gas.solve(gas.initial_state(1, RomatschkeStrickland{0.2, 2}), 2).at(2).temperature;
  };
  CHECK_CLOSE(final_temperature(mixture_of(many)), final_temperature(mixture_of({many[0]})), 1e-11);
}

TEST_CASE("scaling energies up and times down scales the result") {
  const double k = 3.7;
  const auto mixture = plasma(0.25 / k, 0.3 * k);
  const auto start =
      mixture.initial_state(0.1 / k, {RomatschkeStrickland{0.2 * k, 1, 0.375 * k},
                                      RomatschkeStrickland{0.2 * k, 1, -0.375 * k}, RomatschkeStrickland{0.2 * k, 10}});
  CHECK_CLOSE(mixture.solve(start, 5 / k).at(2 / k).temperature, k * plasma_solution().at(2).temperature, 1e-13);
}

TEST_CASE("the error estimate is honest, and the work follows the tolerance") {
  const auto tight = plasma().solve(plasma_start(plasma()), 5.0, 1e-13);
  for (const double tolerance : {1e-4, 1e-7, 1e-10}) {
    const auto loose = plasma().solve(plasma_start(plasma()), 5.0, tolerance);
    CHECK(loose.error_estimate() <= tolerance);
    CHECK(loose.work().equilibrium_evaluations < tight.work().equilibrium_evaluations);
    for (const double tau : tight.times())
      CHECK_CLOSE(loose.at(tau).longitudinal_pressure, tight.at(tau).longitudinal_pressure, loose.error_estimate());
  }
}

TEST_CASE("quarks that freeze out beyond the range of a double leave a gluon gas") {
  const auto exact = plasma().solve(plasma().initial_state(0.1, RomatschkeStrickland{0.2}), 1e11);
  CHECK_CLOSE(exact.at(1e11).temperature, exact.at(1e10).temperature / std::cbrt(10.0), 1e-10);
  CHECK(exact.at(1e11).bulk_viscosity == 0);
  CHECK(!exact.at(1e11).attractor_a2());
}

TEST_CASE("a relaxation time with a kink or a jump is followed") {
  // Collisions that stop at 1 fm: from there on, each particle number falls as 1/τ.
  const auto frozen =
      mixture_of(quarks_and_gluons(), [](double tau, const Equilibrium<>&) { return tau < 1 ? 0.25 : 1e30; });
  const auto exact = frozen.solve(plasma_start(frozen), 5.0);
  CHECK_CLOSE(exact.at(0.999).temperature, plasma_solution().at(0.999).temperature, 1e-10);
  CHECK_CLOSE(4 * exact.species_at(4)[2].number_density, plasma_solution().species_at(1)[2].number_density, 1e-10);
  const auto kinked =
      mixture_of(quarks_and_gluons(), [](const Equilibrium<>& s) { return 0.25 + 10 * std::abs(s.temperature - 0.1); });
  CHECK_CLOSE(kinked.solve(plasma_start(kinked), 5.0, 1e-8).at(5).temperature,
              kinked.solve(plasma_start(kinked), 5.0, 1e-12).at(5).temperature, 1e-8);
}

TEST_CASE("a solve checks its range and tolerance") {
  const auto start = plasma_start(plasma());
  CHECK_ERROR(InvalidParameter, plasma().solve(start, 0.1), "tau_end = 0.1");
  CHECK_ERROR(InvalidParameter, plasma().solve(start, 5, 1e-16), "tolerance = 1e-16");
  CHECK_ERROR(InvalidParameter, plasma_solution().at(5.01), "tau = 5.01", "0.1 to 5");
  CHECK_ERROR(InvalidParameter, plasma_solution().at(std::nan("")), "tau = nan");
  const auto brief = plasma().solve(start, std::nextafter(0.1, 1));
  CHECK_CLOSE(brief.at(brief.tau_end()).temperature, start.landau_match().temperature, 1e-14);
}

TEST_CASE("the shear pressure keeps its digits where both pressures are far below equilibrium") {
  // Rest mass makes the matched equilibrium hot. In free streaming, slow particles lose P_T as 1/tau and P_L as
  // 1/tau^3.
  const KineticMixture gas{ConstantRelaxation{1e30}, SpeciesList{{Particle<>{"gas", 1.0, 1, Boltzmann{}}}}};
  const auto exact = gas.solve(gas.initial_state(1, RomatschkeStrickland{1e-13, 1, 1.0}), 3);
  const auto first = exact.at(1);
  REQUIRE(first.transverse_pressure < 1e-10 * first.equilibrium_pressure);
  for (const double tau : {1.1, 2.0, 3.0}) {
    const double shear = 2 * (first.transverse_pressure / tau - first.longitudinal_pressure / std::pow(tau, 3)) / 3;
    CHECK_CLOSE(exact.at(tau).shear_pressure, shear, 1e-10);
  }
}
