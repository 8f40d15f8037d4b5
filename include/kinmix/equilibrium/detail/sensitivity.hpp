/// @file
/// The inverse of the susceptibility, and how much it magnifies errors in the densities.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/ensemble.hpp"

namespace kinmix::detail {

template <class Real>
bool all_zero(const std::vector<Real>& values, std::size_t first = 0) {
  for (std::size_t a = first; a < values.size(); ++a) {
    if (values[a] != 0) return false;
  }
  return true;
}

template <class Real>
class Sensitivity {
 public:
  SmallMatrix<Real> inverse;  ///< From changes of (E, n) to changes of (−1/T, μ/T).

  /// What an error of each of (1/T, μ/T) is relative to. For μ/T that is itself, but no less than what a relative
  /// error in the densities can resolve, and that no more than 1.
  std::vector<Real> scales;

  /// The largest relative error of (1/T, μ/T) for a unit relative error of the densities.
  Real amplification = 1;

  /// @param neutral the densities are zero by symmetry, so that even absent carriers leave μ = 0.
  void update(const Point<Real>& point, const Conserved<Real>& conserved, bool fixed_temperature, bool neutral) {
    const std::size_t size = conserved.values.size();
    if (!isfinite(conserved.susceptibility(0, 0)) || !(conserved.values[0] > underflow<Real>())) {
      fail<PrecisionError>(
          {"the energy density at T = ", 1 / point.beta, " GeV is beyond the range of the number type"});
    }
    inverse = conserved.susceptibility;
    const std::size_t first = fixed_temperature ? 1 : 0;
    const std::size_t last = neutral ? 1 : size;
    bool regular = inverse.invert(first, last);
    for (std::size_t a = first; regular && a < last; ++a) {
      const Real condition = inverse(a, a) * conserved.susceptibility(a, a);
      regular = condition > 0 && 8 * epsilon<Real>() * condition < 1;
    }
    if (!regular) {
      fail<PrecisionError>({"at T = ", 1 / point.beta,
                            " GeV the carriers of a charge are too rare, or too much alike, ",
                            "for the number type to fix the chemical potentials"});
    }
    scales.resize(size);
    amplification = 1;
    for (std::size_t a = 0; a < size; ++a) {
      Real spread = 0;
      for (std::size_t b = 0; b < size; ++b) spread += abs(inverse(a, b)) * conserved.gross[b];
      scales[a] = a == 0 ? point.beta : max<Real>(abs(point.beta * point.mu[a - 1]), min<Real>(spread, 1));
      if (spread > amplification * scales[a]) amplification = spread / scales[a];
    }
  }

  /// The rounding error of a matched state, relative to `scales`.
  [[nodiscard]] Real noise() const { return 4 * epsilon<Real>() * amplification; }

  /// The rounding error that Landau matching leaves in a particle's (m − μ)/T.
  [[nodiscard]] Real gap_noise(const Component<Real>& component, const Real& sign,
                               const Conserved<Real>& conserved) const {
    Real spread = 0;
    for (std::size_t b = 0; b < inverse.size(); ++b) {
      Real slope = component.mass * inverse(0, b);
      for (std::size_t c = 1; c < inverse.size(); ++c) slope += sign * component.charges[c - 1] * inverse(c, b);
      spread += abs(slope) * conserved.gross[b];
    }
    return epsilon<Real>() * spread;
  }

  void require(const Real& tolerance, const Point<Real>& point) const {
    if (noise() <= tolerance) return;
    fail<PrecisionError>({"at T = ", 1 / point.beta, " GeV, Landau matching magnifies rounding errors to ", noise(),
                          ", above the tolerance ", tolerance, "; use a larger tolerance or a wider number type"});
  }
};

}  // namespace kinmix::detail
