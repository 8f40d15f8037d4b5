/// @file
/// The interface between the march, which conserves energy and charges, and a theory, which supplies the pressures.
#pragma once

#include <vector>

#include "kinmix/equilibrium/detail/thermodynamics.hpp"
#include "kinmix/streaming/detail/streaming_table.hpp"

namespace kinmix::detail {

/// The matched equilibrium at the nodes of the panel being solved.
template <class Real>
struct PanelState {
  Real width = 0;         ///< In ln τ.
  Nodes<Real> shrinkage;  ///< τ at the panel's start over τ.
  Nodes<Real> tau;
  Nodes<Real> dilution;  ///< τ₀/τ.
  Nodes<Real> energy;
  Nodes<Real> relaxation_time;

  // Valid after a complete sweep.
  Nodes<Real> pressure;
  Nodes<Real> trace;
  Nodes<Real> entropy;
  Nodes<Real> shear_modulus;
  Nodes<Real> bulk_modulus;
  Nodes<Real> conformal_defect;
  Nodes<Real> bulk_terms;  ///< The size of the terms that cancel in Π: trace + |1/3 − κ_E| E + Σ |κ n|.
  std::vector<Nodes<Real>> kappa;
  std::vector<Nodes<Real>> density_error;  ///< What Landau matching has left over, times τ/τ₀.
  Real rarity = 0;
  Real bulk_modulus_noise = 0;
  Real jump = 0;   ///< What the sweeps of the last panel left unconverged.
  Real noise = 0;  ///< The relative rounding error of T and μ.
};

/// A theory's result on a panel, and the rounding errors that no smaller step can remove.
template <class Real>
struct PanelStresses : Stresses<Nodes<Real>> {
  Nodes<Real> shear_noise;
  Nodes<Real> bulk_noise;
  bool positive;  ///< P_L and P_T cannot cross zero, so their errors are relative to themselves and not to P_eq.
};

template <class Real>
class Dynamics {
 public:
  Dynamics() = default;
  Dynamics(const Dynamics&) = delete;
  Dynamics& operator=(const Dynamics&) = delete;
  virtual ~Dynamics() = default;

  struct Start {
    Stresses<Real> stresses;
    Real rate;  ///< The fastest relaxation, per unit of ln τ.
  };

  /// Whether observe() needs the whole equilibrium on every sweep.
  [[nodiscard]] virtual bool reads_equilibrium() const = 0;

  virtual Start start(const Real& tau, const Thermodynamics<Real>& thermodynamics, const Real& relaxation_time) = 0;

  /// Begins an attempt at a panel, whose times are set.
  virtual void begin(const PanelState<Real>& panel) = 0;

  /// The ensemble has just been evaluated for this node.
  virtual void observe(int node, const PanelState<Real>& panel, const Ensemble<Real>& ensemble,
                       const Equilibrium<Real>& equilibrium) = 0;

  /// Ends a sweep: sets P_L, and returns the relative change of the theory's own variables.
  virtual Real update(const PanelState<Real>& panel, Nodes<Real>& longitudinal) = 0;

  /// Called after a complete sweep that has converged.
  virtual PanelStresses<Real> finish(const PanelState<Real>& panel) = 0;

  /// The panel is accepted: its last node becomes the start.
  virtual void accept(const PanelState<Real>& panel) = 0;
};

/// What the error of Π/E is relative to. Π may cross zero, but π and the masses set its natural size.
template <class Real>
Real bulk_scale(const PanelState<Real>& panel, const Stresses<Nodes<Real>>& stresses) {
  const Real shear = largest(stresses.shear, panel.energy);
  Real scale = std::numeric_limits<Real>::max();
  for (int j = 0; j < panel_order<Real>; ++j) {
    scale = min<Real>(
        scale, abs(stresses.bulk[j]) / panel.energy[j] + shear * min<Real>(panel.trace[j] / panel.pressure[j], 1));
  }
  return scale;
}

}  // namespace kinmix::detail
