/// @file
/// The kinetic theory with a relaxation time that depends on the momentum. The damping then depends on a particle's
/// path, so there is no kernel, and f lives on a plane of comoving momenta.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/kinetic/detail/kinetic_dynamics.hpp"
#include "kinmix/kinetic/detail/modes.hpp"
#include "kinmix/kinetic/detail/star_matcher.hpp"

namespace kinmix::detail {

template <class Real>
class GridDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  explicit GridDynamics(const KineticProblem<Real>& problem)
      : data_(problem.data),
        charges_(*data_.composition),
        star_(*data_.composition, stays_neutral(problem), problem.tolerance),
        first_(problem.start.pressures),
        outlook_(outlook_of(data_.geometry, data_.tau, problem.tau_end)),
        accuracy_(problem.accuracy()),
        plan_{problem.initial_conditions.blueshift, 1, problem.initial_conditions.refinement},
        planner_(static_cast<double>(4 - log(accuracy_))) {}

  /// f* at the start solves the equations of a panel without width.
  KINMIX_DETAIL_HINT(cold)
  typename Dynamics<Real>::Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    const Point<Real>& landau = panel.points.last();
    follow_basis(charges_, panel);
    Real fastest = 0;
    for (const auto& component : charges_.components()) {
      species_.push_back(make_species(component, landau));
      const Real energy = landau.beta * component.mass;
      const auto time = [&](const Real& x) -> Real { return component.factor * dependence()(Block<Real>(x))[0]; };
      slowest_ = max<Real>(slowest_, time(energy + 3));
      fastest = max<Real>(fastest, 1 / time(energy + 1));
    }
    stage_ = {Nodes<Real>(0), Nodes<Real>(landau.beta), {Nodes<Real>(1), Nodes<Real>(1)}, {}};
    for (int j = 0; j < order; ++j) stage_.targets[j] = landau;
    star_.start_from(landau, panel);
    star_.predict(panel, stage_.targets);
    Real change = 1;
    for (int iteration = 0; change > accuracy_ / 64; ++iteration) {
      sweep();
      change = match(Nodes<Real>(panel.energy[last]), Nodes<Real>(1), panel.charges);
      if (iteration > most_iterations || !isfinite(change))
        fail<NoEquilibriumError>({"no equilibrium f* balances the collisions of the start; the search ended at T* = ",
                                  1 / star_.points().last().beta, " GeV"});
      if (iteration == 0 || change <= accuracy_ / 64) require_resolved();
    }
    star_.start_from(star_.points().last(), panel);
    return {first_stresses(first_, equilibrium), panel.rate(last) * fastest, star_.columns(last, panel)};
  }

  void begin(const PanelState<Real>& panel) override {
    follow_basis(charges_, panel);
    star_.predict(panel, panel.points);
    stage_.redshift = {panel.redshift.transverse * redshift_.transverse,
                       panel.redshift.longitudinal * redshift_.longitudinal};
  }

  Real update(const PanelState<Real>& panel, Nodes<Real>& loss) override {
    stage_.depth = panel.depth();
    for (int j = 0; j < order; ++j) stage_.beta[j] = panel.points[j].beta;
    sweep();
    loss = loss_of(panel, total_);
    return match(panel.energy_after(loss) * panel.dilution, panel.dilution, panel.charges);
  }

  PanelStresses<Real> finish(const PanelState<Real>& panel) override {
    require_resolved();
    PanelStresses<Real> result;
    result.longitudinal = total_.longitudinal;
    result.transverse = total_.transverse;
    RelaxationOperator<Real> typical;
    typical.set(panel.depth(slowest_));
    add_excess_noise(panel, typical, result);
    star_.finish(panel, excess_, density_excess_, result);
    return result;
  }

  void accept(const PanelState<Real>& panel) override {
    star_.accept(panel);
    redshift_ = {stage_.redshift.transverse[last], stage_.redshift.longitudinal[last]};
    for (std::size_t k = 0; k < species_.size(); ++k) {
      Species& species = species_[k];
      species.start = species.end;
      for (std::size_t b = 0; b < species.blocks.size(); ++b) species.blocks[b].occupied = species.end[b].reached;
      Extent<Real> needed;
      const auto& component = charges_.components()[k];
      include_thermal(needed, planner_, component, ThermalParameters<Real>(component, star_.points().last()),
                      redshift_);
      const Real excess = max<Real>(needed.reach.transverse / species.reach.transverse,
                                    needed.reach.longitudinal / species.reach.longitudinal);
      require_planned<Real>(excess * plan_.blueshift, plan_.blueshift);
    }
  }

 private:
  static constexpr int most_iterations = 200;      ///< Limited steps cross any distance between T* and T in fewer.
  static constexpr std::size_t matrix_stride = 3;  ///< Newton's matrix needs three digits, which every third row gives.

  /// The sum and the difference of f of a particle and its antiparticle.
  struct Occupied {
    Block<Real> total{0};
    Block<Real> net{0};
    bool reached = false;
  };

  struct Species {
    SmallVector<ModeBlock<Real>> blocks;
    SmallVector<Occupied> start;
    SmallVector<Occupied> end;
    Axes<Real> reach;
  };

  /// The integrands of one species at one node.
  enum Sum : std::size_t {
    longitudinal,
    transverse,
    inverse,
    excess_longitudinal,
    excess_transverse,
    excess_inverse,
    number,
    excess_number,
    lost_energy,
    lost_number,
    sums
  };

  [[nodiscard]] const MomentumDependence<Real>& dependence() const { return data_.composition->momentum_dependence(); }

  /// The plane covers the start, and equilibria from as cold as free streaming to twice as hot as the start.
  KINMIX_DETAIL_HINT(cold) Species make_species(const Component<Real>& component, const Point<Real>& landau) const {
    std::vector<std::pair<InitialDistribution<Real>, Extent<Real>>> members;
    Extent<Real> extent;
    for (const std::size_t particle : {component.particle, component.antiparticle}) {
      if (particle == no_index) continue;
      const InitialDistribution<Real> initial(data_, particle);
      const Extent<Real> own = members.emplace_back(initial, initial.extent(planner_)).second;
      if (own.reach.transverse > 0) extent.include(own.low, own.reach);
    }
    ThermalParameters<Real> thermal(component, landau);
    thermal.gap = min<Real>(thermal.gap, 1);
    Extent<Real> equilibrium;
    include_thermal<Real>(equilibrium, planner_, component, thermal, {1, 1});
    const Real hottest = 2 * plan_.blueshift * equilibrium.reach.transverse;
    extent.include(equilibrium.low,
                   {hottest / smallest(outlook_.transverse), hottest / smallest(outlook_.longitudinal)});
    extent.allow_for(outlook_, 0);

    const auto e_folds = Real(planner_.e_folds());
    Species species{plane_of<Real>(extent, first_plane_step(e_folds) / plan_.refinement, e_folds, component.weight,
                                   charges_.composition().name_of(component, 1)),
                    {},
                    {},
                    extent.reach};
    for (auto& block : species.blocks) {
      Occupied& f = species.start.push_back({});
      f.total = f.net = occupy(block, members[0].first, members[0].second);
      if (members.size() == 1) continue;
      const Block<Real> mirror = occupy(block, members[1].first, members[1].second);
      f.total += mirror;
      f.net -= mirror;
    }
    species.end = species.start;
    return species;
  }

  /// Solves every mode for the present f*, and sums what the march and the matching need.
  void sweep() {
    stage_.targets = star_.points();
    for (int j = 0; j < order; ++j) charges_.plan_for(stage_.targets[j]);  // It refuses a condensate.
    total_ = excess_ = {};
    coarse_error_ = 0;
    density_excess_.assign(star_.size() - 1, Nodes<Real>(0));
    balance_.assign(star_.size(), Nodes<Real>(0));
    if (star_.is_moving()) star_.clear_matrix();
    std::vector<Axes<Pressures<Real>>> alternating(species_.size());
    for (std::size_t k = 0; k < species_.size(); ++k)
      add_species(charges_.components()[k], species_[k], alternating[k]);
    for (const auto& axes : alternating) {
      for (const Pressures<Real>* error : {&axes.transverse, &axes.longitudinal}) {
        coarse_error_ = max<Real>({coarse_error_, largest(error->longitudinal, total_.longitudinal),
                                   largest(error->transverse, total_.transverse)});
      }
    }
  }

  void add_species(const Component<Real>& component, Species& species, Axes<Pressures<Real>>& alternating) {
    solver_.prepare(component, dependence(), stage_, planner_);
    const bool charged = component.charged && star_.size() > 1;
    SmallVector<NodeBlocks<Real>> totals(sums + 4, zeros());
    SmallVector<PerNode<Real, NodeBlocks<Real>>> slopes(star_.is_moving() ? (charged ? 4 : 1) : 0);
    for (auto& slope : slopes) {
      for (int j = 0; j < order; ++j) slope[j] = zeros();
    }
    std::size_t row = 0;
    for (std::size_t b = 0; b < species.blocks.size(); ++b) {
      const ModeBlock<Real>& block = species.blocks[b];
      if (b > 0 && block.parity.transverse[0] != species.blocks[b - 1].parity.transverse[0]) ++row;
      species.end[b] = {};
      if (!solver_.load(block)) continue;
      species.end[b] = add_block(block, species.start[b], charged, totals);
      if (!slopes.empty() && row % matrix_stride == 0) add_slopes(block.weight * Real(matrix_stride), slopes);
    }

    for (int j = 0; j < order; ++j) {
      const Real dilution = dilution_of<Real>({stage_.redshift.transverse[j], stage_.redshift.longitudinal[j]});
      const auto sum = [&](std::size_t index) -> Real { return totals[index][j].sum() * dilution; };
      const auto add = [&](Pressures<Real>& to, std::size_t first) {
        to.longitudinal[j] += sum(first);
        to.transverse[j] += sum(first + 1) / 2;
        if (first < sums) to.trace[j] += sum(first + 2) * square(component.mass);
      };
      add(total_, longitudinal);
      add(excess_, excess_longitudinal);
      add(alternating.transverse, sums);
      add(alternating.longitudinal, sums + 2);
      balance_[0][j] += slowest_ * sum(lost_energy);
      for (std::size_t c = 0; charged && c + 1 < star_.size(); ++c) {
        density_excess_[c][j] += component.charges[c] * sum(excess_number);
        balance_[c + 1][j] += component.charges[c] * (slowest_ * sum(lost_number) - sum(number));
      }
      for (int source = 0; source < order && !slopes.empty(); ++source)
        spread_slopes(component, slopes, j, source, dilution);
    }
  }

  /// Returns f at the last node.
  Occupied add_block(const ModeBlock<Real>& block, const Occupied& start, bool charged,
                     SmallVector<NodeBlocks<Real>>& totals) const {
    const NodeBlocks<Real> f = solver_.relaxed(start.total);
    NodeBlocks<Real> excess;
    for (int j = 0; j < order; ++j) excess[j] = start.total - solver_.targets[j].total;
    solver_.solve(excess);
    for (int j = 0; j < order; ++j) {
      const Block<Real> measure = block.weight / solver_.energy[j];
      const auto add = [&](std::size_t first, const Block<Real>& term) {
        totals[first][j] += term * solver_.squares.longitudinal[j];
        totals[first + 1][j] += term * solver_.squares.transverse[j];
        if (first < sums) totals[first + 2][j] += term;
      };
      const Block<Real> term = measure * f[j];
      add(longitudinal, term);
      add(excess_longitudinal, measure * excess[j]);
      add(sums, term * block.parity.transverse);
      add(sums + 2, term * block.parity.longitudinal);
      totals[lost_energy][j] += block.weight * excess[j] * solver_.relative_rate[j] * solver_.energy[j];
    }
    if (!charged) return {f[last], Block<Real>(0), true};
    for (int j = 0; j < order; ++j) excess[j] = start.net - solver_.targets[j].net;
    solver_.solve(excess);
    for (int j = 0; j < order; ++j) {
      const Block<Real> term = block.weight * excess[j];
      totals[number][j] += term + block.weight * solver_.targets[j].net;
      totals[excess_number][j] += term;
      totals[lost_number][j] += term * solver_.relative_rate[j];
    }
    return {f[last], solver_.targets[last].net + excess[last], true};
  }

  /// A change of f* at node j changes the equation at node i by 1 − G + c̄ G τ_eq/τ_s times itself. The four parts are
  /// for the energy and the number at i, by −1/T* and μ*/T* at j.
  void add_slopes(const Block<Real>& weight, SmallVector<PerNode<Real, NodeBlocks<Real>>>& slopes) const {
    for (int j = 0; j < order; ++j) {
      NodeBlocks<Real> column = zeros();
      column[j] = weight;
      solver_.solve(column);
      const Occupations<Real>& target = solver_.targets[j];
      for (int i = 0; i < order; ++i) {
        Block<Real> effect = column[i] * (solver_.relative_rate[i] * slowest_ + Real(-1));
        if (i == j) effect += weight;
        slopes[0][i][j] += effect * solver_.energy[i] * target.response * solver_.energy[j];
        if (slopes.size() == 1) continue;
        slopes[1][i][j] += effect * solver_.energy[i] * target.net_response;
        slopes[2][i][j] += effect * target.net_response * solver_.energy[j];
        slopes[3][i][j] += effect * target.response;
      }
    }
  }

  void spread_slopes(const Component<Real>& component, const SmallVector<PerNode<Real, NodeBlocks<Real>>>& slopes,
                     int i, int j, const Real& dilution) {
    const std::size_t size = slopes.size() == 1 ? 1 : star_.size();
    for (std::size_t a = 0; a < size; ++a) {
      for (std::size_t b = 0; b < size; ++b) {
        const Real charges =
            (a == 0 ? Real(1) : component.charges[a - 1]) * (b == 0 ? Real(1) : component.charges[b - 1]);
        star_.slope(i, a, j, b) += charges * dilution * slopes[(a == 0 ? 0U : 2U) + (b == 0 ? 0U : 1U)][i][j].sum();
      }
    }
  }

  Real match(const Nodes<Real>& energy, const Nodes<Real>& dilution, const PerCharge<Real>& charges) {
    star_.residual(0) = energy - total_.energies() + balance_[0];
    for (std::size_t c = 1; c < star_.size(); ++c) star_.residual(c) = dilution * charges[c - 1] + balance_[c];
    return star_.step();
  }

  void require_resolved() const {
    const Real finer = plane_refinement(coarse_error_, accuracy_);
    if (finer > 1) throw Replan<Real>{plan_.blueshift, 1, plan_.refinement * finer};
  }

  static NodeBlocks<Real> zeros() {
    NodeBlocks<Real> blocks;
    for (int j = 0; j < order; ++j) blocks[j] = Block<Real>(0);
    return blocks;
  }

  const InitialData<Real>& data_;
  Ensemble<Real> charges_;  ///< The components, with their charges in the panel's basis.
  StarMatcher<Real> star_;
  Pressures<Real> first_;
  Axes<Nodes<Real>> outlook_;
  Real accuracy_;
  Replan<Real> plan_;
  GridPlanner planner_;
  std::vector<Species> species_;
  Real slowest_ = 0;           ///< c̄.
  Axes<Real> redshift_{1, 1};  ///< At the panel's start.
  Stage<Real> stage_;
  ModeSolver<Real> solver_;
  Pressures<Real> total_;
  Pressures<Real> excess_;
  SmallVector<Nodes<Real>> density_excess_;
  SmallVector<Nodes<Real>> balance_;  ///< The terms of the matching that the other sums do not have.
  Real coarse_error_ = 0;             ///< Of the pressures, at twice the step.
};

}  // namespace kinmix::detail
