/// @file
/// The fluid of a simulation code: an equation of state, and viscosities that are given functions.
#pragma once

#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "kinmix/codes/israel_stewart.hpp"
#include "kinmix/evolution/detail/matter/fluid_matter.hpp"
#include "kinmix/mixture.hpp"

namespace kinmix::codes {

/// Matter for hydrodynamics alone. It is a value that never changes, like a KineticMixture, and its functions are
/// those of a mixture. Every closure reads its η and ζ, and so do the states of its solutions.
///
/// @code
/// using namespace kinmix;
/// const auto peak = [](const Equilibrium<>& s) { return 0.05 / (1 + std::pow((s.temperature - 0.18) / 0.05, 2)); };
/// const codes::Fluid fluid{equations_of_state::HotQcd{}, 0.16, peak};
/// codes::IsraelStewart theory;
/// theory.b_pi = 5;
/// theory.b_Pi = 1 / 14.55;
/// const auto flow = fluid.solve_hydro(theory, fluid.state(0.5, fluid.landau_match(40.0)), 10.0);
/// @endcode
template <class Real = double>
class Fluid : public closures::Matter<Real> {
  using Viscosities = detail::SpecificViscosities<Real>;
  using Given = detail::NotDeduced<Coefficient<Real>>;
  using Optional = detail::NotDeduced<std::optional<Coefficient<Real>>>;

 public:
  /// A fluid that is P(T) or P(T, μ) and nothing else. It has no particles, and so none of the limits of thermal
  /// masses. Its τ_eq is 0.25 fm, and in Gubser's flow ħc/T.
  /// @param pressure a policy of policies/equation_of_state.hpp or policies/finite_density.hpp, or any of that form.
  /// @param eta_over_s in units of ħ; it may be 0.
  /// @param zeta_over_s the same for the bulk viscosity.
  template <class Pressure, std::enable_if_t<!detail::is_mixture<Pressure>, int> = 0>
  Fluid(Pressure pressure, Given eta_over_s, Given zeta_over_s)
      : Fluid(std::move(pressure), std::move(eta_over_s), std::move(zeta_over_s), usual_relaxation(false)) {
    has_usual_relaxation_ = true;
  }

  /// The same with a τ_eq of your own. It matters only where a closure has its times in units of it, and not by b_pi
  /// and b_Pi.
  template <class Pressure, std::enable_if_t<!detail::is_mixture<Pressure>, int> = 0>
  Fluid(Pressure pressure, Given eta_over_s, Given zeta_over_s, detail::NotDeduced<AnyRelaxation<Real>> relaxation)
      : closures::Matter<Real>(
            detail::fluid_model(detail::FluidLaw<Real>::of(std::move(pressure)), std::move(relaxation)),
            std::make_shared<const Viscosities>(std::move(eta_over_s), std::move(zeta_over_s))) {
    detail::require_one_register_size<Real>();
  }

  /// A fluid with the thermodynamics, the charges, the flow and the τ_eq of a mixture. A viscosity that is not given
  /// stays that of kinetic theory.
  template <class Relaxation, class... Species>
  Fluid(const KineticMixture<Real, Relaxation, Species...>& mixture, Optional eta_over_s,
        Optional zeta_over_s = std::nullopt)
      : closures::Matter<Real>(model_of(mixture),
                               std::make_shared<const Viscosities>(std::move(eta_over_s), std::move(zeta_over_s))) {}

  /// The same fluid in another flow.
  /// @throws InvalidParameter for flows::Gubser, unless P is homogeneous of degree 4 in T and μ.
  template <class Flow>
  [[nodiscard]] Fluid with_flow(Flow flow) const {
    Fluid result = *this;
    if (has_usual_relaxation_) result.model_.relaxation_time = usual_relaxation(std::is_same_v<Flow, flows::Gubser>);
    detail::set_flow(result.model_, std::move(flow));
    return result;
  }

 private:
  static AnyRelaxation<Real> usual_relaxation(bool conformal) {
    if (conformal) return ConformalRelaxation<Real>(Real(1) / 5);
    return ConstantRelaxation<Real>(Real(1) / 4);
  }

  bool has_usual_relaxation_ = false;
};

}  // namespace kinmix::codes
