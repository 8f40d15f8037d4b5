// Waves in matter that magnifies their errors.
#include <kinmix/response.hpp>

#include "support/checks.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("in Hubble flow a massless Fermi sea has dP = dE/3, however sharp its surface") {
  const auto mixture = plasma(0.25, 0).with_flow(flows::Hubble{});
  for (const double ratio : {3.0, 10.0, 150.0}) {
    for (const double tolerance : {1e-3, 1e-6, 1e-10}) {
      const auto start = mixture.initial_state(0.1, RomatschkeStrickland{0.1}).with_potentials({{"B", 0.3 * ratio}});
      const auto wave = response::Background(mixture, mixture.solve(start, 0.2, tolerance)).wave(0);
      CHECK_CLOSE(wave.at(0.1).longitudinal_pressure, 1.0 / 3, tolerance);
      CHECK_CLOSE(wave.at(0.2).pressure_x, 1.0 / 48, tolerance);
    }
  }
}

TEST_CASE("a massive Fermi sea in equilibrium starts with the pressure of thermodynamics") {
  const auto mixture = plasma();
  const auto start = mixture.initial_state(0.1, RomatschkeStrickland{0.1}).with_potentials({{"B", 3.0}});
  const auto matched = start.landau_match();
  const response::Background exact(mixture, mixture.solve(start, 0.1001, 1e-6));
  CHECK_CLOSE(exact.wave(0).at(0.1).longitudinal_pressure, matched.kappa_energy, 1e-6);
  CHECK_CLOSE(exact.wave(0, response::Source::charge("B")).at(0.1).pressure_x, matched.kappa("B"), 1e-6);
}

TEST_CASE("cold carriers of a charge do not turn rounding errors into a chemical potential") {
  const auto mixture = plasma().with_flow(flows::Hubble{});
  const auto start = mixture.initial_state(0.5, RomatschkeStrickland{0.2});
  const auto last = response::Background(mixture, mixture.solve(start, 40, 1e-6)).wave(0.1).at(40);
  CHECK(last.charges[0].chemical_potential == 0);
  CHECK(last.charges[0].density == 0);
  CHECK(last.energy_density != 0);

  const auto nearly = mixture.solve(start.with_densities({{"B", 1e-14}}), 40, 1e-6);
  CHECK_ERROR(PrecisionError, response::Background(mixture, nearly).wave(0.1), "charge B", "too rare");
}

TEST_CASE("a long shear wave has the stress of Navier-Stokes theory, also at a loose tolerance") {
  const auto mixture = plasma(0.01, 0).with_flow(flows::PowerLaw{0.0, 0.0});
  const auto exact = mixture.solve(mixture.initial_state(1, RomatschkeStrickland{0.2}), 2, 1e-2);
  const auto wave = response::Background(mixture, exact).wave(1e-3, response::Source::shear());
  for (const double tau : {1.2, 1.5, 2.0}) CHECK_CLOSE(wave.at(tau).shear_stress, 0.01 * 1e-3 / 5, 1e-2);
}
