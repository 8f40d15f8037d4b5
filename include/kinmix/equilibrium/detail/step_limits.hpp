/// @file
/// How far one Newton step may move the temperature and the chemical potentials.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/ensemble.hpp"

namespace kinmix::detail {

/// The change of (m − μ)/T of a component's particle (`sign` = 1) or antiparticle (−1), for a `change` of (−1/T, μ/T).
template <class Real>
Real gap_change(const Component<Real>& component, const Real& sign, const std::vector<Real>& change,
                std::size_t charges) {
  Real shift = 0;
  for (std::size_t c = 0; c < charges; ++c) shift += component.charges[c] * change[c + 1];
  return -component.coldness * (component.mass * change[0] + sign * shift);
}

/// How far a boson's (m − μ)/T may fall. It nears the edge of condensation in stages, and at first crosses it barely.
template <class Real>
Real room_to_condense(const Ensemble<Real>& ensemble, const Component<Real>& component, const Level<Real>& level,
                      const Real& gap) {
  const Real edge = ensemble.edge(component, level);
  if (gap < edge - level.rounding) return (std::numeric_limits<Real>::max)();
  if (component.mass > 0 && gap > 4 * edge) return gap * 7 / 8;
  return gap + (component.mass > 0 ? Real(0) : Real(sqrt(epsilon<Real>()))) + 4 * level.rounding;
}

/// The fraction of `change` within which a linear model is a guide.
template <class Real>
Real safe_fraction(const Ensemble<Real>& ensemble, const Point<Real>& point, const std::vector<Real>& change) {
  Real fraction = 1;
  const auto limit = [&](const Real& size, const Real& allowed) {
    if (size * fraction > allowed) fraction = allowed / size;
  };
  limit(abs(change[0]), point.beta / 2);
  for (const auto& component : ensemble.components()) {
    for (int member = 0; member < (component.paired() ? 2 : 1); ++member) {
      const Real sign = member == 0 ? 1 : -1;
      const Real step = gap_change(component, sign, change, point.mu.size());
      const bool nears_edge = component.may_condense() && step < 0;
      if (abs(step) < 2 && !nears_edge) continue;
      const Level<Real> level(component, point);
      const Real gap = sign == level.sign ? level.gap : Real(level.gap + level.split);
      // An occupation may grow by a few e-folds; a Fermi sea, or a falling occupation, may change more.
      const bool sea = gap < 0 && component.statistics->family() != Family::boltzmann;
      limit(abs(step), 2 + abs(gap) / Real(sea || step > 0 ? 4 : 16) + max<Real>(gap - exponent_range<Real>, 0));
      if (nears_edge) limit(-step, room_to_condense(ensemble, component, level, gap));
    }
  }
  return fraction;
}

/// Adds `fraction` × `change` to (−1/T, μ/T).
template <class Real>
void move_by(Point<Real>& point, const std::vector<Real>& change, const Real& fraction) {
  point.beta -= fraction * change[0];
  for (std::size_t c = 0; c < point.mu.size(); ++c)
    point.mu[c] += fraction * (change[c + 1] + point.mu[c] * change[0]) / point.beta;
}

/// Shrinks the chemical potentials of a first guess until no boson is past condensation.
template <class Real>
void keep_clear_of_condensation(const std::vector<Component<Real>>& components, Point<Real>& point) {
  for (const auto& component : components) {
    if (!component.may_condense()) continue;
    const Level<Real> level(component, point);
    if (level.gap > 0) continue;
    const Real potential = component.mass - level.gap / level.beta;
    const Real highest = max<Real>(component.mass * 7 / 8, component.mass - 1 / (8 * level.beta));
    for (Real& mu : point.mu) mu *= potential > 0 ? Real(highest / potential) : Real(1);
  }
}

}  // namespace kinmix::detail
