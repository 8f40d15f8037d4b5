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
#include "kinmix/numerics/detail/relaxation_operator.hpp"
#include "kinmix/streaming/detail/even_past.hpp"

namespace kinmix::detail {

template <class Real>
class History {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  History() {}  // NOLINT(modernize-use-equals-default): with that, its tables could be zeroed

  /// Takes the sources and the beams of `start`.
  void take_start(ShapedGroup<Real>& start) {
    sources_ = std::move(start.sources);
    beams_ = std::move(start.beams);
  }

  [[nodiscard]] const RelaxationOperator<Real>& relaxation() const { return relaxation_; }

  /// Takes the targets from an ensemble's evaluation at the block of nodes from `first`.
  void take_targets(int first, const Ensemble<Real>& ensemble) {
    if (!targets_[first]) targets_[first] = make_spectra<Real>();
    ensemble.collect(*targets_[first]);
  }

  /// Streams f at the panel's start to the nodes, and prepares the streaming from each node to all others.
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
    for (const auto& beams : beams_) {
      part.add(Real(1), beams.pressures({strain.stretch * beam_strain_.stretch, strain.shrink * beam_strain_.shrink,
                                         strain.factor}));
    }
    streamed_.add(beam_strain_.factor, part);
    beam_share_ = part.at(last);
  }

  /// @param depth the rate times the panel's width.
  void relax(const Nodes<Real>& depth) { relaxation_.set(depth); }

  /// P_L alone, for a rigid strain. It sets only that of each part().
  Nodes<Real> longitudinal_pressure() {
    Nodes<Real> sum = relaxation_.survival() * streamed_.longitudinal;
    for (int j = 0; j < order; ++j) {
      parts_[j].longitudinal = tables_[j].longitudinal_pressure(target(j));
      sum += relaxation_.gain()[j] * parts_[j].longitudinal;
    }
    return sum;
  }

  /// The pressures of f.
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

  /// What pressures() gave last.
  [[nodiscard]] const Pressures<Real>& total() const { return total_; }

  /// After pressures(): those of the target at one node, streamed to all.
  [[nodiscard]] const Pressures<Real>& part(int node) const { return parts_[node]; }

  /// After pressures(): those of f − f_target.
  [[nodiscard]] Pressures<Real> excess() const {
    Pressures<Real> sum;
    for (int j = 0; j < order; ++j) {
      const Pressures<Real>& part = parts_[j];
      sum.add(relaxation_.inverse()[j], {inherited_.longitudinal - part.longitudinal,
                                         inherited_.transverse - part.transverse, inherited_.trace - part.trace});
    }
    return sum;
  }

  /// After pressures(): makes the last node the start, and drops what changes no pressure by the fraction `allowed`.
  void advance(const Real& allowed) {
    Nodes<Real> weights;
    for (int j = 0; j < order; ++j) weights[j] = relaxation_.gain()[j][last];
    const bool forgotten = forget_start(allowed / replacement_margin, weights);
    if (forgotten) sources_.clear();
    beam_strain_.factor *= relaxation_.survival()[last];
    if (forgotten || !counts(beam_share_, beam_strain_.factor * dropping_margin / allowed)) beams_.clear();
    beam_strain_ = {beam_strain_.stretch * strain_.stretch[last], beam_strain_.shrink * strain_.shrink[last],
                    beam_strain_.factor * strain_.factor[last]};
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

 private:
  static constexpr int replacement_margin = 8;  ///< One replacement is made on each of many panels.
  static constexpr int dropping_margin = 2048;  ///< Hundreds of sources may be dropped, with the same sign.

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
    if (dot(rule.weights, relaxation_.depth()) < 2 * order) return false;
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

  SmallVector<Source<Real>> sources_;  ///< f at the panel's start.
  SmallVector<Share> shares_;
  SmallVector<Beams<Real>> beams_;     ///< What is left of starts that are callables.
  Strain<Real> beam_strain_{1, 1, 1};  ///< With their weight.
  Share beam_share_{};
  PanelStrain<Real> strain_{{Nodes<Real>(0), Nodes<Real>(0), Nodes<Real>(0)}, true, false, 0};
  Pressures<Real> streamed_;   ///< Of f at the panel's start, streamed freely,
  Pressures<Real> inherited_;  ///< and then adjusted.
  Pressures<Real> total_;
  PerBlock<Real, std::shared_ptr<Spectra<Real>>> targets_;
  PerNode<Real, Pressures<Real>> parts_;
  PerNode<Real, StreamingTable<Real>> tables_;  ///< From each node to all nodes; kept through the sweeps.
  EvenPast<Real> even_past_;
  StreamingTable<Real> scratch_;
  RelaxationOperator<Real> relaxation_;
};

}  // namespace kinmix::detail
