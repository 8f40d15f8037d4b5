/// @file
/// The quantities of a fluid cell under the names that they have in files and formulas.
#pragma once

#include <algorithm>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "kinmix/gubser.hpp"

namespace kinmix::detail {

/// The cell of a solution that is uniform in space: at rest, with π^xx = π^yy = π/2 and τ²π^ηη = −π.
template <class Real>
gubser::Cell<Real> uniform_cell(const Solution<Real>& solution, const gubser::Event<Real>& event) {
  gubser::Cell<Real> cell{solution.at(event.tau), event.x, event.y};
  cell.pi_xx = cell.pi_yy = cell.shear_pressure / 2;
  cell.pi_zz = 0 - cell.shear_pressure;
  return cell;
}

template <class Real>
struct CellColumn {
  using Function = std::function<Real(const gubser::Cell<Real>&)>;

  std::string name;
  Function value;            ///< NaN where it is undefined.
  Function scale = nullptr;  ///< What its error is relative to. Without one, that is its largest magnitude.
};

/// Every quantity of a cell with these charges.
template <class Real>
KINMIX_DETAIL_HINT(cold)
std::vector<CellColumn<Real>> cell_columns(const std::vector<std::string>& charges) {
  using Cell = gubser::Cell<Real>;
  using Function = typename CellColumn<Real>::Function;
  const auto member = [](Real Cell::*value) -> Function { return [value](const Cell& c) { return c.*value; }; };
  const auto method = [](Real (Cell::*value)() const) -> Function {
    return [value](const Cell& c) { return (c.*value)(); };
  };
  static const Real undefined = std::numeric_limits<Real>::quiet_NaN();
  const Function temperature = member(&Cell::temperature);
  const Function energy = member(&Cell::energy_density);
  const Function pressure = member(&Cell::equilibrium_pressure);
  const Function boost = method(&Cell::u_tau);
  const Function one = [](const Cell& /*cell*/) { return Real(1); };
  const Function stress = [](const Cell& c) -> Real {
    return (1 + square(c.u_x) + square(c.u_y)) * c.equilibrium_pressure;
  };
  std::vector<CellColumn<Real>> columns{
      {"tau", member(&Cell::tau)},
      {"x", member(&Cell::x)},
      {"y", member(&Cell::y)},
      {"r", [](const Cell& c) -> Real { return sqrt(square(c.x) + square(c.y)); }},
      {"rho", member(&Cell::rho)},
      {"T", temperature, temperature},
      {"E", energy, energy},
      {"P_L", member(&Cell::longitudinal_pressure), pressure},
      {"P_T", member(&Cell::transverse_pressure), pressure},
      {"P_eq", pressure, pressure},
      {"s_eq", member(&Cell::equilibrium_entropy_density)},
      {"shear", member(&Cell::shear_pressure), pressure},
      {"bulk", member(&Cell::bulk_pressure), pressure},
      {"tau_eq", member(&Cell::relaxation_time)},
      {"eta", member(&Cell::shear_viscosity)},
      {"zeta", member(&Cell::bulk_viscosity)},
      {"eta_eff", [](const Cell& c) { return c.shear_rate() == 0 ? undefined : c.effective_shear_viscosity(); }},
      {"zeta_eff", [](const Cell& c) { return c.expansion_rate() == 0 ? undefined : c.effective_bulk_viscosity(); }},
      {"A1", method(&Cell::attractor_a1)},
      {"A2", [](const Cell& c) { return c.attractor_a2().value_or(undefined); }},
      {"Gamma", method(&Cell::attractor_gamma)},
      {"mass_scale", member(&Cell::mass_scale)},
      {"bag", member(&Cell::bag), pressure},
      {"u_tau", boost, boost},
      {"u_x", member(&Cell::u_x), boost},
      {"u_y", member(&Cell::u_y), boost},
      {"v_x", method(&Cell::v_x), one},
      {"v_y", method(&Cell::v_y), one},
      {"pi_tt", method(&Cell::pi_tt), stress},
      {"pi_tx", method(&Cell::pi_tx), stress},
      {"pi_ty", method(&Cell::pi_ty), stress},
      {"pi_xx", member(&Cell::pi_xx), stress},
      {"pi_yy", member(&Cell::pi_yy), stress},
      {"pi_xy", member(&Cell::pi_xy), stress},
      {"pi_zz", member(&Cell::pi_zz), stress}};
  for (std::size_t k = 0; k < charges.size(); ++k) {
    columns.push_back({"mu_" + charges[k], [k](const Cell& c) { return c.charges[k].chemical_potential; },
                       [k](const Cell& c) { return max<Real>(abs(c.charges[k].chemical_potential), c.temperature); }});
    // A density of 0 is compared with that of all particles, which is about P/T.
    columns.push_back({"n_" + charges[k], [k](const Cell& c) { return c.charges[k].density; },
                       [k](const Cell& c) {
                         const Real size = abs(c.charges[k].density);
                         return size > 0 ? size : Real(c.equilibrium_pressure / c.temperature);
                       }});
  }
  return columns;
}

/// The quantities of a cell that a perturbation changes. The others, such as η, are known for the background alone.
template <class Real>
std::vector<CellColumn<Real>> perturbed_columns(const std::vector<std::string>& charges) {
  auto columns = cell_columns<Real>(charges);
  const auto is_unknown = [](const CellColumn<Real>& column) {
    const bool is_place = column.name == "tau" || column.name == "x" || column.name == "y" || column.name == "r";
    return column.name == "bag" || (!column.scale && !is_place && column.name != "s_eq");
  };
  columns.erase(std::remove_if(columns.begin(), columns.end(), is_unknown), columns.end());
  return columns;
}

}  // namespace kinmix::detail
