/// @file
/// The attractor of a massless gas with τ_eq ∝ 1/T and no charge.
#pragma once

#include <memory>
#include <vector>

#include "kinmix/kinetic/detail/kinetic_solver.hpp"

namespace kinmix {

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
      : w_min_(w_min), w_max_(w_max), solution_(solve(w_min, w_max, tolerance)) {}

  /// (P_T − P_L)/P_eq.
  [[nodiscard]] Real anisotropy(const Real& w) const {
    const auto state = solution_.at(time_of(w));
    return 3 * state.shear_pressure / (2 * state.equilibrium_pressure);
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
    Past<Real> past(trajectory, tau);
    std::vector<Real> moments{Real(0)};
    add_relaxed_moments(past, gas, {{n, l}}, trajectory.tolerance, moments);
    return moments[0] / MomentSampler<Real>(gas, gas.each_alone(), {{n, l}})(point_of(gas, solution_.at(tau)))[0];
  }

 private:
  static Solution<Real> solve(const Real& w_min, const Real& w_max, const Real& tolerance) {
    using namespace detail;
    const Real limit = integer_power(Real(10), 12);
    for (const Real& w : {w_min, w_max}) {
      if (!(w * limit >= Real(999) / 1000 && w <= limit)) reject({"w"}, w, {"must be between 1e-12 and 1e12"});
    }
    if (w_max < w_min) reject({"w_max"}, w_max, {"must not be below w_min = ", w_min});
    require_tolerance(tolerance);
    // A start at w₀ shifts the results by less than w₀/w. In τ, w grows at least as τ^(3/4) early and τ^(2/3) late.
    const Real w_start = min<Real>(w_min, 1) * tolerance / 16;
    const Real tau_end = exp(1 - 4 * log(w_start) / 3 + 3 * log(max<Real>(w_max, 1)) / 2);
    const Model<Real> model{std::make_shared<const Composition<Real>>(Gas<Boltzmann, Real>{}.particles()),
                            AnyRelaxation<Real>(PowerLawRelaxation<Real>(1 / w_start, 1, 1))};
    const InitialState<Real> flat(
        {model.composition, model.geometry, Real(1), {RomatschkeStrickland<Real>(1, 1 / w_start)}});
    return solve_kinetic(model, flat.with_temperature(1), tau_end, tolerance);
  }

  [[nodiscard]] Real time_of(const Real& w) const {
    using namespace detail;
    if (!(w >= w_min_ && w <= w_max_)) reject({"w"}, w, {"outside the attractor's range of ", w_min_, " to ", w_max_});
    const auto excess = [&](const Real& s) -> Real {
      const auto state = solution_.at(exp(s));
      return log(state.tau / state.relaxation_time / w);
    };
    const Real end = log(solution_.tau_end()) - Real(1) / 1024;
    return exp(find_root<Real>(excess, {0, excess(0)}, {end, excess(end)}, 1));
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
