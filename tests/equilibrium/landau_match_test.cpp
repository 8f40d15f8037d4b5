#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("Landau matching inverts the equation of state") {
  for (const double mass : {0.0, 1e-9, 0.3, 5.0}) {
    for (const auto& [t, mu] : {std::pair{0.16, 1.17}, {0.5, 0.0}, {0.03, -1e-8}, {0.026, 15.3}}) {
      CAPTURE(mass);
      const auto mixture = plasma(0.25, mass);
      const auto state = mixture.equilibrium(t, {{"B", mu}});
      const auto matched = mixture.landau_match(state.energy_density, {{"B", state.charge_density("B")}});
      CHECK_CLOSE(matched.temperature, t, 1e-10);
      CHECK(std::abs(matched.chemical_potential("B") - mu) <= 1e-10 * std::abs(mu));
    }
  }
}

TEST_CASE("Landau matching finds bosons close to condensation, and reports those past it") {
  const Particle<> pion{"pi+", 0.14, 1, BoseEinstein{}, {{"Q", 1}}};
  const Particle<> kaon{"K+", 0.49, 1, BoseEinstein{}, {{"Q", 1}, {"S", 1}}};
  const auto mesons = mixture_of({pion, pion.antiparticle("pi-"), kaon, kaon.antiparticle("K-")});
  const auto state = mesons.equilibrium(0.1, {{"Q", 0.14 - 1e-9}, {"S", 0.35 - 1e-7}});
  const auto match = [&](double factor) {
    return mesons.landau_match(state.energy_density,
                               {{"Q", factor * state.charge_density("Q")}, {"S", state.charge_density("S")}});
  };
  CHECK_CLOSE(match(1).temperature, 0.1, 1e-12);
  CHECK_CLOSE(0.14 - match(1).chemical_potential("Q"), 1e-9, 1e-6);
  CHECK_ERROR(CondensationError, match(1.01), "Bose condensation of", "reaches its mass");
}

TEST_CASE("an energy below the Fermi sea's has no equilibrium") {
  CHECK_ERROR(NoEquilibriumError, plasma().landau_match(0.5, {{"B", 1}}), "energy density 0.5");
}

TEST_CASE("charges are dropped, checked and named") {
  CHECK(mixture_of({{"a", 1, 1, Boltzmann{}, {{"C", 0}, {"B", 1}}}}).charges() == std::vector<std::string>{"B"});
  const std::vector<Particle<>> light{{"u", 0, 6, FermiDirac{}, {{"B", 1.0 / 3}, {"Q", 2.0 / 3}, {"I", 0.5}}},
                                      {"d", 0, 6, FermiDirac{}, {{"B", 1.0 / 3}, {"Q", -1.0 / 3}, {"I", -0.5}}}};
  CHECK_ERROR(InvalidParameter, mixture_of(light), "B, Q, I", "linearly dependent");
  CHECK_ERROR(InvalidParameter, plasma().equilibrium(0.1, {{"S", 0.2}}), "mu of S = 0.2", "charges are: B");
  CHECK_ERROR(InvalidParameter, plasma().equilibrium(0.1).chemical_potential("S"), "charge = S");
  CHECK_ERROR(InvalidParameter, plasma().equilibrium(-0.1), "temperature = -0.1");
}

TEST_CASE("a start is matched although its scale is far too cold for a first guess") {
  // Bosons just below their mass carry the energy, at a scale where the light species' own lambda would overflow.
  const auto mixture = mixture_of(std::vector<Particle<>>{{"heavy", 10, 1, BoseEinstein{}, {{"N", 1.0}}},
                                                          {"light", 0, 1, Boltzmann{}, {{"N", 1.0}}}});
  const auto start = mixture.initial_state(1, {RomatschkeStrickland{0.01, 0, 9.999}, RomatschkeStrickland{0.01}});
  const auto matched = start.landau_match();
  const auto again = mixture.equilibrium(matched.temperature, {{"N", matched.chemical_potential("N")}});
  CHECK_CLOSE(again.energy_density, start.species()[0].energy_density + start.species()[1].energy_density, 1e-12);
  CHECK_CLOSE(again.charge_density("N"), start.species()[0].number_density + start.species()[1].number_density, 1e-12);
}

TEST_CASE("without masses, a step of Landau matching at small mu/T leaves an error of third order") {
  using namespace detail;
  const Composition<double> quarks(Quarks<FermiDirac>{0.0}.particles());
  Ensemble<double> ensemble(quarks);
  Conserved<double> conserved;
  Sensitivity<double> sensitivity;
  ensemble.settle({5, {0.01}}, conserved);
  const auto target = conserved.values;
  const ChargeContent<double> charges(PerCharge<double>{target[1][0]});
  LandauMatcher<double> matcher(ensemble, 1e-10);
  matcher.aim_at(charges);
  for (const double error : {1e-2, 1e-3}) {
    Point<double> point{5 * (1 + error), {0.01 * (1 + error)}};
    ensemble.settle(point, conserved);
    matcher.linearise(conserved, sensitivity);
    matcher.step(&point, conserved, sensitivity, target);
    CHECK_CLOSE(point.beta, 5.0, 40 * error * error * error);
    CHECK_CLOSE(point.mu[0], 0.01, 40 * error * error * error);
  }
}
