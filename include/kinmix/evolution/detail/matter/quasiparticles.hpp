/// @file
/// Matter of particles whose masses are such that it follows an equation of state.
#pragma once

#include <memory>
#include <utility>

#include "kinmix/evolution/detail/matching/thermal_mass_matching.hpp"
#include "kinmix/evolution/detail/matter/fluid_matter.hpp"
#include "kinmix/initial/detail/initial_fit.hpp"

namespace kinmix::detail {

template <class Real>
class Quasiparticles final : public FluidMatter<Real> {
 public:
  Quasiparticles(SharedComposition<Real> composition, const PressureLaw<Real>& law)
      : FluidMatter<Real>(FluidLaw<Real>(law)), masses_(std::move(composition), law) {}

  void require_conformal(const Composition<Real>& /*composition*/) const override {
    refuse_gubser_with_equation_of_state();
  }

  [[nodiscard]] Equilibrium<Real> equilibrium(const Composition<Real>& /*composition*/, const Real& temperature,
                                              const PerCharge<Real>& /*potentials*/) const override {
    return masses_.at_temperature(temperature);
  }

  [[nodiscard]] std::unique_ptr<Matching<Real>> matching(const MatchingProblem<Real>& problem) const override {
    return std::make_unique<ThermalMassMatching<Real>>(problem, masses_);
  }

  bool fit_masses(InitialData<Real>& start) const override {
    fit_thermal_masses(start, masses_);
    return true;
  }

  [[nodiscard]] Real fall_of_masses() const override { return Real(3) / 2; }

 private:
  ThermalMasses<Real> masses_;
};

template <class Real>
SharedMatter<Real> quasiparticle_matter(SharedComposition<Real> composition, const PressureLaw<Real>& law) {
  return std::make_shared<const Quasiparticles<Real>>(std::move(composition), law);
}

}  // namespace kinmix::detail
