#include "support/checks.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("curves agree with the integrals over the past") {
  for (const double time : {1e-5, 0.25, 1e3}) {
    const auto exact = plasma_solution(time);
    const std::vector<curves::Order> orders{{0, 0}, {-2, 1}, {7, 0}, {3, 2}, {40, 0}};
    const auto moments = exact.moment_curves(orders);
    const auto species = exact.species_curves();
    for (const double tau : {0.1, 0.1001, 0.37, 5.0}) {
      CAPTURE(time);
      CAPTURE(tau);
      for (std::size_t m = 0; m < orders.size(); ++m) {
        const auto wanted = exact.species_moments(tau, orders[m].n, orders[m].l);
        for (std::size_t k = 0; k < 3; ++k) CHECK_CLOSE(moments.species_at(tau)[m][k].value, wanted[k].value, 1e-10);
      }
      CHECK_CLOSE(species.at(tau)[1].transverse_pressure, exact.species_at(tau)[1].transverse_pressure, 1e-10);
    }
  }
}

TEST_CASE("the highest moments are those of the gamma function") {
  const auto gas = massless_gas(ConstantRelaxation{1.0});
  const auto moments =
      gas.solve(gas.initial_state(1, RomatschkeStrickland{0.2}), 2).moment_curves({{60, 0}, {1, 0}}).at(1);
  CHECK_CLOSE(moments[0].value / moments[1].value, std::tgamma(62) / 2 * std::pow(0.2, 59), 1e-11);
  CHECK_CLOSE(moments[0].ratio(), 1.0, 1e-11);
  CHECK_ERROR(InvalidParameter, plasma_solution().moment_curves({{61, 0}}), "61");
  CHECK_ERROR(InvalidParameter, plasma_solution().moment_curves({{-1, 0}}), "diverges");
}

TEST_CASE("a species that starts absent keeps its relative accuracy") {
  const auto gas = plasma(0.5);
  const shapes::Thermal none{1.0, 0.0, 0.0};
  const auto exact =
      gas.solve(gas.initial_state(0.1, std::vector<shapes::Any<>>{none, none, shapes::Cgc{1.0, 9.0}}), 3);
  const auto species = exact.species_curves();
  CHECK(species.at(0.1)[0].number_density == 0);
  const double tau = 0.1 + 0x1p-30;
  CHECK_CLOSE(species.at(tau)[0].number_density,
              gas.equilibrium_species(exact.at(0.1))[0].number_density * (tau - 0.1) / 0.5, 1e-7);
  CHECK_CLOSE(species.at(0.11)[0].number_density, exact.species_at(0.11)[0].number_density, 1e-10);
}

TEST_CASE("a low moment after a high one keeps the soft particles") {
  const KineticMixture gas{ConstantRelaxation{1.0}, Gas<Boltzmann>{}};
  const auto exact = gas.solve(gas.initial_state(1, RomatschkeStrickland{0.05}), 2);
  const auto moments = exact.moment_curves({{60, 0}, {-1, 0}, {30, 1}, {3, 0}}).at(1.5);
  // In equilibrium M(n, l) = (n + 2l + 1)! T^(n + 2l + 2)/(2π² (ħc)³ (2l + 1)).
  const double temperature = exact.at(1.5).temperature;
  const double unit = 1 / (2 * std::pow(std::acos(-1.0), 2) * std::pow(hbar_c(), 3));
  CHECK_CLOSE(moments[0].equilibrium, unit * std::tgamma(62) * std::pow(temperature, 62), 1e-12);
  CHECK_CLOSE(moments[1].equilibrium, unit * temperature, 1e-12);
  CHECK_CLOSE(moments[2].equilibrium, unit * std::tgamma(34) * std::pow(temperature, 34) / 3, 1e-12);
  CHECK_CLOSE(moments[3].equilibrium, unit * 24 * std::pow(temperature, 5), 1e-12);
  CHECK_CLOSE(moments[1].value, exact.moment(1.5, -1, 0).value, 1e-10);
}
