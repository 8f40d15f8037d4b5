/// @file
/// A mixture whose particles each have a distribution of their own.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "kinmix/equilibrium/detail/ensemble/ensemble.hpp"
#include "kinmix/initial/any_shape.hpp"

namespace kinmix::detail {

/// Refuses a shape whose numbers are out of range for this particle.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void require_valid(const shapes::Any<Real>& shape, const Particle<Real>& particle) {
  using shapes::Form;
  const std::string& name = particle.name;
  require_positive({"scale of ", name}, shape.scale);
  require_finite({"chemical potential of ", name}, shape.chemical_potential);
  require_not_negative({"amplitude of ", name}, shape.amplitude);
  if (!(shape.anisotropy > -1) || !isfinite(shape.anisotropy))
    reject({"anisotropy of ", name}, shape.anisotropy, {"must be finite and above -1"});
  if (shape.form == Form::thermal) return;
  if (shape.chemical_potential != 0)
    reject({"chemical potential of ", name}, shape.chemical_potential, {"only the thermal shape has one"});
  if (shape.form == Form::custom) {
    if (custom_of(shape) == nullptr || shape.anisotropy != 0)
      reject({"shape of ", name}, "custom", {"it needs a callable, and has no anisotropy of its own"});
  } else if (unwrap(particle.statistics).family() == Family::fermi &&
             shape.amplitude > (shape.form == Form::cgc ? 0 : 1)) {
    reject({"amplitude of ", name}, shape.amplitude,
           {"a fermion's occupation cannot be above 1",
            shape.form == Form::cgc ? ", and the cgc shape is unbounded" : ""});
  }
}

/// One distribution for each particle, from one for each species policy or one for all. Within a policy, an
/// antiparticle gets −λ.
/// @param ends of each policy's particles.
template <class Real>
KINMIX_DETAIL_HINT(cold)
std::vector<shapes::Any<Real>> spread_shapes(const Composition<Real>& composition, const std::size_t* ends,
                                             std::size_t policies, const std::vector<shapes::Any<Real>>& given) {
  SmallVector<std::size_t> owner;
  std::vector<shapes::Any<Real>> each(ends[policies - 1], given.front());
  for (std::size_t policy = 0; policy < policies; ++policy) {
    while (owner.size() < ends[policy]) {
      owner.push_back(given.size() > 1 ? policy : 0);
      each[owner.size() - 1] = given[owner.back()];
    }
  }
  for (const auto& pair : composition.components()) {
    if (pair.paired() && owner[pair.particle] == owner[pair.antiparticle])
      each[pair.antiparticle].chemical_potential *= -1;
  }
  return each;
}

/// `component` with `shape`, for a Point whose temperature is `reference_scale`. With a callable it is absent.
template <class Real>
Component<Real> shaped(Component<Real> component, const shapes::Any<Real>& shape, const Real& reference_scale) {
  component.form = shape.form;
  component.weight *= shape.form == shapes::Form::custom ? Real(0) : shape.amplitude;
  component.beta_ratio = reference_scale / shape.scale;
  component.own_potential = shape.chemical_potential;
  component.stretch = 1 / sqrt(1 + shape.anisotropy);
  return component;
}

/// The mixture's components with one distribution for each particle; the reference is the first one's scale. A pair
/// stays together if its two distributions mirror each other, unless `separate` is set.
template <class Real>
KINMIX_DETAIL_HINT(cold)
SmallVector<Component<Real>> shaped_components(const Composition<Real>& composition,
                                               const std::vector<shapes::Any<Real>>& distributions, bool separate) {
  SmallVector<Component<Real>> result;
  const auto add = [&](const Component<Real>& component) {
    result.push_back(shaped(component, distributions[component.particle], distributions[0].scale));
  };
  for (const auto& component : separate ? composition.each_alone() : composition.components()) {
    const auto& own = distributions[component.particle];
    const auto& other = distributions[component.paired() ? component.antiparticle : component.particle];
    if (!component.paired() ||
        (own.form == other.form && own.amplitude == other.amplitude && own.scale == other.scale &&
         own.anisotropy == other.anisotropy && own.chemical_potential == -other.chemical_potential)) {
      add(component);
    } else {
      add(composition.alone(component.particle));
      add(composition.alone(component.antiparticle));
    }
  }
  return result;
}

/// The initial distribution of the species that share one relaxation factor.
template <class Real>
struct ShapedGroup {
  Real factor;
  ChargeContent<Real> charges;
  SmallVector<Source<Real>> sources = {};                 ///< One for each anisotropy.
  SmallVector<DiscreteDistribution<Real>> discrete = {};  ///< One for each species with a callable.
  Pressures<Real> pressures = {};                         ///< The same at every node.
};

template <class Real>
class ShapedMixture {
 public:
  SmallVector<ShapedGroup<Real>> groups;  ///< One for each factor of the mixture, even if it starts empty.
  Pressures<Real> pressures;              ///< Of them all.

  /// From the last evaluation of an ensemble of shaped components.
  KINMIX_DETAIL_HINT(cold)
  explicit ShapedMixture(const Ensemble<Real>& ensemble) : count_(ensemble.composition().charge_count()) {
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
      const auto& component = ensemble.components()[k];
      const auto& s = ensemble.sample(k);
      ShapedGroup<Real>& own = group(component.factor);
      if (s.size == 0) continue;
      source(own, component.stretch, ensemble).spectra->add(ensemble.samples(k));
      if (component.charged) own.charges.add(component.charges, s.norm * component.stretch * s.sign * s.net_number);
    }
    StreamingTable<Real> table;
    for (auto& own : groups) {
      for (const auto& each : own.sources) {
        table.reset(Nodes<Real>(each.stretch));
        add(own, table.pressures(each.spectrum()));
      }
    }
  }

  KINMIX_DETAIL_HINT(cold) void add(const Component<Real>& component, DiscreteDistribution<Real> discrete) {
    ShapedGroup<Real>& own = group(component.factor);
    const Nodes<Real> ones{1};
    add(own, discrete.pressures({ones, ones, ones}));
    own.charges.add(component.charges, discrete.density());
    own.discrete.push_back(std::move(discrete));
  }

  [[nodiscard]] Real energy() const { return pressures.energy(0); }

  [[nodiscard]] ChargeContent<Real> charges() const {
    ChargeContent<Real> all = groups[0].charges;
    for (std::size_t g = 1; g < groups.size(); ++g) all.add(groups[g].charges, 1);
    return all;
  }

 private:
  ShapedGroup<Real>& group(const Real& factor) {
    for (auto& each : groups) {
      if (each.factor == factor) return each;
    }
    groups.push_back({factor, ChargeContent<Real>(PerCharge<Real>(count_))});
    return groups.back();
  }

  /// The source of the group that has this stretch, which is made if there is none.
  static Source<Real>& source(ShapedGroup<Real>& own, const Real& stretch, const Ensemble<Real>& ensemble) {
    for (auto& each : own.sources) {
      if (each.stretch == stretch) return each;
    }
    own.sources.resize(own.sources.size() + 1);
    Source<Real>& added = own.sources.back();
    added.stretch = added.birth_stretch = stretch;
    added.spectra = make_spectra<Real>();
    added.spectra->reset(ensemble.grids().massive());
    return added;
  }

  KINMIX_DETAIL_HINT(cold) void add(ShapedGroup<Real>& own, const Pressures<Real>& part) {
    own.pressures.add(Nodes<Real>(1), part);
    pressures.add(Nodes<Real>(1), part);
  }

  std::size_t count_;
};

}  // namespace kinmix::detail
