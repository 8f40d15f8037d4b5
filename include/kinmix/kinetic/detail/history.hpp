/// @file
/// The distribution of species that share one relaxation rate, as a weighted sum of free-streamed isotropic
/// distributions: the initial one, and the target of every node so far. Each pressure is the same sum over their
/// spectra, so f needs no momentum grid. On a panel, with G of RelaxationOperator,
///
///     f = G f_start + (1 − G) f_target,        f − f_target = G (f_start − f_target).
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <utility>

#include "kinmix/initial/detail/shaped_mixture.hpp"
#include "kinmix/kinetic/detail/error_budget.hpp"
#include "kinmix/streaming/detail/even_past.hpp"

namespace kinmix::detail {

/// h_L P_L + 2h_T P_T.
template <class Real>
Nodes<Real> work_of(const Frame<Real>& frame, const Pressures<Real>& pressures) {
  const Nodes<Real> across = frame.rates.transverse * pressures.transverse;
  return across + across + frame.rates.longitudinal * pressures.longitudinal;
}

/// −d ln(EV)/ds. Dividing by the E of the same sum as the pressures keeps an error in E from growing as E V falls.
template <class Real>
Nodes<Real> loss_of(const Frame<Real>& frame, const Pressures<Real>& pressures) {
  return work_of(frame, pressures) / pressures.energies();
}

template <class Real>
class History {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  History() {}  // NOLINT(modernize-use-equals-default): with that, its tables could be zeroed

  /// Takes the initial distribution from `start`.
  /// @param accuracy what the errors of the pressures must stay below.
  /// @param blueshift the largest factor on p/m that the grids were planned for.
  void take_start(ShapedGroup<Real>& start, const Real& accuracy, const Real& blueshift) {
    sources_ = std::move(start.sources);
    discrete_ = std::move(start.discrete);
    factor_ = start.factor;
    accuracy_ = accuracy;
    planned_blueshift_ = blueshift;
  }

  [[nodiscard]] const RelaxationOperator<Real>& relaxation() const { return relaxation_; }

  /// Takes the targets from an ensemble's evaluation at the block of nodes from `first`.
  void take_targets(int first, const Ensemble<Real>& ensemble) {
    if (!targets_[first]) targets_[first] = make_spectra<Real>();
    ensemble.collect(*targets_[first]);
  }

  /// Streams f at the panel's start to the nodes, and prepares the streaming from each node to all others.
  void stream(const PanelState<Real>& panel) {
    stream({strain_of(panel.redshift), panel.longitudinal, panel.steady, harmless_rounding(panel, accuracy_, factor_)});
  }

  /// The same for any strain: the pressures of f_start are Σ weight × those of each source, after its own strain and
  /// this one.
  void stream(const PanelStrain<Real>& strain) {
    strain_ = strain;
    for (int j = 0; j < order; ++j)
      tables_[j].follow(strain, {1 / strain.stretch[j], 1 / strain.shrink[j], 1 / strain.factor[j]}, j);
    streamed_ = {};
    shares_.reshape(sources_.size());
    even_past_.begin(strain_);
    for (std::size_t k = 0; k < sources_.size();) {
      const auto& source = sources_[k];
      if (const std::size_t taken = even_past_.take(&source, sources_.size() - k, &shares_[k]); taken > 0) {
        k += taken;
        continue;
      }
      scratch_.follow(strain, {source.stretch, source.shrink, 1});
      const Pressures<Real> part = scratch_.pressures(source.spectrum());
      streamed_.add(source.weight, part);
      shares_[k++] = part.at(last);
    }
    even_past_.finish(streamed_);
    Pressures<Real> part;
    for (const auto& discrete : discrete_) {
      part.add(Real(1), discrete.pressures({strain.stretch * discrete_strain_.stretch,
                                            strain.shrink * discrete_strain_.shrink, strain.factor}));
    }
    streamed_.add(discrete_strain_.factor, part);
    discrete_share_ = part.at(last);
  }

  /// Sets G from the relaxation times of a sweep.
  void relax(const PanelState<Real>& panel) { relaxation_.set(panel.optical_depth(factor_)); }

  /// −d ln(EV)/ds. Where no work is done against P_T, two of the three sums wait until the last sweep, and the
  /// equilibrium's E stands in for that of f. That gains 6% in the README's solve.
  Nodes<Real> loss(const PanelState<Real>& panel) {
    if (!strain_.only_stretch) return loss_of(panel, pressures());
    return (panel.may_be_final ? pressures().longitudinal : longitudinal_pressure()) / panel.energy;
  }

  /// After loss(): h_L P_L + 2h_T P_T of the target at one node, streamed to all.
  [[nodiscard]] Nodes<Real> work(const PanelState<Real>& panel, int node) const {
    return strain_.only_stretch ? parts_[node].longitudinal : work_of(panel, parts_[node]);
  }

  /// Adds to `model` how that `loss` changes through the E that it was divided by.
  void add_denominator(const PanelState<Real>& panel, const Nodes<Real>& loss, LossModel<Real>& model) const {
    model.own = strain_.only_stretch ? Nodes<Real>(Real(0) - loss) : Nodes<Real>(0);
    if (strain_.only_stretch) return;
    const Nodes<Real> share = loss / panel.energy;
    for (int j = 0; j < order; ++j) model.slopes[j] -= share * parts_[j].energies() * relaxation_.gain()[j];
  }

  /// The pressures of f: P = (G·1) P_start + Σ_j (1 − G)_j P_j, where P_j is that of the target at node j, streamed.
  const Pressures<Real>& pressures() {
    return pressures([](int /*node*/, Pressures<Real>& /*part*/) {});
  }

  /// The same, after `adjust(node, part)` has seen each part(), and that of f at the panel's start as the node `order`.
  template <class Adjust>
  const Pressures<Real>& pressures(const Adjust& adjust) {
    inherited_ = streamed_;
    adjust(order, inherited_);
    total_ = {};
    total_.add(relaxation_.survival(), inherited_);
    for (int j = 0; j < order; ++j) {
      parts_[j] = tables_[j].pressures(target(j));
      adjust(j, parts_[j]);
      total_.add(relaxation_.gain()[j], parts_[j]);
    }
    return total_;
  }

  /// Replaces the strain that advance() will use, for one that `adjust` has accounted for.
  void amend(const PanelStrain<Real>& strain) { strain_ = strain; }

  /// After pressures(): those of the target at one node, streamed to all.
  [[nodiscard]] const Pressures<Real>& part(int node) const { return parts_[node]; }

  /// After pressures(): those of f − f_target, which are Σ_j G_j (P_start − P_j).
  [[nodiscard]] Pressures<Real> excess() const {
    Pressures<Real> sum;
    for (int j = 0; j < order; ++j) {
      const Pressures<Real>& part = parts_[j];
      sum.add(relaxation_.inverse()[j], {inherited_.longitudinal - part.longitudinal,
                                         inherited_.transverse - part.transverse, inherited_.trace - part.trace});
    }
    return sum;
  }

  /// After pressures(): sets P_L, P_T and π with their rounding errors, and returns excess(), from which Π follows.
  Pressures<Real> set_stresses(const PanelState<Real>& panel, PanelStresses<Real>& result) const {
    Pressures<Real> difference = excess();
    result.longitudinal = total_.longitudinal;
    result.transverse = total_.transverse;
    result.shear = shear_of(total_, difference);
    add_excess_noise(panel, relaxation_, result);
    return difference;
  }

  /// After pressures(): makes the last node the start, and drops what has become negligible. An old source's weight is
  /// multiplied by G·1 there, and the target of node j becomes a source with the weight (1 − G)_j.
  void advance(const PanelState<Real>& panel) {
    const Real allowed = droppable<Real>(accuracy_, panel.rate(last) / factor_);
    Nodes<Real> weights;
    for (int j = 0; j < order; ++j) weights[j] = relaxation_.gain()[j][last];
    const bool forgotten = forget_start(allowed / replacement_margin, weights);
    if (forgotten) sources_.clear();
    discrete_strain_.factor *= relaxation_.survival()[last];
    if (forgotten || !counts(discrete_share_, discrete_strain_.factor * dropping_margin / allowed)) discrete_.clear();
    discrete_strain_ = {discrete_strain_.stretch * strain_.stretch[last],
                        discrete_strain_.shrink * strain_.shrink[last], discrete_strain_.factor * strain_.factor[last]};
    std::size_t kept = 0;
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      auto& source = sources_[k];
      source.weight *= relaxation_.survival()[last];
      if (!counts(shares_[k], source.weight * dropping_margin / allowed)) continue;
      source.weight *= strain_.factor[last];
      source.stretch *= strain_.stretch[last];
      source.shrink *= strain_.shrink[last];
      if (source.age > 0) ++source.age;
      if (kept++ != k) sources_[kept - 1] = std::move(source);
    }
    sources_.reshape(kept + order);
    for (int j = 0; j < order; ++j) {
      auto& source = sources_[kept++];
      source.weight = weights[j] * (strain_.factor[last] / strain_.factor[j]);
      source.stretch = strain_.stretch[last] / strain_.stretch[j];
      source.shrink = strain_.shrink[last] / strain_.shrink[j];
      source.birth_stretch = 1;
      source.spectra = targets_[j];
      source.node = j;
      source.age = 1;
    }
    targets_ = {};
    even_past_.advance();
    if (!strain_.only_stretch) require_planned(blueshift(), planned_blueshift_);
  }

 private:
  static constexpr int replacement_margin = 8;  ///< One replacement is made on each of many panels.
  static constexpr int dropping_margin = 2048;  ///< Hundreds of sources may be dropped, with the same sign.

  /// P_L alone, for a strain that only stretches. It sets only that of each part().
  Nodes<Real> longitudinal_pressure() {
    Nodes<Real> sum = relaxation_.survival() * streamed_.longitudinal;
    for (int j = 0; j < order; ++j) {
      parts_[j].longitudinal = tables_[j].longitudinal_pressure(target(j));
      sum += relaxation_.gain()[j] * parts_[j].longitudinal;
    }
    return sum;
  }

  /// The largest factor by which streaming has multiplied p/m of a massive source.
  [[nodiscard]] Real blueshift() const {
    Real result = 1;
    for (const auto& source : sources_) {
      if (source.spectrum().size() > 1)
        result = max<Real>(result, source.shrink * max<Real>(source.stretch / max<Real>(source.birth_stretch, 1), 1));
    }
    return result;
  }

  using Share = Pressures<Real, Real>;  ///< A source's at the end of the panel, without its weight.

  [[nodiscard]] Spectrum<Real> target(int node) const { return {*targets_[node], lane_of<Real>(node)}; }

  /// Whether `share` times `factor` exceeds any of the totals.
  [[nodiscard]] bool counts(const Share& share, const Real& factor) const {
    return abs(factor * share.longitudinal) > total_.longitudinal[last] ||
           abs(factor * share.transverse) > total_.transverse[last] ||
           abs(factor * share.trace) > abs(total_.trace[last]) + underflow<Real>() * total_.transverse[last];
  }

  /// Over many relaxation times f forgets its start exponentially, but collocation does so only as a power. The start
  /// can then be replaced by the extrapolation of the panel's own f, which ends the cost of all older sources. If that
  /// is accurate, this changes `weights` and returns true.
  bool forget_start(const Real& allowed, Nodes<Real>& weights) const {
    const auto& rule = PanelRule<Real>::get();
    if (dot(rule.weights, relaxation_.optical_depth()) < 2 * order) return false;
    const Real remainder = 1 - rule.extrapolate(relaxation_.survival());
    Nodes<Real> changed = weights;
    Share error = inherited_.at(last);
    for (int j = 0; j < order; ++j) {
      const Real part = rule.extrapolate(relaxation_.gain()[j]) / remainder;
      const Share own = parts_[j].at(last);
      changed[j] += relaxation_.survival()[last] * part;
      error = {error.longitudinal - part * own.longitudinal, error.transverse - part * own.transverse,
               error.trace - part * own.trace};
    }
    if (!isfinite(error.transverse) || counts(error, relaxation_.survival()[last] / allowed)) return false;
    weights = changed;
    return true;
  }

  Real factor_ = 1;  ///< The species' relaxation time over τ_eq.
  Real accuracy_ = 0;
  Real planned_blueshift_ = 1;
  SmallVector<Source<Real>> sources_;  ///< f at the panel's start.
  SmallVector<Share> shares_;
  SmallVector<DiscreteDistribution<Real>> discrete_;  ///< What is left of starts that are callables.
  Strain<Real> discrete_strain_{1, 1, 1};             ///< With their weight.
  Share discrete_share_{};
  PanelStrain<Real> strain_{{Nodes<Real>(0), Nodes<Real>(0), Nodes<Real>(0)}, true, false, 0};
  Pressures<Real> streamed_;   ///< Of f at the panel's start, streamed freely,
  Pressures<Real> inherited_;  ///< and then adjusted.
  Pressures<Real> total_;
  PerBlock<Real, Shared<Spectra<Real>>> targets_;
  PerNode<Real, Pressures<Real>> parts_;
  // The kernels lie in this one object. glibc keeps twice its largest block from one solve to the next and returns the
  // rest to the system, so in many small blocks their page faults would cost a quarter of the time.
  PerNode<Real, StreamingTable<Real>> tables_;  ///< From each node to all nodes; kept through the sweeps.
  EvenPast<Real> even_past_;
  StreamingTable<Real> scratch_;
  RelaxationOperator<Real> relaxation_;
};

}  // namespace kinmix::detail
