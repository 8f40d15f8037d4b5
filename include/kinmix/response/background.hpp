/// @file
/// A solution that can be perturbed, and one wave on it.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "kinmix/closures.hpp"
#include "kinmix/codes/fluid.hpp"
#include "kinmix/response/detail/linear_hydro.hpp"
#include "kinmix/response/detail/modes/linear_kinetics.hpp"
#include "kinmix/response/detail/wave_solver.hpp"

namespace kinmix {
namespace detail {

/// A type that derives from a closure with waves has those waves.
template <class Theory, class Real>
using WaveTheoryCall =
    decltype(wave_theory(std::declval<const Theory&>(), std::declval<const response::HydroOptions<Real>&>()));

/// Refuses what has no linear response here.
template <class Real>
void require_linearisable(const Model<Real>& model, const Real& tolerance) {
  if (model.geometry.is_de_sitter())
    throw InvalidParameter("flow", ": Gubser's flow is not uniform across the beam, and so has no plane waves");
  if (model.composition->has_unequal_rates())
    throw InvalidParameter("relaxation time", ": the response needs one for all particles, and not unequal rates");
  if (tolerance < response_noise<Real>()) {
    reject(
        {"tolerance"}, tolerance,
        {"at this precision the response needs at least ", response_noise<Real>(), ", for its difference quotients"});
  }
}

/// The densities of a source, in the order of the unknowns.
template <class Real>
WaveProblem<Real> wave_problem(const LinearisedSolution<Real>& background, const response::Source& source,
                               const Real& k) {
  using Density = response::Source::Density;
  require_not_negative({"k"}, k);
  const Model<Real>& model = background.model;
  const bool shear = source.density() == Density::transverse_momentum;
  std::vector<Real> start{Real(shear || source.density() == Density::momentum ? 1 : 0)};
  if (!shear) start.push_back(source.density() == Density::energy ? 1 : 0);
  ChargeValues<Real> charge;
  if (source.density() == Density::charge) charge.push_back({source.name(), Real(1)});
  for (const Real& density : model.arrange("source", charge)) {
    if (!shear && model.matter->allows_net_charge()) start.push_back(density);
  }
  return {k, shear, start, background.solution.tau_end(), background.solution.tolerance()};
}

/// Checks that `exact` is a solution of this model, and gives it the linearised kinetic equation.
template <class Real>
LinearisedSolution<Real> linearise_kinetic(const Model<Real>& model, const KineticSolution<Real>& exact) {
  if (!model.matter->is_ideal_gas())
    throw InvalidParameter("equation of state", ": the kinetic response needs constant masses, and not thermal masses");
  require_linearisable(model, exact.tolerance());
  if (&unwrap(exact.initial_state()).composition->particles() != &model.composition->particles() &&
      !unwrap(exact.initial_state()).composition->same_as(*model.composition))
    throw InvalidParameter("solution", ": it has other species than the mixture");
  // The mixture supplies δτ_eq, so it must be the one that was solved.
  constexpr int slack = 1024;
  for (const Real& tau : {exact.tau_start(), exact.tau_end()}) {
    const State<Real> state = exact.at(tau);
    const Real own = model.relaxation_time(tau, model.equilibrium(state));
    if (abs(own / state.relaxation_time - 1) > slack * exact.tolerance())
      reject({"tau_eq of the solution"}, state.relaxation_time,
             {"it comes from another mixture; this one has ", own, " fm"});
  }
  Model<Real> solved = model;
  solved.geometry = trajectory_of(exact).geometry;
  solved.composition = trajectory_of(exact).composition;
  require_linearisable(solved, exact.tolerance());
  const auto solve = [&](const Real& tolerance) {
    return solve_kinetic(solved, exact.initial_state(), exact.tau_end(), tolerance);
  };
  return {solved, sharpened<Real>(solved, exact, solve),
          [start = exact.initial_state()](const auto& background, const auto& problem, int level) {
            return std::make_unique<LinearKinetics<Real>>(background, unwrap(start), problem, level);
          },
          true};
}

/// Checks the options, and gives `flow` the linearised equations of its theory.
template <class Real>
LinearisedSolution<Real> linearise_hydro(const Model<Real>& model, const Solution<Real>& flow,
                                         WaveTheory<Real> theory) {
  const auto& options = theory.options;
  require_valid_diffusion(options, model);
  if (options.distribution) {
    if (!model.matter->is_ideal_gas() || !unwrap(*options.distribution).composition->same_as(*model.composition))
      throw InvalidParameter("distribution", ": it needs the same species, and no equation of state");
  }
  if (flow.tau_end() < flow.tau_start()) reject({"tau_end"}, flow.tau_end(), {"a perturbation runs forward in time"});
  const bool has_momenta = options.distribution.has_value();
  return {model, flow,
          [theory = std::move(theory)](const auto& background, const auto& problem, int level) {
            return std::make_unique<LinearHydro<Real>>(background, theory, problem, level);
          },
          has_momenta};
}

}  // namespace detail

namespace response {

/// Refuses matter that has no linear response, or a tolerance that is too tight for one, and solves nothing.
template <class Real>
void require_linearisable(const closures::Matter<Real>& matter, const detail::NotDeduced<Real>& tolerance) {
  detail::require_linearisable(model_of(matter), tolerance);
}

/// The response to one plane wave, at all times. It is a value, like a Solution.
template <class Real = double>
class Wave {
 public:
  /// @cond
  Wave(const detail::LinearisedSolution<Real>& background, const Source& source, const Real& k)
      : background_(background.solution),
        source_(source),
        k_(k),
        panels_(std::make_shared<const Panels>(solve_wave(background, wave_problem(background, source, k)).panels)) {}
  /// @endcond

  /// The amplitudes at `tau` (fm). Their errors are below the tolerance times the peak of each.
  /// @throws InvalidParameter outside the range of the solution.
  [[nodiscard]] Amplitudes<Real> at(const Real& tau) const {
    const auto& trajectory = trajectory_of(background_);
    const State<Real> state = background_.at(tau);
    return detail::amplitudes_of(state, detail::wave_units(trajectory, state),
                                 detail::wave_columns_at(*panels_, trajectory.position(tau)));
  }

  [[nodiscard]] const Real& k() const { return k_; }                            ///< In 1/fm, at the start.
  [[nodiscard]] const Source& source() const { return source_; }                ///< What it started from.
  [[nodiscard]] const Solution<Real>& solution() const { return background_; }  ///< What it perturbs.

 private:
  using Panels = detail::SmallVector<detail::Panel<Real>>;

  Solution<Real> background_;
  Source source_;
  Real k_;
  std::shared_ptr<const Panels> panels_;
};

/// A solution together with its theory. It is solved once and serves every wave and spot, from many threads.
///
/// @code
/// const response::Background exact{plasma, plasma.solve(start, 5.0)};
/// const auto sound = exact.wave(2.0);
/// std::cout << sound.at(3.0).energy_density << '\n';
/// @endcode
template <class Real = double>
class Background {
 public:
  /// In kinetic theory, at the tolerance of the solution.
  /// @param mixture the one that was solved.
  /// @param exact its solution.
  /// @throws InvalidParameter for Gubser's flow, unequal rates or thermal masses.
  template <class... Policies>
  Background(const KineticMixture<Real, Policies...>& mixture, const KineticSolution<Real>& exact)
      : held_(std::make_shared<const Held>(detail::linearise_kinetic(model_of(mixture), exact))) {}

  /// In hydrodynamics. This solves the uniform flow first.
  /// @param matter a KineticMixture or a codes::Fluid.
  /// @param theory Ideal, NavierStokes, IsraelStewart or VaryingIsraelStewart.
  /// @param start the uniform state at the start.
  /// @param tau_end the final time, in fm.
  /// @param options the diffusion, the stresses at the start, and the tolerance.
  /// @throws InvalidParameter for Gubser's flow or unequal rates.
  template <class Matter, class Theory>
  Background(const Matter& matter, const Theory& theory, const State<Real>& start,
             const detail::NotDeduced<Real>& tau_end, const detail::NotDeduced<HydroOptions<Real>>& options = {}) {
    constexpr bool has_waves =
        closures::theory_of<Theory>.has_waves || detail::provides<detail::WaveTheoryCall, Theory, Real>;
    static_assert(has_waves, "kinmix: of the closures, only Ideal, NavierStokes and IsraelStewart have waves");
    if constexpr (has_waves) {
      detail::require_linearisable(model_of(matter), options.tolerance);
      detail::WaveTheory<Real> linear = detail::wave_theory(theory, options);
      linear.viscosities = viscosities_of(matter);
      const auto solve = [&](const Real& tolerance) { return matter.solve_hydro(theory, start, tau_end, tolerance); };
      held_ = std::make_shared<const Held>(detail::linearise_hydro(
          model_of(matter), detail::sharpened(model_of(matter), solve(options.tolerance), solve), std::move(linear)));
    }
  }

  /// The same for a theory of closures::theories by its name, where `israel_stewart` stands for that one.
  /// @throws InvalidParameter also for a theory that has no waves.
  static Background named(const closures::Matter<Real>& matter, const std::string& theory,
                          const closures::VaryingIsraelStewart<Real>& israel_stewart, const State<Real>& start,
                          const Real& tau_end, const HydroOptions<Real>& options = {}) {
    return closures::with_closure(theory, israel_stewart, [&](const auto& closure) -> Background {
      if constexpr (closures::theory_of<std::decay_t<decltype(closure)>>.has_waves) {
        return {matter, closure, start, tau_end, options};
      } else {
        detail::reject({"theory"}, theory, {"it has no waves"});
      }
    });
  }

  /// @cond
  friend const detail::LinearisedSolution<Real>& unwrap(const Background& background) { return *background.held_; }
  /// @endcond

  /// The uniform solution. Where waves magnify its errors, it has been solved again more tightly.
  [[nodiscard]] const Solution<Real>& solution() const { return held_->solution; }

  /// The response to a plane wave.
  /// @param k the wave number in 1/fm at the start; later it is k a_T(τ₀)/a_T(τ).
  /// @param source what is perturbed.
  /// @throws InvalidParameter if k is beyond the limits of docs/limits.md.
  [[nodiscard]] Wave<Real> wave(const Real& k, const Source& source = Source::energy()) const {
    return {*held_, source, k};
  }

 private:
  using Held = detail::LinearisedSolution<Real>;

  std::shared_ptr<const Held> held_;
};

}  // namespace response
}  // namespace kinmix
