/// @file
/// A closure with variables of its own. They may be coupled stiffly, so every sweep takes one step of Newton's method
/// for all of them at all nodes at once. The derivatives of the closure are difference quotients.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/hydro/detail/closure_dynamics.hpp"
#include "kinmix/numerics/detail/inverse.hpp"
#include "kinmix/numerics/detail/linear_system.hpp"
#include "kinmix/quantities/table.hpp"

namespace kinmix::detail {

template <class Real>
class CoupledDynamics final : public ClosureDynamics<Real> {
  using Base = ClosureDynamics<Real>;
  using Base::cooling, Base::fields, Base::last, Base::order, Base::pressure_count, Base::variables;
  using typename Base::Field;

 public:
  explicit CoupledDynamics(ClosureProblem<Real>&& problem)
      : Base(std::move(problem)),
        slopes_(fields.size() * fields.size(), Slope()),
        derivative_(PanelRule<Real>::get().integration) {
    invert(derivative_);
  }

  void begin(const PanelState<Real>& /*panel*/) override {
    for (Field& field : fields) field.values = Nodes<Real>(field.start);
    renews_slopes_ = true;
  }

  /// Adds the derivatives by each field, while the fields still move.
  void observe(int node, const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    Base::observe(node, panel, equilibrium);
    if (!renews_slopes_) return;
    for (std::size_t m = 0; m < fields.size(); ++m) {
      const Real value = fields[m].values[node];
      const Real size = scale_of(m);
      fields[m].values[node] += sqrt(epsilon<Real>()) * (size > 0 ? size : Real(1));
      const auto& moved = this->evaluate(panel, node, equilibrium);
      const Real step = std::exchange(fields[m].values[node], value) - value;
      for (std::size_t k = 0; k < fields.size(); ++k) {
        slope(k, m).time[node] = (moved[k].time - fields[k].time[node]) / step;
        slope(k, m).target[node] = (moved[k].target - fields[k].target[node]) / step;
      }
    }
    for (std::size_t k = 0; k < fields.size(); ++k) {
      Real stiffness = max<Real>(abs(1 - slope(k, k).target[node]), 1);
      for (std::size_t m = 0; m < fields.size(); ++m) {
        if (m != k && fields[m].dimension == fields[k].dimension) stiffness += abs(slope(k, m).target[node]);
      }
      fields[k].stiffness[node] = stiffness;
    }
  }

  void record(const PanelState<Real>& panel, PanelRecord<Real>& record) const override {
    for (std::size_t k = pressure_count; k < fields.size(); ++k) {
      const Real jump = panel.first_node == 0 ? Base::unseen_jump(fields[k], panel) : Real(0);
      record.write({variables[k - pressure_count].name, fields[k].dimension, Held::over_energy},
                   {fields[k].values, scale_of(k), fields[k].noise, jump});
    }
  }

 private:
  static constexpr double moving = 1.0 / 1024;  ///< After a smaller change, the old derivatives converge as fast.
  static constexpr int roundings = 8;           ///< How many rounding errors of T a target has.

  /// The derivatives of one equation by one field at the same node.
  struct Slope {
    Nodes<Real> time{0};
    Nodes<Real> target{0};
  };

  Slope& slope(std::size_t equation, std::size_t field) { return slopes_[equation * fields.size() + field]; }

  /// What the error of a field is relative to: the largest that any field of its dimension has been.
  [[nodiscard]] Real scale_of(std::size_t k) const {
    Real scale = 0;
    for (const Field& field : fields) {
      if (field.dimension == fields[k].dimension) scale = max<Real>({scale, field.peak, largest(field.values)});
    }
    return scale;
  }

  /// The pressures come last. Every equation depends on them through the cooling, and elimination then keeps the zeros.
  [[nodiscard]] std::size_t index(std::size_t k, int node) const {
    return (k + variables.size()) % fields.size() * order + static_cast<std::size_t>(node);
  }

  /// Whether a field is just its target, whatever the fields are. It is then set exactly, so that a 0 stays 0.
  bool is_explicit(std::size_t k) {
    bool result = largest(fields[k].time) == 0;
    for (std::size_t m = 0; m < fields.size(); ++m) result = result && largest(slope(k, m).target) == 0;
    return result;
  }

  Real settle() override {
    LinearSystem<Real> system(fields.size());
    for (std::size_t k = 0; k < fields.size(); ++k) {
      system(k, k) = 1;
      if (fields[k].time[last] > 0) continue;
      system.right_side(k) = fields[k].target[last] - fields[k].values[last];
      for (std::size_t m = 0; m < fields.size(); ++m) {
        if (fields[m].time[last] == 0) system(k, m) -= slope(k, m).target[last];
      }
    }
    const std::vector<Real> steps = system.solve();
    Real size = 0;
    for (std::size_t k = 0; k < fields.size(); ++k) {
      if (fields[k].time[last] > 0) continue;
      // The residual counts too, since equations that fix nothing give no step.
      const Real residual = abs(fields[k].target[last] - fields[k].values[last]) / fields[k].stiffness[last];
      fields[k].values = Nodes<Real>(is_explicit(k) ? fields[k].target[last] : Real(fields[k].values[last] + steps[k]));
      size = max<Real>(size, max<Real>(abs(steps[k]), residual) / (1 + scale_of(k)));
    }
    return size;
  }

  Real relax(const PanelState<Real>& panel) override {
    LinearSystem<Real> system(fields.size() * order);
    for (std::size_t k = 0; k < fields.size(); ++k) linearise(k, panel, system);
    const std::vector<Real> solution = system.solve();
    SmallVector<Nodes<Real>> steps;
    for (std::size_t k = 0; k < fields.size(); ++k) {
      Field& field = fields[k];
      steps.push_back(is_explicit(k) ? Nodes<Real>(field.target - field.values)
                                     : Nodes<Real>::load(&solution[index(k, 0)]));
      field.values += steps[k];
      field.change = largest(steps[k]);
    }
    Real own = 0;
    Real all = 0;
    for (std::size_t k = 0; k < fields.size(); ++k) {
      for (std::size_t m = 0; m < fields.size(); ++m) fields[k].target += slope(k, m).target * steps[m];
      fields[k].noise = noise_of(k, panel);
      const Real change = (fields[k].change - fields[k].noise) / (scale_of(k) + underflow<Real>());
      if (!isfinite(change)) return abs(change);
      all = max<Real>(all, change);
      if (k >= pressure_count) own = max<Real>(own, change);
    }
    renews_slopes_ = all > Real(moving);
    return own;
  }

  /// The rows of time · rate + x − target = 0 for one field, with rate = dx/ds − (d/4) cooling · x and the time in s.
  void linearise(std::size_t k, const PanelState<Real>& panel, LinearSystem<Real>& system) {
    const Field& field = fields[k];
    const Real power = Real(field.dimension) / 4;
    const Nodes<Real> time = field.time / panel.dtau_ds;
    const Nodes<Real> rate =
        product(derivative_, field.values - field.start) * Real(1 / panel.width) - cooling * field.values * power;
    for (int i = 0; i < order; ++i) {
      const std::size_t row = index(k, i);
      system.right_side(row) = field.target[i] - field.values[i] - time[i] * rate[i];
      for (int j = 0; j < order; ++j) system(row, index(k, j)) = time[i] * derivative_[j][i] / panel.width;
      system(row, row) += 1 - time[i] * power * cooling[i];
      for (std::size_t m = 0; m < fields.size(); ++m)
        system(row, index(m, i)) += slope(k, m).time[i] * rate[i] / panel.dtau_ds[i] - slope(k, m).target[i];
      // The cooling has the terms θΠ − Dπ.
      system(row, index(0, i)) += time[i] * power * field.values[i] * shear_of(panel.rates_at(i));
      system(row, index(1, i)) -= time[i] * power * field.values[i] * expansion_of(panel.rates_at(i));
    }
  }

  /// The rounding errors of all terms of a target, as far as the field follows them over the panel.
  Real noise_of(std::size_t k, const PanelState<Real>& panel) {
    Nodes<Real> terms = abs(fields[k].target);
    for (std::size_t m = 0; m < fields.size(); ++m) terms += abs(slope(k, m).target * fields[m].values);
    const Nodes<Real> inertia = fields[k].stiffness + fields[k].time / (panel.dtau_ds * Real(abs(panel.width)));
    return roundings * panel.noise * largest(terms, inertia);
  }

  SmallVector<Slope> slopes_;
  NodeMatrix<Real> derivative_;  ///< From the changes since the start to d/dx on a panel of width 1.
  bool renews_slopes_ = true;
};

/// The variables of a closure, with the values that the state `through` has for them, if it has any.
template <class Real>
KINMIX_DETAIL_HINT(cold)
std::vector<closures::Variable<Real>> starting_variables(std::vector<closures::Variable<Real>> variables,
                                                         const State<Real>& through) {
  auto like = state_quantities::Cell<Real>();
  like.charges = through.charges;
  const auto table = state_quantities::table(like);
  for (auto& variable : variables) {
    const std::string& name = variable.name;
    const auto is_word = [](char c) {
      return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
    };
    if (name.empty() || !std::all_of(name.begin(), name.end(), is_word))
      reject({"name of a variable"}, name, {"it must be made of letters, digits and underscores"});
    if (find_named(variables, name) != &variable) reject({"name of a variable"}, name, {"it is used twice"});
    if (find_named(table, name) != nullptr || name == "T_star" || name.rfind("mu_star_", 0) == 0 ||
        std::count(common_column_names.begin(), common_column_names.end(), name) > 0 || name == "bulk_factor")
      reject({"name of a variable"}, name, {"kinmix has a quantity of that name"});
    if (std::abs(variable.dimension) > highest_dimension) {
      reject({"dimension of ", name}, variable.dimension,
             {"must be between ", -highest_dimension, " and ", highest_dimension});
    }
    if (const auto* given = find_named(through.variables, name)) {
      if (given->dimension != variable.dimension)
        reject({"dimension of ", name}, variable.dimension, {"in the state it has the dimension ", given->dimension});
      variable.value = given->value;
    }
    require_finite({"start of ", name}, variable.value);
  }
  return variables;
}

/// Binds a closure with variables of its own.
template <class Real, class Closure>
BoundClosure<Real> bind_variables(Closure given) {
  const auto closure = std::make_shared<const Closure>(std::move(given));
  BoundClosure<Real> bound{
      [closure](const ClosureState<Real>& state, const std::vector<Real>& values, RelaxationEquation<Real>* result) {
        const closures::Equations<Real> equations = (*closure)(state, values);
        if (equations.variables.size() != values.size()) {
          reject({"number of further equations"}, equations.variables.size(),
                 {"the closure has ", values.size(), " variables"});
        }
        result[0] = equations.shear;
        result[1] = equations.bulk;
        std::copy(equations.variables.begin(), equations.variables.end(), result + 2);
      },
      closures::theory_of<Closure>};
  bound.variables = [closure](const State<Real>& through) {
    return starting_variables<Real>(closure->variables(through), through);
  };
  bound.make_dynamics = [](ClosureProblem<Real>&& problem) -> std::unique_ptr<Dynamics<Real>> {
    return std::make_unique<CoupledDynamics<Real>>(std::move(problem));
  };
  return bound;
}

}  // namespace kinmix::detail
