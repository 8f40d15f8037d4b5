// The data of the paper's seventeen figures, in its order.
#pragma once

#include <cmath>
#include <string>
#include <vector>

#include "../figure_table.hpp"
#include "cases.hpp"

namespace paper {

using State = kinmix::State<>;

// States evenly spaced in ln τ, in the order of time.
inline std::vector<State> sampled(const kinmix::Solution<>& flow, double from = tau0) {
  constexpr int steps = 200;
  const double to = std::max(flow.tau_start(), flow.tau_end());
  std::vector<State> states;
  for (int i = 0; i <= steps; ++i) states.push_back(flow.at(from * std::pow(to / from, i / double{steps})));
  return states;
}

inline void add_cooling(FigureTable& figure, const std::string& upper, const std::string& lower,
                        const std::string& curve, const kinmix::Solution<>& flow, const State& first) {
  for (const State& s : sampled(flow)) {
    const double cooled = s.temperature / first.temperature;
    figure.add(upper, curve, {"tau", s.tau}, {"T/T0", cooled});
    figure.add(lower, curve, {"tau", s.tau}, {"(mu/T)/(mu0/T0)", quark_potential(s) / quark_potential(first) / cooled});
  }
}

// The left panels, a and c, are dilute; the right ones are dense.
inline void add_pressures(FigureTable& figure, double density, const std::string& curve,
                          const kinmix::Solution<>& flow) {
  for (const State& s : sampled(flow)) {
    figure.add(density == dilute ? "a" : "b", curve, {"tau", s.tau},
               {"P_T/E", s.transverse_pressure / s.energy_density});
    figure.add(density == dilute ? "c" : "d", curve, {"tau", s.tau}, {"P_L/P_T", pressure_ratio(s)});
  }
}

// Figures 1 to 3.
inline FigureTable cooling(const Shape& shape) {
  FigureTable figure;
  for (const Model& model : models) {
    for (const double density : {dilute, dense}) {
      const auto flow = solve(model, shape, density, 5);
      add_cooling(figure, density == dilute ? "a" : "b", density == dilute ? "c" : "d", model.name, flow,
                  flow.at(tau0));
    }
  }
  return figure;
}

// Figure 4.
inline FigureTable cooling_by_theory() {
  FigureTable figure;
  for (const Theory theory : {Theory::kinetic, Theory::navier_stokes, Theory::ideal}) {
    add_cooling(figure, "a", "b", name_of(theory), main_case(theory), main_case().at(tau0));
  }
  return figure;
}

// Figures 5 and 7.
inline FigureTable viscosity(bool shear) {
  FigureTable figure;
  const std::string name = shear ? "eta" : "zeta";
  for (const State& s : sampled(main_case())) {
    figure.add("a", "effective, kinetic", {"tau", s.tau},
               {name, shear ? s.effective_shear_viscosity() : s.effective_bulk_viscosity()});
  }
  for (const Theory theory : {Theory::navier_stokes, Theory::ideal}) {
    for (const State& s : sampled(main_case(theory))) {
      figure.add("a", std::string("along ") + name_of(theory), {"tau", s.tau},
                 {name, shear ? s.shear_viscosity : s.bulk_viscosity});
    }
  }
  return figure;
}

// Figure 6.
inline FigureTable shear_by_species() {
  FigureTable figure;
  for (const State& s : sampled(main_case())) {
    const auto parts = mixture(heavy_quantum).transport(s).species_shear_viscosities;
    figure.add("a", "mixture", {"tau", s.tau}, {"eta", s.shear_viscosity});
    figure.add("a", "quarks and antiquarks", {"tau", s.tau}, {"eta", parts[0] + parts[1]});
    figure.add("a", "gluons", {"tau", s.tau}, {"eta", parts[2]});
    figure.add("b", "trajectory", {"m/T", heavy_quantum.mass / s.temperature},
               {"mu/T", quark_potential(s) / s.temperature}, {"tau", s.tau});
  }
  for (int i = 0; i <= 40; ++i) {
    const auto plasma = mixture({"", 0.2 * i, true});
    for (int j = 0; j <= 35; ++j) {
      const auto parts = plasma.transport(plasma.equilibrium(1, {{"B", 3 * 0.2 * j}})).species_shear_viscosities;
      figure.add("b", "map", {"m/T", 0.2 * i}, {"mu/T", 0.2 * j}, {"eta_Q/eta_G", (parts[0] + parts[1]) / parts[2]});
    }
  }
  return figure;
}

// Figure 8.
inline FigureTable bulk_with_and_without_gluons() {
  FigureTable figure;
  for (const State& s : sampled(main_case())) {
    figure.add("a", "zeta", {"tau", s.tau}, {"zeta", s.bulk_viscosity});
    figure.add("a", "zeta_0", {"tau", s.tau}, {"zeta", quark_bulk_viscosity(s)});
  }
  return figure;
}

// Figures 9 to 11.
inline FigureTable pressures_by_model(const Shape& shape) {
  FigureTable figure;
  for (const Model& model : models) {
    for (const double density : {dilute, dense})
      add_pressures(figure, density, model.name, solve(model, shape, density, 5));
  }
  return figure;
}

// Figures 12 to 14.
inline FigureTable pressures_by_shape(const Model& model) {
  FigureTable figure;
  for (const double density : {dilute, dense}) {
    for (const Shape& shape : shapes) add_pressures(figure, density, shape.name, solve(model, shape, density, 5));
    for (const State& s : sampled(solve(model, oblate_oblate, density, 5, Theory::navier_stokes))) {
      figure.add(density == dilute ? "c" : "d", "Navier-Stokes", {"tau", s.tau}, {"P_L/P_T", pressure_ratio(s)});
    }
  }
  return figure;
}

// Figure 15.
inline FigureTable navier_stokes_contours() {
  FigureTable figure;
  for (int i = 0; i <= 25; ++i) {
    for (int j = 1; j <= 50; ++j) {
      const double mass = 0.2 * i;
      const double knudsen = 0.02 * j;
      const auto add = [&](const char* panel, const char* curve, bool quantum, double mu) {
        const double ratio = pressure_ratio(navier_stokes_state({"", mass, quantum}, mu, knudsen));
        figure.add(panel, curve, {"m/T", mass}, {"tau_eq/tau", knudsen}, {"(P_L/P_T)_NS", ratio});
      };
      add("a", "classical, mu = 0", false, 0);
      add("a", "quantum", true, 0);
      add("b", "classical, mu = 0", false, 0);
      add("b", "quantum", true, 2);
    }
  }
  return figure;
}

// Figures 16 and 17.
inline FigureTable attractor_variable(bool first) {
  FigureTable figure;
  const auto add = [&](const std::string& curve, const kinmix::Solution<>& flow) {
    for (const State& s : sampled(flow)) {
      figure.add("a", curve, {"Gamma", s.attractor_gamma()},
                 {first ? "A1" : "A2", first ? s.attractor_a1() : s.attractor_a2()});
    }
  };
  for (const Shape& shape : shapes) add(shape.name, solve(heavy_quantum, shape, dilute, 10));
  add("Navier-Stokes", solve(heavy_quantum, oblate_oblate, dilute, 10, Theory::navier_stokes));
  return figure;
}

inline std::vector<FigureTable> all_figures() {
  return {cooling(oblate_oblate),
          cooling(prolate_oblate),
          cooling(prolate_prolate),
          cooling_by_theory(),
          viscosity(true),
          shear_by_species(),
          viscosity(false),
          bulk_with_and_without_gluons(),
          pressures_by_model(oblate_oblate),
          pressures_by_model(prolate_oblate),
          pressures_by_model(prolate_prolate),
          pressures_by_shape(light_classical),
          pressures_by_shape(heavy_classical),
          pressures_by_shape(heavy_quantum),
          navier_stokes_contours(),
          attractor_variable(true),
          attractor_variable(false)};
}

}  // namespace paper
