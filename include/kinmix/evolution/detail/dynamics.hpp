/// @file
/// The interface between the march, which conserves energy and charges, and a theory, which supplies the pressures.
#pragma once

#include <cstddef>
#include <optional>

#include "kinmix/equilibrium/detail/thermodynamics.hpp"
#include "kinmix/evolution/detail/frame.hpp"
#include "kinmix/streaming/detail/streaming_table.hpp"

namespace kinmix::detail {

/// The matched equilibrium at the nodes of the panel being solved.
template <class Real>
struct PanelState : Frame<Real> {
  PerNode<Real, Point<Real>> points;
  const PerBlock<Real, Conserved<Real>>* conserved = nullptr;
  const PerBlock<Real, Sensitivity<Real>>* sensitivities = nullptr;
  Real start_energy = 0;        ///< E V/V₀ at the panel's start.
  bool closing = false;         ///< This sweep may be the last.
  Nodes<Real> comoving_energy;  ///< E V/V₀ from the conservation law.
  Nodes<Real> energy;           ///< E of the equilibrium, which converges to that.
  Nodes<Real> relaxation_time;

  // Valid after a complete sweep.
  Nodes<Real> pressure;
  Nodes<Real> trace;
  Nodes<Real> entropy;
  Nodes<Real> shear_modulus;
  Nodes<Real> bulk_modulus;
  Nodes<Real> bulk_factor{1};  ///< Which `bulk_modulus` is without.
  Nodes<Real> bag{0};
  Nodes<Real> conformal_defect{0};
  Nodes<Real> bulk_terms{0};
  const ChargeBasis<Real>* basis = nullptr;  ///< Of the points and of the next three.
  PerCharge<Real> charges;                   ///< n V/V₀.
  SmallVector<Nodes<Real>> kappa;
  SmallVector<Nodes<Real>> density_error;  ///< What Landau matching has left over, times V/V₀.
  Real mean_gap = 0;
  Real bulk_modulus_noise = 0;
  bool bulk_feels_energy = false;  ///< An error in E changes Π at first order, as with thermal masses.
  Real residual = 0;               ///< The relative change that the last sweep made.
  Real jump = 0;                   ///< What the sweeps of the last panel left unconverged.
  Real noise = 0;                  ///< The relative rounding error of T and μ.

  /// Copies an equilibrium into a node.
  void take(int node, const Equilibrium<Real>& equilibrium) {
    pressure[node] = equilibrium.pressure;
    trace[node] = equilibrium.trace;
    entropy[node] = equilibrium.entropy_density * equilibrium.temperature;
    shear_modulus[node] = equilibrium.shear_modulus;
    bulk_modulus[node] = equilibrium.bulk_modulus;
    bag[node] = equilibrium.bag;
  }

  /// The same for a gas, with what its error estimates need.
  void take(int node, const Thermodynamics<Real>& thermodynamics) {
    take(node, thermodynamics.state);
    bulk_modulus[node] = thermodynamics.plain_bulk_modulus;
    bulk_factor[node] = thermodynamics.bulk_factor;
    conformal_defect[node] = thermodynamics.conformal_defect;
    bulk_terms[node] = thermodynamics.bulk_terms;
    for (std::size_t c = 0; c < kappa.size(); ++c) kappa[c][node] = thermodynamics.kappa(c);
    mean_gap = (std::max)(mean_gap, thermodynamics.mean_gap);
    bulk_modulus_noise = (std::max)(bulk_modulus_noise, thermodynamics.bulk_modulus_noise);
  }

  /// R, the relaxation rate per unit of s.
  [[nodiscard]] Real rate(int node) const { return this->pace[node] / relaxation_time[node]; }

  /// R times the width, for particles whose relaxation time is `factor` τ_eq.
  [[nodiscard]] Nodes<Real> depth(const Real& factor = 1) const {
    return this->pace / relaxation_time * Real(this->width / factor);
  }

  /// E V = (E V)_start exp(−∫ ds loss) at the nodes, in units of V₀. It is infinite where the loss is beyond what any
  /// panel may have.
  [[nodiscard]] Nodes<Real> energy_after(const Nodes<Real>& loss) const {
    constexpr int wildest = 16;
    const Nodes<Real> gained = product(PanelRule<Real>::get().integration, loss) * Real(-this->width);
    Nodes<Real> result = exponentials(gained) * start_energy;
    for (int j = 0; j < panel_order<Real>; ++j) {
      if (!(abs(gained[j]) < wildest)) result[j] = std::numeric_limits<Real>::infinity();
    }
    return result;
  }
};

/// A theory's result on a panel, and the rounding errors that no smaller step can remove.
template <class Real>
struct PanelStresses : Stresses<Nodes<Real>> {
  Nodes<Real> shear_noise{0};
  Nodes<Real> bulk_noise{0};
  std::optional<Nodes<Real>> bag = std::nullopt;  ///< If it is not that of the equilibrium.
  SmallVector<Nodes<Real>> star = {};             ///< With unequal rates: T* and each μ*/T*,
  Real star_noise = 0;                            ///< and their relative rounding error.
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
    Real rate;                  ///< The fastest relaxation, per unit of s.
    PerCharge<Real> star = {};  ///< As in PanelStresses.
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

  /// The ensemble has just been evaluated for the block of nodes from `first`.
  virtual void observe_block(int /*first*/, const Ensemble<Real>& /*ensemble*/) {}

  /// Then each of these nodes follows, in a complete sweep.
  virtual void observe(int /*node*/, const PanelState<Real>& /*panel*/, const Equilibrium<Real>& /*equilibrium*/) {}

  /// Ends a sweep: sets −d ln(EV)/ds, and returns the relative change of the theory's own variables.
  virtual Real update(const PanelState<Real>& panel, Nodes<Real>& loss) = 0;

  /// After update(), for Newton's method. A theory that has none returns null, and only needs more sweeps.
  [[nodiscard]] virtual const LossModel<Real>* loss_model() const { return nullptr; }

  /// Called after a complete sweep that has converged.
  virtual PanelStresses<Real> finish(const PanelState<Real>& panel) = 0;

  /// The panel is accepted: its last node becomes the start.
  virtual void accept(const PanelState<Real>& panel) = 0;
};

/// What the error of π/E is relative to.
template <class Real>
Real shear_scale(const PanelState<Real>& panel, const PanelStresses<Real>& stresses) {
  return max<Real>(largest(stresses.shear, panel.energy), stresses.least_scale);
}

/// The smallest of (|Π| + π min(1, (E − 3P)/P))/E over the nodes.
/// What the error of Π/E is relative to. Π may cross zero, but π and the masses set its natural size. Where the flow
/// has less shear than Bjorken's, a share of the π that is missing stands in.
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

}  // namespace kinmix::detail
