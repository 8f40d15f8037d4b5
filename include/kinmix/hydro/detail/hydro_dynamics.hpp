/// @file
/// A closure as a theory for the march. Its two pressures are evolved as fractions of E. Those hardly depend on E
/// itself, so the sweeps converge fast.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <utility>

#include "kinmix/evolution/detail/trajectory.hpp"
#include "kinmix/hydro/closure.hpp"
#include "kinmix/numerics/detail/relaxation_operator.hpp"

namespace kinmix::detail {

/// An η or a ζ that the user gives in place of that of the gas.
template <class Real>
class GivenViscosities {
 public:
  virtual ~GivenViscosities() = default;
  virtual void replace(ClosureState<Real>& state) const = 0;
  virtual void replace(State<Real>& state, const Model<Real>& model) const = 0;
};

/// Makes the states of a solution have the given viscosities, if there are any.
template <class Real>
void keep_viscosities(Trajectory<Real>& trajectory, const Model<Real>& model,
                      const std::shared_ptr<const GivenViscosities<Real>>& given) {
  if (given) trajectory.set_viscosities = [model, given](State<Real>& state) { given->replace(state, model); };
}

/// A closure that is ready to run.
template <class Real>
struct BoundClosure {
  std::function<ClosureEquations<Real>(const ClosureState<Real>&)> equations;

  /// The first equation is for P_L and not for π, so that P_L stays positive however small it gets.
  bool evolves_longitudinal = false;

  const char* plain_only = nullptr;

  /// It has coefficients that are functions of the user's, which may have narrow features.
  bool has_functions = false;

  /// Refuses coefficients that break the symmetry of Gubser's flow through a state. It may be empty.
  std::function<void(const Model<Real>&, const State<Real>&)> require_conformal = nullptr;

  std::shared_ptr<const GivenViscosities<Real>> viscosities = nullptr;
};

template <class Real>
class HydroDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;

  /// @param allowed_growth by how much a pressure that relaxes may magnify errors. It does so only backward in
  ///        time, and 0 forbids that.
  KINMIX_DETAIL_HINT(cold)
  HydroDynamics(BoundClosure<Real> closure, const State<Real>& through, const Real& allowed_growth)
      : closure_(std::move(closure)), allowed_growth_(allowed_growth) {
    fields_[0].start = closure_.evolves_longitudinal ? through.longitudinal_pressure : through.shear_pressure;
    fields_[1].start = through.bulk_pressure;
    require_finite({closure_.evolves_longitudinal ? "longitudinal pressure" : "shear pressure"}, fields_[0].start);
    require_finite({"bulk pressure"}, fields_[1].start);
    if (closure_.evolves_longitudinal) require_positive({"longitudinal pressure"}, fields_[0].start);
  }

  [[nodiscard]] bool reads_equilibrium() const override { return true; }

  /// Narrow panels put the nodes at most 1% of T apart in Bjorken flow, so that they see a narrow peak of ζ.
  [[nodiscard]] Real widest_strain() const override { return closure_.has_functions ? Real(1) / 4 : Real(2); }

  [[nodiscard]] bool may_jump() const override { return closure_.has_functions; }

  KINMIX_DETAIL_HINT(cold)
  typename Dynamics<Real>::Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    // A pressure that does not relax takes its target at once; that target may depend on the pressures.
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const auto equations = evaluate(panel, order - 1, equilibrium, fields_[0].start, fields_[1].start);
      Real rate = 0;
      Real change = 0;
      for (std::size_t k = 0; k < fields_.size(); ++k) {
        if (equations[k].time > 0) {
          rate = max<Real>(rate, rate_of(panel.pace[order - 1], equations[k].time));
        } else {
          change += abs(equations[k].target - std::exchange(fields_[k].start, equations[k].target));
        }
      }
      const Real size = equilibrium.energy_density + abs(fields_[0].start) + abs(fields_[1].start);
      if (iteration > 0 && change <= 64 * epsilon<Real>() * size) {
        const auto first = stresses(equilibrium.pressure, fields_[0].start, fields_[1].start);
        for (std::size_t k = 0; k < fields_.size(); ++k) {
          fields_[k].start /= panel.energy[order - 1];
          fields_[k].start_equation = {equations[k].time / panel.pace[order - 1],
                                       equations[k].target / panel.energy[order - 1]};
        }
        return {first, rate};
      }
    }
    fail<ConvergenceError>({"the closure's algebraic equations do not converge by iteration"});
  }

  void begin(const PanelState<Real>& panel) override {
    // In units of θ. Free streaming damps P_L/E at 2, and with no less the first sweep keeps P_L positive. Near
    // equilibrium, the theories damp π/E at about 1/2.
    const Real damping = closure_.evolves_longitudinal ? Real(2) : Real(1) / 2;
    for (auto& field : fields_) {
      field.values = field.previous = Nodes<Real>(field.start);
      for (int j = 0; j < order; ++j) field.damping[j] = damping * max<Real>(expansion_of(panel.rates_at(j)), 0);
    }
  }

  /// The closure's time and target at a node, and cooling = −d ln E/ds = θ + loss.
  void observe(int node, const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    const Real& energy = panel.energy[node];
    const Real first = fields_[0].values[node] * energy;
    const Real bulk = fields_[1].values[node] * energy;
    const auto equations = evaluate(panel, node, equilibrium, first, bulk);
    const auto now = stresses(equilibrium.pressure, first, bulk);
    cooling_[node] = expansion_of(panel.rates_at(node)) + panel.loss(node, now.longitudinal, now.transverse) / energy;
    for (std::size_t k = 0; k < fields_.size(); ++k) {
      fields_[k].time[node] = equations[k].time;
      fields_[k].target[node] = equations[k].target / energy;
    }
  }

  /// Relaxes both fields, and sets loss = (h_L P_L + 2h_T P_T)/E from them.
  Real update(const PanelState<Real>& panel, Nodes<Real>& loss) override {
    const std::array<Real, 2> changes{relax(fields_[0], panel), relax(fields_[1], panel)};
    const auto result = pressures(panel);
    for (int j = 0; j < order; ++j)
      loss[j] = panel.loss(j, result.longitudinal[j], result.transverse[j]) / panel.energy[j];
    const Real shear = shear_scale(panel, result);
    const Real bulk = bulk_scale(panel, result);
    const Real first = closure_.evolves_longitudinal ? smallest(fields_[0].values) : shear;
    const Real bulk_noise = largest(result.bulk_noise, panel.energy);
    return max<Real>(changes[0] / (first + underflow<Real>()), (changes[1] - bulk_noise) / (bulk + underflow<Real>()));
  }

  PanelStresses<Real> finish(const PanelState<Real>& panel) override {
    PanelStresses<Real> result = pressures(panel);
    result.shear_jump = unseen_jump(fields_[0], panel);
    result.bulk_jump = unseen_jump(fields_[1], panel);
    return result;
  }

  /// Makes the last node the start. Backward in time, errors grow by exp(∫ |dτ|/time), which is refused beyond a limit.
  void accept(const PanelState<Real>& panel) override {
    for (auto& field : fields_) {
      field.start = field.values[order - 1];
      field.start_equation = {field.time[order - 1] / panel.pace[order - 1], field.target[order - 1]};
      if (panel.width > 0 || smallest(field.time) == 0 || largest(field.values) == 0) continue;
      for (int j = 0; j < order; ++j)
        field.e_folds -= panel.width * PanelRule<Real>::get().weights[j] * panel.pace[j] / field.time[j];
      if (field.e_folds > log(allowed_growth_)) {
        fail<PrecisionError>({"backward in time, the relaxing pressures magnify rounding errors by more than ",
                              allowed_growth_, "; start earlier, or use a larger tolerance or a wider number type"});
      }
    }
  }

 private:
  static constexpr int most_iterations = 200;  ///< Enough for a contraction by 0.8 to reach any precision of a double.
  static constexpr int least_share = 16;       ///< With given viscosities, π and Π are relative to P/this or more.

  struct Field {
    Real start = 0;
    RelaxationEquation<Real> start_equation{0, 0};  ///< With the time in s, and the target over E.
    Real e_folds = 0;                               ///< By which errors have grown.
    Nodes<Real> values;
    Nodes<Real> time;
    Nodes<Real> target;
    Nodes<Real> previous;  ///< The values of the sweep before,
    Nodes<Real> drive{0};  ///< and their d/ds but for −R times themselves.
    Nodes<Real> damping;   ///< −∂ drive/∂ value, which is treated implicitly.
    RelaxationOperator<Real> relaxation;
  };

  /// The rate per unit of s. Any time below ε² acts as 0 does.
  static Real rate_of(const Real& pace, const Real& time) {
    return pace / max<Real>(time, pace * square(epsilon<Real>()));
  }

  [[nodiscard]] Stresses<Real> stresses(const Real& pressure, const Real& first, const Real& bulk) const {
    const Real shear = closure_.evolves_longitudinal ? Real(pressure + bulk - first) : first;
    return {closure_.evolves_longitudinal ? first : Real(pressure + bulk - shear), pressure + bulk + shear / 2, shear,
            bulk};
  }

  /// P_L = P + Π − π and P_T = P + Π + π/2 at the nodes, with their rounding errors.
  [[nodiscard]] PanelStresses<Real> pressures(const PanelState<Real>& panel) const {
    PanelStresses<Real> result;
    result.positive = closure_.evolves_longitudinal;
    // A given viscosity may fall to 0 at any rate, and then says nothing about the size of its pressure.
    if (closure_.viscosities) result.least_scale = smallest(panel.pressure / panel.energy) / least_share;
    for (int j = 0; j < order; ++j) {
      const auto node =
          stresses(panel.pressure[j], fields_[0].values[j] * panel.energy[j], fields_[1].values[j] * panel.energy[j]);
      result.longitudinal[j] = node.longitudinal;
      result.transverse[j] = node.transverse;
      result.shear[j] = node.shear;
      result.bulk[j] = node.bulk;
      // With P_L as the variable, π and Π are differences from the equilibrium.
      const bool differences = closure_.evolves_longitudinal;
      result.bulk_noise[j] = panel.noise * (4 + panel.mean_gap) * (differences ? panel.bulk_terms[j] : abs(node.bulk));
      result.shear_noise[j] = 4 * panel.noise * (differences ? panel.pressure[j] : abs(node.shear));
      // ζ drops to 0 where it underflows.
      const Real knudsen = abs(expansion_of(panel.rates_at(j))) / panel.rate(j);
      result.bulk_noise[j] += 4 * underflow<Real>() * panel.energy[j] * max<Real>(knudsen, 1);
      if (differences) result.shear_noise[j] += result.bulk_noise[j];
    }
    return result;
  }

  /// Collocation sees the equation at the nodes only. If it was another up to the first node, which is δ away in s,
  /// the field has missed δ times the difference of the two (target − X)/time. In a stiff equation the jump shows in
  /// the pressures instead.
  static Real unseen_jump(const Field& field, const PanelState<Real>& panel) {
    const auto& rule = PanelRule<Real>::get();
    const Real delta = abs(panel.width) * rule.nodes[0];
    const auto change = [&](const Real& time, const Real& target) -> Real {
      return (target - field.start) * delta / (max<Real>(time, 0) + order * delta);
    };
    return abs(change(field.start_equation.time, field.start_equation.target) -
               change(rule.extrapolate(field.time / panel.pace), rule.extrapolate(field.target)));
  }

  /// The closure's two equations, time · dX/dτ = target − X, at one node.
  std::array<RelaxationEquation<Real>, 2> evaluate(const PanelState<Real>& panel, int node,
                                                   const Equilibrium<Real>& equilibrium, const Real& first,
                                                   const Real& bulk) {
    const Real& relaxation_time = panel.relaxation_time[node];
    const Axes<Real> rates = panel.rates_at(node);
    const auto now = stresses(equilibrium.pressure, first, bulk);
    ClosureState<Real> state{panel.tau[node],
                             equilibrium,
                             relaxation_time,
                             relaxation_time * equilibrium.shear_modulus,
                             relaxation_time * equilibrium.bulk_modulus,
                             now.shear,
                             bulk,
                             now.longitudinal,
                             expansion_of(rates) / panel.pace[node],
                             shear_of(rates) / panel.pace[node]};
    state.node = node;
    if (closure_.viscosities) closure_.viscosities->replace(state);
    const auto result = closure_.equations(state);
    for (const auto* equation : {&result.shear, &result.bulk}) {
      if (!(equation->time >= 0) || !isfinite(equation->time + equation->target)) {
        fail<NoSolution>({"the closure gave the time ", equation->time, " fm and the target ", equation->target,
                          "; both must be finite, and the time not negative"});
      }
      if (allowed_growth_ == 0 && equation->time > 0) {
        throw InvalidParameter("tau_end", ": a theory whose pressures relax is unstable backward in time");
      }
    }
    return {result.shear, result.bulk};
  }

  /// Solves dx/ds = rate (target − x) + cooling · x for a field x = X/E, and returns its largest change. The part of
  /// the right side that falls with x is taken as a further rate, which speeds up the sweeps.
  Real relax(Field& field, const PanelState<Real>& panel) const {
    constexpr int steepest = 3;  // No closure damps faster than this many times the flow's rates.
    Nodes<Real> next = field.target;
    if (largest(field.time) > 0) {
      static const Real least = sqrt(epsilon<Real>());  // A shorter secant is mostly rounding.
      Nodes<Real> depth;
      for (int j = 0; j < order; ++j) {
        const Real& value = field.values[j];
        const Real rate = rate_of(panel.pace[j], field.time[j]);
        const Real drive = rate * field.target[j] + cooling_[j] * value;
        const Real step = value - std::exchange(field.previous[j], value);
        const Real fall = std::exchange(field.drive[j], drive) - drive;
        const Axes<Real> flow = panel.rates_at(j);
        if (abs(step) > least * abs(value))
          field.damping[j] =
              std::clamp<Real>(fall / step, 0, steepest * (abs(expansion_of(flow)) + abs(shear_of(flow))));
        depth[j] = (rate + field.damping[j]) * panel.width;
        next[j] = (drive + field.damping[j] * value) / (rate + field.damping[j]);
      }
      field.relaxation.set(depth);
      next = product(field.relaxation.gain(), next);
      next += field.relaxation.survival() * field.start;
    }
    for (int j = 0; j < order; ++j) next[j] -= std::exchange(field.values[j], next[j]);
    return largest(next);
  }

  BoundClosure<Real> closure_;
  Real allowed_growth_;
  std::array<Field, 2> fields_;
  Nodes<Real> cooling_;  ///< −d ln E/ds.
};

}  // namespace kinmix::detail
