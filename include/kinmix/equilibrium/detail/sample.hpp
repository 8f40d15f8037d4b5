/// @file
/// One component's equilibrium distribution on a momentum grid. This is the library's innermost loop.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/detail/momentum_grid.hpp"
#include "kinmix/equilibrium/detail/occupations.hpp"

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

  std::size_t size = 0;  ///< The shells in use; 0 for an absent component.
  std::vector<Shell> shells;
  Real unit = 1;  ///< In GeV.
  Real mass = 0;  ///< In the unit.
  Real grid_unit = 1;
  Real norm = 0;
  Real gap = 0;
  Real sign = 1;

  Real energy = 0;                   ///< ∫ E f
  Real net_number = 0;               ///< ∫ f, net
  Real response = 0;                 ///< ∫ r
  Real response_energy_squared = 0;  ///< ∫ E² r
  Real net_response_energy = 0;      ///< ∫ E r, net
  Real net_response_trace = 0;       ///< ∫ (m²/E) r, net

  void take(const Component<Real>& component, const Level<Real>& level, const SharedGrid<Real>& grid,
            const GridPlanner& planner) {
    if (!grid || level.absent(component)) {
      size = 0;
      return;
    }
    const bool massless = component.mass == 0;
    const Real temperature = 1 / level.beta;
    unit = (std::max)(component.mass, temperature);
    sign = level.sign;
    // Without mass, the sums depend on μ/T alone.
    if (!(massless && size > 0 && grid == grid_ && level.gap == gap && level.split == split_)) {
      if (massless) grid_ = grid;
      gap = level.gap;
      split_ = level.split;
      mass = component.mass / unit;
      grid_unit = massless ? Real(1) : mass;
      integrate(component, level, *grid, planner);
    }
    norm = component.weight * unit * unit * unit * scale_;
  }

 private:
  void integrate(const Component<Real>& component, const Level<Real>& level, const MomentumGrid<Real>& grid,
                 const GridPlanner& planner) {
    const Family family = component.statistics->family();
    const bool custom = family == Family::custom || !component.is_thermal();
    const BuiltInOccupations<Real> built_in(component, level);
    scale_ = custom ? Real(1) : built_in.scale();
    const Real z = component.mass == 0 ? Real(1) : Real(level.beta * component.mass);
    const auto reach = Real(planner.kinetic_reach(family, static_cast<double>(gap)));
    if (shells.size() < grid.shells.size()) shells.resize(grid.shells.size());

    Block<Real> sums[6];  // NOLINT(modernize-avoid-c-arrays): stays in registers
    for (auto& sum : sums) sum.setZero();
    Occupations<Real> f;
    std::size_t count = 0;
    for (const auto& at : grid.shells) {
      const Block<Real> kinetic = at.kinetic * z;
      if (custom) {
        Occupations<Real> slow;
        component.is_thermal() ? custom_occupations(component, level, kinetic, slow)
                               : shape_occupations<Real>(component, at.momentum * z, slow);
        f = slow;
      } else if (kinetic[0] > reach) {
        break;
      } else {
        built_in(kinetic, f);
      }
      const Block<Real> p = at.momentum * grid_unit;
      const Block<Real> e = at.energy * grid_unit;
      const Block<Real> weight = p * p * (at.width * grid_unit);
      const Block<Real> weighted_energy = weight * e;
      const Block<Real> r = f.response + f.mirror_response;
      const Block<Real> net_r = weighted_energy * f.net_response;
      auto& shell = shells[count++];
      shell.energy_density = weighted_energy * f.total;
      shell.response = weight * f.response;
      shell.mirror_response = weight * f.mirror_response;
      sums[0] += shell.energy_density;
      sums[1] += weight * f.net;
      sums[2] += weight * r;
      sums[3] += weighted_energy * e * r;
      sums[4] += net_r;
      sums[5] += net_r * at.rest;
    }
    size = count;
    energy = sums[0].sum();
    net_number = sums[1].sum();
    response = sums[2].sum();
    response_energy_squared = sums[3].sum();
    net_response_energy = sums[4].sum();
    net_response_trace = sums[5].sum();
  }

  SharedGrid<Real> grid_;
  Real split_ = 0;
  Real scale_ = 1;
};

}  // namespace kinmix::detail
