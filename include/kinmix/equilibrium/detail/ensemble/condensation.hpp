/// @file
/// Bose condensation: how close to it an integral and a Newton step may go, what stands in beyond it, and the refusal.
#pragma once

#include <cstddef>
#include <limits>

#include "kinmix/equilibrium/detail/ensemble/conserved.hpp"
#include "kinmix/equilibrium/detail/integrals/sample.hpp"

namespace kinmix::detail {

/// The gap is (m − μ)/T. Near 0 the densities of a boson vary as its square root, which magnifies its rounding error.
/// A tolerance therefore sets a smallest gap.
template <class Real>
class Condensation {
 public:
  Condensation() = default;

  /// @param continued whether a stiff condensate carries the densities on below the smallest gap, so that an iteration
  ///        may stray there. Otherwise μ ≥ m is an error.
  Condensation(const Real& tolerance, bool continued)
      : resolution_(square(2 * epsilon<Real>() / tolerance)), continued_(continued) {}

  [[nodiscard]] bool is_continued() const { return continued_; }

  template <class Value>
  [[nodiscard]] Value smallest_gap(const ThermalParameters<Real, Value>& thermal) const {
    const Value z = thermal.beta * thermal.mass;
    const Value resolved = higher(Value(z * resolution_ * higher(z, Real(1))), Value(thermal.rounding * Real(8)));
    return lower(resolved, Value(z * Real(Real(1) / 16)));
  }

  /// Keeps a boson at the smallest gap, if it is allowed to be beyond.
  template <class Value>
  void hold(const Component<Real>& component, ThermalParameters<Real, Value>& thermal) const {
    if (!component.may_condense() || !(continued_ || component.mass == 0)) return;
    // A massless boson may sit at μ = 0, which rounding can put on the wrong side.
    const Value rounded = below(Real(-1024 * epsilon<Real>()), Value(thermal.gap + thermal.rounding));
    thermal.hold_at(continued_ ? smallest_gap(thermal) : where(rounded, smallest_gap(thermal), thermal.gap));
  }

  /// How far one Newton step may lower a boson's `gap`. It nears the smallest gap in stages, and at first passes it
  /// barely.
  [[nodiscard]] Real room(const Component<Real>& component, const ThermalParameters<Real>& thermal,
                          const Real& gap) const {
    const Real least = smallest_gap(thermal);
    if (gap < least - thermal.rounding) return (std::numeric_limits<Real>::max)();
    if (component.mass > 0 && gap > 4 * least) return gap * 7 / 8;
    return gap + (component.mass > 0 ? Real(0) : Real(sqrt(epsilon<Real>()))) + 4 * thermal.rounding;
  }

  /// δn/n ≈ |step| √(min(m/T, 1)/gap), the change in a boson's density from a step in a small gap. What is below the
  /// gap's rounding does not count.
  [[nodiscard]] Real density_change(const Component<Real>& component, const ThermalParameters<Real>& thermal,
                                    const Real& step) const {
    if (component.mass == 0 || thermal.gap > Real(1) / 4 || thermal.gap < smallest_gap(thermal)) return 0;
    return (abs(step) - thermal.rounding) * sqrt(min<Real>(thermal.beta * component.mass, 1) / thermal.gap);
  }

  /// δn = ε (∫ r + K) and δE = ε (∫ E r + mK), where ε is how far the gap is below the smallest, and K a large
  /// stiffness.
  /// Adds to one lane of `out` what component k, whose sums at the smallest gap are `s`, has beyond that gap. The
  /// thermal particles are extrapolated linearly, and particles at rest grow steeply with the excess.
  KINMIX_DETAIL_HINT(cold)
  void add_condensate(std::size_t k, const Component<Real>& component, const Sample<Real>& s, const Point<Real>& point,
                      int lane, Conserved<Real>& out) const {
    const ThermalParameters<Real> thermal(component, point);
    const Real excess = smallest_gap(thermal) - thermal.gap;
    if (excess <= 0 || s.size == 0) return;
    const bool condensed = excess > (component.mass == 0 ? Real(thermal.rounding + 64 * epsilon<Real>()) : Real(0));
    if (condensed) out.condensed[static_cast<std::size_t>(lane)] = k;
    const auto chi = [&](std::size_t a, std::size_t b) -> Real& { return out.susceptibility(a, b)[lane]; };
    const Real stiffness = condensed ? Real(256 * out.values[0][lane] / s.unit) : Real(0);
    out.values[0][lane] += excess * (s.norm * s.unit * s.net_response_energy + stiffness * component.mass);
    chi(0, 0) += stiffness * square(component.mass);
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      const Real weight = component.charges[c] * component.stretch;
      const Real density = thermal.sign * weight * excess * (s.norm * s.response + stiffness);
      out.values[c + 1][lane] += density;
      out.gross[c + 1][lane] += abs(density);
      chi(c + 1, 0) = chi(0, c + 1) += thermal.sign * weight * stiffness * component.mass;
      for (std::size_t d = 0; d < point.mu.size(); ++d)
        chi(c + 1, d + 1) += weight * component.charges[d] * component.beta_ratio * stiffness;
    }
  }

 private:
  Real resolution_ = 0;
  bool continued_ = false;
};

/// Whether the pole of a boson is near enough to shape its grid of momenta, whose needs then change quickly.
template <class Real>
bool feels_its_pole(const Component<Real>& component, const Real& gap) {
  return component.may_condense() && gap * 2 < 1;
}

/// Whether its m − μ is so small that it must not be a difference of large potentials.
template <class Real>
bool is_next_to_condensation(const Component<Real>& component, const Real& gap) {
  return component.may_condense() && gap * 16 < 1;
}

/// Shrinks the chemical potentials of a first guess until no boson is past condensation.
template <class Real>
void keep_clear_of_condensation(const SmallVector<Component<Real>>& components, Point<Real>& point) {
  for (const auto& component : components) {
    if (!component.may_condense()) continue;
    const ThermalParameters<Real> thermal(component, point);
    if (thermal.gap > 0) continue;
    const Real potential = component.mass - thermal.gap / thermal.beta;
    const Real highest = max<Real>(component.mass * 7 / 8, component.mass - 1 / (8 * thermal.beta));
    for (Real& mu : point.mu) mu *= potential > 0 ? Real(highest / potential) : Real(1);
  }
}

/// Beyond this (μ − m)/T, the temperature is lost in the rounding of the energy density at the default tolerance.
constexpr int deepest_fermi_sea = 1000;

/// Refuses a thermal component whose integrals do not exist, or are beyond the number type.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void require_integrable(const Composition<Real>& composition, const Component<Real>& component,
                        const ThermalParameters<Real>& thermal) {
  const auto& name = composition.name_of(component, thermal.sign);
  if (!isfinite(thermal.gap))
    fail<PrecisionError>({"T = ", 1 / thermal.beta, " GeV is beyond the range of the number type"});
  if (component.statistics->condenses() &&
      (thermal.gap < 0 || (thermal.gap == 0 && thermal.beta * component.mass > 0))) {
    fail<CondensationError>({"Bose condensation of ", name, ": its chemical potential ",
                             component.mass - thermal.gap / thermal.beta, " GeV is not below its mass ", component.mass,
                             " GeV"});
  }
  if (component.statistics->family() == Family::boltzmann && component.weight > 0 &&
      thermal.gap < -exponent_range<Real>) {
    fail<PrecisionError>({"(mu - m)/T = ", -thermal.gap, " for the classical ", name, " at T = ", 1 / thermal.beta,
                          " GeV gives an occupation beyond the range of the number type"});
  }
  if (thermal.gap < -deepest_fermi_sea) {
    fail<PrecisionError>({"(mu - m)/T = ", -thermal.gap, " for ", name, " at T = ", 1 / thermal.beta,
                          " GeV is above the limit of ", deepest_fermi_sea});
  }
}

/// Refuses an iteration that has converged with this component in a condensate.
template <class Real>
[[noreturn]] void refuse_condensate(const Composition<Real>& composition, const Component<Real>& component,
                                    const Point<Real>& point) {
  fail<CondensationError>({"Bose condensation of ",
                           composition.name_of(component, ThermalParameters<Real>(component, point).sign),
                           ": its chemical potential reaches its mass ", component.mass, " GeV"});
}

}  // namespace kinmix::detail
