/// @file
/// KineticMixture, the front of the library.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/matter/ideal_gas.hpp"
#include "kinmix/evolution/detail/matter/quasiparticles.hpp"
#include "kinmix/hydro/anisotropic.hpp"
#include "kinmix/hydro/matter.hpp"
#include "kinmix/hydro/transient.hpp"
#include "kinmix/hydro/viscous.hpp"
#include "kinmix/initial/detail/from_pressures.hpp"
#include "kinmix/kinetic/detail/factor_dynamics.hpp"
#include "kinmix/kinetic/detail/grid_dynamics.hpp"
#include "kinmix/kinetic/detail/kinetic_solver.hpp"
#include "kinmix/kinetic/detail/quasiparticle_dynamics.hpp"

namespace kinmix {
namespace detail {

template <class Species>
using ParticleOf = decltype(*std::declval<const Species&>().particles().begin());

template <class Element>
struct PrecisionOfParticle {
  using Result = Missing;
};
template <class Real>
struct PrecisionOfParticle<Particle<Real>> {
  using Result = Real;
};

/// The number type of a species policy, or Missing.
template <class Species>
using PrecisionOfSpecies = typename PrecisionOfParticle<Detected<ParticleOf, Species>>::Result;

template <class Species>
using DeducedPrecision =
    std::conditional_t<std::is_same_v<PrecisionOfSpecies<Species>, Missing>, double, PrecisionOfSpecies<Species>>;

template <class Type>
constexpr bool is_vector = false;
template <class Element>
inline constexpr bool is_vector<std::vector<Element>> = true;

}  // namespace detail

/// A mixture of species that relax to one local equilibrium as it expands:
///
///     ∂f_s/∂τ = (f_s,eq(T, μ) − f_s)/τ_eq    at fixed a_T p_T and a_L p_L,
///
/// where T and μ are such that f_eq has the energy and charge densities of f. The flow is Bjorken's, a_T = 1
/// and a_L = τ, unless with_flow gives another. Energies are in GeV and times in fm.
/// A mixture is cheap to make and never changes, so one can serve many threads.
///
/// @tparam Real the number type: `float`, `double`, `long double`, or a Boost.Multiprecision type without expression
///         templates. It is deduced from the species.
/// @tparam Relaxation a policy of policies/relaxation.hpp, or any callable of that form.
/// @tparam Species policies of policies/species.hpp, or any types with a `particles()` function.
///
/// @code
/// using namespace kinmix;
/// const KineticMixture plasma{ConstantRelaxation{0.25}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};
/// const auto start = plasma.initial_state(0.1, RomatschkeStrickland{0.2, 1.0}).with_densities({{"B", 1.0}});
/// const auto exact = plasma.solve(start, 5.0);
/// const auto viscous = plasma.solve_hydro<NavierStokes>(exact.at(0.5), 5.0);
/// std::cout << exact.at(2.0).temperature / viscous.at(2.0).temperature << '\n';
/// @endcode
template <class Real, class Relaxation, class... Species>
class KineticMixture : public closures::Matter<Real> {
  using closures::Matter<Real>::model_;

  static_assert(sizeof...(Species) > 0, "kinmix: a mixture needs at least one species");
  static_assert((!std::is_same_v<detail::PrecisionOfSpecies<Species>, detail::Missing> && ...),
                "kinmix: a species policy needs 'std::vector<Particle<Real>> particles() const'");
  static_assert((detail::keeps_precision<detail::PrecisionOfSpecies<Species>, Real> && ...),
                "kinmix: two precisions in one mixture: every species must have the same number type");

 public:
  /// @throws InvalidParameter for a bad mass or degeneracy, a name used twice, or linearly dependent charges.
  explicit KineticMixture(Relaxation relaxation, const Species&... species)
      : KineticMixture(gather(species...), AnyRelaxation<Real>(std::move(relaxation))) {}

  using closures::Matter<Real>::state;

  /// The same mixture in another flow.
  /// @param flow a policy of policies/flow.hpp, or any callable of that form.
  /// @throws InvalidParameter for flows::Gubser if there is a mass, or if τ_eq is not proportional to 1/T.
  template <class Flow>
  [[nodiscard]] KineticMixture with_flow(Flow flow) const {
    KineticMixture result = *this;
    detail::set_flow(result.model_, std::move(flow));
    return result;
  }

  /// The same species as quasiparticles with a given pressure: all masses are multiplied by the one factor for which
  /// the gas has the entropy dP/dT.
  /// @param pressure a policy of policies/equation_of_state.hpp, or any callable of that form.
  /// @throws InvalidParameter with unequal rates, in Gubser's flow, or if the species cannot be neutral or have no
  /// mass.
  template <class Pressure>
  [[nodiscard]] KineticMixture with_equation_of_state(Pressure pressure) const {
    using namespace detail;
    KineticMixture result = *this;
    if (model_.geometry.is_de_sitter()) refuse_gubser_with_equation_of_state();
    result.model_.matter = quasiparticle_matter(model_.composition, PressureLaw<Real>::of(std::move(pressure)));
    result.model_.make_dynamics = make_theory<QuasiparticleDynamics<Real>, Real>;
    require_compatible(result.model_);
    return result;
  }

  /// The same mixture with τ_s(E) = τ_eq c_s g(E/T), where T is Landau's. Solving it costs a hundred times more.
  /// @param dependence g: rates::EnergyPower, or any smooth and positive callable of E/T.
  /// @throws InvalidParameter with an equation of state.
  template <class Dependence>
  [[nodiscard]] KineticMixture with_momentum_dependence(Dependence dependence) const {
    using namespace detail;
    KineticMixture result = *this;
    result.model_.composition = make_composition<Real>(particles(), bind_dependence<Real>(std::move(dependence)));
    result.model_.make_dynamics = make_theory<GridDynamics<Real>, Real>;
    require_compatible(result.model_);
    return result;
  }

  /// Every species, in the order of the policies.
  [[nodiscard]] const std::vector<Particle<Real>>& particles() const { return composition().particles(); }

  /// @name Equilibrium
  /// @{

  /// N, E and P of each species in the equilibrium of an Equilibrium or a State.
  [[nodiscard]] std::vector<SpeciesState<Real>> equilibrium_species(const MatchedState<Real>& state) const {
    return detail::equilibrium_parts(composition(), detail::point_of(composition(), state)).species;
  }

  /// τ_eq, η, each species' part of η, and ζ, for a relaxation policy that depends on the time `tau` (fm).
  [[nodiscard]] Transport<Real> transport(const Equilibrium<Real>& state, const Real& tau) const {
    model_.geometry.require_time("tau", tau);
    const Real time = model_.relaxation_time(tau, state);
    return with_species({time, time * state.shear_modulus, time * state.bulk_modulus, {}}, state);
  }

  /// The same for a policy that does not depend on the time.
  [[nodiscard]] Transport<Real> transport(const Equilibrium<Real>& state) const {
    static_assert(!detail::provides<detail::TimeAndStateCall, Relaxation, Real>,
                  "kinmix: this relaxation policy depends on the time; call transport(state, tau)");
    return transport(state, 1);
  }

  /// The same for a state of a solution.
  [[nodiscard]] Transport<Real> transport(const State<Real>& state) const {
    return with_species({state.relaxation_time, state.shear_viscosity, state.bulk_viscosity, {}}, state);
  }

  /// @}
  /// @name Kinetic theory
  /// @{

  /// The state at `tau` (fm) with one distribution for each species policy, or one for all. Each is a
  /// RomatschkeStrickland, one of policies/shapes.hpp, or a callable f(p_T, p_L).
  /// Its λ is that of the policy's particles; an antiparticle that follows its particle gets −λ.
  template <class... Shapes, std::enable_if_t<!(detail::is_vector<Shapes> || ...), int> = 0>
  [[nodiscard]] InitialState<Real> initial_state(const Real& tau, const Shapes&... distributions) const {
    constexpr bool fit = (std::is_convertible_v<const Shapes&, shapes::Any<Real>> && ...);
    static_assert(fit || !(detail::has_other_precision<Shapes, Real> || ...),
                  "kinmix: two precisions in one mixture: a distribution must have the species' number type");
    static_assert(fit,
                  "kinmix: a distribution must be a RomatschkeStrickland, one of kinmix::shapes, or have 'Real "
                  "operator()(Real p_T, Real p_L) const'");
    static_assert(sizeof...(Shapes) == 1 || sizeof...(Shapes) == sizeof...(Species),
                  "kinmix: initial_state needs one distribution for each species policy, or one for all");
    return initial_state(tau, detail::spread_shapes<Real>(composition(), ends_.data(), ends_.size(),
                                                          {shapes::Any<Real>(distributions)...}));
  }

  /// The state at `tau` (fm) with one distribution for each of particles(), taken as it is.
  [[nodiscard]] InitialState<Real> initial_state(const Real& tau,
                                                 std::vector<RomatschkeStrickland<Real>> distributions) const {
    return initial_state(tau, std::vector<shapes::Any<Real>>(distributions.begin(), distributions.end()));
  }

  /// The same with distributions of any shape.
  template <class Number>
  [[nodiscard]] InitialState<Real> initial_state(const Real& tau,
                                                 std::vector<shapes::Any<Number>> distributions) const {
    return InitialState<Real>({model_, tau, std::move(distributions)});
  }

  /// For a single gas: the state at `tau` (fm) that has these E, P_L and P_T, in GeV/fm³. It solves for Λ, ξ and λ.
  /// Without mass, E must equal P_L + 2P_T, and λ is 0.
  /// @throws InvalidParameter if no Romatschke-Strickland distribution has them.
  [[nodiscard]] InitialState<Real> initial_state_from_pressures(const Real& tau, const Real& energy_density,
                                                                const Real& longitudinal,
                                                                const Real& transverse) const {
    if (!model_.matter->is_ideal_gas())
      throw InvalidParameter("equation of state", ": with one, E, P_L and P_T do not fix a start");
    if (particles().size() != 1) {
      detail::reject({"number of species"}, particles().size(),
                     {"E, P_L and P_T fix the distribution of one species only"});
    }
    return initial_state(tau,
                         detail::distribution_from_pressures(particles()[0], energy_density, longitudinal, transverse));
  }

  /// The exact solution from `start` to `tau_end` (fm). `start` may come from any mixture with the same species.
  /// @param start from initial_state.
  /// @param tau_end later than the start.
  /// @param tolerance relative; see docs/method.md for what each quantity's error is relative to.
  /// @throws NoSolution with the cause, the time and the solution up to there.
  [[nodiscard]] KineticSolution<Real> solve(const InitialState<Real>& start, const Real& tau_end,
                                            const Real& tolerance = default_tolerance<Real>()) const {
    return detail::solve_kinetic(model_, start, tau_end, tolerance);
  }

  /// The same up to the time at which `condition`, a callable from a State to `bool`, first holds. That is the
  /// solution's tau_end(). If it never holds up to `tau_end`, the solution has a warning.
  template <class Condition>
  [[nodiscard]] KineticSolution<Real> solve_until(const InitialState<Real>& start, Condition condition,
                                                  const Real& tau_end,
                                                  const Real& tolerance = default_tolerance<Real>()) const {
    return detail::solve_kinetic(model_, start, tau_end, tolerance, detail::until<Real>(std::move(condition)));
  }

  /// The exact solution for a profile in the transverse plane, at some times (fm). It needs <kinmix/transverse.hpp>.
  /// @param profile a transverse::Profile.
  /// @param times none of them before that of the profile.
  /// @param settings a tolerance, or transverse::Settings.
  /// @returns a transverse::Solution.
  /// @throws InvalidParameter with a mass, or for a profile that is too rough or a problem beyond the limits.
  template <class Profile>
  [[nodiscard]] auto solve_transverse(const Profile& profile, const std::vector<double>& times,
                                      const typename Profile::Settings& settings = {}) const {
    return solve_in_plane(model_, profile, times, settings);
  }

  /// @}
  /// @name Hydrodynamics
  /// @{

  /// The state for hydrodynamics to start from that has the moments of `start`.
  [[nodiscard]] State<Real> state(const InitialState<Real>& start) const {
    const auto [equilibrium, stresses] = detail::matched_moments<Real>(unwrap(start), model_);
    State<Real> result = state(start.tau(), equilibrium, stresses.shear, stresses.bulk);
    result.longitudinal_pressure = stresses.longitudinal;
    result.transverse_pressure = stresses.transverse;
    return result;
  }

  /// @}

 private:
  [[nodiscard]] const detail::Composition<Real>& composition() const { return *model_.composition; }

  using Ends = std::array<std::size_t, sizeof...(Species)>;

  /// The particles of all policies, and where those of each policy end.
  struct Gathered {
    detail::SharedComposition<Real> composition;
    Ends ends;
  };

  KINMIX_DETAIL_HINT(cold)
  KineticMixture(Gathered gathered, AnyRelaxation<Real> relaxation)
      : closures::Matter<Real>({std::move(gathered.composition), detail::ideal_gas<Real>(), std::move(relaxation)}),
        ends_(gathered.ends) {
    if constexpr (!(detail::has_equal_rates<Species> && ...)) {
      if (composition().has_unequal_rates())
        model_.make_dynamics = detail::make_theory<detail::FactorDynamics<Real>, Real>;
    }
  }

  KINMIX_DETAIL_HINT(cold) static Gathered gather(const Species&... species) {
    detail::require_one_register_size<Real>();
    Ends ends{};
    std::vector<Particle<Real>> all;
    std::size_t policy = 0;
    const auto add = [&](const auto& one) {
      if constexpr (std::is_same_v<detail::PrecisionOfSpecies<std::decay_t<decltype(one)>>, Real>) {
        for (const auto& particle : one.particles()) all.push_back(particle);
      }
      ends[policy++] = all.size();
    };
    (add(species), ...);
    return {detail::make_composition<Real>(std::move(all), nullptr), ends};
  }

  [[nodiscard]] Transport<Real> with_species(Transport<Real> transport, const MatchedState<Real>& state) const {
    transport.species_shear_viscosities =
        detail::equilibrium_parts(composition(), detail::point_of(composition(), state)).shear_moduli;
    for (Real& part : transport.species_shear_viscosities) part *= transport.relaxation_time;
    return transport;
  }

  Ends ends_;
};

/// @cond
template <class Relaxation, class First, class... Others>
KineticMixture(Relaxation, First, Others...)
    -> KineticMixture<detail::DeducedPrecision<First>, Relaxation, First, Others...>;
/// @endcond

namespace detail {

template <class Type>
constexpr bool is_mixture = false;
template <class Real, class Relaxation, class... Species>
inline constexpr bool is_mixture<KineticMixture<Real, Relaxation, Species...>> = true;

}  // namespace detail

}  // namespace kinmix

#ifdef KINMIX_COMPILED
#include "kinmix/compiled.hpp"
#endif
