#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

namespace {

Mixture gubser_gas(double eta_over_s) {
  return massless_gas(ConformalRelaxation{eta_over_s}).with_flow(flows::Gubser{});
}

}  // namespace

TEST_CASE("Gubser flow has its ideal and its free-streaming closed form") {
  const auto ideal = gubser_gas(1e-14).solve(gubser_gas(1).initial_state(-10, RomatschkeStrickland{1e-3}), 10);
  const auto free = gubser_gas(1e14).solve(gubser_gas(1).initial_state(-2, RomatschkeStrickland{0.1}), 10);
  for (const double rho : {-1.0, 0.0, 4.0, 10.0}) {
    CHECK_CLOSE(ideal.at(rho).temperature, 1e-3 * std::pow(std::cosh(10) / std::cosh(rho), 2.0 / 3), 1e-10);
    const double shrink = std::cosh(2) / std::cosh(rho);
    const double mean = integral([&](double c) { return std::sqrt(shrink * shrink * (1 - c * c) + c * c); }, 0, 1);
    CHECK_CLOSE(free.at(rho).energy_density, free.at(-2).energy_density * shrink * shrink * mean, 1e-9);
  }
}

TEST_CASE("Navier-Stokes has Gubser's closed form, forward and backward") {
  // d(T cosh^(2/3) ρ)/dρ = (4/9)(η/s) ħc cosh^(2/3) ρ tanh² ρ.
  const auto gas = gubser_gas(0.2);
  for (const double rho : {-1.5, 6.0}) {
    const double heat =
        integral([](double r) { return std::pow(std::cosh(r), 2.0 / 3) * std::pow(std::tanh(r), 2); }, 0, rho);
    const auto flow = gas.solve_hydro<NavierStokes>(gas.state(0, gas.equilibrium(0.3)), rho);
    CHECK_CLOSE(flow.at(rho).temperature, (0.3 + 4 * 0.2 * gev_fm * heat / 9) / std::pow(std::cosh(rho), 2.0 / 3),
                1e-10);
  }
}

TEST_CASE("Israel-Stewart returns from the past to where it started") {
  const auto gas = gubser_gas(0.2);
  const auto through = gas.state(0, gas.equilibrium(0.24));
  const auto past = gas.solve_hydro(closures::IsraelStewart{}, through, -5);
  CHECK(distance(gas.solve_hydro(closures::IsraelStewart{}, past.at(-5), 0).at(0), through) < 1e-9);
  CHECK_ERROR(PrecisionError, gubser_gas(0.002).solve_hydro(closures::IsraelStewart{}, through, -5),
              "backward in time");
}

TEST_CASE("Gubser flow tends to Bjorken's as q goes to zero") {
  const auto bjorken = massless_gas(ConformalRelaxation{0.2});
  const auto exact = bjorken.solve(bjorken.initial_state(0.25, RomatschkeStrickland{0.5, 3}), 2);
  for (const double q : {1e-2, 1e-4}) {
    const double rho0 = gubser::rho_at(q, {0.25, 0, 0});
    const gubser::Field field{
        q, gubser_gas(0.2).solve(gubser_gas(0.2).initial_state(rho0, RomatschkeStrickland{0.5 * 0.25, 3}), 0)};
    const double difference = distance(field.at(2, 0, 0), exact.at(2));
    CHECK(difference < 50 * q * q);
    CHECK(difference > q * q);
  }
}

TEST_CASE("a Gubser field conserves charge, and its shear stress is traceless and transverse") {
  const auto gas = mixture_of(quarks_and_gluons(0), EtaOverSRelaxation{0.2}).with_flow(flows::Gubser{});
  const auto exact = gas.solve(gas.initial_state(-4, RomatschkeStrickland{0.03}).with_densities({{"B", 1e-3}}), 3);
  const gubser::Field field{0.7, exact};
  const auto current = [&](double tau, double x, double y) {
    const auto c = field.at(tau, x, y);
    const double density = tau * c.charge_density("B");
    return std::array{density * std::sqrt(1 + c.u_x * c.u_x + c.u_y * c.u_y), density * c.u_x, density * c.u_y};
  };
  const double h = 1e-4;
  const double divergence = current(1.5 + h, 1, 2)[0] - current(1.5 - h, 1, 2)[0] + current(1.5, 1 + h, 2)[1] -
                            current(1.5, 1 - h, 2)[1] + current(1.5, 1, 2 + h)[2] - current(1.5, 1, 2 - h)[2];
  CHECK(std::abs(divergence) < 1e-6 * h * current(1.5, 1, 2)[0]);
  const auto c = field.at(1.5, 1, 2);
  const double tau_tau = (c.u_x * c.u_x * c.pi_xx + 2 * c.u_x * c.u_y * c.pi_xy + c.u_y * c.u_y * c.pi_yy) /
                         (1 + c.u_x * c.u_x + c.u_y * c.u_y);
  CHECK_CLOSE(c.pi_xx + c.pi_yy + c.pi_zz, tau_tau, 1e-13);
  CHECK_CLOSE(
      gubser::deviation<double>(field, gubser::Quantity::temperature, {{1.5, 1, 2}}, {1.01 * c.temperature}).largest,
      0.01, 1e-12);
  CHECK_ERROR(InvalidParameter, field.at(0.01, 0, 0), "start it at this rho", "-4.96");

  const auto entropy = exact.entropy_curve();
  for (int rho = -3; rho <= 3; ++rho)
    CHECK(entropy.at(rho) * std::pow(std::cosh(rho), 2) > entropy.at(rho - 1) * std::pow(std::cosh(rho - 1), 2));
}

TEST_CASE("Gubser flow refuses what is not conformal") {
  CHECK_ERROR(InvalidParameter, mixture_of(quarks_and_gluons(), ConformalRelaxation{0.2}).with_flow(flows::Gubser{}),
              "mass of quark = 0.3");
  CHECK_ERROR(InvalidParameter, plasma(0.25, 0).with_flow(flows::Gubser{}), "not conformal");
  CHECK_ERROR(InvalidParameter, gubser::Field(1.0, plasma_solution()), "flows::Gubser");
}
