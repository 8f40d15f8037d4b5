// The hierarchy of Legendre moments L_n = ∫ d³p p P_2n(cos θ) f of a massless gas, cut at any order (Blaizot and Yan,
// arXiv:1712.03856). L_0 is E, and L_1 = P_L − P_T = −3π/2. With H_T = (θ − D)/3,
//
//     dL_n/dτ = −L_n/τ_eq − 4H_T L_n − D (a_n L_n + b_n L_(n−1) + c_n L_(n+1)).
#pragma once

#include <cstddef>
#include <kinmix/kinmix.hpp>
#include <string>
#include <vector>

struct LegendreMoments {
  int order = 2;  // The last moment that is kept.

  // They start at 0, as for an isotropic distribution.
  [[nodiscard]] std::vector<kinmix::closures::Variable<>> variables(const kinmix::State<>& /*start*/) const {
    std::vector<kinmix::closures::Variable<>> moments;
    for (int n = 2; n <= order; ++n) moments.push_back({"L" + std::to_string(n), 0, 4});
    return moments;
  }

  kinmix::closures::Equations<> operator()(const kinmix::ClosureState<>& s, const std::vector<double>& own) const {
    std::vector<double> moments{s.equilibrium.energy_density, -1.5 * s.shear_pressure};
    moments.insert(moments.end(), own.begin(), own.end());
    moments.push_back(0);

    const auto target = [&](std::size_t k) {
      const auto n = static_cast<double>(k);
      const double a = 2 * (14 * n * n + 7 * n - 2) / ((4 * n - 1) * (4 * n + 3));
      const double b = (2 * n - 1) * 2 * n * (2 * n + 2) / ((4 * n - 1) * (4 * n + 1));
      const double c = (1 - 2 * n) * (2 * n + 1) * (2 * n + 2) / ((4 * n + 1) * (4 * n + 3));
      const double across = (s.expansion_rate - s.shear_rate) / 3;
      const double streaming = a * moments[k] + b * moments[k - 1] + c * moments[k + 1];
      return -s.relaxation_time * (4 * across * moments[k] + s.shear_rate * streaming);
    };
    kinmix::closures::Equations<> equations{{s.relaxation_time, target(1) / -1.5}, {0, 0}, {}};
    for (std::size_t k = 2; k + 1 < moments.size(); ++k) equations.variables.push_back({s.relaxation_time, target(k)});
    return equations;
  }
};
