/// @file
/// The nodes on which all species are integrated.
#pragma once

#include <cstddef>
#include <memory>

#include "kinmix/equilibrium/detail/integrals/grid_needs.hpp"
#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

template <class Real>
struct Speed {
  Real squared;
  Real rest;  ///< 1 − v², free of cancellation.
};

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
    for (int lane = 0; lane < within.size(); ++lane) within[lane] = expm1(step * Real(lane + 1));
    for (std::size_t b = 0; b < shells.size(); ++b) {
      const Real before = expm1(step * Real(b * block_size<Real>));
      Shell& shell = shells[b];
      for (int lane = 0; lane < within.size(); ++lane) {
        const Real growth = before + within[lane] * (1 + before);
        const Real decay = 1 / (1 + growth);
        const Real u = scale * growth * (1 + decay) / 2;
        shell.momentum[lane] = shell.energy[lane] = shell.kinetic[lane] = u;
        shell.width[lane] = step * (u + scale * decay);
        shell.speed_squared[lane] = 1;
        shell.rest[lane] = 0;
      }
      for (int lane = 0; !massless && lane < within.size(); ++lane) {
        const Real u2 = square(shell.momentum[lane]);
        shell.energy[lane] = sqrt(1 + u2);
        shell.kinetic[lane] = u2 / (1 + shell.energy[lane]);
        shell.rest[lane] = 1 / (1 + u2);
        shell.speed_squared[lane] = u2 * shell.rest[lane];
        speeds[1 + b * block_size<Real> + static_cast<std::size_t>(lane)] = {shell.speed_squared[lane],
                                                                             shell.rest[lane]};
      }
    }
    needs.reach = static_cast<double>(shells.back().momentum[block_size<Real> - 1]);
  }
};

template <class Real>
using SharedGrid = std::shared_ptr<const MomentumGrid<Real>>;

/// Rebuilds a grid that falls short of `needs` or, if allowed, one that is wasteful.
template <class Real>
void adapt(SharedGrid<Real>& grid, const GridNeeds& needs, bool massless, bool may_coarsen) {
  if (needs.reach == 0) return;
  // The margin keeps a slowly moving state on one grid. Without mass, the scale follows the accuracy of each panel.
  const GridNeeds wanted{needs.scale < 1 ? (massless ? 0.5 : 0.8) * needs.scale : 1, 0.96 * needs.step,
                         1.05 * needs.reach};
  if (grid && grid->needs.meets(needs) &&
      !(may_coarsen && grid->needs.nodes() > 1.3 * wanted.nodes() + static_cast<double>(block_size<Real>))) {
    return;
  }
  grid = std::make_shared<const MomentumGrid<Real>>(wanted, massless);
}

}  // namespace kinmix::detail
