/// @file
/// Collects the columns of a solved panel, and estimates their errors. It knows nothing of what they mean.
#pragma once

#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/columns.hpp"
#include "kinmix/numerics/panel_rule.hpp"

namespace kinmix::detail {

/// One column at the nodes of a panel, with what its writer knows about its errors.
template <class Real>
struct PanelColumn {
  Nodes<Real> values{0};
  Real scale = 1;   ///< What its error is relative to.
  Real noise = 0;   ///< The error that no narrower panel removes.
  Real unseen = 0;  ///< An error that the polynomial does not show.

  /// Whether it must also join the last panel, which reveals what has happened before the first node. Other columns
  /// may start with an error of that panel, which no step can mend.
  bool joins_start = false;
};

/// A column whose error is relative to its own value, and which has the relative rounding error `noise`.
template <class Real>
PanelColumn<Real> relative_column(const Nodes<Real>& values, const Real& noise) {
  return {values, smallest(values), noise * largest(values)};
}

template <class Real>
class PanelRecord {
 public:
  /// @param common the number of columns before the further ones.
  explicit PanelRecord(std::size_t common) : common_(common), columns_(common, PanelColumn<Real>()) {}

  PanelColumn<Real>& operator[](std::size_t column) { return columns_[column]; }
  const PanelColumn<Real>& operator[](std::size_t column) const { return columns_[column]; }

  /// Writes a further column. The start of the evolution declares it, and a later writer of the same name replaces it.
  void write(FurtherColumn<Real> column, const PanelColumn<Real>& values) {
    if (const auto* known = find_named(further_, column.name)) {
      columns_[common_ + static_cast<std::size_t>(known - further_.data())] = values;
      return;
    }
    further_.push_back(std::move(column));
    columns_.push_back(values);
  }

  [[nodiscard]] const std::vector<FurtherColumn<Real>>& further_columns() const { return further_; }

  /// The last node becomes the start of the next panel.
  void advance() {
    starts_.reshape(columns_.size());
    for (std::size_t k = 0; k < columns_.size(); ++k) starts_[k] = columns_[k].values[panel_order<Real> - 1];
  }

  [[nodiscard]] const Real& start(std::size_t column) const { return starts_[column]; }

  [[nodiscard]] Curve<Real> curve(std::size_t column) const {
    return {starts_[column], columns_[column].values - starts_[column]};
  }

  [[nodiscard]] CurveSet<Real> curves() const {
    SmallVector<Curve<Real>> result;
    result.reshape(columns_.size());
    for (std::size_t k = 0; k < columns_.size(); ++k) result[k] = curve(k);
    return CurveSet<Real>(result);
  }

  /// The largest relative error that a narrower panel would reduce. It is infinite if a value is not finite.
  [[nodiscard]] Real error() const {
    const auto& rule = PanelRule<Real>::get();
    Real worst = 0;
    for (std::size_t k = 0; k < columns_.size(); ++k) {
      const PanelColumn<Real>& column = columns_[k];
      const Real estimate = column.joins_start ? rule.error(curve(k)) : rule.tail(curve(k).change);
      const Real excess = max<Real>(estimate, column.unseen) - column.noise - underflow<Real>();
      if (!isfinite(excess)) return std::numeric_limits<Real>::infinity();
      if (excess > worst * column.scale) worst = excess / column.scale;
    }
    return worst;
  }

 private:
  std::size_t common_;
  SmallVector<PanelColumn<Real>, CurveSet<Real>::usual_size> columns_;
  std::vector<FurtherColumn<Real>> further_;
  typename CurveSet<Real>::Values starts_;
};

}  // namespace kinmix::detail
