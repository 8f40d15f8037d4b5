/// @file
/// From waves to a Gaussian spot.
///
/// Seen along one axis, a spot ends at some |x| = L. Its transform F(k) = wave(k) exp(−k²σ²/2) is then fixed by its
/// values at multiples of π/L, through Shannon's series. So a few dozen waves serve for an integral over k that
/// needs hundreds of nodes.
#pragma once

// Physics codes often define pi as a macro, and Boost uses it as a name.
#pragma push_macro("pi")
#undef pi
#include <boost/math/special_functions/bessel.hpp>
#pragma pop_macro("pi")

#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/numerics/detail/plane_rule.hpp"
#include "kinmix/response/detail/wave_solver.hpp"

namespace kinmix::detail {

/// The columns of waves at k = 0, 1, 2, … times a spacing, or of their transform at the nodes of the integral.
template <class Real>
using WaveSamples = std::vector<std::vector<Real>>;

/// The x at which exp(−x²/2) no longer counts.
template <class Real>
Real gaussian_reach(const Real& tolerance) {
  constexpr int margin = 16;  // A spot spreads, and its peak falls.
  return sqrt(2 * log(margin / tolerance));
}

/// The tolerance that a wave needs, given its weight in a spot.
template <class Real>
Real weighted_tolerance(const Real& tolerance, const Real& k_times_width) {
  return max<Real>(tolerance, min<Real>(tolerance * exp(square(k_times_width) / 2) / 4, Real(1) / 10000));
}

template <class Real>
class RadialTransform {
 public:
  /// J₀, J₁ and J₂ at each node.
  using Kernel = std::vector<std::array<Real, 3>>;

  /// The nodes of ∫ k dk/2π, up to where the Gaussian exp(−k²σ²/2) no longer counts.
  /// @param width σ.
  /// @param reach L.
  RadialTransform(const Real& width, const Real& reach, const Real& tolerance) : width_(width), reach_(reach) {
    const auto& rule = PanelRule<Real>::get();
    const Real highest = gaussian_reach(tolerance) / width;
    // The integrand has frequencies up to 2L, and a panel integrates about one radian for each of its nodes.
    const auto panels = static_cast<int>(static_cast<double>(highest * 2 * reach / panel_order<Real>)) + 1;
    for (int panel = 0; panel < panels; ++panel) {
      for (int j = 0; j < panel_order<Real>; ++j) {
        const Real k = highest * (Real(panel) + rule.nodes[j]) / Real(panels);
        nodes_.push_back({k, k * highest * rule.weights[j] / (Real(2 * panels) * half_turn<Real>())});
      }
    }
  }

  /// J₀, J₁ and J₂ of kr at the nodes. Empty beyond the reach, where the spot is 0.
  [[nodiscard]] Kernel kernel(const Real& radius) const {
    using Policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    require_not_negative({"r"}, radius);
    Kernel result;
    if (radius >= reach_) return result;
    for (const auto& node : nodes_) {
      const Real x = node.place * radius;
      const Real j0 = boost::math::cyl_bessel_j(0, x, Policy());
      const Real j1 = boost::math::cyl_bessel_j(1, x, Policy());
      result.push_back({j0, j1, x > 0 ? Real(2 * j1 / x - j0) : Real(0)});
    }
    return result;
  }

  /// k dk F(k)/2π at the nodes. Scalars are even in k, and vectors odd.
  /// @param spacing at most π/L.
  [[nodiscard]] WaveSamples<Real> spectrum(WaveSamples<Real> waves, const Real& spacing) const {
    using std::sin;
    const std::size_t columns = waves[0].size();
    for (std::size_t n = 0; n < waves.size(); ++n) {
      const Real gaussian = exp(-square(spacing * Real(n) * width_) / 2) / (n == 0 ? 2 : 1);
      for (Real& value : waves[n]) value *= gaussian;
    }
    WaveSamples<Real> result(nodes_.size(), std::vector<Real>(columns, Real(0)));
    std::vector<std::size_t> parity(columns);
    for (std::size_t c = 0; c < columns; ++c) parity[c] = is_vector_column(c) ? 1 : 0;
    for (std::size_t m = 0; m < nodes_.size(); ++m) {
      const Real x = nodes_[m].place / spacing;
      const Real nearest = ceil(x - Real(1) / 2);
      const bool even = static_cast<long>(static_cast<double>(nearest)) % 2 == 0;
      Real sine = sin(half_turn<Real>() * (x - nearest)) / (even ? half_turn<Real>() : -half_turn<Real>());
      for (std::size_t n = 0; n < waves.size(); ++n, sine = -sine) {
        const Real ahead = x == Real(n) ? Real(1) : Real(sine / (x - Real(n)));
        const Real behind = sine / (x + Real(n));
        const std::array<Real, 2> weights{nodes_[m].weight * (ahead + behind), nodes_[m].weight * (ahead - behind)};
        for (std::size_t c = 0; c < columns; ++c) result[m][c] += weights[parity[c]] * waves[n][c];
      }
    }
    return result;
  }

  /// The columns at one radius. Scalars go with J₀ and vectors with J₁, and
  /// δP_r, δP_φ = ½ (δP_x + δP_y) J₀ ∓ ½ (δP_x − δP_y) J₂.
  static std::vector<Real> columns(const WaveSamples<Real>& spectrum, const Kernel& kernel) {
    std::vector<Real> result(spectrum[0].size(), Real(0));
    for (std::size_t c = 0; c < result.size(); ++c) {
      const std::size_t order = is_vector_column(c) ? 1 : 0;
      Real sum = 0;
      for (std::size_t m = 0; m < kernel.size(); ++m) sum += spectrum[m][c] * kernel[m][order];
      result[c] = sum;
    }
    Real tensor = 0;
    for (std::size_t m = 0; m < kernel.size(); ++m)
      tensor += (spectrum[m][x_pressure_amplitude] - spectrum[m][y_pressure_amplitude]) * kernel[m][2];
    const Real sum = result[x_pressure_amplitude] + result[y_pressure_amplitude];
    result[x_pressure_amplitude] = (sum - tensor) / 2;
    result[y_pressure_amplitude] = (sum + tensor) / 2;
    return result;
  }

 private:
  Real width_;
  Real reach_;
  std::vector<AxisNode<Real>> nodes_;
};

}  // namespace kinmix::detail
