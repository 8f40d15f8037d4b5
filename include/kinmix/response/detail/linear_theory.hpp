/// @file
/// The interface between the march of a wave, which conserves energy, momentum and charges, and a theory, which
/// supplies their fluxes.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "kinmix/numerics/detail/host/interruption.hpp"
#include "kinmix/numerics/detail/linear_system.hpp"
#include "kinmix/response/detail/linear_panel.hpp"

namespace kinmix::detail {

/// The unknowns of a wave are the momentum density, then δE and each δn, and then those of the theory.
constexpr std::size_t momentum_unknown = 0;
constexpr std::size_t energy_unknown = 1;

/// Its fluxes are δP_x, δP_y, δP_L and each N^x. A shear wave has only the first unknown, and T^xy as the first flux.
enum FluxIndex : std::size_t { momentum_flux, y_pressure_flux, z_pressure_flux, first_current };

/// What is asked for.
template <class Real>
struct WaveProblem {
  Real k;
  bool shear;               ///< The velocity is across the wave vector.
  std::vector<Real> start;  ///< The conserved densities, in the order of the unknowns.
  Real tau_end;
  Real tolerance;

  [[nodiscard]] std::size_t fluxes() const { return shear ? 1 : start.size() + 1; }
};

/// A quantity at the nodes, as an affine function of the unknowns at all nodes.
template <class Real>
struct Affine {
  Nodes<Real> constant{0};
  SmallVector<NodeMatrix<Real>> slopes;  ///< One for each unknown.

  void clear(std::size_t unknowns) {
    constant = Nodes<Real>(0);
    slopes.reshape(unknowns);
    for (auto& matrix : slopes) {
      for (int j = 0; j < panel_order<Real>; ++j) matrix[j] = Nodes<Real>(0);
    }
  }

  /// Adds `factor` times an unknown at the same node.
  void add(std::size_t unknown, const Nodes<Real>& factor) {
    for (int j = 0; j < panel_order<Real>; ++j) slopes[unknown][j][j] += factor[j];
  }

  void add(const Affine& other, const Nodes<Real>& factor) {
    constant += other.constant * factor;
    for (std::size_t b = 0; b < slopes.size(); ++b) {
      for (int j = 0; j < panel_order<Real>; ++j) slopes[b][j] += other.slopes[b][j] * factor;
    }
  }

  [[nodiscard]] Nodes<Real> operator()(const SmallVector<Nodes<Real>>& unknowns) const {
    Nodes<Real> sum = constant;
    for (std::size_t b = 0; b < slopes.size(); ++b) sum += product(slopes[b], unknowns[b]);
    return sum;
  }
};

/// time · dy/dτ = rate, for one unknown y. Where the time is 0, the equation is algebraic.
template <class Real>
struct LinearEquation {
  Nodes<Real> time;
  Affine<Real> rate;
};

/// Thrown by a theory whose momenta are too coarse. The wave starts again with finer ones.
struct CoarseMomenta {};

template <class Real>
class LinearTheory : public Aligned {
 public:
  LinearTheory() = default;
  LinearTheory(const LinearTheory&) = delete;
  LinearTheory& operator=(const LinearTheory&) = delete;
  virtual ~LinearTheory() = default;

  /// The theory's own unknowns at the start, which is every node of `panel`.
  virtual std::vector<Real> start(const LinearPanel<Real>& panel) = 0;

  /// Adds to the fluxes, and sets the equations of its own unknowns. All come cleared.
  virtual void linearise(const LinearPanel<Real>& panel, SmallVector<Affine<Real>>& fluxes,
                         SmallVector<LinearEquation<Real>>& equations) = 0;

  /// Whether it differentiates a policy or a coefficient by μ/T.
  [[nodiscard]] virtual bool reads_potentials() const = 0;

  /// The largest comoving ∫ q² r of a charge so far, over which it has summed particles and antiparticles. The rounding
  /// errors of δn are relative to that.
  [[nodiscard]] virtual Real carriers(std::size_t charge) const = 0;

  /// The panel is accepted with these unknowns.
  virtual void accept(const LinearPanel<Real>& /*panel*/, const SmallVector<Nodes<Real>>& /*unknowns*/) {}
};

/// A solution with its theory: all that a wave needs.
template <class Real>
struct LinearisedSolution {
  Model<Real> model;
  Solution<Real> solution;

  /// Its last argument is the level of a ModePlan.
  std::function<std::unique_ptr<LinearTheory<Real>>(const LinearisedSolution&, const WaveProblem<Real>&, int)>
      make_theory;
  bool has_momenta = false;  ///< The theory or its source lives on the modes of that plan.
};

/// How far light travels in the comoving x.
template <class Real>
struct LightDistance {
  Real total = 0;
  Real remembered = 0;  ///< The longest stretch over which collisions leave more than exp(−e_folds) of a particle.

  /// The distance is ∫ dτ/a_T. A particle remembers the part of it over which ∫ dτ/τ_eq ≤ e_folds.
  LightDistance(const Trajectory<Real>& trajectory, const Real& tau_end, const Real& e_folds) {
    const auto& rule = PanelRule<Real>::get();
    const auto& geometry = trajectory.geometry;
    const Real end = trajectory.position(tau_end);
    std::vector<std::pair<Real, Real>> marks{{Real(0), Real(0)}};  // Distance and optical depth at each node.
    std::size_t oldest = 0;
    for (const Panel<Real>& panel : trajectory.panels) {
      if (panel.start >= end) break;
      const Real width = min<Real>(panel.width, end - panel.start);
      Nodes<Real> speed;
      Nodes<Real> rate;
      for (int j = 0; j < panel_order<Real>; ++j) {
        const Real tau = min<Real>(geometry.later(trajectory.tau_start, panel.start + width * rule.nodes[j]), tau_end);
        speed[j] = width * geometry.dtau_ds(tau) * geometry.redshift(trajectory.tau_start, tau).transverse;
        rate[j] = width * geometry.dtau_ds(tau) / panel.at(width * rule.nodes[j] / panel.width)[relaxation_time_column];
      }
      const Nodes<Real> distance = product(rule.integration, speed) + marks.back().first;
      const Nodes<Real> optical_depth = product(rule.integration, rate) + marks.back().second;
      for (int j = 0; j < panel_order<Real>; ++j) {
        while (oldest + 1 < marks.size() && marks.back().second - marks[oldest + 1].second > e_folds) ++oldest;
        marks.emplace_back(distance[j], optical_depth[j]);
        remembered = max<Real>(remembered, distance[j] - marks[oldest].first);
      }
    }
    total = marks.back().first;
  }
};

}  // namespace kinmix::detail
