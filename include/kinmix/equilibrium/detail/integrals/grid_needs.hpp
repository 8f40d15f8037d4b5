/// @file
/// How fine and how long a momentum grid must be.
///
/// The grid is u = scale · sinh t with t = step, 2·step, …, where u is p/m, or p/T without mass. The trapezoid rule in
/// t has the error exp(−2πd/step), with d the half-width of the strip in which the integrand is analytic and bounded
/// (Trefethen and Weideman, SIAM Review 56, 385). These are estimates of exponents, so `double` serves every precision.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "kinmix/policies/any_statistics.hpp"

namespace kinmix::detail {

struct GridNeeds {
  double scale = 1;
  double step = 1;
  double reach = 0;  ///< The largest u.

  void include(const GridNeeds& other) {
    scale = (std::min)(scale, other.scale);
    step = (std::min)(step, other.step);
    reach = (std::max)(reach, other.reach);
  }
  [[nodiscard]] bool meets(const GridNeeds& other) const {
    return scale <= other.scale && step <= other.step && reach >= other.reach;
  }
  [[nodiscard]] double nodes() const { return std::asinh(reach / scale) / step; }
};

/// The needs of integrals ∫ d³p Eᵏ f, for k from `lowest_power` to `highest_power`, at the accuracy exp(−e_folds).
class GridPlanner {
 public:
  explicit GridPlanner(double e_folds, int lowest_power = 0, int highest_power = 2)
      : e_folds_(e_folds), lowest_power_(lowest_power), degree_(3 + (std::max)({2, highest_power, -lowest_power})) {
    // The powers of the momentum raise the integrand off the real axis, and push its tail outward.
    envelope_ = e_folds + 0.62 * degree_ * std::log(2 * e_folds + degree_);
    // Beyond x = e + d + d ln(x/d) lies at most exp(−e) of ∫ xᵈ⁻¹ exp(−x) dx, by Chernoff's bound.
    const double rough_tail = e_folds + degree_ + std::sqrt(1.5 * degree_ * e_folds);
    tail_ = e_folds + degree_ + degree_ * std::log(rough_tail / degree_);
  }

  [[nodiscard]] double e_folds() const { return e_folds_; }
  [[nodiscard]] int degree() const { return degree_; }

  /// The kinetic energy, in units of T, beyond which a built-in distribution no longer counts.
  /// @param gap (m − μ)/T.
  [[nodiscard]] double kinetic_reach(Family family, double gap) const {
    return family == Family::fermi && gap < 0 ? tail_ - gap : tail_;
  }

  /// u at a kinetic energy given in units of T, where z = m/T.
  static double momentum(double z, double kinetic) {
    return z > 0 ? std::sqrt(kinetic / z) * std::sqrt(kinetic / z + 2) : kinetic;
  }

  /// step = 2πd/e_folds, where d is the distance from the real axis of t to the nearest pole or to where f blows up.
  /// @param z m/T.
  /// @param gap (m − μ)/T.
  [[nodiscard]] GridNeeds needs(Family family, double z, double gap, bool charged) const {
    GridNeeds needs;
    needs.reach = momentum(z, kinetic_reach(family, gap));
    // The Boltzmann factor alone: its Fourier transform in rapidity is the Bessel function K_iω(z). This step
    // holds at any smaller scale too: the factor stays bounded up to Im t = π/2, and decays as a Gaussian up to π/4.
    needs.step = turn / (z > 0.81 * envelope_ ? std::sqrt(2 * envelope_ * z) : 4 * (envelope_ + z) / turn);
    if (z == 0) {
      // The integrand has a kink at p = 0, whose error is a power of the scale.
      const int power = family != Family::bose ? 3 : charged ? 1 : 2;
      needs.scale = std::exp(-e_folds_ / (std::max)(1, power + lowest_power_));
    }
    if (gap > e_folds_) return needs;  // The poles of quantum statistics weigh exp(−gap).
    if (family == Family::fermi) limit_step(needs, pole_distance(z, gap, turn / 2), gap);
    if (family == Family::bose && z > 0) {
      limit_step(needs, pole_distance(z, gap, turn), gap);
      if (gap < z) avoid_imaginary_pole(needs, std::sqrt(gap / z * (2 - gap / z)), gap);
    }
    return needs;
  }

  /// The same for a Gaussian in p/Λ, at z = m/Λ. If `singular`, it is divided by p.
  [[nodiscard]] GridNeeds gaussian_needs(double z, bool singular) const {
    const double unit = z > 0 ? 1 / z : 1;
    GridNeeds needs{(std::min)(unit, 1.0) / 2, turn * turn / 8 / envelope_, unit * std::sqrt(1.5 * tail_)};
    // An integrand that is odd in p has a kink at 0, whose error is a power of the scale.
    const int power = (singular ? 2 : 3) + (z > 0 ? 0 : lowest_power_);
    if (singular || z == 0) needs.scale *= std::exp(-e_folds_ / (std::max)(1, power));
    return needs;
  }

  /// Allows for a singularity at u = i·distance: by a finer step, or by a scale that moves it to Im t = π/2.
  void avoid_imaginary_pole(GridNeeds& needs, double distance, double gap = 0) const {
    if (distance >= needs.scale) return;
    GridNeeds finer = needs;
    limit_step(finer, std::asin(distance / needs.scale), gap);
    if (finer.step == needs.step) return;
    needs.scale = distance;
    if (finer.nodes() < needs.nodes()) needs = finer;
  }

 private:
  static constexpr double turn = 6.283185307179586;

  /// Im t of the pole at (E − μ)/T = i·height. A smaller scale only moves it further out.
  static double pole_distance(double z, double gap, double height) {
    const double inner = std::sqrt(gap * gap + height * height);
    const double outer = std::sqrt((2 * z - gap) * (2 * z - gap) + height * height);
    return gap >= z ? turn : std::acos(2 * (z - gap) / (inner + outer));
  }

  void limit_step(GridNeeds& needs, double distance, double gap) const {
    needs.step = (std::min)(needs.step, turn * distance / (e_folds_ + 3 + (std::max)(gap, 0.0)));
  }

  double e_folds_;
  int lowest_power_;
  int degree_;
  double envelope_ = 0;
  double tail_ = 0;
};

/// The largest grid that is worth building.
template <class Real>
constexpr int most_grid_nodes = 4000 * (std::max)(15, std::numeric_limits<Real>::digits10);

/// The needs of a user's statistics, whose tail and poles are unknown: they are measured on its own integrals.
template <class Real>
KINMIX_DETAIL_HINT(cold)
GridNeeds measured_needs(const GridPlanner& planner, const Statistics<Real>& statistics, const Real& z, const Real& gap,
                         bool charged) {
  GridNeeds needs = planner.needs(statistics.condenses() ? Family::bose : Family::boltzmann, static_cast<double>(z),
                                  static_cast<double>(gap), charged);
  const Real accuracy = exp(-Real(planner.e_folds()));

  Real kinetic = 1;
  for (Real peak = 0;; kinetic *= Real(5) / 4) {
    const Real density = statistics.occupation(gap + kinetic) * integer_power(kinetic, planner.degree() - 1);
    if (!(kinetic * epsilon<Real>() < 1) || !isfinite(density)) {
      fail<NoSolution>(
          {"a statistics policy falls too slowly: its integrals have not converged at x = ", gap + kinetic});
    }
    peak = (std::max)(peak, density);
    if (density <= accuracy * peak) break;
  }
  needs.reach = GridPlanner::momentum(static_cast<double>(z), static_cast<double>(kinetic));

  const auto integrate = [&] {
    if (!(needs.nodes() < most_grid_nodes<Real>)) {
      fail<ConvergenceError>({"a statistics policy is not smooth enough to integrate at (m - mu)/T = ", gap});
    }
    typename Statistics<Real>::Mode sum{0, 0};
    for (int k = 1, count = static_cast<int>(needs.nodes()) + 1; k <= count; ++k) {
      const Real t = Real(needs.step) * Real(k);
      const Real u = Real(needs.scale) * sinh(t);
      const Real energy = z > 0 ? Real(z * u * u / (1 + sqrt(1 + u * u))) : u;
      const auto mode = statistics.custom_mode(gap + energy);
      const Real measure = u * u * Real(needs.step) * cosh(t);
      sum.occupation += measure * mode.occupation * energy;
      sum.response += measure * mode.response * energy;
    }
    return sum;
  };
  // Two steps must agree; the finer one is kept.
  const Real allowed = accuracy + 16 * epsilon<Real>() * (4 + abs(gap));
  for (auto coarse = integrate();;) {
    needs.step *= 0.75;
    const auto fine = integrate();
    if (abs(fine.occupation - coarse.occupation) <= allowed * fine.occupation &&
        abs(fine.response - coarse.response) <= 8 * allowed * fine.response) {
      return needs;
    }
    coarse = fine;
  }
}

}  // namespace kinmix::detail
