/// @file
/// The Boltzmann equation df/ds = −(τ/τ_eq)(f − f_eq) at fixed τ p_L and p_T, as a theory for the march.
///
/// Collocation makes f a weighted sum of free-streamed isotropic distributions: the initial one, and the equilibrium
/// of every node so far. Each pressure is the same sum over their spectra, so no momentum grid for f is needed.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/kinetic/dynamics.hpp"
#include "kinmix/kinetic/streaming.hpp"
#include "kinmix/numerics/relaxation_operator.hpp"

namespace kinmix::detail {

/// The stresses at the first node. Π comes from the trace, which carries m².
template <class Real>
Stresses<Real> first_stresses(const Pressures<Real>& pressures, const Real& equilibrium_trace) {
  const Real& longitudinal = pressures.longitudinal[0];
  const Real& transverse = pressures.transverse[0];
  return {longitudinal, transverse, 2 * (transverse - longitudinal) / 3, (equilibrium_trace - pressures.trace[0]) / 3};
}

template <class Real>
class KineticDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  /// @param pressures those of `sources`, at any one node.
  KineticDynamics(std::vector<Source<Real>> sources, const Pressures<Real>& pressures, std::size_t charges, const Real& tolerance)
      : sources_(std::move(sources)), inherited_(pressures), density_error_(charges), negligible_(tolerance / 8192) {}

  [[nodiscard]] bool reads_equilibrium() const override { return false; }

  typename Dynamics<Real>::Start start(const Real& tau, const Thermodynamics<Real>& thermodynamics,
                                       const Real& relaxation_time) override {
    return {first_stresses(inherited_, thermodynamics.state.trace), tau / relaxation_time};
  }

  void begin(const PanelState<Real>& panel) override {
    streamed_ = (panel.lag * Real(-1)).exp();
    for (int j = 0; j < order; ++j) {
      Nodes<Real> a = streamed_ * Real(1 / streamed_[j]);
      a[j] = 1;
      tables_[j].reset(a);
    }
    inherited_ = {};
    shares_.resize(sources_.size());
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      const auto& source = sources_[k];
      const Pressures<Real> part = stream(source.spectrum, Nodes<Real>(streamed_ * source.stretch));
      inherited_.add(Nodes<Real>::Constant(source.weight), part);
      shares_[k] = {part.longitudinal[last], part.transverse[last], part.trace[last]};
    }
  }

  void observe(int node, const PanelState<Real>& /*panel*/, const Ensemble<Real>& ensemble,
               const Equilibrium<Real>& /*equilibrium*/) override {
    ensemble.collect(spectra_[node]);
  }

  Real update(const PanelState<Real>& panel, Nodes<Real>& longitudinal) override {
    relaxation_.set(Nodes<Real>(panel.tau / panel.relaxation_time) * panel.width);
    longitudinal = relaxation_.survival() * inherited_.longitudinal;
    for (int j = 0; j < order; ++j) longitudinal += relaxation_.gain()[j] * tables_[j].longitudinal_pressure(spectra_[j]);
    return 0;
  }

  PanelStresses<Real> finish(const PanelState<Real>& panel) override {
    total_ = {};
    total_.add(relaxation_.survival(), inherited_);
    Pressures<Real> excess;  // Of f over f_eq.
    Nodes<Real> sensitivity = Nodes<Real>::Zero();
    for (int j = 0; j < order; ++j) {
      const Pressures<Real> part = tables_[j].pressures(spectra_[j]);
      total_.add(relaxation_.gain()[j], part);
      excess.add(relaxation_.inverse()[j], {inherited_.longitudinal - part.longitudinal,
                                            inherited_.transverse - part.transverse, inherited_.trace - part.trace});
      sensitivity += relaxation_.inverse()[j].abs();
    }

    PanelStresses<Real> result;
    result.positive = true;
    result.longitudinal = total_.longitudinal;
    result.transverse = total_.transverse;
    for (int i = 0; i < order; ++i) {
      // Π is the excess of P − κ_E E − κ·n. The last two are zero but for numerical errors, and with them the sum is
      // insensitive to those errors. Written with the trace, every term carries m².
      const Real energy = excess.longitudinal[i] + 2 * excess.transverse[i] + excess.trace[i];
      result.shear[i] = 2 * (excess.transverse[i] - excess.longitudinal[i]) / 3;
      result.bulk[i] = panel.conformal_defect[i] * energy - excess.trace[i] / 3;
      for (std::size_t c = 0; c < density_error_.size(); ++c) {
        result.bulk[i] -= panel.kappa[c][i] * panel.dilution[i] * density_excess(panel, c, i);
      }
      const Real rounding = 8 * epsilon<Real>() * sensitivity[i];
      const Real trace = max<Real>(panel.trace[i], abs(panel.conformal_defect[i]) * panel.energy[i]);
      result.shear_noise[i] = rounding * panel.pressure[i];
      result.bulk_noise[i] = (rounding + panel.noise * panel.rarity * sensitivity[i]) * trace;
    }
    return result;
  }

  void accept(const PanelState<Real>& panel) override {
    for (std::size_t c = 0; c < density_error_.size(); ++c) {
      density_error_[c] = panel.density_error[c][last] + density_excess(panel, c, last);
    }
    std::size_t kept = 0;
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      sources_[k].weight *= relaxation_.survival()[last];
      sources_[k].stretch *= streamed_[last];
      const Real size = abs(sources_[k].weight) / negligible_;
      const bool counts = size * shares_[k].longitudinal > total_.longitudinal[last] ||
                          size * shares_[k].transverse > total_.transverse[last] ||
                          size * shares_[k].trace > abs(total_.trace[last]) + underflow<Real>() * panel.energy[last];
      if (counts) std::swap(sources_[kept++], sources_[k]);
    }
    sources_.resize(kept + order);
    for (int j = 0; j < order; ++j) {
      auto& source = sources_[kept++];
      source.weight = relaxation_.gain()[j][last];
      source.stretch = streamed_[last] / streamed_[j];
      std::swap(source.spectrum, spectra_[j]);
    }
  }

 private:
  /// The excess of f over f_eq in a charge density, times τ/τ₀.
  [[nodiscard]] Real density_excess(const PanelState<Real>& panel, std::size_t charge, int node) const {
    Real sum = 0;
    for (int j = 0; j < order; ++j) {
      sum += relaxation_.inverse()[j][node] * (density_error_[charge] - panel.density_error[charge][j]);
    }
    return sum;
  }

  /// A source's pressures at the end of the panel, without its weight.
  struct Share {
    Real longitudinal;
    Real transverse;
    Real trace;
  };

  std::vector<Source<Real>> sources_;  ///< f at the panel's start.
  std::vector<Share> shares_;
  Pressures<Real> inherited_;  ///< Of f at the panel's start, streamed freely.
  Pressures<Real> total_;
  std::vector<Real> density_error_;  ///< Of f at the panel's start, times τ/τ₀.
  Nodes<Real> streamed_;             ///< τ at the panel's start over τ.
  PerNode<Real, Spectrum<Real>> spectra_;
  PerNode<Real, StreamingTable<Real>> tables_;
  RelaxationOperator<Real> relaxation_;
  Real negligible_;
};

}  // namespace kinmix::detail
