#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("the initial moments agree with quadrature") {
  for (const double xi : {-0.9, 0.0, 30.0}) {
    const auto quark = plasma_start(plasma(), xi).species()[0];
    const Thermal gas{0.3, 12, 1, 0.2, 0.375};
    const double a = 1 / std::sqrt(1 + xi);
    CHECK_CLOSE(quark.number_density, gas.streamed_moment(1, 0, a), 1e-12);
    CHECK_CLOSE(quark.energy_density, gas.streamed_moment(2, 0, a), 1e-12);
    CHECK_CLOSE(quark.longitudinal_pressure, gas.streamed_moment(0, 1, a), 1e-12);
    CHECK_CLOSE(quark.energy_density - quark.longitudinal_pressure - 2 * quark.transverse_pressure,
                0.09 * gas.streamed_moment(0, 0, a), 1e-11);
  }
}

TEST_CASE("densities and a temperature can be required in either order") {
  const auto mixture = plasma();
  const auto plain = mixture.initial_state(
      0.1, {RomatschkeStrickland{0.2, 1}, RomatschkeStrickland{0.2, 1}, RomatschkeStrickland{0.4, 10}});
  for (const auto& start :
       {plain.with_densities({{"B", 2}}).with_temperature(0.5), plain.with_temperature(0.5).with_densities({{"B", 2}}),
        plain.with_temperature(0.5, {{"B", 2}})}) {
    const auto shapes = start.distributions();
    CHECK_CLOSE(shapes[2].scale, 2 * shapes[0].scale, 1e-15);
    const auto matched = mixture.initial_state(0.1, shapes).landau_match();
    CHECK_CLOSE(matched.temperature, 0.5, 1e-13);
    CHECK_CLOSE(matched.charge_density("B"), 2.0, 1e-13);
  }
  const auto kept = plain.with_potentials({{"B", 0.9}}).with_temperature(0.3);
  CHECK_CLOSE(kept.distributions()[1].chemical_potential, -0.3, 1e-15);
  CHECK_CLOSE(kept.landau_match().temperature, 0.3, 1e-13);
}

TEST_CASE("a temperature can be required of bosons that the given scale could not hold") {
  const auto pions = mixture_of(NumberConservingGas<BoseEinstein>{0.138, 3}.particles());
  const auto cold = pions.initial_state(1, RomatschkeStrickland{0.05, 0.5});
  CHECK_ERROR(CondensationError, cold.with_densities({{"N", 0.3}}), "at tau = 1 fm");
  CHECK_CLOSE(cold.with_temperature(0.2, {{"N", 0.3}}).landau_match().temperature, 0.2, 1e-13);
  CHECK_THROWS_AS(static_cast<void>(cold.with_temperature(0.05, {{"N", 0.3}})), CondensationError);
}

TEST_CASE("a single gas starts from its pressures") {
  for (const AnyStatistics<>& statistics : std::vector<AnyStatistics<>>{Boltzmann{}, FermiDirac{}, BoseEinstein{}}) {
    for (const double mass : {0.0, 0.05, 0.6, 10.0}) {
      for (const double xi : {-0.99, 0.0, 3.0, 1e6}) {
        CAPTURE(mass);
        CAPTURE(xi);
        const auto gas = mixture_of({{"gas", mass, 4, statistics}});
        const auto given = gas.initial_state(1, RomatschkeStrickland{0.2, xi, 0.9 * mass}).species()[0];
        const auto found = gas.initial_state_from_pressures(1, given.energy_density, given.longitudinal_pressure,
                                                            given.transverse_pressure)
                               .distributions()[0];
        CHECK_CLOSE(found.scale, 0.2, 1e-9);
        CHECK_CLOSE(1 + found.anisotropy, 1 + xi, 1e-9);
        CHECK(std::abs(found.chemical_potential - 0.9 * mass) < 1e-8);
      }
    }
  }
}

TEST_CASE("pressures that no distribution has are refused") {
  const auto start = [](double mass, const AnyStatistics<>& statistics, double energy, double longitudinal) {
    return mixture_of({{"gas", mass, 1, statistics}}).initial_state_from_pressures(1, energy, longitudinal, 1);
  };
  CHECK_ERROR(InvalidParameter, start(0, Boltzmann{}, 4, 1), "must equal P_L + 2 P_T = 3");
  CHECK_ERROR(InvalidParameter, start(0.3, Boltzmann{}, 2.5, 1), "must exceed");
  CHECK_ERROR(InvalidParameter, start(0.3, Boltzmann{}, 4, -1), "longitudinal pressure = -1");
  CHECK_ERROR(InvalidParameter, start(0.1, FermiDirac{}, 50, 1), "no Romatschke-Strickland");
  CHECK_ERROR(InvalidParameter, start(0.1, BoseEinstein{}, 50, 1), "no Romatschke-Strickland");
  CHECK_ERROR(InvalidParameter, plasma().initial_state_from_pressures(1, 4, 1, 1), "number of species = 3");
}

TEST_CASE("invalid initial states name the species") {
  CHECK_ERROR(InvalidParameter, plasma_start(plasma(), 1, -1), "anisotropy of gluon = -1");
  CHECK_ERROR(InvalidParameter, plasma().initial_state(0.1, RomatschkeStrickland{0.0}), "scale of quark = 0");
  CHECK_ERROR(InvalidParameter, plasma().initial_state(-1, RomatschkeStrickland{0.2}), "tau0 = -1");
  CHECK_ERROR(InvalidParameter, plasma(0.25, 0.1).solve(plasma_start(plasma()), 5), "other species");
}
