/// @file
/// Moments of each particle's streamed isotropic distribution.
#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/equilibrium/detail/ensemble/ensemble.hpp"
#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/policies/detail/geometry.hpp"
#include "kinmix/streaming/detail/energy_powers.hpp"
#include "kinmix/streaming/detail/moment_kernel.hpp"

namespace kinmix::detail {

/// M(n, l) = g ∫ d³p/(2πħc)³ Eⁿ⁻¹ p_L²ˡ f. With `transverse`, n = 0 and l = 1, p_T²/2 takes the place of p_L².
struct MomentOrder {
  int n;
  int l;
  bool transverse = false;

  [[nodiscard]] int power() const { return n - 1 + 2 * l; }
};

constexpr int highest_moment_order = 60;
constexpr int highest_longitudinal_order = 20;

inline void require_valid(const MomentOrder& order) {
  if (std::abs(order.n) > highest_moment_order) {
    reject({"moment n"}, order.n, {"must be between ", -highest_moment_order, " and ", highest_moment_order});
  }
  if (order.l < 0 || order.l > highest_longitudinal_order)
    reject({"moment l"}, order.l, {"must be between 0 and ", highest_longitudinal_order});
}

/// N, E, P_L and P_T.
inline std::vector<MomentOrder> species_state_orders() { return {{1, 0}, {2, 0}, {0, 1}, {0, 1, true}}; }

/// Names the values of a MomentSampler for species_state_orders().
template <class Real>
std::vector<SpeciesState<Real>> as_species_states(const Composition<Real>& composition,
                                                  const std::vector<Real>& values) {
  std::vector<SpeciesState<Real>> result;
  for (const auto& particle : composition.particles()) {
    const Real* own = &values[4 * result.size()];
    result.push_back({particle.name, own[0], own[1], own[2], own[3]});
  }
  return result;
}

/// The accuracy of the integrals in a curve of moments. The planner's estimates leave out factors of a few hundred.
template <class Real>
Real moment_e_folds(const Real& tolerance) {
  return min<Real>(6 - log(tolerance), Real(Ensemble<Real>::full_accuracy));
}

/// A planner for the powers of the energy that these moments have.
template <class Real>
GridPlanner moment_planner(const std::vector<MomentOrder>& orders, const NotDeduced<Real>& e_folds) {
  int lowest = 0;
  int highest = 0;
  for (const auto& order : orders) {
    lowest = (std::min)(lowest, order.power());
    highest = (std::max)({highest, order.power(), -order.n});
  }
  return GridPlanner(static_cast<double>(e_folds), lowest, highest);
}

/// Refuses a moment of the component k that diverges at p = 0.
template <class Real>
void require_convergent(const Ensemble<Real>& ensemble, std::size_t k, const MomentOrder& order) {
  const auto& component = ensemble.components()[k];
  // Without mass the integrand goes as p^(2 + power) at small p, and has a further 1/p for a boson at μ = 0.
  const bool singular = component.is_thermal() ? component.statistics->condenses() && ensemble.sample(k).gap == 0
                                               : component.form == shapes::Form::cgc;
  if (component.mass == 0 && order.power() + 3 <= (singular ? 1 : 0)) {
    reject({"moment"}, message({order.n, ":", order.l}),
           {"diverges at small momenta for the massless ", ensemble.composition().name_of(component, 1)});
  }
}

/// Streams the moments: M(n, l) = a²ˡ⁺¹ ∫dε Eⁿ⁻²⁺²ˡ v²ˡ K(n, l), with the K of moment_kernel at x = v²(1 − a²). A
/// redshift in all directions comes first, as in StreamingTable.
template <class Real>
class MomentSampler {
 public:
  /// @param components one for each particle.
  MomentSampler(const Composition<Real>& composition, SmallVector<Component<Real>> components,
                std::vector<MomentOrder> orders, const Real& e_folds = Real(Ensemble<Real>::full_accuracy))
      : orders_(std::move(orders)),
        ensemble_(composition, std::move(components), moment_planner<Real>(orders_, e_folds)) {}

  [[nodiscard]] std::size_t size() const { return ensemble_.components().size() * orders_.size(); }

  /// The same as operator() for components that are isotropic, and without a redshift.
  const std::vector<Real>& isotropic(const Point<Real>& point) {
    ensemble_.settle(point, conserved_);
    values_.assign(size(), Real(0));
    for (std::size_t k = 0; k < ensemble_.components().size(); ++k) integrate_isotropic(k);
    return values_;
  }

  /// Every order for the first particle, then for the second, and so on.
  const std::vector<Real>& operator()(const Point<Real>& point, const Axes<Real>& redshift = {1, 1},
                                      const Real& mass_growth = 1) {
    const Real stretch = redshift.longitudinal / redshift.transverse;
    shrink_ = redshift.transverse / mass_growth;
    mass_growth_ = mass_growth;
    ensemble_.grids().blueshift = max<Real>(shrink_ * max<Real>(stretch, 1), 1);
    ensemble_.settle(point, conserved_);
    values_.assign(size(), Real(0));
    for (std::size_t m = 0; m < orders_.size(); ++m) {
      Real tabulated = -1;
      for (std::size_t k = 0; k < ensemble_.components().size(); ++k) {
        const Real a = stretch * ensemble_.components()[k].stretch;
        if (a != std::exchange(tabulated, a)) kernels_.clear();
        values_[k * orders_.size() + m] = integrate(k, orders_[m], a);
      }
    }
    return values_;
  }

 private:
  static Real kernel(const MomentOrder& order, const Real& speed_squared, const Real& rest, const Real& a) {
    const Real q = sqrt(rest + speed_squared * a * a);
    const Real x = speed_squared * (1 - a) * (1 + a);
    const Real angular = moment_kernel(order.n, order.l, q, x);
    if (order.transverse) return a * speed_squared * (moment_kernel(0, 0, q, x) - angular) / 2;
    return a * integer_power<Real>(speed_squared * a * a, order.l) * angular;
  }

  [[nodiscard]] Real shrunk_kernel(const MomentOrder& order, const Real& speed_squared, const Real& rest,
                                   const Real& a) const {
    if (shrink_ == 1 && mass_growth_ == 1) return kernel(order, speed_squared, rest, a);
    const Real moving = speed_squared * square(shrink_);
    const Real g2 = rest + moving;
    return integer_power<Real>(shrink_ * mass_growth_, 3) *
           integer_power<Real>(mass_growth_ * sqrt(g2), order.power()) * kernel(order, moving / g2, rest / g2, a);
  }

  /// ∫ f E^power v²ˡ/(2l + 1) for every order, since without streaming the angular integral is 1/(2l + 1).
  void integrate_isotropic(std::size_t k) {
    if (ensemble_.sample(k).size == 0) return;
    powers_.reset(ensemble_, k);
    for (std::size_t m = 0; m < orders_.size(); ++m) {
      const MomentOrder& order = orders_[m];
      require_convergent(ensemble_, k, order);
      if (order.l == 0) {
        values_[k * orders_.size() + m] = checked(powers_.sum(order.power()), order);
        continue;
      }
      const auto& terms = powers_(order.power());
      const auto* shells = ensemble_.grid_of(k).shells.data();
      Block<Real> sum{0};
      for (std::size_t b = 0; b < terms.size(); ++b) {
        Block<Real> part = terms[b];
        for (int l = 0; l < order.l; ++l) part *= shells[b].speed_squared;
        sum += part;
      }
      values_[k * orders_.size() + m] = checked(sum.sum() / Real(2 * order.l + 1), order);
    }
  }

  static Real checked(const Real& value, const MomentOrder& order) {
    if (!isfinite(value)) fail<PrecisionError>({"the moment ", order.n, ":", order.l, " overflows the number type"});
    return value;
  }

  /// ∫dε E^(power − 1) times the angular integral of moment_kernel.hpp, for the component k after the stretch a.
  Real integrate(std::size_t k, const MomentOrder& order, const Real& a) {
    const auto& component = ensemble_.components()[k];
    const auto& s = ensemble_.sample(k);
    if (s.size == 0) return 0;
    const bool massless = component.mass == 0;
    require_convergent(ensemble_, k, order);
    const auto& grid = ensemble_.grid_of(k).shells;
    Real sum = 0;
    std::size_t node = 0;
    for (std::size_t b = 0; b < s.size; ++b) {
      for (int lane = 0; lane < grid[b].energy.size(); ++lane, ++node) {
        if (!massless && node == kernels_.size()) {
          kernels_.push_back(shrunk_kernel(order, grid[b].speed_squared[lane], grid[b].rest[lane], a));
        }
        const Real term = s.shells[b].energy_density[lane] *
                          integer_power<Real>(grid[b].energy[lane] * s.grid_unit, order.power() - 1);
        sum += massless ? term : Real(term * kernels_[node]);
      }
    }
    if (massless) sum *= shrunk_kernel(order, 1, 0, a);
    sum *= s.norm * integer_power(s.unit, order.power());
    return checked(sum, order);
  }

  std::vector<MomentOrder> orders_;
  Ensemble<Real> ensemble_;
  Conserved<Real> conserved_;
  std::vector<Real> kernels_;  ///< At the nodes of the massive grid, for the present order and a.
  EnergyPowers<Real> powers_;
  std::vector<Real> values_;
  Real shrink_ = 1;
  Real mass_growth_ = 1;
};

}  // namespace kinmix::detail
