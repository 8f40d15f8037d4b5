/// @file
/// What a march gives at one time: T^μν and N^μ on its mesh, and the totals.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/transverse/detail/landau_frame.hpp"
#include "kinmix/transverse/detail/mesh.hpp"

namespace kinmix::detail::plane {

/// The components of T^μν. Three of N^μ follow for each charge.
enum Component : std::size_t { tt, tx, ty, xx, xy, yy, zz, stress_components };

constexpr std::size_t current_components = 3;
constexpr std::size_t highest_harmonic = 4;

constexpr std::size_t component_count(std::size_t charges) { return stress_components + current_components * charges; }

/// The totals. A pair for x and y begins at each anisotropy.
enum Total : std::size_t {
  total_energy,
  total_transverse_energy,
  momentum_anisotropy,
  flow_harmonics = momentum_anisotropy + 2,
  mean_inverse_reynolds = flow_harmonics + 2 * (highest_harmonic - 1),
  total_count
};

struct Moments {
  std::array<double, total_count> totals{};
  double peak = 0;              ///< Of T^ττ, once the result is final.
  std::vector<Numbers> fields;  ///< In GeV/fm³ and 1/fm³. They are dropped if only the totals are wanted.
};

/// ∫ p_T e^{inφ} f for n = 0 and from 2 on, in any unit.
using Harmonics = std::array<double, 2 * highest_harmonic - 1>;

inline std::array<double, stress_components> stress_at(const std::vector<Numbers>& fields, std::size_t index) {
  std::array<double, stress_components> stress{};
  for (std::size_t c = 0; c < stress.size(); ++c) stress[c] = fields[c][index];
  return stress;
}

/// The largest change of fields, relative to the peak of T^ττ, or of any component of the charge's N^μ. A current may
/// flow where its density is still 0.
inline double relative_size(const std::vector<Numbers>& changes, const std::vector<Numbers>& fields) {
  double largest = 0;
  double peak = 0;
  for (std::size_t c = 0; c < fields.size(); ++c) {
    if (c == tt) peak = largest_magnitude(fields[c]);
    if (c >= stress_components && (c - stress_components) % current_components == 0)
      peak = (std::max)(
          {largest_magnitude(fields[c]), largest_magnitude(fields[c + 1]), largest_magnitude(fields[c + 2])});
    if (const double change = largest_magnitude(changes[c]); change > largest * peak) largest = change / peak;
  }
  return largest;
}

inline Tensor<double> over_energy(const std::array<double, stress_components>& t) {
  return {1, t[tx] / t[tt], t[ty] / t[tt], t[xx] / t[tt], t[xy] / t[tt], t[yy] / t[tt]};
}

/// Re⁻¹ = √(6 π^μν π_μν)/E, weighted with E. Without mass, π^μν π_μν = T^μν T_μν − 4E²/3.
inline double inverse_reynolds_number(const std::vector<Numbers>& fields, double thin) {
  double stress = 0;
  double energy = 0;
  for (std::size_t i = 0; i < fields[tt].size(); ++i) {
    if (fields[tt][i] <= thin) continue;
    const auto cell = stress_at(fields, i);
    const Tensor<double> t = over_energy(cell);
    const double rest = landau_frame(t).energy;
    if (rest == 0) continue;
    const double contracted = 1 + square(t.xx) + square(t.yy) + square(cell[zz] / cell[tt]) +
                              2 * (square(t.xy) - square(t.tx) - square(t.ty));
    // Two opposite beams have the largest value, 2. More is noise.
    stress += cell[tt] * sqrt(std::clamp(6 * contracted - 8 * square(rest), 0.0, 4 * square(rest)));
    energy += cell[tt] * rest;
  }
  return energy > 0 ? stress / energy : 0;
}

/// @param harmonics summed over the cells, in the unit of the fields.
inline void set_totals(Moments& moments, const Harmonics& harmonics, const Mesh& mesh, double tau, double thin) {
  std::array<double, stress_components> sums{};
  for (const Component c : {tt, xx, xy, yy}) {
    for (const double value : moments.fields[c]) sums[c] += value;
  }
  auto& totals = moments.totals;
  totals[total_energy] = tau * mesh.cell_area() * sums[tt];
  totals[total_transverse_energy] = tau * mesh.cell_area() * harmonics[0];
  totals[momentum_anisotropy] = (sums[xx] - sums[yy]) / (sums[xx] + sums[yy]);
  totals[momentum_anisotropy + 1] = 2 * sums[xy] / (sums[xx] + sums[yy]);
  for (std::size_t k = 1; k < harmonics.size(); ++k) totals[flow_harmonics + k - 1] = harmonics[k] / harmonics[0];
  totals[mean_inverse_reynolds] = inverse_reynolds_number(moments.fields, thin);
}

}  // namespace kinmix::detail::plane
