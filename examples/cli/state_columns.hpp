// The columns that are quantities of a state.
#pragma once

#include <algorithm>
#include <functional>
#include <kinmix/io/csv_row.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "setup.hpp"

namespace cli {

template <class Of>
void add_names(std::vector<std::string>& names, const quantities::Table<Of>& columns) {
  for (const auto& column : columns) names.push_back(column.name);
}

// A derived quantity that is undefined gets an empty cell.
template <class Of>
void add_cells(kinmix::CsvRow& row, const quantities::Table<Of>& columns, const Of& state) {
  using std::isfinite;
  for (const auto& column : columns) {
    const auto value = column.value(state);
    row.number(column.is_stored || isfinite(value) ? std::optional(value) : std::nullopt);
  }
}

// The quantities of a solution's cells.
template <class Real>
struct StateColumns {
  using Cell = quantities::Cell<Real>;

  quantities::Table<Cell> usual;
  quantities::Table<Cell> further;  // Only --print can ask for these.

  StateColumns() = default;

  // `shown` has the names of the usual ones, and `absent` of those that mean nothing here.
  StateColumns(Options& options, const Mixture<Real>& mixture, const std::string& theory,
               const std::vector<std::string_view>& shown, const std::vector<std::string_view>& absent = {}) {
    auto like = quantities::blank<Cell>(charges_of(options, mixture));
    if (theory == "kinetic" && has_unequal_rates(options, mixture)) {
      like.variables.push_back({"T_star", 0, 1});
      for (const auto& charge : mixture.charges()) like.variables.push_back({"mu_star_" + charge, 0, 1});
    }
    const bool prints = options.given("print");
    for (auto& entry : quantities::table(like)) {
      const auto is_in = [&](const auto& names) {
        return std::count(names.begin(), names.end(), entry.definition.name) > 0;
      };
      if (*entry.definition.name == 0) entry.value = star_value(entry.name);
      if (is_in(shown)) {
        usual.push_back(std::move(entry));
      } else if (prints && !is_in(absent)) {
        further.push_back(std::move(entry));
      }
    }
  }

 private:
  // Where all factors happen to be 1, a state has no such variables, and the particles relax to its own T and mu.
  static std::function<Real(const Cell&)> star_value(const std::string& name) {
    if (name == "T_star") return [](const Cell& cell) { return cell.star_temperature(); };
    return [charge = name.substr(std::string_view("mu_star_").size())](const Cell& cell) {
      return cell.star_chemical_potential(charge);
    };
  }
};

}  // namespace cli
