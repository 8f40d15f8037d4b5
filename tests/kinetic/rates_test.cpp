#include "support/checks.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

namespace {

Mixture with_factors(double time, double quarks, double gluons) {
  auto particles = quarks_and_gluons();
  for (auto& particle : particles) particle.relaxation_factor = particle.name == "gluon" ? gluons : quarks;
  return mixture_of(particles, ConstantRelaxation{time});
}

}  // namespace

TEST_CASE("equal factors are a longer relaxation time") {
  const auto gas = with_factors(0.05, 5, 5);
  const auto ours = gas.solve(plasma_start(gas), 5).at(3);
  const auto theirs = plasma_solution().at(3);
  CHECK(distance(ours, theirs) < 1e-10);
  CHECK_CLOSE(ours.bulk_pressure, theirs.bulk_pressure, 1e-9);
  CHECK_CLOSE(ours.bulk_viscosity, theirs.bulk_viscosity, 1e-10);
  CHECK_CLOSE(ours.star_chemical_potential("B"), theirs.chemical_potential("B"), 1e-10);
}

TEST_CASE("the plane of momenta and the kernel agree where the rate does not depend on the momentum") {
  const auto kernel = with_factors(0.25, 2, 0.4).with_flow(flows::PowerLaw{0.3, 1.0});
  const auto start = plasma_start(kernel);
  const auto theirs = kernel.solve(start, 1);
  const auto ours = kernel.with_momentum_dependence([](double /*x*/) { return 1.0; }).solve(start, 1, 1e-8);
  CHECK(distance(ours.at(0.8), theirs.at(0.8)) < 1e-8);
  CHECK_CLOSE(ours.at(0.8).star_temperature(), theirs.at(0.8).star_temperature(), 1e-8);
  CHECK_CLOSE(ours.at(0.8).bulk_pressure, theirs.at(0.8).bulk_pressure, 1e-7);
  CHECK_CLOSE(ours.moment(0.8, 3, 1).value, theirs.moment(0.8, 3, 1).value, 1e-8);
  CHECK_CLOSE(ours.distribution("gluon", 0.8, 0.5, 0.2), theirs.distribution("gluon", 0.8, 0.5, 0.2), 1e-8);
  CHECK_CLOSE(ours.entropy_density(0.8), theirs.entropy_density(0.8), 1e-8);
}

TEST_CASE("unequal rates conserve energy and charge") {
  const auto check = [](const Mixture& gas, double tolerance) {
    const auto exact = gas.solve(plasma_start(gas), 2, tolerance);
    const auto species = exact.species_at(2);
    CHECK_CLOSE(species[0].energy_density + species[1].energy_density + species[2].energy_density,
                exact.at(2).energy_density, 2 * tolerance);
    CHECK_CLOSE((species[0].number_density - species[1].number_density) / 3, exact.at(0.1).charge_density("B") / 20,
                2 * tolerance);
  };
  check(with_factors(0.25, 1e3, 1e-3), 1e-10);
  check(with_factors(0.25, 1e-3, 1), 1e-10);
  check(with_factors(0.25, 1, 4.0 / 9).with_momentum_dependence([](double x) { return 0.3 + x / 4; }), 1e-7);
}

TEST_CASE("with frequent collisions, unequal rates have the viscosities of Navier-Stokes and keep the digits of Pi") {
  const auto residuals = [](const Mixture& gas, double tolerance) {
    const auto state =
        gas.solve(gas.initial_state(1, RomatschkeStrickland{0.2}).with_potentials({{"B", 0.6}}), 2, tolerance).at(2);
    return std::array{state.effective_shear_viscosity() / state.shear_viscosity - 1,
                      state.effective_bulk_viscosity() / state.bulk_viscosity - 1};
  };
  // The corrections are linear in τ_eq, which shows an error of 1e-8 in π or Π.
  const auto coarse = residuals(with_factors(1e-4, 1, 0.3), 1e-10);
  const auto fine = residuals(with_factors(1e-6, 1, 0.3), 1e-10);
  for (std::size_t k = 0; k < 2; ++k) CHECK(std::abs(fine[k] - coarse[k] / 100) < 1e-8);
  for (const double residual :
       residuals(with_factors(1e-5, 1, 0.3).with_momentum_dependence(rates::EnergyPower{0.7}), 1e-6))
    CHECK(std::abs(residual) < 1e-3);
}

TEST_CASE("bad rates are refused with their value") {
  CHECK_ERROR(InvalidParameter, with_factors(1, 0, 1), "relaxation factor of quark = 0");
  CHECK_ERROR(InvalidParameter, (KineticMixture{ConstantRelaxation{1.0}, rates::Scaled{Gluons<Boltzmann>{}, 1e7}}),
              "10000000");
  CHECK_ERROR(InvalidParameter, plasma().with_momentum_dependence(rates::EnergyPower{-1.0}), "exponent = -1");
  CHECK_ERROR(InvalidParameter, plasma().with_momentum_dependence([](double x) { return 3 - x; }), "must be positive");
  CHECK_ERROR(InvalidParameter, plasma().with_momentum_dependence([](double x) { return std::max(x, 2.0); }),
              "not smooth");
}

TEST_CASE("a factor multiplies zeta in very cold matter too") {
  const NumberConservingGas<Boltzmann> gas{1};
  const auto plain = mixture_of(gas.particles());
  const auto faster = mixture_of(rates::Scaled{gas, 0.5}.particles());
  for (const double temperature : {8e-4, 8.5e-4, 9e-4, 9.5e-4}) {
    CHECK_CLOSE(faster.equilibrium(temperature, {{"N", 0.99}}).bulk_modulus,
                plain.equilibrium(temperature, {{"N", 0.99}}).bulk_modulus / 2, 3e-10);
  }
}

TEST_CASE("with the steepest momentum dependence, T* of massless gluons holds from the first instant") {
  const auto mixture = plasma().with_momentum_dependence(rates::EnergyPower{2.0});
  const auto loose = mixture.solve(plasma_start(mixture), 0.11, 1e-4);
  const auto tight = mixture.solve(plasma_start(mixture), 0.11, 1e-6);
  for (const double lag : {1e-10, 1e-8, 1e-6, 1e-4, 1e-2})
    CHECK_CLOSE(loose.at(0.1 + lag).star_temperature(), tight.at(0.1 + lag).star_temperature(), 2e-4);
}
