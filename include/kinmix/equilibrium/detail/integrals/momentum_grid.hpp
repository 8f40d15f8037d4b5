/// @file
/// The nodes on which all species are integrated.
#pragma once

#include <cstddef>
#include <memory>

#include "kinmix/equilibrium/detail/integrals/grid_needs.hpp"
#include "kinmix/numerics/detail/exponential.hpp"
#include "kinmix/numerics/detail/memory/shared.hpp"

namespace kinmix::detail {

template <class Real>
struct Speed {
  Real squared;
  Real rest;  ///< 1 − v², free of cancellation.
};

/// The speeds that are held without allocating: that of light, and the 32 that serve most mixtures in `double`.
template <class Real>
constexpr std::size_t usual_speeds = vectorises<Real> ? 33 : 1;

/// Nodes u = scale · sinh t. For massive particles u = p/m, so each node is one speed for all of them. For massless
/// ones u = p/T.
template <class Real>
struct MomentumGrid {
  /// A block of nodes; energies are in the unit of u.
  struct Shell {
    Block<Real> momentum;
    Block<Real> width;  ///< The quadrature weight du.
    Block<Real> energy;
    Block<Real> kinetic;
    Block<Real> speed_squared;
    Block<Real> rest;  ///< 1 − v² = m²/E².
  };

  GridNeeds needs;
  SmallVector<Shell> shells;
  SmallVector<Speed<Real>> speeds;  ///< That of light, and then for massive particles that of each node.

  /// u = scale · sinh t at t = step, 2·step, …, with the widths step · du/dt. With a mass,
  /// E/m = √(1 + u²) and v = um/E.
  MomentumGrid(const GridNeeds& wanted, bool massless) : needs(wanted) {
    if (!(needs.nodes() < most_grid_nodes<Real>)) {
      fail<PrecisionError>({"the momentum grid would need ", needs.nodes(), " nodes: m/T or mu/T is too extreme"});
    }
    if (!(needs.nodes() * needs.step < 0.4 * exponent_range<Real>)) {
      fail<PrecisionError>(
          {"p/m reaches ", needs.reach, ", beyond the range of the number type; make so small a mass 0"});
    }
    shells.reshape(static_cast<std::size_t>(needs.nodes()) / block_size<Real> + 1);
    speeds.reshape(massless ? 1 : 1 + shells.size() * block_size<Real>);
    speeds[0] = {1, 0};
    const auto step = Real(needs.step);
    const auto scale = Real(needs.scale);
    Block<Real> within;  // exp(t) − 1 from the start of a shell to each of its nodes.
    for (int lane = 0; lane < within.size(); ++lane) within[lane] = step * Real(lane + 1);
    within = exponentials<1>(within);
    for (std::size_t b = 0; b < shells.size(); ++b) {
      const Real before = expm1(step * Real(b * block_size<Real>));
      Shell& shell = shells[b];
      const Block<Real> growth = within * Real(1 + before) + before;
      const Block<Real> decay = Real(1) / (growth + Real(1));
      const Block<Real> u = growth * scale * (decay + Real(1)) * Real(Real(1) / 2);
      const Block<Real> width = (decay * scale + u) * step;
      if (massless) {
        shell = {u, width, u, u, Block<Real>(1), Block<Real>(0)};
        continue;
      }
      const Block<Real> u2 = u * u;
      const Block<Real> rest = Real(1) / (u2 + Real(1));
      shell = {u, width, u, u, u2 * rest, rest};
      for (int lane = 0; lane < within.size(); ++lane) {
        shell.energy[lane] = sqrt(1 + u2[lane]);  // Correctly rounded, which a vector's root may not be.
        speeds[1 + b * block_size<Real> + static_cast<std::size_t>(lane)] = {shell.speed_squared[lane], rest[lane]};
      }
      shell.kinetic = u2 / (shell.energy + Real(1));
    }
    needs.reach = static_cast<double>(shells.back().momentum[block_size<Real> - 1]);
  }

  /// A shell, or if `single` the node `index` in every lane.
  [[nodiscard]] KINMIX_DETAIL_INLINE Shell shell(std::size_t index, bool single) const {
    if (!single) {  // A copy of the whole would not be inlined.
      const Shell& own = shells[index];
      return {own.momentum, own.width, own.energy, own.kinetic, own.speed_squared, own.rest};
    }
    const Shell& all = shells[index / block_size<Real>];
    const auto lane = static_cast<int>(index % block_size<Real>);
    return {Block<Real>(all.momentum[lane]), Block<Real>(all.width[lane]),         Block<Real>(all.energy[lane]),
            Block<Real>(all.kinetic[lane]),  Block<Real>(all.speed_squared[lane]), Block<Real>(all.rest[lane])};
  }
};

template <class Real>
using SharedGrid = Shared<const MomentumGrid<Real>>;

/// Rebuilds a grid that falls short of `needs` or, if allowed, one that is wasteful.
template <class Real>
void adapt(SharedGrid<Real>& grid, const GridNeeds& needs, bool massless, bool may_coarsen) {
  constexpr double wasteful = 1.3;  // Up to this many times the nodes, the kernels that a grid keeps are worth more.
  if (needs.reach == 0) return;
  // The margin keeps a slowly moving state on one grid. Without mass, the scale follows the accuracy of each panel.
  const GridNeeds wanted{needs.scale < 1 ? (massless ? 0.5 : 0.8) * needs.scale : 1, 0.96 * needs.step,
                         1.05 * needs.reach};
  if (grid && grid->needs.meets(needs) &&
      !(may_coarsen && grid->needs.nodes() > wasteful * wanted.nodes() + static_cast<double>(block_size<Real>))) {
    return;
  }
  grid = std::make_shared<const MomentumGrid<Real>>(wanted, massless);
}

}  // namespace kinmix::detail
