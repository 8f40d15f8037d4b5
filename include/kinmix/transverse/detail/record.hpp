/// @file
/// The results of marches, and their sums and differences.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include "kinmix/transverse/detail/moments.hpp"

namespace kinmix::detail::plane {

/// How much more the mean inverse Reynolds number may change than the rest. In a fast cell, π in the rest frame is a
/// small difference of the components of T^μν. Its error is erratic, and so three times this is promised.
constexpr double reynolds_slack = 100;

struct Record {
  Mesh mesh;
  std::vector<Moments> moments;  ///< At each time of the problem.
};

/// to += factor × from. The mesh of `from` may be coarser.
inline void add_multiple(double factor, const Record& from, Record& to, const Interpolation& interpolation) {
  const bool same = from.mesh.x.step == to.mesh.x.step && from.mesh.y.step == to.mesh.y.step;
  const auto stencil_at = [&](const Axis& axis, bool periodic, double x) {
    return interpolation.at(axis, periodic, x);
  };
  std::optional<Resampling> onto;
  for (std::size_t k = 0; k < to.moments.size(); ++k) {
    const Moments& part = from.moments[k];
    Moments& sum = to.moments[k];
    for (std::size_t t = 0; t < total_count; ++t) sum.totals[t] += factor * part.totals[t];
    for (std::size_t c = 0; c < sum.fields.size(); ++c) {
      if (!same && !onto) onto.emplace(from.mesh, to.mesh, stencil_at);
      add_multiple(factor, same ? part.fields[c].data() : (*onto)(part.fields[c]).data(), sum.fields[c]);
    }
  }
}

/// The size of a change of `result`, as the tolerance measures it.
inline double relative_size(const Record& change, const Record& result) {
  double largest = 0;
  for (std::size_t k = 0; k < result.moments.size(); ++k) {
    const auto& totals = change.moments[k].totals;
    const auto& values = result.moments[k].totals;
    Numbers sizes{totals[total_energy] / values[total_energy],
                  totals[total_transverse_energy] / values[total_transverse_energy],
                  totals[mean_inverse_reynolds] / reynolds_slack,
                  relative_size(change.moments[k].fields, result.moments[k].fields)};
    for (std::size_t t = momentum_anisotropy; t < mean_inverse_reynolds; t += 2)
      sizes.push_back(std::hypot(totals[t], totals[t + 1]));
    for (const double size : sizes) {
      if (!isfinite(size)) return std::numeric_limits<double>::infinity();
      largest = (std::max)(largest, abs(size));
    }
  }
  return largest;
}

}  // namespace kinmix::detail::plane
