/// @file
/// What the changes of one refinement after another say about the error that remains.
#pragma once

#include <algorithm>
#include <cstddef>

#include "kinmix/transverse/detail/control/resolution.hpp"

namespace kinmix::detail::plane {

class Changes {
 public:
  explicit Changes(Dimension dimension) : dimension_(dimension) {}

  void add(double change) { sizes_.push_back(change); }

  /// The last refinement was not needed, and may be tried again.
  void take_back() { sizes_.pop_back(); }

  [[nodiscard]] double remaining_error() const {
    if (is_noise()) return *std::max_element(sizes_.end() - halving, sizes_.end());
    // The errors of the cells and of the speeds are about twice as large for short steps as for those of the search.
    const double factor = dimension_ == Dimension::azimuths ? 1 : 2;
    if (sizes_.size() == 1 || before(1) == 0) return factor * before(0);
    constexpr double slowest = 0.8;   // If the changes fall slowly, the rest of their geometric series remains.
    constexpr double luckiest = 0.1;  // At a steep front the error of the cells is erratic, and may be small by chance.
    const double ratio = (std::min)(before(0) / before(1), slowest);
    const double change = dimension_ == Dimension::cells ? (std::max)(before(0), luckiest * before(1)) : before(0);
    return (std::max)(factor, 2 * ratio / (1 - ratio)) * change;
  }

  /// A change that has hardly fallen may come from another dimension.
  [[nodiscard]] bool has_stalled() const { return sizes_.size() > 1 && before(0) > 0.7 * before(1); }

  /// Where the ripples of a rough profile take E through 0, the collisions end abruptly. No mesh resolves those edges,
  /// and the error stays as large as they are.
  [[nodiscard]] bool is_noise() const { return stays_for(halving); }

  /// The same for so long that finer cells are not worth trying.
  [[nodiscard]] bool is_lasting_noise() const { return stays_for(halving) && stays_for(2 * halving); }

 private:
  static constexpr int halving = 3;  ///< So many refinements halve the cells.

  [[nodiscard]] double before(int count) const { return sizes_[sizes_.size() - 1 - to_size(count)]; }

  [[nodiscard]] bool stays_for(int count) const {
    return dimension_ == Dimension::cells && sizes_.size() > to_size(count) && before(0) > before(count) / 2;
  }

  Dimension dimension_;
  Numbers sizes_;
};

}  // namespace kinmix::detail::plane
