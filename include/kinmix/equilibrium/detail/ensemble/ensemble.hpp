/// @file
/// All components of a mixture at a temperature and a set of chemical potentials, or at a block of such points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "kinmix/equilibrium/detail/charge_basis.hpp"
#include "kinmix/equilibrium/detail/ensemble/condensation.hpp"
#include "kinmix/equilibrium/detail/ensemble/grids.hpp"
#include "kinmix/equilibrium/detail/integrals/spectrum.hpp"

namespace kinmix::detail {

/// A workspace for integrals over a list of components. Each call of the library makes its own, so none is shared.
template <class Real>
class Ensemble {
 public:
  Ensemble(const Composition<Real>& composition, SmallVector<Component<Real>> components, const GridPlanner& planner)
      : composition_(composition), components_(std::move(components)), grids_(planner) {
    samplers_.reshape(components_.size());
  }

  /// The whole mixture, to the precision of the number type.
  explicit Ensemble(const Composition<Real>& composition)
      : Ensemble(composition, composition.resonance_groups(), GridPlanner(full_accuracy)) {}

  Ensemble(const Ensemble&) = delete;  // Components point into it.
  Ensemble& operator=(const Ensemble&) = delete;
  ~Ensemble() = default;

  static constexpr double full_accuracy = 0.693 * binary_digits<Real> - 1;

  [[nodiscard]] const Composition<Real>& composition() const { return composition_; }
  [[nodiscard]] const SmallVector<Component<Real>>& components() const { return components_; }
  [[nodiscard]] const Samples<Real>& samples(std::size_t component) const { return samplers_[component].samples(); }

  /// At the last point.
  [[nodiscard]] Sample<Real> sample(std::size_t component) const {
    return samples(component).at(Block<Real>::size() - 1);
  }
  [[nodiscard]] const MomentumGrid<Real>& grid_of(std::size_t component) const {
    return *grids_.of(components_[component]);
  }
  [[nodiscard]] const Grids<Real>& grids() const { return grids_; }
  Grids<Real>& grids() { return grids_; }
  [[nodiscard]] const Condensation<Real>& condensation() const { return condensation_; }
  Condensation<Real>& condensation() { return condensation_; }

  /// The charges of the components, and with them every Point and Conserved, are in this basis.
  [[nodiscard]] const ChargeBasis<Real>& basis() const { return basis_; }

  /// Changes the basis, and converts `point`.
  KINMIX_DETAIL_HINT(cold) void set_basis(ChargeBasis<Real> basis, Point<Real>& point) {
    const std::size_t count = point.mu.size();
    basis_.export_potentials(point.mu.data());
    basis_ = std::move(basis);
    basis_.import_potentials(point.mu.data());
    charges_.resize(components_.size() * count);
    for (std::size_t k = 0; k < components_.size(); ++k) {
      basis_.convert_charges(composition_.charges_of(components_[k].particle), &charges_[k * count]);
      components_[k].charges = &charges_[k * count];
    }
  }

  /// @param lane that of `point` in `conserved`.
  void require_no_condensate(const Point<Real>& point, const Conserved<Real>& conserved, int lane = 0) const {
    if (conserved.has_condensate(lane))
      refuse_condensate(composition_, components_[conserved.condensed[static_cast<std::size_t>(lane)]], point);
  }

  /// Notes what the grids need for `point`; adapt_grids() acts on all the notes.
  /// @param stretch the largest factor by which p_L will be stretched, beyond the components' own.
  void plan_for(const Point<Real>& point, const Real& stretch = 1) {
    scale_masses(point.mass_scale);
    for (const auto& component : components_) {
      ThermalParameters<Real> thermal(component, point);
      condensation_.hold(component, thermal);
      if (is_absent(component, thermal.gap)) continue;
      if (component.is_thermal()) require_integrable(composition_, component, thermal);
      near_condensation_ = near_condensation_ || feels_its_pole(component, thermal.gap);
      grids_.plan_for(component, thermal, stretch);
    }
  }

  /// The same for the points of a panel. The needs vary slowly, except near condensation.
  void plan_for_panel(const PerNode<Real, Point<Real>>& points) {
    constexpr int last = panel_order<Real> - 1;
    near_condensation_ = false;
    for (const int j : {0, last / 2, last}) plan_for(points[j]);
    for (int j = 1; near_condensation_ && j < last; ++j) plan_for(points[j]);
  }

  /// Whether those points had a boson near condensation.
  [[nodiscard]] bool is_near_condensation() const { return near_condensation_; }

  void adapt_grids(const GridPlan& plan, bool may_coarsen) {
    // The sums of a massless component without a charge are made once for a grid, so its size does not matter.
    const auto varies = [](const Component<Real>& component) { return component.mass == 0 && component.charged; };
    grids_.meet(plan, may_coarsen,
                may_coarsen && (composition_.momentum_dependence() ||
                                std::any_of(components_.begin(), components_.end(), varies)));
  }
  void adapt_grids(bool may_coarsen) { adapt_grids(grids_.take_plan(), may_coarsen); }

  /// Samples every component at `point`, on grids that are adapted to it alone.
  void settle(const Point<Real>& point, Conserved<Real>& out, const Real& stretch = 1) {
    plan_for(point, stretch);
    adapt_grids(true);
    evaluate(&point, 1, out);
  }

  /// E = ∫ E f and ∂E/∂(−1/T) = ∫ E² r on the present grids, and the same for the charges, at one point or at as many
  /// as a Block has lanes.
  void evaluate(const Point<Real>* points, int count, Conserved<Real>& out) {
    out.place(points, count);
    scale_masses(points[count - 1].mass_scale);
    const std::size_t charges = points->mu.size();
    bool beyond_smallest_gap = false;
    Block<Real> energy{0};
    Block<Real> heat{0};
    for (std::size_t k = 0; k < components_.size(); ++k) {
      const auto& component = components_[k];
      ThermalParameters<Real, Block<Real>> thermal(
          component, out.at, out.at.mass_scale * composition_.particles()[component.particle].mass);
      if (component.may_condense()) {
        const Block<Real> free = thermal.gap;
        condensation_.hold(component, thermal);
        beyond_smallest_gap = beyond_smallest_gap || (thermal.gap - free).sum() > 0;
      }
      samplers_[k].take(component, thermal, count > 1, grids_.of(component), grids_.planner, modes_);
      const auto& s = samples(k);
      if (s.size == 0) continue;
      energy += s.norm * s.unit * s.energy;
      heat += s.norm * s.unit * s.unit * s.response_energy_squared;
    }
    out.values[0] = energy;
    out.susceptibility(0, 0) = heat;
    for (std::size_t c = 0; c < charges; ++c) sum_charge(c, out);
    for (int lane = 0; condensation_.is_continued() && beyond_smallest_gap && lane < energy.size(); ++lane) {
      const Point<Real>& point = points[lane % count];
      scale_masses(point.mass_scale);
      for (std::size_t k = 0; k < components_.size(); ++k) {
        if (components_[k].may_condense())
          condensation_.add_condensate(k, components_[k], samples(k).at(lane), point, lane, out);
      }
    }
    out.gross[0] = out.values[0];
  }

  /// The spectra of all components of the last evaluation.
  void collect(Spectra<Real>& spectra) const {
    spectra.reset(grids_.massive());
    for (const auto& sampler : samplers_) spectra.add(sampler.samples());
  }

 private:
  /// n_c = Σ q_c ∫ f, ∂n_c/∂(−1/T) = Σ q_c ∫ E r and ∂n_c/∂(μ_d/T) = Σ q_c q_d ∫ r, for one charge c and all d up to
  /// it.
  void sum_charge(std::size_t c, Conserved<Real>& out) const {
    Block<Real> net = Block<Real>(0), gross = net, with_energy = net;
    for (std::size_t d = 0; d <= c; ++d) {
      Block<Real> with_charge{0};
      for (std::size_t k = 0; k < components_.size(); ++k) {
        const auto& component = components_[k];
        const auto& s = samples(k);
        if (s.size == 0 || component.charges[c] == 0) continue;
        const Block<Real> weight = s.norm * component.charges[c] * component.stretch;
        with_charge += weight * Real(component.charges[d] * component.beta_ratio) * s.response;
        if (d > 0) continue;
        net += weight * s.sign * s.net_number;
        gross += abs(weight) * (abs(s.net_number) + s.response * s.cancelled);
        with_energy += weight * s.sign * s.unit * s.net_response_energy;
      }
      out.susceptibility(c + 1, d + 1) = out.susceptibility(d + 1, c + 1) = with_charge;
    }
    out.values[c + 1] = net;
    out.gross[c + 1] = gross;
    out.susceptibility(c + 1, 0) = out.susceptibility(0, c + 1) = with_energy;
  }

  void scale_masses(const Real& scale) {
    if (scale == mass_scale_) return;
    mass_scale_ = scale;
    for (auto& component : components_) component.mass = scale * composition_.particles()[component.particle].mass;
  }

  const Composition<Real>& composition_;
  SmallVector<Component<Real>> components_;
  SmallVector<Sampler<Real>> samplers_;
  SmallVector<Modes<Real>> modes_;
  Grids<Real> grids_;
  Condensation<Real> condensation_;
  ChargeBasis<Real> basis_;
  SmallVector<Real> charges_;
  Real mass_scale_ = 1;
  bool near_condensation_ = false;
};

}  // namespace kinmix::detail
