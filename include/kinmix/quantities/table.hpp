/// @file
/// The quantities of a state as a table, from which they are chosen by name at run time.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "kinmix/quantities/list.hpp"

namespace kinmix::state_quantities {

/// One quantity of the states of the type `Of`.
template <class Of>
struct Entry {
  using Real = decltype(Of::temperature);  ///< The number type.

  std::string name;                                   ///< In files and formulas, such as "P_L" or "mu_B".
  std::function<Real(const Of&)> value;               ///< Reads it. One that is derived is NaN where it is undefined.
  Definition definition{"", "", 0, Scale::peak, ""};  ///< Its dimension and the scale of its error.
  std::string label = {};                             ///< Its charge or its variable, if it has one.
  bool is_stored = false;                             ///< Whether a state holds it, or derives it.
};

/// Entries in the order of quantities/list.hpp.
template <class Of>
using Table = std::vector<Entry<Of>>;

/// Every quantity of the states that have the charges and the variables of `like`.
///
/// @code
/// const auto state = solution.at(2.0);
/// for (const auto& entry : state_quantities::table(state))
///   std::cout << entry.name << ' ' << entry.value(state) << '\n';
/// @endcode
template <class Of>
KINMIX_DETAIL_HINT(cold)
Table<Of> table(const Of& like) {
  Table<Of> result;
  using Value = decltype(Entry<Of>::value);
  // The visitor below is compiled for each type of getter, so it leaves the work to this, which is compiled once.
  const auto add = [&](const Definition& definition, const std::string& label, Value value, bool stored) {
    result.push_back({definition.name + label, std::move(value), definition, label, stored});
  };
  for_each(like, [&](const Definition& definition, const std::string& label, auto get) {
    add(definition, label, get, is_stored<decltype(get), Of>);
  });
  return result;
}

/// A state that has these charges, and in which everything is 0. It gives a table before anything has been solved.
template <class Of>
Of blank(const std::vector<std::string>& charges) {
  Of state{};
  for (const std::string& name : charges) state.charges.push_back({name});
  if constexpr (std::is_base_of_v<Equilibrium<decltype(state.temperature)>, Of>)
    state.kappa_charges.resize(charges.size());
  return state;
}

/// The entry of that name.
/// @throws InvalidParameter if there is none.
template <class Of>
const Entry<Of>& find(const Table<Of>& all, const std::string& name) {
  const auto* entry = detail::find_named(all, name);
  if (entry == nullptr) detail::reject({"column"}, name, {"the solution has no such quantity"});
  return *entry;
}

/// The entries whose definition has one of these names. So "mu_" stands for all charges, and "" for all variables.
template <class Of>
Table<Of> select(const Table<Of>& all, const std::vector<std::string_view>& names) {
  Table<Of> result;
  for (const auto& entry : all) {
    if (std::find(names.begin(), names.end(), entry.definition.name) != names.end()) result.push_back(entry);
  }
  return result;
}

/// The names of what is printed of such states unless more is asked for, as select() takes them. Programs rely on
/// these columns, so a new quantity does not belong here.
/// @param thermal_masses whether the states have them.
template <class Of>
std::vector<std::string_view> usual_names(bool thermal_masses = false) {
  using Real = decltype(Of::temperature);
  std::vector<std::string_view> names{"tau", "T", "mu_", "n_", "E", "P_L", "P_T", "P_eq", "shear", ""};
  if constexpr (std::is_base_of_v<Cell<Real>, Of>) {
    names.insert(names.end(), {"x", "y", "rho", "u_x", "u_y", "pi_xx", "pi_yy", "pi_xy", "pi_zz"});
    return names;
  } else if constexpr (std::is_base_of_v<State<Real>, Of>) {
    names.insert(names.end(), {"bulk", "tau_eq", "eta", "zeta", "eta_eff", "zeta_eff", "A1", "A2", "Gamma"});
  } else {
    names.insert(names.end(), {"s_eq", "kappa_E", "kappa_", "cs2"});
  }
  if (thermal_masses) names.insert(names.end(), {"mass_scale", "bag"});
  return names;
}

/// What the error of a quantity with this exact `value` is relative to in a cell. It is 0 for Scale::peak.
template <class Real>
Real error_scale(Scale scale, const Real& value, const Cell<Real>& cell) {
  using std::abs;
  switch (scale) {
    case Scale::peak:
      return 0;
    case Scale::itself:
      return value;
    case Scale::pressure:
      return cell.equilibrium_pressure;
    case Scale::one:
      return 1;
    case Scale::lorentz_factor:
      return cell.u_tau();
    case Scale::stress:
      return (1 + cell.u_x * cell.u_x + cell.u_y * cell.u_y) * cell.equilibrium_pressure;
    case Scale::potential:
      return detail::max<Real>(abs(value), cell.temperature);
    case Scale::density:
      if (value != 0) return abs(value);
      break;
    case Scale::particles:
      break;
  }
  return cell.equilibrium_pressure / cell.temperature;
}

/// Divides all lengths by `factor`, as a conformal symmetry does: a quantity of dimension k gains its k-th power.
template <class Real>
void rescale(State<Real>& state, const detail::NotDeduced<Real>& factor) {
  for_each(state, [&](const Definition& definition, const std::string& /*label*/, [[maybe_unused]] auto get) {
    if constexpr (is_stored<decltype(get), State<Real>>)
      std::invoke(get, state) *= detail::integer_power(factor, definition.dimension);
  });
  if (state.rates) state.rates = {state.rates->transverse * factor, state.rates->longitudinal * factor};
}

}  // namespace kinmix::state_quantities
