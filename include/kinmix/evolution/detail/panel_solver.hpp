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
      matcher_.linearise(points_[last], conserved_[last], sensitivities_[last], 1);
    } else {
      keep_clear_of_condensation(ensemble_.components(), points_[last]);
      matcher_.solve(points_[last], launch_.energy, conserved_[last], sensitivities_[last]);
    }
    state_.charges = matcher_.required();
    measure(last, true);
  }

  /// The last node as the start of the next panel.
  /// @param loss −d ln(EV)/ds there.
  void make_anchor(Anchor<Real>& anchor, const Real& loss) {
    const Real dilution = state_.dilution[last];
    if (!masses_ && matcher_.rebase(points_[last], conserved_[last])) {
      matcher_.linearise(points_[last], conserved_[last], sensitivities_[last], dilution);
      state_.charges = matcher_.required();
      measure(last, true);
    }
    state_.jump = residual_;
    anchor.tau = state_.tau[last];
    anchor.dilution = dilution;
    state_.start_energy = energy_[last];
    anchor.rates = state_.rates_at(last);
    anchor.point = points_[last];
    const Real expansion = expansion_of(anchor.rates);
    sensitivities_[last].inverse.apply(
        matcher_.target(-(expansion + loss) * energy_[last] * dilution, -expansion * dilution), anchor.slope);
    if (masses_) anchor.slope[0] = -(expansion + loss) * slopes_[last].warming * anchor.point.beta;
    anchor.mass_growth = slopes_[last].mass_growth;

    const double e_folds = quadrature_e_folds(accuracy_, sensitivities_[last].amplification, state_.rate(last));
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
        for (int j = 0; j < order; ++j) ensemble_.require_no_condensate(points_[j], conserved_[j]);
      }
      if (verdict != Verdict::go_on) return verdict == Verdict::converged;
    }
  }

 private:
  /// Follows the tangent, with T exponential in s and μ/T linear in 1/T: that also suits heavy particles.
  void predict(const Anchor<Real>& anchor) {
    const Real rate = -anchor.slope[0] / anchor.point.beta;
    for (int j = 0; j < order; ++j) {
      const Real lag = state_.width * PanelRule<Real>::get().nodes[j];
      points_[j] = anchor.point;
      move_by(points_[j], anchor.slope, rate == 0 ? lag : Real(expm1(rate * lag) / rate));
      if (masses_) points_[j].mass_scale *= exp(-anchor.mass_growth * rate * lag);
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
    for (int j = 0; j < order; ++j) {
      ensemble_.evaluate(points_[j], conserved_[j]);
      matcher_.linearise(points_[j], conserved_[j], sensitivities_[j], state_.dilution[j]);
      measure(j, complete);
      dynamics_.observe(j, state_, ensemble_, thermodynamics_.state);
    }
    work_.equilibrium_evaluations += order;

    Nodes<Real> loss;
    Real change = dynamics_.update(state_, loss);
    energy_ = state_.energy_after(loss);
    if (const auto* model = dynamics_.loss_model()) anticipate(*model);
    for (int j = 0; j < order; ++j) {
      Real energy = energy_[j] * state_.dilution[j];
      if (!isfinite(energy)) return energy;
      change = (std::max)(change, masses_ ? masses_->step(points_[j], slopes_[j], energy)
                                          : matcher_.step(points_[j], conserved_[j], sensitivities_[j],
                                                          matcher_.target(energy, state_.dilution[j])));
    }
    return change;
  }

  /// Adds to the new E what further sweeps would, in the linear model of the loss.
  void anticipate(const LossModel<Real>& model) {
    constexpr int linear = 4;  // Changes above 1/this are beyond that model.
    constexpr int rounds = 5;  // They converge like the sweeps, and the model is good to a few digits only.
    const Nodes<Real> first = energy_ * state_.dilution / state_.energy - Real(1);
    Nodes<Real> further{0};
    for (int round = 0; round < rounds; ++round)
      further = product(PanelRule<Real>::get().integration, product(model.slopes, first + further) + model.shift) *
                Real(-state_.width);
    if (largest(first) * linear < 1 && largest(further) * linear < 1) energy_ += energy_ * further;
  }

  /// Copies the ensemble's last evaluation into the panel's state.
  void measure(int j, bool complete) {
    auto& equilibrium = thermodynamics_.state;
    equilibrium.temperature = 1 / points_[j].beta;
    state_.energy[j] = conserved_[j].values[0];
    if (complete) {
      thermodynamics_.update(ensemble_, points_[j], conserved_[j], sensitivities_[j]);
      if (masses_) {
        slopes_[j] = masses_->dress(points_[j], conserved_[j], thermodynamics_);
        state_.energy[j] = slopes_[j].energy;
        sensitivities_[j].amplification = 4 * max<Real>(slopes_[j].amplification, 1);
      }
      state_.take(j, thermodynamics_);
    }
    for (std::size_t c = 0; c < state_.charges.size(); ++c)
      state_.density_error[c][j] =
          (conserved_[j].values[c + 1] - state_.charges[c] * state_.dilution[j]) / state_.dilution[j];
    state_.noise = (std::max)(state_.noise, sensitivities_[j].noise());
    state_.relaxation_time[j] = model_.relaxation_time(state_.tau[j], equilibrium);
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
  PerNode<Real, Point<Real>> points_;
  PerNode<Real, Conserved<Real>> conserved_;
  PerNode<Real, Sensitivity<Real>> sensitivities_;
  PerNode<Real, MassSlopes<Real>> slopes_;
  Real residual_ = 0;
};

}  // namespace kinmix::detail
