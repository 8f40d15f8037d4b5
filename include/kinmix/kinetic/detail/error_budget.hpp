/// @file
/// The errors of the kinetic theory that no narrower panel reduces.
#pragma once

#include "kinmix/evolution/detail/dynamics.hpp"
#include "kinmix/numerics/detail/relaxation_operator.hpp"

namespace kinmix::detail {

/// Thrown by a Dynamics that finds its grids or its accuracy planned too tightly. The solve starts again with these.
template <class Real>
struct Replan {
  Real blueshift;
  Real error_growth;
  Real refinement = 1;  ///< Divides the step of a plane of momenta.
};

/// Asks for a new plan if particles have gained more momentum than their grids allow for.
template <class Real>
void require_planned(const Real& blueshift, const Real& planned) {
  constexpr double slack = 1.0 / 64;  // The grids have a margin of a few percent.
  constexpr int headroom = 4;         // It costs only a few nodes, and spares further attempts.
  if (blueshift > planned * (1 + Real(slack))) throw Replan<Real>{headroom * blueshift, 1};
}

/// The fraction of a pressure that may be dropped from the history. It must be negligible even beside π, which is as
/// small as 1/rate.
template <class Real>
Real droppable(const Real& accuracy, const Real& rate) {
  return accuracy / max<Real>(rate, 1);
}

/// The relative rounding error of the streamed pressures that stays as harmless. Unlike what is dropped it is not
/// smooth: a stiff panel differentiates it, and it meets the cancellations in Landau matching and in Π.
template <class Real>
Real harmless_rounding(const PanelState<Real>& panel, const Real& accuracy, const Real& factor = 1) {
  const Real growth = max<Real>(panel.noise, panel.bulk_modulus_noise) / epsilon<Real>();
  return droppable<Real>(accuracy, panel.rate(panel.last) / factor) / square(growth * panel_order<Real>);
}

/// π of f. From the `excess` of f over its target it has the rounding errors of that target's pressure. So where the
/// pressures of f are far below that, as after a cold start, their own difference is better.
template <class Real>
Nodes<Real> shear_of(const Pressures<Real>& total, const Pressures<Real>& excess) {
  constexpr int far_below = 16;
  const Nodes<Real> target = total.transverse - excess.transverse;
  return where(target - (total.longitudinal + total.transverse) * Real(far_below), total.shear(), excess.shear());
}

/// Adds the noise in G (f_start − f_target): from rounding, from what the last panel's sweeps left, and for rare
/// species from the rounding of T.
template <class Real>
void add_excess_noise(const PanelState<Real>& panel, const RelaxationOperator<Real>& relaxation,
                      PanelStresses<Real>& stresses) {
  constexpr int roundings = 32;  // In the sum over a spectrum.
  Nodes<Real> sensitivity{0};
  for (int j = 0; j < panel_order<Real>; ++j) sensitivity += abs(relaxation.inverse()[j]);
  for (int i = 0; i < panel_order<Real>; ++i) {
    const Real strain = abs(1 - panel.redshift.longitudinal[i]) + abs(1 - panel.redshift.transverse[i]);
    const Real noise =
        roundings * epsilon<Real>() * sensitivity[i] + 2 * panel.jump * abs(relaxation.survival()[i]) * strain;
    stresses.shear_noise[i] += noise * panel.pressure[i];
    stresses.bulk_noise[i] += (noise + panel.noise * panel.mean_gap * sensitivity[i]) * panel.bulk_terms[i];
  }
}

}  // namespace kinmix::detail
