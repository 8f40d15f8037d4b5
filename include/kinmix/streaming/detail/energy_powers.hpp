/// @file
/// dε Eᵖᵒʷᵉʳ⁻¹ of one component on its shells, for one power after another.
#pragma once

#include <cstddef>

#include "kinmix/equilibrium/detail/ensemble/ensemble.hpp"

namespace kinmix::detail {

/// Each power starts from the one before if it lies further out from 1. On the way back, what has underflowed or has
/// been dropped would be missing.
template <class Real>
class EnergyPowers {
 public:
  /// Takes the component `k` of the ensemble's last evaluation, which was at one point.
  void reset(const Ensemble<Real>& ensemble, std::size_t k) {
    const auto& s = ensemble.sample(k);
    energies_.reshape(s.size);
    first_power_.reshape(s.size);
    for (std::size_t b = 0; b < s.size; ++b) {
      energies_[b] = ensemble.grid_of(k).shells[b].energy * Real(s.grid_unit * s.unit);
      first_power_[b] = s.shells[b].energy_density * Real(s.norm * s.unit);
    }
    rewind();
  }

  const SmallVector<Block<Real>>& operator()(int power) {
    if (first_ > 0 || turns_back(power)) rewind();
    while (power_ != power) step(power);
    return terms_;
  }

  /// ∫ f E^power.
  Real sum(int power) {
    if (turns_back(power)) rewind();
    if (power == power_) return step(power);
    Real total = 0;
    while (power_ != power) {
      total = step(power);
      // At rising powers the lowest energies count less and less, and would end as slow subnormal numbers.
      const Real negligible =
          power > 1 ? Real(total * epsilon<Real>() / Real(terms_.size() * block_size<Real>)) : Real(0);
      while (first_ + 1 < terms_.size() && terms_[first_].sum() < negligible) ++first_;
    }
    return total;
  }

 private:
  [[nodiscard]] bool turns_back(int power) const { return power_ > 1 ? power < power_ : power_ < 1 && power > power_; }

  void rewind() {
    terms_ = first_power_;
    power_ = 1;
    first_ = 0;
  }

  /// Moves by at most 1 toward `power`, and returns the sum of the terms.
  Real step(int power) {
    Block<Real>* terms = terms_.data();
    const Block<Real>* energies = energies_.data();
    const std::size_t count = terms_.size();
    Block<Real> total{0};
    if (power > power_) {
      for (std::size_t b = first_; b < count; ++b) total += terms[b] *= energies[b];
      ++power_;
    } else if (power < power_) {
      for (std::size_t b = first_; b < count; ++b) total += terms[b] /= energies[b];
      --power_;
    } else {
      for (std::size_t b = first_; b < count; ++b) total += terms[b];
    }
    return total.sum();
  }

  SmallVector<Block<Real>> energies_;
  SmallVector<Block<Real>> first_power_;  ///< At the power 1.
  SmallVector<Block<Real>> terms_;
  int power_ = 1;
  std::size_t first_ = 0;  ///< The shells before it are dropped from sum().
};

}  // namespace kinmix::detail
