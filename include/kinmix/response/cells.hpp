/// @file
/// A background with a small wave or spot on it, as the cells of a simulation code.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <vector>

#include "kinmix/quantities/table.hpp"
#include "kinmix/response/spot.hpp"

namespace kinmix {
namespace detail {

/// A perturbation at one place, whose axes x and y are turned against those of the code.
template <class Real>
struct LocalPerturbation {
  response::Amplitudes<Real> amplitudes;
  Real scalar;  ///< The factor on the densities and the pressures,
  Real vector;  ///< on the velocity and the currents,
  Real stress;  ///< and on T^xy.
  Real cosine;  ///< Of the angle between the velocity and the code's x.
  Real sine;
};

/// Adds a perturbation to the cell of the background, to first order. dP = s dT + n·dμ, and T ds = dE − μ·dn.
template <class Real>
gubser::Cell<Real> perturbed(gubser::Cell<Real> cell, const LocalPerturbation<Real>& local) {
  const auto& [a, scalar, vector, stress, cosine, sine] = local;
  Real pressure = scalar * a.temperature * cell.equilibrium_entropy_density;
  Real heat = scalar * a.energy_density;
  for (std::size_t c = 0; c < cell.charges.size(); ++c) {
    auto& charge = cell.charges[c];
    pressure += scalar * a.charges[c].chemical_potential * charge.density;
    heat -= scalar * a.charges[c].density * charge.chemical_potential;
    const Real current = vector * (a.charges[c].current - charge.density * a.velocity);
    cell.diffusion_currents.push_back({current * cosine + 0, current * sine + 0});
    charge.density += scalar * a.charges[c].density;
    charge.chemical_potential += scalar * a.charges[c].chemical_potential;
  }
  const Real mean = scalar * (a.pressure_x + a.pressure_y + a.longitudinal_pressure) / 3;
  const Real along = scalar * a.pressure_x - mean;
  const Real across = scalar * a.pressure_y - mean;
  cell.equilibrium_entropy_density += heat / cell.temperature;
  cell.equilibrium_pressure += pressure;
  cell.temperature += scalar * a.temperature;
  cell.energy_density += scalar * a.energy_density;
  cell.longitudinal_pressure += scalar * a.longitudinal_pressure;
  cell.transverse_pressure += scalar * (a.pressure_x + a.pressure_y) / 2;
  cell.bulk_pressure += mean - pressure;
  cell.shear_pressure += along + across;
  cell.pi_xx += along * square(cosine) + across * square(sine);
  cell.pi_yy += along * square(sine) + across * square(cosine);
  cell.pi_xy = (along - across) * cosine * sine + stress * a.shear_stress + 0;
  cell.pi_zz -= along + across;
  cell.u_x = vector * a.velocity * cosine + 0;
  cell.u_y = vector * a.velocity * sine + 0;
  return cell;
}

}  // namespace detail

namespace response {

/// The background plus `strength` times a response. That is a code's initial condition, and what its run is scored
/// against. x and y are comoving. τ_eq, η and ζ of a cell stay those of the background.
template <class Real = double>
class Field {
 public:
  /// A good number of events for one call of at(): they take some 20 MB, and a spot finds equal radii among them.
  static constexpr std::size_t cells_at_once = 1U << 15U;

  /// With a wave along x.
  Field(const Wave<Real>& wave, const detail::NotDeduced<Real>& strength) : solution_(wave.solution()) {
    detail::require_finite({"strength"}, strength);
    perturbations_ = [wave, strength](const Events& events) {
      using std::cos, std::sin;
      const bool shear = wave.source().density() == Source::Density::transverse_momentum;
      std::vector<Local> result;
      for (const auto& event : events) {
        const Real even = strength * cos(wave.k() * event.x);
        const Real odd = strength * sin(wave.k() * event.x);
        result.push_back(shear ? Local{wave.at(event.tau), 0, even, odd, 0, 1}
                               : Local{wave.at(event.tau), even, odd, 0, 1, 0});
      }
      return result;
    };
  }

  /// With a spot at x = y = 0.
  Field(const Spot<Real>& spot, const detail::NotDeduced<Real>& strength) : solution_(spot.solution()) {
    detail::require_finite({"strength"}, strength);
    perturbations_ = [spot, strength](const Events& events) { return of_spot(spot, strength, events); };
  }

  /// The cells at many events.
  /// @throws InvalidParameter if a time is outside the solution.
  [[nodiscard]] std::vector<gubser::Cell<Real>> at(const std::vector<gubser::Event<Real>>& events) const {
    for (const auto& event : events) {
      detail::require_finite({"x"}, event.x);
      detail::require_finite({"y"}, event.y);
    }
    const std::vector<Local> locals = perturbations_(events);
    std::vector<gubser::Cell<Real>> cells;
    for (std::size_t k = 0; k < events.size(); ++k) {
      const auto& cell = cells.emplace_back(detail::perturbed(
          state_quantities::uniform_cell(solution_.at(events[k].tau), events[k].x, events[k].y), locals[k]));
      if (!(cell.energy_density > 0 && cell.temperature > 0)) {
        throw InvalidParameter("strength",
                               detail::message({": it leaves E = ", cell.energy_density, " and T = ", cell.temperature,
                                                " at x = ", cell.x, "; it must be small"}));
      }
    }
    return cells;
  }

  /// The cell at `tau`, `x` and `y`, in fm.
  [[nodiscard]] gubser::Cell<Real> at(const Real& tau, const Real& x, const Real& y = 0) const {
    return at(Events{{tau, x, y}})[0];
  }

  /// The background.
  [[nodiscard]] const Solution<Real>& solution() const { return solution_; }

 private:
  using Events = std::vector<gubser::Event<Real>>;
  using Local = detail::LocalPerturbation<Real>;

  /// The cells of a grid share few times, and their radii repeat.
  static std::vector<Local> of_spot(const Spot<Real>& spot, const Real& strength, const Events& events) {
    using namespace detail;
    const auto radius_of = [](const gubser::Event<Real>& event) -> Real {
      return sqrt(square(event.x) + square(event.y));
    };
    std::map<Real, std::map<Real, Amplitudes<Real>>> known;
    for (const auto& event : events) known[event.tau][radius_of(event)];
    for (auto& [tau, profile] : known) {
      std::vector<Real> radii;
      for (const auto& entry : profile) radii.push_back(entry.first);
      auto values = spot.table({tau}, radii);
      for (std::size_t k = 0; k < radii.size(); ++k) profile[radii[k]] = std::move(values[k]);
    }
    std::vector<Local> result;
    for (const auto& event : events) {
      const Real r = radius_of(event);
      result.push_back({known[event.tau][r], strength, strength, 0, r > 0 ? Real(event.x / r) : Real(1),
                        r > 0 ? Real(event.y / r) : Real(0)});
    }
    return result;
  }

  Solution<Real> solution_;
  std::function<std::vector<Local>(const Events&)> perturbations_;
};

/// The quantities of a Field's cells that a perturbation changes, with the time and the place. The others, such as η,
/// are known for the background alone.
template <class Real = double>
state_quantities::Table<state_quantities::Cell<Real>> perturbed_quantities(const std::vector<std::string>& charges) {
  const auto all = state_quantities::table(state_quantities::blank<state_quantities::Cell<Real>>(charges));
  auto result = state_quantities::select(
      all, {"tau",   "x",   "y",   "r",   "T",   "E",     "P_L",   "P_T",   "P_eq",  "s_eq",  "shear", "bulk",
            "u_tau", "u_x", "u_y", "v_x", "v_y", "pi_tt", "pi_tx", "pi_ty", "pi_xx", "pi_yy", "pi_xy", "pi_zz"});
  for (const auto& entry : state_quantities::select(all, {"mu_", "n_", "V_x_", "V_y_"})) result.push_back(entry);
  return result;
}

}  // namespace response
}  // namespace kinmix
