/// @file
/// The attractor of a massless gas with τ_eq ∝ 1/T and no charge.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/matter/ideal_gas.hpp"
#include "kinmix/kinetic/detail/kinetic_solver.hpp"

namespace kinmix {
namespace detail {

/// Solves for massless `particles` from so early and so flat a start that w from `w_min` to `w_max` is on the
/// attractor.
template <class Real>
std::pair<Model<Real>, KineticSolution<Real>> solve_attractor(std::vector<Particle<Real>> particles, const Real& w_min,
                                                              const Real& w_max, const Real& tolerance) {
  const Real limit = integer_power(Real(10), 12);
  for (const Real& w : {w_min, w_max}) {
    if (!(w * limit >= Real(999) / 1000 && w <= limit)) reject({"w"}, w, {"must be between 1e-12 and 1e12"});
  }
  if (w_max < w_min) reject({"w_max"}, w_max, {"must not be below w_min = ", w_min});
  require_tolerance(tolerance);
  require_one_register_size<Real>();
  // A start at w₀ shifts the results by less than w₀/w. In τ, w grows at least as τ^(3/4) early and τ^(2/3) late.
  const Real w_start = min<Real>(w_min, 1) * tolerance / 16;
  const Real w_series = 2 / sqrt(sqrt(tolerance));  // From here on, energy_at may cut the gradient series.
  const Real tau_end = exp(1 - 4 * log(w_start) / 3 + 3 * log(max<Real>(w_max, w_series)) / 2);
  const Model<Real> model{make_composition<Real>(std::move(particles), nullptr), ideal_gas<Real>(),
                          AnyRelaxation<Real>(PowerLawRelaxation<Real>(1 / w_start, 1, 1))};
  const InitialState<Real> flat({model, Real(1),
                                 std::vector<shapes::Any<Real>>(model.composition->particles().size(),
                                                                RomatschkeStrickland<Real>(1, 1 / w_start))});
  return {model, solve_kinetic(model, flat.with_temperature(1), tau_end, tolerance)};
}

/// The time at which that solution has τ/τ_eq = w.
template <class Real>
Real attractor_time(const Solution<Real>& solution, const Real& w) {
  const auto excess = [&](const Real& s) -> Real {
    const auto state = solution.at(exp(s));
    return log(state.tau / state.relaxation_time / w);
  };
  const Real end = log(solution.tau_end()) - Real(1) / 1024;
  return exp(find_root<Real>(excess, {0, excess(0)}, {end, excess(end)}, 1));
}

}  // namespace detail

/// The solution that all others approach, as a function of w = τ/τ_eq. It starts at w = 0 with P_L = 0, and it does not
/// depend on the statistics or on the constant in τ_eq.
///
/// @code
/// const kinmix::ConformalAttractor attractor{0.01, 100.0};
/// std::cout << attractor.anisotropy(1.0) << ' ' << attractor.scaled_moment(1.0, 2, 1) << '\n';
/// @endcode
template <class Real = double>
class ConformalAttractor {
 public:
  /// Solves for w from `w_min` to `w_max`, which must lie between 1e-12 and 1e12.
  ConformalAttractor(const detail::NotDeduced<Real>& w_min, const detail::NotDeduced<Real>& w_max,
                     const detail::NotDeduced<Real>& tolerance = default_tolerance<Real>())
      : w_min_(w_min),
        w_max_(w_max),
        solution_(detail::solve_attractor<Real>(Gas<Boltzmann, Real>{}.particles(), w_min, w_max, tolerance).second) {}

  /// (P_T − P_L)/P_eq.
  [[nodiscard]] Real anisotropy(const Real& w) const {
    const auto state = solution_.at(time_of(w));
    return 3 * state.shear_pressure / (2 * state.equilibrium_pressure);
  }

  /// w̃ = 5w/4π = τT/(4πη/s), the variable in which models of the pre-equilibrium stage are written.
  [[nodiscard]] static Real w_tilde(const Real& w) { return 5 * w / (4 * detail::half_turn<Real>()); }

  /// ℰ: τ^(4/3) E over its late-time limit.
  [[nodiscard]] Real energy(const Real& w) const { return energy_at(time_of(w)); }

  /// The same as a function of w̃.
  [[nodiscard]] Real energy_at_w_tilde(const Real& scaled) const {
    const Real w = scaled / w_tilde(1);
    const bool inside = scaled >= w_tilde(w_min_) && scaled <= w_tilde(w_max_);
    return energy(inside ? std::clamp(w, w_min_, w_max_) : w);
  }

  /// C∞, with which ℰ → w̃^(4/9)/C∞ as w → 0.
  [[nodiscard]] Real energy_constant() const {
    using std::pow;
    return pow(w_tilde(1 / solution_.at(1).relaxation_time), Real(4) / 9) / energy_at(1);
  }

  /// M(n, l) over its equilibrium value; see Moment.
  /// @throws InvalidParameter unless n < 6l + 2, or n = 2 and l = 0: the other moments remember the start at w → 0.
  [[nodiscard]] Real scaled_moment(const Real& w, int n, int l) const {
    using namespace detail;
    require_valid(MomentOrder{n, l});
    const Real tau = time_of(w);
    if (n == 2 && l == 0) return 1;
    if (n >= 6 * l + 2)
      reject({"moment"}, message({n, ":", l}), {"it has no attractor at small w; that needs n < 6 l + 2"});
    // The share of the initial distribution vanishes in the limit of an early start, so it is left out.
    const auto& trajectory = trajectory_of(solution_);
    const auto& gas = *trajectory.composition;
    Past<Real> past(trajectory, tau, 1);
    MomentSampler<Real> sampler(gas, gas.each_alone(), {{n, l}});
    std::vector<Real> moments{Real(0)};
    add_relaxed_moments(past, sampler, trajectory.tolerance, moments);
    return moments[0] / sampler(point_of(gas, solution_.at(tau)))[0];
  }

 private:
  [[nodiscard]] Real energy_at(const Real& tau) const {
    using namespace detail;
    const auto end = solution_.at(solution_.tau_end());
    // ln ℰ = −∫ (A/3)/(1 + A/12) d ln w from w to ∞, with A = 8/5w + 32/105w² − 416/525w³.
    const Real x = end.relaxation_time / end.tau;
    const Real tail = x * (Real(8) / 15 + x * (Real(8) / 525 - x * Real(6656) / 70875));
    return pow(tau / end.tau, Real(4) / 3) * solution_.at(tau).energy_density / end.energy_density * exp(-tail);
  }

  [[nodiscard]] Real time_of(const Real& w) const {
    using namespace detail;
    if (!(w >= w_min_ && w <= w_max_)) reject({"w"}, w, {"outside the attractor's range of ", w_min_, " to ", w_max_});
    return attractor_time(solution_, w);
  }

  Real w_min_;
  Real w_max_;
  Solution<Real> solution_;
};

/// @cond
template <class Number, class... Others>
ConformalAttractor(Number, Others...) -> ConformalAttractor<detail::PrecisionOf<Number>>;
/// @endcond

}  // namespace kinmix
