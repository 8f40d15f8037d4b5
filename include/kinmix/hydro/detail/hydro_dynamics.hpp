/// @file
/// A closure that has π and Π alone. They are coupled weakly, so each is relaxed by itself for the other's last values.
///
/// That needs no derivatives of the closure, which for some theories would each be a fit of a distribution.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "kinmix/hydro/detail/closure_dynamics.hpp"
#include "kinmix/numerics/detail/relaxation_operator.hpp"

namespace kinmix::detail {

template <class Real>
class HydroDynamics final : public ClosureDynamics<Real> {
  using Base = ClosureDynamics<Real>;
  using Base::closure, Base::cooling, Base::fields, Base::last, Base::order;
  using typename Base::Field;

 public:
  using Base::Base;

  void begin(const PanelState<Real>& panel) override {
    // In units of θ. Free streaming damps P_L/E at 2, and with no less the first sweep keeps P_L positive. Near
    // equilibrium, the theories damp π/E at about 1/2.
    const Real damping = closure.evolves_longitudinal ? Real(2) : Real(1) / 2;
    for (std::size_t k = 0; k < secants_.size(); ++k) {
      fields[k].values = secants_[k].previous = Nodes<Real>(fields[k].start);
      for (int j = 0; j < order; ++j) secants_[k].damping[j] = damping * max<Real>(expansion_of(panel.rates_at(j)), 0);
    }
  }

 private:
  /// What the last two sweeps have shown of how a field damps itself.
  struct Secant {
    Nodes<Real> previous;  ///< The values of the sweep before,
    Nodes<Real> drive{0};  ///< and their d/ds but for −R times themselves.
    Nodes<Real> damping;   ///< −∂ drive/∂ value, which is treated implicitly.
    RelaxationOperator<Real> relaxation;
  };

  Real settle() override {
    Real change = 0;
    for (Field& field : fields) {
      if (field.time[last] > 0) continue;
      change += abs(field.target[last] - field.values[last]);
      field.values = Nodes<Real>(field.target[last]);
    }
    return change / (1 + abs(fields[0].values[last]) + abs(fields[1].values[last]));
  }

  Real relax(const PanelState<Real>& panel) override {
    for (std::size_t k = 0; k < secants_.size(); ++k) fields[k].change = relax(fields[k], secants_[k], panel);
    return 0;
  }

  /// Solves dx/ds = rate (target − x) + cooling · x for a field x = X/E, and returns its largest change. The part of
  /// the right side that falls with x is taken as a further rate, which speeds up the sweeps.
  Real relax(Field& field, Secant& secant, const PanelState<Real>& panel) const {
    constexpr int steepest = 3;  // No closure damps faster than this many times the flow's rates.
    Nodes<Real> next = field.target;
    if (largest(field.time) > 0) {
      static const Real least = sqrt(epsilon<Real>());  // A shorter secant is mostly rounding.
      Nodes<Real> optical_depth;
      for (int j = 0; j < order; ++j) {
        const Real& value = field.values[j];
        const Real rate = Base::rate_of(panel.dtau_ds[j], field.time[j]);
        const Real drive = rate * field.target[j] + cooling[j] * value;
        const Real step = value - std::exchange(secant.previous[j], value);
        const Real fall = std::exchange(secant.drive[j], drive) - drive;
        const Axes<Real> flow = panel.rates_at(j);
        if (abs(step) > least * abs(value))
          secant.damping[j] =
              std::clamp<Real>(fall / step, 0, steepest * (abs(expansion_of(flow)) + abs(shear_of(flow))));
        optical_depth[j] = (rate + secant.damping[j]) * panel.width;
        next[j] = (drive + secant.damping[j] * value) / (rate + secant.damping[j]);
      }
      secant.relaxation.set(optical_depth);
      next = product(secant.relaxation.gain(), next);
      next += secant.relaxation.survival() * field.start;
    }
    for (int j = 0; j < order; ++j) next[j] -= std::exchange(field.values[j], next[j]);
    return largest(next);
  }

  std::array<Secant, Base::pressure_count> secants_;
};

}  // namespace kinmix::detail
