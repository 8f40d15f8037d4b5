/// @file
/// Integrals of functions with kinks, on which a trapezoid rule converges slowly. The kinks are found first, and
/// Boost's Gauss-Kronrod rule takes the smooth pieces between them.
#pragma once

// Physics codes often define pi as a macro, and Boost uses it as a name.
#pragma push_macro("pi")
#undef pi
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <utility>
#pragma pop_macro("pi")

#include <cstddef>
#include <vector>

#include "kinmix/numerics/detail/roots.hpp"

namespace kinmix::detail {

/// Adds to `cuts` the places where `function` crosses `level`.
/// @param scan its values at increasing places, so close that each extremum between them shows as one among them.
/// @param tolerance that of the integral which is to be cut.
template <class Real>
void add_crossings(const RealFunction<Real>& function, const std::vector<Evaluated<Real>>& scan, const Real& level,
                   const Real& tolerance, std::vector<Real>& cuts) {
  // A kink that is misplaced by δ leaves an error of the order of δ².
  const Real size = sqrt(tolerance) / (64 * epsilon<Real>());
  const auto excess = [&](const Real& x) -> Real { return function(x) - level; };
  const auto at = [&](std::size_t k) { return Evaluated<Real>{scan[k].x, scan[k].value - level}; };
  const auto cut_if_crossed = [&](const Evaluated<Real>& low, const Evaluated<Real>& high) {
    if ((low.value < 0) != (high.value < 0)) cuts.push_back(find_root<Real>(excess, low, high, size));
  };
  for (std::size_t k = 0; k + 1 < scan.size(); ++k) {
    const Evaluated<Real> before = at(k > 0 ? k - 1 : 0);
    const Evaluated<Real> here = at(k);
    const Evaluated<Real> after = at(k + 1);
    cut_if_crossed(here, after);
    // Where the scan comes near the level and turns back, the function may cross it twice in between.
    const Real sign = here.value < 0 ? -1 : 1;
    const Real distance = sign * here.value;
    if (distance > sign * before.value || distance >= sign * after.value) continue;
    if (2 * distance > max<Real>(sign * before.value, sign * after.value)) continue;
    const Real x = find_maximum<Real>([&](const Real& y) -> Real { return -sign * excess(y); }, before.x, after.x);
    const Evaluated<Real> nearest{x, excess(x)};
    cut_if_crossed(before, nearest);
    cut_if_crossed(nearest, after);
  }
}

/// ∫ f dx over one smooth piece. It is halved until the error of each part is below `allowed`.
template <class Real>
Real piece_integral(const RealFunction<Real>& f, const Real& low, const Real& high, const Real& allowed) {
  constexpr unsigned nodes = 21;  // The fastest at ten digits, since most pieces are short or hold little.
  constexpr int most_parts = 2000;
  Real sum = 0;
  std::vector<std::pair<Real, Real>> parts{{low, high}};
  for (int count = 0; !parts.empty(); ++count) {
    if (count == most_parts) fail<ConvergenceError>({"an integral over the momentum did not reach its tolerance"});
    const Real middle = (parts.back().first + parts.back().second) / 2;
    const Real half = (parts.back().second - parts.back().first) / 2;
    // Boost's estimate of the error is that on [−1, 1], whatever the bounds.
    const auto scaled = [&](const Real& x) -> Real { return half * f(Real(middle + half * x)); };
    Real error = 0;
    const Real value =
        boost::math::quadrature::gauss_kronrod<Real, nodes>::integrate(scaled, Real(-1), Real(1), 0, Real(0), &error);
    if (error <= allowed) {
      sum += value;
      parts.pop_back();
    } else {
      const Real end = std::exchange(parts.back().second, middle);
      parts.emplace_back(middle, end);
    }
  }
  return sum;
}

}  // namespace kinmix::detail
