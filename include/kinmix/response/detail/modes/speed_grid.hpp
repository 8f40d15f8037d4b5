/// @file
/// Interpolation in u = p/m. An isotropic distribution is summed over the species at a few hundred values of u, and
/// the thousands of velocity modes read that table. So a mode costs the same for any number of species.
#pragma once

#include <cstddef>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

/// The points are even in t, where u = scale · sinh t. The first few mirror those after 0, since all sums are even in
/// u.
template <class Real>
class SpeedGrid {
 public:
  static constexpr int order = panel_order<Real>;

  /// Lagrange's polynomial through as many neighbouring points as a panel has nodes.
  struct Stencil {
    std::size_t first;
    Nodes<Real> weights;

    /// @param values one for each point of the grid.
    Real operator()(const Real* values) const { return dot(Nodes<Real>::load(values + first), weights); }
  };

  SpeedGrid(const Real& scale, const Real& reach, const Real& step)
      : scale_(scale),
        step_(step),
        size_(static_cast<std::size_t>(static_cast<double>(asinh(reach / scale) / step)) + order + 1) {
    Real binomial = 1;
    for (int j = 0; j < order; ++j) {
      offsets_[j] = Real(j);
      barycentric_[j] = binomial;
      binomial *= Real(j + 1 - order) / Real(j + 1);
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  /// u at a point.
  [[nodiscard]] Real operator[](std::size_t point) const {
    return scale_ * abs(sinh(step_ * (Real(point) - Real(half) + Real(1) / 2)));
  }

  /// t of each u, in steps.
  [[nodiscard]] Nodes<Real> positions(const Nodes<Real>& u) const {
    const Nodes<Real> x = u / scale_;
    return (x + (x * x + Real(1)).sqrt()).log() / step_;
  }

  /// The barycentric weights of the nearest points, proportional to b_j/(x − x_j). Beyond the reach, they are 0.
  [[nodiscard]] Stencil stencil(const Real& position) const {
    const Real shifted = max<Real>(position, 0) + Real(1) / 2;
    if (!(shifted < Real(size_ - order))) return {0, Nodes<Real>(0)};
    const auto first = static_cast<std::size_t>(static_cast<double>(shifted));
    // At a point itself, so small a distance gives it all the weight.
    const Nodes<Real> terms =
        barycentric_ / (Real(shifted - Real(first) + Real(half - 1)) - offsets_ + square(epsilon<Real>()));
    return {first, terms / terms.sum()};
  }

 private:
  static constexpr int half = order / 2;

  Real scale_;
  Real step_;
  std::size_t size_;
  Nodes<Real> offsets_;
  Nodes<Real> barycentric_;
};

}  // namespace kinmix::detail
