/// @file
/// Moments, species and the entropy as curves: computed once under error control, then read at any time.
#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "kinmix/evolution/solution.hpp"
#include "kinmix/kinetic/detail/readout/moment_series.hpp"

namespace kinmix {

/// A moment M(n, l) = g ∫ d³p/(2πħc)³ Eⁿ⁻¹ p_L²ˡ f, in GeVⁿ⁻¹⁺²ˡ/fm³. M(1, 0) is N, M(2, 0) is E and M(0, 1) is P_L.
template <class Real = double>
struct Moment {
  Real value = 0;        ///< For the exact distribution.
  Real equilibrium = 0;  ///< For the Landau-matched equilibrium.

  /// The scaled moment, which is 1 in equilibrium.
  /// @throws PrecisionError if the species is so rare that its equilibrium value underflows.
  [[nodiscard]] Real ratio() const {
    if (!(equilibrium > detail::underflow<Real>())) {
      detail::fail<PrecisionError>({"the equilibrium moment ", equilibrium, " is too small for the number type"});
    }
    return value / equilibrium;
  }
};

/// What KineticSolution returns for a whole range of times. Like a Solution, each is a value that is cheap to copy and
/// safe to read from many threads.
namespace curves {

/// The largest |n| of a moment.
inline constexpr int highest_n = detail::highest_moment_order;

/// Its largest l.
inline constexpr int highest_l = detail::highest_longitudinal_order;

/// The moment of a mixture, from those of its species.
template <class Real>
Moment<Real> total_of(const std::vector<Moment<Real>>& parts) {
  Moment<Real> total;
  for (const auto& part : parts) total = {total.value + part.value, total.equilibrium + part.equilibrium};
  return total;
}

/// The indices of a Moment.
struct Order {
  int n;  ///< From −60 to 60.
  int l;  ///< From 0 to 20.
};

/// The kinetic entropy density.
template <class Real = double>
class Entropy {
 public:
  /// @cond
  Entropy(Solution<Real> solution, const detail::InitialData<Real>& data)
      : solution_(std::move(solution)),
        parts_(std::make_shared<const detail::SmallVector<detail::Series<Real>>>(detail::entropy_series(
            trajectory_of(solution_), data, trajectory_of(solution_).position(solution_.tau_end())))) {}
  /// @endcond

  /// At `tau` (fm), in 1/fm³.
  [[nodiscard]] Real at(const Real& tau) const {
    return detail::sum_at(*parts_, trajectory_of(solution_).position(tau));
  }

 private:
  Solution<Real> solution_;
  std::shared_ptr<const detail::SmallVector<detail::Series<Real>>> parts_;
};

/// N, E, P_L and P_T of each species.
template <class Real = double>
class Species {
 public:
  /// @cond
  Species(Solution<Real> solution, const detail::InitialData<Real>& data)
      : table_(std::move(solution), data, detail::species_state_orders()) {}
  /// @endcond

  /// At `tau` (fm), in the mixture's order.
  [[nodiscard]] std::vector<SpeciesState<Real>> at(const Real& tau) const {
    return detail::as_species_states(table_.composition(), table_.at(tau));
  }

 private:
  detail::MomentCurves<Real> table_;
};

/// Some moments of each species.
template <class Real = double>
class Moments {
 public:
  /// @cond
  Moments(Solution<Real> solution, const detail::InitialData<Real>& data, const std::vector<Order>& orders)
      : table_(std::move(solution), data, checked(orders)) {}
  /// @endcond

  /// At `tau` (fm): `result[m][s]` belongs to the m-th order and the s-th species.
  [[nodiscard]] std::vector<std::vector<Moment<Real>>> species_at(const Real& tau) const {
    const std::size_t count = table_.orders.size();
    const std::vector<Moment<Real>> all = each_at(tau);
    std::vector<std::vector<Moment<Real>>> result(count, std::vector<Moment<Real>>(all.size() / count));
    for (std::size_t k = 0; k < all.size(); ++k) result[k % count][k / count] = all[k];
    return result;
  }

  /// Those of the whole mixture at `tau` (fm), one for each order.
  [[nodiscard]] std::vector<Moment<Real>> at(const Real& tau) const {
    const std::size_t count = table_.orders.size();
    std::vector<Moment<Real>> result = each_at(tau);
    for (std::size_t k = count; k < result.size(); ++k) {
      result[k % count].value += result[k].value;
      result[k % count].equilibrium += result[k].equilibrium;
    }
    result.resize(count);
    return result;
  }

 private:
  /// Every order for the first species, then for the second, and so on.
  [[nodiscard]] std::vector<Moment<Real>> each_at(const Real& tau) const {
    const auto& composition = table_.composition();
    const std::vector<Real> values = table_.at(tau);
    detail::MomentSampler<Real> sampler(composition, composition.each_alone(), table_.orders,
                                        detail::moment_e_folds(table_.solution.tolerance()));
    const auto& equilibrium = sampler.isotropic(detail::point_of(composition, table_.solution.at(tau)));
    std::vector<Moment<Real>> result(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) result[k] = {values[k], equilibrium[k]};
    return result;
  }

  static std::vector<detail::MomentOrder> checked(const std::vector<Order>& orders) {
    if (orders.empty()) detail::reject({"number of moments"}, 0, {"must be at least 1"});
    std::vector<detail::MomentOrder> result;
    for (const Order& order : orders) detail::require_valid(result.emplace_back(detail::MomentOrder{order.n, order.l}));
    return result;
  }

  detail::MomentCurves<Real> table_;
};

}  // namespace curves

}  // namespace kinmix
