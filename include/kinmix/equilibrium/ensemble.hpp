/// @file
/// All components of a mixture at a temperature and a set of chemical potentials, or at a block of such points.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "kinmix/equilibrium/detail/charge_basis.hpp"
#include "kinmix/equilibrium/detail/integrals/sampler.hpp"
#include "kinmix/equilibrium/detail/integrals/spectrum.hpp"

namespace kinmix::detail {

/// The conserved densities (E, n₁, n₂, …), and their derivatives by (−1/T, μ₁/T, μ₂/T, …). Each lane is for one of the
/// points of an evaluation; a single point fills them all.
template <class Real>
struct Conserved {
  Point<Block<Real>> at;
  int points = 1;
  PerCharge<Block<Real>> values;
  PerCharge<Block<Real>> gross;  ///< The sums of the magnitudes of their terms: what their rounding errors scale with.
  BlockMatrix<Real> susceptibility;
  std::array<std::size_t, block_size<Real>> condensed;  ///< A component that is past the edge of condensation.

  [[nodiscard]] bool has_condensate(int lane = 0) const {
    return condensed[static_cast<std::size_t>(lane)] != no_index;
  }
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
      : composition_(composition), components_(std::move(components)), planner_(planner) {
    samplers_.reshape(components_.size());
  }

  /// The whole mixture, to the precision of the number type.
  explicit Ensemble(const Composition<Real>& composition)
      : Ensemble(composition, composition.towers(), GridPlanner(full_accuracy)) {}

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
  template <class Value>
  [[nodiscard]] Value edge(const Level<Real, Value>& level) const {
    const Value z = level.beta * level.mass;
    const Value resolved = higher(Value(z * edge_ * higher(z, Real(1))), Value(level.rounding * Real(8)));
    return lower(resolved, Value(z * Real(Real(1) / 16)));
  }

  /// @param lane that of `point` in `conserved`.
  void require_no_condensate(const Point<Real>& point, const Conserved<Real>& conserved, int lane = 0) const {
    if (!conserved.has_condensate(lane)) return;
    const auto& component = components_[conserved.condensed[static_cast<std::size_t>(lane)]];
    fail<CondensationError>({"Bose condensation of ", name_of(component, Level<Real>(component, point).sign),
                             ": its chemical potential reaches its mass ", component.mass, " GeV"});
  }

  /// Notes what the grids need for `point`; adapt_grids() acts on all the notes.
  /// @param stretch the largest factor by which p_L will be stretched, beyond the components' own.
  void plan_for(const Point<Real>& point, const Real& stretch = 1) {
    scale_masses(point.mass_scale);
    for (const auto& component : components_) {
      Level<Real> level(component, point);
      hold(component, level);
      if (is_absent(component, level.gap)) continue;
      const Real z = level.beta * component.mass;
      if (component.is_thermal()) check(component, level, z);
      GridNeeds needs = needs_of(planner_, component, z, level.gap);
      // The members between the lightest and the heaviest need no more than these two.
      if (const std::size_t members = present_members(component, z, level.gap); members > 0) {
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
    // The sums of a massless component without a charge are made once for a grid, so its size does not matter.
    const auto varies = [](const Component<Real>& component) { return component.mass == 0 && component.charged; };
    adapt(massless_grid_, plan.massless, true,
          may_coarsen &&
              (composition_.momentum_dependence() || std::any_of(components_.begin(), components_.end(), varies)));
  }
  void adapt_grids(bool may_coarsen) { adapt_grids(take_plan(), may_coarsen); }

  /// Samples every component at `point`, on grids that are adapted to it alone.
  void settle(const Point<Real>& point, Conserved<Real>& out, const Real& stretch = 1) {
    plan_for(point, stretch);
    adapt_grids(true);
    evaluate(&point, 1, out);
  }

  /// Samples every component on the present grids, at one point or at as many as a Block has lanes.
  void evaluate(const Point<Real>* points, int count, Conserved<Real>& out) {
    gather(points, count, out);
    scale_masses(points[count - 1].mass_scale);
    const std::size_t charges = points->mu.size();
    bool past_edge = false;
    out.values.reshape(charges + 1);
    out.gross.reshape(charges + 1);
    out.susceptibility.resize(charges + 1);
    Block<Real> energy{0};
    Block<Real> heat{0};
    for (std::size_t k = 0; k < components_.size(); ++k) {
      const auto& component = components_[k];
      Levels<Real> level(component, out.at, out.at.mass_scale * composition_.particles()[component.particle].mass);
      if (component.may_condense()) {
        const Block<Real> free = level.gap;
        hold(component, level);
        past_edge = past_edge || (level.gap - free).sum() > 0;
      }
      samplers_[k].take(component, level, count > 1, component.mass == 0 ? massless_grid_ : massive_grid_, planner_,
                        modes_);
      const auto& s = samples(k);
      if (s.size == 0) continue;
      energy += s.norm * s.unit * s.energy;
      heat += s.norm * s.unit * s.unit * s.response_energy_squared;
    }
    out.values[0] = energy;
    out.susceptibility(0, 0) = heat;
    for (std::size_t c = 0; c < charges; ++c) sum_charge(c, out);
    out.condensed.fill(no_index);
    for (int lane = 0; continued_ && past_edge && lane < energy.size(); ++lane) {
      for (std::size_t k = 0; k < components_.size(); ++k) add_condensate(k, points[lane % count], lane, out);
    }
    out.gross[0] = out.values[0];
  }

  /// The spectra of all components of the last evaluation.
  void collect(Spectra<Real>& spectra) const {
    spectra.reset(massive_grid_);
    for (const auto& sampler : samplers_) spectra.add(sampler.samples());
  }

  [[nodiscard]] const std::string& name_of(const Component<Real>& component, const Real& sign) const {
    return composition_.particles()[sign < 0 ? component.antiparticle : component.particle].name;
  }

  /// Beyond this (μ − m)/T, the temperature is lost in the rounding of the energy density at the default tolerance.
  static constexpr int deepest_fermi_sea = 1000;

 private:
  static constexpr int slow_needs = 2;  ///< Above (m − μ)/T = 1/this, the pole of a boson barely matters to the grid.

  /// Puts the points into the lanes.
  static void gather(const Point<Real>* points, int count, Conserved<Real>& out) {
    out.points = count;
    out.at.mu.reshape(points->mu.size());
    for (int lane = 0; lane < count; ++lane) {
      const Point<Real>& point = points[lane];
      set_from(lane, out.at.beta, point.beta);
      set_from(lane, out.at.mass_scale, point.mass_scale);
      for (std::size_t c = 0; c < point.mu.size(); ++c) set_from(lane, out.at.mu[c], point.mu[c]);
    }
  }

  /// Sets a charge's density, and its susceptibilities with the energy and the charges up to itself.
  void sum_charge(std::size_t c, Conserved<Real>& out) const {
    Block<Real> net = Block<Real>(0), gross = net, with_energy = net;
    for (std::size_t d = 0; d <= c; ++d) {
      Block<Real> with_charge{0};
      for (std::size_t k = 0; k < components_.size(); ++k) {
        const auto& component = components_[k];
        const auto& s = samples(k);
        if (s.size == 0 || component.charges[c] == 0) continue;
        const Block<Real> weight = s.norm * component.charges[c] * component.stretch;
        with_charge += weight * Real(component.charges[d] * component.coldness) * s.response;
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

  /// Keeps a boson at the edge of condensation, if it may be beyond.
  template <class Value>
  void hold(const Component<Real>& component, Level<Real, Value>& level) const {
    if (!component.may_condense() || !(continued_ || component.mass == 0)) return;
    // A massless boson may sit at μ = 0, which rounding can put on the wrong side.
    const Value rounded = below(Real(-1024 * epsilon<Real>()), Value(level.gap + level.rounding));
    level.hold_at(continued_ ? edge(level) : where(rounded, edge(level), level.gap));
  }

  /// Past the edge, the thermal particles are extrapolated linearly, and particles at rest grow steeply with the
  /// excess.
  KINMIX_DETAIL_HINT(cold)
  void add_condensate(std::size_t k, const Point<Real>& point, int lane, Conserved<Real>& out) {
    const auto& component = components_[k];
    if (!component.may_condense()) return;
    scale_masses(point.mass_scale);
    const Level<Real> level(component, point);
    const Real excess = edge(level) - level.gap;
    const Sample<Real> s = samples(k).at(lane);
    if (excess <= 0 || s.size == 0) return;
    const bool condensed = excess > (component.mass == 0 ? Real(level.rounding + 64 * epsilon<Real>()) : Real(0));
    if (condensed) out.condensed[static_cast<std::size_t>(lane)] = k;
    const auto chi = [&](std::size_t a, std::size_t b) -> Real& { return out.susceptibility(a, b)[lane]; };
    const Real stiffness = condensed ? Real(256 * out.values[0][lane] / s.unit) : Real(0);
    out.values[0][lane] += excess * (s.norm * s.unit * s.net_response_energy + stiffness * component.mass);
    chi(0, 0) += stiffness * square(component.mass);
    for (std::size_t c = 0; c < point.mu.size(); ++c) {
      const Real weight = component.charges[c] * component.stretch;
      const Real density = level.sign * weight * excess * (s.norm * s.response + stiffness);
      out.values[c + 1][lane] += density;
      out.gross[c + 1][lane] += abs(density);
      chi(c + 1, 0) = chi(0, c + 1) += level.sign * weight * stiffness * component.mass;
      for (std::size_t d = 0; d < point.mu.size(); ++d)
        chi(c + 1, d + 1) += weight * component.charges[d] * component.coldness * stiffness;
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
  SmallVector<Sampler<Real>> samplers_;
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
