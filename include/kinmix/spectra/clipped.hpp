/// @file
/// A linear model whose correction is limited, as the samplers iS3D and iSS limit it by default.
#pragma once

#include <algorithm>

#include "kinmix/spectra/detail/clipped_spectrum.hpp"
#include "kinmix/spectra/models.hpp"

namespace kinmix {
namespace spectra::models {

/// `Clipped{Grad{}}` is that model with its correction limited to ±f_eq. Its spectra and yields meet the tolerance
/// relative to those in equilibrium.
template <class Model>
struct Clipped {
  static_assert(detail::is_linear_model<Model>, "kinmix: only ChapmanEnskog, Grad and Quadratic can be clipped");

  Model model;  ///< The linear one.

  /// f for one state.
  template <class Real>
  auto operator()(const FluidState<Real>& fluid) const {
    return [f = model(fluid)](const Mode<Real>& p) -> Real { return std::clamp<Real>(f(p), 0, 2 * p.equilibrium); };
  }
};

/// @cond
template <class Model>
Clipped(Model) -> Clipped<Model>;
/// @endcond

}  // namespace spectra::models

/// @cond
template <class Real, class Linear>
struct detail::ModelIntegration<Real, spectra::models::Clipped<Linear>> {
  using Source = ClippedSpectrum<Real>;

  static ModelDistribution<Real> integrand(const spectra::models::Clipped<Linear>& clipped,
                                           const spectra::FluidState<Real>& fluid) {
    return clipped.model(fluid);
  }
};
/// @endcond

}  // namespace kinmix
