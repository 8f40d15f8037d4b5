/// @file
/// A first look at a profile: where it is, how smooth it is, and whether it can be solved at all.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "kinmix/transverse/detail/start/angular_moments.hpp"
#include "kinmix/transverse/detail/start/band_limit.hpp"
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
  /// @param fields whether they are wanted. The totals hardly see a cusp or a kink.
  /// @throws InvalidParameter if the profile is negative, not finite, empty, or too rough for the tolerance.
  Survey(const Description& profile, double tolerance, bool fields) : fields_(fields) {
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
      add_to_support(samples_.in_lab[k], peaks_[k], tolerance, profile.on_grid);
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
  [[nodiscard]] const FadingSinc& sinc() const { return sinc_; }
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

  /// What the interpolation of a grid may miss of its shortest waves, in tolerances. The totals hardly see those.
  static constexpr double missed_in_fields = 0.7;
  static constexpr double missed_in_totals = 10;

  /// @param last no finer samples follow, so a rough profile is refused.
  bool is_smooth(const Description& profile, double tolerance, bool last) {
    const Mesh& mesh = samples_.mesh;
    const auto holds = [&](const Numbers& values, const Numbers& scale, const std::string& name) {
      const double peak = largest_magnitude(scale);
      if (values.empty() || peak == 0) return true;
      if (const Extreme edge = largest_at_edge(values, mesh); !mesh.periodic && edge.size > tolerance * peak) {
        // A peak that the points have missed would make the edge look higher than it is.
        if (!last && shortest_waves(values, mesh).size > edge.size) return false;
        reject_at(name, values[edge.index], mesh, edge.index,
                  message({"is cut off by the vacuum outside, at ", rounded_up(edge.size / peak),
                           " of its peak; extend it, or make it periodic; ", tolerance_advice(edge.size / peak)}));
      }
      const double allowed = least_tolerance(values, scale, profile.on_grid, tolerance);
      if (allowed <= tolerance || !last) return allowed <= tolerance;
      const std::size_t place = shortest_waves(values, mesh).index;
      reject_at(name, values[place], mesh, place,
                message({"is too rough for the tolerance ", tolerance, "; ", tolerance_advice(allowed)}));
    };
    for (std::size_t k = 0; k < peaks_.size(); ++k) {
      if (!holds(samples_.in_lab[k], samples_.in_lab[k], profile.densities[k].name())) return false;
    }
    return holds(samples_.momentum[0], samples_.in_lab[0], "momentum density along x") &&
           holds(samples_.momentum[1], samples_.in_lab[0], "momentum density along y");
  }

  /// That which the roughness of the values allows, relative to `scale`.
  double least_tolerance(const Numbers& values, const Numbers& scale, bool on_grid, double tolerance) {
    const double peak = largest_magnitude(scale);
    if (on_grid) {
      const double unit = (fields_ ? missed_in_fields : missed_in_totals) * peak;
      return fit_fading(sinc_, values, samples_.mesh, tolerance * unit).size / unit;
    }
    const Extreme ripple = shortest_waves(values, samples_.mesh);
    return (fields_ ? ripple.size / peak : ripple.sum / sum_of_magnitudes(scale)) / ripple_of_jump;
  }

  /// Leaves out points that are small against the peak, as long as their sum is small against the total.
  void add_to_support(const Numbers& values, double peak, double tolerance, bool on_grid) {
    const auto sum_below = [&](double limit) {
      double sum = 0;
      for (const double value : values) sum += abs(value) <= limit ? abs(value) : 0;
      return sum;
    };
    const double allowed = dropped_part * tolerance * sum_of_magnitudes(values);
    double threshold = dropped_part * tolerance * peak;
    while (sum_below(threshold) > allowed) threshold /= 2;
    cover(values, samples_.mesh, threshold);
    if (!on_grid || samples_.mesh.periodic) return;
    const Mesh between = midpoints(samples_.mesh);
    cover(Resampling(samples_.mesh, between, sinc_)(values), between, dropped_part * tolerance * peak);
  }

  /// The function falls to the threshold somewhere before the next point.
  void cover(const Numbers& values, const Mesh& mesh, double threshold) {
    const auto counts = [&](double value) { return abs(value) > threshold; };
    for (int row = 0; row < mesh.y.count; ++row) {
      int first = 0;
      int last = mesh.x.count - 1;
      while (first <= last && !counts(values[mesh.index(first, row)])) ++first;
      while (first < last && !counts(values[mesh.index(last, row)])) --last;
      if (first > last) continue;
      for (const int side : {-1, 1}) {
        support_.add(mesh.x.at(first - 1), mesh.y.at(row + side));
        support_.add(mesh.x.at(last + 1), mesh.y.at(row + side));
      }
    }
  }

  void include(const Numbers& values) {
    const Widths own = widths_of(values, samples_.mesh, values);
    widths_ = {(std::min)(widths_.mean, own.mean), (std::min)(widths_.finest, own.finest)};
  }

  bool fields_;
  FadingSinc sinc_;
  AngularRule rule_;
  Samples samples_;
  Numbers peaks_;
  Support support_;
  Widths widths_;
  double largest_step_ = std::numeric_limits<double>::infinity();
};

}  // namespace kinmix::detail::plane
