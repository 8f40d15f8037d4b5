// Closures with variables of their own.
#include <boost/numeric/odeint/stepper/runge_kutta4.hpp>
#include <kinmix/closures.hpp>

#include "../../examples/closures/bdnk.hpp"
#include "../../examples/closures/legendre_moments.hpp"
#include "support/checks.hpp"

namespace {

using kinmix::closures::Equations;
using Variables = std::vector<kinmix::closures::Variable<>>;

// An ideal fluid that carries some variables along.
template <class Rule>
struct Carried {
  Variables own;
  Rule rule;

  [[nodiscard]] Variables variables(const kinmix::State<>& /*start*/) const { return own; }
  Equations<> operator()(const kinmix::ClosureState<>& state, const std::vector<double>& values) const {
    return {{0, 0}, {0, 0}, rule(state, values)};
  }
};
template <class Rule>
Carried(Variables, Rule) -> Carried<Rule>;

using Rules = std::vector<kinmix::RelaxationEquation<>>;

auto conformal_gas(double time) {
  return kinmix::KineticMixture{kinmix::ConformalRelaxation{time}, kinmix::Gas<kinmix::Boltzmann>{0, 40}};
}

}  // namespace

TEST_CASE("the hierarchy of moments converges to kinetic theory, however short the relaxation time") {
  using namespace kinmix;
  for (const double time : {0.8, 1e-5}) {
    const auto gas = conformal_gas(time);
    const auto start = gas.initial_state(0.25, RomatschkeStrickland{0.3});
    const auto exact = gas.solve(start, 20.0, 1e-12);
    double previous = 1;
    for (const int order : {1, 2, 4, 8, 16, 24, 40}) {
      const auto flow = gas.solve_hydro(LegendreMoments{order}, gas.state(start), 20.0);
      const double error = deviation(exact, Quantity::longitudinal_pressure, flow).largest;
      CHECK(error < std::max(previous / 2, 1e-10));
      previous = error;
    }
    CHECK(previous < 1e-8);
  }
}

TEST_CASE("a variable is in the state, in the table and in Gubser's field, and a solve continues with it") {
  using namespace kinmix;
  const auto gas = conformal_gas(0.2).with_flow(flows::Gubser{});
  const auto start = gas.initial_state(-1.0, RomatschkeStrickland{0.3});
  const auto exact = gas.solve(start, 1.0);
  const auto flow = gas.solve_hydro(LegendreMoments{24}, gas.state(start), 1.0);

  // P_4 = (35 cos⁴θ − 30 cos²θ + 3)/8, and a cell has the state at its ρ over τ⁴.
  const auto cell = gubser::Field{1.0, flow}.at(2.0, 1.5, 0.5);
  const auto moment = [&](int l) { return exact.moment(cell.rho, 2 - 2 * l, l).value; };
  const double wanted = (35 * moment(2) - 30 * moment(1) + 3 * moment(0)) / 8;
  CHECK_CLOSE(cell.variable("L2"), wanted / 16, 1e-7);
  CHECK(state_quantities::find(state_quantities::table(cell), "L2").value(cell) == cell.variable("L2"));
  const codes::Output<> run{{{2.0, 1.5, 0.5}}, {{"L2", {1.01 * wanted / 16}, {}}}};
  CHECK_CLOSE(codes::score(gubser::Field{1.0, flow}, run)[0].largest, 0.01, 1e-4);

  const auto continued = gas.solve_hydro(LegendreMoments{24}, flow.at(0.0), 1.0);
  CHECK_CLOSE(continued.at(1.0).variable("L3"), flow.at(1.0).variable("L3"), 1e-8);
  CHECK_ERROR(InvalidParameter, cell.variable("L25"), "L25");
}

TEST_CASE("first-order causal hydrodynamics agrees with a Runge-Kutta method") {
  using namespace kinmix;
  const auto gas = conformal_gas(0.2);
  const auto first = gas.state(0.5, gas.equilibrium(0.4));
  const auto equations = [&](const std::array<double, 2>& y, std::array<double, 2>& slope, double tau) {
    const auto [energy, epsilon] = y;
    const double eta = first.shear_viscosity * std::pow(epsilon / first.energy_density, 0.75);
    slope = {(4 * eta / (3 * tau) - 4 * energy / 3) / tau,
             (energy - epsilon) * 4 * epsilon / (3 * 6.25 * eta) - 4 * epsilon / (3 * tau)};
  };
  std::array y{first.energy_density, first.energy_density};
  boost::numeric::odeint::runge_kutta4<std::array<double, 2>> stepper;
  for (int step = 0; step < 9000; ++step) stepper.do_step(equations, y, 0.5 + step * 5e-4, 5e-4);
  const auto last = gas.solve_hydro<Bdnk>(first, 5.0).at(5.0);
  CHECK_CLOSE(last.energy_density, y[0], 1e-10);
  CHECK_CLOSE(last.variable("epsilon"), y[1], 1e-10);
}

TEST_CASE("variables may be coupled stiffly, be algebraic, and have any dimension") {
  using namespace kinmix;
  const auto gas = conformal_gas(0.2);
  const auto first = gas.state(1, gas.equilibrium(0.4));
  // da/dτ = K(b − a) − a and db/dτ = K(a − b) − b. The target of c diverges under iteration, and c = 2a/3 solves it.
  for (const double k : {1.0, 1e4, 1e8}) {
    const auto rule = [k](const ClosureState<>& /*state*/, const std::vector<double>& v) {
      return Rules{{1, k * (v[1] - v[0])}, {1, k * (v[0] - v[1])}, {0, 2 * v[0] - 2 * v[2]}};
    };
    const auto flow =
        gas.solve_hydro(Carried{Variables{{"a", 3, 1}, {"b", 1, 1}, {"c", 0, -1}}, rule}, first, 3.0, 1e-8);
    for (const double lag : {0.0, 0.5 / k, 0.7, 2.0}) {
      const double a = std::exp(-lag) * (2 + std::exp(-2 * k * lag));
      CHECK_CLOSE(flow.at(1 + lag).variable("a"), a, 1e-7);
      CHECK_CLOSE(flow.at(1 + lag).variable("c"), 2 * a / 3, 1e-7);
    }
  }
}

TEST_CASE("bad variables are refused by name") {
  using namespace kinmix;
  const auto gas = conformal_gas(0.2);
  const auto solve = [&](Variables variables, double target = 0) {
    const auto rule = [target](const ClosureState<>& /*state*/, const std::vector<double>& /*values*/) {
      return Rules{{1, target}};
    };
    return gas.solve_hydro(Carried{std::move(variables), rule}, gas.state(1, gas.equilibrium(0.4)), 2.0);
  };
  CHECK_ERROR(InvalidParameter, solve({{"P_L"}}), "P_L");
  CHECK_ERROR(InvalidParameter, solve({{"a,b"}}), "letters");
  CHECK_ERROR(InvalidParameter, solve({{"a"}, {"a"}}), "twice");
  CHECK_ERROR(InvalidParameter, solve({{"a"}, {"b"}}), "has 2 variables");
  CHECK_ERROR(InvalidParameter, solve({{"a", std::nan("")}}), "start of a");
  CHECK_ERROR(InvalidParameter, solve({{"a", 0, 99}}), "dimension of a");
  CHECK_ERROR(NoSolution, solve({{"a"}}, std::nan("")), "for a;");
}

TEST_CASE("the table of theories says what each combines with, for a mixture and for a fluid") {
  using namespace kinmix;
  const KineticMixture gas{ConstantRelaxation{0.2}, Gas<Boltzmann>{0.1, 40}};
  const codes::Fluid fluid{gas, 0.16};
  for (const closures::Matter<>* matter : std::array<const closures::Matter<>*, 2>{&gas, &fluid}) {
    for (const auto& theory : closures::theories) {
      const auto solve = [&] {
        return closures::with_closure(std::string(theory.name), closures::IsraelStewart{}, [&](const auto& closure) {
          return matter->solve_hydro(closure, matter->state(1, matter->equilibrium(0.3)), 1.1, 1e-4)
              .at(1.1)
              .temperature;
        });
      };
      const std::string why = matter->obstacle(theory);
      CHECK(why.empty() == (matter == &gas ? theory.name != "third-order" : theory.has_waves));
      if (why.empty()) {
        CHECK(solve() < 0.3);
      } else {
        CHECK_ERROR(InvalidParameter, solve(), why.c_str());
      }
    }
  }
  // Without its times, Israel-Stewart theory is Navier-Stokes theory.
  const auto first = fluid.state(1, fluid.equilibrium(0.3));
  const double viscous = fluid.solve_hydro<closures::NavierStokes>(first, 2).at(2).temperature;
  CHECK_CLOSE(fluid.solve_hydro(closures::IsraelStewart<>{0, 0}, first, 2).at(2).temperature, viscous, 1e-12);
  CHECK_CLOSE(fluid.solve_hydro(closures::VaryingIsraelStewart<>{0, 0}, first, 2).at(2).temperature, viscous, 1e-12);
}

TEST_CASE("every quantity has the dimension that the list states") {
  using namespace kinmix;
  // All energies are doubled, and all times halved.
  const auto state_at = [](double f) {
    const KineticMixture plasma{ConstantRelaxation{0.25 / f}, Quarks<FermiDirac>{0.3 * f}, Gluons<BoseEinstein>{}};
    const auto start =
        plasma.initial_state(0.5 / f, RomatschkeStrickland{0.3 * f, 2.0}).with_potentials({{"B", 0.3 * f}});
    auto cell = state_quantities::uniform_cell(plasma.solve(start, 1 / f).at(1 / f), 0.6 / f, 0.8 / f);
    cell.u_x = 0.3;
    cell.u_y = 0.4;
    return std::pair{cell, plasma.equilibrium(0.2 * f, {{"B", 0.3 * f}})};
  };
  const auto check = [](const auto& one, const auto& other) {
    for (const auto& entry : state_quantities::table(one)) {
      INFO(entry.name);
      const double wanted = std::ldexp(entry.value(one), entry.definition.dimension);
      CHECK(std::abs(entry.value(other) - wanted) <= 1e-12 * std::abs(wanted));
    }
  };
  check(state_at(1).first, state_at(2).first);
  check(state_at(1).second, state_at(2).second);
}
