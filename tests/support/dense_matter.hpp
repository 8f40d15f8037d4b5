// Equations of state at finite density, and tables of them.
#pragma once

#include <array>
#include <cstdio>
#include <functional>
#include <kinmix/codes.hpp>
#include <string>
#include <vector>

namespace testing {

using Dual = kinmix::equations_of_state::Jet<>;
using Duals = std::vector<Dual>;
using DenseLaw = kinmix::equations_of_state::WithCharges<std::function<Dual(const Dual&, const Duals&)>>;

inline double per_fm3() { return std::pow(kinmix::hbar_c(), -3); }

// A crossover that moves to lower T with μ_B. It is of no finite order in μ.
inline DenseLaw crossover() {
  return {{"B"}, [](const Dual& t, const Duals& mu) {
            const Dual degrees = 2.6 + 2 * tanh((t + 0.1 * mu[0] * mu[0] - 0.19) / 0.09);
            return per_fm3() * (degrees * pow(t, 4) + 0.1 * pow(t * mu[0], 2));
          }};
}

// P/T⁴ and its Taylor coefficients, in the order of `taylor_header`. Two of them change sign.
constexpr const char* taylor_header = "T P/T^4 chi2_B chi2_Q chi2_S chi11_BQ chi11_BS chi4_B chi31_BS chi112_BQS";

template <class Number>
std::array<Number, 9> taylor_coefficients(const Number& t) {
  using std::tanh;
  const Number rise = (1 + tanh((t - 0.17) / 0.07)) / 2;
  return {0.4 + 3.6 * rise,
          0.02 + 0.3 * rise,
          0.2 + 0.4 * rise,
          0.1 + 0.8 * rise,
          0.03 - 0.04 * rise,
          -0.01 - 0.2 * rise,
          0.04 - 0.01 * rise + 0.2 * rise * (1 - rise),
          0.01 - 0.03 * rise,
          -0.02 * rise};
}

// The series written out.
inline DenseLaw taylor_law() {
  return {{"B", "Q", "S"}, [](const Dual& t, const Duals& mu) {
            const auto c = taylor_coefficients(t);
            const Dual b = mu[0] / t;
            const Dual q = mu[1] / t;
            const Dual s = mu[2] / t;
            const Dual second = (c[1] * b * b + c[2] * q * q + c[3] * s * s) / 2 + c[4] * b * q + c[5] * b * s;
            const Dual fourth = c[6] * pow(b, 4) / 24 + c[7] * pow(b, 3) * s / 6 + c[8] * b * q * s * s / 2;
            return per_fm3() * pow(t, 4) * (c[0] + second + fourth);
          }};
}

inline std::string formatted(const char* format, double value) {
  std::array<char, 64> text{};
  return {text.data(), static_cast<std::size_t>(std::snprintf(text.data(), text.size(), format, value))};
}

inline std::string taylor_table(const char* format, double step = 0.002) {
  std::string text = std::string(taylor_header) + "\n";
  for (int i = 0; 0.08 + i * step < 0.6; ++i) {
    text += formatted("%.12g", 0.08 + i * step);
    for (const double value : taylor_coefficients(0.08 + i * step)) text += " " + formatted(format, value);
    text += "\n";
  }
  return text;
}

struct GridLayout {
  double temperature_step = 0.005;
  double potential_step = 0.02;
  double lowest_potential = 0;
  const char* format = "%.12f";
  bool is_scaled = true;  // P/T⁴ in place of P.
};

// The rows of a grid from 0.08 to 0.5 GeV in T, and up to 0.6 GeV in μ.
inline std::vector<std::string> grid_rows(const DenseLaw& law, const GridLayout& layout = {}) {
  std::vector<std::string> rows;
  for (int i = 0; 0.08 + i * layout.temperature_step < 0.5001; ++i) {
    for (int j = 0; layout.lowest_potential + j * layout.potential_step < 0.6001; ++j) {
      const double t = 0.08 + i * layout.temperature_step;
      const double mu = layout.lowest_potential + j * layout.potential_step;
      const double pressure = law(Dual(t), Duals{mu}).value / (layout.is_scaled ? per_fm3() * std::pow(t, 4) : 1);
      rows.push_back(formatted("%.12g ", t) + formatted("%.12f ", mu) + formatted(layout.format, pressure) + "\n");
    }
  }
  return rows;
}

inline std::string table_of(std::string header, const std::vector<std::string>& rows) {
  header += "\n";
  for (const auto& row : rows) header += row;
  return header;
}

inline kinmix::codes::IsraelStewart<> usual_israel_stewart() {
  kinmix::codes::IsraelStewart<> theory;
  theory.b_pi = 5;
  theory.tau_pipi = 10.0 / 7;
  return theory;
}

// The largest difference in T and E, and in each μ relative to at least T.
inline double dense_distance(const kinmix::MatchedState<>& a, const kinmix::MatchedState<>& b) {
  double worst = std::abs(a.temperature / b.temperature - 1) + std::abs(a.energy_density / b.energy_density - 1) / 4;
  for (const auto& [name, mu, density] : b.charges) {
    const double miss = std::abs(a.chemical_potential(name) - mu) / std::max(std::abs(mu), b.temperature);
    if (!(miss <= worst)) worst = miss;
  }
  return std::isnan(worst) ? HUGE_VAL : worst;
}

}  // namespace testing
