/// @file
/// Inverses of the small matrices that need no pivoting.
///
/// A solve inverts hundreds of matrices of 1 to 16 rows. At these sizes a general LU decomposition spends its time on
/// pivoting and set-up, and instantiating one would double the time that a user's program takes to compile.
#pragma once

#include <cstddef>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

/// A dense square matrix whose size is known at run time.
template <class Real>
class SmallMatrix {
 public:
  /// Leaves the entries undefined.
  void resize(std::size_t size) {
    size_ = size;
    entries_.reshape(size * size);
  }
  void set_zero(std::size_t size) {
    resize(size);
    for (Real& entry : entries_) entry = 0;
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  Real& operator()(std::size_t row, std::size_t column) { return entries_[row * size_ + column]; }
  const Real& operator()(std::size_t row, std::size_t column) const { return entries_[row * size_ + column]; }

  void apply(const PerCharge<Real>& values, PerCharge<Real>& result) const {
    result.reshape(size_);
    for (std::size_t row = 0; row < size_; ++row) {
      Real sum = 0;
      std::size_t column = 0;
      for (; column + block_size<Real> <= size_; column += block_size<Real>)
        sum += (Block<Real>::load(&(*this)(row, column)) * Block<Real>::load(&values[column])).sum();
      for (; column < size_; ++column) sum += (*this)(row, column) * values[column];
      result[row] = sum;
    }
  }

  /// Becomes the inverse of the block of rows and columns [first, last) of `matrix`, and zero elsewhere. Returns false
  /// if a pivot is too small to divide by.
  bool invert(const SmallMatrix& matrix, std::size_t first, std::size_t last) {
    resize(matrix.size_);
    // Most matrices are tiny, and loops of a known length cost much less.
    if (first == 0 && last == 1 && size_ == 1) return eliminate(matrix, 0, 1, 1);
    if (first == 0 && last == 2 && size_ == 2) return eliminate(matrix, 0, 2, 2);
    if (first == 0 && last == 3 && size_ == 3) return eliminate(matrix, 0, 3, 3);
    return eliminate(matrix, first, last, size_);
  }

 private:
  /// By Gauss and Jordan.
  KINMIX_DETAIL_INLINE bool eliminate(const SmallMatrix& matrix, std::size_t first, std::size_t last,
                                      std::size_t size) {
    const auto a = [entries = entries_.data(), size](std::size_t row, std::size_t column) -> Real& {
      return entries[row * size + column];
    };
    for (std::size_t row = 0; row < size; ++row) {
      for (std::size_t column = 0; column < size; ++column) {
        const bool inside = row >= first && row < last && column >= first && column < last;
        a(row, column) = inside ? matrix.entries_[row * size + column] : Real(0);
      }
    }
    for (std::size_t k = first; k < last; ++k) {
      if (!(abs(a(k, k)) > underflow<Real>())) return false;
      const Real reciprocal = 1 / a(k, k);
      a(k, k) = 1;
      for (std::size_t column = first; column < last; ++column) a(k, column) *= reciprocal;
      for (std::size_t row = first; row < last; ++row) {
        if (row == k) continue;
        const Real factor = a(row, k);
        std::size_t column = first;
        for (; column + block_size<Real> <= last; column += block_size<Real>)
          (Block<Real>::load(&a(row, column)) - Block<Real>::load(&a(k, column)) * factor).store(&a(row, column));
        for (; column < last; ++column) a(row, column) -= factor * a(k, column);
        a(row, k) = -factor * reciprocal;
      }
    }
    return true;
  }

  std::size_t size_ = 0;
  SmallVector<Real, 16> entries_;
};

/// The same elimination by whole columns, which vectorises.
template <class Real>
void invert(NodeMatrix<Real>& matrix) {
  for (int k = 0; k < panel_order<Real>; ++k) {
    const Real reciprocal = 1 / matrix[k][k];
    // Subtracting factor·pivot from a column must leave −factor·reciprocal in its row k. It is stored there rather
    // than computed, because a difference would lose that entry when the pivot is large.
    const Nodes<Real> pivot = matrix[k] * reciprocal;
    for (int j = 0; j < panel_order<Real>; ++j) {
      const Real factor = matrix[j][k];
      matrix[j] += pivot * Real(-factor);
      matrix[j][k] = -factor * reciprocal;
    }
    matrix[k] = pivot;
    matrix[k][k] = reciprocal;
  }
}

}  // namespace kinmix::detail
