/// @file
/// The linearised Boltzmann equation. At fixed comoving momenta, and with c = cos φ,
///
///     ∂δf/∂τ + i k_τ v_T c δf = (S − δf)/τ_eq,     S = δf_eq + (f − f_eq)(δu·v + δτ_eq/τ_eq).
///
/// With the phase X = ∫ k_τ v_T dτ taken out, every mode relaxes with the background's G:
///
///     δf_i = e^(−icX_i) [(G·1)_i δf_start + Σ_j (1 − G)_ij e^(icX_j) S_j].
///
/// S has a part without c and a part proportional to c, so within a panel the azimuth gives Bessel functions of
/// X_i − X_j. Only δf_start is kept on a grid of azimuths. A quarter circle is enough, by symmetry.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "kinmix/numerics/detail/relaxation_operator.hpp"
#include "kinmix/response/detail/modes/initial_modes.hpp"
#include "kinmix/response/detail/modes/mode_equilibrium.hpp"
#include "kinmix/response/detail/modes/phase_series.hpp"

namespace kinmix::detail {

/// Beyond this k times the distance that particles travel freely, the modes would need too much time and memory.
constexpr int most_streaming_phase = 200;

template <class Real>
class LinearKinetics final : public LinearTheory<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  LinearKinetics(const LinearisedSolution<Real>& background, const InitialData<Real>& data,
                 const WaveProblem<Real>& problem, int level)
      : model_(background.model),
        problem_(problem),
        equilibrium_(*model_.composition),
        densities_(1 + model_.composition->charge_count()),
        sums_(problem.shear ? 1 : densities_) {
    const auto& trajectory = trajectory_of(background.solution);
    const Real distance = LightDistance<Real>(trajectory, problem.tau_end, -log(problem.tolerance)).remembered;
    if (problem.k * distance > most_streaming_phase) {
      reject({"k"}, problem.k,
             {"times the distance that particles travel freely, ", distance, " fm, it must not exceed ",
              most_streaming_phase});
    }
    const ModePlan<Real> plan(data, trajectory, problem.tau_end, problem.tolerance, problem.k, distance, level);
    cosines_ = plan.cosines();
    equilibrium_.set_speeds(plan.speeds());
    take_start(InitialModes<Real>(data, plan, problem));
    last_lane_[last] = 1;
  }

  std::vector<Real> start(const LinearPanel<Real>& /*panel*/) override { return {}; }

  [[nodiscard]] bool reads_potentials() const override { return !needs_temperature_only(model_.relaxation_time); }

  [[nodiscard]] Real carriers(std::size_t charge) const override { return carriers_[charge]; }

  /// δf = G δf_start + (1 − G) S on each velocity, with the phase taken out. Its fluxes are linear in the unknowns,
  /// since the source S is.
  void linearise(const LinearPanel<Real>& panel, SmallVector<Affine<Real>>& fluxes,
                 SmallVector<LinearEquation<Real>>& /*equations*/) override {
    begin(panel);
    kernels_.reshape(fluxes.size());
    for (auto& kernel : kernels_) kernel.clear(problem_.start.size());
    for (std::size_t m = 0; m < modes_.size(); ++m) {
      if (m % interruption_period == 0) allow_interruption();
      equilibrium_.take(modes_[m]);
      phases_[m] = product(PanelRule<Real>::get().integration, phase_rate_ * equilibrium_.transverse_speed);
      set_sources(panel, m);
      const Nodes<Real> measure = panel.dilution * modes_[m].weight;
      const Nodes<Real> energy = measure * equilibrium_.energy;
      const Weights weights{energy * square(equilibrium_.transverse_speed),
                            energy * square(equilibrium_.longitudinal_speed), measure * equilibrium_.transverse_speed};
      add_checks(m, energy, weights);
      add_inherited(m, weights);
      problem_.shear ? add_shear_kernel(m, weights) : add_kernels(m, weights);
    }
    for (std::size_t f = 0; f < fluxes.size(); ++f) {
      fluxes[f].constant = kernels_[f].constant * relaxation_.survival();
      for (std::size_t b = 0; b < problem_.start.size(); ++b) {
        for (int j = 0; j < order; ++j) fluxes[f].slopes[b][j] = kernels_[f].slopes[b][j] * relaxation_.gain()[j];
      }
    }
  }

  /// Carries f and δf of every velocity to the last node, now that the unknowns are solved.
  void accept(const LinearPanel<Real>& panel, const SmallVector<Nodes<Real>>& unknowns) override {
    require_resolved(panel);
    Nodes<Real> gain;
    for (int j = 0; j < order; ++j) gain[j] = relaxation_.gain()[j][last];
    SmallVector<Target> targets(sums_);
    for (std::size_t m = 0; m < modes_.size(); ++m) {
      for (std::size_t a = 0; a < sums_; ++a) {
        occupation_[m * sums_ + a] = next_occupation_[m * sums_ + a];
        const Nodes<Real>* source = sources_of(m, a);
        Nodes<Real> isotropic{0};
        for (std::size_t b = energy_unknown; b < problem_.start.size(); ++b) isotropic += source[b] * unknowns[b];
        const Nodes<Real> dipole = source[momentum_unknown] * unknowns[momentum_unknown] * gain;
        const Nodes<Real> even = problem_.shear ? dipole : Nodes<Real>(isotropic * gain);
        const Nodes<Real> odd = problem_.shear ? Nodes<Real>(0) : dipole;
        targets[a] = {even - even * last_lane_, odd - odd * last_lane_, even[last], odd[last]};
      }
      advance(m, targets);
    }
  }

 private:
  static constexpr std::size_t interruption_period = 1024;  ///< So many modes take a few milliseconds.

  /// δf at one azimuth. In a shear wave it is divided by sin φ.
  struct Complex {
    Real real;
    Real imaginary;
  };

  /// (1 − G)_j S_j at the last node: its part without c, and that with −ic. The last node's own is kept apart.
  struct Target {
    Nodes<Real> isotropic;
    Nodes<Real> dipole;
    Real last_isotropic;
    Real last_dipole;
  };

  /// What a mode's δf is multiplied by in the fluxes, but for the azimuth.
  struct Weights {
    Nodes<Real> transverse;    ///< p_T²/E.
    Nodes<Real> longitudinal;  ///< p_L²/E.
    Nodes<Real> current;       ///< v_T.
  };

  Complex* perturbation_of(std::size_t mode, std::size_t azimuth) {
    return &perturbation_[(mode * cosines_.size() + azimuth) * sums_];
  }
  Nodes<Real>* sources_of(std::size_t mode, std::size_t sum) {
    return &sources_[(mode * sums_ + sum) * problem_.start.size()];
  }

  /// δf at the start is isotropic − i cos φ · dipole, for each azimuth φ.
  void take_start(const InitialModes<Real>& initial) {
    modes_ = initial.modes;
    carriers_ = initial.carriers;
    perturbation_.resize(modes_.size() * cosines_.size() * sums_);
    for (std::size_t m = 0; m < modes_.size(); ++m) {
      for (std::size_t a = 0; a < sums_; ++a) {
        const std::size_t k = m * densities_ + a;
        occupation_.push_back(initial.occupation[k]);
        for (std::size_t n = 0; n < cosines_.size(); ++n) {
          perturbation_of(m, n)[a] = problem_.shear ? Complex{initial.dipole[k], 0}
                                                    : Complex{initial.isotropic[k], -cosines_[n] * initial.dipole[k]};
        }
      }
    }
    next_occupation_ = occupation_;
    phases_.reshape(modes_.size());
    sources_.reshape(modes_.size() * sums_ * problem_.start.size());
  }

  /// Sets G, the phase that light gains, and ∂ ln τ_eq/∂(E, n) at the nodes.
  void begin(const LinearPanel<Real>& panel) {
    const Nodes<Real> time = panel.of_states(&State<Real>::relaxation_time);
    relaxation_.set(panel.step / time);
    phase_rate_ = panel.step * panel.wave_number;
    // A viscous stress is as small as the phase between two collisions, and the series must hold relative to that.
    const Real phase = dot(PanelRule<Real>::get().weights, phase_rate_);
    const Real free_phase = std::clamp<Real>(smallest(Nodes<Real>(time * panel.wave_number)), epsilon<Real>(), 1);
    series_.emplace(phase, max<Real>(problem_.tolerance / series_margin * square(min<Real>(phase, free_phase)),
                                     epsilon<Real>() / 4));
    beta_ = Real(1) / panel.of_states(&State<Real>::temperature);
    per_inertia_ = Real(1) / panel.inertia;
    equilibrium_.begin(panel);
    for (std::size_t c = 0; c < carriers_.size(); ++c)
      carriers_[c] = max<Real>(carriers_[c], largest(panel.susceptibility(c + 1, c + 1), panel.dilution));
    checks_.assign(first_checked_charge + densities_, Nodes<Real>(0));
    slowing_.assign(densities_, Nodes<Real>(0));
    for (int j = 0; j < order && !problem_.shear; ++j) {
      const auto policy = [&](const Equilibrium<Real>& state) {
        return std::vector<Real>{model_.relaxation_time(panel.tau[j], state)};
      };
      const auto gradient = panel.gradient(j, policy, needs_temperature_only(model_.relaxation_time));
      for (std::size_t b = 0; b < densities_; ++b) slowing_[b][j] = gradient[b][0] / time[j];
    }
  }

  /// S of each sum by each unknown. That by the momentum is the part with −ic, since δu = T^τx/(E + P_T).
  void set_sources(const LinearPanel<Real>& panel, std::size_t m) {
    for (std::size_t a = 0; a < sums_; ++a) {
      const Nodes<Real>& target = equilibrium_.occupation[a];
      const Nodes<Real> excess = product(relaxation_.inverse(), occupation_[m * sums_ + a] - target);
      next_occupation_[m * sums_ + a] = target[last] + excess[last];
      if (a == 0) energy_occupation_ = target + excess;
      Nodes<Real>* source = sources_of(m, a);
      source[momentum_unknown] =
          equilibrium_.transverse_speed * (equilibrium_.response(a, 0) * beta_ + excess) * per_inertia_;
      for (std::size_t b = 0; energy_unknown + b < problem_.start.size(); ++b) {
        Nodes<Real> sum = excess * slowing_[b];
        for (std::size_t c = 0; c < densities_; ++c) sum += equilibrium_.response(a, c) * panel.inverse(c, b);
        source[energy_unknown + b] = sum;
      }
    }
  }

  /// The fluxes of δf_start, streamed to the nodes.
  void add_inherited(std::size_t m, const Weights& weights) {
    const Real share = 1 / Real(cosines_.size());
    Nodes<Real> whole{0}, along_x = whole;
    currents_.assign(sums_, whole);
    for (std::size_t n = 0; n < cosines_.size(); ++n) {
      const Real& c = cosines_[n];
      const auto [cosine, sine] = series_->circular(phases_[m] * c);
      const Complex* start = perturbation_of(m, n);
      const Nodes<Real> even = cosine * start->real + sine * start->imaginary;
      whole += even;
      along_x += even * Real(c * c);
      const Real odd = problem_.shear ? Real(c * (1 - c * c)) : c;
      for (std::size_t a = problem_.shear ? 0 : 1; a < sums_; ++a)
        currents_[a] += sine * Real(odd * start[a].real) - cosine * Real(odd * start[a].imaginary);
    }
    kernels_[momentum_flux].constant += weights.transverse * (problem_.shear ? currents_[0] : along_x) * share;
    if (problem_.shear) return;
    kernels_[y_pressure_flux].constant += weights.transverse * (whole - along_x) * share;
    kernels_[z_pressure_flux].constant += weights.longitudinal * whole * share;
    for (std::size_t a = 1; a < sums_; ++a)
      kernels_[first_current + a - 1].constant += weights.current * currents_[a] * share;
  }

  /// The fluxes at each node from S at the node j. With z = X_i − X_j, the means over the azimuth are
  /// ⟨e^(−icz)⟩ = J₀, ⟨ic e^(−icz)⟩ = J₁, ⟨(1 − c²) e^(−icz)⟩ = J₁/z and ⟨ic (1 − c²) e^(−icz)⟩ = J₂/z.
  void add_kernels(std::size_t m, const Weights& weights) {
    const std::size_t unknowns = problem_.start.size();
    for (int j = 0; j < order; ++j) {
      const Nodes<Real> z = phases_[m] - phases_[m][j];
      const auto [j1_by_z, j2_by_z2] = series_->bessel(z * z);
      const Nodes<Real> j2_by_z = j2_by_z2 * z;
      const Nodes<Real> j1 = j1_by_z * z;
      const Nodes<Real> j0 = j1_by_z + j1_by_z - j2_by_z * z;
      const auto add = [&](std::size_t flux, std::size_t sum, const Nodes<Real>& isotropic, const Nodes<Real>& dipole) {
        const Nodes<Real>* source = sources_of(m, sum);
        NodeMatrix<Real>* kernel = kernels_[flux].slopes.data();
        kernel[momentum_unknown][j] += dipole * source[momentum_unknown][j];
        for (std::size_t b = energy_unknown; b < unknowns; ++b) kernel[b][j] += isotropic * source[b][j];
      };
      add(momentum_flux, 0, weights.transverse * (j0 - j1_by_z), weights.transverse * (j2_by_z - j1));
      add(y_pressure_flux, 0, weights.transverse * j1_by_z, Real(0) - weights.transverse * j2_by_z);
      add(z_pressure_flux, 0, weights.longitudinal * j0, Real(0) - weights.longitudinal * j1);
      for (std::size_t a = 1; a < sums_; ++a)
        add(first_current + a - 1, a, weights.current * j1, weights.current * (j0 - j1_by_z));
    }
  }

  void add_shear_kernel(std::size_t m, const Weights& weights) {
    for (int j = 0; j < order; ++j) {
      const Nodes<Real> z = phases_[m] - phases_[m][j];
      kernels_[momentum_flux].slopes[momentum_unknown][j] +=
          weights.transverse * z * series_->bessel(z * z)[1] * sources_of(m, 0)[momentum_unknown][j];
    }
  }

  /// δf = e^(−icX) (G·1) δf_start + Σ_j (1 − G)_j e^(ic(X_j − X)) S_j at the last node, where the phase is X.
  void advance(std::size_t m, const SmallVector<Target>& targets) {
    // The last node has the lag 0 and needs no phase, so its lane can carry the lag of the panel's start.
    Nodes<Real> lags = phases_[m] - phases_[m][last];
    lags[last] = -phases_[m][last];
    const Real survival = relaxation_.survival()[last];
    for (std::size_t n = 0; n < cosines_.size(); ++n) {
      const Real& c = cosines_[n];
      const auto [cosine, sine] = series_->circular(lags * c);
      Complex* values = perturbation_of(m, n);
      for (std::size_t a = 0; a < sums_; ++a) {
        const Target& target = targets[a];
        const Nodes<Real> real = target.isotropic + last_lane_ * Real(survival * values[a].real);
        const Nodes<Real> imaginary = last_lane_ * Real(survival * values[a].imaginary) - target.dipole * c;
        values[a] = {(cosine * real - sine * imaginary).sum() + target.last_isotropic,
                     (sine * real + cosine * imaginary).sum() - target.last_dipole * c};
      }
    }
  }

  enum Check : std::size_t { checked_energy, checked_pressure, first_checked_charge };

  /// Sums over the modes what the background knows better: E, P_L and the diagonal of χ.
  void add_checks(std::size_t m, const Nodes<Real>& energy, const Weights& weights) {
    checks_[checked_energy] += energy * energy_occupation_;
    checks_[checked_pressure] += weights.longitudinal * energy_occupation_;
    checks_[first_checked_charge] += equilibrium_.energy * equilibrium_.response(0, 0) * modes_[m].weight;
    for (std::size_t a = 1; a < densities_; ++a)
      checks_[first_checked_charge + a] += equilibrium_.response(a, a) * modes_[m].weight;
  }

  /// The velocities must reproduce the background's E, P_L and susceptibilities.
  void require_resolved(const LinearPanel<Real>& panel) const {
    constexpr int slack = 8;  // The background has its own error.
    const Nodes<Real> energy = panel.of_states(&State<Real>::energy_density);
    const Nodes<Real> pressure = panel.of_states(&State<Real>::longitudinal_pressure);
    Real error = max<Real>(largest(checks_[checked_energy] - energy, energy),
                           largest(checks_[checked_pressure] - pressure, energy)) /
                 slack;
    for (std::size_t a = 0; a < densities_; ++a) {
      const Nodes<Real>& exact = panel.susceptibility(a, a);
      error = max<Real>(error, largest(checks_[first_checked_charge + a] * panel.dilution - exact, exact));
    }
    if (!(error <= problem_.tolerance)) throw CoarseMomenta{};
  }

  static constexpr int series_margin = 1024;  ///< Their errors add up over the panels.

  const Model<Real>& model_;
  const WaveProblem<Real>& problem_;
  ModeEquilibrium<Real> equilibrium_;
  std::size_t densities_;
  std::size_t sums_;  ///< On each mode. A shear wave needs only that of the energy.
  std::vector<VelocityMode<Real>> modes_;
  std::vector<Real> cosines_;
  std::vector<Real> carriers_;
  std::vector<Real> occupation_;       ///< f at the panel's start,
  std::vector<Real> next_occupation_;  ///< and at its end.
  std::vector<Complex> perturbation_;  ///< δf at the panel's start.
  SmallVector<Nodes<Real>> phases_;
  SmallVector<Nodes<Real>> sources_;
  SmallVector<Affine<Real>> kernels_;  ///< The fluxes, before G has weighted their parts.
  SmallVector<Nodes<Real>> currents_;
  SmallVector<Nodes<Real>> checks_;
  SmallVector<Nodes<Real>> slowing_;  ///< ∂ ln τ_eq/∂(E, n).
  Nodes<Real> energy_occupation_;
  Nodes<Real> phase_rate_;
  Nodes<Real> last_lane_{0};  ///< 1 there, and otherwise 0.
  Nodes<Real> beta_;
  Nodes<Real> per_inertia_;
  RelaxationOperator<Real> relaxation_;
  std::optional<PhaseSeries<Real>> series_;
};

}  // namespace kinmix::detail
