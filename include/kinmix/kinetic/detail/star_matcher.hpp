/// @file
/// With unequal rates, f relaxes to the equilibrium f* for which Σ ∫ (f − f*)/τ_s (E, q) = 0.
///
/// Solved as it stands, that condition degenerates as τ_eq → 0. So, with Q = (E, n) and a constant c̄, the equation is
///
///     Q from the conservation laws − Q(f) + Σ ∫ (c̄ τ_eq/τ_s) (f − f*) (E, q) = 0,
///
/// whose first two terms cancel but for numerical errors. With equal rates it is Landau matching. Each f depends on f*
/// at all nodes, so Newton's method works on the whole panel at once.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/equilibrium/detail/step_limits.hpp"
#include "kinmix/evolution/detail/model.hpp"
#include "kinmix/kinetic/detail/error_budget.hpp"

namespace kinmix::detail {

/// Gives an ensemble the basis of the panel.
template <class Real>
void follow_basis(Ensemble<Real>& ensemble, const PanelState<Real>& panel) {
  Point<Real> unused{1, panel.charges};
  if (!panel.basis.same_as(ensemble.basis())) ensemble.set_basis(panel.basis, unused);
}

template <class Real>
class StarMatcher {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  StarMatcher(const Composition<Real>& composition, bool neutral, const Real& tolerance)
      : charges_(composition.charge_names()),
        whole_(composition),
        thermodynamics_(composition),
        size_(neutral ? 1 : 1 + composition.charge_count()),
        offsets_(composition.charge_count()),
        tolerance_(tolerance) {
    whole_.condensation() = {tolerance, false};
    residuals_.reshape(size_);
  }

  /// The number of conditions at a node: the energy, and the charges unless they vanish by symmetry.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const PerNode<Real, Point<Real>>& points() const { return points_; }

  /// Whether the points still move enough for the matrix, and any grids, to need renewing.
  [[nodiscard]] bool is_moving() const { return !(change_ < Real(moving)); }

  /// Makes `star` the last node, which is the start of the next panel.
  void start_from(const Point<Real>& star, const PanelState<Real>& panel) {
    const Point<Real>& landau = panel.points.last();
    points_[last] = star;
    ratio_ = star.beta / landau.beta;
    for (std::size_t c = 0; c < offsets_.size(); ++c) offsets_[c] = (star.mu[c] - landau.mu[c]) * landau.beta;
    panel.basis.export_potentials(offsets_.data());
  }

  /// Keeps the T*/T and the (μ* − μ)/T that the panel's start has.
  void predict(const PanelState<Real>& panel, const PerNode<Real, Point<Real>>& landau) {
    follow_basis(whole_, panel);
    PerCharge<Real> offsets = offsets_;
    panel.basis.import_potentials(offsets.data());
    for (int j = 0; j < order; ++j) {
      points_[j] = landau[j];
      for (std::size_t c = 0; c < offsets.size(); ++c) points_[j].mu[c] += offsets[c] / landau[j].beta;
      points_[j].beta *= ratio_;
      keep_clear_of_condensation(whole_.components(), points_[j]);
    }
    change_ = 1;
  }

  /// What is left of the equation for quantity `a` at the nodes.
  Nodes<Real>& residual(std::size_t a) { return residuals_[a]; }

  /// Adds to minus its derivative by (−1/T*, μ*/T*) number `b` at node `j`. Do so after clear_matrix() if is_moving().
  void add_slopes(std::size_t a, int j, std::size_t b, const Nodes<Real>& slopes) {
    Real* entries = &matrix_(index(j, b), index(0, a));
    (Nodes<Real>::load(entries) + slopes).store(entries);
  }
  void clear_matrix() { matrix_.set_zero(size_ * order); }

  /// δ(−1/T*, μ*/T*) = slopes⁻¹ · residuals, at all nodes at once. Returns its relative size beyond the rounding
  /// errors.
  Real step() {
    if (is_moving() && !invert()) {
      fail<PrecisionError>({"at T* = ", 1 / points_[0].beta,
                            " GeV, the matching of the rates is lost in rounding errors",
                            ", as in very cold matter or next to Bose condensation; use a wider number type"});
    }
    const Unknowns steps = times(inverse_, residuals_, false);
    PerCharge<Real> change(1 + offsets_.size());
    const Real before = std::exchange(change_, Real(0));
    for (int j = 0; j < order; ++j) {
      Real size = 0;
      for (std::size_t a = 0; a < size_; ++a) {
        change[a] = steps[a][j];
        size += abs(change[a]) / scale(j, a);
      }
      if (!isfinite(size)) return size;
      move_by(points_[j], change, safe_fraction(whole_, points_[j], change));
      change_ = (std::max)(change_, size);
    }
    Real excess = max<Real>(change_ - noise_, 0);
    if (excess > 16 * noise_ && change_ > before / 2) change_ = 1;  // The matrix has gone stale.
    return excess;
  }

  /// Writes T*, and μ*/T* for the mixture's own charges. The error of μ* is relative to at least T*.
  void record(const PanelState<Real>& panel, PanelRecord<Real>& record) const {
    Nodes<Real> temperature{0};
    SmallVector<Nodes<Real>> ratios(offsets_.size(), Nodes<Real>(0));
    for (int j = panel.first_node; j < order; ++j) {
      temperature[j] = 1 / points_[j].beta;
      PerCharge<Real> values = points_[j].mu;
      for (Real& mu : values) mu *= points_[j].beta;
      panel.basis.export_potentials(values.data());
      for (std::size_t c = 0; c < values.size(); ++c) ratios[c][j] = values[c];
    }
    record.write({"T_star", 1, Held::as_it_is}, relative_column<Real>(temperature, 4 * noise_));
    for (std::size_t c = 0; c < ratios.size(); ++c) {
      record.write({"mu_star_" + charges_[c], 1, Held::over_star_temperature},
                   {ratios[c], max<Real>(smallest(ratios[c]), 1), 4 * noise_ * max<Real>(largest(ratios[c]), 1)});
    }
  }

  /// Sets π, and Π = (1/3 − κ_E) δE − δ(E − 3P)/3 − κ·δn + curvature(), where δ is the excess of f over f*.
  void finish(const PanelState<Real>& panel, const Pressures<Real>& excess, const SmallVector<Nodes<Real>>& densities,
              PanelStresses<Real>& result) {
    Real distance = 0;
    for (int j = 0; j < order; ++j) {
      const Point<Real>& landau = panel.points[j];
      for (const auto& component : whole_.components())
        distance = max<Real>(distance, abs(ThermalParameters<Real>(component, points_[j]).gap -
                                           ThermalParameters<Real>(component, landau).gap));
      distance = max<Real>(distance, abs(points_[j].beta / landau.beta - 1));
    }
    // P* − P_eq − κ·(Q* − Q) is of second order in the distance. The trapezoid rule errs by its cube.
    static const Real close = 3 * pow(epsilon<Real>(), Real(1) / 3);
    result.shear = shear_of<Real>({result.longitudinal, result.transverse}, excess);
    const bool massive = largest(panel.trace) > 0;
    if (massive) {
      whole_.plan_for_panel(points_);
      whole_.adapt_grids(true);
    }
    for (int j = 0; j < order; ++j) {
      result.bulk[j] = panel.conformal_defect[j] * excess.energy(j) - excess.trace[j] / 3;
      for (std::size_t c = 0; c < densities.size(); ++c) result.bulk[j] -= panel.kappa[c][j] * densities[c][j];
      if (!massive) continue;
      if (lane_of<Real>(j) == 0) integrate(j);
      if (panel.trace[j] == 0) continue;
      result.bulk[j] += curvature(panel, j, distance < close);
      result.bulk_noise[j] += 8 * (panel.noise + noise_) * (1 + panel.mean_gap) * panel.bulk_terms[j] *
                              (distance < close ? distance : Real(1));
    }
  }

  void accept(const PanelState<Real>& panel) {
    if (noise_ > 4 * tolerance_) {
      fail<PrecisionError>({"at T* = ", 1 / points_[last].beta,
                            " GeV, matching the rates magnifies rounding errors to ", noise_,
                            ", as in very cold matter; use a larger tolerance or a wider number type"});
    }
    start_from(points_[last], panel);
  }

 private:
  using Unknowns = SmallVector<Nodes<Real>, 4>;  ///< For the energy and each charge.

  static constexpr double moving = 1.0 / 128;  ///< A matrix that is off by this converges as fast as the sweeps.

  static std::size_t index(int node, std::size_t a) { return a * order + static_cast<std::size_t>(node); }

  [[nodiscard]] Real scale(int node, std::size_t a) const {
    return a == 0 ? points_[node].beta : max<Real>(abs(points_[node].beta * points_[node].mu[a - 1]), 1);
  }

  /// The matrix times the values. With `magnitudes`, those of the matrix stand for its entries.
  static Unknowns times(const SmallMatrix<Real>& transposed, const Unknowns& values, bool magnitudes) {
    Unknowns result;
    for (std::size_t a = 0; a < values.size(); ++a) {
      Nodes<Real> sum{0};
      for (std::size_t b = 0; b < values.size(); ++b) {
        for (int j = 0; j < order; ++j) {
          const auto entries = Nodes<Real>::load(&transposed(index(j, b), index(0, a)));
          sum += (magnitudes ? abs(entries) : entries) * values[b][j];
        }
      }
      result.push_back(sum);
    }
    return result;
  }

  /// Also sets the noise, from Skeel's condition number. The matrix is close to positive real, and needs no pivoting.
  bool invert() {
    inverse_.invert(matrix_, 0, matrix_.size());
    if (!inverse_.has_full_rank()) return false;
    Unknowns scales(size_, Nodes<Real>(0));
    for (std::size_t a = 0; a < size_; ++a) {
      for (int j = 0; j < order; ++j) scales[a][j] = scale(j, a);
    }
    const Unknowns spread = times(inverse_, times(matrix_, scales, true), true);
    noise_ = 0;
    for (std::size_t a = 0; a < size_; ++a)
      noise_ = max<Real>(noise_, 4 * epsilon<Real>() * largest(spread[a], scales[a]));
    return true;
  }

  /// The thermodynamics of f* on the block of nodes from `first`.
  void integrate(int first) {
    whole_.evaluate(&points_[first], Block<Real>::size(), conserved_);
    sensitivity_.update(conserved_, false, size_ == 1);
    thermodynamics_.integrate(whole_, conserved_, sensitivity_);
  }

  /// P* − P_eq − κ·(Q* − Q) at one of them, written with the trace.
  Real curvature(const PanelState<Real>& panel, int j, bool close) {
    const int lane = lane_of<Real>(j);
    thermodynamics_.select(lane, whole_.basis(), conserved_);
    const Real energy = conserved_.values[0][lane] - panel.energy[j];
    Real sum = close ? Real((panel.conformal_defect[j] - thermodynamics_.conformal_defect) * energy / 2)
                     : Real(panel.conformal_defect[j] * energy - (thermodynamics_.state.trace - panel.trace[j]) / 3);
    for (std::size_t c = 0; c + 1 < size_; ++c) {
      const Real density =
          conserved_.values[c + 1][lane] - (panel.charges[c] + panel.density_error[c][j]) * panel.dilution[j];
      sum += (close ? Real((thermodynamics_.kappa(c) - panel.kappa[c][j]) / 2) : Real(-panel.kappa[c][j])) * density;
    }
    return sum;
  }

  const std::vector<std::string>& charges_;
  Ensemble<Real> whole_;
  Conserved<Real> conserved_;
  Sensitivity<Real> sensitivity_;
  Thermodynamics<Real> thermodynamics_;
  std::size_t size_;
  PerNode<Real, Point<Real>> points_;
  Real ratio_ = 1;            ///< T/T* at the panel's start,
  PerCharge<Real> offsets_;   ///< and (μ* − μ)/T.
  SmallMatrix<Real> matrix_;  ///< This and its inverse are transposed, so that Nodes lie along their rows.
  SmallMatrix<Real> inverse_;
  Unknowns residuals_;
  Real change_ = 1;
  Real noise_ = 0;
  Real tolerance_;
};

/// Whether every group of a start is neutral by symmetry, so that μ* stays 0.
template <class Real>
bool stays_neutral(const KineticProblem<Real>& problem) {
  bool neutral = problem.model.composition->symmetric() && all_zero(problem.initial_conditions.charges.total());
  for (const auto& group : problem.start.groups) neutral = neutral && all_zero(group.charges.total());
  return neutral && (!problem.model.composition->momentum_dependence() ||
                     problem.data.components(false).size() == problem.model.composition->components().size());
}

}  // namespace kinmix::detail
