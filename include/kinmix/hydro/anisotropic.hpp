/// @file
/// Anisotropic hydrodynamics.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "kinmix/hydro/detail/hydro_dynamics.hpp"
#include "kinmix/streaming/detail/anisotropic_match.hpp"

namespace kinmix {

/// Evolves P_L by its exact equation (docs/physics.md has it). It takes I_L, I_T and P_T from the
/// Romatschke-Strickland distribution with one Λ, one ξ and one λ for each charge that has the present E, P_L and
/// densities. Of the state that it starts from it reads P_L, and not π or Π.
struct Anisotropic {};

namespace detail {

template <class Real>
class AnisotropicClosure {
 public:
  AnisotropicClosure(const Composition<Real>& composition, const Real& tolerance)
      : composition_(composition), matcher_(composition, tolerance, AnisotropicMatcher<Real>::Middle::densities) {}

  ClosureEquations<Real> operator()(const ClosureState<Real>& state) {
    const auto& equilibrium = state.equilibrium;
    const Real& longitudinal = state.longitudinal_pressure;
    if (!(longitudinal > 0 && longitudinal < equilibrium.energy_density)) {
      fail<NoEquilibriumError>({"no distribution has P_L/E = ", longitudinal / equilibrium.energy_density});
    }
    target_ = {equilibrium.energy_density};
    for (const auto& charge : equilibrium.charges) target_.push_back(charge.density);
    target_.push_back(longitudinal);

    if (recent_.empty()) recent_.push_back({state.tau, {{point_of(composition_, equilibrium)}}});
    Memory* memory = &nearest(state.tau);
    const bool fresh = memory->tau != state.tau;
    if (fresh) memory = &remember(*memory, state.tau);
    try {
      matcher_.follow(memory->fit, target_, fresh);
    } catch (const NoSolution&) {
      // A search that has gone astray is no guess for the next.
      recent_.erase(recent_.begin() + (memory - recent_.data()));
      throw;
    }
    const auto& moments = matcher_.moments();
    const Real across = (state.expansion_rate - state.shear_rate) / 3;
    const Real along = across + state.shear_rate;
    const Real expansion = along * moments.longitudinal_flux() + 2 * across * moments.mixed_flux() -
                           (state.expansion_rate + 2 * along) * longitudinal;
    return {{state.relaxation_time, equilibrium.pressure + state.relaxation_time * expansion},
            {0, (equilibrium.trace - moments.trace().value) / 3}};
  }

 private:
  /// The last solution at each node, which is the next sweep's first guess there.
  struct Memory {
    Real tau;
    typename AnisotropicMatcher<Real>::Fit fit;
  };

  Memory& nearest(const Real& tau) {
    // A sweep goes through the nodes in the order in which they were stored.
    if (++cursor_ < recent_.size() && recent_[cursor_].tau == tau) return recent_[cursor_];
    Memory* best = recent_.data();
    for (auto& memory : recent_) best = abs(memory.tau - tau) < abs(best->tau - tau) ? &memory : best;
    cursor_ = static_cast<std::size_t>(best - recent_.data());
    return *best;
  }

  /// Puts a copy of `model` for the time `tau` in the place of the oldest.
  Memory& remember(const Memory& model, const Real& tau) {
    constexpr auto kept = static_cast<std::size_t>(panel_order<Real>) + 1;
    if (recent_.size() < kept) {
      oldest_ = recent_.size();
      recent_.push_back(model);
    } else {
      recent_[oldest_] = model;
    }
    Memory& memory = recent_[oldest_];
    memory.tau = tau;
    oldest_ = (oldest_ + 1) % kept;
    return memory;
  }

  const Composition<Real>& composition_;
  AnisotropicMatcher<Real> matcher_;
  PerCharge<Real> target_;
  std::vector<Memory> recent_;
  std::size_t oldest_ = 0;
  std::size_t cursor_ = 0;
};

template <class Real>
BoundClosure<Real> anisotropic_closure(const Composition<Real>& composition, const Real& tolerance) {
  const auto closure = std::make_shared<AnisotropicClosure<Real>>(composition, tolerance);
  return {[closure](const ClosureState<Real>& state) { return (*closure)(state); }, true, "anisotropic"};
}

template <class Real>
BoundClosure<Real> bind_closure(Anisotropic /*closure*/, const Composition<Real>& composition, const Real& tolerance) {
  return anisotropic_closure(composition, tolerance);
}

}  // namespace detail
}  // namespace kinmix
