/// @file
/// Matter that follows an equation of state P(T, μ). Without a μ it has no net charge.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>

#include "kinmix/evolution/detail/matching/fluid_matching.hpp"

namespace kinmix::detail {

[[noreturn]] inline void refuse_gubser_with_equation_of_state() {
  throw InvalidParameter("equation of state",
                         ": Gubser's flow needs a conformal one, such as conformal:G, any other massless gas, or a "
                         "fluid whose P is homogeneous of degree 4 in T and mu");
}

/// As it stands, it is a fluid without particles.
template <class Real>
class FluidMatter : public Matter<Real> {
 public:
  explicit FluidMatter(FluidLaw<Real> law) : law_(std::move(law)) {}
  virtual ~FluidMatter() = default;

  [[nodiscard]] bool allows_net_charge() const final { return !law_.charges().empty(); }
  [[nodiscard]] bool is_ideal_gas() const final { return false; }

  void require_conformal(const Composition<Real>& /*composition*/) const override {
    if (!law_.is_conformal()) refuse_gubser_with_equation_of_state();
  }

  [[nodiscard]] Equilibrium<Real> equilibrium(const Composition<Real>& /*composition*/, const Real& temperature,
                                              const PerCharge<Real>& potentials) const override {
    FluidState<Real> state;
    law_.evaluate(temperature, potentials, state);
    Equilibrium<Real> result = empty_equilibrium(law_);
    state.describe(result);
    return result;
  }

  [[nodiscard]] Equilibrium<Real> match(const Composition<Real>& composition, const Real& energy,
                                        const PerCharge<Real>& densities) const final {
    const Real guess = Real(1) / 4;  // In GeV; most equations of state include it.
    const PerCharge<Real> neutral(law_.charges().size());
    const auto state = match_fluid(law_, energy, allows_net_charge() ? densities : neutral, {1 / guess, neutral});
    return equilibrium(composition, state.temperature, state.mu);
  }

  void susceptibility(Ensemble<Real>& /*gas*/, const PerNode<Real, Point<Real>>& points,
                      SmallMatrix<Real, Nodes<Real>>& result) const final {
    result.resize(1 + law_.charges().size());
    FluidState<Real> state;
    for (int j = 0; j < panel_order<Real>; ++j) {
      law_.evaluate(1 / points[j].beta, points[j].mu, state);
      for (std::size_t a = 0; a < result.size(); ++a) {
        for (std::size_t b = 0; b < result.size(); ++b) result(a, b)[j] = state.susceptibility(a, b);
      }
    }
  }

  [[nodiscard]] std::unique_ptr<Matching<Real>> matching(const MatchingProblem<Real>& problem) const override {
    return std::make_unique<FluidMatching<Real>>(problem, law_);
  }

 private:
  FluidLaw<Real> law_;
};

/// The model of a fluid without particles.
template <class Real>
Model<Real> fluid_model(FluidLaw<Real> law, AnyRelaxation<Real> relaxation) {
  auto composition = std::make_shared<const Composition<Real>>(law.charges());
  return {std::move(composition), std::make_shared<const FluidMatter<Real>>(std::move(law)), std::move(relaxation)};
}

}  // namespace kinmix::detail
