/// @file
/// The collocation solution of dy/ds = −R(s) (y − target(s)) on one panel.
#pragma once

#include "kinmix/numerics/detail/inverse.hpp"
#include "kinmix/numerics/panel_rule.hpp"

namespace kinmix::detail {

/// With S the integration matrix and G = (1 + SR)⁻¹, y at the nodes is (G·1) y_start + (1 − G) target, and its distance
/// from the target is G (y_start − target). Each form keeps its relative accuracy where the other cancels.
/// Radau IIA is algebraically stable, so R⁻¹ + S is positive real and G needs no pivoting.
template <class Real>
class RelaxationOperator {
 public:
  /// G = (1 + SR)⁻¹, and from it G·1 and 1 − G.
  /// @param optical_depth R times the panel's width, at the nodes.
  void set(const Nodes<Real>& optical_depth) {
    bool same = ready_;
    for (int j = 0; j < panel_order<Real>; ++j) same = same && optical_depth[j] == optical_depth_[j];
    if (same) return;
    ready_ = true;
    optical_depth_ = optical_depth;

    const auto& integration = PanelRule<Real>::get().integration;
    for (int j = 0; j < panel_order<Real>; ++j) {
      inverse_[j] = integration[j] * optical_depth[j];
      inverse_[j][j] += 1;
    }
    invert(inverse_);
    survival_ = product(inverse_, Nodes<Real>(1));
    for (int j = 0; j < panel_order<Real>; ++j) {
      gain_[j] = inverse_[j] * Real(-1);
      gain_[j][j] += 1;
      if (inverse_[j][j] > Real(9) / 10) {  // 1 − G would cancel; G S R is the same matrix.
        Real diagonal = 0;
        for (int k = 0; k < panel_order<Real>; ++k) diagonal += inverse_[k][j] * integration[j][k];
        gain_[j][j] = diagonal * optical_depth[j];
      }
    }
  }

  [[nodiscard]] const Nodes<Real>& optical_depth() const { return optical_depth_; }
  [[nodiscard]] const NodeMatrix<Real>& inverse() const { return inverse_; }  ///< G.
  [[nodiscard]] const NodeMatrix<Real>& gain() const { return gain_; }        ///< 1 − G.
  [[nodiscard]] const Nodes<Real>& survival() const { return survival_; }     ///< G·1.

 private:
  bool ready_ = false;
  Nodes<Real> optical_depth_{0};
  Nodes<Real> survival_{0};
  NodeMatrix<Real> inverse_;
  NodeMatrix<Real> gain_;
};

}  // namespace kinmix::detail
