/// @file
/// Integrates one component's equilibrium distribution at several points at once. This is the library's innermost loop.
///
/// The lanes of a Block hold the points, so that all work around the integrals is vectorised too. Where the integrands
/// are the same at all points, as at a single one or without mass and charge, the same loop has momenta in its lanes.
#pragma once

#include <cstddef>

#include "kinmix/equilibrium/detail/integrals/momentum_grid.hpp"
#include "kinmix/equilibrium/detail/integrals/occupations.hpp"
#include "kinmix/equilibrium/detail/integrals/sample.hpp"

namespace kinmix::detail {

template <class Real>
class Sampler {
 public:
  Sampler() {}  // NOLINT(modernize-use-equals-default): with that, a vector would zero its blocks

  [[nodiscard]] const Samples<Real>& samples() const { return samples_; }

  /// Makes the Sample of a component, whose norm is g · unit³/(2π² (ħc)³) times the scale of its occupations.
  /// @param several whether the lanes are different points.
  void take(const Component<Real>& component, const ThermalParameters<Real, Block<Real>>& thermal, bool several,
            const SharedGrid<Real>& grid, const GridPlanner& planner, SmallVector<Modes<Real>>& scratch) {
    Samples<Real>& s = samples_;
    Block<Real> weight(component.weight);
    if (is_absent(component, thermal.gap.highest())) {
      for (int lane = 0; lane < weight.size(); ++lane)
        weight[lane] *= Real(is_absent(component, thermal.gap[lane]) ? 0 : 1);
    }
    if (!grid || weight.sum() == 0) {
      s.size = 0;
      return;
    }
    // Without mass, the sums depend on μ/T alone.
    const bool massless = component.mass == 0;
    const Known now{thermal.gap[0], thermal.split[0]};
    const bool uniform = massless && (abs(thermal.gap - now.gap) + abs(thermal.split - now.split)).sum() == 0;
    s.unit = higher(thermal.mass, Real(1) / thermal.beta);
    s.gap = thermal.gap;
    s.sign = thermal.sign;
    s.cancelled = thermal.cancelled;
    s.rounding = thermal.rounding;
    if (!(uniform && s.size > 0 && grid == known_grid_ && now.gap == known_.gap && now.split == known_.split)) {
      known_grid_ = uniform ? grid : nullptr;
      known_ = now;
      s.mass = thermal.mass / s.unit;
      s.grid_unit = massless ? Block<Real>(1) : s.mass;
      s.by_point = several && !uniform;
      integrate(component, thermal, *grid, planner, scratch);
    }
    s.norm = weight * s.unit * s.unit * s.unit * scale_;
  }

 private:
  /// Enough to hide the waits for the exponentials and the quotients, and few enough to stay in the fastest cache.
  static constexpr std::size_t listed_modes = 32;

  /// The sums of a Sample: ∫ p² dp (E f, f − f̄, r, E² r, E (r − r̄), (m²/E)(r − r̄)), where a bar marks the mirror.
  void integrate(const Component<Real>& component, const ThermalParameters<Real, Block<Real>>& thermal,
                 const MomentumGrid<Real>& grid, const GridPlanner& planner, SmallVector<Modes<Real>>& scratch) {
    Samples<Real>& s = samples_;
    const Family family = component.statistics->family();
    const bool custom = family == Family::custom || !component.is_thermal();
    const Block<Real> z = component.mass == 0 ? Block<Real>(1) : thermal.beta * thermal.mass;
    const int hottest = first_failure(z - z.lowest()) % z.size();
    const BuiltInOccupations<Real> built_in(component, s.gap, thermal.split, hottest);
    scale_ = custom ? Block<Real>(1) : built_in.scale();
    const auto reach = Real(planner.kinetic_reach(family, static_cast<double>(s.gap.lowest())));
    const bool by_point = s.by_point;
    const std::size_t members = s.members = present_members(component, z[hottest], s.gap.lowest());
    std::size_t size = grid.shells.size() * (by_point ? block_size<Real> : 1);
    while (!custom && size > 1 && grid.shell(size - 1, by_point).kinetic[0] * z[hottest] > reach) --size;
    shells_.reshape(size);
    if (component.resonances != nullptr) spreads_.reshape(size);
    s.size = size;
    s.shells = shells_.data();
    s.spreads = spreads_.data();
    scratch.reshape(listed_modes + members);

    SampleShell<Real>* shells = shells_.data();
    const Block<Real> zero{0};
    const Block<Real> grid_unit = s.grid_unit;
    Block<Real> sums[] = {zero, zero, zero, zero, zero, zero};  // NOLINT(modernize-avoid-c-arrays): stays in registers
    for (std::size_t b = 0; b < size;) {
      const Modes<Real>* modes = scratch.data();
      const std::size_t end =
          custom ? size : list_modes(component, grid, built_in, z, hottest, reach, b, scratch.data());
      for (; b < end; ++b) {
        const auto at = grid.shell(b, by_point);
        const Block<Real> p = at.momentum * grid_unit;
        const Block<Real> e = at.energy * grid_unit;
        const Block<Real> weight = p * p * (at.width * grid_unit);
        Occupations<Real> f;
        if (custom || members > 0) {
          Occupations<Real> other;
          if (members > 0) {
            modes = add_resonances(component.resonances->data(), built_in, modes, weight, other, spreads_[b]);
          } else {
            component.is_thermal() ? custom_occupations<Real>(component, s.gap, thermal.split, at.kinetic * z, other)
                                   : shape_occupations<Real>(component, at.momentum * z, other);
          }
          f = other;
        } else {
          built_in(*modes++, f);
        }
        const Block<Real> weighted_energy = weight * e;
        const Block<Real> net_r = weighted_energy * f.net_response;
        const SampleShell<Real> shell{weighted_energy * f.total, weight * f.response, weight * f.mirror_response};
        const Block<Real> response = shell.response + shell.mirror_response;
        shells[b] = shell;
        sums[0] += shell.energy_density;
        sums[1] += weight * f.net;
        sums[2] += response;
        sums[3] += e * e * (members > 0 ? s.squared_response(b) : response);
        sums[4] += net_r;
        sums[5] += net_r * at.rest;
      }
    }
    s.energy = s.total(sums[0]);
    s.net_number = s.total(sums[1]);
    s.response = s.total(sums[2]);
    s.response_energy_squared = s.total(sums[3]);
    s.net_response_energy = s.total(sums[4]);
    s.net_response_trace = s.total(sums[5]);
  }

  /// Prepares the occupations of every member within `reach` on some shells from `b` on, and returns the next shell. At
  /// the same speed, a member that is heavier by the factor 1 + d has (E − m₀)/T = (1 + d) E₀/T − m₀/T.
  KINMIX_DETAIL_HINT(noinline)
  std::size_t list_modes(const Component<Real>& component, const MomentumGrid<Real>& grid,
                         const BuiltInOccupations<Real>& occupations, const Block<Real>& z, int hottest,
                         const Real& reach, std::size_t b, Modes<Real>* modes) {
    std::size_t count = 0;
    for (; b < samples_.size && count < listed_modes; ++b) {
      const Block<Real> kinetic = grid.shell(b, samples_.by_point).kinetic * z;
      modes[count++].kinetic = kinetic;
      if (samples_.members == 0) continue;
      const Resonance<Real>* resonances = component.resonances->data();
      const Block<Real> whole = kinetic + z;
      const Real highest = reach / kinetic[hottest] - 1;
      std::size_t k = 0;
      for (; k < samples_.members && resonances[k].excess <= highest; ++k)
        modes[count++].kinetic = whole * resonances[k].excess + kinetic;
      spreads_[b].members = k;
    }
    for (std::size_t k = 0; k < count; ++k) occupations.exponentiate(modes[k]);
    for (std::size_t k = 0; k < count; ++k) occupations.divide(modes[k]);
    return b;
  }

  /// Sums the occupations of resonances on one shell; the total and the net response are weighted with the energy.
  /// Returns the modes of the next shell.
  KINMIX_DETAIL_HINT(noinline)
  static const Modes<Real>* add_resonances(const Resonance<Real>* resonances,
                                           const BuiltInOccupations<Real>& occupations, const Modes<Real>* modes,
                                           const Block<Real>& weight, Occupations<Real>& f, MassSpread<Real>& spread) {
    const Block<Real> zero{0};
    MassSpread<Real> sum{zero, zero, zero, zero, spread.members};
    Occupations<Real> all;
    Occupations<Real> own;
    occupations(modes[0], all);
    for (std::size_t k = 0; k < sum.members; ++k) {
      const Real& share = resonances[k].weight;
      const Real first = share * resonances[k].excess;
      const Real second = first * resonances[k].excess;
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

  struct Known {
    Real gap = 0;
    Real split = 0;
  };

  Samples<Real> samples_;
  Block<Real> scale_;
  SmallVector<SampleShell<Real>, usual_speeds<Real> / block_size<Real>> shells_;  ///< Inline for a single point.
  SmallVector<MassSpread<Real>> spreads_;
  Known known_;                  ///< What the sums of a massless component were made for,
  SharedGrid<Real> known_grid_;  ///< and where; null if they depend on more.
};

}  // namespace kinmix::detail
