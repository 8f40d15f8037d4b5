/// @file
/// The Boltzmann equation df/ds = −(τ/τ_eq)(f − f_eq) at fixed τ p_L and p_T, as a theory for the march.
///
/// Collocation makes f a weighted sum of free-streamed isotropic distributions: the initial one, and the equilibrium
/// of every node so far. Each pressure is the same sum over their spectra, so no momentum grid for f is needed.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/dynamics.hpp"
#include "kinmix/numerics/detail/relaxation_operator.hpp"
#include "kinmix/streaming/detail/streaming_table.hpp"

namespace kinmix::detail {

template <class Real>
class KineticDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  /// @param pressures those of `sources`, at any one node.
  KINMIX_DETAIL_HINT(cold)
  KineticDynamics(std::vector<Source<Real>> sources, const Pressures<Real>& pressures, std::size_t charges,
                  const Real& tolerance)
      : sources_(std::move(sources)), inherited_(pressures), density_error_(charges), tolerance_(tolerance) {}

  [[nodiscard]] bool reads_equilibrium() const override { return false; }

  typename Dynamics<Real>::Start start(const Real& tau, const Thermodynamics<Real>& thermodynamics,
                                       const Real& relaxation_time) override {
    return {first_stresses(inherited_, thermodynamics.state.trace), tau / relaxation_time};
  }

  void begin(const PanelState<Real>& panel) override {
    const Nodes<Real>& shrinkage = panel.shrinkage;
    for (int j = 0; j < order; ++j) {
      Nodes<Real> a = shrinkage * Real(1 / shrinkage[j]);
      a[j] = 1;
      tables_[j].reset(a);
    }
    inherited_ = {};
    shares_.resize(sources_.size());
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      const auto& source = sources_[k];
      scratch_.reset(shrinkage * source.stretch);
      const Pressures<Real> part = scratch_.pressures(source.spectrum);
      inherited_.add(Nodes<Real>::Constant(source.weight), part);
      shares_[k] = share_of(part);
    }
  }

  void observe(int node, const PanelState<Real>& /*panel*/, const Ensemble<Real>& ensemble,
               const Equilibrium<Real>& /*equilibrium*/) override {
    ensemble.collect(spectra_[node]);
  }

  Real update(const PanelState<Real>& panel, Nodes<Real>& longitudinal) override {
    Nodes<Real> depth;
    for (int j = 0; j < order; ++j) depth[j] = panel.width * panel.tau[j] / panel.relaxation_time[j];
    relaxation_.set(depth);
    longitudinal = relaxation_.survival() * inherited_.longitudinal;
    for (int j = 0; j < order; ++j)
      longitudinal += relaxation_.gain()[j] * tables_[j].longitudinal_pressure(spectra_[j]);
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
      own_shares_[j] = share_of(part);
      const Nodes<Real>& g = relaxation_.inverse()[j];
      for (int i = 0; i < order; ++i) {
        excess.longitudinal[i] += g[i] * (inherited_.longitudinal[i] - part.longitudinal[i]);
        excess.transverse[i] += g[i] * (inherited_.transverse[i] - part.transverse[i]);
        excess.trace[i] += g[i] * (inherited_.trace[i] - part.trace[i]);
        sensitivity[i] += abs(g[i]);
      }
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
      const Real rounding = 32 * epsilon<Real>() * sensitivity[i];
      const Real jump = 2 * panel.jump * abs(relaxation_.survival()[i]) * (1 - panel.shrinkage[i]);
      result.shear_noise[i] = (rounding + jump) * panel.pressure[i];
      result.bulk_noise[i] = (rounding + jump + panel.noise * panel.rarity * sensitivity[i]) * panel.bulk_terms[i];
    }
    return result;
  }

  void accept(const PanelState<Real>& panel) override {
    for (std::size_t c = 0; c < density_error_.size(); ++c) {
      density_error_[c] = panel.density_error[c][last] + density_excess(panel, c, last);
    }
    // What is dropped must be negligible even beside π, which is as small as τ_eq/τ.
    const Real allowed = tolerance_ * min<Real>(panel.relaxation_time[last] / panel.tau[last], 1);
    Nodes<Real> weights;
    for (int j = 0; j < order; ++j) weights[j] = relaxation_.gain()[j][last];
    if (forget_start(panel, allowed / 8, weights)) sources_.clear();
    std::size_t kept = 0;
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      sources_[k].weight *= relaxation_.survival()[last];
      sources_[k].stretch *= panel.shrinkage[last];
      if (counts(shares_[k], sources_[k].weight * 2048 / allowed, panel)) std::swap(sources_[kept++], sources_[k]);
    }
    sources_.resize(kept + order);
    for (int j = 0; j < order; ++j) {
      auto& source = sources_[kept++];
      source.weight = weights[j];
      source.stretch = panel.shrinkage[last] / panel.shrinkage[j];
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

  static Share share_of(const Pressures<Real>& part) {
    return {part.longitudinal[last], part.transverse[last], part.trace[last]};
  }

  /// Whether `share` times `factor` exceeds any of the totals.
  [[nodiscard]] bool counts(const Share& share, const Real& factor, const PanelState<Real>& panel) const {
    return abs(factor * share.longitudinal) > total_.longitudinal[last] ||
           abs(factor * share.transverse) > total_.transverse[last] ||
           abs(factor * share.trace) > abs(total_.trace[last]) + underflow<Real>() * panel.energy[last];
  }

  /// Over many relaxation times f forgets its start exponentially, but collocation does so only as a power. The start
  /// can then be replaced by the extrapolation of the panel's own f, which ends the cost of all older sources. If that
  /// is accurate, this changes `weights` and returns true.
  bool forget_start(const PanelState<Real>& panel, const Real& allowed, Nodes<Real>& weights) const {
    const auto& rule = PanelRule<Real>::get();
    if (dot(rule.weights, relaxation_.depth()) < 2 * order) return false;
    const Real remainder = 1 - rule.extrapolate(relaxation_.survival());
    Nodes<Real> changed = weights;
    Share error = share_of(inherited_);
    for (int j = 0; j < order; ++j) {
      const Real part = rule.extrapolate(relaxation_.gain()[j]) / remainder;
      changed[j] += relaxation_.survival()[last] * part;
      error = {error.longitudinal - part * own_shares_[j].longitudinal,
               error.transverse - part * own_shares_[j].transverse, error.trace - part * own_shares_[j].trace};
    }
    if (!isfinite(error.transverse) || counts(error, relaxation_.survival()[last] / allowed, panel)) return false;
    weights = changed;
    return true;
  }

  std::vector<Source<Real>> sources_;  ///< f at the panel's start.
  std::vector<Share> shares_;
  PerNode<Real, Share> own_shares_;
  Pressures<Real> inherited_;  ///< Of f at the panel's start, streamed freely.
  Pressures<Real> total_;
  std::vector<Real> density_error_;  ///< Of f at the panel's start, times τ/τ₀.
  PerNode<Real, Spectrum<Real>> spectra_;
  PerNode<Real, StreamingTable<Real>> tables_;  ///< From each node to all nodes; kept through the sweeps.
  StreamingTable<Real> scratch_;
  RelaxationOperator<Real> relaxation_;
  Real tolerance_;
};

}  // namespace kinmix::detail
