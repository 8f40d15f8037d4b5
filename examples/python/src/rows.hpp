// States travel between C++ and Python as rows of numbers. kinmix/_states.py names the same columns.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cstddef>
#include <kinmix/codes.hpp>
#include <limits>
#include <string>
#include <vector>

#include "interpreter.hpp"

namespace binding {

using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;

// What the program prints as an empty cell.
constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

// One row for each row of `input`, filled by `fill(input row, output)` without the GIL.
template <class Fill>
Array map_rows(const Array& input, std::size_t inputs, std::size_t outputs, const Fill& fill) {
  if (input.ndim() != 2 || static_cast<std::size_t>(input.shape(1)) != inputs)
    throw py::value_error("the state belongs to a mixture with other charges");
  constexpr std::size_t rows_between_polls = 16;  // Reading the clock costs as much as the quickest row.
  const auto count = static_cast<std::size_t>(input.shape(0));
  Array result({count, outputs});
  const double* from = input.data();
  double* to = result.mutable_data();
  {
    const Released unlocked;
    Row row;
    for (std::size_t i = 0; i < count; ++i) {
      if (i % rows_between_polls == rows_between_polls - 1) kinmix::detail::allow_interruption();
      row.clear();
      fill(from + i * inputs, row);
      for (std::size_t k = 0; k < outputs; ++k) *to++ = row.at(k);
    }
  }
  return result;
}

// Every row starts with T, E, z, B, and μ and n of each charge.
constexpr std::size_t matched_width(std::size_t charges) { return 4 + 2 * charges; }
constexpr std::size_t equilibrium_width(std::size_t charges) { return matched_width(charges) + 12 + charges; }
constexpr std::size_t state_width(std::size_t charges) { return matched_width(charges) + 18 + charges; }
constexpr std::size_t cell_width(std::size_t charges) { return state_width(charges) + 15; }

inline void write_matched(Row& row, const kinmix::MatchedState<>& s) {
  row.insert(row.end(), {s.temperature, s.energy_density, s.mass_scale, s.bag});
  for (const auto& charge : s.charges) row.insert(row.end(), {charge.chemical_potential, charge.density});
}

inline void write(Row& row, const kinmix::Equilibrium<>& s) {
  write_matched(row, s);
  const auto& c = s.second_order;
  row.insert(row.end(), {s.pressure, s.trace, s.entropy_density, s.kappa_energy, s.sound_speed_squared, s.shear_modulus,
                         s.bulk_modulus, s.conformal_breaking, c.shear_damping, c.shear_from_bulk, c.bulk_damping,
                         c.bulk_from_shear});
  row.insert(row.end(), s.kappa_charges.begin(), s.kappa_charges.end());
}

inline void write(Row& row, const kinmix::State<>& s) {
  write_matched(row, s);
  row.insert(
      row.end(),
      {s.tau, s.longitudinal_pressure, s.transverse_pressure, s.equilibrium_pressure, s.equilibrium_entropy_density,
       s.shear_pressure, s.bulk_pressure, s.relaxation_time, s.shear_viscosity, s.bulk_viscosity, s.expansion_rate(),
       s.shear_rate(), s.shear_rate() == 0 ? undefined : s.effective_shear_viscosity(),
       s.expansion_rate() == 0 ? undefined : s.effective_bulk_viscosity(), s.attractor_a1(),
       s.attractor_a2().value_or(undefined),
       s.shear_viscosity == 0 && s.bulk_viscosity == 0 ? undefined : s.attractor_gamma(), s.star_temperature()});
  for (const auto& charge : s.charges) row.push_back(s.star_chemical_potential(charge.name));
}

inline void write(Row& row, const kinmix::gubser::Cell<>& c) {
  write(row, static_cast<const kinmix::State<>&>(c));
  row.insert(row.end(), {c.u_tau(), c.v_x(), c.v_y(), c.pi_tt(), c.pi_tx(), c.pi_ty(), c.x, c.y, c.rho, c.u_x, c.u_y,
                         c.pi_xx, c.pi_yy, c.pi_xy, c.pi_zz});
}

inline void write(Row& row, const std::vector<kinmix::SpeciesState<>>& species) {
  for (const auto& s : species)
    row.insert(row.end(), {s.number_density, s.energy_density, s.longitudinal_pressure, s.transverse_pressure});
}

inline void write(Row& row, const std::vector<kinmix::Moment<>>& moments) {
  for (const auto& moment : moments) row.insert(row.end(), {moment.value, moment.equilibrium});
}

template <class Value>
Row row_of(const Value& value) {
  Row row;
  write(row, value);
  return row;
}

inline kinmix::MatchedState<> read_matched(const double* row, const std::vector<std::string>& charges) {
  kinmix::MatchedState<> s{row[0], row[1], {}, row[2], row[3]};
  for (std::size_t c = 0; c < charges.size(); ++c) s.charges.push_back({charges[c], row[4 + 2 * c], row[5 + 2 * c]});
  return s;
}

inline kinmix::Equilibrium<> read_equilibrium(const double* row, const std::vector<std::string>& charges) {
  const double* v = row + matched_width(charges.size());
  return {read_matched(row, charges), v[0], v[1], v[2], v[3], {v + 12, v + 12 + charges.size()}, v[4], v[5], v[6],
          {v[8], v[9], v[10], v[11]}, v[7]};
}

inline kinmix::State<> read_state(const double* row, const std::vector<std::string>& charges) {
  const double* v = row + matched_width(charges.size());
  return {read_matched(row, charges), v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7], v[8], v[9]};
}

}  // namespace binding
