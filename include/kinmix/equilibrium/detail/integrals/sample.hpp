/// @file
/// One component's equilibrium distribution on a momentum grid. This is the library's innermost loop.
#pragma once

#include <cstddef>

#include "kinmix/equilibrium/detail/integrals/momentum_grid.hpp"
#include "kinmix/equilibrium/detail/integrals/occupations.hpp"

namespace kinmix::detail {

/// Energies are in units of max(m, T), and an integral ∫ d³p/(2πħc)³ g … is `norm` times the sum of the values here.
template <class Real>
class Sample {
 public:
  /// Integrands times their quadrature weights.
  struct Shell {
    Block<Real> energy_density;
    Block<Real> response;
    Block<Real> mirror_response;
  };

  /// In a tower, the responses times d = m/m₀ − 1 and times d². A member's p and E are 1 + d times the lightest's.
  struct Spread {
    Block<Real> first;
    Block<Real> mirror_first;
    Block<Real> second;
    Block<Real> mirror_second;
    std::size_t members;  ///< Those that reach this shell.
  };

  std::size_t size = 0;  ///< The shells in use; 0 for an absent component.
  SmallVector<Shell> shells;
  SmallVector<Spread> spreads;  ///< Valid if `members` is not 0.
  std::size_t members = 0;      ///< Of the tower, beyond the lightest.
  Real unit = 1;                ///< In GeV.
  Real mass = 0;                ///< In the unit.
  Real grid_unit = 1;
  Real norm = 0;
  Real gap = 0;
  Real sign = 1;
  Real cancelled = 0;  ///< As in Level.

  Real energy = 0;                   ///< ∫ E f
  Real net_number = 0;               ///< ∫ f, net
  Real response = 0;                 ///< ∫ r
  Real response_energy_squared = 0;  ///< ∫ E² r
  Real net_response_energy = 0;      ///< ∫ E r, net
  Real net_response_trace = 0;       ///< ∫ (m²/E) r, net

  /// The whole response of a shell, with each member's times (1 + d)².
  [[nodiscard]] KINMIX_DETAIL_INLINE Block<Real> squared_response(std::size_t b) const {
    Block<Real> sum = shells[b].response + shells[b].mirror_response;
    if (members == 0) return sum;
    const Block<Real> first = spreads[b].first + spreads[b].mirror_first;
    sum += first + first;
    sum += spreads[b].second + spreads[b].mirror_second;
    return sum;
  }

  void take(const Component<Real>& component, const Level<Real>& level, const SharedGrid<Real>& grid,
            const GridPlanner& planner, SmallVector<Modes<Real>>& scratch) {
    if (!grid || level.absent(component)) {
      size = 0;
      return;
    }
    const bool massless = component.mass == 0;
    const Real temperature = 1 / level.beta;
    unit = (std::max)(component.mass, temperature);
    sign = level.sign;
    cancelled = level.cancelled;
    // Without mass, the sums depend on μ/T alone.
    if (!(massless && size > 0 && grid == grid_ && level.gap == gap && level.split == split_)) {
      if (massless) grid_ = grid;
      gap = level.gap;
      split_ = level.split;
      mass = component.mass / unit;
      grid_unit = massless ? Real(1) : mass;
      integrate(component, level, *grid, planner, scratch);
    }
    norm = component.weight * unit * unit * unit * scale_;
  }

 private:
  void integrate(const Component<Real>& component, const Level<Real>& level, const MomentumGrid<Real>& grid,
                 const GridPlanner& planner, SmallVector<Modes<Real>>& scratch) {
    const Family family = component.statistics->family();
    const bool custom = family == Family::custom || !component.is_thermal();
    const BuiltInOccupations<Real> built_in(component, level);
    scale_ = custom ? Real(1) : built_in.scale();
    const Real z = component.mass == 0 ? Real(1) : Real(level.beta * component.mass);
    members = level.members(component);
    size = grid.shells.size();
    shells.reshape(size);
    if (component.tower != nullptr) spreads.reshape(size);
    scratch.reshape(size * (members + 1));
    if (!custom) {
      const auto reach = Real(planner.kinetic_reach(family, static_cast<double>(gap)));
      Modes<Real>* const listed = scratch.data();
      const std::size_t count = list_modes(component, grid, z, reach, listed);
      for (std::size_t k = 0; k < count; ++k) built_in.exponentiate(listed[k]);
      for (std::size_t k = 0; k < count; ++k) built_in.divide(listed[k]);
    }

    const Block<Real> zero{0};
    Block<Real> sums[] = {zero, zero, zero, zero, zero, zero};  // NOLINT(modernize-avoid-c-arrays): stays in registers
    const Modes<Real>* modes = scratch.data();
    for (std::size_t b = 0; b < size; ++b) {
      const auto& at = grid.shells[b];
      const Block<Real> p = at.momentum * grid_unit;
      const Block<Real> e = at.energy * grid_unit;
      const Block<Real> weight = p * p * (at.width * grid_unit);
      Occupations<Real> f;
      if (custom || members > 0) {
        Occupations<Real> other;
        if (members > 0) {
          modes = add_tower(component.tower->data(), built_in, modes, weight, other, spreads[b]);
        } else {
          component.is_thermal() ? custom_occupations<Real>(component, level, at.kinetic * z, other)
                                 : shape_occupations<Real>(component, at.momentum * z, other);
        }
        f = other;
      } else {
        built_in(*modes++, f);
      }
      const Block<Real> weighted_energy = weight * e;
      const Block<Real> net_r = weighted_energy * f.net_response;
      auto& shell = shells[b];
      shell.energy_density = weighted_energy * f.total;
      shell.response = weight * f.response;
      shell.mirror_response = weight * f.mirror_response;
      sums[0] += shell.energy_density;
      sums[1] += weight * f.net;
      sums[2] += shell.response + shell.mirror_response;
      sums[3] += e * e * squared_response(b);
      sums[4] += net_r;
      sums[5] += net_r * at.rest;
    }
    energy = sums[0].sum();
    net_number = sums[1].sum();
    response = sums[2].sum();
    response_energy_squared = sums[3].sum();
    net_response_energy = sums[4].sum();
    net_response_trace = sums[5].sum();
  }

  /// Sets the kinetic energies of every member on every shell, up to `reach`, and returns the number of blocks.
  std::size_t list_modes(const Component<Real>& component, const MomentumGrid<Real>& grid, const Real& z,
                         const Real& reach, Modes<Real>* modes) {
    std::size_t count = 0;
    for (size = 0; size < grid.shells.size(); ++size) {
      const Block<Real> kinetic = grid.shells[size].kinetic * z;
      if (kinetic[0] > reach) break;
      modes[count++].kinetic = kinetic;
      if (members == 0) continue;
      const Excitation<Real>* tower = component.tower->data();
      const Block<Real> whole = kinetic + z;
      const Real highest = reach / kinetic[0] - 1;
      std::size_t k = 0;
      for (; k < members && tower[k].excess <= highest; ++k) modes[count++].kinetic = whole * tower[k].excess + kinetic;
      spreads[size].members = k;
    }
    return count;
  }

  /// Sums the occupations of a tower on one shell; the total and the net response are weighted with the energy.
  /// Returns the modes of the next shell.
  KINMIX_DETAIL_HINT(noinline)
  static const Modes<Real>* add_tower(const Excitation<Real>* tower, const BuiltInOccupations<Real>& occupations,
                                      const Modes<Real>* modes, const Block<Real>& weight, Occupations<Real>& f,
                                      Spread& spread) {
    const Block<Real> zero{0};
    Spread sum{zero, zero, zero, zero, spread.members};
    Occupations<Real> all;
    Occupations<Real> own;
    occupations(modes[0], all);
    for (std::size_t k = 0; k < sum.members; ++k) {
      const Real& share = tower[k].weight;
      const Real first = share * tower[k].excess;
      const Real second = first * tower[k].excess;
      occupations(modes[k + 1], own);
      all.total += own.total * Real(share + first);
      all.net += own.net * share;
      all.response += own.response * share;
      all.mirror_response += own.mirror_response * share;
      all.net_response += own.net_response * Real(share + first);
      sum.first += own.response * first;
      sum.mirror_first += own.mirror_response * first;
      sum.second += own.response * second;
      sum.mirror_second += own.mirror_response * second;
    }
    f = all;
    spread = {sum.first * weight, sum.mirror_first * weight, sum.second * weight, sum.mirror_second * weight,
              sum.members};
    return modes + sum.members + 1;
  }

  SharedGrid<Real> grid_;
  Real split_ = 0;
  Real scale_ = 1;
};

}  // namespace kinmix::detail
