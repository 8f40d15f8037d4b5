/// @file
/// What a model of the distribution function is to kinmix: a guess at f from the state of the fluid.
///
/// A model of your own takes a FluidState, and returns f as a callable of a Mode:
///
/// @code
/// struct LinearShear {
///   auto operator()(const kinmix::spectra::FluidState<>& fluid) const {
///     const double c = 5 * fluid.shear_pressure / (8 * fluid.pressure * fluid.temperature);
///     return [c](const kinmix::spectra::Mode<>& p) {
///       const double anisotropy = p.transverse * p.transverse / 2 - p.longitudinal * p.longitudinal;
///       return p.equilibrium + c * p.response * anisotropy / p.energy;
///     };
///   }
/// };
/// @endcode
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/detail/composition.hpp"
#include "kinmix/equilibrium/equilibrium.hpp"

namespace kinmix::spectra {

/// What a model may read: the Landau-matched equilibrium, and the stresses.
template <class Real = double>
struct FluidState : Equilibrium<Real> {
  Real shear_pressure = 0;         ///< π, in GeV/fm³.
  Real bulk_pressure = 0;          ///< Π, in GeV/fm³.
  Real longitudinal_pressure = 0;  ///< P_L, in GeV/fm³.
  Real transverse_pressure = 0;    ///< P_T, in GeV/fm³.
  Real tolerance = 0;              ///< What the spectra are asked for.

  /// @cond
  detail::SharedComposition<Real> composition = nullptr;
  /// @endcond

  /// Every species, in the mixture's order.
  [[nodiscard]] const std::vector<Particle<Real>>& particles() const { return composition->particles(); }
};

/// One species at one momentum, in the local rest frame.
template <class Real = double>
struct Mode {
  std::size_t species;  ///< Its index in FluidState::particles().
  Real mass;            ///< In GeV.
  Real transverse;      ///< p_T, in GeV.
  Real longitudinal;    ///< p_L, in GeV. It has either sign.
  Real energy;          ///< In GeV.
  Real equilibrium;     ///< f_eq.
  Real response;        ///< r = f_eq (1 − a f_eq).
};

}  // namespace kinmix::spectra

namespace kinmix::detail {

/// Whether a model is known to be even in p_L, as the built-in ones are. That spares half of its evaluations.
template <class Model>
inline constexpr bool is_even_model = false;

/// Whether a model is f_eq + r (u + v p_L²), where u and v depend on |p| and the species alone.
template <class Model>
inline constexpr bool is_linear_model = false;

}  // namespace kinmix::detail
