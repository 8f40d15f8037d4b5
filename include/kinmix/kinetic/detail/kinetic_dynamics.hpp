/// @file
/// The Boltzmann equation df/ds = −R (f − f_eq) at fixed comoving momenta, as a theory for the march.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/model.hpp"
#include "kinmix/kinetic/detail/error_budget.hpp"
#include "kinmix/kinetic/detail/history.hpp"

namespace kinmix::detail {

/// −d ln(EV)/ds. Dividing by the E of the same sum as the pressures keeps an error in E from growing as E V falls.
template <class Real>
Nodes<Real> loss_of(const Frame<Real>& frame, const Pressures<Real>& pressures) {
  Nodes<Real> loss;
  for (int j = 0; j < panel_order<Real>; ++j)
    loss[j] = frame.loss(j, pressures.longitudinal[j], pressures.transverse[j]) / pressures.energy(j);
  return loss;
}

/// The excess of f over its target in the charge densities, times V/V₀.
template <class Real>
class ChargeExcess {
 public:
  explicit ChargeExcess(std::vector<Real> start, ChargeBasis<Real> basis = {})
      : start_(std::move(start)), basis_(std::move(basis)) {}

  /// @param targets the densities of the target at the nodes, less the constant that `start` was given without.
  [[nodiscard]] Nodes<Real> at_nodes(std::size_t charge, const RelaxationOperator<Real>& relaxation,
                                     const Nodes<Real>& targets) const {
    Nodes<Real> difference;
    for (int j = 0; j < panel_order<Real>; ++j) difference[j] = start_[charge] - targets[j];
    return product(relaxation.inverse(), difference);
  }

  void advance(const RelaxationOperator<Real>& relaxation, const std::vector<Nodes<Real>>& targets) {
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
  std::vector<Real> start_;
  ChargeBasis<Real> basis_;
};

template <class Real>
class KineticDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  explicit KineticDynamics(const KineticProblem<Real>& problem)
      : history_(problem.start.groups[0]),
        first_(problem.start.pressures),
        charges_(std::vector<Real>(problem.launch.charges.total().size())),
        bjorken_(problem.model.geometry.is_bjorken()),
        accuracy_(problem.accuracy()),
        blueshift_(problem.launch.blueshift) {}

  [[nodiscard]] bool reads_equilibrium() const override { return false; }

  typename Dynamics<Real>::Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    return {first_stresses(first_, equilibrium), panel.rate(last)};
  }

  void begin(const PanelState<Real>& panel) override {
    charges_.follow(*panel.basis);
    history_.stream({strain_of(panel.redshift), bjorken_});
  }

  void observe(int node, const PanelState<Real>& /*panel*/, const Ensemble<Real>& ensemble,
               const Equilibrium<Real>& /*equilibrium*/) override {
    ensemble.collect(history_.target(node));
  }

  Real update(const PanelState<Real>& panel, Nodes<Real>& loss) override {
    history_.relax(panel.depth());
    // Bjorken flow does no work against P_T, which saves two of the three sums.
    loss =
        bjorken_ ? Nodes<Real>(history_.longitudinal_pressure() / panel.energy) : loss_of(panel, history_.pressures());
    return 0;
  }

  PanelStresses<Real> finish(const PanelState<Real>& panel) override {
    PanelStresses<Real> result;
    const Pressures<Real>& total = history_.pressures();
    const Pressures<Real> excess = history_.excess();
    result.longitudinal = total.longitudinal;
    result.transverse = total.transverse;
    // Π is the excess of P − κ_E E − κ·n. The last two are zero but for numerical errors, and with them the sum is
    // insensitive to those errors. Written with the trace, every term carries m².
    for (int j = 0; j < order; ++j) {
      result.shear[j] = 2 * (excess.transverse[j] - excess.longitudinal[j]) / 3;
      result.bulk[j] = panel.conformal_defect[j] * excess.energy(j) - excess.trace[j] / 3;
    }
    for (std::size_t c = 0; c < panel.kappa.size(); ++c) {
      const Nodes<Real> density = charges_.at_nodes(c, history_.relaxation(), panel.density_error[c]);
      for (int j = 0; j < order; ++j) result.bulk[j] -= panel.kappa[c][j] * panel.dilution[j] * density[j];
    }
    add_excess_noise(panel, history_.relaxation(), result);
    return result;
  }

  void accept(const PanelState<Real>& panel) override {
    charges_.advance(history_.relaxation(), panel.density_error);
    history_.advance(droppable(accuracy_, panel.rate(last)));
    if (!bjorken_) require_planned(history_.blueshift(), blueshift_);
  }

 private:
  History<Real> history_;
  Pressures<Real> first_;
  ChargeExcess<Real> charges_;
  bool bjorken_;
  Real accuracy_;
  Real blueshift_;
};

}  // namespace kinmix::detail
