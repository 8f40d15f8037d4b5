/// @file
/// A first look at a profile: where it is, how smooth it is, and whether it can be solved at all.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "kinmix/transverse/detail/start/angular_moments.hpp"
#include "kinmix/transverse/detail/start/smoothness.hpp"
#include "kinmix/transverse/detail/support.hpp"

namespace kinmix::detail::plane {

/// The next number above with one digit, for a message that names a tolerance.
inline double rounded_up(double value) {
  const double unit = pow(10.0, std::floor(std::log10(value)));
  return (std::floor(value / unit) + 1) * unit;
}

constexpr double tightest_tolerance = 1e-7;
constexpr double loosest_tolerance = 0.01;

inline void require_plane_tolerance(double tolerance) {
  if (tolerance >= tightest_tolerance && tolerance <= loosest_tolerance) return;
  reject({"tolerance"}, tolerance,
         {"in the transverse plane it must be between ", tightest_tolerance, " and ", loosest_tolerance});
}

inline std::string tolerance_advice(double allowed) {
  return allowed >= loosest_tolerance ? "no tolerance would allow it"
                                      : message({"a tolerance of ", rounded_up(allowed), " would allow it"});
}

/// The densities of a profile on a mesh that resolves them.
struct Samples {
  Mesh mesh;
  std::vector<Numbers> at_rest;     ///< E and each n.
  std::vector<Numbers> in_lab;      ///< T^ττ and each N^τ, or for a velocity Eγ² and nγ.
  std::array<Numbers, 2> momentum;  ///< T^τx and T^τy, or Eγu. They are empty at rest.
};

inline Samples sample(const Description& profile, const Mesh& mesh, const AngularRule& rule) {
  Samples samples{mesh, {}, {}, {}};
  if (profile.has_distribution()) {
    const std::vector<Numbers> fields = angular_moments(profile, mesh, rule);
    samples.at_rest = rest_densities(fields);
    samples.momentum = {fields[tx], fields[ty]};
    samples.in_lab = {fields[tt]};
    for (std::size_t c = stress_components; c < fields.size(); c += current_components)
      samples.in_lab.push_back(fields[c]);
    return samples;
  }
  for (const Density& density : profile.densities) samples.at_rest.push_back(values_of(density, mesh));
  samples.in_lab = samples.at_rest;
  if (!profile.moves()) return samples;
  const Velocities u(profile, mesh);
  for (std::size_t i = 0; i < mesh.size(); ++i) {
    for (Numbers& values : samples.in_lab) values[i] *= u.t[i];
    samples.momentum[0].push_back(samples.in_lab[0][i] * u.x[i]);
    samples.momentum[1].push_back(samples.in_lab[0][i] * u.y[i]);
    samples.in_lab[0][i] *= u.t[i];
  }
  return samples;
}

class Survey {
 public:
  /// @throws InvalidParameter if the profile is negative, not finite, empty, or too rough for the tolerance.
  Survey(const Description& profile, double tolerance) {
    require_plane_tolerance(tolerance);
    if (profile.has_distribution()) rule_ = angular_rule(profile, tolerance);
    for (int count = profile.has_distribution() ? fewest_points / 2 : fewest_points;; count *= 2) {
      const Mesh& region = profile.region;
      const Axis axis = Axis::around(0, region.x.length() / count, count);
      samples_ = sample(profile, profile.on_grid ? region : Mesh{axis, axis, region.periodic}, rule_);
      peaks_.clear();
      for (const Numbers& values : samples_.in_lab) peaks_.push_back(largest_magnitude(values));
      const bool last = profile.on_grid || count == most_points;
      if (peaks_[0] == 0 && last) reject({"energy density"}, 0, {"it must be positive somewhere"});
      if (peaks_[0] > 0 && is_smooth(profile, tolerance, last)) break;
      largest_step_ = samples_.mesh.x.step * 2;
    }
    for (std::size_t k = 0; k < peaks_.size(); ++k) {
      if (peaks_[k] == 0) continue;
      add_to_support(samples_.in_lab[k], peaks_[k], tolerance);
      include(samples_.in_lab[k]);
    }
    for (const Numbers& values : samples_.momentum) {
      if (!values.empty())
        widths_.finest = (std::min)(widths_.finest, widths_of(values, samples_.mesh, samples_.in_lab[0]).finest);
    }
  }

  [[nodiscard]] const Samples& samples() const { return samples_; }
  [[nodiscard]] const Support& support() const { return support_; }
  [[nodiscard]] const AngularRule& rule() const { return rule_; }
  [[nodiscard]] const Widths& widths() const { return widths_; }

  /// Of T^ττ and of each |N^τ|.
  [[nodiscard]] const Numbers& peaks() const { return peaks_; }

  /// A mesh with a longer step is known to miss something.
  [[nodiscard]] double largest_step() const { return largest_step_; }

 private:
  static constexpr int fewest_points = 96;      ///< Along an axis. They resolve a Gaussian that fills its square.
  static constexpr int most_points = 1536;      ///< A march on more would be beyond the limits anyway.
  static constexpr double dropped_part = 0.02;  ///< Of the tolerance: what may lie outside the support.

  /// A jump of height 1 has this much in the shortest waves.
  static constexpr double ripple_of_jump = 0.05;

  /// A grid is the band-limited function, which has no jumps. But its shortest waves ring on into the vacuum, where
  /// they are cut off at less than this part of their height.
  static constexpr double ripple_in_vacuum = 0.2;

  [[nodiscard]] bool is_smooth(const Description& profile, double tolerance, bool last) const {
    const Mesh& mesh = samples_.mesh;
    const auto holds = [&](const Numbers& values, double peak, const std::string& name) {
      if (values.empty() || peak == 0) return true;
      if (const Extreme edge = largest_at_edge(values, mesh); !mesh.periodic && edge.size > tolerance * peak) {
        // A peak that the points have missed would make the edge look higher than it is.
        if (!last && shortest_waves(values, mesh).size > edge.size) return false;
        reject_at(name, values[edge.index], mesh, edge.index,
                  message({"is cut off by the vacuum outside, at ", rounded_up(edge.size / peak),
                           " of its peak; extend it, or make it periodic; ", tolerance_advice(edge.size / peak)}));
      }
      const Extreme ripple = shortest_waves(values, mesh);
      const double allowed = ripple.size / peak * (profile.on_grid ? ripple_in_vacuum : 1 / ripple_of_jump);
      if (allowed > tolerance && last) {
        reject_at(name, values[ripple.index], mesh, ripple.index,
                  message({"is too rough for the tolerance ", tolerance, "; ", tolerance_advice(allowed)}));
      }
      return allowed <= tolerance;
    };
    for (std::size_t k = 0; k < peaks_.size(); ++k) {
      if (!holds(samples_.in_lab[k], peaks_[k], profile.densities[k].name())) return false;
    }
    return holds(samples_.momentum[0], peaks_[0], "momentum density along x") &&
           holds(samples_.momentum[1], peaks_[0], "momentum density along y");
  }

  /// Leaves out points that are small against the peak, as long as their sum is small against the total.
  void add_to_support(const Numbers& values, double peak, double tolerance) {
    const auto sum_below = [&](double limit) {
      double sum = 0;
      for (const double value : values) sum += abs(value) <= limit ? abs(value) : 0;
      return sum;
    };
    const double allowed = dropped_part * tolerance * sum_below(peak);
    double threshold = dropped_part * tolerance * peak;
    while (sum_below(threshold) > allowed) threshold /= 2;
    const Mesh& mesh = samples_.mesh;
    const auto counts = [&](double value) { return abs(value) > threshold; };
    for (int row = 0; row < mesh.y.count; ++row) {
      int first = 0;
      int last = mesh.x.count - 1;
      while (first <= last && !counts(values[mesh.index(first, row)])) ++first;
      while (first < last && !counts(values[mesh.index(last, row)])) --last;
      if (first > last) continue;
      support_.add(mesh.x.at(first), mesh.y.at(row));
      support_.add(mesh.x.at(last), mesh.y.at(row));
    }
  }

  void include(const Numbers& values) {
    const Widths own = widths_of(values, samples_.mesh, values);
    widths_ = {(std::min)(widths_.mean, own.mean), (std::min)(widths_.finest, own.finest)};
  }

  AngularRule rule_;
  Samples samples_;
  Numbers peaks_;
  Support support_;
  Widths widths_;
  double largest_step_ = std::numeric_limits<double>::infinity();
};

}  // namespace kinmix::detail::plane
