/// @file
/// Matter that follows an equation of state P(T), and so has no net charge.
#pragma once

#include <memory>
#include <utility>

#include "kinmix/evolution/detail/matching/fluid_matching.hpp"

namespace kinmix::detail {

[[noreturn]] inline void refuse_gubser_with_equation_of_state() {
  throw InvalidParameter("equation of state",
                         ": Gubser's flow needs a conformal one, such as conformal:G or any other massless gas");
}

/// As it stands, it is a fluid without particles.
template <class Real>
class NeutralMatter : public Matter<Real> {
 public:
  explicit NeutralMatter(PressureLaw<Real> law) : law_(std::move(law)) {}
  virtual ~NeutralMatter() = default;

  [[nodiscard]] bool allows_net_charge() const final { return false; }
  [[nodiscard]] bool is_ideal_gas() const final { return false; }

  void require_conformal(const Composition<Real>& /*composition*/) const final {
    refuse_gubser_with_equation_of_state();
  }

  [[nodiscard]] Equilibrium<Real> equilibrium(const Composition<Real>& /*composition*/, const Real& temperature,
                                              const PerCharge<Real>& /*potentials*/) const override {
    return law_.fluid_at(temperature);
  }

  [[nodiscard]] Equilibrium<Real> match(const Composition<Real>& composition, const Real& energy,
                                        const PerCharge<Real>& /*densities*/) const final {
    const Real guess = Real(1) / 4;  // In GeV; most equations of state include it.
    return equilibrium(composition, law_.temperature_at(energy, guess), {});
  }

  /// ∂E/∂(−1/T) = T³ P″.
  void susceptibility(Ensemble<Real>& /*gas*/, const PerNode<Real, Point<Real>>& points,
                      SmallMatrix<Real, Nodes<Real>>& result) const final {
    result.resize(1);
    for (int j = 0; j < panel_order<Real>; ++j)
      result(0, 0)[j] = law_(1 / points[j].beta).curvature / integer_power(points[j].beta, 3);
  }

  [[nodiscard]] std::unique_ptr<Matching<Real>> matching(const MatchingProblem<Real>& problem) const override {
    return std::make_unique<FluidMatching<Real>>(problem, law_);
  }

 private:
  PressureLaw<Real> law_;
};

}  // namespace kinmix::detail
