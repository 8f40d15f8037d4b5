/// @file
/// A table of the Taylor coefficients of P/T⁴ in the μ/T, with headings such as chi2_B and chi211_BQS.
#pragma once

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/io/detail/surfaces/surface_data.hpp"

namespace kinmix::detail {

using TaylorOrders = std::map<std::string, std::size_t>;

inline bool is_taylor_heading(const Heading& heading) { return starts_with(heading.key, "chi"); }

/// The order in each charge that a heading names. Several charges have one digit and one letter each.
KINMIX_DETAIL_HINT(cold) inline std::optional<TaylorOrders> taylor_orders(const Heading& heading) {
  constexpr std::size_t highest_order = 16;
  if (!is_taylor_heading(heading)) return std::nullopt;
  std::string_view rest = std::string_view(heading.name).substr(3);
  const std::string digits(take_digits(rest));
  if (digits.empty() || rest.size() < 2 || (rest[0] != '_' && rest[0] != ' ')) return std::nullopt;
  rest.remove_prefix(1);
  const bool single = rest.size() == 1 && digits.size() <= 2;
  if (!single && digits.size() != rest.size()) return std::nullopt;
  TaylorOrders orders;
  for (std::size_t k = 0; k < rest.size(); ++k) {
    const std::size_t order = std::stoul(single ? digits : digits.substr(k, 1));
    const auto letter = static_cast<unsigned char>(rest[k]);
    if (letter > 'z' || std::isalpha(letter) == 0 || order > highest_order) return std::nullopt;
    if (order > 0 && !orders.emplace(std::string(1, static_cast<char>(std::toupper(letter))), order).second)
      return std::nullopt;
  }
  return orders.empty() ? std::nullopt : std::optional(orders);
}

/// The column of each coefficient. One that cannot be read is refused, since it would count as 0.
KINMIX_DETAIL_HINT(cold) inline std::map<TaylorOrders, std::size_t> taylor_columns(const ThermalColumns& file) {
  std::map<TaylorOrders, std::size_t> columns;
  for (std::size_t column = 0; column < file.headings().size(); ++column) {
    const Heading& heading = file.headings()[column];
    if (!is_taylor_heading(heading)) continue;
    const auto orders = taylor_orders(heading);
    if (!orders) {
      file.refuse(column, "'" + heading.name +
                              "' names no Taylor coefficient as chi2_B, chi11_BQ and chi211_BQS do; the one of order 0 "
                              "is P/T^4");
    }
    if (!is_among(heading.unit, {"", "1", "-"}))
      file.refuse(column, "'" + heading.name + "' is in '" + heading.unit + "', but must have no unit");
    if (const auto [earlier, is_new] = columns.emplace(*orders, column); !is_new)
      file.refuse(column, message({"'", heading.name, "' repeats column ", earlier->second + 1}));
  }
  for (const auto& [orders, column] : columns) {
    for (const auto& [charge, order] : orders) {
      if (columns.count({{charge, 2}}) == 0)
        file.refuse(column,
                    message({"the charge ", charge, " needs chi2_", charge, ", without which no state is stable"}));
    }
  }
  return columns;
}

KINMIX_DETAIL_HINT(cold) inline SurfaceData taylor_data(ThermalColumns& file) {
  const auto columns = taylor_columns(file);
  ScaledPressures pressures(file);
  std::vector<std::size_t>& rows = pressures.rows;
  const auto& temperatures = file.temperatures;
  std::stable_sort(rows.begin(), rows.end(), [&](auto a, auto b) { return temperatures[a] < temperatures[b]; });
  SurfaceData data;
  for (const std::size_t row : rows) {
    if (!data.lines.empty() && temperatures[row] == data.temperatures.back()) {
      throw FileError(file.source(), file.line(row), 0,
                      message({"T = ", temperatures[row], " GeV repeats line ", data.lines.back()}));
    }
    data.temperatures.push_back(temperatures[row]);
    data.lines.push_back(file.line(row));
  }
  require_enough_temperatures(file, rows.size());
  for (const auto& [orders, column] : columns) {
    if (orders.size() == 1 && orders.begin()->second == 2) data.charges.push_back(orders.begin()->first);
  }
  const auto add = [&](const TaylorOrders& orders, const std::vector<double>& values,
                       const std::vector<double>& roundings) {
    SurfaceTerm& term = data.terms.emplace_back(SurfaceTerm{4, {}});
    for (const auto& charge : data.charges) {
      term.orders.push_back(orders.count(charge) > 0 ? orders.at(charge) : 0);
      term.power -= static_cast<int>(term.orders.back());
      auto& steps = data.polynomials.steps;
      while (steps.size() < term.orders.back()) steps.push_back({0, 0, 1 / static_cast<double>(steps.size() + 1)});
    }
    data.coefficients.push_back(picked(values, rows));
    data.roundings.push_back(picked(roundings, rows));
  };
  add({}, pressures.values, pressures.roundings);
  for (const auto& [orders, column] : columns) {
    const auto& values = finite_values(file, file.numbers(column), file.headings()[column].name);
    add(orders, values, roundings_of(values));
  }
  return data;
}

}  // namespace kinmix::detail
