/// @file
/// Matter that is an ideal gas of particles with constant masses.
#pragma once

#include <cstddef>
#include <memory>

#include "kinmix/evolution/detail/matching/landau_matching.hpp"

namespace kinmix::detail {

template <class Real>
class IdealGas final : public Matter<Real> {
 public:
  [[nodiscard]] bool allows_net_charge() const override { return true; }
  [[nodiscard]] bool is_ideal_gas() const override { return true; }

  void require_conformal(const Composition<Real>& composition) const override {
    for (const auto& particle : composition.particles()) {
      if (particle.mass != 0)
        reject({"mass of ", particle.name}, particle.mass,
               {"Gubser's flow needs massless particles, since a mass breaks its conformal symmetry"});
    }
  }

  [[nodiscard]] Equilibrium<Real> equilibrium(const Composition<Real>& composition, const Real& temperature,
                                              const PerCharge<Real>& potentials) const override {
    auto result = equilibrium_at(composition, {1 / temperature, potentials});
    result.temperature = temperature;
    return result;
  }

  [[nodiscard]] Equilibrium<Real> match(const Composition<Real>& composition, const Real& energy,
                                        const PerCharge<Real>& densities) const override {
    return matched_equilibrium(composition, energy, ChargeContent<Real>(densities));
  }

  KINMIX_DETAIL_HINT(cold)
  void susceptibility(Ensemble<Real>& gas, const PerNode<Real, Point<Real>>& points,
                      SmallMatrix<Real, Nodes<Real>>& result) const override {
    result.resize(1 + points[0].mu.size());
    gas.plan_for_panel(points);
    gas.adapt_grids(true);
    Conserved<Real> conserved;
    for (int j = 0; j < panel_order<Real>; j += Block<Real>::size()) {
      gas.evaluate(&points[j], Block<Real>::size(), conserved);
      for (std::size_t a = 0; a < result.size(); ++a) {
        for (std::size_t b = 0; b < result.size(); ++b) conserved.susceptibility(a, b).store(&result(a, b)[j]);
      }
    }
  }

  [[nodiscard]] std::unique_ptr<Matching<Real>> matching(const MatchingProblem<Real>& problem) const override {
    return std::make_unique<LandauMatching<Real>>(problem);
  }
};

template <class Real>
SharedMatter<Real> ideal_gas() {
  static const IdealGas<Real> gas{};
  return share_constant(gas);
}

}  // namespace kinmix::detail
