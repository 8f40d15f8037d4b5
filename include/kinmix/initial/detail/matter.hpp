/// @file
/// What the library knows about the thermodynamics of matter, whatever it is made of.
///
/// The kinds are in evolution/detail/matter/. A program compiles only those that it makes.
#pragma once

#include <memory>

#include "kinmix/equilibrium/detail/thermodynamics.hpp"

namespace kinmix::detail {

template <class Real>
struct InitialData;
template <class Real>
struct MatchingProblem;
template <class Real>
class Matching;

inline constexpr const char* kinetic_theory_is_neutral =
    "in kinetic theory an equation of state is for zero net charge";

/// Its functions take the particles, of which a fluid has none. It never changes, so threads share it.
template <class Real>
class Matter {
 public:
  /// Whether it has states with a net charge.
  [[nodiscard]] virtual bool allows_net_charge() const = 0;

  /// Whether it is an ideal gas of particles with constant masses, for which the theories and models are derived.
  [[nodiscard]] virtual bool is_ideal_gas() const = 0;

  /// Refuses Gubser's flow unless the matter has no scale.
  virtual void require_conformal(const Composition<Real>& composition) const = 0;

  /// The equilibrium at T and μ.
  [[nodiscard]] virtual Equilibrium<Real> equilibrium(const Composition<Real>& composition, const Real& temperature,
                                                      const PerCharge<Real>& potentials) const = 0;

  /// The equilibrium with these densities.
  [[nodiscard]] virtual Equilibrium<Real> match(const Composition<Real>& composition, const Real& energy,
                                                const PerCharge<Real>& densities) const = 0;

  /// Sets χ = ∂(E, n)/∂(−1/T, μ/T) at the nodes of a panel, for the densities that may change.
  /// @param gas the particles, which keep their momentum grids from one panel to the next.
  virtual void susceptibility(Ensemble<Real>& gas, const PerNode<Real, Point<Real>>& points,
                              SmallMatrix<Real, Nodes<Real>>& result) const = 0;

  /// What finds T and μ during a march.
  [[nodiscard]] virtual std::unique_ptr<Matching<Real>> matching(const MatchingProblem<Real>& problem) const = 0;

  /// If the masses depend on the state: fits them to a start, together with what is required of it, and returns true.
  virtual bool fit_masses(InitialData<Real>& /*start*/) const { return false; }

  /// The factor by which the masses mostly fall, at most, while a source of particles matters.
  [[nodiscard]] virtual Real fall_of_masses() const { return 1; }

 protected:
  ~Matter() = default;  // It is trivial, so that a thread may still use a constant while the program ends.
};

template <class Real>
using SharedMatter = Shared<const Matter<Real>>;

/// Shares an object that lives for ever. No thread then has to count its references.
template <class Type>
std::shared_ptr<const Type> share_constant(const Type& constant) {
  return {std::shared_ptr<const Type>(), &constant};
}

}  // namespace kinmix::detail
