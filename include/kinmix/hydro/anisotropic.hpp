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
    target_.assign(1, equilibrium.energy_density);
    for (const auto& charge : equilibrium.charges) target_.push_back(charge.density);
    target_.push_back(longitudinal);

    Spheroid<Real> shape =
        recent_.empty() ? Spheroid<Real>{point_of(composition_, equilibrium)} : nearest(state.tau).shape;
    matcher_.solve(shape, target_);
    remember({state.tau, std::move(shape)});
    const Real across = (state.expansion_rate - state.shear_rate) / 3;
    const Real along = across + state.shear_rate;
    const Real expansion = along * matcher_.longitudinal_flux() + 2 * across * matcher_.mixed_flux() -
                           (state.expansion_rate + 2 * along) * longitudinal;
    return {{state.relaxation_time, equilibrium.pressure + state.relaxation_time * expansion},
            {0, (equilibrium.trace - matcher_.trace()) / 3}};
  }

 private:
  /// The last solution at each node, which is the next sweep's first guess there.
  struct Memory {
    Real tau;
    Spheroid<Real> shape;
  };

  Memory& nearest(const Real& tau) {
    Memory* best = recent_.data();
    for (auto& memory : recent_) best = abs(memory.tau - tau) < abs(best->tau - tau) ? &memory : best;
    return *best;
  }

  void remember(Memory memory) {
    if (!recent_.empty() && nearest(memory.tau).tau == memory.tau) {
      nearest(memory.tau) = memory;
      return;
    }
    if (recent_.size() > static_cast<std::size_t>(panel_order<Real>)) recent_.erase(recent_.begin());
    recent_.push_back(std::move(memory));
  }

  const Composition<Real>& composition_;
  AnisotropicMatcher<Real> matcher_;
  std::vector<Real> target_;
  std::vector<Memory> recent_;
};

template <class Real>
BoundClosure<Real> bind_closure(Anisotropic /*closure*/, const Composition<Real>& composition, const Real& tolerance) {
  const auto closure = std::make_shared<AnisotropicClosure<Real>>(composition, tolerance);
  return {[closure](const ClosureState<Real>& state) { return (*closure)(state); }, true, "anisotropic"};
}

}  // namespace detail
}  // namespace kinmix
