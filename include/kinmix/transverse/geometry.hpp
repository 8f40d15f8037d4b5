/// @file
/// The size, the shape and the opacity of a profile.
#pragma once

#include <complex>
#include <cstddef>

#include "kinmix/hydro/matter.hpp"
#include "kinmix/transverse/detail/gas/massless_gas.hpp"
#include "kinmix/transverse/detail/start/survey.hpp"
#include "kinmix/transverse/profile.hpp"

namespace kinmix {
namespace transverse {

/// Means over a profile, weighted with its energy density in the rest frame.
struct Geometry {
  double energy_per_rapidity = 0;  ///< dE/dy = τ ∫E d²x, in GeV.
  double x = 0;                    ///< The centre, in fm.
  double y = 0;                    ///< In fm.
  double radius = 0;               ///< The root of the mean r² about the centre, in fm.

  /// The eccentricity −⟨r² e^{2iφ}⟩/⟨r²⟩. With that sign, v₂ points the same way.
  std::complex<double> eps2;
  std::complex<double> eps3;  ///< −⟨r³ e^{3iφ}⟩/⟨r³⟩.
  std::complex<double> eps4;  ///< −⟨r⁴ e^{4iφ}⟩/⟨r⁴⟩.
};

}  // namespace transverse

namespace detail::plane {

inline transverse::Geometry geometry_of(const Samples& samples, double tau) {
  const Mesh& mesh = samples.mesh;
  const auto sum = [&](const auto& term) {
    decltype(term(0.0, 0.0)) total = 0;
    const double* energy = samples.at_rest[0].data();
    for (int row = 0; row < mesh.y.count; ++row) {
      for (int column = 0; column < mesh.x.count; ++column)
        total += *energy++ * term(mesh.x.at(column), mesh.y.at(row));
    }
    return total;
  };
  const double total = sum([](double /*x*/, double /*y*/) { return 1.0; });
  const std::complex<double> centre = sum([](double x, double y) { return std::complex<double>(x, y); }) / total;
  const auto radial = [&](int n) {
    return sum([&](double x, double y) {
      return integer_power(sqrt(square(x - centre.real()) + square(y - centre.imag())), n);
    });
  };
  const auto eccentricity = [&](int n) {
    const auto harmonic = sum([&](double x, double y) {
      const std::complex<double> z = std::complex<double>(x, y) - centre;
      return z * z * (n == 2 ? 1.0 : n == 3 ? z : z * z);
    });
    return harmonic == 0.0 ? harmonic : -harmonic / radial(n);
  };
  return {tau * mesh.cell_area() * total,
          centre.real(),
          centre.imag(),
          sqrt(radial(2) / total),
          eccentricity(2),
          eccentricity(3),
          eccentricity(4)};
}

/// R/τ_eq at the time R, for the energy density dE/dy/πR³ that the disc would then have without any work.
template <class Real>
double opacity_of(const MasslessGas<Real>& gas, const transverse::Geometry& geometry) {
  if (geometry.radius == 0) return 0;
  const double energy = geometry.energy_per_rapidity / (half_turn<double>() * integer_power(geometry.radius, 3));
  return geometry.radius / gas.model.relaxation_time(static_cast<Real>(geometry.radius), gas.without_charge(energy));
}

}  // namespace detail::plane

namespace transverse {

/// @throws InvalidParameter for a profile that a solve of the totals with this tolerance would refuse.
inline Geometry geometry(const Profile& profile, double tolerance = Settings::default_tolerance) {
  return detail::plane::geometry_of(detail::plane::Survey(unwrap(profile), tolerance, false).samples(), profile.tau());
}

/// γ̂ = (R dE/dy/(π a ħc))^¼/5X for τ_eq = 5Xħc/T, where E = aT⁴/(ħc)³. For any policy it is R/τ_eq at the time R and
/// the energy density dE/dy/πR³, without charge.
template <class Real>
double opacity(const closures::Matter<Real>& mixture, const Geometry& geometry) {
  return detail::plane::opacity_of(detail::plane::MasslessGas<Real>(model_of(mixture), {}, Settings::default_tolerance),
                                   geometry);
}

}  // namespace transverse
}  // namespace kinmix
