/// @file
/// A dense linear system that needs pivoting. Eigen's solvers do not compile with the number types of Boost 1.74.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

template <class Real>
class LinearSystem {
 public:
  /// All zero.
  explicit LinearSystem(std::size_t size)
      : size_(size), stride_((size / lanes + 1) * lanes), entries_(size * stride_, Real(0)) {}

  Real& operator()(std::size_t row, std::size_t column) { return entries_[row * stride_ + column]; }
  Real& right_side(std::size_t row) { return (*this)(row, size_); }

  /// Solves Ax = b by Gauss's elimination, with the pivot that is largest relative to its row. It uses up the matrix.
  /// An unknown that no equation fixes comes out as 0.
  std::vector<Real> solve() {
    std::vector<Real*> rows(size_);
    for (std::size_t i = 0; i < size_; ++i) equilibrate(rows[i] = &entries_[i * stride_]);
    for (std::size_t k = 0; k < size_; ++k) {
      std::size_t best = k;
      for (std::size_t i = k + 1; i < size_; ++i) best = abs(rows[i][k]) > abs(rows[best][k]) ? i : best;
      std::swap(rows[k], rows[best]);
      if (rows[k][k] == 0) continue;
      const Real per_pivot = -1 / rows[k][k];
      for (std::size_t i = k + 1; i < size_; ++i) {
        const Real factor = rows[i][k] * per_pivot;
        for (std::size_t j = k / lanes * lanes; factor != 0 && j < stride_; j += lanes)
          (Block<Real>::load(rows[i] + j) + Block<Real>::load(rows[k] + j) * factor).store(rows[i] + j);
      }
    }
    std::vector<Real> solution(size_, Real(0));
    for (std::size_t k = size_; k-- > 0;) {
      Real rest = rows[k][size_];
      for (std::size_t j = k + 1; j < size_; ++j) rest -= rows[k][j] * solution[j];
      if (rows[k][k] != 0) solution[k] = rest / rows[k][k];
    }
    return solution;
  }

 private:
  static constexpr std::size_t lanes = block_size<Real>;

  void equilibrate(Real* row) const {
    Real peak = 0;
    for (std::size_t j = 0; j < size_; ++j) peak = max<Real>(peak, abs(row[j]));
    if (!(peak > underflow<Real>())) return;
    const Real factor = 1 / peak;
    for (std::size_t j = 0; j <= size_; ++j) row[j] *= factor;
  }

  std::size_t size_;
  std::size_t stride_;
  std::vector<Real> entries_;
};

}  // namespace kinmix::detail
