/// @file
/// Adaptive quadrature of many integrands at once, on a partition that the caller keeps from call to call.
/// Boost.Math's rules take one integrand at a time and keep no partition, so each interpolates the solution anew.
/// With its Gauss-Kronrod rule, f on a grid of momenta takes 20 times as long.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/numerics/detail/host/interruption.hpp"
#include "kinmix/numerics/panel_rule.hpp"

namespace kinmix::detail {

/// Halves segments until on each the Legendre tail of every integrand is below tolerance × (|integral| + floor).
template <class Real>
class AdaptiveQuadrature {
 public:
  explicit AdaptiveQuadrature(const Real& tolerance) : tolerance_(tolerance) {}

  /// ∫ f_m = Σ width Σ_j w_j f_m(x_j) over the segments, for every integrand m.
  /// @param segments have a `width` and `halves()`; they are refined in place.
  /// @param floors one for each integrand.
  /// @param evaluate `(segment, values)` sets `values[m]` to integrand m at the segment's nodes.
  template <class Segment, class Evaluate>
  const std::vector<Real>& integrate(std::vector<Segment>& segments, const std::vector<Real>& floors,
                                     const Evaluate& evaluate) {
    const std::size_t count = floors.size();
    values_.resize(count);
    allow_interruption();
    const auto measure = [&](std::size_t index) {
      const auto& rule = PanelRule<Real>::get();
      evaluate(segments[index], values_);
      parts_.resize(segments.size() * count);
      for (std::size_t m = 0; m < count; ++m) {
        const Real& width = segments[index].width;
        parts_[index * count + m] = {width * (rule.weights * values_[m]).sum(), width * rule.tail(values_[m])};
      }
    };
    for (std::size_t index = 0; index < segments.size(); ++index) measure(index);

    for (int round = 0; round < binary_digits<Real> && segments.size() < most_segments; ++round) {
      const std::size_t measured = segments.size();
      add_up(measured, count);
      for (std::size_t index = 0; index < measured; ++index) {
        if (is_resolved(index, floors)) continue;
        auto halves = segments[index].halves();
        segments[index] = std::move(halves.first);
        segments.push_back(std::move(halves.second));
        measure(index);
        measure(segments.size() - 1);
      }
      if (segments.size() == measured) return totals_;
    }
    fail<ConvergenceError>({"an integral over the solution did not reach the tolerance ", tolerance_});
  }

 private:
  static constexpr std::size_t most_segments = 5000;

  struct Part {
    Real integral;
    Real error;
  };

  void add_up(std::size_t segments, std::size_t count) {
    totals_.assign(count, Real(0));
    for (std::size_t index = 0; index < segments; ++index) {
      for (std::size_t m = 0; m < count; ++m) totals_[m] += parts_[index * count + m].integral;
    }
    for (const Real& total : totals_) {
      if (!isfinite(total)) fail<PrecisionError>({"an integral over the solution overflows the number type"});
    }
  }

  [[nodiscard]] bool is_resolved(std::size_t index, const std::vector<Real>& floors) const {
    for (std::size_t m = 0; m < floors.size(); ++m) {
      const Real allowed = tolerance_ * (abs(totals_[m]) + floors[m]) + underflow<Real>();
      if (parts_[index * floors.size() + m].error > allowed) return false;
    }
    return true;
  }

  Real tolerance_;
  SmallVector<Nodes<Real>> values_;
  SmallVector<Part> parts_;
  std::vector<Real> totals_;
};

}  // namespace kinmix::detail
