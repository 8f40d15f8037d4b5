/// @file
/// T^μν and N^μ of a distribution that a user gives for each direction.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/numerics/detail/host/interruption.hpp"
#include "kinmix/transverse/detail/directions.hpp"
#include "kinmix/transverse/detail/moments.hpp"
#include "kinmix/transverse/detail/start/description.hpp"

namespace kinmix::detail::plane {

/// The numbers of directions that integrate a distribution.
struct AngularRule {
  int azimuths = 8;
  int polar = 8;
};

/// In the order of Component.
/// @param sign of the v_z that stand for both.
inline std::vector<Numbers> angular_moments(const Description& profile, const Mesh& mesh, const AngularRule& rule,
                                            double sign = 1) {
  std::vector<Numbers> fields(component_count(profile.densities.size() - 1), Numbers(mesh.size()));
  const Rule polar = polar_rule(rule.polar);
  for (int a = 0; a < rule.azimuths; ++a) {
    allow_interruption();
    const double phi = full_turn * a / rule.azimuths;
    for (std::size_t q = 0; q < polar.nodes.size(); ++q) {
      const double v_z = std::sin(polar.nodes[q]);
      const double speed = cos(polar.nodes[q]);
      const double x = speed * cos(phi);
      const double y = speed * std::sin(phi);
      const std::array<double, stress_components> factors{1, x, y, x * x, x * y, y * y, v_z * v_z};
      const double solid_angle = 2 * speed * polar.weights[q] * full_turn / rule.azimuths;
      for (std::size_t k = 0, field = 0; k < profile.densities.size(); ++k) {
        const Numbers values = values_of(profile.densities[k], mesh, phi, sign * v_z);
        for (std::size_t c = 0; c < (k == 0 ? factors.size() : current_components); ++c)
          add_multiple(solid_angle * factors[c], values.data(), fields[field++]);
      }
    }
  }
  return fields;
}

/// E and each n in Landau's frame.
inline std::vector<Numbers> rest_densities(const std::vector<Numbers>& fields) {
  const std::size_t charges = (fields.size() - stress_components) / current_components;
  std::vector<Numbers> densities(1 + charges, Numbers(fields[tt].size()));
  for (std::size_t i = 0; i < fields[tt].size(); ++i) {
    if (fields[tt][i] <= 0) continue;
    const Frame<double> frame = landau_frame(over_energy(stress_at(fields, i)));
    densities[0][i] = frame.energy * fields[tt][i];
    for (std::size_t c = 0; c < charges; ++c) {
      const Numbers* current = &fields[component_count(c)];
      densities[1 + c][i] = (current[0][i] - frame.x * current[1][i] - frame.y * current[2][i]) /
                            sqrt(1 - square(frame.x) - square(frame.y));
    }
  }
  return densities;
}

/// Doubles each number of directions until the moments at a few places stay as they are.
/// @throws InvalidParameter if the distribution is too narrow for that, or not even in v_z.
inline AngularRule angular_rule(const Description& profile, double tolerance) {
  constexpr int places = 15;  // Along an axis. An odd number has the middle.
  constexpr int most = 1024;
  constexpr double part = 0.05;  // Of the tolerance.
  const Axis axis = Axis::around(0, profile.region.x.length() / places, places);
  const Mesh mesh{axis, axis, profile.region.periodic};
  const auto distance = [](const std::vector<Numbers>& fields, std::vector<Numbers> others) {
    for (std::size_t c = 0; c < fields.size(); ++c) add_multiple(-1, fields[c].data(), others[c]);
    return relative_size(others, fields);
  };
  AngularRule rule;
  std::vector<Numbers> known = angular_moments(profile, mesh, rule);
  for (int AngularRule::*count : {&AngularRule::polar, &AngularRule::azimuths, &AngularRule::polar}) {
    for (;;) {
      AngularRule finer = rule;
      finer.*count *= 2;
      std::vector<Numbers> found = angular_moments(profile, mesh, finer);
      const double change = distance(found, known);
      if (change <= part * tolerance) break;
      if (finer.*count == most) {
        reject({"tolerance"}, tolerance,
               {"the distribution is too narrow or too rough in ", count == &AngularRule::polar ? "v_z" : "phi",
                " for it: with ", most, " values its moments still change by ", change});
      }
      rule = finer;
      known = std::move(found);
    }
  }
  if (const double odd = distance(known, angular_moments(profile, mesh, rule, -1)); odd > part * tolerance)
    reject({"odd part of the distribution"}, odd, {"the distribution must be the same for v_z and -v_z"});
  return rule;
}

}  // namespace kinmix::detail::plane
