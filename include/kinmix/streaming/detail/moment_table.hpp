/// @file
/// The kernels of many moments, for one speed and the strains to all nodes of a panel.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/streaming/detail/moment_sampler.hpp"
#include "kinmix/streaming/detail/streaming_table.hpp"

namespace kinmix::detail {

/// What multiplies dε E′ᵖᵒʷᵉʳ⁻¹ of an isotropic source in each moment, as in MomentSampler.
template <class Real>
class MomentTable {
 public:
  explicit MomentTable(std::vector<MomentOrder> orders) : orders_(std::move(orders)) {
    for (const auto& order : orders_) {
      auto& table = is_isotropic(order) ? isotropic_ : powers_;
      const int index = is_isotropic(order) ? order.n : (std::max)(order.power(), 0);
      table.resize((std::max)(table.size(), static_cast<std::size_t>(index) + 1));
    }
  }

  /// @param redshift from the source to the nodes.
  /// @param growth k, likewise.
  void reset(const Axes<Nodes<Real>>& redshift, const Nodes<Real>& growth) {
    stretch_ = redshift.longitudinal / redshift.transverse;
    shrink_ = redshift.transverse / growth;
    growth_ = growth;
    dilution_ = redshift.transverse * redshift.transverse * redshift.longitudinal;
  }

  /// Sets the kernel of each order to the mean of (E′/E)^power (p_L′/E′)²ˡ over the directions, times the dilution. A
  /// prime marks the values after streaming.
  void evaluate(const Speed<Real>& speed, Nodes<Real>* kernels) {
    const Nodes<Real> moving = shrink_ * shrink_ * speed.squared;
    const Nodes<Real> g2 = moving + speed.rest;
    const Nodes<Real> across = moving / g2;
    const Nodes<Real> along = across * Nodes<Real>(stretch_ * stretch_);
    const Nodes<Real> q = Nodes<Real>(along + speed.rest / g2).sqrt();
    const Nodes<Real> x = across * Nodes<Real>((Real(1) - stretch_) * (stretch_ + Real(1)));
    const Nodes<Real> gain = growth_ * Nodes<Real>(g2.sqrt());  // Of the energy.
    Nodes<Real> chi = q;
    Nodes<Real> psi;
    StreamingKernel<Real>(smallest(q), largest(q)).evaluate(chi.data(), psi.data(), panel_order<Real>);
    tabulate(q, chi, gain);
    for (std::size_t m = 0; m < orders_.size(); ++m) {
      const MomentOrder& order = orders_[m];
      Nodes<Real>& kernel = kernels[m];
      if (is_isotropic(order)) {
        kernel = isotropic_[static_cast<std::size_t>(order.n)];
        continue;
      }
      const Nodes<Real>& power = powers_[static_cast<std::size_t>((std::max)(order.power(), 0))];
      if (order.l == 1 && order.n == 0) {
        kernel = (order.transverse ? across * (chi - psi) * Real(Real(1) / 2) : along * psi) * power;
      } else {
        for (int j = 0; j < panel_order<Real>; ++j)
          kernel[j] = integer_power(along[j], order.l) * moment_kernel(order.n, order.l, q[j], x[j]) * power[j];
      }
      for (int k = order.power(); k < 0; ++k) kernel /= gain;
    }
  }

 private:
  static bool is_isotropic(const MomentOrder& order) { return order.l == 0 && order.n >= 0; }

  /// K(n, 0) follows the recurrence of isotropic_kernel, here with the gain to the power n − 1.
  void tabulate(const Nodes<Real>& q, const Nodes<Real>& chi, const Nodes<Real>& gain) {
    const Nodes<Real> step = q * gain;
    const Nodes<Real> squared = gain * gain;
    Nodes<Real> boundary = dilution_;
    Nodes<Real> now = chi * dilution_ / gain;
    Nodes<Real> next = dilution_;
    for (std::size_t n = 0; n < isotropic_.size(); ++n) {
      isotropic_[n] = now;
      boundary *= step;
      const Real share = 1 / Real(n + 2);
      const Nodes<Real> after = boundary * share + now * (squared * Real(Real(n + 1) * share));
      now = next;
      next = after;
    }
    for (std::size_t k = 0; k < powers_.size(); ++k) powers_[k] = k == 0 ? dilution_ : powers_[k - 1] * gain;
  }

  std::vector<MomentOrder> orders_;
  Nodes<Real> stretch_;
  Nodes<Real> shrink_;
  Nodes<Real> growth_;
  Nodes<Real> dilution_;
  SmallVector<Nodes<Real>> isotropic_;  ///< The whole kernels of those orders, by n.
  SmallVector<Nodes<Real>> powers_;     ///< The dilution times the powers of the gain, for the others.
};

}  // namespace kinmix::detail
