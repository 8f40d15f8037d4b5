/// @file
/// A mixture's particles and conserved charges, checked and arranged for the integrals.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/equilibrium/detail/component.hpp"
#include "kinmix/numerics/detail/inverse.hpp"
#include "kinmix/numerics/detail/vectors/register_check.hpp"
#include "kinmix/policies/rates.hpp"
#include "kinmix/policies/species.hpp"
#include "kinmix/policies/units.hpp"

namespace kinmix::detail {

template <class Real>
class Composition {
 public:
  KINMIX_DETAIL_HINT(cold)
  explicit Composition(std::vector<Particle<Real>> particles, MomentumDependence<Real> dependence = nullptr)
      : particles_(std::move(particles)), dependence_(std::move(dependence)) {
    require_strict_arithmetic();
    check_particles();
    collect_charges();
    check_independence();
    pair_up();
    resonance_groups_ = dependence_ ? components_ : group_resonances(components_, charge_count(), members_);
  }

  /// That of a fluid without particles.
  explicit Composition(std::vector<std::string> charges) : charge_names_(std::move(charges)) {
    for (std::size_t c = 0; c < charge_count(); ++c) {
      if (charge_names_[c].empty() || position(charge_names_[c]) != c)
        reject({"charges"}, joined(charge_names_), {"each charge needs a name of its own"});
    }
  }

  Composition(const Composition&) = delete;  // Components point into it.
  Composition& operator=(const Composition&) = delete;
  ~Composition() = default;

  [[nodiscard]] const std::vector<Particle<Real>>& particles() const { return particles_; }
  [[nodiscard]] const std::vector<std::string>& charge_names() const { return charge_names_; }
  [[nodiscard]] std::size_t charge_count() const { return charge_names_.size(); }
  [[nodiscard]] const SmallVector<Component<Real>>& components() const { return components_; }

  /// The name of a component's particle, or of its antiparticle if `sign` is negative.
  [[nodiscard]] const std::string& name_of(const Component<Real>& component, const Real& sign) const {
    return particles()[sign < 0 ? component.antiparticle : component.particle].name;
  }

  /// The same in groups of resonances, for integrals over the whole equilibrium.
  [[nodiscard]] const SmallVector<Component<Real>>& resonance_groups() const { return resonance_groups_; }

  [[nodiscard]] const MomentumDependence<Real>& momentum_dependence() const { return dependence_; }
  [[nodiscard]] bool has_unequal_rates() const { return has_factors_ || dependence_; }

  /// Whether every charged particle has its antiparticle, so that μ = 0 means zero densities.
  [[nodiscard]] bool symmetric() const { return symmetric_; }

  /// Whether symmetry alone gives the potentials `mu` the required `densities`, even if the carriers have underflowed.
  /// With Blocks, that is at every point.
  template <class Value>
  [[nodiscard]] bool is_neutral(const PerCharge<Value>& mu, const Real* densities) const {
    for (std::size_t c = 0; c < mu.size(); ++c) {
      if (largest(Block<Real>(mu[c])) != 0 || densities[c] != 0) return false;
    }
    return symmetric_;
  }

  /// Whether another composition has the same particles in the same order.
  [[nodiscard]] bool same_as(const Composition& other) const {
    bool same = particles_.size() == other.particles_.size() && charge_names_ == other.charge_names_ &&
                charges_ == other.charges_;
    for (std::size_t k = 0; same && k < particles_.size(); ++k) {
      const auto& a = particles_[k];
      const auto& b = other.particles_[k];
      same = a.name == b.name && a.mass == b.mass && a.degeneracy == b.degeneracy &&
             unwrap(a.statistics).same_as(unwrap(b.statistics));
    }
    return same;
  }

  [[nodiscard]] const Real* charges_of(std::size_t particle) const {
    return charges_.data() + particle * charge_count();
  }

  /// One particle as a component of its own.
  [[nodiscard]] Component<Real> alone(std::size_t index) const {
    static const Real phase_space = 1 / (2 * square(half_turn<Real>()) * integer_power(hbar_c<Real>(), 3));
    const auto& particle = particles_[index];
    const Real* charges = charges_of(index);
    bool charged = false;
    for (std::size_t c = 0; c < charge_count(); ++c) charged = charged || charges[c] != 0;
    return {index,
            no_index,
            particle.mass,
            particle.degeneracy * phase_space,
            &unwrap(particle.statistics),
            charges,
            charged,
            particle.relaxation_factor};
  }

  [[nodiscard]] SmallVector<Component<Real>> each_alone() const {
    SmallVector<Component<Real>> result;
    for (std::size_t index = 0; index < particles_.size(); ++index) result.push_back(alone(index));
    return result;
  }

  [[nodiscard]] std::size_t index_of(const std::string& name) const {
    for (std::size_t index = 0; index < particles_.size(); ++index) {
      if (particles_[index].name == name) return index;
    }
    reject({"species"}, name, {"the mixture has no species of this name"});
  }

  /// Named values as a vector in the order of charge_names().
  KINMIX_DETAIL_HINT(cold)
  [[nodiscard]] PerCharge<Real> arrange(const char* parameter, const ChargeValues<Real>& values) const {
    PerCharge<Real> result(charge_count());
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto& [name, value] = values[i];
      require_finite({parameter, " of ", name}, value);
      const std::size_t c = position(name);
      if (c == no_index) {
        reject({parameter, " of ", name}, value,
               {"unknown charge; the mixture's charges are: ", joined(charge_names_)});
      }
      if (repeats(values, i)) reject({parameter, " of ", name}, value, {"the charge is named twice"});
      result[c] = value;
    }
    return result;
  }

 private:
  static bool repeats(const ChargeValues<Real>& values, std::size_t index) {
    for (std::size_t earlier = 0; earlier < index; ++earlier) {
      if (values[earlier].name == values[index].name) return true;
    }
    return false;
  }

  [[nodiscard]] std::size_t position(const std::string& charge) const {
    for (std::size_t c = 0; c < charge_count(); ++c) {
      if (charge_names_[c] == charge) return c;
    }
    return no_index;
  }

  [[nodiscard]] const Real& charge(std::size_t particle, std::size_t c) const {
    return charges_[particle * charge_count() + c];
  }

  using Order = bool (*)(const Particle<Real>*, const Particle<Real>*);

  KINMIX_DETAIL_HINT(cold) [[nodiscard]] SmallVector<const Particle<Real>*> sorted(Order before) const {
    SmallVector<const Particle<Real>*> result(particles_.size());
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = &particles_[i];
    std::make_heap(result.begin(), result.end(), before);
    std::sort_heap(result.begin(), result.end(), before);
    return result;
  }

  /// Refuses a particle with a number out of range, and a name that is missing or used twice.
  KINMIX_DETAIL_HINT(cold) void check_particles() const {
    if (particles_.empty()) reject({"number of species"}, 0, {"a mixture needs at least one"});
    for (const auto& particle : particles_) {
      if (particle.name.empty()) reject({"species name"}, "\"\"", {"must not be empty"});
      require_not_negative({"mass of ", particle.name}, particle.mass);
      require_positive({"degeneracy of ", particle.name}, particle.degeneracy);
      if (!rates::is_valid_factor(particle.relaxation_factor))
        reject({"relaxation factor of ", particle.name}, particle.relaxation_factor, {"must be between 1e-6 and 1e6"});
      for (std::size_t i = 0; i < particle.charges.size(); ++i) {
        const auto& [name, value] = particle.charges[i];
        require_finite({"charge ", name, " of ", particle.name}, value);
        if (name.empty() || repeats(particle.charges, i)) {
          reject({"charge ", name, " of ", particle.name}, value, {"each charge needs a name of its own"});
        }
      }
    }
    const auto by_name = sorted([](const Particle<Real>* a, const Particle<Real>* b) { return a->name < b->name; });
    for (std::size_t i = 1; i < by_name.size(); ++i) {
      if (by_name[i]->name == by_name[i - 1]->name) reject({"species name"}, by_name[i]->name, {"is used twice"});
    }
  }

  KINMIX_DETAIL_HINT(cold) [[nodiscard]] bool is_carried(const std::string& name) const {
    for (const auto& particle : particles_) {
      for (const auto& charge : particle.charges) {
        if (charge.value != 0 && charge.name == name) return true;
      }
    }
    return false;
  }

  /// Keeps the charges that some particle carries, in the order in which they are first named.
  KINMIX_DETAIL_HINT(cold) void collect_charges() {
    std::vector<std::string> seen;
    for (const auto& particle : particles_) {
      for (const auto& charge : particle.charges) {
        bool known = false;
        for (const auto& name : seen) known = known || name == charge.name;
        if (known) continue;
        seen.push_back(charge.name);
        if (is_carried(charge.name)) charge_names_.push_back(charge.name);
      }
    }
    charges_.resize(particles_.size() * charge_count());
    for (std::size_t index = 0; index < particles_.size(); ++index) {
      for (const auto& [name, value] : particles_[index].charges) {
        if (value != 0) charges_[index * charge_count() + position(name)] = value;
      }
    }
  }

  /// Fits each charge by the ones before it; a perfect fit names a dependent set.
  KINMIX_DETAIL_HINT(cold) void check_independence() const {
    const std::size_t count = charge_count();
    for (std::size_t c = 1; c < count; ++c) {
      SmallMatrix<Real> gram;
      gram.set_zero(c + 1);
      for (std::size_t index = 0; index < particles_.size(); ++index) {
        for (std::size_t a = 0; a <= c; ++a) {
          for (std::size_t b = 0; b <= c; ++b) gram(a, b) += charge(index, a) * charge(index, b);
        }
      }
      SmallMatrix<Real> inverse;
      inverse.invert(gram, 0, c);
      Real unexplained = gram(c, c);
      std::vector<std::string> involved;
      const Real threshold = sqrt(epsilon<Real>()) * gram(c, c) / 64;
      for (std::size_t a = 0; a < c; ++a) {
        Real coefficient = 0;
        for (std::size_t b = 0; b < c; ++b) coefficient += inverse(a, b) * gram(b, c);
        unexplained -= coefficient * gram(a, c);
        if (square(coefficient) * gram(a, a) > threshold) involved.push_back(charge_names_[a]);
      }
      if (unexplained > threshold) continue;
      involved.push_back(charge_names_[c]);
      reject({"charges"}, joined(involved),
             {"they are linearly dependent; leave one of them out, as --charges and SpeciesFile::with_charges do"});
    }
  }

  [[nodiscard]] bool mirrors(const Component<Real>& a, const Component<Real>& b) const {
    return a.weight == b.weight && is_alike<Real>(a, b, charge_count(), -1);
  }

  /// Makes the components, by ascending mass. A particle and its antiparticle become one.
  KINMIX_DETAIL_HINT(cold) void pair_up() {
    const auto by_mass = sorted([](const Particle<Real>* a, const Particle<Real>* b) {
      return a->mass != b->mass ? a->mass < b->mass : a < b;
    });
    std::size_t first_candidate = 0;
    for (const auto* particle : by_mass) {
      const auto next = alone(static_cast<std::size_t>(particle - particles_.data()));
      while (first_candidate < components_.size() &&
             (components_[first_candidate].mass != next.mass || components_[first_candidate].paired())) {
        ++first_candidate;
      }
      std::size_t k = next.charged ? first_candidate : components_.size();
      while (k < components_.size() && (components_[k].paired() || !mirrors(components_[k], next))) ++k;
      if (k < components_.size()) {
        components_[k].antiparticle = next.particle;
      } else {
        components_.push_back(next);
      }
    }
    for (const auto& component : components_) {
      symmetric_ = symmetric_ && (component.paired() || !component.charged);
      has_factors_ = has_factors_ || component.factor != 1;
    }
  }

  std::vector<Particle<Real>> particles_;
  MomentumDependence<Real> dependence_;
  std::vector<std::string> charge_names_;
  SmallVector<Real> charges_;  ///< A row for each particle.
  SmallVector<Component<Real>> components_;
  SmallVector<Component<Real>> resonance_groups_;
  SmallVector<SmallVector<Resonance<Real>>> members_;
  bool symmetric_ = true;
  bool has_factors_ = false;
};

template <class Real>
std::vector<Real> distinct_factors(const Composition<Real>& composition) {
  std::vector<Real> factors;
  for (const auto& component : composition.components()) {
    if (std::find(factors.begin(), factors.end(), component.factor) == factors.end())
      factors.push_back(component.factor);
  }
  return factors;
}

/// The groups of resonances with one relaxation factor; each particle alone if `separate`.
template <class Real>
SmallVector<Component<Real>> components_with(const Composition<Real>& composition, const Real& factor,
                                             bool separate = false) {
  SmallVector<Component<Real>> result;
  for (const auto& component : separate ? composition.each_alone() : composition.resonance_groups()) {
    if (component.factor == factor) result.push_back(component);
  }
  return result;
}

template <class Real>
using SharedComposition = Shared<const Composition<Real>>;

template <class Real>
SharedComposition<Real> make_composition(std::vector<Particle<Real>> particles, MomentumDependence<Real> dependence) {
  return std::make_shared<const Composition<Real>>(std::move(particles), std::move(dependence));
}

}  // namespace kinmix::detail
