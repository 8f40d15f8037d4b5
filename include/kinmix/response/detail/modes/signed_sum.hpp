/// @file
/// A sum over particles and antiparticles, which must vanish exactly where a symmetry says so. A residue of rounding in
/// a net density would be divided by the susceptibility, which is exponentially small in cold matter.
#pragma once

#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

template <class Real, class Value = Real>
class SignedSum {
 public:
  void add(const Value& term) {
    net_ += term;
    gross_ += abs(term);
  }

  /// The sum, or 0 if it is within its own rounding.
  [[nodiscard]] Value net() const {
    constexpr int roundings = 8;  // Of the terms and of the partial sums.
    return where(below(Value(gross_ * Real(roundings * epsilon<Real>())), Value(abs(net_))), net_, Value(0));
  }

 private:
  Value net_{0};
  Value gross_{0};
};

}  // namespace kinmix::detail
