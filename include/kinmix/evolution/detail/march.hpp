/// @file
/// The march in s = ln τ: chooses the panels so that every curve meets the tolerance. It serves all theories.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/panel_record.hpp"
#include "kinmix/initial/detail/launch.hpp"

namespace kinmix::detail {

template <class Real>
class March {
 public:
  KINMIX_DETAIL_HINT(cold)
  March(const Model<Real>& model, Dynamics<Real>& dynamics, Launch<Real> launch, const Real& tau_end,
        const Real& tolerance)
      : dynamics_(dynamics),
        launch_(std::move(launch)),
        trajectory_(std::make_shared<Trajectory<Real>>(
            Trajectory<Real>{model.composition,
                             launch_.tau,
                             launch_.tau,
                             tolerance,
                             {launch_.densities.begin() + 1, launch_.densities.end()}})),
        solver_(model, dynamics, *trajectory_, tolerance / launch_.error_growth),
        record_(model.composition->charge_count()),
        tau_end_(tau_end),
        s_end_(log_time(tau_end, launch_.tau)) {}

  /// Runs to the end. If it throws, trajectory() holds what was reached.
  void run() {
    start();
    while (anchor_.s != s_end_) attempt();
  }

  [[nodiscard]] SharedTrajectory<Real> trajectory() const { return trajectory_; }

  [[nodiscard]] Real temperature() const { return 1 / anchor_.point.beta; }

  /// d ln T/ds where the march stands, in its direction.
  [[nodiscard]] Real warming_rate() const {
    return anchor_.slope.empty() ? Real(0) : Real((s_end_ > 0 ? 1 : -1) * anchor_.slope[0] / anchor_.point.beta);
  }

 private:
  static constexpr int order = panel_order<Real>;
  static constexpr std::size_t most_attempts = 3000;
  static constexpr int most_jumps = 64;

  KINMIX_DETAIL_HINT(cold) void start() {
    constexpr int last = order - 1;
    solver_.match_start(launch_.densities[0], launch_.guess);
    require_resolvable();
    const auto first = dynamics_.start(launch_.tau, solver_.thermodynamics(), solver_.state().relaxation_time[last]);
    Stresses<Nodes<Real>> stresses;
    stresses.longitudinal[last] = first.stresses.longitudinal;
    stresses.transverse[last] = first.stresses.transverse;
    stresses.shear[last] = first.stresses.shear;
    stresses.bulk[last] = first.stresses.bulk;
    record_.take(solver_, stresses, last);
    advance();
    // The first panel must resolve the decay of the initial state, which an L-stable method would step over.
    first_rate_ = first.rate;
    width_ = 1 / (1 + first.rate * 2 / 9);
  }

  void advance() {
    record_.advance();
    solver_.make_anchor(anchor_, record_.start(longitudinal_column));
  }

  KINMIX_DETAIL_HINT(cold) void require_resolvable() const {
    solver_.sensitivity(order - 1).require(trajectory_->tolerance, solver_.point(order - 1));
    if (solver_.state().bulk_modulus_noise > 4 * trajectory_->tolerance) {
      fail<PrecisionError>(
          {"at T = ", 1 / solver_.point(order - 1).beta, " GeV, rounding errors in zeta grow to ",
           solver_.state().bulk_modulus_noise,
           ", as in very cold matter or next to Bose condensation; use a larger tolerance or a wider number type"});
    }
    if (4 * epsilon<Real>() * launch_.error_growth > trajectory_->tolerance) {
      fail<PrecisionError>({"so prolate a start magnifies rounding errors by ", launch_.error_growth,
                            "; use a larger tolerance or a wider number type"});
    }
  }

  void attempt() {
    Work& work = trajectory_->work;
    if (work.panels + work.rejected_panels >= most_attempts) stall();
    const Real remaining = s_end_ - anchor_.s;
    const Real finest = 2 * epsilon<Real>() * max<Real>(abs(anchor_.s), 1);
    // Kernels and predictor are good for about two units of s, and for a factor e in T.
    width_ = min<Real>(width_, 1 / max<Real>(abs(warming_rate()), Real(1) / 2));
    if (anchor_.s != 0) width_ = max(width_, finest / 2);
    const Real count = ceil(abs(remaining) / width_ - Real(1) / 16);
    const Real s = count <= 1 ? s_end_ : Real(anchor_.s + remaining / count);
    const Real width = s - anchor_.s;
    const Real tau = count <= 1 ? tau_end_ : Real(launch_.tau * exp(s));

    if (!solve(width, tau)) {
      if (abs(width) <= finest) stall();
      reject_panel(abs(width) / 3);
      return;
    }
    const auto stresses = dynamics_.finish(solver_.state());
    record_.take(solver_, stresses, 0);
    const Real error = record_.error(solver_, stresses);
    const Real& tolerance = trajectory_->tolerance;
    const Real factor = pow(tolerance / (3 * error + underflow<Real>()), Real(1) / order);
    if (error <= tolerance) {
      require_resolvable();
      trajectory_->error =
          max<Real>(trajectory_->error,
                    max<Real>({error, solver_.residual(), solver_.state().bulk_modulus_noise}) + solver_.state().noise);
    } else if (abs(width) > finest) {
      watch_for_noise(error, abs(width));
      reject_panel(abs(width) * min<Real>(max<Real>(factor, Real(1) / 8), Real(3) / 4));
      return;
    } else if (!isfinite(error) || ++jumps_ > most_jumps) {
      stall();
    }  // Otherwise τ_eq jumps between two neighbouring values of τ, and the march goes on.

    dynamics_.accept(solver_.state());
    trajectory_->panels.push_back({anchor_.s, width, record_.curves()});
    trajectory_->tau_end = tau;
    ++work.panels;
    anchor_.s = s;
    advance();
    Real growth = min<Real>(factor, Real(3) / 2);
    if (error < tolerance / 2048) {
      // So small an error is mostly noise, and says nothing against a far wider panel once the start has decayed.
      const bool decayed = first_rate_ * abs(s) > log(first_rate_ / tolerance) - 3 || first_rate_ < 8;
      growth = max<Real>(growth, min<Real>(decayed ? 64 : 2, Real(5) / 4 / abs(width)));
    }
    width_ = abs(width) * (std::exchange(just_rejected_, false) ? min<Real>(growth, 1) : growth);
  }

  /// A failure at a trial state may be the fault of a long step. It stands once the step is short enough to place it.
  bool solve(const Real& width, const Real& tau) {
    try {
      return solver_.solve(anchor_, width, tau);
    } catch (const PrecisionError&) {
      if (abs(width) < Real(1) / 1024) throw;
    } catch (const NoSolution&) {
      if (abs(width) < max<Real>(Real(1) / (1 << 22), 256 * epsilon<Real>())) throw;
    }
    return false;
  }

  /// An error that narrower panels do not reduce is rounding noise. Stopping early keeps the refusal quick.
  KINMIX_DETAIL_HINT(cold) void watch_for_noise(const Real& error, const Real& width) {
    const Real& tolerance = trajectory_->tolerance;
    const Real measure = error / sqrt(width);
    if (abs(anchor_.s - futile_since_) > Real(1) / 64) {
      futile_since_ = anchor_.s;
      futile_ = 0;
    }
    if (measure > std::exchange(last_rejection_, measure) && error < 1024 * tolerance &&
        record_.resolves_relaxation_time(tolerance) && ++futile_ > 16) {
      fail<PrecisionError>({"at T = ", temperature(), " GeV, rounding errors of ", error, " are above the tolerance ",
                            tolerance, "; use a larger tolerance or a wider number type"});
    }
  }

  void reject_panel(const Real& next_width) {
    ++trajectory_->work.rejected_panels;
    width_ = next_width;
    just_rejected_ = true;
  }

  [[noreturn]] void stall() const {
    fail<ConvergenceError>({"the time step fell to ", width_, " of tau at T = ", temperature(),
                            " GeV without reaching the tolerance ", trajectory_->tolerance});
  }

  Dynamics<Real>& dynamics_;
  Launch<Real> launch_;
  std::shared_ptr<Trajectory<Real>> trajectory_;
  PanelSolver<Real> solver_;
  PanelRecord<Real> record_;
  Anchor<Real> anchor_;
  Real tau_end_;
  Real s_end_;
  Real width_ = 1;
  Real first_rate_ = 0;
  bool just_rejected_ = false;
  int jumps_ = 0;
  int futile_ = 0;
  Real futile_since_ = 0;
  Real last_rejection_ = 0;
};

}  // namespace kinmix::detail
