/// @file
/// Takes one wave through a solution. With θ = 2H_T + H_L and M = T^τx, the amplitudes obey
///
///     dδE/dτ = −θ δE − H_T (δP_x + δP_y) − H_L δP_L − k_τ M
///     dM/dτ  = −(θ + H_T) M + k_τ δP_x
///     dδn/dτ = −θ δn − k_τ N^x,
///
/// and in a shear wave dT^τy/dτ = −(θ + H_T) T^τy − k_τ T^xy. All is linear, so a panel is one system of equations.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <vector>

#include "kinmix/evolution/detail/step_control.hpp"
#include "kinmix/response/detail/wave_errors.hpp"

namespace kinmix::detail {

template <class Real>
class WaveMarch : public Aligned {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  using Panels = SmallVector<Panel<Real>>;

  /// @param level that of the theory's momenta.
  WaveMarch(const LinearisedSolution<Real>& background, const WaveProblem<Real>& problem, int level)
      : trajectory_(trajectory_of(background.solution)),
        problem_(problem),
        theory_(background.make_theory(background, problem, level)),
        panel_(background.model, trajectory_, problem.k),
        control_(problem.tolerance),
        phase_limit_(largest_phase(problem.tolerance)),
        derivative_(PanelRule<Real>::get().integration) {
    invert(derivative_);
  }

  /// The panels of the columns of wave_columns.hpp.
  Panels run() {
    const Real end = start();
    for (const Panel<Real>& outer : trajectory_.panels) {
      for (const Real stop = min<Real>(outer.start + outer.width, end); s_ < stop;) attempt(stop);
    }
    return std::move(panels_);
  }

  /// Solves the wave on the panels of an earlier run, so that the two differ by their momenta alone.
  /// @param difference becomes the largest relative difference between them.
  Panels repeat(const Panels& earlier, Real& difference) {
    const Real end = start();
    for (std::size_t k = 0; k < earlier.size(); ++k) {
      const Real s = k + 1 < earlier.size() ? earlier[k + 1].start : end;
      if (end > 0) solve_panel(s);
      for (std::size_t c = 0; c < curves_.size(); ++c) {
        const Curve<Real> other = earlier[k].curves[c];
        const Real first = curves_[c].start - other.start;
        const Real distance = max<Real>(largest(Nodes<Real>(curves_[c].change - other.change + first)), abs(first));
        difference = max<Real>(difference, trial_errors_.relative(c, distance));
      }
      if (end > 0) accept(s);
    }
    return std::move(panels_);
  }

 private:
  /// The phase that a wave at the speed of light may gain over a panel. A particle that runs against it sees twice
  /// that, and the polynomial of degree n − 1 for exp(2iΦx) on (0, 1) has the error 2 (Φ/2)ⁿ/n!.
  static Real largest_phase(const Real& tolerance) {
    constexpr int most = 5;  // Beyond this, the power series of the kernels would lose digits.
    Real factorial = 1;
    for (int n = 2; n <= order; ++n) factorial *= Real(n);
    return min<Real>(2 * pow(tolerance * factorial / 2, Real(1) / order), most);
  }

  /// A panel without width keeps the densities, and solves for what follows from them at once. Returns the end in s.
  Real start() {
    panel_.place_at(0, 0);
    starts_ = problem_.start;
    for (const Real& value : theory_->start(panel_)) starts_.push_back(value);
    solve();
    for (std::size_t b = 0; b < starts_.size(); ++b) starts_[b] = unknowns_[b][last];
    for (const Nodes<Real>& column : columns_) curves_.push_back({column[last], Nodes<Real>(0)});
    errors_.include(panel_, *theory_, columns_, column_units_);
    errors_.require_resolvable(panel_, problem_.tolerance);
    trial_errors_ = errors_;
    Real rate = panel_.dtau_ds[last] / panel_.states.last().relaxation_time;
    for (std::size_t b = problem_.start.size(); b < equations_.size(); ++b) {
      if (equations_[b].time[last] > 0) rate = max<Real>(rate, panel_.dtau_ds[last] / equations_[b].time[last]);
    }
    control_.start(rate, 0);
    const Real end = trajectory_.position(problem_.tau_end);
    if (end == 0) panels_.push_back({0, 0, CurveSet<Real>(curves_)});
    return end;
  }

  /// Solves the next panel, and accepts it if its error is within the tolerance.
  void attempt(const Real& stop) {
    if (control_.is_exhausted()) refuse();
    const Real s = next_position(stop);
    const Real width = s - s_;
    solve_panel(s);
    const Real error = estimate_error();
    if (!(error <= problem_.tolerance)) {
      if (!control_.is_finest(s_, width))
        return isfinite(error) ? control_.too_coarse(width, error) : control_.diverged(width);
      if (!isfinite(error) || !control_.may_jump()) refuse();
    }
    // A sliver that the background's panel has left says nothing about the next width.
    if (s < stop || 2 * width > control_.width()) control_.accepted(width, error, s);
    accept(s);
  }

  void solve_panel(const Real& s) {
    allow_interruption();
    panel_.place_at(s_, s);
    solve();
    for (std::size_t c = 0; c < curves_.size(); ++c) curves_[c].change = columns_[c] - curves_[c].start;
    trial_errors_ = errors_;
    trial_errors_.include(panel_, *theory_, columns_, column_units_);
  }

  void accept(const Real& s) {
    theory_->accept(panel_, unknowns_);
    errors_ = trial_errors_;
    errors_.require_resolvable(panel_, problem_.tolerance);
    panels_.push_back({s_, s - s_, CurveSet<Real>(curves_)});
    for (std::size_t b = 0; b < starts_.size(); ++b) starts_[b] = unknowns_[b][last];
    for (std::size_t c = 0; c < curves_.size(); ++c) curves_[c].start = columns_[c][last];
    s_ = s;
  }

  /// The end of the next panel, over which light must not gain more than the largest phase.
  Real next_position(const Real& stop) {
    const auto& geometry = trajectory_.geometry;
    const auto phase_rate = [&](const Real& s) -> Real {
      const Real tau = min<Real>(geometry.later(trajectory_.tau_start, s), trajectory_.tau_end);
      return problem_.k * geometry.dtau_ds(tau) * geometry.redshift(trajectory_.tau_start, tau).transverse /
             phase_limit_;
    };
    const Real here = phase_rate(s_);
    const Real reach = min<Real>(min<Real>(control_.width(), stop - s_), 1 / (here + epsilon<Real>()));
    return control_.next(s_, stop, max<Real>(here, phase_rate(s_ + reach)));
  }

  /// The equations for δE, M and δn at the head of this file, with the theory's fluxes.
  void set_conservation_laws() {
    const Nodes<Real> across = panel_.rates.transverse / panel_.dtau_ds;
    const Nodes<Real> along = panel_.rates.longitudinal / panel_.dtau_ds;
    const Nodes<Real> dilution = Real(0) - (across + across + along);
    const Nodes<Real> outflow = Real(0) - panel_.wave_number;
    for (std::size_t b = 0; b < problem_.start.size(); ++b) {
      equations_[b].time = Nodes<Real>(1);
      equations_[b].rate.add(b, b == momentum_unknown ? Nodes<Real>(dilution - across) : dilution);
      if (b > energy_unknown) equations_[b].rate.add(fluxes_[first_current + b - energy_unknown - 1], outflow);
    }
    equations_[momentum_unknown].rate.add(fluxes_[momentum_flux], problem_.shear ? outflow : panel_.wave_number);
    if (problem_.shear) return;
    Affine<Real>& energy = equations_[energy_unknown].rate;
    energy.add(momentum_unknown, outflow);
    energy.add(fluxes_[momentum_flux], Real(0) - across);
    energy.add(fluxes_[y_pressure_flux], Real(0) - across);
    energy.add(fluxes_[z_pressure_flux], Real(0) - along);
  }

  /// Collocation for the changes Δ of the unknowns: time · S⁻¹ Δ = step · rate(start + Δ), with S the integration
  /// matrix.
  void solve() {
    const std::size_t count = starts_.size();
    fluxes_.reshape(problem_.fluxes());
    equations_.reshape(count);
    unknowns_.reshape(count);
    for (auto& flux : fluxes_) flux.clear(count);
    for (auto& equation : equations_) equation.rate.clear(count);
    for (std::size_t b = 0; b < count; ++b) unknowns_[b] = Nodes<Real>(starts_[b]);
    theory_->linearise(panel_, fluxes_, equations_);
    set_conservation_laws();

    const auto index = [](std::size_t unknown, int node) { return unknown * order + static_cast<std::size_t>(node); };
    const std::vector<Real> units = unknown_units(panel_, problem_, count);
    LinearSystem<Real> system(count * order);
    for (std::size_t a = 0; a < count; ++a) {
      const auto& [time, rate] = equations_[a];
      const Nodes<Real> step = where(time, panel_.step, Nodes<Real>(1));
      const Nodes<Real> drive = rate(unknowns_) * step;
      for (int i = 0; i < order; ++i) {
        system.right_side(index(a, i)) = drive[i];
        for (std::size_t b = 0; b < count; ++b) {
          for (int j = 0; j < order; ++j) {
            const Real own = a == b ? Real(time[i] * derivative_[j][i]) : Real(0);
            system(index(a, i), index(b, j)) = (own - step[i] * rate.slopes[b][j][i]) * units[b];
          }
        }
      }
    }
    const std::vector<Real> changes = system.solve();
    for (std::size_t b = 0; b < count; ++b) unknowns_[b] += Nodes<Real>::load(&changes[index(b, 0)]) * units[b];
    fill_wave_columns(trajectory_, panel_, problem_, unknowns_, fluxes_, columns_, column_units_);
  }

  [[nodiscard]] Real estimate_error() const {
    const auto& rule = PanelRule<Real>::get();
    Real worst = 0;
    for (std::size_t c = 0; c < curves_.size(); ++c) {
      // A flux that is algebraic may start with the error of the last panel, which no step can mend.
      const Real estimate = panels_.empty() ? rule.error(curves_[c]) : rule.tail(curves_[c].change);
      worst = max<Real>(worst, trial_errors_.relative(c, estimate));
    }
    return worst;
  }

  [[noreturn]] void refuse() const {
    fail<ConvergenceError>({"the wave with k = ", problem_.k, "/fm does not reach the tolerance ", problem_.tolerance,
                            " at tau = ", panel_.tau[last],
                            " fm; is the theory unstable, or a policy not smooth there?"});
  }

  const Trajectory<Real>& trajectory_;
  const WaveProblem<Real>& problem_;
  std::unique_ptr<LinearTheory<Real>> theory_;
  LinearPanel<Real> panel_;
  StepControl<Real> control_;
  Real phase_limit_;
  NodeMatrix<Real> derivative_;
  Real s_ = 0;
  std::vector<Real> starts_;
  SmallVector<Nodes<Real>> unknowns_;
  SmallVector<Affine<Real>> fluxes_;
  SmallVector<LinearEquation<Real>> equations_;
  SmallVector<Nodes<Real>> columns_;
  SmallVector<Nodes<Real>> column_units_;
  SmallVector<Curve<Real>> curves_;
  WaveErrors<Real> errors_;
  WaveErrors<Real> trial_errors_;  ///< With the panel that is being tried.
  Panels panels_;
};

}  // namespace kinmix::detail
