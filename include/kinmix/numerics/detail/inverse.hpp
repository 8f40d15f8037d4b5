/// @file
/// Inverses of the small matrices that need no pivoting.
///
/// A solve inverts hundreds of matrices of 1 to 16 rows. At these sizes a general LU decomposition spends its time on
/// pivoting and set-up. With Eigen's for the panel's matrix alone, a massless gas takes 52% longer and the README's
/// solve 7%.
#pragma once

#include <algorithm>
#include <cstddef>

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

/// A dense square matrix whose size is known at run time. If its entries are Blocks, it is one matrix for each lane.
template <class Real, class Value = Real>
class SmallMatrix {
 public:
  /// Leaves the entries undefined.
  void resize(std::size_t size) {
    size_ = size;
    entries_.reshape(size * size);
  }
  void set_zero(std::size_t size) {
    resize(size);
    for (Value& entry : entries_) entry = Value(0);
  }
  [[nodiscard]] std::size_t size() const { return size_; }
  Value& operator()(std::size_t row, std::size_t column) { return entries_[row * size_ + column]; }
  const Value& operator()(std::size_t row, std::size_t column) const { return entries_[row * size_ + column]; }

  void apply(const PerCharge<Value>& values, PerCharge<Value>& result) const {
    result.reshape(size_);
    for (std::size_t row = 0; row < size_; ++row) {
      Value sum(0);
      for (std::size_t column = 0; column < size_; ++column) sum += (*this)(row, column) * values[column];
      result[row] = sum;
    }
  }

  /// Becomes the inverse of the block of rows and columns [first, last) of `matrix`, and zero elsewhere, by Gauss and
  /// Jordan. A pivot that is too small to divide by leaves its row zero.
  void invert(const SmallMatrix& matrix, std::size_t first, std::size_t last) {
    resize(matrix.size_);
    const auto a = [entries = entries_.data(), size = size_](std::size_t row, std::size_t column) -> Value& {
      return entries[row * size + column];
    };
    if (first > 0 || last < size_) set_zero(size_);
    for (std::size_t row = first; row < last; ++row) std::copy_n(&matrix(row, first), last - first, &a(row, first));
    PerCharge<Value> factors;
    factors.reshape(size_);
    for (std::size_t k = first; k < last; ++k) {
      const Value reciprocal = Real(1) / where(below(underflow<Real>(), Value(abs(a(k, k)))), a(k, k),
                                               Value(std::numeric_limits<Real>::infinity()));
      // The column is cleared first: a vector that is read just after one of its entries was set would stall.
      for (std::size_t row = first; row < last; ++row) {
        factors[row] = Value(0) - a(row, k);
        a(row, k) = Value(row == k ? 1 : 0);
      }
      for (std::size_t column = first; column < last; ++column) a(k, column) *= reciprocal;
      std::size_t column = first;
      if constexpr (vectorises<Value>) {
        factors[k] = 0;
        const Value* of_rows = factors.data();
        for (; column + panel_order<Real> <= last; column += panel_order<Real>) {
          const auto pivots = Nodes<Real>::load(&a(k, column));
          for (std::size_t row = first; row < last; ++row)
            (Nodes<Real>::load(&a(row, column)) + pivots * of_rows[row]).store(&a(row, column));
        }
      }
      for (; column < last; ++column) {
        for (std::size_t row = first; row < last; ++row) {
          if (row != k) a(row, column) += factors[row] * a(k, column);
        }
      }
    }
  }

  /// Becomes the inverse of a symmetric matrix of numbers, and returns whether that is positive definite. By Sylvester
  /// it is if each leading block has a positive last pivot, which is the reciprocal of the last entry of its inverse.
  bool invert_positive(const SmallMatrix& matrix) {
    bool positive = true;
    for (std::size_t last = 0; last < matrix.size_; ++last) {
      invert(matrix, 0, last + 1);
      positive = positive && (*this)(last, last) > 0;
    }
    return positive;
  }

  /// Whether an inverse of numbers has lost no row to a small pivot.
  [[nodiscard]] bool has_full_rank() const {
    for (std::size_t row = 0; row < size_; ++row) {
      std::size_t column = 0;
      while (column < size_ && !(abs((*this)(row, column)) > 0)) ++column;
      if (column == size_) return false;
    }
    return true;
  }

 private:
  std::size_t size_ = 0;
  SmallVector<Value, 16> entries_;
};

template <class Real>
using BlockMatrix = SmallMatrix<Real, Block<Real>>;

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
