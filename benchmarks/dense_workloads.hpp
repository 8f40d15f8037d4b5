// What is timed at finite density.
#pragma once

#include <array>
#include <cmath>
#include <kinmix/codes.hpp>
#include <kinmix/io/finite_density_file.hpp>
#include <string>
#include <vector>

#include "workloads.hpp"

namespace workloads {

// The 22 coefficients up to the fourth order in B, Q and S, as the program EoS_BQS writes them: from 30 to 800 MeV in
// steps of 1 MeV, with six decimals. Each rises through the crossover, and those of the fourth order peak there.
inline kinmix::equations_of_state::FiniteDensityTable taylor_table() {
  struct Coefficient {
    const char* name;
    double plasma;
    double peak;
  };
  constexpr std::array<Coefficient, 22> coefficients{{{"P/T^4", 4.2, 0},
                                                      {"chi2_B", 0.32, 0},
                                                      {"chi2_Q", 0.62, 0.1},
                                                      {"chi2_S", 0.92, 0},
                                                      {"chi11_BQ", 0.002, 0.03},
                                                      {"chi11_BS", -0.3, 0},
                                                      {"chi11_QS", 0.3, 0},
                                                      {"chi4_B", 0.02, 0.07},
                                                      {"chi4_Q", 0.13, 0.3},
                                                      {"chi4_S", 0.6, 0.2},
                                                      {"chi31_BQ", 0, 0.015},
                                                      {"chi31_BS", -0.025, -0.05},
                                                      {"chi31_QS", 0.03, 0.07},
                                                      {"chi13_BQ", 0.04, 0.03},
                                                      {"chi13_BS", -0.2, -0.08},
                                                      {"chi13_QS", 0.2, 0.07},
                                                      {"chi22_BQ", 0.04, 0.05},
                                                      {"chi22_BS", 0.07, 0.06},
                                                      {"chi22_QS", 0.07, 0.08},
                                                      {"chi211_BQS", 0.02, 0.005},
                                                      {"chi121_BQS", -0.02, -0.02},
                                                      {"chi112_BQS", -0.065, -0.01}}};
  std::vector<kinmix::equations_of_state::Column> columns{{"T[MeV]", {}}};
  for (int t = 30; t <= 800; ++t) columns[0].values.push_back(t);
  for (const auto& [name, plasma, peak] : coefficients) {
    auto& values = columns.emplace_back(kinmix::equations_of_state::Column{name, {}}).values;
    for (const double t : columns[0].values) {
      const double rise = 1 / (1 + std::pow(195 / t, 4.5));
      values.push_back(std::round(1e6 * (plasma * rise + peak * std::exp(-std::pow(std::log(t / 160) / 0.2, 2)))) /
                       1e6);
    }
  }
  return kinmix::equations_of_state::FiniteDensityTable(columns);
}

// Israel-Stewart theory from its isentrope at 0.28 GeV to freeze-out.
inline double dense_flow(const kinmix::equations_of_state::FiniteDensityTable& table, double jitter) {
  using namespace kinmix;
  const auto eta_over_s = [](const Equilibrium<>& s) {
    return 0.08 * (s.energy_density + s.pressure) / (s.temperature * s.entropy_density);
  };
  const codes::Fluid fluid{table, eta_over_s, 0};
  codes::IsraelStewart theory;
  theory.b_pi = 5;
  theory.tau_pipi = 10.0 / 7;
  const auto start = fluid.state(1, fluid.isentrope(94 * jitter, 0.4).at_temperature(0.28 * jitter));
  return read_out(fluid.solve_hydro_until(
      theory, start, [](const State<>& s) { return s.temperature < 0.15; }, 100));
}

}  // namespace workloads
