/// @file
/// The fluid of a simulation code: an equation of state, and viscosities that are given functions.
#pragma once

#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "kinmix/codes/israel_stewart.hpp"
#include "kinmix/evolution/detail/matching/fluid_matching.hpp"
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
class Fluid {
  using Given = detail::NotDeduced<Coefficient<Real>>;
  using Optional = detail::NotDeduced<std::optional<Coefficient<Real>>>;

 public:
  /// A fluid that is P(T) and nothing else. It has no particles, and so none of the limits of thermal masses.
  /// @param pressure a policy of policies/equation_of_state.hpp, or any callable of that form.
  /// @param eta_over_s in units of ħ; it may be 0.
  /// @param zeta_over_s the same for the bulk viscosity.
  /// @param relaxation τ_eq, which matters only where a closure has its times in units of it, and not by b_pi and b_Pi.
  template <class Pressure, std::enable_if_t<!detail::is_mixture<Pressure>, int> = 0>
  Fluid(Pressure pressure, Given eta_over_s, Given zeta_over_s,
        detail::NotDeduced<AnyRelaxation<Real>> relaxation = ConstantRelaxation<Real>(Real(1) / 4))
      : model_{{std::make_shared<const detail::Composition<Real>>()}, std::move(relaxation)},
        viscosities_(std::make_shared<const Viscosities>(std::move(eta_over_s), std::move(zeta_over_s))) {
    using namespace detail;
    require_one_register_size<Real>();
    model_.pressure = std::make_shared<const PressureLaw<Real>>(PressureLaw<Real>::of(std::move(pressure)));
    model_.make_matching = make_matching<FluidMatching<Real>, Real>;
  }

  /// A fluid with the thermodynamics, the charges, the flow and the τ_eq of a mixture. A viscosity that is not given
  /// stays that of kinetic theory.
  template <class Relaxation, class... Species>
  Fluid(const KineticMixture<Real, Relaxation, Species...>& mixture, Optional eta_over_s,
        Optional zeta_over_s = std::nullopt)
      : model_(model_of(mixture)) {
    if (eta_over_s || zeta_over_s)
      viscosities_ = std::make_shared<const Viscosities>(std::move(eta_over_s), std::move(zeta_over_s));
  }

  /// @cond
  friend const detail::Model<Real>& model_of(const Fluid& fluid) { return fluid.model_; }
  friend std::shared_ptr<const detail::GivenViscosities<Real>> viscosities_of(const Fluid& fluid) {
    return fluid.viscosities_;
  }
  /// @endcond

  /// The same fluid in another flow.
  /// @throws InvalidParameter for flows::Gubser, unless it was made from a conformal mixture.
  template <class Flow>
  [[nodiscard]] Fluid with_flow(Flow flow) const {
    Fluid result = *this;
    detail::set_flow(result.model_, std::move(flow));
    return result;
  }

  /// The equilibrium at a temperature and chemical potentials, all in GeV.
  [[nodiscard]] Equilibrium<Real> equilibrium(const Real& temperature,
                                              const ChargeValues<Real>& potentials = {}) const {
    return model_.equilibrium(temperature, potentials);
  }

  /// The equilibrium with an energy density in GeV/fm³ and net densities in 1/fm³.
  [[nodiscard]] Equilibrium<Real> landau_match(const Real& energy_density,
                                               const ChargeValues<Real>& densities = {}) const {
    return model_.match(energy_density, densities);
  }

  /// A state to start from: `equilibrium` at `tau` (fm), with π and Π in GeV/fm³.
  [[nodiscard]] State<Real> state(const Real& tau, const Equilibrium<Real>& equilibrium, const Real& shear_pressure = 0,
                                  const Real& bulk_pressure = 0) const {
    model_.geometry.require_time("tau", tau);
    auto result = detail::viscous_state(model_.geometry, tau, equilibrium, model_.relaxation_time(tau, equilibrium),
                                        shear_pressure, bulk_pressure);
    if (viscosities_) viscosities_->replace(result, model_);
    return result;
  }

  /// The flow of a theory from the E, densities, π and Π of `through` to `tau_end` (fm).
  /// @param closure Ideal, NavierStokes, an IsraelStewart, or your own.
  /// @param through from state().
  /// @param tau_end the final time.
  /// @param tolerance relative.
  /// @throws NoSolution with the cause, the time and the solution up to there.
  /// @throws InvalidParameter in Gubser's flow, for a coefficient or a Π that breaks its symmetry.
  template <class Closure>
  [[nodiscard]] Solution<Real> solve_hydro(Closure closure, const State<Real>& through, const Real& tau_end,
                                           const Real& tolerance = default_tolerance<Real>()) const {
    using namespace detail;
    BoundClosure<Real> bound = bind_closure(std::move(closure), *model_.composition, tolerance);
    if (viscosities_) {
      bound.viscosities = viscosities_;
      bound.has_functions = bound.has_functions || viscosities_->has_functions();
      if (model_.geometry.is_de_sitter()) viscosities_->require_conformal({model_, through});
    }
    if (model_.geometry.is_de_sitter() && abs(through.bulk_pressure) > tolerance * through.equilibrium_pressure)
      reject({"bulk pressure"}, through.bulk_pressure, {"it breaks the conformal symmetry of Gubser's flow"});
    return detail::solve_hydro(model_, std::move(bound), through, tau_end, tolerance);
  }

 private:
  using Viscosities = detail::SpecificViscosities<Real>;

  detail::Model<Real> model_;
  std::shared_ptr<const Viscosities> viscosities_;
};

}  // namespace kinmix::codes
