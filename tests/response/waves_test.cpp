#include <boost/math/quadrature/gauss.hpp>
#include <kinmix/response.hpp>

#include "support/checks.hpp"

using namespace kinmix;
using namespace testing;

namespace {

auto quark_plasma(double eta_over_s = 0.2) {
  return KineticMixture{EtaOverSRelaxation{eta_over_s}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};
}

auto massless_plasma(double relaxation_time) {
  return KineticMixture{ConstantRelaxation{relaxation_time}, Quarks<FermiDirac>{0}, Gluons<BoseEinstein>{}};
}

const flows::PowerLaw<> at_rest{0, 0};

// −d ln|y|/dτ between two times.
template <class Read>
double decay_rate(const Read& read, double from, double to) {
  return std::log(read(from) / read(to)) / (to - from);
}

}  // namespace

TEST_CASE("at k = 0 the response is the derivative of a solve by its start") {
  const auto plasma = quark_plasma().with_flow(flows::PowerLaw{0.5, 1.0});
  const auto first = plasma.equilibrium(0.3, {{"B", 0.5}});
  const auto solve = [&](double energy, double density) {
    const auto start =
        plasma.initial_state(0.5, RomatschkeStrickland{0.3})
            .with_energy_density(first.energy_density + energy, {{"B", first.charge_density("B") + density}});
    return plasma.solve(start, 3, 1e-11);
  };
  const response::Background background{plasma, solve(0, 0)};
  for (const bool of_charge : {false, true}) {
    const double step = 1e-4;
    const auto above = solve(of_charge ? 0 : step, of_charge ? step : 0).at(2);
    const auto below = solve(of_charge ? 0 : -step, of_charge ? -step : 0).at(2);
    const auto wave = background.wave(0, of_charge ? response::Source::charge("B") : response::Source::energy()).at(2);
    CHECK_CLOSE(wave.energy_density, (above.energy_density - below.energy_density) / (2 * step), 1e-6);
    CHECK_CLOSE(wave.temperature, (above.temperature - below.temperature) / (2 * step), 1e-6);
    CHECK_CLOSE(wave.longitudinal_pressure, (above.longitudinal_pressure - below.longitudinal_pressure) / (2 * step),
                1e-6);
    CHECK_CLOSE(wave.pressure_y, (above.transverse_pressure - below.transverse_pressure) / (2 * step), 1e-6);
    CHECK_CLOSE(wave.charges[0].chemical_potential,
                (above.chemical_potential("B") - below.chemical_potential("B")) / (2 * step), 1e-6);
  }
}

TEST_CASE("a wave conserves energy, momentum and charge between the nodes") {
  const auto plasma = quark_plasma();
  const auto exact =
      plasma.solve(plasma.initial_state(0.5, RomatschkeStrickland{0.3, 2.0}).with_potentials({{"B", 0.6}}), 2);
  const double k = 3;
  const auto wave = response::Background{plasma, exact}.wave(k, response::Source::charge("B"));
  const auto integral = [&](const auto& rate) {
    return boost::math::quadrature::gauss<double, 30>::integrate([&](double tau) { return rate(wave.at(tau)); }, 0.5,
                                                                 2.0);
  };
  const auto end = wave.at(2);
  CHECK(std::abs(2 * end.energy_density + integral([&](const auto& a) {
                   return a.longitudinal_pressure + a.tau * k * a.momentum_density;
                 })) < 1e-10);
  CHECK(std::abs(2 * end.momentum_density - integral([&](const auto& a) { return a.tau * k * a.pressure_x; })) < 1e-10);
  CHECK_CLOSE(2 * end.charges[0].density + integral([&](const auto& a) { return a.tau * k * a.charges[0].current; }),
              0.5, 1e-9);
}

TEST_CASE("massless particles that stream freely give spherical Bessel functions, up to k tau = 100") {
  const auto plasma = massless_plasma(1e30).with_flow(at_rest);
  const response::Background free{plasma, plasma.solve(plasma.initial_state(1, RomatschkeStrickland{0.3}), 11)};
  const auto energy = free.wave(10);
  const auto charge = free.wave(10, response::Source::charge("B"));
  const auto shear = free.wave(10, response::Source::shear());
  for (const double tau : {1.03, 2.0, 6.66, 11.0}) {
    const double x = 10 * (tau - 1);
    const double j0 = std::sin(x) / x;
    const double j1 = (j0 - std::cos(x)) / x;
    CHECK(std::abs(energy.at(tau).energy_density - j0) < 1e-10);
    CHECK(std::abs(energy.at(tau).momentum_density - j1) < 4e-11);
    CHECK(std::abs(energy.at(tau).longitudinal_pressure - j1 / x) < 3e-11);
    CHECK(std::abs(charge.at(tau).charges[0].current - j1) < 4e-11);
    CHECK(std::abs(shear.at(tau).momentum_density - 3 * j1 / x) < 1e-10);
  }
}

TEST_CASE("massive particles that stream freely give the mean of such functions over their speeds") {
  for (const double mass : {0.02, 0.3, 3.0}) {
    const auto gas = KineticMixture{ConstantRelaxation{1e30}, Gas<Boltzmann>{mass}}.with_flow(at_rest);
    const auto wave = response::Background{gas, gas.solve(gas.initial_state(1, RomatschkeStrickland{0.3}), 11)}.wave(
        mass < 1 ? 4 : 10);
    for (const double tau : {2.0, 11.0}) {
      double sum = 0;
      double norm = 0;
      for (int i = 1; i < 4000; ++i) {
        const double rapidity = 0.002 * i;
        const double x = wave.k() * (tau - 1) * std::tanh(rapidity);
        const double weight =
            std::pow(std::sinh(2 * rapidity), 2) * std::cosh(rapidity) * std::exp(-mass * std::cosh(rapidity) / 0.3);
        sum += weight * std::sin(x) / x;
        norm += weight;
      }
      CHECK(std::abs(wave.at(tau).energy_density - sum / norm) < 1e-10);
    }
  }
}

TEST_CASE("at rest and at small k, waves have the speed of sound and the damping of eta, zeta and kappa") {
  const auto plasma =
      KineticMixture{ConstantRelaxation{0.01}, Quarks<FermiDirac>{0.8}, Gluons<BoseEinstein>{}}.with_flow(at_rest);
  const auto state = plasma.equilibrium(0.25);
  const auto transport = plasma.transport(state);
  const auto c = response::coefficients(plasma, state);
  const double enthalpy = state.energy_density + state.pressure;
  const double k = 0.2;
  const double period = 2 * M_PI / (k * std::sqrt(state.sound_speed_squared));
  const response::Background exact{plasma,
                                   plasma.solve(plasma.initial_state(1, RomatschkeStrickland{0.25}), 2 + period, 1e-9)};
  // The next order is smaller by (k τ_eq)² = 4e-6.
  const auto sound = exact.wave(k);
  CHECK(std::abs(sound.at(1 + period).momentum_density) < 2e-5);
  CHECK_CLOSE(decay_rate([&](double t) { return sound.at(t).energy_density; }, 1, 1 + period),
              k * k * (4 * transport.shear_viscosity / 3 + transport.bulk_viscosity) / (2 * enthalpy), 1e-3);
  const auto shear = exact.wave(k, response::Source::shear());
  CHECK_CLOSE(decay_rate([&](double t) { return shear.at(t).velocity; }, 2, 50),
              k * k * transport.shear_viscosity / enthalpy, 1e-5);
  const auto charge = exact.wave(k, response::Source::charge("B"));
  CHECK_CLOSE(decay_rate([&](double t) { return charge.at(t).charges[0].density; }, 2, 50),
              k * k * c.diffusion[0][0] / (0.25 * c.susceptibility[0][0]), 1e-5);
}

TEST_CASE("the response of two charges at rest has Onsager's symmetry") {
  const Particle<> light("u", 0.1, 6, FermiDirac{}, {{"B", 1.0 / 3}});
  const Particle<> strange("s", 0.5, 6, FermiDirac{}, {{"B", 1.0 / 3}, {"S", -1.0}});
  const auto plasma =
      KineticMixture{ConstantRelaxation{0.5},
                     SpeciesList<>({light, light.antiparticle("ubar"), strange, strange.antiparticle("sbar")})}
          .with_flow(at_rest);
  const auto start = plasma.initial_state(1, RomatschkeStrickland{0.3}).with_potentials({{"B", 0.5}, {"S", 0.1}});
  const response::Background exact{plasma, plasma.solve(start, 2.5)};
  const auto by_baryons = exact.wave(2, response::Source::charge("B")).at(2.5);
  const auto by_strangeness = exact.wave(2, response::Source::charge("S")).at(2.5);
  // T δ(μ/T) of one charge, for a source of the other.
  CHECK_CLOSE(by_baryons.charges[1].chemical_potential - 0.1 * by_baryons.temperature / 0.3,
              by_strangeness.charges[0].chemical_potential - 0.5 * by_strangeness.temperature / 0.3, 1e-9);
}

TEST_CASE("a spot starts as its Gaussian, keeps its charge, and stays within the light cone") {
  const auto plasma = massless_plasma(2).with_flow(at_rest);
  const response::Background exact{plasma, plasma.solve(plasma.initial_state(1, RomatschkeStrickland{0.3}), 3, 1e-8)};
  const response::Spot spot{exact, 0.25, response::Source::charge("B")};
  const double peak = 1 / (2 * M_PI * 0.0625);
  CHECK_CLOSE(spot.at(1, 0.3).charges[0].density, peak * std::exp(-0.72), 1e-8);
  CHECK_CLOSE((boost::math::quadrature::gauss<double, 40>::integrate(
                  [&](double r) { return 2 * M_PI * r * spot.at(3, r).charges[0].density; }, 0.0, 3.7)),
              1.0, 1e-7);
  CHECK(spot.at(2, 1).charges[0].density > 1e-2 * peak);
  CHECK(std::abs(spot.at(2, 2.7).charges[0].density) < 1e-8 * peak);
}

TEST_CASE("in Navier-Stokes theory a lump of charge spreads as a Gaussian, also beyond the light cone") {
  const auto plasma = massless_plasma(3).with_flow(at_rest);
  const response::Background fluid{plasma, NavierStokes{}, plasma.state(1, plasma.equilibrium(0.3)), 1.5};
  const response::Spot spot{fluid, 0.3, response::Source::charge("B")};
  const double variance = 0.09 + 2 * (3.0 / 3) * 0.5;  // The diffusion constant is τ_eq/3.
  for (const double r : {0.0, 1.0, 4.0}) {
    CHECK(std::abs(spot.at(1.5, r).charges[0].density - std::exp(-r * r / (2 * variance)) / (2 * M_PI * variance)) <
          1e-10);
  }
}

TEST_CASE("with frequent collisions the three theories of a wave approach the exact one in their order") {
  const auto error_of = [](double eta_over_s, const auto& theory) {
    const auto plasma = quark_plasma(eta_over_s);
    const auto start = plasma.initial_state(1, RomatschkeStrickland{0.3}).with_potentials({{"B", 0.6}});
    const auto exact = plasma.solve(start, 3, 1e-9);
    response::HydroOptions<> options;
    options.distribution = start;
    const response::Background fluid{plasma, theory, plasma.state(start), 3, options};
    return std::abs(fluid.wave(1).at(3).velocity / response::Background{plasma, exact}.wave(1).at(3).velocity - 1);
  };
  const auto c = response::coefficients(quark_plasma(), quark_plasma().equilibrium(0.25, {{"B", 0.5}}));
  closures::IsraelStewart<> second_order;
  second_order.tau_pipi = c.tau_pipi.value();
  const double ideal = error_of(0.002, Ideal{});
  CHECK_CLOSE(error_of(0.004, Ideal{}), 2 * ideal, 0.05);
  CHECK_CLOSE(error_of(0.004, NavierStokes{}), 4 * error_of(0.002, NavierStokes{}), 0.1);
  CHECK(error_of(0.002, second_order) < ideal / 300);
}

TEST_CASE("a field is the background plus the response, and scores a run relative to the perturbation") {
  const auto plasma = quark_plasma();
  const response::Background fluid{plasma, closures::IsraelStewart<>{},
                                   plasma.state(1, plasma.equilibrium(0.3, {{"B", 0.4}})), 2};
  const response::Field field{fluid.wave(1.5), 1e-4};
  const auto cell = field.at(2, 0.7);
  const auto matched = plasma.landau_match(cell.energy_density, {{"B", cell.charge_density("B")}});
  CHECK_CLOSE(cell.temperature, matched.temperature, 1e-9);
  CHECK_CLOSE(cell.equilibrium_pressure, matched.pressure, 1e-9);
  CHECK_CLOSE(cell.equilibrium_entropy_density, matched.entropy_density, 1e-9);
  CHECK_CLOSE(cell.longitudinal_pressure, cell.equilibrium_pressure + cell.bulk_pressure + cell.pi_zz, 1e-9);

  const response::Field stronger{fluid.wave(1.5), 1.02e-4};
  codes::Output<> run;
  for (const char* name : {"E", "u_x"}) run.columns.push_back({name, {}});
  for (int i = 0; i < 40; ++i) {
    const auto own = stronger.at(run.events.emplace_back(gubser::Event<>{2, 0.1 * i, 0}).tau, 0.1 * i);
    run.columns[0].values.push_back(own.energy_density);
    run.columns[1].values.push_back(own.u_x);
  }
  for (const auto& score : response::score(field, run)) CHECK_CLOSE(score.largest, 0.02, 1e-7);
}

TEST_CASE("the Green's functions start as a ring at the speed of light, and keep the charge") {
  std::vector<double> radii;
  for (int i = 0; i <= 80; ++i) radii.push_back(0.03 * i);
  const auto table = response::greens_functions({1e-6, 2.0}, radii, 0.2, 1e-5);
  double charge = 0;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    const double r = radii[i];
    const double ring = std::exp(-(r * r + 1) / 0.08) * boost::math::cyl_bessel_i(0, r / 0.04) / (2 * M_PI * 0.04);
    CHECK(std::abs(table[i].G_ss - ring) < 1e-5);
    charge += 2 * M_PI * r * 0.03 * table[radii.size() + i].F_ss;
  }
  CHECK_CLOSE(charge + 2 * M_PI * 0.03 * 0.03 / 12 * table[radii.size()].F_ss, 1.0, 1e-4);
}

TEST_CASE("the coefficients are the derivatives of the densities, and make Israel-Stewart theory second order") {
  const auto plasma = quark_plasma();
  const auto state = plasma.equilibrium(0.2, {{"B", 0.6}});
  const auto c = response::coefficients(plasma, state);
  const auto density = [&](double mu) { return plasma.equilibrium(0.2, {{"B", mu}}).charge_density("B"); };
  CHECK_CLOSE(c.susceptibility[0][0], (density(0.60001) - density(0.59999)) / 2e-5, 1e-8);
  const closures::IsraelStewart<> same{1,
                                       1,
                                       std::nullopt,
                                       std::nullopt,
                                       c.delta_pipi.value(),
                                       c.delta_PiPi.value(),
                                       c.tau_pipi.value(),
                                       c.lambda_piPi.value(),
                                       c.lambda_Pipi.value()};
  const ClosureState<> stressed{1, state, 0.3, 0.1, 0.01, 0.05, -0.02, 0.2, 1.3, 0.4};
  CHECK_CLOSE(same(stressed).shear.target, SecondOrder{}(stressed).shear.target, 1e-14);
  CHECK_CLOSE(same(stressed).bulk.target, SecondOrder{}(stressed).bulk.target, 1e-14);
  CHECK(!response::coefficients(massless_plasma(1), massless_plasma(1).equilibrium(0.2)).delta_PiPi);
}

TEST_CASE("what has no linear response is refused by name") {
  const auto plasma = massless_plasma(1);
  const auto of = [](const auto& mixture, double tau_end = 3) {
    return response::Background{mixture,
                                mixture.solve(mixture.initial_state(1, RomatschkeStrickland{0.3}), tau_end, 1e-6)};
  };
  CHECK_ERROR(InvalidParameter, of(plasma).wave(101), "k = 101", "200");
  CHECK_ERROR(InvalidParameter, of(plasma).wave(-1), "k = -1");
  CHECK_ERROR(InvalidParameter, of(plasma).wave(1, response::Source::charge("Q")), "Q", "unknown charge");
  CHECK_ERROR(InvalidParameter, response::Spot(of(plasma), 1, response::Source::shear()), "shear");
  CHECK_ERROR(InvalidParameter, of(plasma.with_momentum_dependence(rates::EnergyPower{0.5}), 1.1), "unequal rates");
  const KineticMixture conformal{ConformalRelaxation{0.2}, Gas<Boltzmann>{}};
  CHECK_ERROR(InvalidParameter, of(conformal.with_flow(flows::Gubser{})), "Gubser");
  const KineticMixture dressed{ConformalRelaxation{0.2}, equations_of_state::quasiparticles()};
  CHECK_ERROR(InvalidParameter, of(dressed.with_equation_of_state(equations_of_state::HotQcd{})), "thermal masses");
  CHECK_ERROR(
      InvalidParameter,
      response::Background(massless_plasma(2), plasma.solve(plasma.initial_state(1, RomatschkeStrickland{0.3}), 2)),
      "another mixture");
}
