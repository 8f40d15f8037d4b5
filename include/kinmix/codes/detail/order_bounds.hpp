/// @file
/// The highest order of convergence that the rounded errors of two runs allow.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "kinmix/numerics/real.hpp"

namespace kinmix::detail {

/// Bounds on the largest or the mean true error of some rows. In each it lies within the floor of the error.
template <class Real>
class ErrorBounds {
 public:
  explicit ErrorBounds(bool mean) : mean_(mean) {}

  void add(const Real& error, const Real& floor) {
    const auto join = [&](Real& total, const Real& term) {
      total = mean_ ? Real(total + term) : max<Real>(total, term);
    };
    join(lower_, max<Real>(error - floor, 0));
    join(upper_, error + floor);
    join(floor_, floor);
    ++rows_;
  }

  [[nodiscard]] Real lower() const { return mean_ ? Real(lower_ / static_cast<Real>(rows_)) : lower_; }
  [[nodiscard]] Real upper() const { return mean_ ? Real(upper_ / static_cast<Real>(rows_)) : upper_; }

  /// How far the error stands out from the floor, from 0 to 1.
  [[nodiscard]] Real clarity() const { return lower_ > 0 ? Real(lower_ / (lower_ + floor_)) : Real(0); }

 private:
  bool mean_;
  Real lower_ = 0;
  Real upper_ = 0;
  Real floor_ = 0;
  std::size_t rows_ = 0;
};

/// The floor and the error of each row of a run, with the best digits first.
template <class Real>
using RoundedErrors = std::vector<std::pair<Real, Real>>;

template <class Real>
RoundedErrors<Real> best_digits_first(const std::vector<Real>& floors, const std::vector<Real>& errors) {
  RoundedErrors<Real> rows;
  rows.reserve(floors.size());
  for (std::size_t row = 0; row < floors.size(); ++row) rows.emplace_back(floors[row], errors.at(row));
  std::sort(rows.begin(), rows.end());
  return rows;
}

/// log₂(before/after), also where one of them is 0.
template <class Real>
Real log2_ratio(const Real& before, const Real& after) {
  Real infinity = std::numeric_limits<Real>::infinity();
  if (!(after > 0)) return infinity;
  return before > 0 ? Real((log(before) - log(after)) / log(Real(2))) : Real(-infinity);
}

/// The order that the runs have at least, whatever their rounding.
template <class Real>
Real proven_order(const RoundedErrors<Real>& coarse, const RoundedErrors<Real>& refined, bool mean) {
  ErrorBounds<Real> before(mean);
  ErrorBounds<Real> after(mean);
  for (const auto& [floor, error] : coarse) before.add(error, floor);
  for (const auto& [floor, error] : refined) after.add(error, floor);
  return log2_ratio(before.lower(), after.upper());
}

/// How many of the rows with the best digits leave the error clear, or else show it best.
template <class Real>
std::size_t clearest_rows(const RoundedErrors<Real>& rows, bool mean) {
  const Real clear = Real(32) / 33;  // An error of 32 floors fixes the order to 0.1.
  ErrorBounds<Real> bounds(mean);
  Real best = 0;
  std::size_t count = 0;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    bounds.add(rows[row].second, rows[row].first);
    if (row + 1 < rows.size() && rows[row + 1].first == rows[row].first) continue;
    const Real clarity = min<Real>(bounds.clarity(), clear);
    if (clarity < best) continue;
    best = clarity;
    count = row + 1;
  }
  return count;
}

/// The order that the runs have at most. A coarsely rounded row must not excuse the others, so only the rows with the
/// best digits get the benefit of the doubt. The rest count with the error that they have for certain.
template <class Real>
Real possible_order(const RoundedErrors<Real>& coarse, const RoundedErrors<Real>& refined, bool mean) {
  constexpr int one_digit = 10;  // The coarse neighbour of a row may have one digit less.
  const std::size_t count = clearest_rows(refined, mean);
  ErrorBounds<Real> after(mean);
  for (std::size_t row = 0; row < refined.size(); ++row) {
    const auto& [floor, error] = refined[row];
    // Beyond two floors, the error of a correct run is certain to show in the coarse run too.
    after.add(error, row < count ? floor : Real(2 * floor));
  }
  // The coarse run may have other digits, and then the same share of its rows lies in the same region.
  const Real coarsest = one_digit * coarse[(count * coarse.size() - 1) / refined.size()].first;
  ErrorBounds<Real> before(mean);
  for (const auto& [floor, error] : coarse)
    floor <= coarsest ? before.add(error, floor) : before.add(max<Real>(error - floor, 0), 0);
  return log2_ratio(before.upper(), after.lower());
}

/// The highest order with which two runs pass. Where rounding leaves it open they get the benefit of the doubt, but in
/// the mean only as far as the largest error agrees: many rows without any error would dilute a few that have one.
template <class Real>
Real passing_order(const RoundedErrors<Real>& coarse, const RoundedErrors<Real>& refined, bool mean) {
  Real possible = possible_order(coarse, refined, mean);
  if (mean) possible = min<Real>(possible, possible_order(coarse, refined, false));
  return max<Real>(proven_order(coarse, refined, mean), possible);
}

}  // namespace kinmix::detail
