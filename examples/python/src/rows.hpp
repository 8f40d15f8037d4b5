// States travel between C++ and Python as rows of numbers. Their columns are those of the library's list of quantities.
#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <cstddef>
#include <kinmix/codes.hpp>
#include <limits>
#include <string>
#include <vector>

#include "calls.hpp"
#include "mixture_type.hpp"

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
      if (i % rows_between_polls == rows_between_polls - 1) allow_interruption();
      row.clear();
      fill(from + i * inputs, row);
      for (std::size_t k = 0; k < outputs; ++k) *to++ = row.at(k);
    }
  }
  return result;
}

namespace quantities = kinmix::state_quantities;

// The names and the dimensions of a theory's own variables.
using Variables = std::vector<std::pair<std::string, int>>;

// A state with these charges and variables.
template <class Of>
Of blank(const std::vector<std::string>& charges, const Variables& variables = {}) {
  Of state = quantities::blank<Of>(charges);
  if constexpr (std::is_base_of_v<kinmix::State<>, Of>) {
    for (const auto& [name, dimension] : variables) state.variables.push_back({name, 0, dimension});
  }
  return state;
}

template <class Of>
std::size_t width_of(const Of& like) {
  std::size_t width = 0;
  quantities::for_each(like, [&](const auto&... /*quantity*/) { ++width; });
  return width;
}

template <class Of>
std::size_t width_of(const std::vector<std::string>& charges) {
  return width_of(blank<Of>(charges));
}

template <class Of, std::enable_if_t<std::is_base_of_v<kinmix::MatchedState<>, Of>, int> = 0>
void write(Row& row, const Of& state) {
  quantities::for_each(state, [&](const auto& /*definition*/, const auto& /*label*/, auto get) {
    row.push_back(std::invoke(get, state));
  });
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

// The inverse of write.
template <class Of>
Of read(const double* row, const std::vector<std::string>& charges, const Variables& variables = {}) {
  Of state = blank<Of>(charges, variables);
  quantities::for_each(state, [&](const auto& /*definition*/, const auto& /*label*/, [[maybe_unused]] auto get) {
    if constexpr (quantities::is_stored<decltype(get), Of>) std::invoke(get, state) = *row;
    ++row;
  });
  return state;
}

}  // namespace binding
