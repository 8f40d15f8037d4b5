/// @file
/// A basis of the conserved charges in which each is carried by one dominant species, as in codes for chemical
/// equilibrium. A combination of charges that only rare species carry then has a density of its own, and is not the
/// small difference of large ones.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/numerics/detail/inverse.hpp"

namespace kinmix::detail {

/// Charges and densities are q′ = M q in the basis, and potentials are μ = Mᵀ μ′. It starts as the mixture's own.
template <class Real>
class ChargeBasis {
 public:
  ChargeBasis() = default;

  /// The basis in which the first independent ones of `candidates` carry one unit of one charge each.
  KINMIX_DETAIL_HINT(cold) ChargeBasis(const SmallVector<const Real*>& candidates, std::size_t count) {
    forward_.set_zero(count);
    for (std::size_t c = 0; c < count; ++c) forward_(c, c) = 1;
    backward_ = forward_;
    members_.resize(count);
    PerCharge<Real> q(count);
    for (const Real* candidate : candidates) {
      convert_charges(candidate, q.data());
      std::size_t slot = count;
      for (std::size_t c = 0; c < count; ++c) {
        if (members_[c] == nullptr && abs(q[c]) > (slot < count ? abs(q[slot]) : Real(0))) slot = c;
      }
      if (slot < count) exchange(slot, candidate, q);
    }
  }

  [[nodiscard]] bool is_original() const { return members_.empty(); }
  [[nodiscard]] const SmallVector<const Real*>& members() const { return members_; }  ///< Their own charges.
  [[nodiscard]] bool same_as(const ChargeBasis& other) const { return members_ == other.members_; }

  /// q′ = Aq, where A takes charges to this basis. Charges are ratios of small numbers, so what cancels to rounding is
  /// exactly 0.
  void convert_charges(const Real* charges, Real* result) const {
    for (std::size_t row = 0; row < forward_.size(); ++row) {
      Real sum = 0;
      Real gross = 0;
      for (std::size_t c = 0; c < forward_.size(); ++c) {
        sum += forward_(row, c) * charges[c];
        gross += abs(forward_(row, c) * charges[c]);
      }
      result[row] = cleaned(sum, gross);
    }
  }

  /// Each of these converts one value for each charge, in place.
  void import_potentials(Real* values) const { apply(backward_, true, values); }
  void export_potentials(Real* values) const { apply(forward_, true, values); }
  void import_densities(Real* values) const { apply(forward_, false, values); }
  void export_densities(Real* values) const { apply(backward_, false, values); }

  /// The size of the terms of an exported potential, from the sizes in the basis.
  [[nodiscard]] Block<Real> exported_size(std::size_t charge, const Block<Real>* sizes) const {
    if (is_original()) return sizes[charge];
    Block<Real> sum{0};
    for (std::size_t row = 0; row < forward_.size(); ++row) sum += sizes[row] * abs(forward_(row, charge));
    return sum;
  }

 private:
  static Real cleaned(const Real& sum, const Real& gross) {
    constexpr int roundings = 64;
    return abs(sum) > roundings * epsilon<Real>() * gross ? sum : Real(0);
  }

  /// One step of Gauss-Jordan elimination: `member`, whose present charges are `q`, takes the place `slot`.
  void exchange(std::size_t slot, const Real* member, const PerCharge<Real>& q) {
    members_[slot] = member;
    for (std::size_t c = 0; c < q.size(); ++c) {
      backward_(c, slot) = member[c];
      forward_(slot, c) /= q[slot];
      for (std::size_t row = 0; row < q.size(); ++row) {
        const Real term = q[row] * forward_(slot, c);
        if (row != slot) forward_(row, c) = cleaned(forward_(row, c) - term, abs(term));
      }
    }
  }

  /// Replaces the values v by Mv, or by Mᵀv.
  static void apply(const SmallMatrix<Real>& matrix, bool transposed, Real* values) {
    PerCharge<Real> given(matrix.size());
    for (std::size_t c = 0; c < given.size(); ++c) given[c] = values[c];
    for (std::size_t row = 0; row < given.size(); ++row) {
      values[row] = 0;
      for (std::size_t c = 0; c < given.size(); ++c)
        values[row] += (transposed ? matrix(c, row) : matrix(row, c)) * given[c];
    }
  }

  SmallMatrix<Real> forward_;   ///< M.
  SmallMatrix<Real> backward_;  ///< M⁻¹.
  SmallVector<const Real*> members_;
};

/// Charge densities as a sum over their carriers, so that they can be formed anew in any basis.
template <class Real>
class ChargeContent {
 public:
  ChargeContent() = default;

  /// From net densities alone.
  explicit ChargeContent(PerCharge<Real> densities)
      : total_(std::move(densities)), densities_(total_), charges_(square(total_.size())) {
    for (std::size_t c = 0; c < total_.size(); ++c) charges_[c * (total_.size() + 1)] = 1;
  }

  /// Adds q times `density` to the charge densities. Carriers of the same or the opposite charges become one.
  void add(const Real* charges, const Real& density) {
    const std::size_t count = total_.size();
    for (std::size_t c = 0; c < count; ++c) total_[c] += charges[c] * density;
    for (std::size_t k = 0; k < densities_.size(); ++k) {
      for (const Real& sign : {Real(1), Real(-1)}) {
        std::size_t c = 0;
        while (c < count && charges_[k * count + c] == sign * charges[c]) ++c;
        if (c < count) continue;
        densities_[k] += sign * density;
        return;
      }
    }
    densities_.push_back(density);
    for (std::size_t c = 0; c < count; ++c) charges_.push_back(charges[c]);
  }

  void add(const ChargeContent& other, const Real& weight) {
    for (std::size_t k = 0; k < other.densities_.size(); ++k)
      add(other.charges_.data() + k * total_.size(), weight * other.densities_[k]);
  }

  /// In the mixture's own charges.
  [[nodiscard]] const PerCharge<Real>& total() const { return total_; }

  struct Densities {
    PerCharge<Real> net;
    PerCharge<Real> cancelled;  ///< What the change of basis has cancelled: rounding errors scale with it.
  };

  /// n′ = Σ q′ n over the carriers, with their charges q′ in `basis`, and how much has cancelled in each sum.
  KINMIX_DETAIL_HINT(cold) [[nodiscard]] Densities in(const ChargeBasis<Real>& basis) const {
    const std::size_t count = total_.size();
    if (basis.is_original()) return {total_, PerCharge<Real>(count)};
    Densities result{PerCharge<Real>(count), PerCharge<Real>(count)};
    PerCharge<Real> q(count);
    for (std::size_t k = 0; k < densities_.size(); ++k) {
      basis.convert_charges(&charges_[k * count], q.data());
      for (std::size_t c = 0; c < count; ++c) {
        result.net[c] += q[c] * densities_[k];
        result.cancelled[c] += abs(q[c] * densities_[k]);
      }
    }
    for (std::size_t c = 0; c < count; ++c) result.cancelled[c] -= abs(result.net[c]);
    return result;
  }

 private:
  PerCharge<Real> total_;
  PerCharge<Real> densities_;
  PerCharge<Real> charges_;  ///< A row for each carrier.
};

}  // namespace kinmix::detail
