/// @file
/// The particle lists of SMASH: a row for each isospin multiplet, with the PDG codes of its members.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "kinmix/io/detail/lists/species_collector.hpp"

namespace kinmix::detail {

/// What the Monte Carlo numbering scheme of the Particle Data Group says about a hadron.
struct PdgHadron {
  int states = 1;               ///< 2J + 1.
  std::array<int, 4> thirds{};  ///< Three times B, Q, S and C.
  bool own_antiparticle = true;

  /// Empty if the code is not that of a hadron.
  static std::optional<PdgHadron> of(long long code) {
    const long long size = std::abs(code);
    const auto digit = [&](long long place) { return static_cast<int>(size / place % 10); };
    PdgHadron hadron;
    if (code == 130 || code == 310) return hadron;  // The long-lived and the short-lived kaon.
    // For spins above 4, SMASH adds an eighth digit to the last.
    hadron.states = digit(1) + digit(10000000);
    const std::array<int, 3> quarks{digit(1000), digit(100), digit(10)};
    const bool baryon = quarks[0] != 0;
    if (size >= 100000000 || quarks[1] == 0 || quarks[2] == 0 || *std::max_element(quarks.begin(), quarks.end()) > 5 ||
        hadron.states == 0 || (hadron.states % 2 == 0) != baryon)
      return std::nullopt;
    const int sign = code < 0 ? -1 : 1;
    // Of a meson, the first flavour is a quark if it is of the up type, and else an antiquark.
    const int first = baryon || quarks[1] % 2 == 0 ? sign : -sign;
    if (baryon) hadron.add(quarks[0], sign);
    hadron.add(quarks[1], first);
    hadron.add(quarks[2], baryon ? sign : -first);
    hadron.own_antiparticle = !baryon && quarks[1] == quarks[2];
    return hadron;
  }

  void add(int flavor, int sign) {
    thirds[0] += sign;
    thirds[1] += sign * (flavor % 2 == 0 ? 2 : -1);
    thirds[2] -= flavor == 3 ? 3 * sign : 0;
    thirds[3] += flavor == 4 ? 3 * sign : 0;
  }

  /// Such as "++" or "0".
  [[nodiscard]] std::string charge_suffix() const {
    return thirds[1] == 0 ? "0"
                          : std::string(static_cast<std::size_t>(std::abs(thirds[1]) / 3), thirds[1] > 0 ? '+' : '-');
  }
};

struct SmashList {
  enum Column : std::size_t { name, mass, width, parity };

  /// Older lists have no parity.
  static std::size_t first_code(const std::vector<std::string>& cells) {
    return cells.size() > parity && is_among(cells[parity], {"+", "-", "\xE2\x88\x92"}) ? parity + 1 : parity;
  }

  static std::optional<Layout> find(std::string_view text) {
    const auto is_row = [](const std::vector<std::string>& cells) {
      const std::size_t first = first_code(cells);
      return cells.size() > first && !looks_numeric(cells[name]) && are_numbers(cells, mass, parity) &&
             std::all_of(cells.begin() + static_cast<std::ptrdiff_t>(first), cells.end(),
                         [](const std::string& cell) { return is_whole_number(cell) && cell.size() > 1; });
    };
    constexpr std::size_t most_cells = 16;
    std::vector<std::string_view> names{"name", "mass", "width"};
    names.resize(most_cells, "PDG code");
    return find_list(text, mass, is_row, names);
  }

  template <class Real>
  static SpeciesFile<Real> read(const Table& table) {
    constexpr long long first_nucleus = 1000000000;
    SpeciesCollector<Real> species(table, {name, mass});
    for (std::size_t index = 0; index < table.size(); ++index) {
      const auto row = table.row(index);
      const std::size_t first = first_code(row.cells);
      species.require_cells(row, first + 1, "SMASH");
      static_cast<void>(table.number<Real>(row, width));
      for (std::size_t column = first; column < row.filled; ++column) {
        const long long code = species.whole_number(row, column);
        if (species.skips(row, code)) continue;
        if (std::abs(code) >= first_nucleus) {
          species.warn(row, "the nucleus '" + row.cells[name] +
                                "' is skipped, since its code has no spin; add it with a second species file");
          continue;
        }
        const auto hadron = PdgHadron::of(code);
        table.check(hadron.has_value(), row, column, "is not that of a hadron; correct or remove it");
        std::array<Real, 4> charges{};
        for (std::size_t c = 0; c < charges.size(); ++c) charges[c] = Real(hadron->thirds[c]) / 3;
        const auto family = hadron->states % 2 == 0 ? AnyStatistics<Real>(FermiDirac{}) : BoseEinstein{};
        const std::string member = row.cells[name] + (row.filled > first + 1 ? hadron->charge_suffix() : "");
        species.add_hadron(row, code, {member, table.number<Real>(row, mass), Real(hadron->states), family}, charges,
                           !hadron->own_antiparticle);
      }
    }
    return species.finish();
  }
};

}  // namespace kinmix::detail
