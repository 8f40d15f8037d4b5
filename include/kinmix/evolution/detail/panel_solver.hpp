/// @file
/// The conservation laws on one panel: d ln(EV)/ds = −(h_L P_L + 2h_T P_T)/E and nV = const, with V = a_T² a_L.
///
/// In these variables the right-hand side depends only weakly on the unknown, however small τ_eq is. Sweeps of
/// fixed-point iteration therefore converge fast, and each takes one Newton step of the Landau matching at every node.
#pragma once

#include <cstddef>

#include "kinmix/equilibrium/detail/landau_match.hpp"
#include "kinmix/evolution/detail/sweep_control.hpp"
#include "kinmix/evolution/detail/trajectory.hpp"
#include "kinmix/initial/detail/launch.hpp"

namespace kinmix::detail {

/// Where a panel starts.
template <class Real>
struct Anchor {
  Real tau;
  Real dilution;  ///< V₀/V.
  Axes<Real> rates;
  Point<Real> point;
  PerCharge<Real> slope;  ///< Of (−1/T, μ/T) by s.
  Real mass_growth;       ///< d ln z/d ln T.
};

template <class Real>
class PanelSolver {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;
  static constexpr int lanes = Block<Real>::size();

  KINMIX_DETAIL_HINT(cold)
  PanelSolver(const Model<Real>& model, Dynamics<Real>& dynamics, const Launch<Real>& launch,
              Trajectory<Real>& trajectory)
      : model_(model),
        masses_(model.masses.get()),
        dynamics_(dynamics),
        launch_(launch),
        work_(trajectory.work),
        accuracy_(trajectory.tolerance / launch.error_growth),
        ensemble_(*model.composition),
        matcher_(ensemble_, trajectory.tolerance),
        thermodynamics_(*model.composition) {
    state_.kappa.resize(trajectory.densities.size());
    state_.density_error.resize(trajectory.densities.size());
    state_.points = &points_;
    state_.conserved = &conserved_;
    state_.sensitivities = &sensitivities_;
    state_.basis = &ensemble_.basis();
    ensemble_.set_blueshift(launch.blueshift);
    matcher_.aim_at(launch.charges);
  }

  [[nodiscard]] const PanelState<Real>& state() const { return state_; }
  [[nodiscard]] const Point<Real>& point(int node) const { return points_[node]; }
  [[nodiscard]] const Sensitivity<Real>& sensitivity(int node) const { return sensitivities_[node]; }
  [[nodiscard]] const Nodes<Real>& energy() const { return energy_; }  ///< E V/V₀.
  [[nodiscard]] const Real& residual() const { return residual_; }     ///< The last sweep's change.
  [[nodiscard]] const Equilibrium<Real>& equilibrium() const { return thermodynamics_.state; }  ///< At the last node.

  /// Matches the state at the start, and presents it as the last node of a panel.
  KINMIX_DETAIL_HINT(cold) void match_start() {
    state_.place_start(model_.geometry, launch_.tau);
    energy_[last] = launch_.energy;
    points_[last] = launch_.guess;
    if (masses_) {
      points_[last] = point_of(*model_.composition, masses_->at_energy(launch_.energy, 1 / launch_.guess.beta));
      ensemble_.settle(points_[last], conserved_[last]);
      matcher_.linearise(conserved_[last], sensitivities_[last]);
    } else {
      keep_clear_of_condensation(ensemble_.components(), points_[last]);
      matcher_.solve(points_[last], launch_.energy, conserved_[last], sensitivities_[last]);
    }
    state_.charges = matcher_.required();
    measure_last();
  }

  /// The last node as the start of the next panel.
  /// @param loss −d ln(EV)/ds there.
  void make_anchor(Anchor<Real>& anchor, const Real& loss) {
    const Real dilution = state_.dilution[last];
    if (!masses_ && matcher_.rebase(points_[last], conserved_[last])) {
      matcher_.linearise(conserved_[last], sensitivities_[last], Block<Real>(dilution));
      state_.charges = matcher_.required();
      measure_last();
    }
    state_.jump = residual_;
    anchor.tau = state_.tau[last];
    anchor.dilution = dilution;
    state_.start_energy = energy_[last];
    anchor.rates = state_.rates_at(last);
    anchor.point = points_[last];
    const Real expansion = expansion_of(anchor.rates);
    PerCharge<Block<Real>> slopes;
    sensitivities_[last].inverse.apply(matcher_.target(Block<Real>(-(expansion + loss) * energy_[last] * dilution),
                                                       Block<Real>(-expansion * dilution)),
                                       slopes);
    take_lane<Real>(slopes, lanes - 1, anchor.slope);
    if (masses_) anchor.slope[0] = -(expansion + loss) * slopes_[last].warming * anchor.point.beta;
    anchor.mass_growth = slopes_[last].mass_growth;

    const double e_folds =
        quadrature_e_folds(accuracy_, sensitivities_[last].amplification[lanes - 1], state_.rate(last));
    if (e_folds != ensemble_.planner().e_folds()) ensemble_.set_planner(GridPlanner(e_folds));
  }

  /// Solves the panel from `anchor` to the time `tau_end`. Returns false if the sweeps do not converge.
  bool solve(const Anchor<Real>& anchor, const Real& width, const Real& tau_end) {
    using Verdict = typename SweepControl<Real>::Verdict;
    state_.place(model_.geometry, anchor.tau, anchor.dilution, width, tau_end);
    predict(anchor);
    dynamics_.begin(state_);
    const bool always_complete =
        masses_ || dynamics_.reads_equilibrium() || !needs_temperature_only(model_.relaxation_time);
    for (SweepControl<Real> control(accuracy_, masses_ != nullptr);;) {
      if (control.is_closing() || control.is_moving() || ensemble_.is_near_edge()) adapt_grids(control.is_first());
      state_.closing = control.is_closing();
      residual_ = sweep(state_.closing || always_complete);
      const Verdict verdict = control.judge(residual_, state_);
      if (verdict == Verdict::converged || control.lingers()) {
        for (int j = 0; j < order; ++j) ensemble_.require_no_condensate(points_[j], conserved_[j], lane_of<Real>(j));
      }
      if (verdict != Verdict::go_on) return verdict == Verdict::converged;
    }
  }

 private:
  /// Follows the tangent, with T exponential in s and μ/T linear in 1/T: that also suits heavy particles.
  void predict(const Anchor<Real>& anchor) {
    const Real rate = -anchor.slope[0] / anchor.point.beta;
    const Nodes<Real> lags = PanelRule<Real>::get().nodes * state_.width;
    const Nodes<Real> steps = rate == 0 ? lags : exponentials<1>(lags * rate) / rate;
    for (int j = 0; j < order; ++j) {
      points_[j] = anchor.point;
      move_by(points_[j], anchor.slope, steps[j]);
      if (masses_) points_[j].mass_scale *= exp(-anchor.mass_growth * rate * lags[j]);
    }
  }

  void adapt_grids(bool may_coarsen) {
    ensemble_.plan_for_panel(points_);
    ensemble_.adapt_grids(may_coarsen);
    if (const auto& grid = ensemble_.massive_grid())
      work_.momentum_nodes = (std::max)(work_.momentum_nodes, grid->shells.size() * block_size<Real>);
  }

  /// Equilibrium at every node, then the theory's pressures, then E, then T and μ. Returns the relative change.
  Real sweep(bool complete) {
    state_.noise = 0;
    if (complete) state_.rarity = state_.bulk_modulus_noise = 0;
    for (int first = 0; first < order; first += lanes) {
      ensemble_.evaluate(&points_[first], lanes, conserved_[first]);
      matcher_.linearise(conserved_[first], sensitivities_[first], block_from(state_.dilution, first));
      measure_block(first, complete);
      dynamics_.observe_block(first, ensemble_);
      for (int j = first; j < first + lanes; ++j) {
        measure_node(j, complete);
        if (complete) dynamics_.observe(j, state_, thermodynamics_.state);
      }
      state_.noise = (std::max)(state_.noise, sensitivities_[first].noise());
    }
    work_.equilibrium_evaluations += order;

    Nodes<Real> loss;
    Real change = dynamics_.update(state_, loss);
    energy_ = state_.energy_after(loss);
    if (const auto* model = dynamics_.loss_model()) anticipate(*model);
    const Nodes<Real> energy = energy_ * state_.dilution;
    if (Real sum = energy.sum(); !isfinite(sum)) return sum;
    if (masses_) {
      for (int j = 0; j < order; ++j) change = (std::max)(change, masses_->step(points_[j], slopes_[j], energy[j]));
      return change;
    }
    for (int j = 0; j < order; j += lanes) {
      const auto& target = matcher_.target(block_from(energy, j), block_from(state_.dilution, j));
      change = (std::max)(change, matcher_.step(&points_[j], conserved_[j], sensitivities_[j], target));
    }
    return change;
  }

  /// Adds to the new E what further sweeps would, in the linear model of the loss.
  void anticipate(const LossModel<Real>& model) {
    constexpr int linear = 4;  // Changes above 1/this are beyond that model.
    constexpr int rounds = 5;  // They converge like the sweeps, and the model is good to a few digits only.
    const Nodes<Real> first = energy_ * state_.dilution / state_.energy - Real(1);
    Nodes<Real> further{0};
    for (int round = 0; round < rounds; ++round) {
      const Nodes<Real> change = first + further;
      const Nodes<Real> loss = product(model.slopes, change) + (model.own * change + model.shift);
      further = product(PanelRule<Real>::get().integration, loss) * Real(-state_.width);
    }
    if (largest(first) * linear < 1 && largest(further) * linear < 1) energy_ += energy_ * further;
  }

  /// Copies the ensemble's last evaluation, which was for the nodes from `first`, into the panel's state.
  void measure_block(int first, bool complete) {
    const Conserved<Real>& conserved = conserved_[first];
    const Block<Real> dilution = block_from(state_.dilution, first);
    temperatures_ = Real(1) / conserved.at.beta;
    conserved.values[0].store(&state_.energy[first]);
    for (std::size_t c = 0; c < state_.charges.size(); ++c)
      ((conserved.values[c + 1] - dilution * state_.charges[c]) / dilution).store(&state_.density_error[c][first]);
    if (complete) thermodynamics_.integrate(ensemble_, conserved, sensitivities_[first]);
  }

  /// After that, what the policies take one node at a time.
  void measure_node(int j, bool complete) {
    thermodynamics_.state.temperature = temperatures_[lane_of<Real>(j)];
    if (complete) {
      thermodynamics_.select(lane_of<Real>(j), ensemble_.basis(), conserved_[j]);
      if (masses_) {
        slopes_[j] = masses_->dress(points_[j], thermodynamics_);
        state_.energy[j] = slopes_[j].energy;
        sensitivities_[j].amplification[lane_of<Real>(j)] = 4 * max<Real>(slopes_[j].amplification, 1);
      }
      state_.take(j, thermodynamics_);
    }
    state_.relaxation_time[j] = model_.relaxation_time(state_.tau[j], thermodynamics_.state);
  }

  /// Both, for an evaluation at the last node alone.
  void measure_last() {
    measure_block(order - lanes, true);
    measure_node(last, true);
    state_.noise = (std::max)(state_.noise, sensitivities_[last].noise());
  }

  const Model<Real>& model_;
  const ThermalMasses<Real>* masses_;  ///< Null without an equation of state.
  Dynamics<Real>& dynamics_;
  const Launch<Real>& launch_;
  Work& work_;
  Real accuracy_;  ///< What the sweeps and the momentum grids aim at.
  Ensemble<Real> ensemble_;
  LandauMatcher<Real> matcher_;
  Thermodynamics<Real> thermodynamics_;
  PanelState<Real> state_;
  Nodes<Real> energy_;
  Block<Real> temperatures_;  ///< Of the last evaluation.
  PerNode<Real, Point<Real>> points_;
  PerBlock<Real, Conserved<Real>> conserved_;
  PerBlock<Real, Sensitivity<Real>> sensitivities_;
  PerNode<Real, MassSlopes<Real>> slopes_;
  Real residual_ = 0;
};

}  // namespace kinmix::detail
