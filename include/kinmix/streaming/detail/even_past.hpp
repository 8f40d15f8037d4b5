/// @file
/// Streams the sources of earlier panels that were as wide as the present one, in a steady flow.
///
/// The strain from node j, n panels ago, to node i is then a function of the lag n + x_i − x_j alone. The kernels are
/// smooth in it, so two tables at the Chebyshev points of (n − 1, n + 1) serve all the nodes j, which would each need
/// one of their own. The interpolation from those points is the same for every n, and is done once for all.
///
/// Without it the README's solve takes 32% longer, and one to 50 fm 8%.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "kinmix/numerics/detail/exponential.hpp"
#include "kinmix/numerics/panel_rule.hpp"
#include "kinmix/streaming/detail/streaming_table.hpp"

namespace kinmix::detail {

/// Interpolation from the Chebyshev points of (−1, 1) to the differences of a panel's nodes.
template <class Real>
class LagRule {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr std::size_t points = 2 * static_cast<std::size_t>(order);

  static const LagRule& get() {
    static const LagRule rule;
    return rule;
  }

  std::array<Real, points> lags;
  PerNode<Real, std::array<Nodes<Real>, points>> weights;  ///< Of each point at x_i − x_j, with j in the lanes.

 private:
  /// The barycentric formula: at the lag y = x_i − x_j, point m has a weight proportional to (−1)ᵐ sin θ_m/(y − y_m),
  /// where y_m = −cos θ_m.
  KINMIX_DETAIL_HINT(cold) LagRule() {
    const Nodes<Real>& nodes = PanelRule<Real>::get().nodes;
    for (std::size_t m = 0; m < points; ++m) {
      const Real angle = half_turn<Real>() * Real(2 * m + 1) / Real(2 * points);
      const Real barycentric = m % 2 == 0 ? std::sin(angle) : -std::sin(angle);
      lags[m] = -cos(angle);
      for (int i = 0; i < order; ++i) weights[i][m] = barycentric / (nodes[i] - nodes - lags[m]);
    }
    for (int i = 0; i < order; ++i) {
      Nodes<Real> sum{0};
      for (const Nodes<Real>& weight : weights[i]) sum += weight;
      for (Nodes<Real>& weight : weights[i]) weight /= sum;
    }
  }
};

template <class Real, bool = vectorises<Real>>
class EvenPast {
 public:
  EvenPast() {}  // NOLINT(modernize-use-equals-default): with that, its tables could be zeroed

  /// Begins an attempt at a panel. `strain` must last until advance().
  void begin(const PanelStrain<Real>& strain) {
    strain_ = &strain;
    repeats_ = strain.steady && is_same_strain(strain.stretch, previous_.stretch) &&
               is_same_strain(strain.shrink, previous_.shrink);
    oldest_ = repeats_ && is_worthwhile(strain) ? (std::min)(run_, most_ages) : 0;
    empty_ = true;
  }

  /// Adds weight × the pressures at the lags n + y_m for the first of `count` sources, if it can, and for those after
  /// it that share its spectra. Returns how many it took.
  /// @param shares get the pressures of each at the end of the panel, without its weight.
  std::size_t take(const Source<Real>* sources, std::size_t count, Pressures<Real, Real>* shares) {
    const Source<Real>& first = *sources;
    if (first.age == 0 || first.age > oldest_ || first.spectrum().size() < fewest_speeds) return 0;
    Block<Real> weight{0};
    Block<Real> stretch{1};
    Block<Real> shrink{1};
    std::size_t taken = 0;
    for (; taken < count && sources[taken].spectra == first.spectra; ++taken) {
      const int lane = lane_of<Real>(sources[taken].node);
      weight[lane] = sources[taken].weight;
      stretch[lane] = sources[taken].stretch;
      shrink[lane] = sources[taken].shrink;
    }
    if (std::exchange(empty_, false)) start();
    const int block = first.node - lane_of<Real>(first.node);
    const Strain<Real> before{integer_power(strain_->stretch[last], first.age),
                              integer_power(strain_->shrink[last], first.age), 1};
    const Block<Real> ones{1};
    const Parts weights = Parts{weight, weight, weight}.scaled(stretch, shrink, ones);
    Parts end;
    for (std::size_t half = 0; half < 2; ++half) {
      auto& table = tables_[static_cast<std::size_t>((std::min)(first.age, kept_ages + 1)) - 1][half];
      table.follow(lags_[half], before);
      table.sums(*first.spectra, scratch_);
      for (int j = 0; j < order; ++j) {
        const std::size_t m = half * order + static_cast<std::size_t>(j);
        const Parts parts = Parts::of(scratch_[j]);
        Parts& sum = sums_[block][m];
        sum.longitudinal += weights.longitudinal * parts.longitudinal;
        sum.transverse += weights.transverse * parts.transverse;
        sum.trace += weights.trace * parts.trace;
        end.add(block_from(Rule::get().weights[last][m], block), parts);
      }
    }
    end =
        end.scaled(stretch, shrink, ones).scaled(strain_->stretch[last], strain_->shrink[last], strain_->factor[last]);
    for (std::size_t k = 0; k < taken; ++k) shares[k] = end.at(lane_of<Real>(sources[k].node));
    return taken;
  }

  /// Adds the pressures of all those sources to `total`. At node i they are Σ_j Σ_m w_ijm P_j(y_m), with the weights of
  /// LagRule.
  void finish(Pressures<Real>& total) const {
    if (empty_) return;
    Pressures<Real> result;
    for (int i = 0; i < order; i += 2) {  // Two nodes share each load.
      const auto& weights = Rule::get().weights;
      Parts even;
      Parts odd;
      for (int block = 0; block < order; block += Block<Real>::size()) {
        for (std::size_t m = 0; m < Rule::points; ++m) {
          even.add(block_from(weights[i][m], block), sums_[block][m]);
          odd.add(block_from(weights[i + 1][m], block), sums_[block][m]);
        }
      }
      set_node(result, i, even);
      set_node(result, i + 1, odd);
    }
    total.add(Real(1), result.scaled(strain_->stretch, strain_->shrink, strain_->factor));
  }

  /// The panel is accepted.
  void advance() {
    run_ = repeats_ ? run_ + 1 : 1;
    previous_ = *strain_;
  }

 private:
  using Rule = LagRule<Real>;
  using Parts = Pressures<Real, Block<Real>>;  ///< Of a block of sources.

  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;
  static constexpr std::size_t fewest_speeds = 8;  ///< With fewer, a table costs less than the interpolation.
  static constexpr int most_ages = exponent_range<Real> / 16;  ///< The cube of their strain stays far within the range.
  static constexpr int kept_ages = 2;                          ///< Their tables serve the next panel too.

  /// The kernels are singular where a², r² or a²r² is negative. That sets how fast the interpolation converges. Without
  /// a stretch they are too cheap for it.
  static bool is_worthwhile(const PanelStrain<Real>& strain) {
    constexpr int roundings = 8;  // As in the sum over a spectrum.
    const Real a = log(strain.stretch[last]);
    const Real r = log(strain.shrink[last]);
    const Real distance = half_turn<Real>() / (2 * max<Real>({abs(a), abs(r), abs(a + r), epsilon<Real>()}));
    return a != 0 &&
           integer_power(1 / (distance + sqrt(1 + square(distance))), 2 * order) < roundings * epsilon<Real>();
  }

  static void set_node(Pressures<Real>& pressures, int node, const Parts& parts) {
    pressures.longitudinal[node] = parts.longitudinal.sum();
    pressures.transverse[node] = parts.transverse.sum();
    pressures.trace[node] = parts.trace.sum();
  }

  /// The strain at the lag y_m is that of a whole panel to the power y_m.
  void start() {
    for (std::size_t half = 0; half < 2; ++half) {
      const auto lags = Nodes<Real>::load(&Rule::get().lags[half * order]);
      lags_[half] = *strain_;
      lags_[half].stretch = exponentials(lags * log(strain_->stretch[last]));
      if (!strain_->only_stretch) lags_[half].shrink = exponentials(lags * log(strain_->shrink[last]));
    }
    for (int block = 0; block < order; block += Block<Real>::size()) sums_[block].fill({});
  }

  const PanelStrain<Real>* strain_ = nullptr;
  Strain<Nodes<Real>> previous_{Nodes<Real>(0), Nodes<Real>(0), Nodes<Real>(0)};  ///< Of the last panel,
  int run_ = 0;                                                                   ///< and of so many in a row.
  bool repeats_ = false;
  int oldest_ = 0;  ///< The age up to which sources are taken.
  bool empty_ = true;
  std::array<PanelStrain<Real>, 2> lags_;  ///< The lower and the upper half.
  std::array<std::array<StreamingTable<Real>, 2>, kept_ages + 1> tables_;
  PerNode<Real, KernelSums<Block<Real>>> scratch_;
  PerBlock<Real, std::array<Parts, Rule::points>> sums_;  ///< At each lag.
};

/// The wider types go without. In software, its sums would cost as much as the tables, which take pairs of `double`s.
template <class Real>
class EvenPast<Real, false> {
 public:
  void begin(const PanelStrain<Real>& /*strain*/) {}
  std::size_t take(const Source<Real>* /*sources*/, std::size_t /*count*/, Pressures<Real, Real>* /*shares*/) {
    return 0;
  }
  void finish(Pressures<Real>& /*total*/) const {}
  void advance() {}
};

}  // namespace kinmix::detail
