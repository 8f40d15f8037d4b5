/// @file
/// The energy density of an isotropic distribution, split by the speed of the particles. All species add into one.
#pragma once

#include <cstddef>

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
    shells_ = 0;
  }

  void add(const Sample<Real>& sample) {
    if (sample.size == 0) return;
    const Real norm = sample.norm * sample.unit;
    if (sample.mass == 0) {
      energies_[0] += norm * sample.energy;
      return;
    }
    Real* next = energies_.data() + 1;
    for (std::size_t b = 0; b < sample.size; ++b, next += block_size<Real>) {
      Block<Real> sum = sample.shells[b].energy_density * norm;
      if (b < shells_) sum += Block<Real>::load(next);
      sum.store(next);
    }
    shells_ = (std::max)(shells_, sample.size);
    // The last shell may be padded with nodes that carry nothing.
    const Real negligible = norm * sample.energy * epsilon<Real>() / 8;
    std::size_t used = 1 + sample.size * block_size<Real>;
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
  std::size_t shells_ = 0;  ///< Those that have been written.
};

}  // namespace kinmix::detail
