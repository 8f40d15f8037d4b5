/// @file
/// The moments of each particle as curves. As in History, f is a weighted sum of free-streamed isotropic distributions;
/// here each keeps its particles apart, and the panels are as narrow as the moments need.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "kinmix/evolution/solution.hpp"
#include "kinmix/kinetic/detail/readout/mode_series.hpp"
#include "kinmix/streaming/detail/moment_table.hpp"

namespace kinmix::detail {

/// For the particles of one relaxation factor. Its values are laid out as by a MomentSampler.
template <class Real>
class MomentStepper {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  MomentStepper(const Trajectory<Real>& trajectory, const InitialData<Real>& data, const Real& factor,
                const std::vector<MomentOrder>& orders)
      : trajectory_(trajectory),
        orders_(orders),
        factor_(factor),
        table_(orders),
        ensemble_(*data.composition, components_with(*data.composition, factor, true),
                  moment_planner<Real>(orders, moment_e_folds(trajectory.tolerance))),
        size_(ensemble_.components().size() * orders.size()) {
    for (const MomentOrder& moment : orders) {
      const auto known = std::find(exponents_.begin(), exponents_.end(), moment.power());
      exponent_of_.push_back(static_cast<std::size_t>(known - exponents_.begin()));
      if (known == exponents_.end()) exponents_.push_back(moment.power());
    }
    const auto outlook = outlook_of(trajectory.geometry, trajectory.tau_start, trajectory.tau_end);
    const Real blueshift = largest_blueshift(trajectory);
    ensemble_.grids().blueshift = blueshift;
    take_start(data, outlook, blueshift);
  }

  /// M = (G·1) Σ weight × M_term + Σ_j (1 − G)_j M_j, with the moments of the older terms and of the target at each
  /// node j after streaming.
  const SmallVector<Nodes<Real>>& attempt(const Stage<Real>& stage) {
    relaxation_.set(stage.optical_depth * Real(1 / factor_));
    for (int j = 0; j < order; ++j) masses_[j] = stage.targets[j].mass_scale;
    values_.assign(size_, Nodes<Real>(0));
    for (Term& term : terms_) add(term, stage, relaxation_.survival() * term.weight);
    for (const auto& [place, discrete] : discrete_) {
      for (std::size_t m = 0; m < orders_.size(); ++m) {
        for (int j = 0; j < order; ++j) {
          const Axes<Real> redshift{stage.redshift.transverse[j], stage.redshift.longitudinal[j]};
          values_[place * orders_.size() + m][j] +=
              discrete_weight_ * relaxation_.survival()[j] *
              discrete.moment(orders_[m], redshift, discrete.mass * masses_[j] / first_mass_);
        }
      }
    }
    if (largest(stage.optical_depth) == 0) return values_;
    ensemble_.plan_for_panel(stage.targets);
    ensemble_.adapt_grids(true);
    for (int j = 0; j < order; ++j) {
      ensemble_.evaluate(&stage.targets[j], 1, conserved_);
      fresh_[j] =
          term_of(ensemble_, nullptr, {stage.redshift.transverse[j], stage.redshift.longitudinal[j]}, masses_[j]);
      add(fresh_[j], stage, relaxation_.gain()[j]);
    }
    return values_;
  }

  /// Makes the last node the start, as History::advance does, and drops the terms that no moment feels.
  void accept() {
    constexpr int margin = 2048;  // Hundreds of terms may be dropped, with the same sign.
    const auto is_negligible = [&](const Term& term) { return term.share * margin < trajectory_.tolerance; };
    for (int j = 0; j < order; ++j) fresh_[j].weight = relaxation_.gain()[j][last];
    for (Term& term : terms_) {
      term.weight *= relaxation_.survival()[last];
      term.share = 0;
      for (std::size_t k = 0; k < size_; ++k)
        term.share = max<Real>(term.share, abs(term.weight * term.latest[k]) / (values_[k][last] + underflow<Real>()));
    }
    terms_.reshape(
        static_cast<std::size_t>(std::remove_if(terms_.begin(), terms_.end(), is_negligible) - terms_.begin()));
    for (int j = 0; j < order; ++j) terms_.push_back(std::move(fresh_[j]));
    discrete_weight_ *= relaxation_.survival()[last];
    if (abs(discrete_weight_) < underflow<Real>()) discrete_.clear();
  }

  [[nodiscard]] Real floor(const Stage<Real>& /*stage*/) const { return 0; }

  [[nodiscard]] Real noise(const Stage<Real>& stage) const {
    Real worst = 0;
    for (const auto& component : ensemble_.components())
      worst = max<Real>(worst, occupation_noise<Real>(component, stage, Real(ensemble_.grids().planner.degree())));
    return worst;
  }

 private:
  /// One particle's part of a term.
  struct Part {
    std::size_t place;
    std::size_t speeds;  ///< 0 without mass.
    std::size_t first;   ///< Of its sums.
  };

  /// A distribution that was isotropic at the redshift `origin`.
  struct Term {
    Axes<Real> origin;
    Real mass_scale;
    SharedGrid<Real> grid;
    SmallVector<Part> parts;
    SmallVector<Real> sums;  ///< dε E′ᵖᵒʷᵉʳ⁻¹, for each part, then each power, and then each speed.
    Real weight = 1;
    Real share = 1;                 ///< Its largest in any value.
    std::vector<Real> latest = {};  ///< Its values at the last node, without the weight.
  };

  /// Makes the initial distributions the first terms: one for each stretch, and sharp momenta for each callable.
  void take_start(const InitialData<Real>& data, const Axes<Nodes<Real>>& outlook, const Real& blueshift) {
    const auto all = data.components(true);
    SmallVector<Component<Real>> shaped_ones;
    for (const auto& component : ensemble_.components()) shaped_ones.push_back(all[component.particle]);
    Ensemble<Real> start(*data.composition, shaped_ones, ensemble_.grids().planner);
    start.grids().blueshift = blueshift;
    start.settle(data.point, conserved_);
    first_mass_ = data.point.mass_scale;
    std::vector<Real> stretches;
    for (std::size_t k = 0; k < shaped_ones.size(); ++k) {
      const Real& stretch = shaped_ones[k].stretch;
      if (data.custom(shaped_ones[k].particle) != nullptr)
        discrete_.emplace_back(k, discretise_for_moments(data, shaped_ones[k].particle, orders_, outlook, first_mass_,
                                                         trajectory_.tolerance));
      if (std::find(stretches.begin(), stretches.end(), stretch) != stretches.end()) continue;
      stretches.push_back(stretch);
      terms_.push_back(term_of(start, &stretch, {1, 1 / stretch}, first_mass_));
    }
  }

  /// From an ensemble's last evaluation: all its components, or those with `stretch`.
  Term term_of(const Ensemble<Real>& ensemble, const Real* stretch, const Axes<Real>& origin, const Real& mass_scale) {
    Term term{origin, mass_scale, ensemble.grids().massive(), {}, {}};
    std::size_t size = 0;
    for (std::size_t k = 0; k < ensemble.components().size(); ++k) {
      const auto& s = ensemble.sample(k);
      if (s.size == 0 || (stretch != nullptr && ensemble.components()[k].stretch != *stretch)) continue;
      const std::size_t speeds = s.mass == 0 ? 0 : s.size * block_size<Real>;
      term.parts.push_back({k, speeds, size});
      size += std::max<std::size_t>(speeds, 1) * exponents_.size();
    }
    term.sums.reshape(size);
    for (const Part& part : term.parts) {
      Real* sums = &term.sums[part.first];
      powers_.reset(ensemble, part.place);
      for (const MomentOrder& moment : orders_) require_convergent(ensemble, part.place, moment);
      for (const int power : exponents_) {
        if (part.speeds == 0) {
          *sums++ = powers_.sum(power);
          continue;
        }
        for (const Block<Real>& shell : powers_(power)) shell.store(std::exchange(sums, sums + shell.size()));
      }
    }
    return term;
  }

  /// Adds weight × Σ_speeds kernel × ∫ f E^power of a term to each moment.
  void add(Term& term, const Stage<Real>& stage, const Nodes<Real>& weight) {
    const std::size_t count = orders_.size();
    table_.reset({stage.redshift.transverse * Real(1 / term.origin.transverse),
                  stage.redshift.longitudinal * Real(1 / term.origin.longitudinal)},
                 masses_ * Real(1 / term.mass_scale));
    // Row 0 is for the speed of light.
    std::size_t rows = 0;
    for (const Part& part : term.parts) rows = (std::max)(rows, part.speeds + 1);
    kernels_.reshape(rows * count);
    for (std::size_t row = 0; row < rows; ++row)
      table_.evaluate(row == 0 ? Speed<Real>{1, 0} : term.grid->speeds[row], &kernels_[row * count]);
    term.latest.resize(size_);
    for (const Part& part : term.parts) {
      const Nodes<Real>* kernels = kernels_.data() + (part.speeds == 0 ? 0 : count);
      const std::size_t speeds = std::max<std::size_t>(part.speeds, 1);
      for (std::size_t m = 0; m < count; ++m) {
        const Nodes<Real> sum =
            weighted_sum(kernels + m, count, &term.sums[part.first + exponent_of_[m] * speeds], speeds);
        values_[part.place * count + m] += weight * sum;
        term.latest[part.place * count + m] = sum[last];
      }
    }
  }

  static Nodes<Real> weighted_sum(const Nodes<Real>* kernels, std::size_t stride, const Real* sums, std::size_t count) {
    Nodes<Real> sum = kernels[0] * sums[0];
    for (std::size_t k = 1; k < count; ++k) sum += kernels[k * stride] * sums[k];
    return sum;
  }

  const Trajectory<Real>& trajectory_;
  const std::vector<MomentOrder>& orders_;
  std::vector<int> exponents_;            ///< The distinct powers of the energy in the orders,
  std::vector<std::size_t> exponent_of_;  ///< and which of them each has.
  Real factor_;
  MomentTable<Real> table_;
  Ensemble<Real> ensemble_;
  std::size_t size_;
  Conserved<Real> conserved_;
  EnergyPowers<Real> powers_;
  RelaxationOperator<Real> relaxation_;
  SmallVector<Term> terms_;
  PerNode<Real, Term> fresh_;
  std::vector<std::pair<std::size_t, DiscreteDistribution<Real>>> discrete_;
  Real discrete_weight_ = 1;
  Real first_mass_ = 1;
  Nodes<Real> masses_;
  SmallVector<Nodes<Real>> kernels_;
  SmallVector<Nodes<Real>> values_;
};

/// Some of the values that a MomentSampler would have, as curves.
template <class Real>
struct MomentSeries {
  std::vector<std::size_t> particles;
  Series<Real> series;
};

/// The moments of all particles as curves. Those that share a rate go through the solution together.
template <class Real>
SmallVector<MomentSeries<Real>> moment_series(const Trajectory<Real>& trajectory, const InitialData<Real>& data,
                                              const std::vector<MomentOrder>& orders) {
  const Real end = trajectory.position(trajectory.tau_end);
  SmallVector<MomentSeries<Real>> result;
  if (data.composition->momentum_dependence()) {
    for (auto& series : moment_series_from_modes(trajectory, data, end, orders))
      result.push_back({{result.size()}, std::move(series)});
    return result;
  }
  for (const Real& factor : distinct_factors(*data.composition)) {
    const auto stepper = std::make_unique<MomentStepper<Real>>(trajectory, data, factor, orders);
    result.push_back({{}, trace_series(trajectory, end, *stepper)});
    for (const auto& component : components_with(*data.composition, factor, true))
      result.back().particles.push_back(component.particle);
  }
  return result;
}

/// All of them, with the solution that they belong to.
template <class Real>
struct MomentCurves {
  Solution<Real> solution;
  std::vector<MomentOrder> orders;
  std::shared_ptr<const SmallVector<MomentSeries<Real>>> parts;

  MomentCurves(Solution<Real> solved, const InitialData<Real>& data, std::vector<MomentOrder> wanted)
      : solution(std::move(solved)),
        orders(std::move(wanted)),
        parts(std::make_shared<const SmallVector<MomentSeries<Real>>>(
            moment_series(trajectory_of(solution), data, orders))) {}

  [[nodiscard]] const Composition<Real>& composition() const { return *trajectory_of(solution).composition; }

  /// Laid out as by a MomentSampler.
  [[nodiscard]] std::vector<Real> at(const Real& tau) const {
    const Real s = trajectory_of(solution).position(tau);
    const std::size_t count = orders.size();
    std::vector<Real> values(composition().particles().size() * count);
    for (const auto& [places, series] : *parts) {
      const std::vector<Real> own = series.at(s);
      for (std::size_t k = 0; k < own.size(); ++k) values[places[k / count] * count + k % count] = max<Real>(own[k], 0);
    }
    return values;
  }
};

}  // namespace kinmix::detail
