/// @file
/// A solution in Gubser's flow as a field in (τ, x, y), and the errors of a code that should reproduce it.
#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "kinmix/evolution/solution.hpp"

/// Gubser's flow in the coordinates of a hydrodynamics code.
namespace kinmix::gubser {

/// A place in the transverse plane at one proper time, all in fm.
template <class Real = double>
struct Event {
  Real tau;  ///< The proper time.
  Real x;    ///< Across the beam.
  Real y;    ///< Across the beam.
};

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

/// The state in the local rest frame of a fluid cell, with the flow and the shear stress in Milne coordinates.
template <class Real = double>
struct Cell : State<Real> {
  Real x = 0;      ///< In fm.
  Real y = 0;      ///< In fm.
  Real rho = 0;    ///< The de Sitter time.
  Real u_x = 0;    ///< The four-velocity's component u^x.
  Real u_y = 0;    ///< u^y.
  Real pi_xx = 0;  ///< π^ij = (π/2)(δ^ij + u^i u^j), in GeV/fm³.
  Real pi_yy = 0;  ///< In GeV/fm³.
  Real pi_xy = 0;  ///< In GeV/fm³.
  Real pi_zz = 0;  ///< τ²π^ηη = −π, in GeV/fm³.

  /// u^τ, the Lorentz factor.
  [[nodiscard]] Real u_tau() const {
    using std::sqrt;
    return sqrt(1 + u_x * u_x + u_y * u_y);
  }

  /// The velocity u^x/u^τ.
  [[nodiscard]] Real v_x() const { return u_x / u_tau(); }

  /// u^y/u^τ.
  [[nodiscard]] Real v_y() const { return u_y / u_tau(); }

  /// π^τx = π^xx v_x + π^xy v_y, since π is orthogonal to u. In GeV/fm³.
  [[nodiscard]] Real pi_tx() const { return pi_xx * v_x() + pi_xy * v_y() + 0; }

  /// π^τy, in GeV/fm³.
  [[nodiscard]] Real pi_ty() const { return pi_xy * v_x() + pi_yy * v_y() + 0; }

  /// π^ττ, in GeV/fm³.
  [[nodiscard]] Real pi_tt() const { return pi_tx() * v_x() + pi_ty() * v_y() + 0; }
};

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
  /// @endcond

  /// The cell at `tau`, `x` and `y`, in fm.
  /// @throws InvalidParameter if its ρ is outside the solution, with the ρ that is needed.
  [[nodiscard]] Cell<Real> at(const Real& tau, const Real& x, const Real& y) const {
    using namespace detail;
    const Real rho = rho_at<Real>(q_, {tau, x, y});
    const Real first = min<Real>(backward_.tau_start(), backward_.tau_end());
    const Real last = max<Real>(forward_.tau_start(), forward_.tau_end());
    if (rho < first || rho > last) {
      reject({"rho at tau = ", tau, ", x = ", x, ", y = ", y}, rho,
             {"the solution covers ", first, " to ", last,
              rho < first ? "; start it at this rho or before" : "; run it to this rho"});
    }
    Cell<Real> cell{(rho < forward_.tau_start() ? backward_ : forward_).at(rho), x, y, rho};
    rescale(cell, tau);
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
  /// A quantity of dimension GeVᵏ is its value at ρ over (τ/fm)ᵏ.
  static void rescale(State<Real>& state, const Real& tau) {
    const Real first = 1 / tau;
    const Real third = first * first * first;
    state.tau = tau;
    state.relaxation_time *= tau;
    for (Real* value : {&state.temperature, &state.rates->transverse, &state.rates->longitudinal}) *value *= first;
    for (Real* value : {&state.equilibrium_entropy_density, &state.shear_viscosity, &state.bulk_viscosity})
      *value *= third;
    for (Real* value : {&state.energy_density, &state.longitudinal_pressure, &state.transverse_pressure,
                        &state.equilibrium_pressure, &state.shear_pressure, &state.bulk_pressure})
      *value *= third * first;
    for (Real& value : state.star) value *= first;
    for (auto& charge : state.charges) {
      charge.chemical_potential *= first;
      charge.density *= third;
    }
    detail::require_positive({"energy density at tau = ", tau}, state.energy_density);
  }

  Real q_;
  Solution<Real> forward_;
  Solution<Real> backward_;
};

/// What a code's field is compared in. The errors of T and E are relative, those of u are in units of u^τ, and those of
/// π^ij in units of P_eq (u^τ)².
enum class Quantity { temperature, energy_density, u_x, u_y, pi_xx, pi_yy, pi_xy, pi_zz };

/// A quantity of a cell.
template <class Real>
Real value_of(Quantity quantity, const Cell<Real>& cell) {
  const std::array<const Real*, 8> values{&cell.temperature, &cell.energy_density, &cell.u_x,   &cell.u_y,
                                          &cell.pi_xx,       &cell.pi_yy,          &cell.pi_xy, &cell.pi_zz};
  return *values.at(static_cast<std::size_t>(quantity));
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
  Deviation<Real> result{0, events[0], 0};
  Real latest = events[0].tau;
  for (std::size_t i = 0; i < events.size(); ++i) {
    const auto& [tau, x, y] = events[i];
    require_finite({"value at tau = ", tau, ", x = ", x, ", y = ", y}, values[i]);
    const Cell<Real> cell = exact.at(tau, x, y);
    const Real boost = 1 + square(cell.u_x) + square(cell.u_y);
    const Real unit = quantity < Quantity::u_x     ? value_of(quantity, cell)
                      : quantity < Quantity::pi_xx ? Real(sqrt(boost))
                                                   : Real(boost * cell.equilibrium_pressure);
    const Real error = abs(values[i] - value_of(quantity, cell)) / unit;
    if (error > result.largest) result = {error, events[i], result.final};
    if (tau >= latest) result.final = tau > latest ? error : max<Real>(error, result.final);
    latest = max<Real>(latest, tau);
  }
  return result;
}

}  // namespace kinmix::gubser
