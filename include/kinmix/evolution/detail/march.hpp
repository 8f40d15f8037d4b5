/// @file
/// The march in s: solves one panel after another, and keeps those that meet the tolerance. It serves all theories.
#pragma once

#include <memory>
#include <utility>

#include "kinmix/evolution/detail/panel_record.hpp"
#include "kinmix/evolution/detail/step_control.hpp"
#include "kinmix/initial/detail/launch.hpp"

namespace kinmix::detail {

template <class Real>
class March : public Aligned {
 public:
  KINMIX_DETAIL_HINT(cold)
  March(const Model<Real>& model, Dynamics<Real>& dynamics, Launch<Real> launch, const Real& tau_end,
        const Real& tolerance)
      : dynamics_(dynamics),
        launch_(std::move(launch)),
        trajectory_(empty_trajectory(model, launch_, tolerance)),
        solver_(model, dynamics, launch_, *trajectory_),
        record_(*trajectory_),
        control_(tolerance),
        tau_end_(tau_end),
        s_end_(model.geometry.position(tau_end, launch_.tau)) {}

  /// Runs to the end. If it throws, trajectory() holds what was reached.
  void run() {
    start();
    while (s_ != s_end_) attempt();
  }

  [[nodiscard]] SharedTrajectory<Real> trajectory() const { return trajectory_; }

  [[nodiscard]] Real temperature() const { return 1 / anchor_.point.beta; }

  /// d ln T/ds where the march stands, in its direction.
  [[nodiscard]] Real warming_rate() const {
    return anchor_.slope.empty() ? Real(0) : Real((s_end_ > 0 ? 1 : -1) * anchor_.slope[0] / anchor_.point.beta);
  }

  /// The fastest rate of the flow there.
  [[nodiscard]] Real flow_rate() const {
    return max<Real>({abs(anchor_.rates.transverse), abs(anchor_.rates.longitudinal), abs(shear_of(anchor_.rates))});
  }

 private:
  static constexpr int last = panel_order<Real> - 1;
  static constexpr std::size_t most_attempts = 3000;  ///< The longest smooth problems take some hundreds.
  static constexpr int most_jumps = 64;               ///< A τ_eq with more jumps than this is taken for noise.
  static constexpr int precision_place = 1 << 10;     ///< A loss of precision is placed to 1/this in s,
  static constexpr int failure_place = 1 << 22;       ///< and a physical limit to 1/this.

  static std::shared_ptr<Trajectory<Real>> empty_trajectory(const Model<Real>& model, const Launch<Real>& launch,
                                                            const Real& tolerance) {
    Trajectory<Real> trajectory{model.composition, model.geometry, launch.tau,
                                launch.tau,        tolerance,      launch.charges.total()};
    trajectory.has_masses = model.masses != nullptr;
    return std::make_shared<Trajectory<Real>>(std::move(trajectory));
  }

  KINMIX_DETAIL_HINT(cold) void start() {
    solver_.match_start();
    require_resolvable();
    const auto first = dynamics_.start(solver_.state(), solver_.equilibrium());
    trajectory_->has_star = !first.star.empty();
    record_.take_start(solver_, first);
    advance();
    control_.start(first.rate, abs(warming_rate()));
  }

  void attempt() {
    const Work& work = trajectory_->work;
    if (work.panels + work.rejected_panels >= most_attempts) stall();
    const Real finest = 2 * epsilon<Real>() * max<Real>(abs(s_), 1);  // Below this, s cannot advance.
    const Real strain = flow_rate() / Real(dynamics_.widest_strain());
    const Real count = control_.divide(s_end_ - s_, max<Real>(abs(warming_rate()) * 3 / 4, strain),
                                       s_ == 0 ? Real(0) : Real(finest / 2));
    const Real s = count <= 1 ? s_end_ : Real(s_ + (s_end_ - s_) / count);
    const Real tau = count <= 1 ? tau_end_ : trajectory_->geometry.later(launch_.tau, s);
    const Real width = abs(s - s_);

    if (!solve(s - s_, tau)) {
      if (width <= finest) control_.may_be_noise(solver_.residual()) ? refuse_rounding(solver_.residual()) : stall();
      ++trajectory_->work.rejected_panels;
      control_.diverged(width);
      return;
    }
    const auto stresses = dynamics_.finish(solver_.state());
    record_.take(solver_, stresses, 0);
    const Real error = record_.error(solver_, stresses);
    if (error <= trajectory_->tolerance) {
      require_resolvable();
      const Real unconverged = 4 * solver_.residual();  // That is the change of T, and the pressures go as T⁴.
      trajectory_->error =
          max<Real>(trajectory_->error,
                    max<Real>({error, unconverged, solver_.state().bulk_modulus_noise}) + solver_.state().noise);
    } else if (width > finest) {
      reject_panel(width, error);
      return;
    } else if (!isfinite(error) || ++jumps_ > most_jumps) {
      stall();
    }  // Otherwise τ_eq jumps between two neighbouring values of τ, and the march goes on.
    accept_panel(s, tau);
    control_.accepted(width, error, s);
  }

  /// A failure at a trial state may be the fault of a long step. It stands once the step is short enough to place it.
  bool solve(const Real& width, const Real& tau) {
    try {
      return solver_.solve(anchor_, width, tau);
    } catch (const PrecisionError&) {
      if (abs(width) < Real(1) / precision_place) throw;
    } catch (const NoSolution&) {
      if (abs(width) < max<Real>(Real(1) / failure_place, smallest_tolerance<Real>())) throw;
    }
    return false;
  }

  void accept_panel(const Real& s, const Real& tau) {
    dynamics_.accept(solver_.state());
    trajectory_->panels.push_back({s_, s - s_, record_.curves()});
    trajectory_->tau_end = tau;
    ++trajectory_->work.panels;
    s_ = s;
    advance();
  }

  void reject_panel(const Real& width, const Real& error) {
    const Real& tolerance = trajectory_->tolerance;
    if (!record_.resolves_relaxation_time(tolerance)) require_entropy();
    // τ_eq follows T, whose rounding errors must not pass for a feature of the policy.
    constexpr int steepest = 16;  // |d ln τ_eq/d ln T|.
    const bool smooth = record_.resolves_relaxation_time(tolerance + steepest * solver_.state().noise) &&
                        solver_.state().flow_error <= tolerance;
    if (control_.is_futile(s_, width, error, smooth)) refuse_rounding(error);
    ++trajectory_->work.rejected_panels;
    control_.too_coarse(width, error);
  }

  /// Fixed η/s makes τ_eq fall with s, which in a dense classical gas can reach 0 at a finite time. The march would
  /// approach that time without end, so it stops once the two have fallen together by a factor that magnifies the
  /// errors of T beyond its margins.
  KINMIX_DETAIL_HINT(cold) void require_entropy() const {
    constexpr int fall = 128;  // Of T s below P.
    if (trajectory_->panels.empty()) return;
    const auto& before = trajectory_->panels.back().curves;
    const Real entropy = record_.start(entropy_column);
    const Real ratio = entropy / before.start(entropy_column);
    const Real together = record_.start(relaxation_time_column) / before.start(relaxation_time_column);
    if (entropy > 0 && entropy * fall < record_.start(pressure_column) && ratio < 1 &&
        abs(together - ratio) < (1 - ratio) / 2) {
      fail<RelaxationTimeError>(
          {"the entropy density of this dense classical gas falls to 0",
           ", and takes the relaxation time with it: tau_eq = ", record_.start(relaxation_time_column),
           " fm at T = ", temperature(), " GeV; use quantum statistics"});
    }
  }

  /// The last node becomes the start of the next panel.
  void advance() {
    record_.advance();
    solver_.make_anchor(
        anchor_, solver_.state().loss(last, record_.start(longitudinal_column), record_.start(transverse_column)));
  }

  /// Refuses a state whose rounding errors no step can bring below the tolerance.
  KINMIX_DETAIL_HINT(cold) void require_resolvable() const {
    const Real& tolerance = trajectory_->tolerance;
    solver_.sensitivity(last).require(tolerance, solver_.point(last));
    if (solver_.state().bulk_modulus_noise > 4 * tolerance) {
      fail<PrecisionError>(
          {"at T = ", 1 / solver_.point(last).beta, " GeV, rounding errors in zeta grow to ",
           solver_.state().bulk_modulus_noise,
           ", as in very cold matter or next to Bose condensation; use a larger tolerance or a wider number type"});
    }
    if (4 * epsilon<Real>() * launch_.error_growth > tolerance) {
      fail<PrecisionError>({"so prolate a start magnifies rounding errors by ", launch_.error_growth,
                            "; use a larger tolerance or a wider number type"});
    }
  }

  [[noreturn]] void refuse_rounding(const Real& error) const {
    fail<PrecisionError>(
        {"at T = ", temperature(), " GeV, rounding errors of ", error, " keep the solve from the tolerance ",
         trajectory_->tolerance,
         ", as in very cold matter or next to Bose condensation; use a larger tolerance or a wider number type"});
  }

  [[noreturn]] void stall() const {
    fail<ConvergenceError>({"the time step fell to ", control_.width(), " of tau at T = ", temperature(),
                            " GeV without reaching the tolerance ", trajectory_->tolerance,
                            "; is a policy not smooth there?"});
  }

  Dynamics<Real>& dynamics_;
  Launch<Real> launch_;
  std::shared_ptr<Trajectory<Real>> trajectory_;
  PanelSolver<Real> solver_;
  PanelRecord<Real> record_;
  StepControl<Real> control_;
  Anchor<Real> anchor_;
  Real tau_end_;
  Real s_end_;
  Real s_ = 0;
  int jumps_ = 0;
};

}  // namespace kinmix::detail
