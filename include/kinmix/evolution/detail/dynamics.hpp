/// @file
/// The interface between the march, which conserves energy and charges, and a theory, which supplies the pressures.
#pragma once

#include <cstddef>

#include "kinmix/evolution/detail/panel_record.hpp"
#include "kinmix/evolution/detail/panel_state.hpp"
#include "kinmix/streaming/detail/streaming_table.hpp"

namespace kinmix::detail {

/// A theory's result on a panel, and the rounding errors that no smaller step can remove.
template <class Real>
struct PanelStresses : Stresses<Nodes<Real>> {
  Nodes<Real> shear_noise{0};
  Nodes<Real> bulk_noise{0};
  Real shear_jump = 0;  ///< The error in π/E if its equation has jumped before the first node, where no curve shows it.
  Real bulk_jump = 0;   ///< The same for Π/E.
  Real least_scale = 0;  ///< The errors of π/E and Π/E are relative to at least this.
  bool positive = true;  ///< P_L and P_T cannot cross zero, so their errors are relative to themselves and not to P_eq.
};

/// Roughly how the loss at the nodes will change with the next step of Landau matching.
template <class Real>
struct LossModel {
  NodeMatrix<Real> slopes;  ///< By ln E at one node,
  Nodes<Real> own{0};       ///< to which each node adds this by its own.
  Nodes<Real> shift{0};     ///< From the densities. In cold matter it nearly cancels the other part.
};

template <class Real>
class Dynamics : public Aligned {
 public:
  Dynamics() = default;
  Dynamics(const Dynamics&) = delete;
  Dynamics& operator=(const Dynamics&) = delete;
  virtual ~Dynamics() = default;

  struct Start {
    Stresses<Real> stresses;
    Real rate;  ///< The fastest relaxation, per unit of s.
  };

  /// Whether the theory needs the whole equilibrium on every sweep.
  [[nodiscard]] virtual bool reads_equilibrium() const { return false; }

  /// The largest logarithmic change of a scale factor over a panel. The streaming kernels are good for 2.
  [[nodiscard]] virtual Real widest_strain() const { return 2; }

  /// Whether the theory's equations may have kinks and jumps as the state changes.
  [[nodiscard]] virtual bool may_jump() const { return false; }

  /// Whether the solution may begin as a fractional power of the time, which only the finest panel resolves.
  [[nodiscard]] virtual bool starts_abruptly() const { return false; }

  /// The start of the evolution is the last node of `panel`.
  virtual Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) = 0;

  /// Begins an attempt at a panel, whose times are set.
  virtual void begin(const PanelState<Real>& panel) = 0;

  /// The matching has just integrated the gas for the block of nodes from `first`.
  virtual void observe_block(int /*first*/, const Ensemble<Real>& /*ensemble*/) {}

  /// Then each of these nodes follows, in a complete sweep.
  virtual void observe(int /*node*/, const PanelState<Real>& /*panel*/, const Equilibrium<Real>& /*equilibrium*/) {}

  /// Ends a sweep: sets −d ln(EV)/ds, and returns the relative change of the theory's own variables.
  virtual Real update(const PanelState<Real>& panel, Nodes<Real>& loss) = 0;

  /// After update(), for Newton's method. A theory that has none returns null, and only needs more sweeps.
  [[nodiscard]] virtual const LossModel<Real>* loss_model() const { return nullptr; }

  /// Called after a complete sweep that has converged.
  virtual PanelStresses<Real> finish(const PanelState<Real>& panel) = 0;

  /// Writes the columns that the theory has beyond its stresses, after start() and after finish().
  virtual void record(const PanelState<Real>& /*panel*/, PanelRecord<Real>& /*record*/) const {}

  /// The panel is accepted: its last node becomes the start.
  virtual void accept(const PanelState<Real>& panel) = 0;
};

/// What the error of π/E is relative to.
template <class Real>
Real shear_scale(const PanelState<Real>& panel, const PanelStresses<Real>& stresses) {
  return max<Real>(largest(stresses.shear, panel.energy), stresses.least_scale);
}

/// What the error of Π/E is relative to: the smallest of (|Π| + π min(1, (E − 3P)/P))/E over the nodes. Π may cross
/// zero, but π and the masses set its natural size. Where the flow has less shear than Bjorken's, a share of the π that
/// is missing stands in.
template <class Real>
Real bulk_scale(const PanelState<Real>& panel, const PanelStresses<Real>& stresses) {
  constexpr int last = panel_order<Real> - 1;
  constexpr int share = 16;
  const Axes<Real> rates = panel.rates_at(last);
  const Real missing =
      (abs(expansion_of(rates)) - abs(shear_of(rates))) / max<Real>(panel.rate(last), 1 / abs(panel.width));
  const Real shear =
      max<Real>(largest(stresses.shear, panel.energy), missing * panel.pressure[last] / (share * panel.energy[last]));
  Real scale = (std::numeric_limits<Real>::max)();
  for (int j = 0; j < panel_order<Real>; ++j) {
    scale = min<Real>(
        scale, abs(stresses.bulk[j]) / panel.energy[j] + shear * min<Real>(panel.trace[j] / panel.pressure[j], 1));
  }
  return max<Real>(scale, stresses.least_scale);
}

/// Writes the columns of P_L, P_T, π and Π.
template <class Real>
void record_stresses(const PanelState<Real>& panel, const PanelStresses<Real>& stresses, PanelRecord<Real>& record) {
  const Nodes<Real> per_energy = Real(1) / panel.energy;
  const auto pressure = [&](const Nodes<Real>& values) {
    PanelColumn<Real> column = relative_column<Real>(values * per_energy, panel.noise);
    if (!stresses.positive) column.scale = (std::max)(column.scale, record[pressure_column].scale);
    column.joins_start = true;
    return column;
  };
  record[longitudinal_column] = pressure(stresses.longitudinal);
  record[transverse_column] = pressure(stresses.transverse);
  record[shear_column] = {stresses.shear * per_energy, shear_scale(panel, stresses),
                          largest(stresses.shear_noise, panel.energy), stresses.shear_jump};
  record[bulk_column] = {stresses.bulk * per_energy, bulk_scale(panel, stresses),
                         largest(stresses.bulk_noise, panel.energy), stresses.bulk_jump};
}

}  // namespace kinmix::detail
