/// @file
/// What a KineticMixture and a codes::Fluid both are.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/ending/until.hpp"
#include "kinmix/evolution/isentrope.hpp"
#include "kinmix/hydro/detail/integrator.hpp"

namespace kinmix::closures {

/// Matter in a flow, on which a closure can run: its equilibria, and its hydrodynamics. A function that takes a
/// reference to this serves both a KineticMixture and a codes::Fluid.
template <class Real = double>
class Matter {
 public:
  /// @cond
  friend const detail::Model<Real>& model_of(const Matter& matter) { return matter.model_; }
  friend const detail::SharedViscosities<Real>& viscosities_of(const Matter& matter) { return matter.viscosities_; }
  /// @endcond

  /// The names of the conserved charges. One that no species carries is dropped.
  [[nodiscard]] const std::vector<std::string>& charges() const { return model_.composition->charge_names(); }

  /// The equilibrium at a temperature and chemical potentials, all in GeV.
  [[nodiscard]] Equilibrium<Real> equilibrium(const Real& temperature,
                                              const ChargeValues<Real>& potentials = {}) const {
    return model_.equilibrium(temperature, potentials);
  }

  /// The inverse: the equilibrium with an energy density in GeV/fm³ and net densities in 1/fm³.
  /// @throws NoEquilibriumError or CondensationError if the energy is too small for the densities.
  [[nodiscard]] Equilibrium<Real> landau_match(const Real& energy_density,
                                               const ChargeValues<Real>& densities = {}) const {
    return model_.match(energy_density, densities);
  }

  /// The equilibrium with a temperature in GeV and net densities in 1/fm³.
  [[nodiscard]] Equilibrium<Real> equilibrium_with_densities(const Real& temperature,
                                                             const ChargeValues<Real>& densities) const {
    return detail::find_temperature(model_, temperature, "these densities",
                                    [&](const Real& energy) { return model_.match(energy, densities); });
  }

  /// The equilibria with this s/n_B and this n_Q/n_B, as in `isentrope(51, 0.4).at_temperature(0.3)`. Other charges
  /// have no net density.
  [[nodiscard]] equations_of_state::Isentrope<Real> isentrope(const Real& entropy_per_baryon,
                                                              const Real& charge_per_baryon = 0) const {
    return {model_, entropy_per_baryon, charge_per_baryon};
  }

  /// A state for hydrodynamics to start from: `equilibrium` at `tau` (fm), with π and Π in GeV/fm³.
  [[nodiscard]] State<Real> state(const Real& tau, const Equilibrium<Real>& equilibrium, const Real& shear_pressure = 0,
                                  const Real& bulk_pressure = 0) const {
    model_.geometry.require_time("tau", tau);
    State<Real> result = detail::viscous_state(model_.geometry, tau, equilibrium,
                                               model_.relaxation_time(tau, equilibrium), shear_pressure, bulk_pressure);
    viscosities_->replace(result, model_);
    return result;
  }

  /// The flow of a hydrodynamic theory from the E, densities, π and Π of `through` to `tau_end` (fm).
  /// Ideal and NavierStokes also run backward in time, and in Gubser's flow the others do for some way.
  /// @tparam Closure one of kinmix::closures, or your own: see hydro/closure.hpp.
  /// @throws NoSolution with the cause, the time and the solution up to there.
  /// @throws InvalidParameter if the theory does not go with this matter or its flow.
  template <class Closure>
  [[nodiscard]] Solution<Real> solve_hydro(const State<Real>& through, const Real& tau_end,
                                           const Real& tolerance = default_tolerance<Real>()) const {
    return solve_hydro(Closure{}, through, tau_end, tolerance);
  }

  /// The same for a closure object, such as a lambda or one with parameters.
  template <class Closure>
  [[nodiscard]] Solution<Real> solve_hydro(Closure closure, const State<Real>& through, const Real& tau_end,
                                           const Real& tolerance = default_tolerance<Real>()) const {
    return detail::solve_hydro(model_, viscosities_, bound(std::move(closure), tolerance), through, tau_end, tolerance);
  }

  /// The same up to the time at which `condition`, a callable from a State to `bool`, first holds. That is the
  /// solution's tau_end(). If it never holds up to `tau_end`, the solution has a warning.
  template <class Closure, class Condition>
  [[nodiscard]] Solution<Real> solve_hydro_until(Closure closure, const State<Real>& through, Condition condition,
                                                 const Real& tau_end,
                                                 const Real& tolerance = default_tolerance<Real>()) const {
    return detail::solve_hydro(model_, viscosities_, bound(std::move(closure), tolerance), through, tau_end, tolerance,
                               detail::until<Real>(std::move(condition)));
  }

  /// Why a theory cannot run on this matter, as in "is for massless particles, and quark has the mass 0.3". It is empty
  /// if the theory can.
  [[nodiscard]] std::string obstacle(const Theory& theory) const {
    return detail::obstacle(theory, model_, *viscosities_);
  }

  /// Refuses what solve_hydro would refuse about a closure with this matter and its flow, and solves nothing.
  template <class Closure>
  void require_compatible(Closure closure, const State<Real>& through) const {
    const Real tolerance = default_tolerance<Real>();
    detail::require_compatible(model_, *viscosities_, bound(std::move(closure), tolerance), through, tolerance);
  }

 protected:
  /// @cond
  explicit Matter(detail::Model<Real> model,
                  detail::SharedViscosities<Real> viscosities = detail::kinetic_viscosities<Real>())
      : model_(std::move(model)), viscosities_(std::move(viscosities)) {}

  detail::Model<Real> model_;
  /// @endcond

 private:
  template <class Closure>
  [[nodiscard]] detail::BoundClosure<Real> bound(Closure closure, const Real& tolerance) const {
    using detail::bind_closure;  // A closure of a later layer brings its own.
    return bind_closure(std::move(closure), *model_.composition, tolerance);
  }

  detail::SharedViscosities<Real> viscosities_;
};

}  // namespace kinmix::closures
