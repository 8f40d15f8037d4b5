// Error against time for the paper's method and for kinmix. Prints the data of a figure for kinmix plot.
#include <iostream>

#include "../examples/figure_table.hpp"
#include "sweep_method.hpp"
#include "timing.hpp"
#include "workloads.hpp"

int main() {
  const auto truth = workloads::first_program(kinmix::ConstantRelaxation{0.25L}, 1.0L, 5.0L, 1e-16L);
  const auto error_at = [&](double tau, double temperature) {
    return static_cast<double>(
        std::abs(temperature / truth.at(std::clamp<long double>(tau, truth.tau_start(), 5)).temperature - 1));
  };
  const auto fastest = [](int rounds, const auto& action) {
    double best = timing::seconds(action);
    while (--rounds > 0) best = std::min(best, timing::seconds(action));
    return best;
  };

  FigureTable figure;
  for (const double tolerance : {1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-12}) {
    const auto solve = [&] { return workloads::first_program(kinmix::ConstantRelaxation{0.25}, 1.0, 5.0, tolerance); };
    const auto exact = solve();
    double error = 0;
    for (int i = 0; i <= 1000; ++i) {
      const double tau = 0.1 * std::pow(50.0, i / 1000.0);
      error = std::max(error, error_at(tau, exact.at(tau).temperature));
    }
    figure.add("a", "kinmix",
               {"seconds", fastest(200, [&] { benchmark::DoNotOptimize(workloads::read_out(solve())); })},
               {"error", error});
  }
  for (int steps = 50; steps <= 6400; steps *= 2) {
    Eigen::ArrayXd times;
    Eigen::ArrayXd temperatures;
    const double time = fastest(steps < 1000 ? 5 : 1, [&] {
      const SweepMethod method(steps);
      temperatures = method.solve();
      times = method.times();
    });
    double error = 0;
    for (int i = 0; i <= steps; ++i) error = std::max(error, error_at(times[i], temperatures[i]));
    figure.add("a", "sweeps of the integral equations", {"seconds", time}, {"error", error});
  }
  std::cout << figure.text();
}
