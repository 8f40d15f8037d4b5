/// @file
/// What is known at the nodes of the panel being solved, in three parts that have one writer each.
///
/// The PanelSolver writes the Frame and the Balance. The Matching reads the Frame, and writes the PanelEquilibrium. The
/// Dynamics reads all three.
#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>

#include "kinmix/equilibrium/detail/thermodynamics.hpp"
#include "kinmix/evolution/detail/frame.hpp"

namespace kinmix::detail {

/// What the conservation of energy gives, and how far its sweeps have come.
template <class Real>
struct Balance {
  Real start_energy = 0;           ///< E V/V₀ at the panel's start,
  Nodes<Real> comoving_energy{1};  ///< and at the nodes.
  bool may_be_final = false;       ///< No further sweep is expected, so this one must compute everything.
  Real residual = 0;               ///< The relative change that the last sweep made.
  Real jump = 0;                   ///< What the sweeps of the last panel left unconverged.
};

/// What only an equilibrium of particles has. Charges are those of `basis`.
template <class Real>
struct PanelGas {
  ChargeBasis<Real> basis;
  PerCharge<Real> charges;                 ///< n V/V₀.
  SmallVector<Nodes<Real>> density_error;  ///< What Landau matching has left over of them.
  PerBlock<Real, Conserved<Real>> conserved;
  PerBlock<Real, Sensitivity<Real>> sensitivities;

  // These are valid after a complete sweep.
  SmallVector<Nodes<Real>> kappa;   ///< ∂P/∂n.
  Nodes<Real> conformal_defect{0};  ///< 1/3 − κ_E at fixed masses.
  Nodes<Real> bulk_factor{1};       ///< ζ over the ζ that the gas would have at fixed masses.
  Nodes<Real> bulk_terms{0};        ///< The size of the terms that cancel in Π.
  Real mean_gap = 0;                ///< The typical (m − μ)/T, by which densities magnify an error of T.
  Real bulk_modulus_noise = 0;      ///< The relative rounding error of ζ.
  bool bulk_feels_energy = false;   ///< An error in E changes Π at first order, as with thermal masses.
};

/// The matched equilibrium.
template <class Real>
struct PanelEquilibrium : PanelGas<Real> {
  PerNode<Real, Point<Real>> points;
  Nodes<Real> energy{1};  ///< It converges to that of the Balance.
  Nodes<Real> relaxation_time{1};
  Real noise = 0;  ///< The relative rounding error of T and μ.

  // These are valid after a complete sweep.
  Nodes<Real> pressure{1};
  Nodes<Real> trace{0};
  Nodes<Real> entropy{0};  ///< T s.
  Nodes<Real> shear_modulus{0};
  Nodes<Real> bulk_modulus{0};  ///< At fixed masses.

  /// Copies an equilibrium into a node.
  void take(int node, const Equilibrium<Real>& equilibrium) {
    pressure[node] = equilibrium.pressure;
    trace[node] = equilibrium.trace;
    entropy[node] = equilibrium.entropy_density * equilibrium.temperature;
    shear_modulus[node] = equilibrium.shear_modulus;
    bulk_modulus[node] = equilibrium.bulk_modulus;
  }

  /// The same for a gas, with what its error estimates need.
  void take(int node, const Thermodynamics<Real>& gas) {
    take(node, gas.state);
    bulk_modulus[node] = gas.fixed_mass_bulk_modulus;
    this->bulk_factor[node] = gas.bulk_factor;
    this->conformal_defect[node] = gas.conformal_defect;
    this->bulk_terms[node] = gas.bulk_terms;
    for (std::size_t c = 0; c < this->kappa.size(); ++c) this->kappa[c][node] = gas.kappa(c);
    this->mean_gap = (std::max)(this->mean_gap, gas.mean_gap);
    this->bulk_modulus_noise = (std::max)(this->bulk_modulus_noise, gas.bulk_modulus_noise);
  }
};

template <class Real>
struct PanelState : Frame<Real>, Balance<Real>, PanelEquilibrium<Real> {
  /// R, the relaxation rate per unit of s.
  [[nodiscard]] Real rate(int node) const { return this->dtau_ds[node] / this->relaxation_time[node]; }

  /// R times the width: the number of collisions over the panel, for particles whose relaxation time is `factor` τ_eq.
  [[nodiscard]] Nodes<Real> optical_depth(const Real& factor = 1) const {
    return this->dtau_ds / this->relaxation_time * Real(this->width / factor);
  }

  /// E V = (E V)_start exp(−∫ ds loss) at the nodes, in units of V₀. It is infinite where the loss is beyond what any
  /// panel may have.
  [[nodiscard]] Nodes<Real> energy_after(const Nodes<Real>& loss) const {
    constexpr int wildest = 16;
    const Nodes<Real> gained = product(PanelRule<Real>::get().integration, loss) * Real(-this->width);
    Nodes<Real> result = exponentials(gained) * this->start_energy;
    for (int j = 0; j < panel_order<Real>; ++j) {
      if (!(abs(gained[j]) < wildest)) result[j] = std::numeric_limits<Real>::infinity();
    }
    return result;
  }
};

}  // namespace kinmix::detail
