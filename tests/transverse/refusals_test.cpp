// What the transverse plane refuses, and the scoring of a code.
#include "support/plane.hpp"

using namespace kinmix;
using namespace testing;

namespace {

transverse::Profile round_lump(double extent = 7) { return {0.2, transverse::Square{extent}, bell}; }

// The tolerance that an error names as the way out.
template <class Action>
double advised_tolerance(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    const std::string text = error.what();
    const std::string lead = "a tolerance of ";
    return std::stod(text.substr(text.rfind(lead) + lead.size()));
  }
  return 0;
}

}  // namespace

TEST_CASE("a bad profile is refused with the place") {
  using transverse::Profile, transverse::Square;
  const Mixture gas = conformal_quarks(0.2);
  const auto solve = [&](const Profile& profile) { return gas.solve_transverse(profile, {1}, totals_alone()); };
  const auto from = [&](auto function) { return solve(Profile(0.2, Square{7}, function)); };
  CHECK_ERROR(InvalidParameter, from([](double x, double y) { return bell(x, y) * (3 - x); }), "negative", "x = 3.");
  CHECK_ERROR(InvalidParameter, from([](double x, double y) { return bell(x, y) * std::sqrt(6 - y); }), "finite",
              "y = 6.");
  CHECK_ERROR(InvalidParameter, from([](double x, double y) { return x > 1 ? 0 : bell(x, y); }), "too rough",
              "no tolerance");
  CHECK_ERROR(InvalidParameter, from(0.0), "positive somewhere");
  CHECK_ERROR(InvalidParameter, from(1.0), "cut off", "periodic");
  CHECK_ERROR(InvalidParameter,
              solve(Profile(0.2, Square{2}, [](double x, double /*y*/) { return 3 + x; }).with_periodic_boundaries()),
              "too rough", "1.99");
  CHECK_ERROR(InvalidParameter, solve(round_lump().with_density("S", bell)), "charge = S");
  CHECK_ERROR(NoEquilibriumError,
              solve(round_lump().with_density("B", [](double x, double y) { return 9 * bell(x, y); })), "x = ");
  CHECK_ERROR(InvalidParameter, round_lump().with_density("B", 0.0).with_density("B", 0.0), "has it already");
  CHECK_ERROR(InvalidParameter, round_lump().with_anisotropy(-1), "xi = -1");
  CHECK_ERROR(InvalidParameter, Profile(0.2, transverse::Grid::centred(3, 3, 0.1), std::vector<double>(8)), "= 8",
              "9 cells");
  CHECK_ERROR(InvalidParameter, Profile(0.2, Square{1}, std::vector<double>(8)), "needs a Grid");
  std::vector<double> spike(81);
  spike[42] = 1;
  CHECK_ERROR(InvalidParameter, solve(Profile(0.2, transverse::Grid::centred(9, 9, 0.5), spike)), "too rough",
              "x = 1 fm, y = 0");
  const auto odd = Profile::from_distribution(
      0.2, Square{7}, [](double x, double y, double /*phi*/, double v_z) { return bell(x, y) * (2 + v_z); });
  CHECK_ERROR(InvalidParameter, solve(odd), "-v_z");
  CHECK_ERROR(InvalidParameter, odd.with_velocity(0, 0), "distribution");
}

TEST_CASE("a mixture, a time or a tolerance that the transverse plane cannot have is refused") {
  const Mixture gas = conformal_quarks(0.2);
  CHECK_ERROR(InvalidParameter, plasma().solve_transverse(round_lump(), {1}), "mass of quark = 0.3");
  CHECK_ERROR(InvalidParameter, gas.with_flow(flows::Hubble{}).solve_transverse(round_lump(), {1}), "its own flow");
  CHECK_ERROR(InvalidParameter,
              gas.with_momentum_dependence(rates::EnergyPower{0.5}).solve_transverse(round_lump(), {1}),
              "unequal rates");
  CHECK_ERROR(InvalidParameter, gas.solve_transverse(round_lump(), {}), "times");
  CHECK_ERROR(InvalidParameter, gas.solve_transverse(round_lump(), {1, 0.1}), "times = 0.1");
  CHECK_ERROR(InvalidParameter, gas.solve_transverse(round_lump(), {1}, 1e-9), "tolerance = 1e-09");
  const auto until = [](double tau, const Equilibrium<>& /*state*/) { return 0.6 - tau; };
  CHECK_ERROR(RelaxationTimeError, massless_quarks(until).solve_transverse(round_lump(), {1}), "at tau = 0.");
  const auto exact = gas.solve_transverse(round_lump(), {1, 0.5, 1}, totals_alone());
  CHECK(exact.times() == std::vector{0.5, 1.0});
  CHECK_ERROR(InvalidParameter, exact.totals(0.7), "tau = 0.7");
  CHECK_ERROR(InvalidParameter, exact.at(1, 0, 0), "totals alone");
}

TEST_CASE("the tolerance that a refusal names does fit") {
  const Mixture gas = conformal_quarks(0.2);
  transverse::Settings small(1e-6);
  small.memory_limit = 0.01;
  CHECK_ERROR(InvalidParameter, gas.solve_transverse(round_lump(), {2}, small), "GB", "memory is 0.01");
  transverse::Settings brief(1e-6);
  brief.work_limit = 1e8;
  CHECK_ERROR(InvalidParameter, gas.solve_transverse(round_lump(), {2}, brief), "limit of work");
  for (auto problem : {std::pair{round_lump(), small}, {round_lump(), brief}, {round_lump(3.8), 1e-4}}) {
    const auto solve = [&] { return gas.solve_transverse(problem.first, {2}, problem.second); };
    const double advised = advised_tolerance(solve);
    CHECK(advised > problem.second.tolerance);
    problem.second.tolerance = advised;
    CHECK(solve().error_estimate() < advised);
  }
  CHECK_ERROR(InvalidParameter, gas.solve_transverse(round_lump(), {1e7}), "no tolerance");
}

TEST_CASE("a code's cells pass if they are right, and fail if they are wrong in dense matter or in the vacuum") {
  const transverse::Profile lump(0.2, transverse::Square{7}, [](double x, double y) { return 40 * bell(1.2 * x, y); });
  const auto exact = conformal_quarks(0.2).solve_transverse(lump, {0.2, 1.5});
  const auto run_of = [](const transverse::Solution<>& solution, double tau) {
    codes::Output<> run{{}, {{"E", {}}, {"T", {}}, {"u_x", {}}, {"pi_xy", {}}}};
    for (const auto& cell : solution.cells(tau, line_of(9, 19), line_of(9, 19))) {
      run.events.push_back({tau, cell.x, cell.y});
      const std::array values{cell.energy_density, cell.temperature, cell.u_x, cell.pi_xy};
      for (std::size_t k = 0; k < values.size(); ++k) run.columns[k].values.push_back(values[k]);
    }
    return run;
  };
  const auto finding = [&](const codes::Output<>& run) {
    return codes::judge(transverse::score(exact, run), {3e-3}).finding;
  };
  codes::Output<> right = run_of(conformal_quarks(0.2).solve_transverse(lump, {1.5}, 1e-5), 1.5);
  CHECK(finding(right) == codes::Finding::passed);
  CHECK(finding(run_of(conformal_quarks(0.22).solve_transverse(lump, {1.5}), 1.5)) == codes::Finding::failed);
  CHECK(finding(run_of(exact, 0.2)) == codes::Finding::not_judged);
  right.columns[1].values[180] *= 1.02;
  CHECK_CLOSE(transverse::score(exact, right)[1].largest, 0.02, 1e-2);
  right.columns[0].values[0] = 0.01 * exact.peak(1.5);
  CHECK_CLOSE(transverse::score(exact, right)[0].largest, 0.1, 1e-6);
  right.events[3].tau = 1.4;
  CHECK_ERROR(InvalidParameter, transverse::score(exact, right), "tau = 1.4");
}
