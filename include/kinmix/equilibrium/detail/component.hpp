/// @file
/// What the momentum integrals run over: particles, pairs, and groups of resonances.
#pragma once

#include <cstddef>

#include "kinmix/numerics/detail/memory/small_vector.hpp"
#include "kinmix/policies/any_statistics.hpp"
#include "kinmix/policies/shapes.hpp"

namespace kinmix::detail {

constexpr std::size_t no_index = static_cast<std::size_t>(-1);

/// A member of a group of resonances, relative to the lightest one.
template <class Real>
struct Resonance {
  Real excess;  ///< d = m/m₀ − 1.
  Real weight;  ///< g m³/(g₀ m₀³).
};

/// A particle, or a particle with its antiparticle: a pair's net density is integrated without cancellation.
template <class Real>
struct Component {
  std::size_t particle;
  std::size_t antiparticle;  ///< no_index if there is none.
  Real mass;
  Real weight;  ///< g/(2π² (ħc)³).
  const Statistics<Real>* statistics;
  const Real* charges;  ///< The particle's, one for each of the mixture's.
  bool charged;
  Real factor;  ///< Its relaxation time over τ_eq.

  // An initial distribution departs from the mixture's equilibrium by these, and its amplitude is in the weight.
  shapes::Form form = shapes::Form::thermal;
  Real beta_ratio = 1;     ///< Multiplies β.
  Real own_potential = 0;  ///< Adds to q·μ.
  Real stretch = 1;        ///< 1/√(1 + ξ); multiplies the number density.

  /// The heavier species that are integrated with this one, by ascending mass; null if there are none.
  const SmallVector<Resonance<Real>>* resonances = nullptr;

  [[nodiscard]] bool is_thermal() const { return form == shapes::Form::thermal; }
  [[nodiscard]] bool paired() const { return antiparticle != no_index; }
  [[nodiscard]] bool may_condense() const { return charged && is_thermal() && statistics->condenses(); }

  /// Whether its equilibrium is infinite at p = 0, as for gluons.
  [[nodiscard]] bool diverges_at_rest() const { return mass == 0 && !charged && statistics->condenses(); }
};

/// Whether b has `sign` times the charges of a, and its statistics and rate.
template <class Real>
bool is_alike(const Component<Real>& a, const Component<Real>& b, std::size_t charges, const Real& sign) {
  for (std::size_t c = 0; c < charges; ++c) {
    if (a.charges[c] != sign * b.charges[c]) return false;
  }
  return a.factor == b.factor && a.statistics->same_as(*b.statistics);
}

/// Joins the components that differ in mass and degeneracy alone. Such a group shares one fugacity and one set of sums,
/// so that each further member costs only its occupations.
/// @param components by ascending mass.
/// @param members receives what the groups point to.
template <class Real>
KINMIX_DETAIL_HINT(cold)
SmallVector<Component<Real>> group_resonances(const SmallVector<Component<Real>>& components, std::size_t charges,
                                              SmallVector<SmallVector<Resonance<Real>>>& members) {
  // The ratio of masses and of degeneracies. The sums are relative to the lightest, and round with it.
  constexpr int widest = 64;
  SmallVector<Component<Real>> resonance_groups;
  members = SmallVector<SmallVector<Resonance<Real>>>(components.size());
  for (const auto& next : components) {
    const auto takes = [&](const Component<Real>& base) {
      return next.mass < widest * base.mass && next.weight < widest * base.weight && base.paired() == next.paired() &&
             next.statistics->family() != Family::custom &&
             (is_alike<Real>(base, next, charges, 1) || (base.paired() && is_alike<Real>(base, next, charges, -1)));
    };
    std::size_t k = 0;
    while (k < resonance_groups.size() && !takes(resonance_groups[k])) ++k;
    if (k == resonance_groups.size()) {
      resonance_groups.push_back(next);
      continue;
    }
    Component<Real>& base = resonance_groups[k];
    base.resonances = &members[k];
    members[k].push_back({(next.mass - base.mass) / base.mass,
                          next.weight / base.weight * integer_power<Real>(next.mass / base.mass, 3)});
  }
  return resonance_groups;
}

}  // namespace kinmix::detail
