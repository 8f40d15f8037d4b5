/// @file
/// The march in s: solves one panel after another, and keeps those that meet the tolerance. It serves all theories.
#pragma once

#include <memory>
#include <utility>

#include "kinmix/evolution/detail/refusals.hpp"
#include "kinmix/evolution/detail/step_control.hpp"

namespace kinmix::detail {

template <class Real>
class March : public Aligned {
 public:
  /// @param trajectory from empty_trajectory. If run() throws, it holds what was reached.
  KINMIX_DETAIL_HINT(cold)
  March(const Model<Real>& model, Dynamics<Real>& dynamics, InitialConditions<Real> initial_conditions,
        const Real& tau_end, Trajectory<Real>& trajectory)
      : dynamics_(dynamics),
        initial_conditions_(std::move(initial_conditions)),
        trajectory_(trajectory),
        solver_(model, dynamics, initial_conditions_, trajectory),
        record_(trajectory.first_further_column()),
        refusals_(solver_, record_, trajectory, initial_conditions_.error_growth),
        control_(trajectory.tolerance),
        tau_end_(tau_end),
        s_end_(model.geometry.position(tau_end, trajectory.tau_start)) {}

  /// @param ending may be empty.
  void run(const Ending<Real>& ending) {
    start();
    while (s_ != s_end_) {
      const Real before = s_;
      attempt();
      if (ending && s_ != before && ending(trajectory_)) return;
    }
    trajectory_.misses_condition = static_cast<bool>(ending);
  }

  /// T where the march stands.
  [[nodiscard]] const Real& temperature() const { return record_.start(temperature_column); }

  /// d ln T/ds there, in the direction of the march.
  [[nodiscard]] Real warming_rate() const { return s_end_ > 0 ? warming_ : Real(-warming_); }

  /// The fastest rate of the flow there.
  [[nodiscard]] const Real& flow_rate() const { return flow_rate_; }

 private:
  static constexpr int last = panel_order<Real> - 1;
  static constexpr double precision_place = 1.0 / 1024;     ///< How closely in s a loss of precision is placed,
  static constexpr double failure_place = 1.0 / (1 << 22);  ///< and a physical limit.

  enum class Sweeps { converged, unsettled, failed };

  /// Matches the start, records it, and chooses the first width.
  KINMIX_DETAIL_HINT(cold) void start() {
    solver_.match_start();
    refusals_.require_resolvable();
    const auto first = dynamics_.start(solver_.panel(), solver_.matching().equilibrium());
    const auto& [longitudinal, transverse, shear, bulk] = first.stresses;
    using Values = Nodes<Real>;
    solver_.record({{Values(longitudinal), Values(transverse), Values(shear), Values(bulk)}}, record_);
    trajectory_.set_further_columns(record_.further_columns());
    advance();
    control_.start(first.rate, abs(warming_));
  }

  /// Solves the next panel, and accepts it if its error is within the tolerance.
  void attempt() {
    if (control_.is_exhausted()) refusals_.refuse_step(control_.width());
    const Real change = max<Real>(abs(warming_) * 3 / 4, flow_rate_ / dynamics_.widest_strain());
    const Real s = control_.next(s_, s_end_, change);
    const Real tau = s == s_end_ ? tau_end_ : trajectory_.geometry.later(trajectory_.tau_start, s);
    const Real width = abs(s - s_);

    const Sweeps sweeps = solve(s - s_, tau);
    // At a jump that depends on the state, a node may change sides in every sweep. On the finest panel that is
    // harmless.
    const bool at_jump =
        sweeps == Sweeps::unsettled && dynamics_.may_jump() && control_.is_finest(s_, width) && control_.may_jump();
    if (sweeps != Sweeps::converged && !at_jump) return reject_diverged(width);
    solver_.record(dynamics_.finish(solver_.panel()), record_);
    const Real error = max<Real>(record_.error(), solver_.panel().flow_error);
    if (error <= trajectory_.tolerance && !at_jump) {
      refusals_.require_resolvable();
      trajectory_.error = max<Real>(trajectory_.error, refusals_.total_error(error));
    } else if (!control_.is_finest(s_, width)) {
      return reject_coarse(width, error);
    } else if (!isfinite(error) || !control_.may_jump()) {
      refusals_.refuse_step(control_.width());
    }  // Otherwise a policy jumps within this panel, and the march goes on.
    accept(s, tau);
    control_.accepted(width, error, s);
  }

  /// A failure at a trial state may be the fault of a long step. It stands once the step is short enough to place it.
  Sweeps solve(const Real& width, const Real& tau) {
    try {
      if (solver_.solve(width, tau)) return Sweeps::converged;
      if (isfinite(solver_.panel().residual)) return Sweeps::unsettled;
    } catch (const PrecisionError&) {
      if (abs(width) < Real(precision_place)) throw;
    } catch (const NoSolution&) {
      if (abs(width) < max<Real>(Real(failure_place), smallest_tolerance<Real>())) throw;
    }
    return Sweeps::failed;
  }

  void accept(const Real& s, const Real& tau) {
    dynamics_.accept(solver_.panel());
    trajectory_.panels.push_back({s_, s - s_, record_.curves()});
    trajectory_.tau_end = tau;
    ++trajectory_.work.panels;
    s_ = s;
    advance();
  }

  KINMIX_DETAIL_HINT(cold) void reject_diverged(const Real& width) {
    if (control_.is_finest(s_, width)) {
      const Real& residual = solver_.panel().residual;
      control_.may_be_noise(residual) ? refusals_.refuse_rounding(residual) : refusals_.refuse_step(control_.width());
    }
    ++trajectory_.work.rejected_panels;
    control_.diverged(width);
  }

  KINMIX_DETAIL_HINT(cold) void reject_coarse(const Real& width, const Real& error) {
    ++trajectory_.work.rejected_panels;
    if (s_ == 0 && dynamics_.starts_abruptly()) return control_.too_coarse_at_start(width, error);
    if (control_.is_futile(s_, width, error, refusals_.has_smooth_input() && !dynamics_.may_jump()))
      refusals_.refuse_rounding(error);
    control_.too_coarse(width, error);
  }

  /// The last node becomes the start of the next panel.
  void advance() {
    record_.advance();
    const PanelState<Real>& panel = solver_.panel();
    const Axes<Real> rates = panel.rates_at(last);
    flow_rate_ = max<Real>({abs(rates.transverse), abs(rates.longitudinal), abs(shear_of(rates))});
    warming_ = solver_.advance(panel.loss(last, record_.start(longitudinal_column), record_.start(transverse_column)));
  }

  Dynamics<Real>& dynamics_;
  InitialConditions<Real> initial_conditions_;
  Trajectory<Real>& trajectory_;
  PanelSolver<Real> solver_;
  PanelRecord<Real> record_;
  Refusals<Real> refusals_;
  StepControl<Real> control_;
  Real tau_end_;
  Real s_end_;
  Real s_ = 0;
  Real warming_ = 0;  ///< d ln T/ds.
  Real flow_rate_ = 0;
};

}  // namespace kinmix::detail
