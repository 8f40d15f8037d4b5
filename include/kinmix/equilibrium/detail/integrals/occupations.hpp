/// @file
/// The occupations of one component, with the difference between particles and antiparticles free of cancellation.
#pragma once

#include <cstddef>
#include <limits>
#include <type_traits>

#include "kinmix/equilibrium/detail/integrals/thermal_parameters.hpp"
#include "kinmix/numerics/detail/exponential.hpp"

namespace kinmix::detail {

/// Occupations f and responses r = −df/dx in each lane. "Net" is leader minus mirror, free of cancellation.
template <class Real>
struct Occupations {
  Block<Real> total;
  Block<Real> net;
  Block<Real> response;
  Block<Real> mirror_response;
  Block<Real> net_response;
};

/// A mode of one species in each lane.
template <class Real>
struct Modes {
  Block<Real> kinetic;    ///< (E − m)/T, with the m of the lightest of a group of resonances.
  Block<Real> boltzmann;  ///< exp(−x), without the scale.
  Block<Real> leader;     ///< 1 − s f.
  Block<Real> mirror;     ///< The same of the mirror.
};

/// f = 1/(exp(x) + s) at x = gap + kinetic, divided by `scale` so that a rare species keeps its digits.
template <class Real>
class BuiltInOccupations {
 public:
  /// @param gap as in ThermalParameters, for each lane, and `split` likewise.
  /// @param hottest the lane in which the kinetic energy will be lowest.
  KINMIX_DETAIL_HINT(noinline)
  BuiltInOccupations(const Component<Real>& component, const Block<Real>& gap, const Block<Real>& split,
                     int hottest = 0)
      : gap_(gap),
        sign_(Real(static_cast<int>(component.statistics->family()))),
        least_gap_(gap.lowest()),
        hottest_(hottest) {
    const Block<Real> rise = Real(0) - gap;
    if (sign_ != 0) offset_ = higher(rise, Real(0));
    scale_ = exponentials(rise - offset_);
    quantum_ = scale_ * sign_;
    if (!component.paired()) return;
    mirror_ = exponentials(Real(0) - split) * below(split, Real(exponent_range<Real>));
    net_ = Real(0) - exponentials<1>(Real(0) - split);
  }

  [[nodiscard]] const Block<Real>& scale() const { return scale_; }

  /// The occupations take three steps. A loop for each lets the processor overlap the long waits for the exponentials
  /// and the quotients.
  KINMIX_DETAIL_INLINE void exponentiate(Modes<Real>& modes) const {
    modes.boltzmann = exponential(lower(offset_ - modes.kinetic, Real(exponent_range<Real>) / 2));
  }

  KINMIX_DETAIL_INLINE void divide(Modes<Real>& modes) const { divide(modes, modes.kinetic[hottest_]); }

  /// 1 − sf = 1/(1 + s e⁻ˣ) of the leader and of the mirror. No lane has a kinetic energy below `least_kinetic`.
  KINMIX_DETAIL_INLINE void divide(Modes<Real>& modes, const Real& least_kinetic) const {
    const Block<Real> quantum = modes.boltzmann * quantum_;
    const Real least = least_gap_ + least_kinetic;
    if (sign_ == 0 || (vectorises<Real> && least > Real(dilute))) {
      const Block<Real> mirrored = quantum * mirror_;
      modes.leader = (quantum - Real(1)) * quantum + Real(1);
      modes.mirror = (mirrored - Real(1)) * mirrored + Real(1);
      return;
    }
    Block<Real> denominator = quantum + Real(1);
    if (sign_ < 0 && least < Real(1) / 2) denominator = near_pole(modes.kinetic);
    // One division serves the leader and the mirror.
    const Block<Real> mirror_denominator = denominator * mirror_ + net_;
    const Block<Real> both = (denominator * mirror_denominator).reciprocal();
    modes.leader = both * mirror_denominator;
    modes.mirror = both * denominator;
  }

  /// f = e⁻ˣ (1 − sf) and r = f (1 − sf). With f̄ for the mirror, f − f̄ = f (1 − sf̄)(1 − e^(−split)).
  KINMIX_DETAIL_INLINE void operator()(const Modes<Real>& modes, Occupations<Real>& out) const {
    const Block<Real>& leader = modes.leader;
    const Block<Real>& mirror = modes.mirror;
    const Block<Real> f = modes.boltzmann * leader;
    const Block<Real> mirror_f = modes.boltzmann * mirror_ * mirror;
    out.total = f + mirror_f;
    out.net = f * net_ * mirror;
    out.response = f * leader;
    out.mirror_response = mirror_f * mirror;
    out.net_response = out.net * (leader - mirror_f * quantum_);
  }

 private:
  /// Above this x, 1/(1 + q) is 1 − q + q² to rounding in `float` or `double`, where q = ±exp(−x).
  static constexpr double dilute = 0.24 * binary_digits<Real> + 0.5;

  /// 1 − exp(−x), where that cancels.
  [[nodiscard]] Block<Real> near_pole(const Block<Real>& kinetic) const {
    return Real(0) - exponentials<1>(Real(0) - gap_ - kinetic);
  }

  Block<Real> gap_;
  Block<Real> offset_{0};
  Block<Real> scale_;
  Block<Real> quantum_;    ///< s times the scale.
  Block<Real> mirror_{0};  ///< exp(−split).
  Block<Real> net_{1};     ///< 1 − exp(−split).
  Real sign_;
  Real least_gap_;
  int hottest_;
};

/// The same for a user's statistics.
template <class Real>
KINMIX_DETAIL_HINT(cold)
void custom_occupations(const Component<Real>& component, const Block<Real>& gap, const Block<Real>& splits,
                        const Block<Real>& kinetic, Occupations<Real>& out) {
  using Mode = typename Statistics<Real>::Mode;
  static const Real widest = pow(epsilon<Real>(), Real(1) / 5);
  const auto mode = [&](const Real& x) { return component.statistics->custom_mode(x); };
  for (int lane = 0; lane < kinetic.size(); ++lane) {
    const Real x = gap[lane] + kinetic[lane];
    const Real& split = splits[lane];
    const Mode leader = mode(x);
    const Mode mirror = component.paired() ? mode(x + split) : Mode{0, 0};
    Mode net{leader.occupation - mirror.occupation, leader.response - mirror.response};
    const Real centre = x + split / 2;
    const Real h = widest * (component.statistics->condenses() ? min<Real>(centre, 1) : Real(1));
    if (component.paired() && split < 2 * h) {
      // The difference is odd in the split: interpolate it from two wider ones, which cancel less.
      const Real t = split / (2 * h);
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
