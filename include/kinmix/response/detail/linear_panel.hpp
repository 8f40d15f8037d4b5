/// @file
/// The background at the nodes of one panel, as a perturbation sees it.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/evolution/solution.hpp"

namespace kinmix::detail {

/// The step of the difference quotients in ln T and μ/T. Their errors are its sixth power, and ε over it.
template <class Real>
Real difference_step() {
  return pow(epsilon<Real>(), Real(1) / 5) / 2;
}

/// The rounding errors of a response, relative to the whole perturbation.
template <class Real>
Real response_noise() {
  return 8 * epsilon<Real>() / difference_step<Real>();
}

template <class Real>
class LinearPanel : public Frame<Real> {
 public:
  static constexpr int order = panel_order<Real>;

  PerNode<Real, State<Real>> states;
  PerNode<Real, Point<Real>> points;
  Axes<Nodes<Real>> total_redshift;  ///< Since the start of the solution.
  Nodes<Real> step;                  ///< dτ per unit of the panel's width.
  Nodes<Real> wave_number;           ///< k_τ = k a_T(τ₀)/a_T(τ).
  Nodes<Real> inertia;               ///< E + P_T.

  /// χ = ∂(E, n)/∂(−1/T, μ/T) and its inverse. Their index 0 is for the energy, and the charges follow.
  SmallMatrix<Real, Nodes<Real>> susceptibility;
  SmallMatrix<Real, Nodes<Real>> inverse;

  LinearPanel(const Model<Real>& model, const Trajectory<Real>& trajectory, const Real& k)
      : model_(model), trajectory_(trajectory), ensemble_(*model.composition), k_(k) {}

  /// The energy and each charge that can be perturbed. A P(T) is for zero net charge.
  [[nodiscard]] std::size_t densities() const {
    return model_.matter->allows_net_charge() ? 1 + model_.composition->charge_count() : 1;
  }

  /// Places the nodes between the positions `from` and `to` in s.
  void place_at(const Real& from, const Real& to) {
    const auto& geometry = trajectory_.geometry;
    const auto time_at = [&](const Real& s) {
      return min<Real>(geometry.later(trajectory_.tau_start, s), trajectory_.tau_end);
    };
    const Axes<Real> before = geometry.redshift(trajectory_.tau_start, time_at(from));
    this->place(geometry, time_at(from), dilution_of(before), to - from, time_at(to));
    total_redshift = {this->redshift.transverse * before.transverse, this->redshift.longitudinal * before.longitudinal};
    step = this->dtau_ds * this->width;
    wave_number = total_redshift.transverse * k_;
    for (int j = 0; j < order; ++j) {
      states[j] = state_at(trajectory_, this->tau[j], Real(from + (to - from) * PanelRule<Real>::get().nodes[j]));
      points[j] = point_of(*model_.composition, states[j]);
      inertia[j] = states[j].energy_density + states[j].transverse_pressure;
    }
    model_.matter->susceptibility(ensemble_, points, susceptibility);
    invert_susceptibility();
  }

  /// One member of the states.
  [[nodiscard]] Nodes<Real> of_states(Real State<Real>::*member) const {
    Nodes<Real> values;
    for (int j = 0; j < order; ++j) values[j] = states[j].*member;
    return values;
  }

  /// The derivatives of some functions of the equilibrium by E and by each n, at one node: `result[density][function]`.
  /// Policies and coefficients have no derivatives of their own, so these are central differences of sixth order.
  /// @param functions takes an Equilibrium, and returns a vector.
  /// @param temperature_only they read nothing else, which spares the integrals.
  template <class Functions>
  [[nodiscard]] std::vector<std::vector<Real>> gradient(int node, const Functions& functions,
                                                        bool temperature_only = false) const {
    std::vector<std::vector<Real>> result(densities());
    for (std::size_t a = 0; a < (temperature_only ? 1 : densities()); ++a) {
      const Real h = a == 0 ? difference_step<Real>() : potential_step(node, a);
      const Real unit = a == 0 ? states[node].temperature : Real(1);  // d ln T = T d(−1/T).
      for (const auto& [distance, weight] : {std::pair{1, 45}, std::pair{2, -9}, std::pair{3, 1}}) {
        const std::vector<Real> above = functions(displaced(node, a, Real(distance) * h, temperature_only));
        const std::vector<Real> below = functions(displaced(node, a, Real(-distance) * h, temperature_only));
        for (std::size_t b = 0; b < densities(); ++b) {
          result[b].resize(above.size(), Real(0));
          const Real factor = Real(weight) * unit * inverse(a, b)[node] / (60 * h);
          for (std::size_t m = 0; m < above.size(); ++m) result[b][m] += factor * (above[m] - below[m]);
        }
      }
    }
    return result;
  }

  /// The step of those differences in the μ/T of the density `a`. Rare carriers change the equilibrium so little that
  /// the usual step would leave mostly rounding.
  [[nodiscard]] Real potential_step(int node, std::size_t a) const {
    constexpr double usual = 1.0 / 64;  // Tχ/E is about this in a plasma.
    constexpr int longest = 16;         // Its sixth power still leaves the truncation error below the rounding.
    const Real rarity =
        Real(usual) * states[node].energy_density / (states[node].temperature * susceptibility(a, a)[node]);
    return difference_step<Real>() * std::clamp<Real>(rarity, 1, longest);
  }

  /// By how much χ⁻¹ magnifies the errors of the background at the last node: since the densities hardly fix T and μ,
  /// as in degenerate matter, or since χ itself is steep in T, as for heavy carriers.
  [[nodiscard]] Real magnification() const {
    Real result = 1;
    for (std::size_t a = 0; a < densities(); ++a) {
      result = max<Real>(result, susceptibility(a, a)[order - 1] * inverse(a, a)[order - 1]);
      if (a == 0 || model_.composition->particles().empty()) continue;
      Real steepness = std::numeric_limits<Real>::infinity();
      for (const auto& component : model_.composition->components()) {
        if (component.charges[a - 1] != 0) steepness = min<Real>(steepness, component.mass * points.last().beta);
      }
      result = max<Real>(result, steepness);
    }
    return result;
  }

 private:
  /// The equilibrium in which ln T, or one μ/T, differs by `change` from that at a node.
  [[nodiscard]] Equilibrium<Real> displaced(int node, std::size_t variable, const Real& change,
                                            bool temperature_only) const {
    Equilibrium<Real> state;
    const Real factor = variable == 0 ? Real(exp(change)) : Real(1);
    state.temperature = states[node].temperature * factor;
    if (temperature_only) return state;
    state.charges = states[node].charges;
    for (auto& charge : state.charges) charge.chemical_potential *= factor;
    if (variable > 0) state.charges[variable - 1].chemical_potential += change * state.temperature;
    return model_.equilibrium(state);
  }

  /// χ⁻¹. It is refused where it magnifies rounding errors beyond the tolerance.
  void invert_susceptibility() {
    inverse.invert(susceptibility, 0, densities());
    for (std::size_t a = 0; a < densities(); ++a) {
      const Nodes<Real> growth = susceptibility(a, a) * inverse(a, a);
      if (growth.lowest() > 0 && growth.highest() * smallest_tolerance<Real>() < 16 * trajectory_.tolerance) continue;
      fail<PrecisionError>({"at T = ", states.last().temperature,
                            " GeV the densities hardly fix T and mu, as in very cold matter or next to Bose "
                            "condensation; the response needs a larger tolerance or a wider number type"});
    }
  }

  const Model<Real>& model_;
  const Trajectory<Real>& trajectory_;
  Ensemble<Real> ensemble_;
  Real k_;
};

}  // namespace kinmix::detail
