/// @file
/// The family of initial distributions.
#pragma once

#include <string>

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

namespace detail {

template <class Real>
void require_valid(const RomatschkeStrickland<Real>& distribution, const std::string& species) {
  require_positive({"scale of ", species}, distribution.scale);
  require_finite({"chemical potential of ", species}, distribution.chemical_potential);
  if (!(distribution.anisotropy > -1) || !isfinite(distribution.anisotropy)) {
    reject({"anisotropy of ", species}, distribution.anisotropy, {"must be finite and above -1"});
  }
}

}  // namespace detail
}  // namespace kinmix
