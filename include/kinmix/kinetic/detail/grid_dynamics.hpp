/// @file
/// The kinetic theory with a relaxation time that depends on the momentum. The damping then depends on a particle's
/// path, so there is no kernel, and f lives on a plane of comoving momenta.
///
/// Most sweeps solve only one quarter of the modes. What that rule misses hardly changes from sweep to sweep, so it is
/// added as the last sweep over the whole plane found it (a defect correction). The sweep that ends a panel is always
/// over the whole plane, so the quarter changes the cost and not the result. It halves the modes that are solved.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/kinetic/detail/kinetic_dynamics.hpp"
#include "kinmix/kinetic/detail/modes/species_modes.hpp"
#include "kinmix/kinetic/detail/star_matcher.hpp"

namespace kinmix::detail {

template <class Real>
class GridDynamics final : public Dynamics<Real> {
 public:
  static constexpr int order = panel_order<Real>;
  static constexpr int last = order - 1;

  KINMIX_DETAIL_HINT(cold)
  explicit GridDynamics(const KineticProblem<Real>& problem)
      : data_(problem.data),
        charges_(*data_.composition),
        star_(*data_.composition, stays_neutral(problem), problem.tolerance),
        first_(problem.start.pressures),
        outlook_(outlook_of(data_.geometry, data_.tau, problem.tau_end)),
        accuracy_(problem.accuracy()),
        plan_{problem.initial_conditions.blueshift, 1, problem.initial_conditions.refinement},
        planner_(static_cast<double>(4 - log(accuracy_))),
        sums_(star_.size()),
        defect_(star_.size()) {}

  /// With g = (E/T)^γ, massless particles below the energy t^(1/γ) have relaxed after the time t. For bosons, T* then
  /// changes as t^(3/γ − 1).
  [[nodiscard]] bool starts_abruptly() const override { return true; }

  /// f* at the start solves the equations of a panel without width.
  KINMIX_DETAIL_HINT(cold)
  typename Dynamics<Real>::Start start(const PanelState<Real>& panel, const Equilibrium<Real>& equilibrium) override {
    const Point<Real>& landau = panel.points.last();
    follow_basis(charges_, panel);
    Real fastest = 0;
    for (const auto& component : charges_.components()) {
      species_.emplace_back(data_, component, landau, outlook_, plan_, planner_);
      const Real energy = landau.beta * component.mass;
      const auto time = [&](const Real& x) -> Real { return component.factor * dependence()(Block<Real>(x))[0]; };
      slowest_ = max<Real>(slowest_, time(energy + 3));
      fastest = max<Real>(fastest, 1 / time(energy + 1));
    }
    stage_ = {Nodes<Real>(0), Nodes<Real>(landau.beta), {Nodes<Real>(1), Nodes<Real>(1)}, {}};
    for (int j = 0; j < order; ++j) stage_.targets[j] = landau;
    star_.start_from(landau, panel);
    star_.predict(panel, stage_.targets);
    for (Real change = 1; change > accuracy_ / 64 || !settled_;) {
      const bool first = sweeps_ == 0;
      sweep(first, change);
      if (first || settled_) require_resolved();
      change = match(Nodes<Real>(panel.energy[last]), Nodes<Real>(1), panel.charges);
      if (first) settled_ = square(change) < accuracy_;
      if (sweeps_ > most_sweeps || !isfinite(change))
        fail<NoEquilibriumError>({"no equilibrium f* balances the collisions of the start; the search ended at T* = ",
                                  1 / star_.points().last().beta, " GeV"});
    }
    star_.start_from(star_.points().last(), panel);
    return {first_stresses(first_, equilibrium), panel.rate(last) * fastest};
  }

  void begin(const PanelState<Real>& panel) override {
    follow_basis(charges_, panel);
    star_.predict(panel, panel.points);
    stage_.redshift = {panel.redshift.transverse * redshift_.transverse,
                       panel.redshift.longitudinal * redshift_.longitudinal};
    defect_ = Sums(star_.size());
    sweeps_ = 0;
    settled_ = false;
  }

  Real update(const PanelState<Real>& panel, Nodes<Real>& loss) override {
    stage_.optical_depth = panel.optical_depth();
    for (int j = 0; j < order; ++j) stage_.beta[j] = panel.points[j].beta;
    sweep(panel.may_be_final, sweeps_ == 0 ? Real(1) : panel.residual);
    loss = loss_of(panel, sums_.total);
    return match(panel.energy_after(loss) * panel.dilution, panel.dilution, panel.charges);
  }

  /// π and Π from the excess of f over f*.
  PanelStresses<Real> finish(const PanelState<Real>& panel) override {
    require_resolved();
    PanelStresses<Real> result;
    result.longitudinal = sums_.total.longitudinal;
    result.transverse = sums_.total.transverse;
    RelaxationOperator<Real> typical;
    typical.set(panel.optical_depth(slowest_));
    add_excess_noise(panel, typical, result);
    star_.finish(panel, sums_.excess, sums_.density_excess, result);
    return result;
  }

  void record(const PanelState<Real>& panel, PanelRecord<Real>& record) const override { star_.record(panel, record); }

  /// Makes the last node the start, and asks for a new plan if f* has outgrown a plane.
  void accept(const PanelState<Real>& panel) override {
    star_.accept(panel);
    redshift_ = {stage_.redshift.transverse[last], stage_.redshift.longitudinal[last]};
    for (std::size_t k = 0; k < species_.size(); ++k) {
      species_[k].advance();
      Extent<Real> needed;
      const auto& component = charges_.components()[k];
      include_thermal(needed, planner_, component, ThermalParameters<Real>(component, star_.points().last()),
                      redshift_);
      require_planned<Real>(species_[k].outgrown_by(needed) * plan_.blueshift, plan_.blueshift);
    }
  }

 private:
  static constexpr int most_sweeps = 200;  ///< Limited steps cross any distance between T* and T in fewer.
  static constexpr int patience = 6;       ///< Sweeps that are slower to settle may be misled by the quarter.

  /// The integrals of the whole mixture.
  struct Sums {
    explicit Sums(std::size_t conditions)
        : density_excess(conditions - 1, Nodes<Real>(0)), balance(conditions, Nodes<Real>(0)) {}

    void add(const Real& factor, const Sums& other) {
      total.add(factor, other.total);
      excess.add(factor, other.excess);
      for (std::size_t c = 0; c < density_excess.size(); ++c) density_excess[c] += other.density_excess[c] * factor;
      for (std::size_t a = 0; a < balance.size(); ++a) balance[a] += other.balance[a] * factor;
    }

    Pressures<Real> total;
    Pressures<Real> excess;                   ///< Of f − f*,
    SmallVector<Nodes<Real>> density_excess;  ///< and its charge densities.
    SmallVector<Nodes<Real>> balance;  ///< c̄ ∫ (τ_eq/τ_s) (f − f*) (E, q), less the charge densities of f.
  };

  [[nodiscard]] const MomentumDependence<Real>& dependence() const { return data_.composition->momentum_dependence(); }

  /// Solves the modes for the present f*. With Q₀ the sum over the first quarter and Q that over all, the result is
  /// 4Q₀ + (Q − 4Q₀), where the bracket is from the last sweep over the whole plane.
  /// @param change what the last sweep made. Once it is below √accuracy, the bracket is as good as final.
  void sweep(bool whole, const Real& change) {
    const bool settles = !settled_ && square(change) < accuracy_;
    settled_ = settled_ || settles;
    const bool overdue = ++sweeps_ % patience == 0 && !settled_;
    whole = whole || settles || overdue;
    stage_.targets = star_.points();
    for (int j = 0; j < order; ++j) charges_.plan_for(stage_.targets[j]);  // It refuses a condensate.
    if (star_.is_moving()) star_.clear_matrix();
    Sums first(star_.size());
    Sums others = first;
    std::vector<Pressures<Real>> errors;
    for (std::size_t k = 0; k < species_.size(); ++k)
      errors.push_back(add_species(charges_.components()[k], species_[k], first, whole ? &others : nullptr));
    sums_ = whole ? others : defect_;
    sums_.add(whole ? 1 : 4, first);
    if (!whole) return;
    defect_ = others;
    defect_.add(-3, first);
    coarse_error_ = 0;
    for (const auto& error : errors) {
      coarse_error_ = max<Real>({coarse_error_, largest(error.longitudinal, sums_.total.longitudinal),
                                 largest(error.transverse, sums_.total.transverse)});
    }
  }

  /// Adds the first quarter of a component, and the `others` unless that is null. Returns the coarse_error of its
  /// pressures then.
  Pressures<Real> add_species(const Component<Real>& component, SpeciesModes<Real>& species, Sums& first,
                              Sums* others) {
    constexpr int sparseness = 16;  // Newton's matrix needs three digits, which four times the step gives.
    solver_.prepare(component, dependence(), stage_, planner_);
    const bool charged = component.charged && star_.size() > 1;
    const Nodes<Real> dilution = square(stage_.redshift.transverse) * stage_.redshift.longitudinal;
    Quarters<Nodes<Real>> longitudinal, transverse;
    for (std::size_t quarter = 0; quarter < (others == nullptr ? 1 : longitudinal.size()); ++quarter) {
      species.relax(quarter, charged, solver_, mode_sums_, [&](const Block<Real>& weight) {
        if (star_.is_moving()) mode_sums_.add_slopes(solver_, weight * Real(sparseness), slowest_, charged);
      });
      const ModeIntegrals<Real> part = mode_sums_.take(component.mass, dilution);
      add_part(component, part, quarter == 0 ? first : *others);
      longitudinal[quarter] = part.total.longitudinal;
      transverse[quarter] = part.total.transverse;
    }
    if (star_.is_moving()) add_slopes(component, mode_sums_.take_slopes(dilution));
    return others == nullptr ? Pressures<Real>{}
                             : Pressures<Real>{coarse_error(longitudinal), coarse_error(transverse)};
  }

  /// A component adds its number times q to each charge density.
  void add_part(const Component<Real>& component, const ModeIntegrals<Real>& part, Sums& sums) const {
    sums.total.add(Real(1), part.total);
    sums.excess.add(Real(1), part.excess);
    sums.balance[0] += part.lost_energy * slowest_;
    for (std::size_t c = 0; c < sums.density_excess.size(); ++c) {
      sums.density_excess[c] += part.excess_number * component.charges[c];
      sums.balance[c + 1] += (part.lost_number * slowest_ - part.number) * component.charges[c];
    }
  }

  /// A component's μ* is q·μ*, and its share of each density is q times its number.
  void add_slopes(const Component<Real>& component, const ModeSlopes<Real>& slopes) {
    const auto charge = [&](std::size_t a) -> Real { return a == 0 ? Real(1) : component.charges[a - 1]; };
    for (std::size_t a = 0; a < star_.size(); ++a) {
      for (std::size_t b = 0; b < star_.size(); ++b) {
        const NodeMatrix<Real>& part = slopes[(a == 0 ? 0U : 2U) + (b == 0 ? 0U : 1U)];
        for (int j = 0; j < order; ++j) star_.add_slopes(a, j, b, part[j] * Real(charge(a) * charge(b)));
      }
    }
  }

  /// One Newton step on the equation of StarMatcher, with (E, n) from the conservation laws.
  Real match(const Nodes<Real>& energy, const Nodes<Real>& dilution, const PerCharge<Real>& charges) {
    star_.residual(0) = energy - sums_.total.energies() + sums_.balance[0];
    for (std::size_t c = 1; c < star_.size(); ++c) star_.residual(c) = dilution * charges[c - 1] + sums_.balance[c];
    return star_.step();
  }

  void require_resolved() const {
    const Real finer = plane_refinement(coarse_error_, accuracy_);
    if (finer > 1) throw Replan<Real>{plan_.blueshift, 1, plan_.refinement * finer};
  }

  const InitialData<Real>& data_;
  Ensemble<Real> charges_;  ///< The components, with their charges in the panel's basis.
  StarMatcher<Real> star_;
  Pressures<Real> first_;
  Axes<Nodes<Real>> outlook_;
  Real accuracy_;
  Replan<Real> plan_;
  GridPlanner planner_;
  std::vector<SpeciesModes<Real>> species_;
  Real slowest_ = 0;           ///< c̄.
  Axes<Real> redshift_{1, 1};  ///< At the panel's start.
  Stage<Real> stage_;
  ModeSolver<Real> solver_;
  ModeSums<Real> mode_sums_;
  Sums sums_;
  Sums defect_;            ///< Q − 4Q₀.
  int sweeps_ = 0;         ///< On this panel.
  bool settled_ = false;   ///< The defect is from a state close to the solution.
  Real coarse_error_ = 0;  ///< Of the pressures, at twice the step.
};

}  // namespace kinmix::detail
