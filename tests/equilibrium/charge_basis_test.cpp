#include "support/checks.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("a combination of charges that only a rare species carries is as good as a charge of its own") {
  const auto solve = [](double shared) {
    const Particle<> heavy{"heavy", 12, 2, FermiDirac{}, {{"A", 0}, {"B", 1}}};
    const Particle<> light{"light", 0.1, 12, FermiDirac{}, {{"A", 1}, {"B", shared}}};
    const auto gas = mixture_of({light, light.antiparticle("anti-light"), heavy, heavy.antiparticle("anti-heavy")});
    const auto start = gas.initial_state(1, {RomatschkeStrickland{0.2, 2, 0.1}, RomatschkeStrickland{0.2, 2, -0.1},
                                             RomatschkeStrickland{0.2, 2, 1}, RomatschkeStrickland{0.2, 2, -1}});
    const auto exact = gas.solve(start, 5);
    return std::pair{exact.at(5), gas.solve_hydro<NavierStokes>(exact.at(2), 5).at(5)};
  };
  const auto [apart, viscous_apart] = solve(0);
  const auto [mixed, viscous_mixed] = solve(1.0 / 3);
  CHECK(apart.charge_density("B") < 1e-18 * apart.charge_density("A"));
  CHECK(distance(mixed, apart) < 1e-10);
  CHECK_CLOSE(mixed.chemical_potential("B"), apart.chemical_potential("B"), 1e-10);
  CHECK_CLOSE(mixed.chemical_potential("A") + mixed.chemical_potential("B") / 3, apart.chemical_potential("A"), 1e-8);
  CHECK_CLOSE(viscous_mixed.chemical_potential("B"), viscous_apart.chemical_potential("B"), 1e-9);
}

TEST_CASE("a start that already has the required temperature keeps its scale") {
  for (int k = 100; k < 400; k += 4) {
    const double scale = k / 1000.0;
    const auto start = plasma().initial_state(0.1, RomatschkeStrickland{scale}).with_potentials({{"B", 0.5}});
    CHECK_CLOSE(start.with_temperature(scale).distributions()[0].scale, scale, 1e-13);
  }
}

TEST_CASE("an entropy that falls to zero under fixed eta/s is named, after few steps") {
  auto particles = Quarks<Boltzmann>{6e-5}.particles();
  particles.push_back(Gluons<Boltzmann>{}.particles()[0]);
  const auto gas = mixture_of(particles, EtaOverSRelaxation{7.7468});
  const RomatschkeStrickland quarks{0.2552812, -0.952624};
  const auto start = gas.initial_state(0.025, {quarks, quarks, RomatschkeStrickland{0.5106588, -0.166522}})
                         .with_potentials({{"B", 3.61126}});
  CHECK_ERROR(RelaxationTimeError, gas.solve(start, 3.68), "entropy density", "falls to 0");
  try {
    static_cast<void>(gas.solve(start, 3.68));
  } catch (const NoSolution& failure) {
    const Work& work = failure.partial_solution<KineticSolution<>>()->work();
    CHECK(work.panels + work.rejected_panels < 100);
  }
}
