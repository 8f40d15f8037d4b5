/// @file
/// The background's f_eq and r_eq on one velocity mode, at the nodes of a panel.
#pragma once

#include <cstddef>
#include <vector>

#include "kinmix/equilibrium/detail/integrals/mode_occupations.hpp"
#include "kinmix/response/detail/modes/signed_sum.hpp"
#include "kinmix/response/detail/modes/velocity_modes.hpp"

namespace kinmix::detail {

template <class Real>
class ModeEquilibrium {
 public:
  static constexpr int order = panel_order<Real>;

  Nodes<Real> energy;                       ///< E/m.
  Nodes<Real> transverse_speed;             ///< v_T.
  Nodes<Real> longitudinal_speed;           ///< v_L.
  SmallVector<Nodes<Real>> occupation;      ///< f_eq, in the sum for each density.
  SmallMatrix<Real, Nodes<Real>> response;  ///< Its derivatives by −1/T and each μ/T.

  explicit ModeEquilibrium(const Composition<Real>& composition)
      : densities_(1 + composition.charge_count()),
        massless_(composition, massless_components(composition), GridPlanner(Ensemble<Real>::full_accuracy)) {
    for (const auto& component : composition.each_alone()) {
      if (component.mass == 0) continue;
      std::size_t k = 0;
      while (k < groups_.size() && !is_alike<Real>(groups_[k].members[0], component, densities_ - 1, 1)) ++k;
      (k < groups_.size() ? groups_[k] : groups_.push_back({})).members.push_back(component);
    }
  }

  /// Before the first panel.
  void set_speeds(const SpeedGrid<Real>& speeds) { speeds_ = speeds; }

  /// Begins a panel.
  void begin(const LinearPanel<Real>& panel) {
    redshift_ = panel.total_redshift;
    for (int j = 0; j < order; ++j) beta_[j] = panel.points[j].beta;
    for (auto& group : groups_) {
      group.potential = Nodes<Real>(0);
      for (int j = 0; j < order; ++j) {
        for (std::size_t c = 0; c + 1 < densities_; ++c)
          group.potential[j] += panel.points[j].mu[c] * group.members[0].charges[c];
      }
    }
    if (!massless_.components().empty()) integrate_massless(panel);
    if (!groups_.empty()) tabulate();
  }

  /// Sets E/m = √(1 + p²/m²), the two components of the velocity, and the sums of f and r over the species for one
  /// mode.
  void take(const VelocityMode<Real>& mode) {
    const Nodes<Real> across = redshift_.transverse * mode.transverse;
    const Nodes<Real> along = redshift_.longitudinal * mode.longitudinal;
    const Nodes<Real> momentum_squared = across * across + along * along;
    energy = (momentum_squared + mode.rest).sqrt();
    const Nodes<Real> per_energy = Real(1) / energy;
    transverse_speed = across * per_energy;
    longitudinal_speed = along * per_energy;
    occupation.reshape(densities_);
    response.resize(densities_);
    mode.rest == 0 ? take_massless(per_energy) : interpolate(momentum_squared.sqrt());
  }

 private:
  /// Massive species with the same charges and statistics.
  struct Group {
    SmallVector<Component<Real>> members;
    Nodes<Real> potential;
  };

  static SmallVector<Component<Real>> massless_components(const Composition<Real>& composition) {
    SmallVector<Component<Real>> result;
    for (const auto& component : composition.components()) {
      if (component.mass == 0) result.push_back(component);
    }
    return result;
  }

  /// (E, n) and χ of the massless species at the nodes.
  void integrate_massless(const LinearPanel<Real>& panel) {
    massless_densities_.reshape(densities_);
    massless_susceptibility_.resize(densities_);
    massless_.plan_for_panel(panel.points);
    massless_.adapt_grids(true);
    for (int j = 0; j < order; j += Block<Real>::size()) {
      massless_.evaluate(&panel.points[j], Block<Real>::size(), conserved_);
      for (std::size_t a = 0; a < densities_; ++a) {
        conserved_.values[a].store(&massless_densities_[a][j]);
        for (std::size_t b = 0; b < densities_; ++b)
          conserved_.susceptibility(a, b).store(&massless_susceptibility_(a, b)[j]);
      }
    }
  }

  /// Along a direction whose momenta have been multiplied by e, the sums are the isotropic ones over e³, or over e⁴.
  void take_massless(const Nodes<Real>& per_energy) {
    const Nodes<Real> cube = per_energy * per_energy * per_energy;
    for (std::size_t a = 0; a < densities_; ++a) {
      const Nodes<Real> factor = a == 0 ? Nodes<Real>(cube * per_energy) : cube;
      occupation[a] = massless_densities_[a] * factor;
      for (std::size_t b = 0; b < densities_; ++b) response(a, b) = massless_susceptibility_(a, b) * factor;
    }
  }

  /// Calls `visit(index, sum)` for each of `occupation` and `response`.
  template <class Visit>
  void for_each_sum(const Visit& visit) {
    for (std::size_t a = 0; a < densities_; ++a) {
      visit(a, occupation[a]);
      for (std::size_t b = 0; b < densities_; ++b) visit((a + 1) * densities_ + b, response(a, b));
    }
  }

  Real* row_of(int node, std::size_t sum) {
    return &table_[(static_cast<std::size_t>(node) * densities_ * (densities_ + 1) + sum) * speeds_.size()];
  }

  /// The sums of add_group() at every speed of the table.
  void tabulate() {
    table_.resize(order * densities_ * (densities_ + 1) * speeds_.size());
    for (std::size_t point = 0; point < speeds_.size(); ++point) {
      const Real squared = square(speeds_[point]);
      energy = Nodes<Real>(Real(sqrt(1 + squared)));
      sums_.assign(densities_ * (densities_ + 1), {});
      for (const auto& group : groups_) add_group(group, squared / (energy + Real(1)));
      for (std::size_t sum = 0; sum < sums_.size(); ++sum) {
        const Nodes<Real> values = sums_[sum].net();
        for (int j = 0; j < order; ++j) row_of(j, sum)[point] = values[j];
      }
    }
  }

  void interpolate(const Nodes<Real>& u) {
    const Nodes<Real> positions = speeds_.positions(u);
    for (int j = 0; j < order; ++j) {
      const auto stencil = speeds_.stencil(positions[j]);
      for_each_sum([&](std::size_t sum, Nodes<Real>& values) { values[j] = stencil(row_of(j, sum)); });
    }
  }

  /// Adds Σ g m³ f (m, q) and Σ g m³ r (m, q)(E, q) over the members, all of which move at one speed.
  void add_group(const Group& group, const Nodes<Real>& kinetic) {
    Nodes<Real> number{0}, mass = number, r = number, r_mass = number, r_mass_squared = number;
    for (const auto& member : group.members) {
      const Real& m = member.mass;
      const auto [f, one] =
          occupations_at(*member.statistics, Nodes<Real>(beta_ * (m - group.potential + kinetic * m)));
      const Real weight = member.weight * m * m * m;
      number += f * weight;
      mass += f * Real(weight * m);
      r += one * weight;
      r_mass += one * Real(weight * m);
      r_mass_squared += one * Real(weight * m * m);
    }
    const auto slope = [&](std::size_t a, std::size_t b) -> auto& { return sums_[(a + 1) * densities_ + b]; };
    sums_[0].add(mass);
    slope(0, 0).add(r_mass_squared * energy);
    const Real* charges = group.members[0].charges;
    for (std::size_t a = 1; a < densities_; ++a) {
      const Real& q = charges[a - 1];
      if (q == 0) continue;
      sums_[a].add(number * q);
      slope(0, a).add(r_mass * q);
      slope(a, 0).add(r_mass * energy * q);
      for (std::size_t b = 1; b < densities_; ++b) slope(a, b).add(r * Real(q * charges[b - 1]));
    }
  }

  std::size_t densities_;
  SmallVector<Group> groups_;
  SpeedGrid<Real> speeds_{1, 0, 1};
  std::vector<Real> table_;                         ///< The sums of the massive species, for each node at all speeds.
  SmallVector<SignedSum<Real, Nodes<Real>>> sums_;  ///< Those at one speed, in the order of for_each_sum.
  Ensemble<Real> massless_;
  Conserved<Real> conserved_;
  SmallVector<Nodes<Real>> massless_densities_;
  SmallMatrix<Real, Nodes<Real>> massless_susceptibility_;
  Axes<Nodes<Real>> redshift_;
  Nodes<Real> beta_;
};

}  // namespace kinmix::detail
