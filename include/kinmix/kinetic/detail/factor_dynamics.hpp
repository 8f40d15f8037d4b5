/// @file
/// The kinetic theory with a relaxation factor for each species: one history for each distinct factor.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "kinmix/equilibrium/detail/landau_match.hpp"
#include "kinmix/kinetic/detail/kinetic_dynamics.hpp"
#include "kinmix/kinetic/detail/star_matcher.hpp"

namespace kinmix::detail {

template <class Real>
class FactorDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  explicit FactorDynamics(const KineticProblem<Real>& problem)
      : composition_(*problem.model.composition),
        star_(composition_, stays_neutral(problem), problem.tolerance),
        first_(problem.start.pressures),
        weighted_charges_(PerCharge<Real>(composition_.charge_count())),
        tolerance_(problem.tolerance) {
    const Real& blueshift = problem.initial_conditions.blueshift;
    histories_.reshape(problem.start.groups.size());
    for (auto& start : problem.start.groups) {
      groups_.push_back(std::make_unique<Group>(composition_, start, histories_[groups_.size()]));
      groups_.back()->history.take_start(start, problem.accuracy(), blueshift);
      groups_.back()->ensemble.grids().blueshift = blueshift;
      slowest_ = (std::max)(slowest_, start.factor);
      fastest_ = (std::min)(fastest_, start.factor);
      weighted_energy_ += start.pressures.energy(0) / start.factor;
      weighted_charges_.add(start.charges, 1 / start.factor);
    }
  }

  /// At the start, Σ ∫ (f − f*)(E, q)/c = 0 is Landau matching with every degeneracy divided by its factor c.
  KINMIX_DETAIL_HINT(cold)
  typename Dynamics<Real>::Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    auto components = composition_.resonance_groups();
    for (auto& component : components) component.weight /= component.factor;
    Ensemble<Real> ensemble(composition_, std::move(components), GridPlanner(Ensemble<Real>::full_accuracy));
    follow_basis(ensemble, panel);
    LandauMatcher<Real> matcher(ensemble, tolerance_);
    matcher.aim_at(weighted_charges_);
    Point<Real> point = panel.points.last();
    Conserved<Real> conserved;
    Sensitivity<Real> sensitivity;
    matcher.solve(point, weighted_energy_, conserved, sensitivity);
    if (!ensemble.basis().same_as(panel.basis)) ensemble.set_basis(panel.basis, point);
    star_.start_from(point, panel);
    for (auto& group : groups_)
      group->charges = ChargeExcess<Real>(group->first_charges.in(panel.basis).net, panel.basis);
    return {first_stresses(first_, equilibrium), panel.rate(last) / fastest_};
  }

  void begin(const PanelState<Real>& panel) override {
    star_.predict(panel, panel.points);
    for (auto& group : groups_) {
      follow_basis(group->ensemble, panel);
      group->charges.follow(panel.basis);
      group->history.stream(panel);
    }
    fresh_ = true;
  }

  void observe_block(int first, const Ensemble<Real>& ensemble) override {
    if (first > 0 || !fresh_) return;
    // The fastest species have the smallest π, and the rates' ratio magnifies their errors.
    const double e_folds =
        ensemble.grids().planner.e_folds() + std::ceil(static_cast<double>(log(1 / min<Real>(fastest_, 1))));
    for (auto& group : groups_)
      group->ensemble.grids().planner = GridPlanner((std::min)(e_folds, Ensemble<Real>::full_accuracy));
  }

  /// loss = (h_L P_L + 2h_T P_T)/E of all groups together, and then one Newton step on the equation of StarMatcher.
  Real update(const PanelState<Real>& panel, Nodes<Real>& loss) override {
    total_ = {};
    for (auto& group : groups_) relax(*group, panel);
    fresh_ = false;
    loss = loss_of(panel, total_);
    const Nodes<Real> energy = panel.energy_after(loss);
    if (star_.is_moving()) star_.clear_matrix();
    for (std::size_t a = 0; a < star_.size(); ++a)
      star_.residual(a) = a == 0 ? energy * panel.dilution : panel.dilution * panel.charges[a - 1];
    for (const auto& group : groups_) add_condition(*group, panel);
    return star_.step();
  }

  /// π and Π from the excess of f over f*, summed over the groups.
  PanelStresses<Real> finish(const PanelState<Real>& panel) override {
    PanelStresses<Real> result;
    result.longitudinal = total_.longitudinal;
    result.transverse = total_.transverse;
    Pressures<Real> excess;
    SmallVector<Nodes<Real>> densities(star_.size() - 1, Nodes<Real>(0));
    for (const auto& group : groups_) {
      excess.add(Nodes<Real>(1), group->excess);
      for (std::size_t c = 0; c < densities.size(); ++c) densities[c] += group->density_excess[c];
      add_excess_noise(panel, group->history.relaxation(), result);
    }
    star_.finish(panel, excess, densities, result);
    return result;
  }

  void record(const PanelState<Real>& panel, PanelRecord<Real>& record) const override { star_.record(panel, record); }

  void accept(const PanelState<Real>& panel) override {
    star_.accept(panel);
    for (auto& group : groups_) {
      group->charges.advance(group->history.relaxation(), group->densities);
      group->history.advance(panel);
    }
  }

 private:
  struct Group : Aligned {
    Group(const Composition<Real>& composition, const ShapedGroup<Real>& start, History<Real>& its_history)
        : factor(start.factor),
          first_charges(start.charges),
          ensemble(composition, components_with(composition, start.factor), GridPlanner(Ensemble<Real>::full_accuracy)),
          history(its_history),
          charges(start.charges.total()),
          densities(composition.charge_count()),
          density_excess(densities.size()) {}

    Real factor;
    ChargeContent<Real> first_charges;
    Ensemble<Real> ensemble;
    History<Real>& history;
    ChargeExcess<Real> charges;
    PerBlock<Real, Conserved<Real>> conserved;  ///< Of f*.
    SmallVector<Nodes<Real>> densities;         ///< Of f*, times V/V₀.
    Pressures<Real> excess;
    SmallVector<Nodes<Real>> density_excess;
  };

  /// f = G f_start + (1 − G) f* and f − f* = G (f_start − f*) for one group, whose G has the rate R/c.
  void relax(Group& group, const PanelState<Real>& panel) {
    const auto& points = star_.points();
    if (star_.is_moving() || group.ensemble.is_near_condensation()) {
      group.ensemble.plan_for_panel(points);
      group.ensemble.adapt_grids(fresh_);
    }
    for (int j = 0; j < order; j += Block<Real>::size()) {
      group.ensemble.evaluate(&points[j], Block<Real>::size(), group.conserved[j]);
      group.history.take_targets(j, group.ensemble);
      for (std::size_t c = 0; c < group.densities.size(); ++c)
        (group.conserved[j].values[c + 1] / block_from(panel.dilution, j)).store(&group.densities[c][j]);
    }
    group.history.relax(panel);
    total_.add(Nodes<Real>(1), group.history.pressures());
    group.excess = group.history.excess();
    for (std::size_t c = 0; c < group.densities.size(); ++c) {
      group.density_excess[c] =
          group.charges.at_nodes(c, group.history.relaxation(), group.densities[c]) * panel.dilution;
    }
  }

  /// Subtracts Q(f*) + (1 − c̄/c)(Q(f) − Q(f*)) of a group, with the slowest factor as c̄.
  void add_condition(const Group& group, const PanelState<Real>& panel) {
    const Real mismatch = 1 - slowest_ / group.factor;
    const std::size_t size = star_.size();
    for (std::size_t a = 0; a < size; ++a) {
      Nodes<Real> target;
      for (int j = 0; j < order; j += Block<Real>::size()) group.conserved[j].values[a].store(&target[j]);
      star_.residual(a) -= target + (a == 0 ? group.excess.energies() : group.density_excess[a - 1]) * mismatch;
    }
    for (int j = 0; j < order && star_.is_moving(); ++j) {
      const Conserved<Real>& target = group.conserved[j];
      const int lane = lane_of<Real>(j);
      if (!(target.values[0][lane] > 0)) continue;
      // A change of f* is taken to stream as f* itself does.
      const Nodes<Real> weight = group.history.relaxation().inverse()[j] * Real(-mismatch);
      Nodes<Real> of_energy = weight * group.history.part(j).energies() * Real(1 / target.values[0][lane]);
      Nodes<Real> of_density = weight * panel.dilution * Real(1 / panel.dilution[j]);
      of_energy[j] += 1;
      of_density[j] += 1;
      for (std::size_t a = 0; a < size; ++a) {
        const Nodes<Real>& share = a == 0 ? of_energy : of_density;
        for (std::size_t b = 0; b < size; ++b) star_.add_slopes(a, j, b, share * target.susceptibility(a, b)[lane]);
      }
    }
  }

  const Composition<Real>& composition_;
  StarMatcher<Real> star_;
  SmallVector<History<Real>> histories_;  ///< In one block, which the allocator keeps for the next solve.
  std::vector<std::unique_ptr<Group>> groups_;
  Pressures<Real> first_;
  Pressures<Real> total_;
  Real weighted_energy_ = 0;
  ChargeContent<Real> weighted_charges_;
  Real slowest_ = 0;
  Real fastest_ = (std::numeric_limits<Real>::max)();
  bool fresh_ = true;
  Real tolerance_;
};

}  // namespace kinmix::detail
