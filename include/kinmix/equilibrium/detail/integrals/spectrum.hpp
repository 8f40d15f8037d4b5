/// @file
/// The energy density of an isotropic distribution, split by the speed of the particles. All species add into one.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/equilibrium/detail/integrals/momentum_grid.hpp"
#include "kinmix/equilibrium/detail/integrals/sample.hpp"

namespace kinmix::detail {

/// The speeds that are held without allocating: that of light, and the 32 that serve most mixtures in `double`.
template <class Real>
constexpr std::size_t usual_speeds = vectorises<Real> ? 33 : 1;

template <class Real>
class Spectrum {
 public:
  /// @param grid that of the massive species; null if there are none.
  void reset(const SharedGrid<Real>& grid) {
    if (grid_ != grid) grid_ = grid;
    energies_.reshape(grid ? grid->speeds.size() : 1);
    energies_[0] = 0;
    size_ = 1;
    written_ = 0;
  }

  KINMIX_DETAIL_INLINE void add(const Sample<Real>& sample) {
    if (sample.size == 0) return;
    const Real norm = sample.norm * sample.unit;
    if (sample.mass == 0) {
      energies_[0] += norm * sample.energy;
      return;
    }
    Real* nodes = energies_.data() + 1;
    const std::size_t count = sample.nodes();
    const std::size_t written = std::exchange(written_, (std::max)(written_, count));
    if (sample.by_point) {
      const int lane = sample.lane;
      const SampleShell<Real>* shells = sample.shells;
      const std::size_t added = (std::min)(count, written);
      for (std::size_t k = 0; k < added; ++k) nodes[k] += shells[k].energy_density[lane] * norm;
      for (std::size_t k = added; k < count; ++k) nodes[k] = shells[k].energy_density[lane] * norm;
    } else {
      for (std::size_t k = 0; k < count; ++k)
        nodes[k] = (k < written ? nodes[k] : Real(0)) + sample.node_of_shared(k).energy_density[0] * norm;
    }
    // The last nodes may carry nothing at this point.
    const Real negligible = norm * sample.energy * epsilon<Real>() / 8;
    std::size_t used = 1 + count;
    while (used > size_ && energies_[used - 1] < negligible) --used;
    size_ = (std::max)(size_, used);
  }

  [[nodiscard]] const SharedGrid<Real>& grid() const { return grid_; }

  /// Entry 0 is for the speed of light, and the nodes of the grid follow. Those outside [first, size) are empty.
  [[nodiscard]] std::size_t first() const { return energies_[0] == 0 ? 1 : 0; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const Real* energies() const { return energies_.data(); }
  [[nodiscard]] const Speed<Real>* speeds() const {
    static const Speed<Real> light{1, 0};
    return grid_ ? grid_->speeds.data() : &light;
  }

 private:
  SharedGrid<Real> grid_;
  SmallVector<Real, usual_speeds<Real>> energies_;
  std::size_t size_ = 0;
  std::size_t written_ = 0;  ///< Of the nodes.
};

}  // namespace kinmix::detail
