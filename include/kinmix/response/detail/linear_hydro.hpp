/// @file
/// Israel-Stewart theory, linearised. With three rates H_i, σ_i = H_i − θ/3, and ⟨…⟩ for the traceless part,
///
///     τ_π dπ_i/dτ = −2ησ_i − π_i − φ₇⟨π_i²⟩/P − τ_π (δ_ππ θπ_i + τ_ππ ⟨π_i σ_i⟩ + λ_πΠ Πσ_i)
///     τ_Π dΠ/dτ   = −ζθ − Π − τ_Π (δ_ΠΠ θΠ + λ_Ππ Σ π_i σ_i),
///
/// and a wave has δH_x = k_τ u_x. Navier-Stokes theory is the same without the times, and the ideal fluid also
/// without η, ζ and κ.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "kinmix/codes/israel_stewart.hpp"
#include "kinmix/response/detail/given_diffusion.hpp"
#include "kinmix/response/detail/modes/initial_modes.hpp"
#include "kinmix/response/theory.hpp"

namespace kinmix::detail {

/// A hydrodynamic theory, as its waves need it.
template <class Real>
struct WaveTheory {
  codes::IsraelStewart<Real> coefficients;
  response::HydroOptions<Real> options;
  Real dissipation = 1;  ///< Multiplies η, ζ and κ.
  SharedViscosities<Real> viscosities = kinetic_viscosities<Real>();
};

template <class Real>
WaveTheory<Real> wave_theory(const codes::IsraelStewart<Real>& closure, const response::HydroOptions<Real>& options) {
  return {closure, options};
}

template <class Real>
WaveTheory<Real> wave_theory(const closures::IsraelStewart<Real>& closure,
                             const response::HydroOptions<Real>& options) {
  WaveTheory<Real> theory{{}, options};
  for_each_coefficient([&](const char* /*name*/, auto member, Sign /*sign*/) {
    if (const std::optional<Real> value = member(closure)) member(theory.coefficients) = *value;
  });
  return theory;
}

template <class Real>
WaveTheory<Real> wave_theory(NavierStokes /*closure*/, const response::HydroOptions<Real>& options) {
  WaveTheory<Real> theory{{}, options};
  theory.coefficients.tau_pi = theory.coefficients.tau_Pi = theory.options.tau_V = 0;
  theory.options.distribution.reset();
  return theory;
}

template <class Real>
WaveTheory<Real> wave_theory(Ideal /*closure*/, const response::HydroOptions<Real>& options) {
  WaveTheory<Real> theory = wave_theory(NavierStokes{}, options);
  theory.dissipation = 0;
  return theory;
}

template <class Real>
class LinearHydro final : public LinearTheory<Real> {
 public:
  static constexpr int order = panel_order<Real>;

  LinearHydro(const LinearisedSolution<Real>& background, const WaveTheory<Real>& theory,
              const WaveProblem<Real>& problem, int level)
      : background_(background), theory_(theory), problem_(problem), level_(level), first_(problem.start.size()) {
    if (theory.dissipation != 0 && !has_diffusion(theory.options) && background.model.composition->particles().empty())
      require_no_charge_moves(background.solution, problem);
  }

  /// Its unknowns are δπ_x, δπ_y, δΠ and each V, or π_xy alone.
  std::vector<Real> start(const LinearPanel<Real>& panel) override {
    std::vector<Real> own(problem_.shear ? 1 : first_diffusion + panel.densities() - 1, Real(0));
    if (problem_.shear || !theory_.options.distribution) return own;
    const std::vector<Real> fluxes = kinetic_fluxes();
    const State<Real>& state = panel.states[0];
    const Real mean = (2 * fluxes[momentum_flux] + fluxes[z_pressure_flux]) / 3;
    own[x_stress] = own[y_stress] = fluxes[momentum_flux] - mean;
    own[bulk_stress] = mean;
    const Equilibrium<Real> equilibrium = background_.model.equilibrium(state);
    for (std::size_t b = 0; b < panel.densities(); ++b)
      own[bulk_stress] -= pressure_slope(equilibrium, b) * problem_.start[energy_unknown + b];
    if (state.bulk_viscosity == 0 && abs(own[bulk_stress]) < problem_.tolerance * abs(mean)) own[bulk_stress] = 0;
    const Real velocity = problem_.start[momentum_unknown] / panel.inertia[0];
    for (std::size_t c = 0; c + 1 < panel.densities(); ++c)
      own[first_diffusion + c] = fluxes[first_current + c] - state.charges[c].density * velocity;
    return own;
  }

  [[nodiscard]] bool reads_potentials() const override { return true; }

  [[nodiscard]] Real carriers(std::size_t charge) const override {
    return carriers_.empty() ? Real(0) : carriers_[charge];
  }

  /// The equations of the viscous unknowns at every node, and the fluxes in terms of them.
  void linearise(const LinearPanel<Real>& panel, SmallVector<Affine<Real>>& fluxes,
                 SmallVector<LinearEquation<Real>>& equations) override {
    pressure_slopes_.reshape(panel.densities());
    for (int j = 0; j < order; ++j) {
      const Equilibrium<Real> equilibrium = background_.model.equilibrium(panel.states[j]);
      const auto coefficients = [&](const Equilibrium<Real>& state) { return coefficients_at(panel.tau[j], state); };
      const Node node{panel, j, coefficients(equilibrium), equations};
      if (problem_.shear) {
        set_shear_wave(node);
        continue;
      }
      for (std::size_t b = 0; b < panel.densities(); ++b) pressure_slopes_[b][j] = pressure_slope(equilibrium, b);
      set_stresses(node, panel.gradient(j, coefficients));
      if (panel.densities() > 1) set_diffusion(node, equilibrium);
    }
    problem_.shear ? fluxes[momentum_flux].add(first_, Nodes<Real>(1)) : set_fluxes(panel, fluxes);
  }

 private:
  using Jet = equations_of_state::Jet<Real>;

  enum Own : std::size_t { x_stress, y_stress, bulk_stress, first_diffusion };
  enum Name : std::size_t {
    eta,
    zeta,
    tau_pi,
    tau_bulk,
    phi7_by_pressure,
    delta_pipi,
    tau_pipi,
    lambda_pi_bulk,
    delta_bulk,
    lambda_bulk_pi
  };

  struct Node {
    const LinearPanel<Real>& panel;
    int index;
    std::vector<Real> coefficients;  ///< In the order of Name.
    SmallVector<LinearEquation<Real>>& equations;

    Real& slope(std::size_t equation, std::size_t unknown) const {
      return equations[equation].rate.slopes[unknown][index][index];
    }
  };

  /// A change of H_x and H_y, of (π_x, π_y, Π), and of the coefficients if there are any.
  struct Change {
    std::array<Real, 2> rates;
    std::array<Real, 3> stresses;
    std::vector<Real> coefficients = {};
  };

  /// The fluxes of the kinetic source.
  [[nodiscard]] std::vector<Real> kinetic_fluxes() {
    const auto& data = unwrap(*theory_.options.distribution);
    const auto& trajectory = trajectory_of(background_.solution);
    const ModePlan<Real> plan(data, trajectory, trajectory.tau_start, problem_.tolerance, 0, 0, level_);
    const InitialModes<Real> modes(data, plan, problem_);
    carriers_ = modes.carriers;
    return modes.fluxes();
  }

  /// η, ζ, the two relaxation times and the second-order coefficients in an equilibrium.
  [[nodiscard]] std::vector<Real> coefficients_at(const Real& tau, const Equilibrium<Real>& equilibrium) const {
    const Real time = background_.model.relaxation_time(tau, equilibrium);
    ClosureState<Real> state{tau, equilibrium, time, time * equilibrium.shear_modulus, time * equilibrium.bulk_modulus,
                             0,   0,           0};
    theory_.viscosities->replace(state);
    const auto c = numbers_of(theory_.coefficients, tau, equilibrium);
    const auto times = c(state);
    return {theory_.dissipation * state.shear_viscosity,
            theory_.dissipation * state.bulk_viscosity,
            times.shear.time,
            times.bulk.time,
            c.phi7 / equilibrium.pressure,
            c.delta_pipi,
            c.tau_pipi,
            c.lambda_piPi,
            c.delta_PiPi,
            c.lambda_Pipi};
  }

  /// The change of τ_π dπ_x/dτ, τ_π dπ_y/dτ and τ_Π dΠ/dτ, with the times at their background values.
  static std::array<Real, 3> stress_rates(const Node& node, const Change& change) {
    const State<Real>& state = node.panel.states[node.index];
    std::vector<Jet> c(node.coefficients.begin(), node.coefficients.end());
    for (std::size_t k = 0; k < change.coefficients.size(); ++k) c[k].slope = change.coefficients[k];
    const Axes<Real> rates = node.panel.rates_at(node.index);
    const Real& dtau_ds = node.panel.dtau_ds[node.index];
    const std::array<Jet, 3> h{Jet(rates.transverse / dtau_ds, change.rates[0]),
                               Jet(rates.transverse / dtau_ds, change.rates[1]), Jet(rates.longitudinal / dtau_ds)};
    const Jet pi_x(state.shear_pressure / 2, change.stresses[0]);
    const Jet pi_y(state.shear_pressure / 2, change.stresses[1]);
    const std::array<Jet, 3> shear{pi_x, pi_y, -(pi_x + pi_y)};
    const Jet bulk(state.bulk_pressure, change.stresses[2]);
    const Jet theta = h[0] + h[1] + h[2];
    const std::array<Jet, 3> sigma{h[0] - theta / 3, h[1] - theta / 3, h[2] - theta / 3};
    const Jet work = shear[0] * sigma[0] + shear[1] * sigma[1] + shear[2] * sigma[2];
    const Jet squares = shear[0] * shear[0] + shear[1] * shear[1] + shear[2] * shear[2];
    const auto at_fixed_time = [](const Jet& rate, const Jet& time) -> Real {
      return time.value > 0 ? Real(rate.slope - time.slope / time.value * rate.value) : rate.slope;
    };
    const auto of_shear = [&](std::size_t i) {
      const Jet first = -2 * c[eta] * sigma[i] - shear[i] - c[phi7_by_pressure] * (shear[i] * shear[i] - squares / 3);
      const Jet second = c[delta_pipi] * theta * shear[i] + c[tau_pipi] * (shear[i] * sigma[i] - work / 3) +
                         c[lambda_pi_bulk] * bulk * sigma[i];
      return at_fixed_time(first - c[tau_pi] * second, c[tau_pi]);
    };
    const Jet of_bulk =
        -c[zeta] * theta - bulk - c[tau_bulk] * (c[delta_bulk] * theta * bulk + c[lambda_bulk_pi] * work);
    return {of_shear(0), of_shear(1), at_fixed_time(of_bulk, c[tau_bulk])};
  }

  /// The slopes of stress_rates() by each unknown. The momentum density M changes the rate along x by kM/(E + P_T).
  void set_stresses(const Node& node, const std::vector<std::vector<Real>>& gradient) const {
    const auto set = [&](std::size_t unknown, const Change& change) {
      const std::array<Real, 3> rates = stress_rates(node, change);
      for (std::size_t k = 0; k < rates.size(); ++k) node.slope(first_ + k, unknown) = rates[k];
    };
    set(momentum_unknown, {{node.panel.wave_number[node.index] / node.panel.inertia[node.index], 0}, {0, 0, 0}});
    for (std::size_t b = 0; b < gradient.size(); ++b) set(energy_unknown + b, {{0, 0}, {0, 0, 0}, gradient[b]});
    for (std::size_t k = x_stress; k <= bulk_stress; ++k) {
      Change change{{0, 0}, {0, 0, 0}};
      change.stresses[k] = 1;
      set(first_ + k, change);
      node.equations[first_ + k].time[node.index] = node.coefficients[k == bulk_stress ? tau_bulk : tau_pi];
    }
  }

  /// In axes that are turned by 45°, π_xy and σ_xy = −k_τ u_y/2 are opposite changes of the two diagonal entries.
  void set_shear_wave(const Node& node) const {
    const Real sigma = -node.panel.wave_number[node.index] / (2 * node.panel.inertia[node.index]);
    node.slope(first_, momentum_unknown) = stress_rates(node, {{sigma, -sigma}, {0, 0, 0}})[0];
    node.slope(first_, first_) = stress_rates(node, {{0, 0}, {1, -1, 0}})[0];
    node.equations[first_].time[node.index] = node.coefficients[tau_pi];
  }

  /// τ_V dV/dτ = κ (k_τ δα − u_x dα/dτ) − V − τ_V (δ_VV θ + λ_VV σ_x) V, for the amplitudes.
  void set_diffusion(const Node& node, const Equilibrium<Real>& equilibrium) const {
    const auto& panel = node.panel;
    const int j = node.index;
    const State<Real>& state = panel.states[j];
    const auto& options = theory_.options;
    const bool given = has_diffusion(options);
    const ChargeMatrix<Real> kappa = given ? given_diffusion(options, state.tau, equilibrium)
                                           : diffusion_moduli(*background_.model.composition, equilibrium);
    const Real unit = given ? theory_.dissipation : Real(theory_.dissipation * state.relaxation_time);
    const Real time =
        checked_value("tau_V", options.tau_V, Sign::not_negative, state.tau, equilibrium) * state.relaxation_time;
    const Real theta = expansion_of(panel.rates_at(j)) / panel.dtau_ds[j];
    const Real sigma = panel.rates_at(j).transverse / panel.dtau_ds[j] - theta / 3;
    const Real damping =
        1 + time * (theta * checked_value("delta_VV", options.delta_VV, Sign::any, state.tau, equilibrium) +
                    sigma * checked_value("lambda_VV", options.lambda_VV, Sign::any, state.tau, equilibrium));
    const Real cooling = theta * state.energy_density +
                         panel.loss(j, state.longitudinal_pressure, state.transverse_pressure) / panel.dtau_ds[j];
    for (std::size_t x = 0; x < kappa.size(); ++x) {
      const std::size_t own = first_ + first_diffusion + x;
      node.equations[own].time[j] = time;
      node.slope(own, own) = -damping;
      for (std::size_t y = 0; y < kappa.size(); ++y) {
        for (std::size_t b = 0; b < panel.densities(); ++b) {
          const Real factor = unit * kappa[x][y] * panel.inverse(y + 1, b)[j];
          const Real fall = b == 0 ? cooling : Real(theta * state.charges[b - 1].density);
          node.slope(own, energy_unknown + b) += factor * panel.wave_number[j];
          node.slope(own, momentum_unknown) += factor * fall / panel.inertia[j];
        }
      }
    }
  }

  /// ∂P/∂E or ∂P/∂n.
  static Real pressure_slope(const Equilibrium<Real>& state, std::size_t density) {
    return density == 0 ? state.kappa_energy : state.kappa_charges[density - 1];
  }

  /// δP_i = δP + δΠ + δπ_i, and N^x = n u_x + V.
  void set_fluxes(const LinearPanel<Real>& panel, SmallVector<Affine<Real>>& fluxes) const {
    const Nodes<Real> one{1};
    for (std::size_t b = 0; b < panel.densities(); ++b) {
      for (std::size_t f = 0; f < first_current; ++f) fluxes[f].add(energy_unknown + b, pressure_slopes_[b]);
    }
    for (std::size_t f = 0; f < first_current; ++f) fluxes[f].add(first_ + bulk_stress, one);
    fluxes[momentum_flux].add(first_ + x_stress, one);
    fluxes[y_pressure_flux].add(first_ + y_stress, one);
    for (const std::size_t k : {x_stress, y_stress}) fluxes[z_pressure_flux].add(first_ + k, Nodes<Real>(-1));
    for (std::size_t c = 0; c + 1 < panel.densities(); ++c) {
      Nodes<Real> density;
      for (int j = 0; j < order; ++j) density[j] = panel.states[j].charges[c].density;
      fluxes[first_current + c].add(momentum_unknown, density / panel.inertia);
      fluxes[first_current + c].add(first_ + first_diffusion + c, one);
    }
  }

  const LinearisedSolution<Real>& background_;
  const WaveTheory<Real>& theory_;
  const WaveProblem<Real>& problem_;
  int level_;                                 ///< Of the momenta of the kinetic source.
  SmallVector<Nodes<Real>> pressure_slopes_;  ///< ∂P/∂E and each ∂P/∂n.
  std::vector<Real> carriers_;                ///< Of the kinetic source.
  std::size_t first_;                         ///< Of its own unknowns.
};

}  // namespace kinmix::detail
