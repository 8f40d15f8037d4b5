/// @file
/// The columns of a trajectory. Each is one polynomial on every panel, for a quantity in a form that varies slowly.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "kinmix/evolution/state.hpp"

namespace kinmix::detail {

/// The columns that every solution has. μ/T of each charge follows them, and then any FurtherColumn.
enum CommonColumn : std::size_t {
  temperature_column,
  energy_column,  ///< E V/V₀.
  relaxation_time_column,
  pressure_column,  ///< This one and the next six are divided by E.
  entropy_column,   ///< T s.
  shear_modulus_column,
  longitudinal_column,
  transverse_column,
  shear_column,
  bulk_column,
  bulk_modulus_column,  ///< ln(ζ/(τ_eq E) + underflow), since ζ can fall exponentially or be 0.
  first_charge_column
};

/// Their names, under which they are stored.
inline constexpr std::array<std::string_view, first_charge_column> common_column_names{
    "T", "E", "tau_eq", "P_eq", "s_eq", "shear_modulus", "P_L", "P_T", "shear", "bulk", "bulk_modulus"};

/// How a further column holds its quantity. Stored solutions have these numbers.
enum class Held {
  as_it_is = 0,
  over_energy = 1,            ///< Divided by the power of E that has its dimension.
  over_star_temperature = 2,  ///< Divided by the column T_star.
  as_factor = 3               ///< It multiplies what a common column has given.
};

/// A column that only some matchings or dynamics have. They declare it as they write it into a PanelRecord.
template <class Real>
struct FurtherColumn {
  std::string name;
  int dimension;
  Held held;
  Real State<Real>::*member = nullptr;  ///< Where a State has it. Without one, it is among the `variables`.
};

/// Up to this dimension, a power of E stays within the range of the number type.
constexpr int highest_dimension = 16;

/// E^(dimension/4).
template <class Real>
Real energy_to_the(const Real& energy, int dimension) {
  return dimension == 4 ? energy : integer_power(Real(sqrt(sqrt(energy))), dimension);
}

}  // namespace kinmix::detail
