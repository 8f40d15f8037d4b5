/// @file
/// The guesses at f with which simulation codes turn their fluid into particles.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "kinmix/numerics/detail/linear_system.hpp"
#include "kinmix/spectra/detail/entropy_match.hpp"
#include "kinmix/spectra/model.hpp"
#include "kinmix/streaming/detail/anisotropic_match.hpp"

namespace kinmix {
namespace detail {

/// c·q of every species, for one coefficient of each charge.
template <class Real>
std::vector<Real> charge_products(const Composition<Real>& composition, const Real* coefficients) {
  std::vector<Real> products(composition.particles().size(), Real(0));
  for (std::size_t k = 0; k < products.size(); ++k) {
    for (std::size_t c = 0; c < composition.charge_count(); ++c)
      products[k] += coefficients[c] * composition.charges_of(k)[c];
  }
  return products;
}

/// p_L² − p²/3.
template <class Real>
Real quadrupole(const spectra::Mode<Real>& p) {
  return (2 * square(p.longitudinal) - square(p.transverse)) / 3;
}

}  // namespace detail

/// The built-in models. Each takes a FluidState, and returns f as a callable of a Mode.
namespace spectra::models {

/// f = f_eq.
struct Equilibrium {
  /// f for one state.
  template <class Real>
  auto operator()(const FluidState<Real>& /*fluid*/) const {
    return [](const Mode<Real>& p) { return p.equilibrium; };
  }
};

/// f = f_eq + (r/T) (Π b/β_Π − 3π (p_L² − p²/3)/4β_π E), where b = p²/3E − κ_E E − κ·q, and β are the moduli.
struct ChapmanEnskog {
  /// f for one state.
  template <class Real>
  auto operator()(const FluidState<Real>& fluid) const {
    const Real shear = 3 * fluid.shear_pressure / (4 * fluid.shear_modulus * fluid.temperature);
    const Real bulk =
        fluid.bulk_modulus > 0 ? Real(fluid.bulk_pressure / (fluid.bulk_modulus * fluid.temperature)) : Real(0);
    return
        [shear, bulk, defect = detail::conformal_defect<Real>(fluid),
         kappa = detail::charge_products(*fluid.composition, fluid.kappa_charges.data())](const Mode<Real>& p) -> Real {
          if (p.energy == 0) return p.equilibrium - p.response * bulk * kappa[p.species];
          const Real b = defect * p.energy - p.mass * p.mass / (3 * p.energy) - kappa[p.species];
          return p.equilibrium + p.response * (bulk * b - shear * detail::quadrupole(p) / p.energy);
        };
  }
};

/// The 14-moment form f = f_eq + r (c_E E² + c·q E + c_m m² + c_π (p_L² − p²/3)), with the fluid's E, densities, P_L
/// and P_T.
struct Grad {
  /// f for one state.
  template <class Real>
  auto operator()(const FluidState<Real>& fluid) const {
    using namespace detail;
    const auto& composition = *fluid.composition;
    const Point<Real> point = point_of(composition, fluid);
    const std::size_t last = composition.charge_count() + 1;
    // The correction adds nothing to E and the densities, and −3Π to the trace.
    LinearSystem<Real> system(last + 1);
    Real stiffness = 0;
    std::vector<Real> factors(last + 1);
    for (std::size_t k = 0; k < composition.particles().size(); ++k) {
      std::copy_n(composition.charges_of(k), last - 1, factors.begin() + 1);
      for (const auto& node : thermal_nodes(composition, k, point, 3)) {
        const Real weight = node.weight * node.response * node.energy;
        stiffness += weight * square(square(node.momentum) / node.energy) * 4 / 45;
        factors[0] = node.energy;
        factors[last] = square(composition.particles()[k].mass) / node.energy;
        for (std::size_t a = 0; a <= last; ++a) {
          for (std::size_t b = 0; b <= last; ++b) system(a, b) += weight * factors[a] * factors[b];
        }
      }
    }
    system.right_side(last) = -3 * fluid.bulk_pressure;
    const std::vector<Real> c = system.solve();
    return [by_energy = c[0], by_mass = c[last], by_charge = charge_products(composition, &c[1]),
            shear = Real(-fluid.shear_pressure / stiffness)](const Mode<Real>& p) -> Real {
      return p.equilibrium + p.response * ((by_energy * p.energy + by_charge[p.species]) * p.energy +
                                           by_mass * p.mass * p.mass + shear * quadrupole(p));
    };
  }
};

/// f = f_eq + r π (p_T²/2 − p_L²)/2T²(E + P), as most codes have it. It has no bulk part, and so does not read Π.
struct Quadratic {
  /// f for one state.
  template <class Real>
  auto operator()(const FluidState<Real>& fluid) const {
    const Real enthalpy = fluid.energy_density + fluid.pressure;
    const Real shear = 3 * fluid.shear_pressure / (4 * detail::square(fluid.temperature) * enthalpy);
    return [shear](const Mode<Real>& p) -> Real { return p.equilibrium - p.response * shear * detail::quadrupole(p); };
  }
};

/// f = h(βE − α·q + (γ_L p_L² + γ_m m²)/E), which has the largest entropy at the fluid's E, densities, P_L and P_T.
struct MaximumEntropy {
  /// f for one state.
  /// @throws NoEquilibriumError or CondensationError if no such distribution has the state.
  /// @throws PrecisionError if the state hardly fixes it.
  template <class Real>
  auto operator()(const FluidState<Real>& fluid) const {
    using namespace detail;
    const std::vector<Real> all = confirmed_multipliers<Real>(*fluid.composition, fluid, fluid.longitudinal_pressure,
                                                              fluid.bulk_pressure, fluid.tolerance);
    return [beta = all[0], along = all[all.size() - 2], by_mass = all.back(), composition = fluid.composition,
            offsets = charge_products(*fluid.composition, &all[1])](const Mode<Real>& p) {
      const Real rest =
          p.energy > 0 ? Real((along * square(p.longitudinal) + by_mass * square(p.mass)) / p.energy) : Real(0);
      return composition->particles()[p.species].statistics.occupation(beta * p.energy + offsets[p.species] + rest);
    };
  }
};

/// The Romatschke-Strickland form of the closure kinmix::Anisotropic, with the fluid's E, densities and P_L.
struct Anisotropic {
  /// f for one state.
  /// @throws NoEquilibriumError or CondensationError if no such distribution has the state.
  template <class Real>
  auto operator()(const FluidState<Real>& fluid) const {
    using namespace detail;
    Spheroid<Real> shape{point_of(*fluid.composition, fluid)};
    AnisotropicMatcher<Real>(*fluid.composition, fluid.tolerance, AnisotropicMatcher<Real>::Middle::densities)
        .solve(shape, spheroid_target<Real>(fluid, fluid.longitudinal_pressure));
    return [beta = shape.point.beta, stretch = shape.stretch, composition = fluid.composition,
            potentials = charge_products(*fluid.composition, shape.point.mu.data())](const Mode<Real>& p) {
      const Real energy = sqrt(square(p.mass) + square(p.transverse) + square(p.longitudinal / stretch));
      return composition->particles()[p.species].statistics.occupation(beta * (energy - potentials[p.species]));
    };
  }
};

}  // namespace spectra::models

/// @cond
template <>
inline constexpr bool detail::is_even_model<spectra::models::Equilibrium> = true;
template <>
inline constexpr bool detail::is_even_model<spectra::models::ChapmanEnskog> = true;
template <>
inline constexpr bool detail::is_even_model<spectra::models::Grad> = true;
template <>
inline constexpr bool detail::is_even_model<spectra::models::MaximumEntropy> = true;
template <>
inline constexpr bool detail::is_even_model<spectra::models::Anisotropic> = true;
template <>
inline constexpr bool detail::is_even_model<spectra::models::Quadratic> = true;
template <>
inline constexpr bool detail::is_linear_model<spectra::models::ChapmanEnskog> = true;
template <>
inline constexpr bool detail::is_linear_model<spectra::models::Grad> = true;
template <>
inline constexpr bool detail::is_linear_model<spectra::models::Quadratic> = true;
/// @endcond

}  // namespace kinmix
