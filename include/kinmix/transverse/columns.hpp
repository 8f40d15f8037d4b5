/// @file
/// The names under which the program and Python give a solution in the transverse plane.
#pragma once

#include <complex>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/transverse/solution.hpp"

namespace kinmix::transverse {

/// The totals at one time and what is known of the start, as named numbers. An anisotropy gives its two components,
/// with _x and _y after its name, and its magnitude.
inline std::vector<std::pair<std::string, double>> named_totals(const Totals& totals, const Geometry& geometry) {
  using Anisotropies = std::vector<std::pair<std::string, std::complex<double>>>;
  std::vector<std::pair<std::string, double>> all{
      {"tau", totals.tau}, {"energy", totals.energy}, {"transverse_energy", totals.transverse_energy}};
  const auto add = [&](const Anisotropies& anisotropies) {
    for (const auto& [name, value] : anisotropies)
      all.insert(all.end(), {{name + "_x", value.real() + 0}, {name + "_y", value.imag() + 0}});
    for (const auto& [name, value] : anisotropies) all.emplace_back(name, std::abs(value));
  };
  add({{"eps_p", totals.eps_p}, {"v2", totals.v2}, {"v3", totals.v3}, {"v4", totals.v4}});
  all.emplace_back("inverse_reynolds", totals.inverse_reynolds);
  add({{"eps2", geometry.eps2}, {"eps3", geometry.eps3}, {"eps4", geometry.eps4}});
  return all;
}

/// What is printed of a cell unless more is asked for, as state_quantities::select takes it.
inline std::vector<std::string_view> usual_cell_names() {
  return {"tau", "x",   "y",     "T",     "mu_",   "n_",    "E",    "P_L", "P_eq",
          "u_x", "u_y", "pi_xx", "pi_yy", "pi_xy", "pi_zz", "V_x_", "V_y_"};
}

/// The quantities of a Cell that need a prescribed flow, and so mean nothing here.
inline std::vector<std::string_view> absent_cell_names() {
  return {"rho", "eta_eff", "zeta_eff", "A1", "A2", "Gamma", "expansion_rate", "shear_rate"};
}

}  // namespace kinmix::transverse
