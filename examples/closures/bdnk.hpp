// First-order causal hydrodynamics of a conformal fluid without charge (Bemfica, Disconzi and Noronha,
// arXiv:1708.06255; Kovtun, arXiv:1907.08191). Its energy density ε is not Landau's E, but
//
//     E = ε + τ_ε (dε/dτ + 4θε/3),     π = 4η(ε) D/3,     τ_ε = 3χ/4ε,
//
// where χ is a multiple of η, and η goes as ε^(3/4).
#pragma once

#include <cmath>
#include <kinmix/kinmix.hpp>
#include <vector>

struct Bdnk {
  double chi_over_eta = 25.0 / 4;  // The theory is causal for 4 and more.

  // With ε = E, it starts as an ideal fluid would.
  [[nodiscard]] static std::vector<kinmix::closures::Variable<>> variables(const kinmix::State<>& start) {
    return {{"epsilon", start.energy_density, 4}};
  }

  kinmix::closures::Equations<> operator()(const kinmix::ClosureState<>& s, const std::vector<double>& own) const {
    const double epsilon = own[0];
    const double energy = s.equilibrium.energy_density;
    const double eta = s.shear_viscosity * std::pow(epsilon / energy, 0.75);
    const double time = 3 * chi_over_eta * eta / (4 * epsilon);
    return {{0, 4 * eta * s.shear_rate / 3}, {0, 0}, {{time, energy - 4 * time * s.expansion_rate * epsilon / 3}}};
  }
};
