/// @file
/// Judges what a march cannot resolve, and words the refusal. The march itself only takes steps.
#pragma once

#include "kinmix/evolution/detail/panel_record.hpp"
#include "kinmix/evolution/detail/panel_solver.hpp"

namespace kinmix::detail {

template <class Real>
class Refusals {
 public:
  Refusals(const PanelSolver<Real>& solver, const PanelRecord<Real>& record, const Trajectory<Real>& trajectory,
           const Real& error_growth)
      : solver_(solver), record_(record), trajectory_(trajectory), error_growth_(error_growth) {}

  /// Refuses a state at the panel's end whose rounding errors no step can bring below the tolerance.
  KINMIX_DETAIL_HINT(cold) void require_resolvable() const {
    const PanelState<Real>& panel = solver_.panel();
    solver_.matching().require_resolvable();
    if (panel.bulk_modulus_noise > trajectory_.tolerance) {
      fail<PrecisionError>({"at T = ", 1 / panel.points.last().beta, " GeV, rounding errors in zeta grow to ",
                            panel.bulk_modulus_noise, rounding_advice});
    }
    if (4 * epsilon<Real>() * error_growth_ > trajectory_.tolerance) {
      fail<PrecisionError>({"so prolate a start magnifies rounding errors by ", error_growth_,
                            "; use a larger tolerance or a wider number type"});
    }
  }

  /// The whole error of an accepted panel, from that of its curves.
  [[nodiscard]] Real total_error(const Real& curve_error) const {
    const PanelState<Real>& panel = solver_.panel();
    const Real unconverged = 4 * panel.residual;  // The residual is that of T, and the pressures go as T⁴.
    return max<Real>({curve_error, unconverged, panel.bulk_modulus_noise}) + panel.noise;
  }

  /// Whether the policies are smooth on a rejected panel, so that an error which no step reduces is rounding.
  [[nodiscard]] bool has_smooth_input() const {
    const Real& tolerance = trajectory_.tolerance;
    const Real error = PanelRule<Real>::get().error(record_.curve(relaxation_time_column));
    const Real& time = record_.start(relaxation_time_column);
    if (!(error <= tolerance * time)) require_entropy();
    // τ_eq follows T, whose rounding errors must not pass for a feature of the policy.
    return error <= (tolerance + relaxation_exponent() * solver_.panel().noise) * time &&
           solver_.panel().flow_error <= tolerance;
  }

  [[noreturn]] void refuse_rounding(const Real& error) const {
    fail<PrecisionError>({"at T = ", temperature(), " GeV, rounding errors of ", error,
                          " keep the solve from the tolerance ", trajectory_.tolerance, rounding_advice});
  }

  [[noreturn]] void refuse_step(const Real& width) const {
    fail<ConvergenceError>({"the time step fell to ", width, " of tau at T = ", temperature(),
                            " GeV without reaching the tolerance ", trajectory_.tolerance,
                            "; is a policy not smooth there?"});
  }

 private:
  static constexpr const char* rounding_advice =
      ", as in very cold matter or next to Bose condensation; use a larger tolerance or a wider number type";

  [[nodiscard]] const Real& temperature() const { return record_.start(temperature_column); }

  /// |d ln τ_eq/d ln T| over the panel, but no less than that of the steepest usual policy. Where T hardly changes,
  /// the ratio is rounding, and the usual value stands in.
  [[nodiscard]] Real relaxation_exponent() const {
    constexpr int usual = 16;
    const auto change = [&](std::size_t column) -> Real {
      return abs(record_[column].values[panel_order<Real> - 1] / record_.start(column) - 1);
    };
    if (change(temperature_column) < sqrt(epsilon<Real>()) || change(relaxation_time_column) * usual > 1) return usual;
    return max<Real>(change(relaxation_time_column) / change(temperature_column), usual);
  }

  /// Fixed η/s makes τ_eq fall with s, which in a dense classical gas can reach 0 at a finite time. The march would
  /// approach that time without end, so it stops once the two have fallen together by a factor that magnifies the
  /// errors of T beyond its margins.
  KINMIX_DETAIL_HINT(cold) void require_entropy() const {
    constexpr int fall = 128;  // T s has fallen this far below P.
    if (trajectory_.panels.empty()) return;
    const auto& before = trajectory_.panels.back().curves;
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

  const PanelSolver<Real>& solver_;
  const PanelRecord<Real>& record_;
  const Trajectory<Real>& trajectory_;
  Real error_growth_;
};

}  // namespace kinmix::detail
