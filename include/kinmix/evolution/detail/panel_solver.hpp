/// @file
/// The conservation laws on one panel: d ln(Eτ)/ds = −P_L/E and nτ = const, with s = ln τ.
///
/// In these variables the right-hand side depends only weakly on the unknown, however small τ_eq is. Sweeps of fixed-
/// point iteration therefore converge fast, and each takes one Newton step of the Landau matching at every node.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/detail/landau_match.hpp"
#include "kinmix/evolution/detail/dynamics.hpp"
#include "kinmix/evolution/solution.hpp"

namespace kinmix::detail {

/// Where a panel starts.
template <class Real>
struct Anchor {
  Real s = 0;   ///< ln(τ/τ₀).
  Real energy;  ///< E τ/τ₀.
  Point<Real> point;
  std::vector<Real> slope;  ///< Of (−1/T, μ/T) by s.
};

template <class Real>
class PanelSolver {
 public:
  static constexpr int order = panel_order<Real>;

  /// @param accuracy what the iteration and the momentum grids aim at: the tolerance, or less if errors will grow.
  KINMIX_DETAIL_HINT(cold)
  PanelSolver(const Model<Real>& model, Dynamics<Real>& dynamics, Trajectory<Real>& trajectory, const Real& accuracy)
      : model_(model),
        dynamics_(dynamics),
        trajectory_(trajectory),
        accuracy_(accuracy),
        ensemble_(*model.composition),
        matcher_(ensemble_, trajectory.tolerance),
        thermodynamics_(*model.composition),
        target_(1 + trajectory.densities.size()) {
    state_.kappa.resize(trajectory.densities.size());
    state_.density_error.resize(trajectory.densities.size());
  }

  [[nodiscard]] const PanelState<Real>& state() const { return state_; }
  [[nodiscard]] const Point<Real>& point(int node) const { return points_[node]; }
  [[nodiscard]] const Sensitivity<Real>& sensitivity(int node) const { return sensitivities_[node]; }
  [[nodiscard]] const Nodes<Real>& energy() const { return energy_; }  ///< E τ/τ₀.
  [[nodiscard]] const Real& residual() const { return residual_; }     ///< The last sweep's change.
  [[nodiscard]] const Thermodynamics<Real>& thermodynamics() const { return thermodynamics_; }

  /// Matches the state at the start, and presents it as the last node of a panel.
  KINMIX_DETAIL_HINT(cold) void match_start(const Real& energy, const Point<Real>& guess) {
    constexpr int last = order - 1;
    energy_[last] = energy;
    state_.dilution[last] = 1;
    state_.tau[last] = trajectory_.tau_start;
    points_[last] = guess;
    keep_clear_of_condensation(ensemble_.components(), points_[last]);
    set_target(last);
    matcher_.solve(points_[last], target_, conserved_[last], sensitivities_[last]);
    measure(last, true);
  }

  /// The last node as the start of the next panel.
  void make_anchor(Anchor<Real>& anchor, const Real& longitudinal_over_energy) {
    constexpr int last = order - 1;
    state_.jump = residual_;
    anchor.energy = energy_[last];
    anchor.point = points_[last];
    set_target(last);
    for (Real& value : target_) value = -value;
    target_[0] *= 1 + longitudinal_over_energy;
    sensitivities_[last].inverse.apply(target_, anchor.slope);

    // Errors of the quadrature are magnified by the matching, and count against a π that is as small as τ_eq/τ.
    const Real growth =
        sensitivities_[last].amplification * max<Real>(state_.tau[last] / state_.relaxation_time[last], 1);
    const double e_folds = std::ceil(static_cast<double>(log(growth / accuracy_)) + 5);
    const double wanted = std::min(e_folds, Ensemble<Real>::full_accuracy);
    if (wanted != ensemble_.planner().e_folds()) ensemble_.set_planner(GridPlanner(wanted));
  }

  /// Solves the panel from `anchor` to the time `tau_end`. Returns false if the sweeps do not converge.
  bool solve(const Anchor<Real>& anchor, const Real& width, const Real& tau_end) {
    predict(anchor, width, tau_end);
    dynamics_.begin(state_);
    const bool always_complete = dynamics_.reads_equilibrium() || !needs_temperature_only(model_.relaxation_time);
    const int most_sweeps = 3 * order + 12;
    Real previous = 1;
    bool closing = false;
    for (int count = 0; count < most_sweeps; ++count) {
      if (closing || previous > Real(1) / 16 || matcher_.has_bosons()) adapt_grids(count == 0);
      residual_ = sweep(anchor, closing || always_complete);
      if (!isfinite(residual_) || (count > 4 && residual_ > max<Real>(previous, 1))) return false;

      // What the sweeps leave is a jump at the next panel's start, which a small τ_eq differentiates.
      const Real stiffness = min<Real>(state_.tau[order - 1] / state_.relaxation_time[order - 1], 256);
      const Real goal = max<Real>(accuracy_ / ((16 + 2 * state_.rarity) * max<Real>(stiffness / 16, 1)), state_.noise);
      const bool stalled = residual_ > previous / 2 && residual_ <= max<Real>(accuracy_ / 2, 4 * state_.noise);
      const bool converged = closing && (residual_ <= goal || stalled);
      if (converged || (count > order && residual_ < Real(1) / 1024)) {
        for (int j = 0; j < order; ++j) ensemble_.require_no_condensate(points_[j], conserved_[j]);
      }
      if (converged) return true;
      closing = stalled || residual_ * min<Real>(count > 0 ? Real(residual_ / previous) : Real(1), 1) <= 2 * goal;
      previous = residual_;
    }
    return false;
  }

 private:
  /// Follows the tangent, with T exponential in s and μ/T linear in 1/T: that also suits heavy particles.
  void predict(const Anchor<Real>& anchor, const Real& width, const Real& tau_end) {
    state_.width = width;
    const Real dilution = exp(-anchor.s);
    const Real rate = -anchor.slope[0] / anchor.point.beta;
    for (int j = 0; j < order; ++j) {
      const Real lag = width * PanelRule<Real>::get().nodes[j];
      state_.shrinkage[j] = exp(-lag);
      state_.dilution[j] = dilution * state_.shrinkage[j];
      state_.tau[j] = j == order - 1 ? tau_end : Real(trajectory_.tau_start / state_.dilution[j]);
      points_[j] = anchor.point;
      move_by(points_[j], anchor.slope, rate == 0 ? lag : Real(expm1(rate * lag) / rate));
    }
  }

  void adapt_grids(bool may_coarsen) {
    // The needs vary slowly, except near condensation.
    const int stride = matcher_.has_bosons() ? 1 : (order - 1) / 3;
    ensemble_.plan_for(points_.last());
    for (int j = 0; j < order - 1; j += stride) ensemble_.plan_for(points_[j]);
    ensemble_.adapt_grids(may_coarsen);
    if (const auto& grid = ensemble_.massive_grid()) {
      trajectory_.work.momentum_nodes = max(trajectory_.work.momentum_nodes, grid->shells.size() * block_size<Real>);
    }
  }

  void set_target(int node) {
    target_[0] = energy_[node] * state_.dilution[node];
    set_densities(node);
  }

  void set_densities(int node) {
    for (std::size_t c = 1; c < target_.size(); ++c) target_[c] = trajectory_.densities[c - 1] * state_.dilution[node];
  }

  Real sweep(const Anchor<Real>& anchor, bool complete) {
    state_.noise = 0;
    if (complete) state_.rarity = state_.bulk_modulus_noise = 0;
    for (int j = 0; j < order; ++j) {
      ensemble_.evaluate(points_[j], conserved_[j]);
      set_densities(j);
      sensitivities_[j].update(points_[j], conserved_[j], false,
                               matcher_.is_neutral(points_[j], conserved_[j], target_));
      measure(j, complete);
      dynamics_.observe(j, state_, ensemble_, thermodynamics_.state);
    }
    trajectory_.work.equilibrium_evaluations += order;

    Nodes<Real> longitudinal;
    Real change = dynamics_.update(state_, longitudinal);
    for (int j = 0; j < order; ++j) longitudinal[j] *= state_.width / state_.energy[j];
    const Nodes<Real> work = product(PanelRule<Real>::get().integration, longitudinal);
    for (int j = 0; j < order; ++j) {
      if (!(abs(work[j]) < 16)) return std::numeric_limits<Real>::infinity();
      energy_[j] = anchor.energy * exp(-work[j]);
      set_target(j);
      change = max(change, matcher_.step(points_[j], conserved_[j], sensitivities_[j], target_));
    }
    return change;
  }

  /// Copies the ensemble's last evaluation into the panel's state.
  void measure(int j, bool complete) {
    auto& equilibrium = thermodynamics_.state;
    equilibrium.temperature = 1 / points_[j].beta;
    state_.energy[j] = conserved_[j].values[0];
    state_.noise = max(state_.noise, sensitivities_[j].noise());
    if (complete) {
      thermodynamics_.update(ensemble_, points_[j], conserved_[j], sensitivities_[j]);
      state_.pressure[j] = equilibrium.pressure;
      state_.trace[j] = equilibrium.trace;
      state_.entropy[j] = equilibrium.entropy_density * equilibrium.temperature;
      state_.shear_modulus[j] = equilibrium.shear_modulus;
      state_.bulk_modulus[j] = equilibrium.bulk_modulus;
      state_.conformal_defect[j] = thermodynamics_.conformal_defect;
      state_.bulk_terms[j] = equilibrium.trace + abs(thermodynamics_.conformal_defect) * equilibrium.energy_density;
      state_.rarity = max(state_.rarity, thermodynamics_.rarity);
      state_.bulk_modulus_noise = max(state_.bulk_modulus_noise, thermodynamics_.bulk_modulus_noise);
      for (std::size_t c = 0; c < state_.kappa.size(); ++c) {
        state_.kappa[c][j] = equilibrium.kappa_charges[c];
        state_.bulk_terms[j] += abs(equilibrium.kappa_charges[c]) * conserved_[j].gross[c + 1];
        state_.density_error[c][j] = (conserved_[j].values[c + 1] - target_[c + 1]) / state_.dilution[j];
      }
    }
    state_.relaxation_time[j] = model_.relaxation_time(state_.tau[j], equilibrium);
  }

  const Model<Real>& model_;
  Dynamics<Real>& dynamics_;
  Trajectory<Real>& trajectory_;
  Real accuracy_;
  Ensemble<Real> ensemble_;
  LandauMatcher<Real> matcher_;
  Thermodynamics<Real> thermodynamics_;
  std::vector<Real> target_;
  PanelState<Real> state_;
  Nodes<Real> energy_;
  PerNode<Real, Point<Real>> points_;
  PerNode<Real, Conserved<Real>> conserved_;
  PerNode<Real, Sensitivity<Real>> sensitivities_;
  Real residual_ = 0;
};

}  // namespace kinmix::detail
