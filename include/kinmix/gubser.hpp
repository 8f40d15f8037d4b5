/// @file
/// A solution in Gubser's flow as a field in (τ, x, y), and the errors of a code that should reproduce it.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/evolution/solution.hpp"
#include "kinmix/quantities/detail/scorer.hpp"

namespace kinmix::detail {

/// The columns of a field, in the order of gubser::Quantity.
constexpr std::array<const char*, 8> field_names{"T", "E", "u_x", "u_y", "pi_xx", "pi_yy", "pi_xy", "pi_zz"};

}  // namespace kinmix::detail

/// Gubser's flow in the coordinates of a hydrodynamics code.
namespace kinmix::gubser {

/// The de Sitter time of an event: sinh ρ = (q²τ² − q²r² − 1)/2qτ, with q in 1/fm.
template <class Real>
Real rho_at(const Real& q, const Event<Real>& event) {
  using namespace detail;
  require_positive({"q"}, q);
  require_positive({"tau"}, event.tau);
  require_finite({"x"}, event.x);
  require_finite({"y"}, event.y);
  const Real sine = (q * (square(event.tau) - square(event.x) - square(event.y)) - 1 / q) / (2 * event.tau);
  require_finite({"sinh(rho) at tau = ", event.tau, ", x = ", event.x, ", y = ", event.y}, sine);
  return asinh(sine);
}

/// Answers at any (τ, x, y) whose ρ the solution covers. It is a value, like a Solution.
///
/// @code
/// const auto gas = KineticMixture{ConformalRelaxation{0.2}, Gas<Boltzmann>{0, 40}}.with_flow(flows::Gubser{});
/// const gubser::Field field{1.0, gas.solve(gas.initial_state(-4.0, RomatschkeStrickland{0.03}), 3.0)};
/// std::cout << field.at(1.5, 2.0, 0.0).temperature << '\n';
/// @endcode
template <class Real = double>
class Field {
 public:
  /// @param q the inverse of the transverse size, in 1/fm.
  /// @param solution of a mixture with flows::Gubser.
  Field(const detail::NotDeduced<Real>& q, const Solution<Real>& solution) : Field(q, solution, solution) {}

  /// From two solutions through the same state, of which `backward` runs into the past.
  Field(const detail::NotDeduced<Real>& q, const Solution<Real>& forward, const Solution<Real>& backward)
      : q_(q), forward_(forward), backward_(backward) {
    using namespace detail;
    require_positive({"q"}, q);
    if (!trajectory_of(forward).geometry.is_de_sitter() || !trajectory_of(backward).geometry.is_de_sitter())
      throw InvalidParameter("solution", ": a field needs one from a mixture with_flow(flows::Gubser{})");
    if (backward.tau_start() != forward.tau_start())
      reject({"start of the backward solution"}, backward.tau_start(),
             {"the other starts at rho = ", forward.tau_start()});
    if (backward_.tau_end() > forward_.tau_end()) std::swap(forward_, backward_);
  }

  /// @cond
  friend const Solution<Real>& solution_of(const Field& field) { return field.forward_; }
  friend bool covers(const Field& field, const Event<Real>& event) {
    const Real rho = rho_at(field.q_, event);
    return rho >= field.first() && rho <= field.last();
  }
  /// @endcond

  /// The cell at `tau`, `x` and `y`, in fm.
  /// @throws InvalidParameter if its ρ is outside the solution, with the ρ that is needed.
  [[nodiscard]] Cell<Real> at(const Real& tau, const Real& x, const Real& y) const {
    using namespace detail;
    const Real rho = rho_at<Real>(q_, {tau, x, y});
    if (rho < first() || rho > last()) {
      reject({"rho at tau = ", tau, ", x = ", x, ", y = ", y}, rho,
             {"the solution covers ", first(), " to ", last(),
              rho < first() ? "; start it at this rho or before" : "; run it to this rho"});
    }
    Cell<Real> cell{(rho < forward_.tau_start() ? backward_ : forward_).at(rho), x, y, rho};
    // A quantity of dimension GeVᵏ is its value at ρ over (τ/fm)ᵏ.
    state_quantities::rescale<Real>(cell, 1 / tau);
    cell.tau = tau;
    require_positive({"energy density at tau = ", tau}, cell.energy_density);
    const Real per_length = q_ / cosh(rho);
    const Real half = cell.shear_pressure / 2;
    cell.u_x = per_length * x;
    cell.u_y = per_length * y;
    cell.pi_xx = half * (1 + square(cell.u_x));
    cell.pi_yy = half * (1 + square(cell.u_y));
    cell.pi_xy = half * cell.u_x * cell.u_y + 0;  // Adding 0 drops the sign of a zero.
    cell.pi_zz = 0 - cell.shear_pressure;
    return cell;
  }

 private:
  [[nodiscard]] Real first() const { return detail::min<Real>(backward_.tau_start(), backward_.tau_end()); }
  [[nodiscard]] Real last() const { return detail::max<Real>(forward_.tau_start(), forward_.tau_end()); }

  Real q_;
  Solution<Real> forward_;
  Solution<Real> backward_;
};

/// What a code's field is compared in. The errors of T and E are relative, those of u are in units of u^τ, and those of
/// π^ij in units of P_eq (u^τ)².
enum class Quantity { temperature, energy_density, u_x, u_y, pi_xx, pi_yy, pi_xy, pi_zz };

/// The heading of a quantity in files: T, E, u_x, u_y, pi_xx, pi_yy, pi_xy or pi_zz.
inline std::string column_name(Quantity quantity) { return detail::field_names.at(static_cast<std::size_t>(quantity)); }

/// A quantity of a cell.
template <class Real>
Real value_of(Quantity quantity, const Cell<Real>& cell) {
  return detail::common_quantity<Real>(column_name(quantity)).value(cell);
}

/// The error of one quantity over many cells.
template <class Real = double>
struct Deviation {
  Real largest;       ///< The largest error.
  Event<Real> where;  ///< Where it is.
  Real final;         ///< The largest error at the latest time.
};

/// Scores the output of another code: `values[i]` of `quantity` at `events[i]`, in any order.
/// @throws InvalidParameter if an event is outside `exact` or a value is not finite.
template <class Real>
Deviation<Real> deviation(const Field<Real>& exact, Quantity quantity, const std::vector<Event<Real>>& events,
                          const std::vector<Real>& values) {
  using namespace detail;
  if (events.empty() || events.size() != values.size())
    reject({"number of values"}, values.size(), {"must be at least 1 and match the ", events.size(), " events"});
  const auto cell_at = [&](const Event<Real>& event) { return exact.at(event.tau, event.x, event.y); };
  const auto errors = score_quantity(column_name(quantity), cell_at, events, values);
  return {errors.largest, errors.where, errors.final};
}

}  // namespace kinmix::gubser
