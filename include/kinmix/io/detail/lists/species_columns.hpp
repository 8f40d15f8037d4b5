/// @file
/// The columns of a species file, and how a conserved charge is told from a slip of the keyboard.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/io/table.hpp"

namespace kinmix::detail {

/// The first four are required.
constexpr std::array<std::string_view, 7> fixed_headings{"name",  "mass", "degeneracy", "statistics",
                                                         "scale", "xi",   "lambda"};

/// Only their exact names count, since a column of any similar name has always been a charge.
constexpr std::array<std::string_view, 3> later_headings{"relaxation_factor", "shape", "amplitude"};

/// Insertions, deletions, substitutions and swaps of neighbours, counted up to `limit` + 1.
inline int edit_distance(std::string_view a, std::string_view b, int limit) {
  while (!a.empty() && !b.empty() && a[0] == b[0]) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  if (a.empty() || b.empty())
    return static_cast<int>((std::min)(a.size() + b.size(), static_cast<std::size_t>(limit) + 1));
  if (limit == 0) return 1;
  int best = (std::min)({edit_distance(a.substr(1), b, limit - 1), edit_distance(a, b.substr(1), limit - 1),
                         edit_distance(a.substr(1), b.substr(1), limit - 1)});
  if (a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0])
    best = (std::min)(best, edit_distance(a.substr(2), b.substr(2), limit - 1));
  return best + 1;
}

/// The fixed heading that an unknown one was probably meant to be.
inline std::optional<std::string_view> intended_heading(const std::string& key) {
  if (is_among(key, {"ix", "x1", "xl", "zi", "chi", "ksi", "\xCE\xBE", "anisotropy"}) || starts_with(key, "xi"))
    return "xi";
  if (is_among(key,
               {"\xCE\xBB", "\xCE\xBC", "mu", "fugacity", "potential", "chemical potential", "chemical_potential"}))
    return "lambda";
  if (is_among(key, {"\xCE\x9B", "temp", "temperature"})) return "scale";
  for (const auto fixed : fixed_headings) {
    const int slips = fixed.size() > 4 ? 2 : 1;
    if (fixed.size() > 2 && key.size() > 2 &&
        (edit_distance(key, fixed, slips) <= slips || starts_with(fixed, key) ||
         key.find(fixed) != std::string::npos)) {
      return fixed;
    }
  }
  return std::nullopt;
}

struct SpeciesColumns {
  std::size_t name = 0;
  Table::Measure mass{};
  std::size_t degeneracy = 0;
  std::size_t statistics = 0;
  std::optional<Table::Measure> scale;
  std::optional<Table::Measure> anisotropy;
  std::optional<Table::Measure> chemical_potential;
  std::optional<Table::Measure> relaxation_factor;
  std::optional<Table::Measure> amplitude;
  std::optional<std::size_t> shape;
  std::vector<std::size_t> charges;
};

inline int species_header_score(const std::vector<Heading>& headings) {
  const auto known = std::count_if(headings.begin(), headings.end(), [](const Heading& heading) {
    return std::find(fixed_headings.begin(), fixed_headings.begin() + 4, heading.key) != fixed_headings.begin() + 4;
  });
  return known >= 2 ? static_cast<int>(known) : 0;
}

inline SpeciesColumns species_columns(const Table& table, std::vector<std::string>& warnings) {
  SpeciesColumns columns;
  for (std::size_t column = 0; column < table.headings().size(); ++column) {
    const Heading& heading = table.headings()[column];
    if (heading.is_aside() ||
        std::find(fixed_headings.begin(), fixed_headings.end(), heading.key) != fixed_headings.end() ||
        std::find(later_headings.begin(), later_headings.end(), heading.key) != later_headings.end()) {
      continue;
    }
    if (const auto intended = intended_heading(heading.key)) {
      table.fail_heading(column, "'" + heading.name + "' would be taken as a conserved charge; did you mean '" +
                                     std::string(*intended) + "'?");
    }
    if (!heading.unit.empty() || is_among(heading.key, {"id", "index", "pdg", "pdgid", "spin", "width", "stable"})) {
      table.fail_heading(column, "'" + heading.name + "' would be taken as a conserved charge; remove the column");
    }
    for (const std::size_t earlier : columns.charges) {
      if (table.headings()[earlier].key == heading.key)
        table.fail_heading(column, "'" + heading.name + "' repeats column " + std::to_string(earlier + 1));
    }
    if (!is_among(heading.key,
                  {"b", "q", "s", "c", "n", "l", "i3", "baryon", "charge", "strangeness", "charm", "isospin"})) {
      warnings.push_back(table.source() + ": the column '" + heading.name + "' is taken as a conserved charge");
    }
    columns.charges.push_back(column);
  }
  const auto required = [&](std::string_view key, std::string_view unit) {
    const auto column = table.measure({key}, unit);
    if (!column) table.fail_heading(table.headings().size(), "the column '" + std::string(key) + "' is missing");
    return *column;
  };
  columns.name = required("name", "").column;
  columns.mass = required("mass", "GeV");
  columns.degeneracy = required("degeneracy", "").column;
  columns.statistics = required("statistics", "").column;
  columns.scale = table.measure({"scale"}, "GeV");
  columns.anisotropy = table.measure({"xi"}, "");
  columns.chemical_potential = table.measure({"lambda"}, "GeV");
  columns.relaxation_factor = table.measure({"relaxation_factor"}, "");
  columns.amplitude = table.measure({"amplitude"}, "");
  columns.shape = table.find({"shape"});
  return columns;
}

}  // namespace kinmix::detail
