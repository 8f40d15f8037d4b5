/// @file
/// Units as tables state them, such as MeV, 1/fm^4 or GeV fm⁻³.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "kinmix/io/record.hpp"
#include "kinmix/policies/units.hpp"

namespace kinmix::detail {

/// GeV^energy fm^length, times 1000^thousands.
struct Unit {
  int energy = 0;
  int length = 0;
  int thousands = 0;

  /// Whether a power of ħc converts it to `other`.
  [[nodiscard]] bool converts_to(const Unit& other) const { return energy - length == other.energy - other.length; }

  /// A value in this unit, in `other`.
  template <class Real>
  [[nodiscard]] Real convert(const Real& value, const Unit& other) const {
    const Real scaled = value / integer_power(Real(1000), other.thousands - thousands);
    return scaled * integer_power(hbar_c<Real>(), other.length - length);
  }
};

/// Spells every way to write a power as in fm-3.
inline std::string plain_powers(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> signs{{{"\xC2\xB9", "1"},
                                                                                {"\xC2\xB2", "2"},
                                                                                {"\xC2\xB3", "3"},
                                                                                {"\xE2\x81\xB4", "4"},
                                                                                {"\xE2\x81\xBB", "-"},
                                                                                {"\xE2\x88\x92", "-"}}};
  std::string result = lowercase(text);
  for (const auto& [from, to] : signs) {
    for (auto at = result.find(from); at != std::string::npos; at = result.find(from))
      result.replace(at, from.size(), to);
  }
  const auto is_ornament = [](char c) { return std::string_view("^*{}[]() \n").find(c) != std::string_view::npos; };
  result.erase(std::remove_if(result.begin(), result.end(), is_ornament), result.end());
  return result;
}

/// Empty unless the text is a product of powers of GeV, MeV, fm and c.
inline std::optional<Unit> parse_unit(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, Unit>, 4> bases{
      {{"gev", {1, 0, 0}}, {"mev", {1, 0, -1}}, {"fm", {0, 1, 0}}, {"c", {}}}};
  const std::string plain = plain_powers(text);
  std::string_view rest = plain;
  if (starts_with(rest, "1/")) rest.remove_prefix(1);
  Unit unit;
  bool divided = false;
  while (!rest.empty()) {
    if (rest[0] == '/') {
      divided = true;  // All that follows is in the denominator, as in 1/(GeV fm^3).
      rest.remove_prefix(1);
    }
    const auto* base =
        std::find_if(bases.begin(), bases.end(), [&](const auto& b) { return starts_with(rest, b.first); });
    if (base == bases.end()) return std::nullopt;
    rest.remove_prefix(base->first.size());
    const bool negative = take_sign(rest);
    const auto digits = take_digits(rest);
    if (digits.size() > 1 || (negative && digits.empty())) return std::nullopt;
    const int power = (digits.empty() ? 1 : digits[0] - '0') * (negative != divided ? -1 : 1);
    unit = {unit.energy + power * base->second.energy, unit.length + power * base->second.length,
            unit.thousands + power * base->second.thousands};
  }
  return unit.energy == 0 && unit.length == 0 ? std::nullopt : std::optional(unit);
}

}  // namespace kinmix::detail
