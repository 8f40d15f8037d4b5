/// @file
/// The occupations of one component, with the difference between particles and antiparticles free of cancellation.
#pragma once

#include <cstddef>
#include <limits>
#include <type_traits>

#include "kinmix/equilibrium/detail/composition.hpp"
#include "kinmix/numerics/detail/exponential.hpp"

namespace kinmix::detail {

/// β = 1/T, the chemical potentials, and the factor z on all masses.
template <class Real>
struct Point {
  Real beta = 1;
  PerCharge<Real> mu;
  Real mass_scale = 1;
};

/// Where a component stands at a Point. Of a pair, the leader is the more abundant and the mirror the other.
template <class Real>
struct Level {
  Real beta;
  Real gap;           ///< (m − μ)/T of the leader.
  Real split;         ///< 2|μ|/T of a pair, else 0.
  Real cancelled;     ///< How much of a pair's small μ/T has cancelled between the charges.
  Real rounding;      ///< A bound on the rounding error of the gap.
  Real sign;          ///< −1 if the antiparticle leads.
  bool held = false;  ///< hold_at() has changed the gap.

  Level(const Component<Real>& component, const Point<Real>& point) : beta(point.beta * component.coldness), sign(1) {
    Real potential = component.own_potential;
    Real magnitude = abs(potential);
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      potential += component.charges[c] * point.mu[c];
      magnitude += abs(component.charges[c] * point.mu[c]);
    }
    rounding = 4 * epsilon<Real>() * beta * (component.mass + magnitude);
    if (component.paired() && potential < 0) sign = -1;
    gap = beta * (component.mass - sign * potential);
    split = component.paired() ? Real(2 * beta * abs(potential)) : Real(0);
    cancelled = component.paired() && split < 1 ? Real(beta * (magnitude - abs(potential))) : Real(0);
  }

  /// Lowers the leader's chemical potential until the gap is at least `edge`.
  void hold_at(const Real& edge) {
    if (gap >= edge) return;
    split = max<Real>(split - 2 * (edge - gap), 0);
    gap = edge;
    held = true;
  }

  /// Whether the component's occupation underflows at every momentum.
  [[nodiscard]] bool absent(const Component<Real>& component) const {
    if (component.weight == 0 || !component.is_thermal()) return component.weight == 0;
    if (component.statistics->family() != Family::custom) return gap > exponent_range<Real>;
    return gap > 1 && component.statistics->occupation(gap) < (std::numeric_limits<Real>::min)();
  }

  /// How many members of the component's tower are not lost beside the lightest.
  [[nodiscard]] std::size_t members(const Component<Real>& component) const {
    if (component.tower == nullptr || component.mass == 0) return 0;
    const Real highest = Real(exponent_range<Real>) / 2 - min<Real>(gap, 0);
    std::size_t count = component.tower->size();
    while (count > 0 && beta * component.mass * (*component.tower)[count - 1].excess > highest) --count;
    return count;
  }
};

/// Occupations f and responses r = −df/dx on a block of momenta. "Net" is leader minus mirror, free of cancellation.
template <class Real>
struct Occupations {
  Block<Real> total;
  Block<Real> net;
  Block<Real> response;
  Block<Real> mirror_response;
  Block<Real> net_response;
};

/// A block of momenta of one species.
template <class Real>
struct Modes {
  Block<Real> kinetic;    ///< (E − m)/T, with the m of a tower's lightest member.
  Block<Real> boltzmann;  ///< exp(−x), without the scale.
  Block<Real> leader;     ///< 1 − s f.
  Block<Real> mirror;     ///< The same of the mirror.
};

/// f = 1/(exp(x) + s) at x = gap + kinetic, divided by `scale` so that a rare species keeps its digits.
template <class Real>
class BuiltInOccupations {
 public:
  BuiltInOccupations(const Component<Real>& component, const Level<Real>& level)
      : sign_(Real(static_cast<int>(component.statistics->family()))), gap_(level.gap) {
    if (gap_ > 0 || sign_ == 0) {
      scale_ = exp(-gap_);
    } else {
      offset_ = -gap_;
    }
    if (!component.paired()) return;
    // Each follows from the other where that does not cancel.
    if (level.split > Real(1) / 2) {
      mirror_ = exp(-level.split);
      net_ = 1 - mirror_;
    } else {
      net_ = level.split == 0 ? Real(0) : Real(-expm1(-level.split));
      mirror_ = 1 - net_;
    }
  }

  [[nodiscard]] const Real& scale() const { return scale_; }

  /// The occupations take three steps. A loop for each lets the processor overlap the long waits for the exponentials
  /// and the quotients.
  KINMIX_DETAIL_INLINE void exponentiate(Modes<Real>& modes) const {
    modes.boltzmann = exponential(lower(offset_ - modes.kinetic, Real(exponent_range<Real>) / 2));
  }

  KINMIX_DETAIL_INLINE void divide(Modes<Real>& modes) const {
    const Block<Real> quantum = modes.boltzmann * Real(sign_ * scale_);
    if (abs(quantum[0]) <= Real(dilute)) {
      const Block<Real> mirrored = quantum * mirror_;
      modes.leader = (quantum - Real(1)) * quantum + Real(1);
      modes.mirror = (mirrored - Real(1)) * mirrored + Real(1);
      return;
    }
    Block<Real> denominator = quantum + Real(1);
    if (sign_ < 0 && gap_ + modes.kinetic[0] < Real(1) / 2) denominator = near_pole(modes.kinetic);
    // One division serves the leader and the mirror.
    const Block<Real> mirror_denominator = denominator * mirror_ + net_;
    const Block<Real> both = Real(1) / (denominator * mirror_denominator);
    modes.leader = both * mirror_denominator;
    modes.mirror = both * denominator;
  }

  KINMIX_DETAIL_INLINE void operator()(const Modes<Real>& modes, Occupations<Real>& out) const {
    const Block<Real>& leader = modes.leader;
    const Block<Real>& mirror = modes.mirror;
    const Block<Real> f = modes.boltzmann * leader;
    const Block<Real> mirror_f = modes.boltzmann * mirror_ * mirror;
    out.total = f + mirror_f;
    out.net = f * net_ * mirror;
    out.response = f * leader;
    out.mirror_response = mirror_f * mirror;
    out.net_response = out.net * (leader - mirror_f * (sign_ * scale_));
  }

 private:
  /// Below this q, 1/(1 + q) is 1 − q + q² to rounding. It is 0 for types that are wider than `double`.
  static constexpr double dilute = std::is_same_v<Real, float> ? 2e-3 : std::is_same_v<Real, double> ? 3e-6 : 0;

  /// 1 − exp(−x), where that cancels.
  KINMIX_DETAIL_HINT(noinline) [[nodiscard]] Block<Real> near_pole(const Block<Real>& kinetic) const {
    Block<Real> result;
    for (int lane = 0; lane < kinetic.size(); ++lane) result[lane] = -expm1(-gap_ - kinetic[lane]);
    return result;
  }

  Real sign_;
  Real gap_;
  Real scale_ = 1;
  Real offset_ = 0;
  Real mirror_ = 0;  ///< exp(−split).
  Real net_ = 1;     ///< 1 − exp(−split).
};

/// The same for a user's statistics.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void custom_occupations(const Component<Real>& component, const Level<Real>& level, const Block<Real>& kinetic,
                        Occupations<Real>& out) {
  using Mode = typename Statistics<Real>::Mode;
  static const Real widest = pow(epsilon<Real>(), Real(1) / 5);
  const auto mode = [&](const Real& x) { return component.statistics->custom_mode(x); };
  for (int lane = 0; lane < kinetic.size(); ++lane) {
    const Real x = level.gap + kinetic[lane];
    const Mode leader = mode(x);
    const Mode mirror = component.paired() ? mode(x + level.split) : Mode{0, 0};
    Mode net{leader.occupation - mirror.occupation, leader.response - mirror.response};
    const Real centre = x + level.split / 2;
    const Real h = widest * (component.statistics->condenses() ? min<Real>(centre, 1) : Real(1));
    if (component.paired() && level.split < 2 * h) {
      // The difference is odd in the split: interpolate it from two wider ones, which cancel less.
      const Real t = level.split / (2 * h);
      const Real inner = t * (4 - t * t) / 3;
      const Real outer = t * (t * t - 1) / 6;
      const Mode a = mode(centre - h), b = mode(centre + h), c = mode(centre - 2 * h), d = mode(centre + 2 * h);
      net = {inner * (a.occupation - b.occupation) + outer * (c.occupation - d.occupation),
             inner * (a.response - b.response) + outer * (c.response - d.response)};
    }
    out.total[lane] = leader.occupation + mirror.occupation;
    out.net[lane] = net.occupation;
    out.response[lane] = leader.response;
    out.mirror_response[lane] = mirror.response;
    out.net_response[lane] = net.response;
  }
}

/// The Gaussian or the CGC shape at x = p_ξ/Λ.
template <class Real>
Real shape_occupation(shapes::Form form, const Real& x) {
  return form == shapes::Form::gaussian ? Real(exp(-x * x)) : Real(exp(-2 * x * x / 3) / x);
}

/// Those shapes have no chemical potential to respond to.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void shape_occupations(const Component<Real>& component, const Block<Real>& x, Occupations<Real>& out) {
  out.response = out.mirror_response = out.net_response = Block<Real>(0);
  for (int lane = 0; lane < x.size(); ++lane) {
    const Real f = shape_occupation<Real>(component.form, x[lane]);
    out.total[lane] = component.paired() ? Real(2 * f) : f;
    out.net[lane] = component.paired() ? Real(0) : f;
  }
}

}  // namespace kinmix::detail
