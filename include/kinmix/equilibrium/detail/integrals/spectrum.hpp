/// @file
/// The energy density of an isotropic distribution, split by the speed of the particles. All species add into one.
#pragma once

#include <cstddef>
#include <memory>

#include "kinmix/equilibrium/detail/integrals/momentum_grid.hpp"
#include "kinmix/equilibrium/detail/integrals/sample.hpp"

namespace kinmix::detail {

/// The speeds that are held without allocating: that of light, and the 32 that serve most mixtures in `double`.
template <class Real>
constexpr std::size_t usual_speeds = vectorises<Real> ? 33 : 1;

/// A spectrum for each point of an evaluation.
template <class Real>
class Spectra : public Aligned {
 public:
  Spectra() {}  // NOLINT(modernize-use-equals-default): with that, its energies could be zeroed

  /// @param grid that of the massive species; null if there are none.
  void reset(const SharedGrid<Real>& grid) {
    if (grid_ != grid) grid_ = grid;
    energies_.reshape(grid ? grid->speeds.size() : 1);
    energies_[0] = Block<Real>(0);
    sizes_ = Block<Real>(1);
    written_ = 1;
  }

  void add(const Samples<Real>& samples) {
    if (samples.size == 0) return;
    const Block<Real> norm = samples.norm * samples.unit;
    if (samples.mass[0] == 0) {
      energies_[0] += norm * samples.energy;
      return;
    }
    // The last nodes may carry nothing at the colder points.
    const Block<Real> negligible = norm * samples.energy * Real(epsilon<Real>() / 8);
    Block<Real> used{0};
    Block<Real> size{1};
    const std::size_t count = samples.nodes();
    for (std::size_t k = 0; k < count; ++k) {
      const Block<Real> part = samples.node(k).energy_density * norm;
      energies_[k + 1] = k + 1 < written_ ? energies_[k + 1] + part : part;
      size += Block<Real>(1);
      used = where(part - negligible, size, used);
    }
    sizes_ = higher(sizes_, used);
    written_ = (std::max)(written_, count + 1);
  }

 private:
  template <class>
  friend class Spectrum;

  SmallVector<Block<Real>, usual_speeds<Real>> energies_;
  Block<Real> sizes_;
  SharedGrid<Real> grid_;
  std::size_t written_ = 0;
};

/// They are shared between the sources of a block of nodes.
template <class Real>
std::shared_ptr<Spectra<Real>> make_spectra() {
  return std::shared_ptr<Spectra<Real>>(new Spectra<Real>);  // NOLINT(modernize-make-shared): it bypasses Aligned
}

/// One of the Spectra, while they stay unchanged.
template <class Real>
class Spectrum {
 public:
  Spectrum(const Spectra<Real>& all, int lane)
      : grid_(all.grid_),
        energies_(all.energies_.data()),
        lane_(lane),
        size_(static_cast<std::size_t>(all.sizes_[lane])) {}

  [[nodiscard]] const SharedGrid<Real>& grid() const { return grid_; }

  /// Entry 0 is for the speed of light, and the nodes of the grid follow. Those outside [first, size) are empty.
  [[nodiscard]] std::size_t first() const { return energy(0) == 0 ? 1 : 0; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] KINMIX_DETAIL_INLINE const Real& energy(std::size_t k) const { return energies_[k][lane_]; }
  [[nodiscard]] const Speed<Real>* speeds() const {
    static const Speed<Real> light{1, 0};
    return grid_ ? grid_->speeds.data() : &light;
  }

 private:
  const SharedGrid<Real>& grid_;
  const Block<Real>* energies_;
  int lane_;
  std::size_t size_;
};

}  // namespace kinmix::detail
