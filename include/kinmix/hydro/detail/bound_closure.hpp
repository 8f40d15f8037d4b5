/// @file
/// A closure and the viscosities that it reads, reduced to what depends on the number type alone.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/trajectory.hpp"
#include "kinmix/hydro/closure.hpp"

namespace kinmix::detail {

/// Where η and ζ come from. As it stands, they are those of kinetic theory, which a state has already.
template <class Real>
class Viscosities {
 public:
  /// Whether the user has given one of them,
  [[nodiscard]] virtual bool are_given() const { return false; }

  /// and whether one is a function, which may have narrow features.
  [[nodiscard]] virtual bool has_functions() const { return false; }

  /// Puts those that are given into a state.
  virtual void replace(ClosureState<Real>& /*state*/) const {}
  virtual void replace(State<Real>& /*state*/, const Model<Real>& /*model*/) const {}

  /// Makes the states of a solution have them. `self` shares this object.
  virtual void keep_in(Trajectory<Real>& /*trajectory*/, const Model<Real>& /*model*/,
                       const std::shared_ptr<const Viscosities>& /*self*/) const {}

  /// Refuses what breaks the symmetry of Gubser's flow through a state.
  virtual void require_conformal(const Model<Real>& /*model*/, const State<Real>& /*through*/,
                                 const Real& /*tolerance*/) const {}

 protected:
  ~Viscosities() = default;
};

template <class Real>
using SharedViscosities = std::shared_ptr<const Viscosities<Real>>;

template <class Real>
SharedViscosities<Real> kinetic_viscosities() {
  struct Kinetic final : Viscosities<Real> {};
  static const Kinetic viscosities{};
  return share_constant<Viscosities<Real>>(viscosities);
}

template <class Real>
struct ClosureProblem;

/// A closure that is ready to run.
template <class Real>
struct BoundClosure {
  /// From the state and the values of its own variables, it sets the equations of π, of Π and of those variables.
  using Equations = std::function<void(const ClosureState<Real>&, const std::vector<Real>&, RelaxationEquation<Real>*)>;

  Equations equations;
  closures::Theory theory;

  /// The first equation is for P_L and not for π, so that P_L stays positive however small it gets.
  bool evolves_longitudinal = false;

  /// It has coefficients that are functions of the user's, which may have narrow features.
  bool has_functions = false;

  /// Refuses coefficients that break the symmetry of Gubser's flow through a state. It may be empty.
  std::function<void(const Model<Real>&, const State<Real>&)> require_conformal = nullptr;

  /// Only a closure with variables of its own has these two, and compiles the Dynamics that they need.
  std::function<std::vector<closures::Variable<Real>>(const State<Real>&)> variables = nullptr;
  std::unique_ptr<Dynamics<Real>> (*make_dynamics)(ClosureProblem<Real>&&) = nullptr;
};

/// What the Dynamics of a closure is made from.
template <class Real>
struct ClosureProblem {
  BoundClosure<Real> closure;
  const Viscosities<Real>& viscosities;
  const State<Real>& through;
  std::vector<closures::Variable<Real>> variables;  ///< With their values at the start.

  /// By how much a variable that relaxes may magnify errors. It does so only backward in time, and 0 forbids that.
  Real allowed_growth;
};

/// Binds a callable from a ClosureState to the ClosureEquations.
template <class Real, class Closure>
BoundClosure<Real> bind_pressures(Closure closure) {
  return {[closure = std::move(closure)](const ClosureState<Real>& state, const std::vector<Real>& /*values*/,
                                         RelaxationEquation<Real>* result) mutable {
            ClosureEquations<Real> equations = closure(state);
            result[0] = std::move(equations.shear);
            result[1] = std::move(equations.bulk);
          },
          closures::theory_of<Closure>};
}

/// Binds a closure that solves for a distribution, and whose first equation is for P_L.
template <class Real, class Closure>
BoundClosure<Real> bind_longitudinal(std::shared_ptr<Closure> closure, const closures::Theory& theory) {
  auto bound = bind_pressures<Real>([closure](const ClosureState<Real>& state) { return (*closure)(state); });
  bound.theory = theory;
  bound.evolves_longitudinal = true;
  return bound;
}

/// Why a theory cannot run on this matter, as the rest of a sentence about the theory. It is empty if it can.
template <class Real>
KINMIX_DETAIL_HINT(cold)
std::string obstacle(const closures::Theory& theory, const Model<Real>& model, const Viscosities<Real>& viscosities) {
  if (theory.needs == closures::Theory::any_matter) return "";
  if (viscosities.are_given()) return "is derived for a gas, and so cannot have viscosities of your own";
  if (const auto why = why_no_simple_gas(model); !why.empty()) return "is derived " + why;
  for (const auto& particle : model.composition->particles()) {
    if (theory.needs == closures::Theory::massless_gas && particle.mass != 0)
      return message({"is for massless particles, and ", particle.name, " has the mass ", particle.mass});
  }
  return "";
}

}  // namespace kinmix::detail
