/// @file
/// The inverse of the susceptibility, and how much it magnifies errors in the densities.
#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>

#include "kinmix/equilibrium/detail/ensemble/ensemble.hpp"

namespace kinmix::detail {

template <class Real>
bool all_zero(const PerCharge<Real>& values) {
  return std::all_of(values.begin(), values.end(), [](const Real& value) { return value == 0; });
}

/// Whether any charge has a term at any point.
template <class Real>
bool has_densities(const Conserved<Real>& conserved) {
  for (std::size_t c = 1; c < conserved.gross.size(); ++c) {
    if (conserved.gross[c].sum() != 0) return true;
  }
  return false;
}

/// The condition that the rows [first, last) of the `inverse` of `matrix` magnify rounding errors by less than `most`.
template <class Real>
Block<Real> is_conditioned(const BlockMatrix<Real>& inverse, const BlockMatrix<Real>& matrix, std::size_t first,
                           std::size_t last, const Real& most) {
  Block<Real> holds{1};
  for (std::size_t a = first; a < last; ++a) {
    const Block<Real> condition = inverse(a, a) * matrix(a, a);
    holds *= below(Real(0), condition) * below(condition, most);
  }
  return holds;
}

/// In the lanes of a Conserved.
template <class Real>
class Sensitivity {
 public:
  BlockMatrix<Real> inverse;  ///< From changes of (E, n) to changes of (−1/T, μ/T).

  /// What an error of each of (1/T, μ/T) is relative to. For μ/T that is itself, but no less than what a relative
  /// error in the densities can resolve, and that no more than 1.
  PerCharge<Block<Real>> scales;

  /// The largest relative error of (1/T, μ/T) for a unit relative error of the densities.
  Block<Real> amplification{1};

  /// @param neutral the densities are zero by symmetry, so that even absent carriers leave μ = 0.
  void update(const Conserved<Real>& conserved, bool fixed_temperature, bool neutral) {
    const std::size_t size = conserved.values.size();
    const Block<Real> in_range = below(conserved.susceptibility(0, 0), (std::numeric_limits<Real>::max)()) *
                                 below(underflow<Real>(), conserved.values[0]);
    if (const int lane = first_failure(in_range); lane <= last_lane) {
      fail<PrecisionError>(
          {"the energy density at T = ", 1 / conserved.at.beta[lane], " GeV is beyond the range of the number type"});
    }
    const std::size_t first = fixed_temperature ? 1 : 0;
    const std::size_t last = neutral ? 1 : size;
    inverse.invert(conserved.susceptibility, first, last);
    const Block<Real> regular =
        is_conditioned<Real>(inverse, conserved.susceptibility, first, last, 1 / (8 * epsilon<Real>()));
    if (const int lane = first_failure(regular); lane <= last_lane) {
      fail<PrecisionError>({"at T = ", 1 / conserved.at.beta[lane],
                            " GeV the carriers of a charge are too rare, or too much alike, ",
                            "for the number type to fix the chemical potentials"});
    }
    scales.reshape(size);
    amplification = Block<Real>(1);
    for (std::size_t a = 0; a < size; ++a) {
      Block<Real> spread{0};
      for (std::size_t b = 0; b < size; ++b) spread += abs(inverse(a, b)) * conserved.gross[b];
      scales[a] = conserved.at.beta;
      if (a > 0) scales[a] = higher(abs(conserved.at.beta * conserved.at.mu[a - 1]), lower(spread, Real(1)));
      amplification = higher(amplification, spread / higher(scales[a], (std::numeric_limits<Real>::min)()));
    }
  }

  /// The largest rounding error of the matched states, relative to `scales`.
  [[nodiscard]] Real noise() const { return 4 * epsilon<Real>() * amplification.highest(); }

  /// δ gap = ε Σ_b |∂ gap/∂Q_b| Q_b, the rounding error that Landau matching leaves in the (m − μ)/T of a component's
  /// leader. Q_b is the sum of the magnitudes of the terms of E or of a density.
  [[nodiscard]] Block<Real> gap_noise(const Component<Real>& component, const Samples<Real>& s,
                                      const Conserved<Real>& conserved) const {
    Block<Real> spread{0};
    for (std::size_t b = 0; b < inverse.size(); ++b) {
      Block<Real> slope = s.mass * s.unit * inverse(0, b);
      for (std::size_t c = 1; c < inverse.size(); ++c) slope += s.sign * component.charges[c - 1] * inverse(c, b);
      spread += abs(slope) * conserved.gross[b];
    }
    return spread * epsilon<Real>();
  }

  /// @param point the last one.
  void require(const Real& tolerance, const Point<Real>& point) const {
    const Real error = 4 * epsilon<Real>() * amplification[last_lane];
    if (error <= tolerance) return;
    fail<PrecisionError>({"at T = ", 1 / point.beta, " GeV, Landau matching magnifies rounding errors to ", error,
                          ", above the tolerance ", tolerance,
                          ", as in very cold matter or where a charge has only rare carriers",
                          "; use a larger tolerance or a wider number type"});
  }

 private:
  static constexpr int last_lane = Block<Real>::size() - 1;
};

/// Whether the ensemble's basis may lose digits at `point`: the charges are nearly dependent, or the m − μ of a boson
/// next to condensation could be a small difference of large potentials or densities.
template <class Real>
KINMIX_DETAIL_HINT(cold)
bool loses_digits(const Ensemble<Real>& ensemble, const Point<Real>& point, const Conserved<Real>& conserved) {
  constexpr int harmless = 64;  // Ordinary mixtures stay below this loss, and keep their own charges.
  const std::size_t size = conserved.values.size();
  BlockMatrix<Real> inverse;
  inverse.invert(conserved.susceptibility, 1, size);
  if (is_conditioned<Real>(inverse, conserved.susceptibility, 1, size, harmless)[Block<Real>::size() - 1] == 0)
    return true;
  return std::any_of(ensemble.components().begin(), ensemble.components().end(), [&](const auto& component) {
    return component.may_condense() &&
           is_next_to_condensation(component, ThermalParameters<Real>(component, point).gap);
  });
}

/// Moves the ensemble, whose last evaluation ended at `point` and gave `conserved`, to the basis of its dominant
/// species if the present one loses digits. Returns whether it did; `point` is then converted, and must be evaluated
/// anew.
template <class Real>
KINMIX_DETAIL_HINT(cold)
bool improve_basis(Ensemble<Real>& ensemble, Point<Real>& point, const Conserved<Real>& conserved) {
  if (point.mu.size() < 2 || !loses_digits(ensemble, point, conserved)) return false;
  // Bosons next to condensation come first, then the species by abundance, and then those that have underflowed.
  using Rank = std::tuple<int, Real, const Real*>;
  SmallVector<Rank> ranks;
  for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
    const auto& component = ensemble.components()[k];
    const auto& s = ensemble.sample(k);
    const Real gap = ThermalParameters<Real>(component, point).gap;
    const Real* charges = ensemble.composition().charges_of(component.particle);
    const int tier = s.size == 0 ? 2 : is_next_to_condensation(component, gap) ? 0 : 1;
    ranks.push_back({tier, tier == 1 ? Real(-s.norm * s.response * component.stretch) : gap, charges});
  }
  std::make_heap(ranks.begin(), ranks.end());
  std::sort_heap(ranks.begin(), ranks.end());
  SmallVector<const Real*> candidates(ranks.size());
  for (std::size_t k = 0; k < ranks.size(); ++k) candidates[k] = std::get<2>(ranks[k]);
  ChargeBasis<Real> basis(candidates, point.mu.size());
  if (basis.same_as(ensemble.basis())) return false;
  ensemble.set_basis(std::move(basis), point);
  return true;
}

}  // namespace kinmix::detail
