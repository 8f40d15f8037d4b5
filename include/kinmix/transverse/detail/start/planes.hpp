/// @file
/// The start of a march: the energy and the charges of a profile in each direction.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "kinmix/numerics/detail/host/parallel_for.hpp"
#include "kinmix/transverse/detail/start/survey.hpp"

namespace kinmix::detail::plane {

/// The points at which a profile is read for a mesh, and the way from them to the mesh.
class Reading {
 public:
  Reading(const Description& profile, const Survey& survey, const Mesh& mesh) : mesh_(mesh), points_(mesh) {
    if (!mesh.periodic) {
      const Support& support = survey.support();
      const double extent = profile.on_grid ? std::numeric_limits<double>::infinity() : profile.region.x.length() / 2;
      column_ = narrow(points_.x, support.left(), support.right(), extent);
      row_ = narrow(points_.y, support.bottom(), support.top(), extent);
    }
    window_ = points_;
    if (!profile.on_grid) return;
    resampling_.emplace(profile.region, window_, survey.sinc());
    points_ = profile.region;
  }

  [[nodiscard]] const Mesh& points() const { return points_; }

  [[nodiscard]] Numbers on_mesh(const Numbers& at_points) const {
    const Numbers values = resampling_ ? (*resampling_)(at_points) : at_points;
    Numbers result(mesh_.size());
    for (int row = 0; row < window_.y.count; ++row)
      std::copy_n(values.data() + window_.index(0, row), window_.x.count, &result[mesh_.index(column_, row_ + row)]);
    return result;
  }

 private:
  /// Keeps the points around an interval that lie within the extent, and returns how many it drops before them.
  static int narrow(Axis& axis, double low, double high, double extent) {
    constexpr int margin = 3;  // In steps. There a profile has fallen further, and is cut off more gently.
    const auto place = [&](double x) { return (std::clamp(x, -extent, extent) - axis.first) / axis.step; };
    const int first = (std::max)(static_cast<int>(ceil(place(low - margin * axis.step))), 0);
    const int last = (std::min)(static_cast<int>(std::floor(place(high + margin * axis.step))), axis.count - 1);
    axis = {axis.at(first), axis.step, last - first + 1};
    return first;
  }

  Mesh mesh_;
  Mesh points_;
  Mesh window_;  ///< The part of the mesh that has matter.
  int column_ = 0;
  int row_ = 0;
  std::optional<Resampling> resampling_;
};

/// The distribution of Romatschke and Strickland is an isotropic one with p_z squeezed by ε = 1/√(1 + ξ). For the polar
/// angle θ before the squeeze, D² = cos²θ + ε² sin²θ and w = D²(u·v)² + (1 − ε²) sin²θ, it has v_T = cos θ/D, the
/// energy D cos θ dθ/w² and the charge cos θ dθ/w^(3/2). At rest w is 1. That holds also for ε = 0, which is P_L = 0.
struct SqueezedRule {
  struct Node {
    double speed;
    double squeeze;  ///< D².
    double across;   ///< (1 − ε²) sin²θ.
    double energy;
    double charge;
  };
  std::vector<Node> nodes;  ///< Their energies and charges add up to 1.

  SqueezedRule(double xi, int count) {
    const Rule polar = polar_rule(count);
    double total = 0;
    for (std::size_t q = 0; q < polar.nodes.size(); ++q) {
      const double cosine = cos(polar.nodes[q]);
      const double sine_squared = square(std::sin(polar.nodes[q]));
      const double squeeze = square(cosine) + sine_squared / (1 + xi);
      const double weight = cosine * polar.weights[q];
      nodes.push_back({cosine / sqrt(squeeze), squeeze, 1 - squeeze, weight * sqrt(squeeze), weight});
      total += nodes.back().energy;
    }
    for (Node& node : nodes) node.energy /= total;
  }
};

/// Receives the number of a plane, and its values as a factor times values on the mesh.
using PlaneSink = std::function<void(std::size_t, const Numbers&, double)>;

class StartPlanes {
 public:
  StartPlanes(const Description& profile, const Survey& survey, const Mesh& mesh, const Directions& directions)
      : profile_(profile),
        directions_(directions),
        reading_(profile, survey, mesh),
        speeds_(directions.speeds().size()),
        // The shares are polynomials of the degree of the number of speeds, and so more speeds also test these rules.
        polar_(polar_rule(survey.rule().polar + static_cast<int>(speeds_))),
        squeezed_(profile.xi, 4 * static_cast<int>(speeds_) + 8) {
    if (profile.moves()) velocities_.emplace(profile, reading_.points());
  }

  /// Gives the planes of the energy, or of a charge.
  void fill(std::size_t density, const PlaneSink& sink, const ParallelFor& parallel) const {
    const Density& given = profile_.densities[density];
    const std::size_t azimuths = directions_.cosines().size();
    const Numbers at_rest = given.at_rest ? values_of(given, reading_.points()) : Numbers();
    if (given.at_rest && !velocities_) return fill_at_rest(reading_.on_mesh(at_rest), density == 0, sink, parallel);
    for (std::size_t a = 0; a < azimuths; ++a) {
      allow_interruption();
      std::vector<Numbers> planes(speeds_, Numbers(reading_.points().size()));
      if (given.at_rest) {
        add_moving(at_rest, density == 0, a, planes);
      } else {
        add_distribution(given, full_turn * static_cast<double>(a) / static_cast<double>(azimuths), planes);
      }
      for (std::size_t j = 0; j < speeds_; ++j)
        sink(a * speeds_ + j, reading_.on_mesh(planes[j]), 1 / static_cast<double>(azimuths));
    }
  }

 private:
  void fill_at_rest(const Numbers& values, bool is_energy, const PlaneSink& sink, const ParallelFor& parallel) const {
    const auto azimuths = static_cast<double>(directions_.cosines().size());
    Numbers parts(speeds_);
    for (const auto& node : squeezed_.nodes)
      add_multiple(is_energy ? node.energy : node.charge, directions_.shares(node.speed).data(), parts);
    for_each_task(parallel, directions_.size(), [&](std::size_t d) { sink(d, values, parts[d % speeds_] / azimuths); });
  }

  void add_moving(const Numbers& at_rest, bool is_energy, std::size_t azimuth, std::vector<Numbers>& planes) const {
    const Velocities& u = *velocities_;
    Numbers values(at_rest.size());
    for (const auto& node : squeezed_.nodes) {
      const double x = node.speed * directions_.cosines()[azimuth];
      const double y = node.speed * directions_.sines()[azimuth];
      for (std::size_t i = 0; i < values.size(); ++i) {
        const double w = node.squeeze * square(u.t[i] - x * u.x[i] - y * u.y[i]) + node.across;
        values[i] = at_rest[i] / (w * (is_energy ? w : sqrt(w)));
      }
      share_out(values, node.speed, is_energy ? node.energy : node.charge, planes);
    }
  }

  void add_distribution(const Density& given, double phi, std::vector<Numbers>& planes) const {
    for (std::size_t q = 0; q < polar_.nodes.size(); ++q) {
      const double speed = cos(polar_.nodes[q]);
      share_out(values_of(given, reading_.points(), phi, std::sin(polar_.nodes[q])), speed,
                2 * full_turn * speed * polar_.weights[q], planes);
    }
  }

  void share_out(const Numbers& values, double speed, double weight, std::vector<Numbers>& planes) const {
    const Numbers shares = directions_.shares(speed);
    for (std::size_t j = 0; j < speeds_; ++j) add_multiple(weight * shares[j], values.data(), planes[j]);
  }

  const Description& profile_;
  const Directions& directions_;
  Reading reading_;
  std::size_t speeds_;
  Rule polar_;
  SqueezedRule squeezed_;
  std::optional<Velocities> velocities_;
};

}  // namespace kinmix::detail::plane
