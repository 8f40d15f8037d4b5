/// @file
/// All components of a mixture at one temperature and one set of chemical potentials.
#pragma once

#include <cstddef>
#include <utility>

#include "kinmix/equilibrium/detail/charge_basis.hpp"
#include "kinmix/equilibrium/detail/integrals/spectrum.hpp"

namespace kinmix::detail {

/// The conserved densities (E, n₁, n₂, …) at a Point, and their derivatives by (−1/T, μ₁/T, μ₂/T, …).
template <class Real>
struct Conserved {
  PerCharge<Real> values;
  PerCharge<Real> gross;  ///< The sums of the magnitudes of their terms: what their rounding errors scale with.
  SmallMatrix<Real> susceptibility;
  std::size_t condensed = no_index;  ///< A component that is past the edge of condensation.
};

/// What the grid needs for one component, at z = m/T and gap = (m − μ)/T.
template <class Real>
GridNeeds needs_of(const GridPlanner& planner, const Component<Real>& component, const Real& z, const Real& gap) {
  if (!component.is_thermal())
    return planner.gaussian_needs(static_cast<double>(z), component.form == shapes::Form::cgc);
  const auto& statistics = *component.statistics;
  if (statistics.family() == Family::custom) return measured_needs(planner, statistics, z, gap, component.charged);
  return planner.needs(statistics.family(), static_cast<double>(z), static_cast<double>(gap), component.charged);
}

/// A workspace for integrals over a list of components. Each call of the library makes its own, so none is shared.
template <class Real>
class Ensemble {
 public:
  Ensemble(const Composition<Real>& composition, SmallVector<Component<Real>> components, const GridPlanner& planner)
      : composition_(composition),
        components_(std::move(components)),
        samples_(components_.size()),
        planner_(planner) {}

  /// The whole mixture, to the precision of the number type.
  explicit Ensemble(const Composition<Real>& composition)
      : Ensemble(composition, composition.towers(), GridPlanner(full_accuracy)) {}

  Ensemble(const Ensemble&) = delete;  // Components point into it.
  Ensemble& operator=(const Ensemble&) = delete;
  ~Ensemble() = default;

  static constexpr double full_accuracy = 0.693 * binary_digits<Real> - 1;

  [[nodiscard]] const Composition<Real>& composition() const { return composition_; }
  [[nodiscard]] const SmallVector<Component<Real>>& components() const { return components_; }
  [[nodiscard]] const Sample<Real>& sample(std::size_t component) const { return samples_[component]; }
  [[nodiscard]] const SharedGrid<Real>& massive_grid() const { return massive_grid_; }
  [[nodiscard]] const MomentumGrid<Real>& grid_of(std::size_t component) const {
    return *(components_[component].mass == 0 ? massless_grid_ : massive_grid_);
  }
  [[nodiscard]] const GridPlanner& planner() const { return planner_; }
  void set_planner(const GridPlanner& planner) { planner_ = planner; }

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

  /// The grids will also serve after free streaming has multiplied p/m by up to this.
  void set_blueshift(const Real& blueshift) { blueshift_ = blueshift; }

  /// Near condensation the densities vary as the square root of (m − μ)/T, which magnifies its rounding. That sets
  /// an edge for a given tolerance. With `continued`, a stiff condensate carries the densities on beyond it, so that an
  /// iteration may stray there; otherwise μ ≥ m is an error.
  void set_edge(const Real& tolerance, bool continued) {
    edge_ = square(2 * epsilon<Real>() / tolerance);
    continued_ = continued;
  }

  /// The smallest (m − μ)/T of a boson.
  [[nodiscard]] Real edge(const Component<Real>& component, const Level<Real>& level) const {
    const Real z = level.beta * component.mass;
    return min<Real>(max<Real>(edge_ * z * max<Real>(z, 1), 8 * level.rounding), z / 16);
  }

  void require_no_condensate(const Point<Real>& point, const Conserved<Real>& conserved) const {
    if (conserved.condensed == no_index) return;
    const auto& component = components_[conserved.condensed];
    fail<CondensationError>({"Bose condensation of ", name_of(component, Level<Real>(component, point).sign),
                             ": its chemical potential reaches its mass ", component.mass, " GeV"});
  }

  /// Notes what the grids need for `point`; adapt_grids() acts on all the notes.
  /// @param stretch the largest factor by which p_L will be stretched, beyond the components' own.
  void plan_for(const Point<Real>& point, const Real& stretch = 1) {
    scale_masses(point.mass_scale);
    for (const auto& component : components_) {
      const Level<Real> level = held_level(component, point);
      if (level.absent(component)) continue;
      const Real z = level.beta * component.mass;
      if (component.is_thermal()) check(component, level, z);
      GridNeeds needs = needs_of(planner_, component, z, level.gap);
      // The members between the lightest and the heaviest need no more than these two.
      if (const std::size_t members = level.members(component); members > 0) {
        const Real rise = z * (*component.tower)[members - 1].excess;
        needs.include(needs_of<Real>(planner_, component, z + rise, level.gap + rise));
      }
      near_edge_ = near_edge_ || (component.may_condense() && level.gap * slow_needs < 1);
      if (z > 0)
        planner_.avoid_imaginary_pole(
            needs, static_cast<double>(1 / (blueshift_ * max<Real>(stretch * component.stretch, 1))));
      (component.mass == 0 ? plan_.massless : plan_.massive).include(needs);
    }
  }

  /// The same for the points of a panel. The needs vary slowly, except near condensation.
  void plan_for_panel(const PerNode<Real, Point<Real>>& points) {
    constexpr int last = panel_order<Real> - 1;
    near_edge_ = false;
    for (const int j : {0, last / 2, last}) plan_for(points[j]);
    for (int j = 1; near_edge_ && j < last; ++j) plan_for(points[j]);
  }

  /// Whether those points had a boson near condensation.
  [[nodiscard]] bool is_near_edge() const { return near_edge_; }

  /// What the two grids need.
  struct Plan {
    GridNeeds massive;
    GridNeeds massless;
  };

  /// Hands over the notes, and starts new ones.
  Plan take_plan() { return std::exchange(plan_, {}); }

  void adapt_grids(const Plan& plan, bool may_coarsen) {
    adapt(massive_grid_, plan.massive, false, may_coarsen);
    adapt(massless_grid_, plan.massless, true, may_coarsen);
  }
  void adapt_grids(bool may_coarsen) { adapt_grids(take_plan(), may_coarsen); }

  /// Samples every component at `point`, on grids that are adapted to it alone.
  void settle(const Point<Real>& point, Conserved<Real>& out, const Real& stretch = 1) {
    plan_for(point, stretch);
    adapt_grids(true);
    evaluate(point, out);
  }

  /// Samples every component at `point`, on the present grids.
  void evaluate(const Point<Real>& point, Conserved<Real>& out) {
    scale_masses(point.mass_scale);
    const std::size_t charges = point.mu.size();
    out.values.reshape(charges + 1);
    out.gross.reshape(charges + 1);
    out.susceptibility.resize(charges + 1);
    bool past_edge = false;
    Real energy = 0;
    Real heat = 0;
    for (std::size_t k = 0; k < components_.size(); ++k) {
      const auto& component = components_[k];
      auto& s = samples_[k];
      const Level<Real> level = held_level(component, point);
      past_edge = past_edge || level.held;
      s.take(component, level, component.mass == 0 ? massless_grid_ : massive_grid_, planner_, modes_);
      if (s.size == 0) continue;
      energy += s.norm * s.unit * s.energy;
      heat += s.norm * s.unit * s.unit * s.response_energy_squared;
    }
    out.values[0] = energy;
    out.susceptibility(0, 0) = heat;
    for (std::size_t c = 0; c < charges; ++c) sum_charge(c, out);
    out.condensed = no_index;
    for (std::size_t k = 0; continued_ && past_edge && k < components_.size(); ++k) {
      if (components_[k].may_condense()) add_condensate(k, point, out);
    }
    out.gross[0] = out.values[0];
  }

  /// The spectrum of all components of the last evaluation.
  void collect(Spectrum<Real>& spectrum) const {
    spectrum.reset(massive_grid_);
    for (const auto& sample : samples_) spectrum.add(sample);
  }

  [[nodiscard]] const std::string& name_of(const Component<Real>& component, const Real& sign) const {
    return composition_.particles()[sign < 0 ? component.antiparticle : component.particle].name;
  }

  /// Beyond this (μ − m)/T, the temperature is lost in the rounding of the energy density at the default tolerance.
  static constexpr int deepest_fermi_sea = 1000;

 private:
  static constexpr int slow_needs = 2;  ///< Above (m − μ)/T = 1/this, the pole of a boson barely matters to the grid.

  /// Sets a charge's density, and its susceptibilities with the energy and the charges up to itself.
  void sum_charge(std::size_t c, Conserved<Real>& out) const {
    Real net = 0, gross = 0, with_energy = 0;
    for (std::size_t d = 0; d <= c; ++d) {
      Real with_charge = 0;
      for (std::size_t k = 0; k < components_.size(); ++k) {
        const auto& component = components_[k];
        const auto& s = samples_[k];
        if (s.size == 0 || !component.charged) continue;
        const Real weight = component.charges[c] * s.norm * component.stretch;
        with_charge += weight * component.charges[d] * component.coldness * s.response;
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

  [[nodiscard]] Level<Real> held_level(const Component<Real>& component, const Point<Real>& point) const {
    Level<Real> level(component, point);
    if (!component.may_condense()) return level;
    // A massless boson may sit at μ = 0, which rounding can put on the wrong side.
    if (continued_ || (component.mass == 0 && level.gap > -level.rounding - 1024 * epsilon<Real>())) {
      level.hold_at(edge(component, level));
    }
    return level;
  }

  /// Past the edge, the thermal particles are extrapolated linearly, and particles at rest grow steeply with the
  /// excess.
  KINMIX_DETAIL_HINT(cold) void add_condensate(std::size_t k, const Point<Real>& point, Conserved<Real>& out) const {
    const auto& component = components_[k];
    const Level<Real> level(component, point);
    const Real excess = edge(component, level) - level.gap;
    const auto& s = samples_[k];
    if (excess <= 0 || s.size == 0) return;
    const bool condensed = excess > (component.mass == 0 ? Real(level.rounding + 64 * epsilon<Real>()) : Real(0));
    if (condensed) out.condensed = k;
    const Real stiffness = condensed ? Real(256 * out.values[0] / s.unit) : Real(0);
    out.values[0] += excess * (s.norm * s.unit * s.net_response_energy + stiffness * component.mass);
    out.susceptibility(0, 0) += stiffness * square(component.mass);
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      const Real weight = component.charges[c] * component.stretch;
      const Real density = level.sign * weight * excess * (s.norm * s.response + stiffness);
      out.values[c + 1] += density;
      out.gross[c + 1] += abs(density);
      out.susceptibility(c + 1, 0) = out.susceptibility(0, c + 1) += level.sign * weight * stiffness * component.mass;
      for (std::size_t d = 0; d < point.mu.size(); ++d) {
        out.susceptibility(c + 1, d + 1) += weight * component.charges[d] * component.coldness * stiffness;
      }
    }
  }

  void check(const Component<Real>& component, const Level<Real>& level, const Real& z) const {
    const Real potential = component.mass - level.gap / level.beta;
    if (!isfinite(level.gap))
      fail<PrecisionError>({"T = ", 1 / level.beta, " GeV is beyond the range of the number type"});
    if (component.statistics->condenses() && (level.gap < 0 || (level.gap == 0 && z > 0))) {
      fail<CondensationError>({"Bose condensation of ", name_of(component, level.sign), ": its chemical potential ",
                               potential, " GeV is not below its mass ", component.mass, " GeV"});
    }
    if (level.gap < -deepest_fermi_sea) {
      fail<PrecisionError>({"(mu - m)/T = ", -level.gap, " for ", name_of(component, level.sign),
                            " at T = ", 1 / level.beta, " GeV is above the limit of ", deepest_fermi_sea});
    }
  }

  const Composition<Real>& composition_;
  SmallVector<Component<Real>> components_;
  SmallVector<Sample<Real>> samples_;
  SmallVector<Modes<Real>> modes_;
  GridPlanner planner_;
  SharedGrid<Real> massive_grid_;
  SharedGrid<Real> massless_grid_;
  Plan plan_;
  ChargeBasis<Real> basis_;
  SmallVector<Real> charges_;
  Real blueshift_ = 1;
  Real mass_scale_ = 1;
  Real edge_ = 0;
  bool continued_ = false;
  bool near_edge_ = false;
};

}  // namespace kinmix::detail
