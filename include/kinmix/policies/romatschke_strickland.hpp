/// @file
/// The usual family of initial distributions.
#pragma once

#include "kinmix/numerics/real.hpp"

namespace kinmix {

/// The distribution f((√(m² + p_T² + (1 + ξ) p_L²) − λ)/Λ), where f is the species' statistics.
/// See Romatschke and Strickland, Phys. Rev. D 68, 036004.
template <class Real = double>
struct RomatschkeStrickland {
  Real scale;               ///< Λ, in GeV.
  Real anisotropy;          ///< ξ > −1: positive is oblate, negative prolate.
  Real chemical_potential;  ///< λ, in GeV.

  /// From Λ, ξ and λ. With ξ = 0 it is an equilibrium of temperature Λ.
  explicit RomatschkeStrickland(const detail::NotDeduced<Real>& its_scale, const detail::NotDeduced<Real>& xi = 0,
                                const detail::NotDeduced<Real>& lambda = 0)
      : scale(its_scale), anisotropy(xi), chemical_potential(lambda) {}
};

/// @cond
template <class Number, class... Others>
RomatschkeStrickland(Number, Others...) -> RomatschkeStrickland<detail::PrecisionOf<Number>>;
/// @endcond

}  // namespace kinmix
