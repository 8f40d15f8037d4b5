#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("a massless plasma has its closed forms") {
  const double t = 0.2;
  const double mu = 0.15;
  const auto mixture = plasma(0.25, 0);
  const auto state = mixture.equilibrium(t, {{"B", 3 * mu}});
  const double pressure =
      (37 * pi_squared / 90 * std::pow(t, 4) + t * t * mu * mu + std::pow(mu, 4) / (2 * pi_squared)) /
      std::pow(gev_fm, 3);
  CHECK_CLOSE(state.pressure, pressure, 1e-14);
  CHECK_CLOSE(state.energy_density, 3 * pressure, 1e-14);
  CHECK_CLOSE(state.sound_speed_squared, 1.0 / 3, 1e-15);
  CHECK_CLOSE(mixture.transport(state, 1).shear_viscosity, 4 * 0.25 * pressure / 5, 1e-14);
  CHECK(mixture.transport(state, 1).bulk_viscosity == 0);
  CHECK_CLOSE(state.second_order.shear_damping, 38.0 / 21, 1e-15);
}

TEST_CASE("a classical gas follows the Bessel functions from m/T = 1e-8 to 200") {
  for (const double z : {1e-8, 1e-3, 1.0, 20.0, 200.0}) {
    const auto state = mixture_of(NumberConservingGas<Boltzmann>{z}.particles()).equilibrium(1);
    const double density = z * z * std::cyl_bessel_k(2.0, z) / (2 * pi_squared * std::pow(gev_fm, 3));
    CHECK_CLOSE(state.charge_density("N"), density, 1e-13);
    CHECK_CLOSE(state.pressure, density, 1e-13);
    CHECK_CLOSE(state.trace, density * z * std::cyl_bessel_k(1.0, z) / std::cyl_bessel_k(2.0, z), 1e-13);
  }
}

TEST_CASE("the derivatives agree with finite differences") {
  const auto mixture = plasma();
  const auto state = mixture.equilibrium(0.16, {{"B", 1.17}});
  const double energy = state.energy_density;
  const double density = state.charge_density("B");
  const auto slope = [](const auto& f) { return (8 * (f(1e-3) - f(-1e-3)) - f(2e-3) + f(-2e-3)) / 12e-3; };
  const auto pressure = [&](double e, double n) { return mixture.landau_match(e, {{"B", n}}).pressure; };
  CHECK_CLOSE(state.kappa_energy, slope([&](double h) { return pressure(energy + h, density); }), 1e-9);
  CHECK_CLOSE(state.kappa("B"), slope([&](double h) { return pressure(energy, density + h); }), 1e-9);
  const double adiabat = density / (energy + state.pressure);
  CHECK_CLOSE(state.sound_speed_squared, slope([&](double h) { return pressure(energy + h, density + adiabat * h); }),
              1e-9);
  CHECK_CLOSE(state.entropy_density, slope([&](double h) {
                return mixture.equilibrium(0.16 + h / 10, {{"B", 1.17}}).pressure * 10;
              }),
              1e-9);
}

TEST_CASE("the viscosities agree with the paper's formulas and with the positive form") {
  const double t = 0.1;
  const double m = 0.3;
  const auto state = plasma().equilibrium(t, {{"B", 0.75}});
  const auto transport = plasma().transport(state, 1);
  double paper_zeta = 0;
  double positive_zeta = 0;
  std::size_t k = 0;
  for (const Thermal& gas : {Thermal{m, 12, 1, t, 0.25}, Thermal{m, 12, 1, t, -0.25}, Thermal{0, 16, -1, t, 0}}) {
    const double kappa = state.kappa("B") * gas.mu / 0.75;
    const auto response = [&](double f) { return 0.25 / t * f * (1 - gas.sign * f); };
    CHECK_CLOSE(transport.species_shear_viscosities[k++],
                gas.sum([&](double p, double e, double f) { return response(f) * std::pow(p * p / e, 2) / 15; }),
                1e-12);
    positive_zeta += gas.sum([&](double p, double e, double f) {
      return response(f) * std::pow(p * p / (3 * e) - state.kappa_energy * e - kappa, 2);
    });
    paper_zeta += gas.mass * gas.mass / 3 * gas.sum([&](double p, double e, double f) {
      return response(f) * (state.kappa_energy - p * p / (3 * e * e) + kappa / e);
    });
  }
  CHECK_CLOSE(transport.bulk_viscosity, paper_zeta, 1e-11);
  CHECK_CLOSE(transport.bulk_viscosity, positive_zeta, 1e-11);
}

TEST_CASE("small quantities keep their relative accuracy") {
  // For a light classical gas ζ = (5/108) τ_eq P (m/T)⁴, up to a correction of order m/T.
  const auto light = mixture_of(Gas<Boltzmann>{1e-8}.particles()).equilibrium(1);
  CHECK_CLOSE(light.bulk_modulus, 5.0 / 108 * 1e-32 * light.pressure, 1e-7);
  const auto pair = mixture_of(Quarks<Boltzmann>{0.3}.particles());
  const auto dilute = pair.equilibrium(0.15, {{"B", 1e-30}});
  CHECK_CLOSE(dilute.charge_density("B"), dilute.pressure / 0.15 * 1e-30 / (9 * 0.15), 1e-14);
}

TEST_CASE("a Fermi sea at mu/T = 200 has the Sommerfeld entropy") {
  const auto state = mixture_of(Quarks<FermiDirac>{0.0}.particles()).equilibrium(0.005, {{"B", 3.0}});
  CHECK_CLOSE(state.entropy_density, (2 * 0.005 + 14 * pi_squared / 15 * std::pow(0.005, 3)) / std::pow(gev_fm, 3),
              1e-10);
  CHECK_ERROR(PrecisionError, plasma().equilibrium(1e-4, {{"B", 3.0}}), "(mu - m)/T = 7000");
}

TEST_CASE("bosons reach condensation") {
  const auto pions = mixture_of(NumberConservingGas<BoseEinstein>{0.138, 3}.particles());
  // n = n_c − g m T √(m² − μ²)/2π + O(m − μ).
  const auto shifted = [&](double gap) {
    const double mu = 0.138 - gap;
    return pions.equilibrium(0.12, {{"N", mu}}).charge_density("N") +
           3 * 0.138 * 0.12 * std::sqrt((0.138 - mu) * (0.138 + mu) / pi_squared) / (2 * std::pow(gev_fm, 3));
  };
  CHECK_CLOSE(shifted(1e-15), shifted(1e-12), 1e-10);
  CHECK_ERROR(CondensationError, pions.equilibrium(0.12, {{"N", 0.139}}), "gas", "0.139", "0.138");
}
