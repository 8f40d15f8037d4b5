// The cases of the verdict that random runs do not draw, and what a code with waves needs.
#include <kinmix/codes.hpp>
#include <kinmix/io/code_output.hpp>
#include <kinmix/response.hpp>

#include "support/checks.hpp"
#include "support/plasma.hpp"

namespace verdict_cases {

using namespace kinmix;
using codes::Finding;

inline auto charged_gas() { return testing::mixture_of(testing::quarks_and_gluons()); }

// T of the plasma's solution, too high by a share `error` of it.
inline std::vector<codes::Score<>> scores(const std::vector<double>& times, double error, double rounding = 0) {
  const auto exact = testing::plasma_solution();
  codes::Output<> run{{}, {{"T", {}}}};
  for (const double tau : times) {
    run.events.push_back({tau, 0, 0});
    run.columns[0].values.push_back(exact.at(tau).temperature * (1 + error));
    run.columns[0].roundings.push_back(rounding);
  }
  return codes::score(exact, run);
}

TEST_CASE("there is no verdict without evidence") {
  const auto says = [](const codes::Verdict& verdict, Finding finding, const std::string& words) {
    CHECK(verdict.finding == finding);
    CHECK_MESSAGE(verdict.summary.find(words) != std::string::npos, verdict.summary);
  };
  const auto run = scores({1, 2, 3}, 1e-3);
  says(codes::judge(run, {2e-3}), Finding::passed, "3 rows");
  says(codes::judge(run, {5e-4}), Finding::failed, "above the max-error");
  says(codes::judge(run, {std::nullopt, 1.0}), Finding::not_judged, "needs a refined run");
  says(codes::judge(run, {2e-3, 1.0}), Finding::passed, "was not tested");
  says(codes::judge(run, scores({1, 2, 3}, 8e-4), {std::nullopt, 1.0}), Finding::failed, "an order of 0.322");
  says(codes::judge(scores({0.1}, 0), {1e-3}), Finding::not_judged, "initial time");
  says(codes::judge(scores({1, 2, 3}, 0, 0.05), {1e-3}), Finding::not_judged, "T (its digits");
  says(codes::judge(scores({1, 2, 3}, 8), scores({1, 2, 3}, 4), {std::nullopt, 0.9}), Finding::failed,
       "against a signal");
  CHECK_ERROR(InvalidParameter, codes::judge(run, {-1.0}), "max_error = -1");
}

TEST_CASE("a damaged row matters only inside the window, and is never a title") {
  const std::string text = "nan nan nan\n2 0 0.2\n2 1 0.2\n";
  CHECK_ERROR(FileError, codes::parse_output(text, "run", codes::Space::along_x, {"tau", "x", "T"}), "nan");
  const auto read = [](double reach) {
    return codes::parse_output<double>("tau x T\n2 0 0.2\n2 5 nan\n", "run", codes::Space::transverse_plane, {},
                                       std::nullopt, {}, [reach](const gubser::Event<>& at) { return at.x < reach; });
  };
  CHECK(read(4).events.size() == 1);
  CHECK_ERROR(FileError, read(6), "nan");
}

TEST_CASE("an error of the background cancels against the unperturbed run") {
  const auto gas = charged_gas();
  const response::Background fluid{gas, closures::IsraelStewart<>{}, gas.state(1, gas.equilibrium(0.3)), 2};
  const auto run = [&](double strength) {
    const response::Field field{fluid.wave(1.5), strength};
    codes::Output<> output{{}, {{"E", {}}}};
    for (int i = 0; i < 20; ++i) {
      output.events.push_back({2, 0.2 * i, 0});
      output.columns[0].values.push_back(field.at(2, 0.2 * i).energy_density + 0.1);
    }
    return output;
  };
  const response::Field field{fluid.wave(1.5), 1e-3};
  CHECK(!codes::judge(response::score(field, run(1e-3)), {1e4}).passed());
  CHECK(codes::judge(response::score(field, run(1e-3), run(0)), {1e-6}).passed());
  CHECK(!codes::judge(response::score(field, run(0), run(0)), {2.0}).passed());
  CHECK_CLOSE(response::score(field, run(1.1e-3), run(0))[0].largest, 0.1, 1e-7);
  const auto half = run(0).where([](const gubser::Event<>& at) { return at.x < 2; });
  CHECK_ERROR(InvalidParameter, response::score(field, run(1e-3), half), "number of rows");
}

TEST_CASE("the cells' diffusion current conserves the charge, and lambda_VV damps it as sigma_x = -theta/3 says") {
  const auto gas = charged_gas();
  const auto field_with = [&](double delta, double lambda) {
    response::HydroOptions<> options;
    options.delta_VV = delta;
    options.lambda_VV = lambda;
    const auto start = gas.state(1, gas.equilibrium(0.3, {{"B", 0.4}}));
    return response::Field{response::Background{gas, closures::IsraelStewart<>{}, start, 3, options}.wave(
                               1.5, response::Source::charge("B")),
                           1e-6};
  };
  const auto field = field_with(1, 0.6);
  const auto current = [](const response::Field<>& of, double x) { return of.at(2, x).V_x("B"); };
  CHECK_CLOSE(current(field, 0.7), current(field_with(0.8, 0), 0.7), 1e-8);
  CHECK(std::abs(current(field, 0.7) / current(field_with(1, 0), 0.7) - 1) > 1e-3);

  // d(τ δn)/dτ + τ d(n u_x + V)/dx = 0.
  const auto charge = [&](double tau) {
    return tau * (field.at(tau, 0.7).charge_density("B") - field.solution().at(tau).charge_density("B"));
  };
  const auto flux = [&](double x) {
    return field.solution().at(2).charge_density("B") * field.at(2, x).u_x + current(field, x);
  };
  CHECK_CLOSE(charge(2.002) - charge(1.998), 2 * (flux(0.698) - flux(0.702)), 1e-4);
}

}  // namespace verdict_cases
