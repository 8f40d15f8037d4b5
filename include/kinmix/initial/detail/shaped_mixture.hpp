/// @file
/// A mixture whose particles each have a distribution of their own.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/ensemble.hpp"
#include "kinmix/policies/romatschke_strickland.hpp"
#include "kinmix/streaming/detail/streaming_table.hpp"

namespace kinmix::detail {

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
KINMIX_DETAIL_HINT(cold)
std::vector<Component<Real>> shaped_components(const Composition<Real>& composition,
                                               const std::vector<RomatschkeStrickland<Real>>& distributions,
                                               bool separate) {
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

  KINMIX_DETAIL_HINT(cold) explicit ShapedMixture(const Ensemble<Real>& ensemble) {
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
      const Real& stretch = ensemble.components()[k].stretch;
      std::size_t group = 0;
      while (group < sources.size() && sources[group].stretch != stretch) ++group;
      if (group == sources.size()) {
        sources.resize(group + 1);
        sources[group].stretch = sources[group].birth_stretch = stretch;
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

  [[nodiscard]] Real energy() const { return pressures.energy(0); }
};

}  // namespace kinmix::detail
