/// @file
/// The kinetic theory with thermal masses. The masses follow T, and so change the streaming from sweep to sweep. The
/// field is B = E − E_gas, and needs no equation of its own.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/evolution/detail/matching/thermal_mass_matching.hpp"
#include "kinmix/kinetic/detail/kinetic_dynamics.hpp"

namespace kinmix::detail {

/// Streams a history with the masses of the present sweep. New kernels are costly, so they are made a few times on a
/// panel only. In between, each pressure follows the masses along the secant through its last two exact values.
template <class Real>
class MassStreaming {
 public:
  static constexpr int order = panel_order<Real>;

  explicit MassStreaming(const Real& mass_scale) : start_(mass_scale) {}

  void begin() { fresh_ = true; }

  void advance() { start_ = present_[order - 1]; }

  /// The relative error of the last pressures.
  [[nodiscard]] const Real& error() const { return error_; }

  /// P ≈ P(z′) + (∂P/∂ ln z) ln(z/z′), where z′ are the masses for which the kernels were last made.
  const Pressures<Real>& pressures(History<Real>& history, const PanelState<Real>& panel, const Real& accuracy) {
    PanelStrain<Real> strain{strain_of(panel.redshift), false, false, harmless_rounding(panel, accuracy)};
    Real step = 0;
    for (int j = 0; j < order; ++j) {
      const Real& mass = panel.points[j].mass_scale;
      if (fresh_) streamed_[j] = present_[j] = mass;
      step = max<Real>(step, abs(mass / std::exchange(present_[j], mass) - 1));
      shift_[j] = log1p((mass - streamed_[j]) / streamed_[j]);
      strain.shrink[j] *= start_ / mass;
      strain.factor[j] *= mass / start_;
    }
    if (std::exchange(fresh_, false)) {
      history.stream(strain);
      slopes_.assign(order + 1, {});
      doubt_ = 1;
    }
    const Real shift = largest(shift_);
    error_ = shift * max<Real>(shift, doubt_);
    // New kernels are of use once the sweeps have converged as far as the secants can take them.
    if (error_ > max<Real>(step, droppable(accuracy, panel.rate(order - 1)) / margin)) return restream(history, strain);
    history.amend(strain);
    return history.pressures(
        [&](int node, Pressures<Real>& part) { part.add(shift_from(node), slopes_[static_cast<std::size_t>(node)]); });
  }

 private:
  static constexpr int margin = 64;  ///< Below what the sweeps aim at.

  /// The change of ln k from a node to the others, since the kernels were made.
  [[nodiscard]] Nodes<Real> shift_from(int node) const {
    return node < order ? Nodes<Real>(shift_ - shift_[node]) : shift_;
  }

  /// Makes the kernels for the present masses, and takes ∂P/∂ ln z as the secant from the last.
  const Pressures<Real>& restream(History<Real>& history, const PanelStrain<Real>& strain) {
    const Real least = 8 * sqrt(epsilon<Real>());  // A shorter secant is mostly rounding.
    before_.resize(order + 1);
    history.pressures([&](int node, const Pressures<Real>& part) { before_[static_cast<std::size_t>(node)] = part; });
    history.stream(strain);
    const Pressures<Real>& total = history.pressures([&](int node, const Pressures<Real>& part) {
      const Nodes<Real> shift = shift_from(node);
      const Pressures<Real>& before = before_[static_cast<std::size_t>(node)];
      Pressures<Real>& slope = slopes_[static_cast<std::size_t>(node)];
      for (int i = 0; i < order; ++i) {
        if (abs(shift[i]) < least) continue;
        slope.longitudinal[i] = (part.longitudinal[i] - before.longitudinal[i]) / shift[i];
        slope.transverse[i] = (part.transverse[i] - before.transverse[i]) / shift[i];
        slope.trace[i] = (part.trace[i] - before.trace[i]) / shift[i];
      }
    });
    if (largest(shift_) > margin * least) doubt_ = largest(shift_);
    streamed_ = present_;
    error_ = 0;
    return total;
  }

  Real start_;            ///< z at the panel's start,
  Nodes<Real> present_;   ///< at the nodes,
  Nodes<Real> streamed_;  ///< and what it was when the kernels were made.
  Nodes<Real> shift_;
  SmallVector<Pressures<Real>> slopes_;  ///< By ln k, for each node and the panel's start.
  SmallVector<Pressures<Real>> before_;
  Real doubt_ = 1;  ///< The error of the slopes.
  Real error_ = 0;
  bool fresh_ = true;
};

template <class Real>
class QuasiparticleDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  explicit QuasiparticleDynamics(const KineticProblem<Real>& problem)
      : first_(problem.start.pressures),
        plan_{problem.initial_conditions.blueshift, problem.initial_conditions.error_growth},
        accuracy_(problem.accuracy()),
        masses_(problem.data.point.mass_scale),
        start_energy_(problem.initial_conditions.energy) {
    history_.take_start(problem.start.groups[0], accuracy_, plan_.blueshift);
  }

  [[nodiscard]] bool reads_equilibrium() const override { return true; }

  /// The kernels are most of the cost here, and beyond that they need long polynomials.
  [[nodiscard]] Real widest_strain() const override { return 1; }

  typename Dynamics<Real>::Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    bag_ = Nodes<Real>(equilibrium.bag);
    return {first_stresses(first_, equilibrium), panel.rate(last)};
  }

  void begin(const PanelState<Real>& /*panel*/) override { masses_.begin(); }

  void observe_block(int first, const Ensemble<Real>& ensemble) override { history_.take_targets(first, ensemble); }

  /// B = E − E_gas, and loss = (h_L (P_L − B) + 2h_T (P_T − B))/E with the pressures of the gas.
  Real update(const PanelState<Real>& panel, Nodes<Real>& loss) override {
    history_.relax(panel);
    const Pressures<Real>& gas = masses_.pressures(history_, panel, accuracy_);
    for (int j = 0; j < order; ++j) {
      bag_[j] = panel.energy[j] - gas.energy(j);
      loss[j] = panel.loss(j, gas.longitudinal[j] - bag_[j], gas.transverse[j] - bag_[j]) / panel.energy[j];
    }
    // E loses θ (E + P) of the gas alone. More energy at a node raises that of its target by 1 + c_s² times as much.
    const Nodes<Real> expansion = expansion_of(panel.rates);
    for (int j = 0; j < order; ++j) {
      const Pressures<Real>& part = history_.part(j);
      const Real growth =
          (Real(4) / 3 - panel.conformal_defect[j] * panel.bulk_factor[j]) * panel.energy[j] / panel.entropy[j];
      model_.slopes[j] = (work_of(panel, part) + expansion * part.energies()) * history_.relaxation().gain()[j] /
                         panel.energy * growth;
      model_.own[j] = -expansion[j] - loss[j];
    }
    return masses_.error();
  }

  [[nodiscard]] const LossModel<Real>* loss_model() const override { return &model_; }

  /// The field lowers both pressures by B. With δ for the excess of f over f_eq, Π = δP + δE.
  PanelStresses<Real> finish(const PanelState<Real>& panel) override {
    PanelStresses<Real> result;
    const Pressures<Real> excess = history_.set_stresses(panel, result);
    result.longitudinal -= bag_;
    result.transverse -= bag_;
    for (int j = 0; j < order; ++j) {
      // What the gas has more of in energy, the field has less.
      result.bulk[j] = (4 * excess.energy(j) - excess.trace[j]) / 3;
    }
    result.positive = false;
    // Unlike at constant masses, an error in the energy does not cancel in Π.
    for (int j = 0; j < order; ++j)
      result.bulk_noise[j] +=
          2 * (panel.jump + panel.noise) * abs(history_.relaxation().survival()[j]) * panel.energy[j];
    return result;
  }

  void record(const PanelState<Real>& panel, PanelRecord<Real>& record) const override {
    record_bag<Real>(bag_, panel, panel.noise + panel.residual, record);
  }

  /// Makes the last node the start, unless the errors of B have grown beyond what was planned.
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
    history_.advance(panel);
    masses_.advance();
    start_energy_ = panel.energy[last];
  }

 private:
  History<Real> history_;
  Pressures<Real> first_;
  Replan<Real> plan_;
  Real accuracy_;
  MassStreaming<Real> masses_;
  Real start_energy_;
  Real growth_ = 1;  ///< Of an error in B, relative to E.
  Nodes<Real> bag_;
  LossModel<Real> model_;
};

}  // namespace kinmix::detail
