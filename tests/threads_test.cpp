// Sharing between threads. ThreadSanitizer runs this file too.
#include <thread>
#include <tuple>

#include "../examples/cli/ordered_pool.hpp"
#include "support/plane.hpp"

TEST_CASE("one mixture and one solution serve many threads") {
  const auto mixture = testing::plasma();
  const auto start = testing::plasma_start(mixture);
  const auto in_threads = [](const auto& action) {
    std::vector<double> results(4);
    std::vector<std::thread> threads;
    threads.reserve(results.size());
    for (double& result : results) threads.emplace_back([&action, &result] { result = action(); });
    for (auto& thread : threads) thread.join();
    for (const double result : results) CHECK(result == action());
  };
  in_threads([&] { return mixture.solve(start, 1).at(1).temperature; });  // The threads also race to build the tables.
  const auto exact = mixture.solve(start, 1);
  in_threads([&] {
    return exact.at(0.5).temperature + exact.moment(0.5, 2, 1).value + exact.distribution("quark", 0.5, 0.1, 0.1) +
           mixture.solve_hydro<kinmix::Anisotropic>(exact.at(0.5), 1).at(1).temperature +
           mixture.equilibrium(0.2).pressure;
  });
}

TEST_CASE("the scan's pool delivers in order, and passes on a failure") {
  std::vector<std::size_t> seen;
  const auto twice = [](std::size_t task) { return 2 * task; };
  cli::run_in_order(5, 5000, 4, twice, [&](std::size_t result) { seen.push_back(result); });
  REQUIRE(seen.size() == 4995);
  CHECK(seen.front() == 10);
  CHECK(std::is_sorted(seen.begin(), seen.end()));
  const auto full = [](std::size_t result) {
    if (result == 600) throw std::runtime_error("disk full");
  };
  CHECK_ERROR(std::runtime_error, cli::run_in_order(0, 5000, 4, twice, full), "disk full");
}

TEST_CASE("a solution in the transverse plane does not depend on the number of threads") {
  using namespace kinmix;
  int calls = 0;  // A policy may have state, since it is called from one thread at a time.
  const auto gas = testing::massless_quarks([&calls](const Equilibrium<>& state) {
    ++calls;
    return 0.2 / state.temperature;
  });
  const auto lump = [](double x, double y) { return testing::bell(x, 1.2 * y); };
  const auto profile = transverse::Profile(0.5, transverse::Square{5}, lump).with_density("B", [&](double x, double y) {
    return 0.1 * lump(x, y);
  });
  const auto solve = [&](int count) {
    transverse::Settings settings(0.01);
    settings.parallel = transverse::threads(count);
    const auto exact = gas.solve_transverse(profile, {0.7}, settings);
    return std::tuple{exact.totals(0.7).v2, exact.at(0.7, 1, 0.5).V_x("B"), exact.error_estimate()};
  };
  CHECK(solve(3) == solve(1));
  CHECK(calls > 0);
  const auto failing = [](std::size_t task) {
    if (task > 6) throw std::runtime_error("task " + std::to_string(task));
  };
  CHECK_ERROR(std::runtime_error, transverse::threads(4)(100, failing), "task 7");
}
