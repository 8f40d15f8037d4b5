/// @file
/// Every quantity of a state, with its names, its dimension and the scale of its error.
///
/// The program's columns, the names in formulas, Python's fields, the rescaling in Gubser's flow and the scoring all
/// follow from this list. A new quantity needs one line here.
#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <type_traits>

#include "kinmix/quantities/cell.hpp"

namespace kinmix::state_quantities {

/// What the error of a quantity is relative to.
enum class Scale {
  peak,            ///< Its largest magnitude in the rows that are scored.
  itself,          ///< Its exact value.
  pressure,        ///< P_eq.
  one,             ///< The error is absolute.
  lorentz_factor,  ///< u^τ.
  stress,          ///< P_eq (u^τ)².
  potential,       ///< The larger of its magnitude and T.
  density,         ///< Its magnitude. If that is 0, it is P_eq/T, which is about the density of all particles.
  particles        ///< P_eq/T.
};

/// What is fixed about a quantity.
struct Definition {
  const char* name;     ///< In files and formulas. The name of a charge or of a variable is appended to it.
  const char* member;   ///< In C++ and Python.
  int dimension;        ///< Its power of energy, with ħc = 1.
  Scale scale;          ///< What its error is relative to.
  const char* meaning;  ///< A line of help.
};

/// Calls `visit(definition, label, get)` for every quantity of `like`, which is a MatchedState, an Equilibrium, a State
/// or a Cell. The label is the name of a charge or of a variable, and otherwise empty.
///
/// `std::invoke(get, state)` reads the quantity from any state with the same charges and variables. It gives a
/// reference if the state stores the quantity, and otherwise a number, which is NaN where it is undefined.
template <class Of, class Visit>
void for_each(const Of& like, Visit&& visit) {
  using Real = decltype(like.temperature);
  using Limits = std::numeric_limits<Real>;
  constexpr bool is_equilibrium = std::is_base_of_v<Equilibrium<Real>, Of>;
  constexpr bool is_state = std::is_base_of_v<State<Real>, Of>;
  constexpr bool is_cell = std::is_base_of_v<Cell<Real>, Of>;
  const std::string none;
  const auto add = [&](const Definition& definition, auto get) { visit(definition, none, get); };

  // clang-format off
  if constexpr (is_state) add({"tau", "tau", -1, Scale::peak, "The proper time in fm, or rho."}, &Of::tau);
  if constexpr (is_cell) {
    add({"x", "x", -1, Scale::peak, "In fm."}, &Of::x);
    add({"y", "y", -1, Scale::peak, "In fm."}, &Of::y);
    add({"r", "r", -1, Scale::peak, "The distance from the beam axis, in fm."}, &Of::r);
    add({"rho", "rho", 0, Scale::peak, "The de Sitter time."}, &Of::rho);
  }
  add({"T", "temperature", 1, Scale::itself, "T, in GeV."}, &Of::temperature);
  for (std::size_t c = 0; c < like.charges.size(); ++c) {
    visit(Definition{"mu_", "chemical_potential", 1, Scale::potential, "mu of a charge, in GeV."},
          like.charges[c].name, [c](auto& s) -> auto& { return s.charges.at(c).chemical_potential; });
    visit(Definition{"n_", "charge_density", 3, Scale::density, "The net density of a charge, in 1/fm^3."},
          like.charges[c].name, [c](auto& s) -> auto& { return s.charges.at(c).density; });
  }
  add({"E", "energy_density", 4, Scale::itself, "E, in GeV/fm^3."}, &Of::energy_density);

  if constexpr (is_equilibrium) {
    add({"P_eq", "pressure", 4, Scale::itself, "P, in GeV/fm^3."}, &Of::pressure);
    add({"s_eq", "entropy_density", 3, Scale::peak, "s, in 1/fm^3."}, &Of::entropy_density);
    add({"kappa_E", "kappa_energy", 0, Scale::peak, "dP/dE at fixed densities."}, &Of::kappa_energy);
    for (std::size_t c = 0; c < like.charges.size(); ++c) {
      visit(Definition{"kappa_", "kappa", 1, Scale::peak, "dP/dn of a charge at fixed E and other densities, in GeV."},
            like.charges[c].name, [c](auto& s) -> auto& { return s.kappa_charges.at(c); });
    }
    add({"cs2", "sound_speed_squared", 0, Scale::peak, "The isentropic c_s^2."}, &Of::sound_speed_squared);
    add({"trace", "trace", 4, Scale::peak, "E - 3P, in GeV/fm^3."}, &Of::trace);
    add({"shear_modulus", "shear_modulus", 4, Scale::peak, "eta/tau_eq, in GeV/fm^3."}, &Of::shear_modulus);
    add({"bulk_modulus", "bulk_modulus", 4, Scale::peak, "zeta/tau_eq, in GeV/fm^3."}, &Of::bulk_modulus);
    add({"conformal_breaking", "conformal_breaking", 0, Scale::peak, "1/3 - c_s^2, accurate also for small masses."},
        &Of::conformal_breaking);
    add({"shear_damping", "second_order.shear_damping", 0, Scale::peak, "It is 38/21 without mass."},
        [](auto& s) -> auto& { return s.second_order.shear_damping; });
    add({"shear_from_bulk", "second_order.shear_from_bulk", 0, Scale::peak, "The coupling of Pi into pi."},
        [](auto& s) -> auto& { return s.second_order.shear_from_bulk; });
    add({"bulk_damping", "second_order.bulk_damping", 0, Scale::peak, "The coupling of Pi to itself."},
        [](auto& s) -> auto& { return s.second_order.bulk_damping; });
    add({"bulk_from_shear", "second_order.bulk_from_shear", 0, Scale::peak, "The coupling of pi into Pi."},
        [](auto& s) -> auto& { return s.second_order.bulk_from_shear; });
  }

  if constexpr (is_state) {
    add({"P_L", "longitudinal_pressure", 4, Scale::pressure, "P_L, in GeV/fm^3."}, &Of::longitudinal_pressure);
    add({"P_T", "transverse_pressure", 4, Scale::pressure, "P_T, in GeV/fm^3."}, &Of::transverse_pressure);
    add({"P_eq", "equilibrium_pressure", 4, Scale::itself, "P_eq, in GeV/fm^3."}, &Of::equilibrium_pressure);
    add({"s_eq", "equilibrium_entropy_density", 3, Scale::peak, "s of the matched equilibrium, in 1/fm^3."},
        &Of::equilibrium_entropy_density);
    add({"shear", "shear_pressure", 4, Scale::pressure, "pi = 2(P_T - P_L)/3, in GeV/fm^3."}, &Of::shear_pressure);
    add({"bulk", "bulk_pressure", 4, Scale::pressure, "Pi = (P_L + 2P_T)/3 - P_eq, in GeV/fm^3."}, &Of::bulk_pressure);
    add({"tau_eq", "relaxation_time", -1, Scale::peak, "tau_eq, in fm."}, &Of::relaxation_time);
    add({"eta", "shear_viscosity", 3, Scale::peak, "eta, in GeV/fm^2."}, &Of::shear_viscosity);
    add({"zeta", "bulk_viscosity", 3, Scale::peak, "zeta, in GeV/fm^2."}, &Of::bulk_viscosity);
    add({"eta_eff", "effective_shear_viscosity", 3, Scale::peak, "3 pi/4D, in GeV/fm^2; NaN where D = 0."},
        +[](const Of& s) -> Real { return s.shear_rate() == 0 ? Limits::quiet_NaN() : s.effective_shear_viscosity(); });
    add({"zeta_eff", "effective_bulk_viscosity", 3, Scale::peak, "-Pi/theta, in GeV/fm^2; NaN where theta = 0."},
        +[](const Of& s) -> Real {
          return s.expansion_rate() == 0 ? Limits::quiet_NaN() : s.effective_bulk_viscosity();
        });
    add({"A1", "attractor_a1", 0, Scale::peak, "tau (dE/dtau)/(E + P_eq)."}, &Of::attractor_a1);
    add({"A2", "attractor_a2", 0, Scale::peak, "3 Pi hbarc/(zeta T); NaN where zeta = 0."},
        +[](const Of& s) -> Real { return s.attractor_a2().value_or(Limits::quiet_NaN()); });
    add({"Gamma", "attractor_gamma", 0, Scale::peak, "tau (E + P_eq)/(4 eta/3 + zeta); NaN without viscosities."},
        +[](const Of& s) -> Real {
          return s.shear_viscosity == 0 && s.bulk_viscosity == 0 ? Limits::quiet_NaN() : s.attractor_gamma();
        });
    add({"expansion_rate", "expansion_rate", 1, Scale::peak, "theta = 2H_T + H_L, in 1/fm."}, &Of::expansion_rate);
    add({"shear_rate", "shear_rate", 1, Scale::peak, "D = H_L - H_T, in 1/fm."}, &Of::shear_rate);
  }

  add({"mass_scale", "mass_scale", 0, Scale::peak, "With an equation of state, the factor on all masses."},
      &Of::mass_scale);
  add({"bag", "bag", 4, Scale::pressure, "With an equation of state, what the field adds to E, in GeV/fm^3."},
      &Of::bag);

  if constexpr (is_cell) {
    add({"u_tau", "u_tau", 0, Scale::itself, "The Lorentz factor."}, &Of::u_tau);
    add({"u_x", "u_x", 0, Scale::lorentz_factor, "The four-velocity's component u^x."}, &Of::u_x);
    add({"u_y", "u_y", 0, Scale::lorentz_factor, "The four-velocity's component u^y."}, &Of::u_y);
    add({"v_x", "v_x", 0, Scale::one, "The velocity u^x/u^tau."}, &Of::v_x);
    add({"v_y", "v_y", 0, Scale::one, "The velocity u^y/u^tau."}, &Of::v_y);
    add({"pi_tt", "pi_tt", 4, Scale::stress, "pi^(tau tau), in GeV/fm^3."}, &Of::pi_tt);
    add({"pi_tx", "pi_tx", 4, Scale::stress, "pi^(tau x), in GeV/fm^3."}, &Of::pi_tx);
    add({"pi_ty", "pi_ty", 4, Scale::stress, "pi^(tau y), in GeV/fm^3."}, &Of::pi_ty);
    add({"pi_xx", "pi_xx", 4, Scale::stress, "pi^xx, in GeV/fm^3."}, &Of::pi_xx);
    add({"pi_yy", "pi_yy", 4, Scale::stress, "pi^yy, in GeV/fm^3."}, &Of::pi_yy);
    add({"pi_xy", "pi_xy", 4, Scale::stress, "pi^xy, in GeV/fm^3."}, &Of::pi_xy);
    add({"pi_zz", "pi_zz", 4, Scale::stress, "tau^2 pi^(eta eta), in GeV/fm^3."}, &Of::pi_zz);
    for (const auto& charge : like.charges) {
      visit(Definition{"V_x_", "V_x", 3, Scale::particles, "The diffusion current V^x of a charge, in 1/fm^3."},
            charge.name, [name = charge.name](const Of& s) -> Real { return s.V_x(name); });
      visit(Definition{"V_y_", "V_y", 3, Scale::particles, "The diffusion current V^y of a charge, in 1/fm^3."},
            charge.name, [name = charge.name](const Of& s) -> Real { return s.V_y(name); });
    }
  }
  // clang-format on

  if constexpr (is_state) {
    for (std::size_t k = 0; k < like.variables.size(); ++k) {
      visit(
          Definition{"", "variable", like.variables[k].dimension, Scale::peak, "A variable of the theory's own."},
          like.variables[k].name, [k](auto& s) -> auto& { return s.variables.at(k).value; });
    }
  }
}

/// Whether a getter of for_each gives a reference into a state.
template <class Get, class Of>
inline constexpr bool is_stored = std::is_reference_v<std::invoke_result_t<Get, Of&>>;

}  // namespace kinmix::state_quantities
