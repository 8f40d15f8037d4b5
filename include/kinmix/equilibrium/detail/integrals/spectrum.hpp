/// @file
/// The energy density of an isotropic distribution, split by the speed of the particles. All species add into one.
#pragma once

#include <cstddef>
#include <memory>

#include "kinmix/equilibrium/detail/integrals/momentum_grid.hpp"
#include "kinmix/equilibrium/detail/integrals/sample.hpp"

namespace kinmix::detail {

/// dε at one speed, split into v² dε and (1 − v²) dε.
template <class Real>
struct SpectralLine {
  Block<Real> moving;
  Block<Real> resting;
};

/// A spectrum for each point of an evaluation.
template <class Real>
class Spectra : public Aligned {
 public:
  Spectra() {}  // NOLINT(modernize-use-equals-default): with that, its lines could be zeroed

  /// @param grid that of the massive species; null if there are none.
  void reset(const SharedGrid<Real>& grid) {
    if (grid_ != grid) grid_ = grid;
    lines_.reshape(grid ? grid->speeds.size() : 1);
    lines_[0].moving = lines_[0].resting = Block<Real>(0);
    sizes_ = Block<Real>(1);
    written_ = 0;
  }

  /// Adds v² dε and (1 − v²) dε of a component at each speed v, where dε is the energy density that has this speed.
  void add(const Samples<Real>& samples) {
    if (samples.size == 0) return;
    const Block<Real> norm = samples.norm * samples.unit;
    if (samples.mass[0] == 0) {
      lines_[0].moving += norm * samples.energy;
      return;
    }
    const std::size_t count = samples.nodes();
    const Speed<Real>* speeds = grid_->speeds.data() + 1;
    SpectralLine<Real>* lines = lines_.data() + 1;
    for (std::size_t k = 0, written = written_; k < count; ++k) {
      const Block<Real> part = samples.energy_density(k) * norm;
      lines[k].moving = k < written ? lines[k].moving + part * speeds[k].squared : part * speeds[k].squared;
      lines[k].resting = k < written ? lines[k].resting + part * speeds[k].rest : part * speeds[k].rest;
    }
    written_ = (std::max)(written_, count);

    // The last nodes may carry nothing at the colder points.
    const Block<Real> negligible = norm * samples.energy * Real(epsilon<Real>() / 8);
    Block<Real> size(Real(count + 1));
    Block<Real> empty{1};
    for (std::size_t k = count; k > 0 && empty.sum() > 0; --k) {
      empty = where(samples.energy_density(k - 1) * norm - negligible, Block<Real>(0), empty);
      size -= empty;
    }
    sizes_ = higher(sizes_, size);
  }

 private:
  template <class>
  friend class Spectrum;

  SmallVector<SpectralLine<Real>, usual_speeds<Real>> lines_;
  Block<Real> sizes_;
  SharedGrid<Real> grid_;
  std::size_t written_ = 0;  ///< Nodes of the grid.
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
        lines_(all.lines_.data()),
        lane_(lane),
        first_(lines_[0].moving[lane] == 0 ? 1 : 0),
        size_(static_cast<std::size_t>(all.sizes_[lane])) {}

  /// The first of them, with the range of all.
  explicit Spectrum(const Spectra<Real>& all) : Spectrum(all, 0) {
    first_ = lines_[0].moving.sum() == 0 ? 1 : 0;
    size_ = static_cast<std::size_t>(all.sizes_.highest());
  }

  [[nodiscard]] const SharedGrid<Real>& grid() const { return grid_; }

  /// Entry 0 is for the speed of light, and the nodes of the grid follow. Those outside [first, size) are empty.
  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] KINMIX_DETAIL_INLINE const Real& part(Block<Real> SpectralLine<Real>::*which, std::size_t k) const {
    return (lines_[k].*which)[lane_];
  }
  [[nodiscard]] const SpectralLine<Real>& line(std::size_t k) const { return lines_[k]; }  ///< Of all.
  [[nodiscard]] const Speed<Real>* speeds() const {
    static const Speed<Real> light{1, 0};
    return grid_ ? grid_->speeds.data() : &light;
  }

 private:
  const SharedGrid<Real>& grid_;
  const SpectralLine<Real>* lines_;
  int lane_;
  std::size_t first_;
  std::size_t size_;
};

}  // namespace kinmix::detail
