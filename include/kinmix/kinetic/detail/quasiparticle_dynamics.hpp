/// @file
/// The kinetic theory with thermal masses. The masses follow T, so the streaming is worked out anew on every sweep. The
/// field is B = E − E_gas, and needs no equation of its own.
#pragma once

#include "kinmix/kinetic/detail/kinetic_dynamics.hpp"

namespace kinmix::detail {

template <class Real>
class QuasiparticleDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  explicit QuasiparticleDynamics(const KineticProblem<Real>& problem)
      : history_(problem.start.groups[0]),
        first_(problem.start.pressures),
        plan_{problem.launch.blueshift, problem.launch.error_growth},
        accuracy_(problem.accuracy()),
        start_mass_(problem.data.point.mass_scale),
        start_energy_(problem.launch.energy) {}

  [[nodiscard]] bool reads_equilibrium() const override { return true; }

  typename Dynamics<Real>::Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    return {first_stresses(first_, equilibrium), panel.rate(last)};
  }

  void begin(const PanelState<Real>& /*panel*/) override {}

  void observe(int node, const PanelState<Real>& /*panel*/, const Ensemble<Real>& ensemble,
               const Equilibrium<Real>& /*equilibrium*/) override {
    ensemble.collect(history_.target(node));
  }

  Real update(const PanelState<Real>& panel, Nodes<Real>& loss) override {
    PanelStrain<Real> strain{strain_of(panel.redshift), false};
    for (int j = 0; j < order; ++j) {
      const Real growth = (*panel.points)[j].mass_scale / start_mass_;
      strain.shrink[j] /= growth;
      strain.factor[j] *= growth;
    }
    end_mass_ = panel.points->last().mass_scale;
    history_.stream(strain);
    history_.relax(panel.depth());
    const Pressures<Real>& gas = history_.pressures();
    for (int j = 0; j < order; ++j) {
      bag_[j] = panel.energy[j] - gas.energy(j);
      stresses_.longitudinal[j] = gas.longitudinal[j] - bag_[j];
      stresses_.transverse[j] = gas.transverse[j] - bag_[j];
      loss[j] = panel.loss(j, stresses_.longitudinal[j], stresses_.transverse[j]) / panel.energy[j];
    }
    return 0;
  }

  PanelStresses<Real> finish(const PanelState<Real>& panel) override {
    PanelStresses<Real> result = stresses_;
    const Pressures<Real> excess = history_.excess();
    for (int j = 0; j < order; ++j) {
      // What the gas has more of in energy, the field has less.
      result.shear[j] = 2 * (excess.transverse[j] - excess.longitudinal[j]) / 3;
      result.bulk[j] = (4 * excess.energy(j) - excess.trace[j]) / 3;
    }
    result.bag = bag_;
    result.positive = false;
    add_excess_noise(panel, history_.relaxation(), result);
    // Unlike at constant masses, an error in the energy does not cancel in Π.
    for (int j = 0; j < order; ++j)
      result.bulk_noise[j] +=
          2 * (panel.jump + panel.noise) * abs(history_.relaxation().survival()[j]) * panel.energy[j];
    return result;
  }

  void accept(const PanelState<Real>& panel) override {
    // An error in B does not dilute, so it grows relative to E until collisions erase it.
    constexpr int harmless = 16;  // The margin of the sweeps.
    growth_ = max<Real>(growth_ * abs(history_.relaxation().survival()[last]) * start_energy_ / panel.energy[last], 1);
    if (growth_ > harmless * plan_.error_growth) {
      const Real most = accuracy_ * plan_.error_growth / smallest_tolerance<Real>();
      if (most > 2 * plan_.error_growth) throw Replan<Real>{plan_.blueshift, most};
      fail<PrecisionError>(
          {"with so few collisions, the field B has kept its rounding errors while the energy density fell by a "
           "factor ",
           growth_, "; use a larger tolerance or a wider number type"});
    }
    history_.advance(droppable(accuracy_, panel.rate(last)));
    require_planned(history_.blueshift(), plan_.blueshift);
    start_mass_ = end_mass_;
    start_energy_ = panel.energy[last];
  }

 private:
  History<Real> history_;
  Pressures<Real> first_;
  Replan<Real> plan_;
  Real accuracy_;
  Real start_mass_;  ///< z at the panel's start.
  Real end_mass_ = 1;
  Real start_energy_;
  Real growth_ = 1;  ///< Of an error in B, relative to E.
  Nodes<Real> bag_;
  PanelStresses<Real> stresses_;
};

}  // namespace kinmix::detail
