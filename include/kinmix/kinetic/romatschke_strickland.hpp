/// @file
/// The family of initial distributions.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "kinmix/equilibrium/ensemble.hpp"
#include "kinmix/kinetic/streaming.hpp"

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

/// `component` with the shape of `distribution`, for a Point whose temperature is `reference_scale`.
template <class Real>
Component<Real> shaped(Component<Real> component, const RomatschkeStrickland<Real>& distribution,
                       const Real& reference_scale) {
  component.coldness = reference_scale / distribution.scale;
  component.own_potential = distribution.chemical_potential;
  component.stretch = 1 / sqrt(1 + distribution.anisotropy);
  return component;
}

/// The mixture's components with one distribution for each particle; the reference is the first one's scale. A pair
/// stays together if its two distributions mirror each other, unless `separate` is set.
template <class Real>
[[gnu::cold]] std::vector<Component<Real>> shaped_components(
    const Composition<Real>& composition, const std::vector<RomatschkeStrickland<Real>>& distributions, bool separate) {
  std::vector<Component<Real>> result;
  result.reserve(distributions.size());
  const auto add = [&](const Component<Real>& component) {
    result.push_back(shaped(component, distributions[component.particle], distributions[0].scale));
  };
  for (const auto& component : separate ? composition.each_alone() : composition.components()) {
    const auto& own = distributions[component.particle];
    const auto& other = distributions[component.paired() ? component.antiparticle : component.particle];
    if (!component.paired() || (own.scale == other.scale && own.anisotropy == other.anisotropy &&
                                own.chemical_potential == -other.chemical_potential)) {
      add(component);
    } else {
      add(composition.alone(component.particle));
      add(composition.alone(component.antiparticle));
    }
  }
  return result;
}

/// The last evaluation of an ensemble of shaped components, as one source for each anisotropy.
template <class Real>
struct ShapedMixture {
  std::vector<Source<Real>> sources;
  Pressures<Real> pressures;  ///< The same at every node.

  [[gnu::cold]] explicit ShapedMixture(const Ensemble<Real>& ensemble) {
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
      const Real& stretch = ensemble.components()[k].stretch;
      std::size_t group = 0;
      while (group < sources.size() && sources[group].stretch != stretch) ++group;
      if (group == sources.size()) {
        sources.resize(group + 1);
        sources[group].weight = 1;
        sources[group].stretch = stretch;
        sources[group].spectrum.reset(ensemble.massive_grid());
      }
      sources[group].spectrum.add(ensemble.sample(k));
    }
    StreamingTable<Real> table;
    for (const auto& source : sources) {
      table.reset(Nodes<Real>::Constant(source.stretch));
      pressures.add(Nodes<Real>::Constant(1), table.pressures(source.spectrum));
    }
  }

  [[nodiscard]] Real energy() const {
    return pressures.longitudinal[0] + 2 * pressures.transverse[0] + pressures.trace[0];
  }
};

}  // namespace detail
}  // namespace kinmix
