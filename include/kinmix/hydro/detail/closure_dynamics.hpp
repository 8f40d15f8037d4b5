/// @file
/// What all closures share as a theory for the march. Each variable X obeys time · dX/dτ + X = target.
///
/// A variable is evolved as x = X/E^(d/4), where d is its dimension, so the pressures are fractions of E. Those hardly
/// depend on E itself, and the sweeps converge fast. With cooling = −d ln E/ds, the equation is
///
///     (time/(dτ/ds)) (dx/ds − (d/4) cooling · x) + x = target/E^(d/4).
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/hydro/detail/bound_closure.hpp"

namespace kinmix::detail {

template <class Real>
class ClosureDynamics : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  explicit ClosureDynamics(ClosureProblem<Real>&& problem)
      : closure(std::move(problem.closure)),
        variables(std::move(problem.variables)),
        fields(pressure_count + variables.size()),
        viscosities_(problem.viscosities),
        allowed_growth_(problem.allowed_growth),
        values_(variables.size()),
        equations_(fields.size()) {
    const State<Real>& through = problem.through;
    const bool longitudinal = closure.evolves_longitudinal;
    fields[0].start = longitudinal ? through.longitudinal_pressure : through.shear_pressure;
    fields[1].start = through.bulk_pressure;
    require_finite({longitudinal ? "longitudinal pressure" : "shear pressure"}, fields[0].start);
    require_finite({"bulk pressure"}, fields[1].start);
    if (longitudinal) require_positive({"longitudinal pressure"}, fields[0].start);
    for (std::size_t k = 0; k < variables.size(); ++k) {
      fields[pressure_count + k].start = variables[k].value;
      fields[pressure_count + k].dimension = variables[k].dimension;
    }
  }

  [[nodiscard]] bool reads_equilibrium() const final { return true; }

  /// Narrow panels put the nodes at most 1% of T apart in Bjorken flow, so that they see a narrow peak of ζ.
  [[nodiscard]] Real widest_strain() const final { return may_jump() ? Real(1) / 4 : Real(2); }

  [[nodiscard]] bool may_jump() const final { return closure.has_functions || viscosities_.has_functions(); }

  /// A variable that does not relax takes its target at once. That target may depend on the variables.
  KINMIX_DETAIL_HINT(cold)
  typename Dynamics<Real>::Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) final {
    constexpr int most_iterations = 200;  // Enough for a contraction by 0.8 to reach any precision of a double.
    const Real& energy = panel.energy[last];
    for (Field& field : fields) field.values = Nodes<Real>(field.start / energy_to_the(energy, field.dimension));
    for (int iteration = 0;; ++iteration) {
      if (iteration == most_iterations)
        fail<ConvergenceError>({"the closure's algebraic equations do not converge by iteration"});
      this->observe(last, panel, equilibrium);
      if (settle() <= 64 * epsilon<Real>() && iteration > 0) break;
    }
    Real rate = 0;
    for (Field& field : fields) {
      start_from_last_node(field, panel);
      if (field.time[last] > 0)
        rate = max<Real>(rate, field.stiffness[last] * rate_of(panel.dtau_ds[last], field.time[last]));
    }
    return {stresses(equilibrium.pressure, fields[0].start * energy, fields[1].start * energy), rate};
  }

  /// Sets the times, the targets and the cooling at a node.
  void observe(int node, const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    const Real& energy = panel.energy[node];
    const auto now = stresses(equilibrium.pressure, fields[0].values[node] * energy, fields[1].values[node] * energy);
    cooling[node] = expansion_of(panel.rates_at(node)) + panel.loss(node, now.longitudinal, now.transverse) / energy;
    const auto& equations = evaluate(panel, node, equilibrium);
    for (std::size_t k = 0; k < fields.size(); ++k) {
      fields[k].time[node] = equations[k].time;
      fields[k].target[node] = equations[k].target;
    }
  }

  /// Relaxes the fields, and sets loss = (h_L P_L + 2h_T P_T)/E from them.
  Real update(const PanelState<Real>& panel, Nodes<Real>& loss) final {
    const Real others = relax(panel);
    const auto result = pressures(panel);
    for (int j = 0; j < order; ++j)
      loss[j] = panel.loss(j, result.longitudinal[j], result.transverse[j]) / panel.energy[j];
    const Real first = closure.evolves_longitudinal ? smallest(fields[0].values) : shear_scale(panel, result);
    const Real bulk_noise = largest(result.bulk_noise, panel.energy);
    return max<Real>({(fields[0].change - fields[0].noise) / (first + underflow<Real>()),
                      (fields[1].change - bulk_noise) / (bulk_scale(panel, result) + underflow<Real>()), others});
  }

  PanelStresses<Real> finish(const PanelState<Real>& panel) final {
    PanelStresses<Real> result = pressures(panel);
    result.shear_jump = unseen_jump(fields[0], panel);
    result.bulk_jump = unseen_jump(fields[1], panel);
    return result;
  }

  /// Makes the last node the start. Backward in time, errors grow by exp(∫ |dτ|/time), which is refused beyond a limit.
  void accept(const PanelState<Real>& panel) final {
    for (Field& field : fields) {
      start_from_last_node(field, panel);
      if (panel.width > 0 || smallest(field.time) == 0 || largest(field.values) == 0) continue;
      field.e_folds -= panel.width * dot(PanelRule<Real>::get().weights, field.stiffness * panel.dtau_ds / field.time);
      if (field.e_folds > log(allowed_growth_)) {
        fail<PrecisionError>({"backward in time, the relaxing pressures magnify rounding errors by more than ",
                              allowed_growth_, "; start earlier, or use a larger tolerance or a wider number type"});
      }
    }
  }

 protected:
  static constexpr std::size_t pressure_count = 2;  ///< The first fields are π or P_L, and Π.

  /// One variable on the panel. All but its time is divided by the power of E that has its dimension.
  struct Field {
    int dimension = 4;
    Real start = 0;
    RelaxationEquation<Real> start_equation{0, 0};  ///< With the time in s.
    Real peak = 0;                                  ///< The largest magnitude on the panels before this one.
    Real e_folds = 0;                               ///< By which errors have grown.
    Real change = 0;                                ///< The largest that the last sweep has made.
    Real noise = 0;                                 ///< The rounding errors that it gets from other fields.
    Nodes<Real> values{0};
    Nodes<Real> time{0};
    Nodes<Real> target{0};
    Nodes<Real> stiffness{1};  ///< By how much its coupling makes it faster than its time says.
  };

  /// Moves the fields without a time toward their targets at the last node. Returns the relative size of the step.
  virtual Real settle() = 0;

  /// Solves the equations of all fields for the present targets, and sets their changes. Returns the largest relative
  /// change of the closure's own variables.
  virtual Real relax(const PanelState<Real>& panel) = 0;

  /// The rate per unit of s. Any time below ε² acts as 0 does.
  static Real rate_of(const Real& dtau_ds, const Real& time) {
    return dtau_ds / max<Real>(time, dtau_ds * square(epsilon<Real>()));
  }

  /// Collocation sees the equation at the nodes only. If it was another up to the first node, which is δ away in s,
  /// the field has missed δ times the difference of the two (target − X)/time. In a stiff equation the jump shows in
  /// the pressures instead.
  static Real unseen_jump(const Field& field, const PanelState<Real>& panel) {
    const auto& rule = PanelRule<Real>::get();
    const Real delta = abs(panel.width) * rule.nodes[0];
    const auto change = [&](const Real& time, const Real& target) -> Real {
      return (target - field.start) * delta / (max<Real>(time, 0) + order * delta * field.stiffness[0]);
    };
    return abs(change(field.start_equation.time, field.start_equation.target) -
               change(rule.extrapolate(field.time / panel.dtau_ds), rule.extrapolate(field.target)));
  }

  /// The closure's equations for the present values of the fields at one node.
  const std::vector<RelaxationEquation<Real>>& evaluate(const PanelState<Real>& panel, int node,
                                                        const Equilibrium<Real>& equilibrium) {
    const Real& energy = panel.energy[node];
    const Real& relaxation_time = panel.relaxation_time[node];
    const Axes<Real> rates = panel.rates_at(node);
    const auto now = stresses(equilibrium.pressure, fields[0].values[node] * energy, fields[1].values[node] * energy);
    ClosureState<Real> state{panel.tau[node],
                             equilibrium,
                             relaxation_time,
                             relaxation_time * equilibrium.shear_modulus,
                             relaxation_time * equilibrium.bulk_modulus,
                             now.shear,
                             now.bulk,
                             now.longitudinal,
                             expansion_of(rates) / panel.dtau_ds[node],
                             shear_of(rates) / panel.dtau_ds[node]};
    state.node = node;
    viscosities_.replace(state);
    for (std::size_t k = 0; k < values_.size(); ++k)
      values_[k] = fields[pressure_count + k].values[node] * energy_to_the(energy, variables[k].dimension);
    closure.equations(state, values_, equations_.data());
    for (std::size_t k = 0; k < equations_.size(); ++k) {
      require_valid(k);
      equations_[k].target /= energy_to_the(energy, fields[k].dimension);
    }
    return equations_;
  }

  BoundClosure<Real> closure;
  std::vector<closures::Variable<Real>> variables;
  SmallVector<Field, pressure_count> fields;
  Nodes<Real> cooling{0};

 private:
  static constexpr double least_share =
      1.0 / 16;  ///< With given viscosities, π and Π are relative to this of P, or more.

  void require_valid(std::size_t k) const {
    const auto& [time, target] = equations_[k];
    if (!(time >= 0) || !isfinite(time + target)) {
      fail<NoSolution>({"the closure gave the time ", time, " fm and the target ", target,
                        k < pressure_count ? "" : " for " + variables[k - pressure_count].name,
                        "; both must be finite, and the time not negative"});
    }
    if (allowed_growth_ == 0 && time > 0)
      throw InvalidParameter("tau_end", ": a theory whose pressures relax is unstable backward in time");
  }

  static void start_from_last_node(Field& field, const PanelState<Real>& panel) {
    field.start = field.values[last];
    field.start_equation = {field.time[last] / panel.dtau_ds[last], field.target[last]};
    field.peak = max<Real>(field.peak, largest(field.values));
  }

  [[nodiscard]] Stresses<Real> stresses(const Real& pressure, const Real& first, const Real& bulk) const {
    const Real shear = closure.evolves_longitudinal ? Real(pressure + bulk - first) : first;
    return {closure.evolves_longitudinal ? first : Real(pressure + bulk - shear), pressure + bulk + shear / 2, shear,
            bulk};
  }

  /// P_L = P + Π − π and P_T = P + Π + π/2 at the nodes, with their rounding errors.
  [[nodiscard]] PanelStresses<Real> pressures(const PanelState<Real>& panel) const {
    PanelStresses<Real> result;
    result.positive = closure.evolves_longitudinal;
    // A given viscosity may fall to 0 at any rate, and then says nothing about the size of its pressure.
    if (viscosities_.are_given()) result.least_scale = smallest(panel.pressure / panel.energy) * Real(least_share);
    for (int j = 0; j < order; ++j) {
      const auto node =
          stresses(panel.pressure[j], fields[0].values[j] * panel.energy[j], fields[1].values[j] * panel.energy[j]);
      result.longitudinal[j] = node.longitudinal;
      result.transverse[j] = node.transverse;
      result.shear[j] = node.shear;
      result.bulk[j] = node.bulk;
      // With P_L as the variable, π and Π are differences from the equilibrium.
      const bool differences = closure.evolves_longitudinal;
      result.bulk_noise[j] = panel.noise * (4 + panel.mean_gap) * (differences ? panel.bulk_terms[j] : abs(node.bulk));
      result.shear_noise[j] = 4 * panel.noise * (differences ? panel.pressure[j] : abs(node.shear));
      // ζ drops to 0 where it underflows.
      const Real knudsen = abs(expansion_of(panel.rates_at(j))) / panel.rate(j);
      result.bulk_noise[j] += 4 * underflow<Real>() * panel.energy[j] * max<Real>(knudsen, 1);
      if (differences) result.shear_noise[j] += result.bulk_noise[j];
    }
    result.shear_noise += panel.energy * fields[0].noise;
    result.bulk_noise += panel.energy * fields[1].noise;
    return result;
  }

  const Viscosities<Real>& viscosities_;
  Real allowed_growth_;
  std::vector<Real> values_;
  std::vector<RelaxationEquation<Real>> equations_;
};

}  // namespace kinmix::detail
