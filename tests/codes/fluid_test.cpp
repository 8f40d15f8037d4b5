#include <boost/math/tools/roots.hpp>
#include <kinmix/codes.hpp>

#include "support/checks.hpp"
#include "support/plasma.hpp"
#include "support/random.hpp"

using namespace kinmix;
using namespace testing;

namespace {

// P = 400 T⁴, for which Navier-Stokes theory has a closed form in Bjorken flow.
auto quartic() {
  return [](auto t) { return 400 * t * t * t * t; };
}

// T τ^(1/3) grows by (2/3) X ħc (τ₀^(−2/3) − τ^(−2/3)), where X = η/s + 3ζ/4s is constant.
double viscous_temperature(double t0, double tau0, double tau, double ratio) {
  const double gain = 2 * ratio * hbar_c() / 3 * (std::pow(tau0, -2.0 / 3) - std::pow(tau, -2.0 / 3));
  return (t0 * std::cbrt(tau0) + gain) / std::cbrt(tau);
}

}  // namespace

TEST_CASE("a fluid without particles follows the closed form, and its states have the given viscosities") {
  const codes::Fluid fluid{quartic(), 0.2, 0.08};
  const auto flow =
      fluid.solve_hydro(NavierStokes{}, fluid.state(0.5, fluid.landau_match(1200 * std::pow(0.4, 4))), 20);
  const auto state = flow.at(7);
  CHECK_CLOSE(state.temperature, viscous_temperature(0.4, 0.5, 7, 0.26), 1e-10);
  CHECK_CLOSE(state.shear_viscosity, 0.2 * 1600 * std::pow(state.temperature, 3) * hbar_c(), 1e-10);
  CHECK_CLOSE(state.bulk_pressure, -state.bulk_viscosity / 7, 1e-10);
}

TEST_CASE("a viscosity that jumps at a temperature is followed to the tolerance") {
  Random random(1);
  for (int trial = 0; trial < 40; ++trial) {
    const double jump = random.uniform(0.2, 0.35);
    const double above = random.uniform(0, 0.3);
    const double below = random.uniform(0, 0.3);
    const codes::Fluid fluid{quartic(), [=](const Equilibrium<>& s) { return s.temperature > jump ? above : below; },
                             0};
    const auto flow = fluid.solve_hydro(NavierStokes{}, fluid.state(1, fluid.equilibrium(0.4)), 30);
    const double when =
        boost::math::tools::bisect([&](double tau) { return viscous_temperature(0.4, 1, tau, above) - jump; }, 1.0,
                                   30.0, boost::math::tools::eps_tolerance<double>())
            .first;
    CHECK_CLOSE(flow.at(30).temperature, viscous_temperature(jump, when, 30, below), 1e-10);
  }
}

TEST_CASE("a jump in a relaxation equation is found, wherever it falls in a panel") {
  const codes::Fluid fluid{quartic(), 0.1, 0};
  const auto start = fluid.state(1, fluid.equilibrium(0.4));
  Random random(2);
  for (int trial = 0; trial < 40; ++trial) {
    const double when = random.uniform(1.1, 4);
    codes::IsraelStewart<> before;
    codes::IsraelStewart<> after;
    codes::IsraelStewart<> both;
    after.tau_pipi = 3;
    both.tau_pipi = [=](double tau, const Equilibrium<>& /*state*/) { return tau < when ? 0.0 : 3.0; };
    const auto pieces = fluid.solve_hydro(after, fluid.solve_hydro(before, start, when, 1e-12).at(when), 5, 1e-12);
    CHECK(distance(fluid.solve_hydro(both, start, 5).at(5), pieces.at(5)) < 1e-10);
  }
}

TEST_CASE("the bulk pressure follows a zeta that underflows") {
  const auto peak = [](const Equilibrium<>& s) { return 0.1 * std::exp(-std::pow((s.temperature - 0.2) / 0.002, 2)); };
  const codes::Fluid fluid{equations_of_state::HotQcd{}, 0.1, peak};
  codes::IsraelStewart<> theory;
  theory.b_pi = 5;
  theory.b_Pi = 1 / 14.55;
  const auto start = fluid.state(1, fluid.equilibrium(0.3), 0, -1);
  const auto flow = fluid.solve_hydro(theory, start, 30);
  CHECK(flow.at(1).bulk_pressure == 0);
  CHECK(flow.at(30).bulk_viscosity < 1e-100);
  CHECK(std::abs(flow.at(30).bulk_pressure) < 1e-12);
  // The peak has made entropy.
  const auto without = codes::Fluid{equations_of_state::HotQcd{}, 0.1, 0}.solve_hydro(theory, start, 30);
  CHECK(flow.at(30).equilibrium_entropy_density > 1.0001 * without.at(30).equilibrium_entropy_density);
}

TEST_CASE("a fluid made from a mixture keeps its charges and any viscosity that is not given") {
  const auto mixture = mixture_of(quarks_and_gluons(), EtaOverSRelaxation{0.16});
  const auto start = mixture.state(1, mixture.equilibrium(0.3, {{"B", 0.4}}), 0.5, -0.1);
  const auto own = codes::Fluid{mixture, 0.16}.solve_hydro(closures::IsraelStewart{}, start, 5).at(5);
  const auto kinetic = mixture.solve_hydro<closures::IsraelStewart<>>(start, 5).at(5);
  CHECK(distance(own, kinetic) < 1e-10);
  CHECK_CLOSE(own.bulk_viscosity, kinetic.bulk_viscosity, 1e-10);
}

TEST_CASE("a start takes an energy density in place of a temperature") {
  const auto start = plasma_start(plasma()).with_energy_density(20, {{"B", 1.5}});
  CHECK_CLOSE(start.landau_match().energy_density, 20.0, 1e-12);
  CHECK_CLOSE(start.landau_match().charge_density("B"), 1.5, 1e-12);
  CHECK_CLOSE(start.starts()[0].scale, start.starts()[2].scale, 1e-14);
  CHECK_CLOSE(start.with_temperature(0.2).landau_match().temperature, 0.2, 1e-12);
}

TEST_CASE("bad coefficients are refused with the state") {
  const auto start = codes::Fluid{quartic(), 0, 0}.state(1, codes::Fluid{quartic(), 0, 0}.equilibrium(0.4));
  const codes::Fluid falling{quartic(), [](const Equilibrium<>& s) { return s.temperature - 0.3; }, 0};
  CHECK_ERROR(NoSolution, falling.solve_hydro(NavierStokes{}, start, 20), "eta_over_s", "T = 0.2999", "negative");
  CHECK_ERROR(InvalidParameter, (codes::Fluid{quartic(), 0.1, -1}), "zeta_over_s = -1");
  CHECK_ERROR(InvalidParameter, falling.solve_hydro(SecondOrder{}, start, 20), "second-order", "viscosities");
  CHECK_ERROR(InvalidParameter, codes::Fluid(equations_of_state::HotQcd{}, 0, 0).with_flow(flows::Gubser{}),
              "conformal");

  const auto gas = massless_gas(ConformalRelaxation{0.2}).with_flow(flows::Gubser{});
  const auto through = gas.state(0, gas.equilibrium(0.2));
  codes::IsraelStewart<> theory;
  theory.phi7 = [](const Equilibrium<>& s) { return s.temperature > 1 ? 1.0 : 0.0; };
  CHECK_ERROR(InvalidParameter, gas.solve_hydro(theory, through, 1), "phi7", "conformal symmetry");
  CHECK_ERROR(InvalidParameter, (codes::Fluid{gas, 0.2, 0.1}.solve_hydro(Ideal{}, through, 1)), "zeta_over_s", "bulk");
}

TEST_CASE("scores have the largest, the mean and the order of known errors") {
  const auto exact = plasma_solution();
  const auto run = [&](double step) {
    const codes::Observable<> ratio{"ratio", [](const gubser::Cell<>& c) { return c.longitudinal_pressure / c.tau; }};
    codes::Output<> output{{}, {{"T", {}}, {ratio, {}}, {"pi_zz", {}}}};
    for (const double tau : {1.0, 2.0, 3.0}) {
      const auto state = exact.at(tau);
      output.events.push_back({tau, tau, 0});
      output.columns[0].values.push_back(state.temperature * (1 + step * step * tau));
      output.columns[1].values.push_back(state.longitudinal_pressure / tau + step * exact.at(1).longitudinal_pressure);
      output.columns[2].values.push_back(-state.shear_pressure);
    }
    return output;
  };
  const auto coarse = codes::score(exact, run(0.1));
  const auto refined = codes::score(exact, run(0.05));
  CHECK_CLOSE(coarse[0].largest, 0.03, 1e-12);
  CHECK_CLOSE(coarse[0].mean, 0.02, 1e-12);
  CHECK(coarse[0].where.tau == 3);
  CHECK_CLOSE(coarse[1].largest, 0.1, 1e-12);
  CHECK_CLOSE(*codes::convergence(coarse[0], refined[0]).order, 2.0, 1e-10);
  CHECK(!codes::convergence(coarse[1], refined[1], codes::Norm::mean).reaches(1.1));
  CHECK(codes::convergence(coarse[2], refined[2]).reaches(9));
  CHECK_CLOSE(codes::score(exact, run(0.1).where([](const auto& event) { return event.x < 2.5; }))[0].largest, 0.02,
              1e-12);
  CHECK_ERROR(InvalidParameter, run(0.1).where([](const auto& event) { return event.x < 0; }), "window");
}
