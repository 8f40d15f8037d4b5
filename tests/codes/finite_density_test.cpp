#include <boost/math/differentiation/finite_difference.hpp>
#include <kinmix/response.hpp>

#include "support/checks.hpp"
#include "support/dense_matter.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;
using equations_of_state::with_charges;

namespace {

// A classical gas of mesons and of baryons with their antiparticles, which carry B and Q.
Mixture baryon_gas() {
  return mixture_of({{"meson", 0.0, 16, Boltzmann{}, {}},
                     {"p", 0.0, 5, Boltzmann{}, {{"B", 1}, {"Q", 1}}},
                     {"antip", 0.0, 5, Boltzmann{}, {{"B", -1}, {"Q", -1}}},
                     {"n", 0.0, 3, Boltzmann{}, {{"B", 1}}},
                     {"antin", 0.0, 3, Boltzmann{}, {{"B", -1}}}},
                    ConformalRelaxation{0.2});
}

DenseLaw baryon_gas_pressure() {
  return {{"B", "Q"}, [](const Dual& t, const Duals& mu) {
            const Dual states = 16 + 10 * cosh((mu[0] + mu[1]) / t) + 6 * cosh(mu[0] / t);
            return per_fm3() * states * pow(t, 4) / std::pow(std::acos(-1.0), 2);
          }};
}

// The pressure of any mixture, with its second derivatives from those of its equilibrium.
auto pressure_of(const Mixture& mixture) {
  return with_charges(mixture.charges(), [mixture](double t, const std::vector<double>& mu) {
    const auto state = mixture.equilibrium(t, {{"B", mu[0]}});
    const double chi = response::coefficients(mixture, state).susceptibility[0][0];
    const double n = state.charges[0].density;
    // H (κ_E T, κ_n + κ_E μ) = (s, n) gives the other two entries.
    const double cooling = state.kappa_energy * t;
    const double thinning = state.kappa_charges[0] + state.kappa_energy * mu[0];
    equations_of_state::Derivatives<> p(1);
    p.value = state.pressure;
    p.slope(0) = state.entropy_density;
    p.slope(1) = n;
    p.curvature(1, 1) = chi;
    p.curvature(0, 1) = (n - chi * thinning) / cooling;
    p.curvature(0, 0) = (p.slope(0) - p.curvature(0, 1) * thinning) / cooling;
    return p;
  });
}

struct Bounded : DenseLaw {
  Bounded() : DenseLaw(crossover()) {}
  static double lowest_temperature() { return 0.14; }
  static double highest_potential(std::size_t /*charge*/) { return 0.5; }
};

}  // namespace

TEST_CASE("every function of a Jet has the derivatives of its differences") {
  const auto check = [](const auto& f) {
    using boost::math::differentiation::finite_difference_derivative;
    const Dual result = f(Dual(0.7, 1));
    CHECK_CLOSE(result.value, f(0.7), 1e-15);
    CHECK_CLOSE(result.slope, finite_difference_derivative(f, 0.7), 1e-10);
    CHECK_CLOSE(result.curvature, finite_difference_derivative([&](double x) { return f(Dual(x, 1)).slope; }, 0.7),
                1e-10);
  };
  using std::abs, std::atan, std::cosh, std::erf, std::expm1, std::log1p, std::pow, std::sinh;
  check([](auto x) { return sinh(x) + 2 * cosh(x * x); });
  check([](auto x) { return expm1(x) * log1p(x * x); });
  check([](auto x) { return atan(3 * x) + erf(x / 2); });
  check([](auto x) { return pow(x, x) + pow(2.0, x) + pow(abs(x - 2), 3); });
  check([](auto x) {
    auto y = x;
    y *= x;
    y += 1;
    return x < 0.5 || 1 <= x ? x : y / x;
  });
  CHECK(pow(Dual(0, 1), 1).slope == 1);
}

TEST_CASE("a gas's own P(T, mu) has its equilibria, and flows as it does") {
  const Mixture gas = baryon_gas();
  const codes::Fluid particles{gas, 0.2, 0};
  const codes::Fluid fluid{baryon_gas_pressure(), 0.2, 0};
  const auto own = gas.equilibrium(0.3, {{"B", 0.5}, {"Q", -0.2}});
  const auto state =
      fluid.landau_match(own.energy_density, {{"Q", own.charges[1].density}, {"B", own.charges[0].density}});
  CHECK(dense_distance(state, own) < 1e-14);
  CHECK_CLOSE(state.entropy_density, own.entropy_density, 1e-14);
  CHECK(state.conformal_breaking == 0);
  CHECK_CLOSE(response::coefficients(fluid, state).susceptibility[0][1],
              response::coefficients(gas, own).susceptibility[0][1], 1e-13);
  const auto check_in = [&](const auto& flow, double from, double to) {
    const auto one = fluid.with_flow(flow);
    const auto other = particles.with_flow(flow);
    CHECK(dense_distance(one.solve_hydro(usual_israel_stewart(), one.state(from, own, 0.3), to).at(to),
                         other.solve_hydro(usual_israel_stewart(), other.state(from, own, 0.3), to).at(to)) < 1e-10);
  };
  check_in(flows::Bjorken{}, 0.5, 20);
  check_in(flows::PowerLaw<>{0.5, 1}, 0.5, 8);
  check_in(flows::Gubser{}, -1, 3);
}

TEST_CASE("so does that of a massive quantum gas, which is given with its derivatives") {
  const codes::Fluid particles{plasma(), 0.16, 0.05};
  const codes::Fluid fluid{pressure_of(plasma()), 0.16, 0.05};
  auto theory = usual_israel_stewart();
  theory.b_Pi = 0.1;
  const auto start = particles.state(1, particles.equilibrium(0.25, {{"B", 0.9}}));
  CHECK(dense_distance(fluid.solve_hydro(theory, start, 9).at(9), particles.solve_hydro(theory, start, 9).at(9)) <
        1e-10);
  CHECK_CLOSE(fluid.equilibrium(0.2, {{"B", 0.7}}).sound_speed_squared,
              plasma().equilibrium(0.2, {{"B", 0.7}}).sound_speed_squared, 1e-13);
}

TEST_CASE("ideal flow stays on its isentrope, and ends where that has the temperature of freeze-out") {
  const codes::Fluid fluid{taylor_law(), 0, 0};
  const auto isentrope = fluid.isentrope(40, 0.4);
  const auto start = isentrope.at_temperature(0.35);
  CHECK(start.temperature == 0.35);
  CHECK_CLOSE(start.entropy_density / start.charge_density("B"), 40.0, 1e-13);
  CHECK_CLOSE(start.charge_density("Q") / start.charge_density("B"), 0.4, 1e-13);
  CHECK(std::abs(start.charge_density("S")) < 1e-14);
  CHECK(dense_distance(isentrope.at_energy_density(start.energy_density), start) < 1e-13);

  const auto flow = fluid.solve_hydro_until(
      Ideal{}, fluid.state(1, start), [](auto& s) { return s.temperature < 0.15; }, 1000);
  const auto end = isentrope.at_temperature(0.15);
  CHECK_CLOSE(flow.tau_end(), start.entropy_density / end.entropy_density, 1e-10);
  CHECK(dense_distance(flow.at(flow.tau_end()), end) < 1e-10);
  CHECK(flow.warnings().empty());
  CHECK(flow.times().back() == flow.tau_end());
}

TEST_CASE("a kinetic start takes mu or an entropy per baryon, and its run can end on a condition") {
  const Mixture mixture = plasma();
  const auto start = plasma_start(mixture).with_landau_match(mixture.isentrope(20).at_temperature(0.4));
  const auto matched = start.landau_match();
  CHECK_CLOSE(matched.temperature, 0.4, 1e-13);
  CHECK_CLOSE(matched.entropy_density / matched.charge_density("B"), 20.0, 1e-12);
  CHECK(dense_distance(mixture.equilibrium_with_densities(0.4, {{"B", matched.charges[0].density}}), matched) < 1e-13);

  const auto whole = mixture.solve(start, 30);
  const auto cut = mixture.solve_until(
      start, [](const State<>& s) { return s.temperature < 0.2; }, 30);
  CHECK_CLOSE(whole.at(cut.tau_end()).temperature, 0.2, 1e-10);
  CHECK_CLOSE(cut.moment(cut.tau_end(), 1, 2).value, whole.moment(cut.tau_end(), 1, 2).value, 1e-9);
  CHECK_CLOSE(cut.entropy_curve().at(cut.tau_end()), whole.entropy_density(cut.tau_end()), 1e-9);

  const auto at_once = mixture.solve_until(
      start, [](const State<>& s) { return s.temperature > 0.2; }, 30);
  CHECK(at_once.times() == std::vector{0.1});
  CHECK_CLOSE(at_once.species_at(0.1)[2].energy_density, start.species()[2].energy_density, 1e-10);
  const auto never = mixture.solve_until(
      start, [](const State<>& s) { return s.temperature > 1; }, 30);
  CHECK(never.tau_end() == 30);
  CHECK(never.warnings().size() == 1);
  // A condition that holds for a twentieth of the time is not stepped over.
  CHECK_CLOSE(mixture
                  .solve_until(
                      start, [](const State<>& s) { return s.tau > 7 && s.tau < 7.35; }, 30)
                  .tau_end(),
              7.0, 1e-14);
}

TEST_CASE("a gas without antiparticles has its isentropes too") {
  const Mixture gas = mixture_of({{"nucleon", 0.94, 4, FermiDirac{}, {{"B", 1}}}});
  for (const double ratio : {1.5, 30.0}) {
    const auto state = gas.isentrope(ratio).at_temperature(0.05);
    CHECK_CLOSE(state.entropy_density / state.charges[0].density, ratio, 1e-11);
  }
}

TEST_CASE("a wave at k = 0 is the derivative of a solve") {
  const codes::Fluid fluid{taylor_law(), [](const Equilibrium<>& s) { return 0.1 + s.chemical_potential("B"); }, 0};
  const auto start = fluid.isentrope(40, 0.4).at_temperature(0.3);
  response::HydroOptions<> options;
  options.diffusion_matrix = {{"B", "B", 0.3}, {"S", "B", -0.1}, {"S", "S", 0.5}};
  const response::Background background{fluid, usual_israel_stewart(), fluid.state(1, start), 6, options};
  for (const std::string source : {"energy", "S"}) {
    const auto solved = [&](double step) {
      ChargeValues<> densities;
      for (const auto& charge : start.charges)
        densities.push_back({charge.name, charge.density + (charge.name == source ? step : 0)});
      const auto moved = fluid.landau_match(start.energy_density + (source == "energy" ? step : 0), densities);
      return fluid.solve_hydro(usual_israel_stewart(), fluid.state(1, moved), 6, 1e-13).at(6);
    };
    const auto wave = background.wave(0, response::Source::named(source)).at(6);
    const auto above = solved(1e-4);
    const auto below = solved(-1e-4);
    CHECK_CLOSE(wave.temperature, (above.temperature - below.temperature) / 2e-4, 1e-6);
    CHECK_CLOSE(wave.charges[2].chemical_potential,
                (above.chemical_potential("S") - below.chemical_potential("S")) / 2e-4, 1e-6);
  }
}

TEST_CASE("a fluid that is given the diffusion of a gas has its waves") {
  const Mixture gas = baryon_gas();
  response::HydroOptions<> options;
  for (const auto& [x, y] : {std::pair{0U, 0U}, {0U, 1U}, {1U, 1U}}) {
    options.diffusion_matrix.push_back(
        {gas.charges()[x], gas.charges()[y],
         [&gas, a = x, b = y](const Equilibrium<>& s) { return response::coefficients(gas, s).diffusion[a][b]; }});
  }
  const codes::Fluid fluid{baryon_gas_pressure(), 0.2, 0, ConformalRelaxation{0.2}};
  const auto start = fluid.state(1, fluid.equilibrium(0.3, {{"B", 0.4}, {"Q", 0.2}}));
  const response::Background ours{fluid, usual_israel_stewart(), start, 3, options};
  const response::Background theirs{codes::Fluid{gas, 0.2, 0}, usual_israel_stewart(), start, 3};
  const auto source = response::Source::named("B");
  const auto wave = ours.wave(2, source).at(3);
  const auto expected = theirs.wave(2, source).at(3);
  CHECK_CLOSE(wave.charges[0].current, expected.charges[0].current, 1e-8);
  CHECK_CLOSE(wave.charges[1].current, expected.charges[1].current, 1e-8);

  const auto with = [&](const response::HydroOptions<>& given) {
    return response::Background{fluid, NavierStokes{}, start, 3, given}.wave(1);
  };
  CHECK_ERROR(InvalidParameter, with({}), "diffusion", "moves the charge B");
  options.diffusion_matrix = {{"B", "B", 1}, {"B", "Q", 2}, {"Q", "Q", 1}};
  CHECK_ERROR(NoSolution, with(options), "negative eigenvalue");
  options.diffusion_matrix = {{"B", "Q", 0}, {"Q", "B", 0}};
  CHECK_ERROR(InvalidParameter, with(options), "diffusion_Q_B", "symmetric");
  options.diffusion_matrix = {{"B", "S", 0}};
  CHECK_ERROR(InvalidParameter, with(options), "S is unknown");
  CHECK_ERROR(InvalidParameter, with({1, 1, 0.3}), "single charge", "diffusion_B_Q");
  // Sound in neutral matter moves no charge.
  const response::Background neutral{fluid, NavierStokes{}, fluid.state(1, fluid.equilibrium(0.3)), 3};
  CHECK(neutral.wave(1).at(3).charges[0].density == 0);
}

TEST_CASE("an unstable state and one outside the range are refused by their cause, and the flow up to there is kept") {
  const auto ends = [](const codes::Fluid<>& fluid, double mu, const char* cause) {
    try {
      static_cast<void>(fluid.solve_hydro(Ideal{}, fluid.state(1, fluid.equilibrium(0.3, {{"B", mu}})), 1e4));
    } catch (const NoEquilibriumError& failure) {
      CHECK_MESSAGE(std::string(failure.what()).find(cause) != std::string::npos, std::string(failure.what()));
      const auto* partial = failure.partial_solution<Solution<>>();
      return partial->at(partial->tau_end());
    }
    return State<>();
  };
  const codes::Fluid bounded{Bounded{}, 0, 0};
  CHECK_CLOSE(ends(bounded, 0.3, "which begins at 0.14").temperature, 0.14, 1e-6);
  CHECK_ERROR(NoEquilibriumError, bounded.equilibrium(0.2, {{"B", 0.6}}), "mu_B = 0.6", "ends at 0.5");
  CHECK_ERROR(NoEquilibriumError, bounded.landau_match(3, {{"B", 2}}), "mu_B", "ends at 0.5");
  CHECK_ERROR(NoEquilibriumError, bounded.isentrope(5).at_temperature(0.3), "mu_B", "ends at 0.5");

  // χ = 2aT² − 12bμ² + …, so the ideal flow meets a spinodal.
  const codes::Fluid spinodal{DenseLaw{{"B"},
                                       [](const Dual& t, const Duals& mu) {
                                         return 500 * pow(t, 4) +
                                                (12 * (t - 0.1) * t - 0.4 * mu[0] * mu[0]) * mu[0] * mu[0];
                                       }},
                              0, 0};
  CHECK_ERROR(NoEquilibriumError, spinodal.equilibrium(0.15, {{"B", 0.5}}), "T = 0.15", "mu_B = 0.5", "unstable");
  CHECK(ends(spinodal, 0.2, "unstable").tau > 2);

  const codes::Fluid undefined{
      DenseLaw{{"B"}, [](const Dual& t, const Duals& mu) { return pow(t, 3.5) * sqrt(mu[0]); }}, 0, 0};
  CHECK_ERROR(NoEquilibriumError, undefined.equilibrium(0.2, {{"B", -0.1}}), "must be finite");
  CHECK_ERROR(InvalidParameter, bounded.isentrope(50, 0.4), "charge per baryon", "needs the charge Q");
  CHECK_ERROR(InvalidParameter, bounded.isentrope(0), "entropy per baryon = 0");
  CHECK_ERROR(InvalidParameter, codes::Fluid(crossover(), 0, 0).with_flow(flows::Gubser{}), "homogeneous");
  CHECK_ERROR(InvalidParameter, codes::Fluid(DenseLaw{{"B", "B"}, nullptr}, 0, 0), "a name of its own");
  const auto lattice = mixture_of(quarks_and_gluons()).with_equation_of_state(equations_of_state::HotQcd{});
  CHECK_ERROR(InvalidParameter, lattice.isentrope(50), "in kinetic theory an equation of state is for zero net charge");
}
