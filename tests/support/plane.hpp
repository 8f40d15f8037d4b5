// What the tests of the transverse plane share.
#pragma once

#include <array>
#include <cmath>
#include <kinmix/transverse.hpp>

#include "support/checks.hpp"
#include "support/plasma.hpp"

namespace testing {

constexpr double full_circle = 6.283185307179586;

inline Mixture massless_quarks(const kinmix::AnyRelaxation<>& relaxation) {
  return Mixture(relaxation, kinmix::SpeciesList<>(quarks_and_gluons(0)));
}

inline Mixture conformal_quarks(double eta_over_s) { return massless_quarks(kinmix::ConformalRelaxation{eta_over_s}); }

inline Mixture with_opacity(double opacity, const kinmix::transverse::Profile& profile) {
  return conformal_quarks(kinmix::transverse::opacity(conformal_quarks(1), kinmix::transverse::geometry(profile)) /
                          opacity);
}

inline kinmix::transverse::Settings totals_alone(double tolerance = 1e-4) {
  kinmix::transverse::Settings settings(tolerance);
  settings.fields = false;
  return settings;
}

inline double bell(double x, double y) { return std::exp(-(x * x + y * y) / 2); }

// T^ττ, T^τx, T^τy, T^xx, T^xy, T^yy and P_L, put together again from the fluid's variables.
inline std::array<double, 7> stress_of(const kinmix::transverse::Cell<>& c) {
  const double pressure = c.equilibrium_pressure;
  const double enthalpy = c.energy_density + pressure;
  return {enthalpy * c.u_tau() * c.u_tau() - pressure + c.pi_tt(),
          enthalpy * c.u_tau() * c.u_x + c.pi_tx(),
          enthalpy * c.u_tau() * c.u_y + c.pi_ty(),
          enthalpy * c.u_x * c.u_x + pressure + c.pi_xx,
          enthalpy * c.u_x * c.u_y + c.pi_xy,
          enthalpy * c.u_y * c.u_y + pressure + c.pi_yy,
          c.longitudinal_pressure};
}

// N^τ, N^x and N^y of the baryon number.
inline std::array<double, 3> current_of(const kinmix::transverse::Cell<>& c) {
  const double n = c.charge_density("B");
  return {n * c.u_tau() + c.V_x("B") * c.v_x() + c.V_y("B") * c.v_y(), n * c.u_x + c.V_x("B"), n * c.u_y + c.V_y("B")};
}

template <std::size_t size>
double largest_gap(const std::array<double, size>& a, const std::array<double, size>& b) {
  double gap = 0;
  for (std::size_t k = 0; k < size; ++k) gap = std::max(gap, std::abs(a[k] - b[k]));
  return gap;
}

// As the tolerance measures it.
inline double largest_gap(const kinmix::transverse::Totals& a, const kinmix::transverse::Totals& b) {
  return std::max({std::abs(a.energy / b.energy - 1), std::abs(a.transverse_energy / b.transverse_energy - 1),
                   std::abs(a.eps_p - b.eps_p), std::abs(a.v2 - b.v2), std::abs(a.v3 - b.v3), std::abs(a.v4 - b.v4),
                   std::abs(a.inverse_reynolds - b.inverse_reynolds) / 300});
}

// `count` points from −extent to extent.
inline std::vector<double> line_of(double extent, int count) {
  std::vector<double> points(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k) points[static_cast<std::size_t>(k)] = extent * (2.0 * k / (count - 1) - 1);
  return points;
}

}  // namespace testing
