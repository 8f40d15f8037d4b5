/// @file
/// The Boltzmann equation df/ds = −R (f − f_eq) at fixed comoving momenta, as a theory for the march.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/evolution/detail/model.hpp"
#include "kinmix/kinetic/detail/history.hpp"

namespace kinmix::detail {

/// The excess of f over its target in the charge densities, times V/V₀.
template <class Real>
class ChargeExcess {
 public:
  explicit ChargeExcess(PerCharge<Real> start, ChargeBasis<Real> basis = {})
      : start_(std::move(start)), basis_(std::move(basis)) {}

  /// @param targets the densities of the target at the nodes, less the constant that `start` was given without.
  [[nodiscard]] Nodes<Real> at_nodes(std::size_t charge, const RelaxationOperator<Real>& relaxation,
                                     const Nodes<Real>& targets) const {
    return product(relaxation.inverse(), start_[charge] - targets);
  }

  void advance(const RelaxationOperator<Real>& relaxation, const SmallVector<Nodes<Real>>& targets) {
    constexpr int last = panel_order<Real> - 1;
    for (std::size_t c = 0; c < start_.size(); ++c)
      start_[c] = targets[c][last] + at_nodes(c, relaxation, targets[c])[last];
  }

  void follow(const ChargeBasis<Real>& basis) {
    if (basis.same_as(basis_)) return;
    basis_.export_densities(start_.data());
    basis_ = basis;
    basis_.import_densities(start_.data());
  }

 private:
  PerCharge<Real> start_;
  ChargeBasis<Real> basis_;
};

template <class Real>
class KineticDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  explicit KineticDynamics(const KineticProblem<Real>& problem)
      : first_(problem.start.pressures), charges_(PerCharge<Real>(problem.initial_conditions.charges.total().size())) {
    history_.take_start(problem.start.groups[0], problem.accuracy(), problem.initial_conditions.blueshift);
  }

  typename Dynamics<Real>::Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    return {first_stresses(first_, equilibrium), panel.rate(last)};
  }

  void begin(const PanelState<Real>& panel) override {
    charges_.follow(panel.basis);
    history_.stream(panel);
    previous_energy_ = 0;
  }

  void observe_block(int first, const Ensemble<Real>& ensemble) override { history_.take_targets(first, ensemble); }

  Real update(const PanelState<Real>& panel, Nodes<Real>& loss) override {
    history_.relax(panel);
    measure_rate_exponent(panel);
    loss = history_.loss(panel);
    linearise(panel, loss);
    return 0;
  }

  [[nodiscard]] const LossModel<Real>* loss_model() const override { return &model_; }

  /// With δ for the excess of f over f_eq, π = 2 (δP_T − δP_L)/3 and Π = (1/3 − κ_E) δE − δ(E − 3P)/3 − κ·δn.
  PanelStresses<Real> finish(const PanelState<Real>& panel) override {
    PanelStresses<Real> result;
    const Pressures<Real> excess = history_.set_stresses(panel, result);
    // Π is the excess of P − κ_E E − κ·n. The last two are zero but for numerical errors, and with them the sum is
    // insensitive to those errors. Written with the trace, every term carries m².
    result.bulk = panel.conformal_defect * excess.energies() - excess.trace / Real(3);
    for (std::size_t c = 0; c < panel.kappa.size(); ++c) {
      const Nodes<Real> density = charges_.at_nodes(c, history_.relaxation(), panel.density_error[c]);
      result.bulk -= panel.kappa[c] * panel.dilution * density;
    }
    return result;
  }

  void accept(const PanelState<Real>& panel) override {
    charges_.advance(history_.relaxation(), panel.density_error);
    history_.advance(panel);
  }

 private:
  /// Takes ∂ ln R/∂ ln E from the last two sweeps.
  void measure_rate_exponent(const PanelState<Real>& panel) {
    constexpr int shortest = 1 << 16;  // A shorter secant may be mostly rounding.
    const Real step = 1 - std::exchange(previous_energy_, panel.energy[last]) / panel.energy[last];
    const Real change = 1 - std::exchange(previous_rate_, panel.rate(last)) / panel.rate(last);
    if (abs(step) * shortest > 1 && abs(change) < abs(step) && step != 1) rate_exponent_ = change / step;
  }

  struct Response {
    Nodes<Real> to_energy;     ///< κ_E.
    Nodes<Real> to_densities;  ///< κ·δn, for the δn that the next step of Landau matching makes up.
  };

  /// How the equilibrium's pressure changes, from β dP = (E + P) d(−β) + n·d(μ/T).
  static Response respond(const PanelState<Real>& panel, const Nodes<Real>& pressure) {
    Response response;
    for (int j = 0; j < order; j += Block<Real>::size()) {
      const Conserved<Real>& conserved = panel.conserved[j];
      const auto& inverse = panel.sensitivities[j].inverse;
      const Block<Real> temperature = Real(1) / conserved.at.beta;
      Block<Real> to_densities{0};
      for (std::size_t a = 0; a < inverse.size(); ++a) {
        Block<Real> kappa = block_from(pressure, j) * inverse(0, a);
        for (std::size_t b = 0; b < inverse.size(); ++b) kappa += conserved.values[b] * inverse(b, a);
        kappa *= temperature;
        if (a == 0) {
          kappa.store(&response.to_energy[j]);
        } else {
          to_densities -= kappa * block_from(panel.density_error[a - 1], j) * block_from(panel.dilution, j);
        }
      }
      to_densities.store(&response.to_densities[j]);
    }
    return response;
  }

  /// ∂ loss_i/∂ ln E_j ≈ (1 − G)_ij W_ij (κ_E E/P)_j/E_i, less what a higher rate removes. W_ij is h_L P_L + 2h_T P_T
  /// of the target at node j, streamed to node i: a change in a target is taken to stream as the target does.
  void linearise(const PanelState<Real>& panel, const Nodes<Real>& loss) {
    Nodes<Real> pressure;
    for (int j = 0; j < order; ++j) pressure[j] = history_.part(j).longitudinal[j];
    const Response response = respond(panel, pressure);
    const Nodes<Real> per_energy = Real(1) / panel.energy;
    const Nodes<Real> per_pressure = Real(1) / pressure;
    const Nodes<Real> by_energy = response.to_energy * panel.energy * per_pressure;
    const Nodes<Real> by_densities = response.to_densities * per_pressure;
    Nodes<Real> shift{0};
    for (int j = 0; j < order; ++j) {
      const Pressures<Real>& part = history_.part(j);
      const Nodes<Real> share = history_.relaxation().gain()[j] * per_energy;
      const Nodes<Real> work = history_.work(panel, j);
      // A higher rate removes more of the excess over the target.
      const Real excess = (loss[j] * panel.energy[j] - work[j]) * per_pressure[j];
      model_.slopes[j] = (work * by_energy[j] - part.longitudinal * Real(rate_exponent_ * excess)) * share;
      shift += share * (work * by_densities[j]);
    }
    model_.shift = shift;
    history_.add_denominator(panel, loss, model_);
  }

  History<Real> history_;
  Pressures<Real> first_;
  ChargeExcess<Real> charges_;
  LossModel<Real> model_;
  Real rate_exponent_ = 0;  ///< ∂ ln R/∂ ln E.
  Real previous_energy_ = 0;
  Real previous_rate_ = 0;
};

}  // namespace kinmix::detail
