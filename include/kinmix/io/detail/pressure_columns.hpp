/// @file
/// The columns of a table of an equation of state, from text or from binary, in kinmix's units.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/io/detail/binary_table.hpp"

namespace kinmix::detail {

/// A quantity that such a table may have, as it is or over a power of T in natural units.
struct ThermalQuantity {
  std::vector<std::string_view> keys;
  std::string_view unit;
  int power;  ///< Of T.

  /// The power of T that a heading such as P/T^4 is divided by; empty if it is another quantity.
  [[nodiscard]] std::optional<int> power_in(const Heading& heading) const {
    std::string key = plain_powers(heading.key);
    if (const auto word = key.find("_over_"); word != std::string::npos) key.replace(word, 6, "/");
    for (const auto name : keys) {
      if (key == name) return 0;
      if (power > 0 && key == std::string(name) + "/t" + std::to_string(power)) return power;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool is_in(const std::vector<Heading>& headings) const {
    return std::any_of(headings.begin(), headings.end(), [&](const Heading& h) { return power_in(h).has_value(); });
  }
};

/// Whether a heading is that of a chemical potential or of a net density.
inline bool is_charge_heading(const Heading& heading) {
  std::string key = plain_powers(heading.key.substr(0, heading.key.find('/')));
  key.erase(std::remove(key.begin(), key.end(), '_'), key.end());
  for (const std::string_view symbol : {"mu", "\xCE\xBC", "rho", "n"}) {
    if (!starts_with(key, symbol)) continue;
    const std::string_view charge = std::string_view(key).substr(symbol.size());
    if (is_among(charge, {"b", "q", "s", "c", "i", "i3", "baryon"}) ||
        (charge.empty() && symbol != "n" && symbol != "rho"))
      return true;
  }
  return starts_with(heading.key, "mu_");
}

class PressureColumns {
 public:
  std::vector<double> temperatures;
  std::vector<double> pressures;
  std::vector<double> energies;  ///< Empty if the table has none, like the next.
  std::vector<double> entropies;
  std::vector<std::size_t> lines;  ///< Empty for a binary table.
  std::vector<std::string> warnings;

  /// @param names those of the leading columns, in place of a header.
  PressureColumns(std::string_view bytes, const std::string& source, const std::vector<std::string>& names)
      : bytes_(bytes), source_(source) {
    const ThermalQuantity temperature{{"t", "temperature"}, "GeV", 0};
    const ThermalQuantity pressure{{"p", "p_eq", "pressure"}, "GeV/fm^3", 4};
    const auto score = [&](const std::vector<Heading>& headings) {
      return temperature.is_in(headings) && pressure.is_in(headings) ? 1 : 0;
    };
    refuse_packed(bytes, source);
    if (is_binary_table(bytes)) {
      require_binary_rows(bytes, source, names.size());
      headings_ = {names.begin(), names.end()};
      if (score(headings_) == 0) reject({"columns"}, joined(names, ","), {"they must include T and P"});
    } else {
      table_.emplace(find_data_table(source, bytes, names, score, "the columns T and P", "--eos-columns"));
      headings_ = table_->headings();
      warnings = table_->warnings();
      for (std::size_t row = 0; row < table_->size(); ++row) lines.push_back(table_->line(row));
    }
    used_.resize(headings_.size());
    temperatures = read(temperature);
    pressures = read(pressure);
    energies = read({{"e", "energy_density", "energydensity"}, "GeV/fm^3", 4});
    entropies = read({{"s", "s_eq", "entropy", "entropy_density", "entropydensity"}, "1/fm^3", 3});
    check_others();
  }

 private:
  [[noreturn]] void refuse(std::size_t column, const std::string& complaint) const {
    if (table_) table_->fail_heading(column, complaint);
    throw FileError(source_, 0, column + 1, complaint);
  }

  [[nodiscard]] std::vector<double> numbers(std::size_t column) const {
    if (!table_) return binary_column(bytes_, column, headings_.size());
    std::vector<double> values(table_->size());
    for (std::size_t row = 0; row < values.size(); ++row)
      values[row] = table_->number<double>(table_->row(row), column);
    return values;
  }

  /// A table may have both P and P/T⁴. The first of them is taken.
  std::vector<double> read(const ThermalQuantity& quantity) {
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      const auto power = quantity.power_in(headings_[column]);
      if (power && found && power == quantity.power_in(headings_[*found]))
        refuse(column, message({"'", headings_[column].name, "' repeats column ", *found + 1}));
      if (power && !found) found = column;
    }
    if (!found) return {};
    used_[*found] = true;
    const Heading& heading = headings_[*found];
    const int power = *quantity.power_in(heading);
    const Unit wanted = parse_unit(quantity.unit).value();
    const bool blank = is_among(heading.unit, {"", "1", "-"});
    const auto stated = power > 0 ? std::optional(Unit{power, 0, 0})
                        : blank   ? std::optional(wanted)
                                  : parse_unit(heading.unit);
    if (!stated || !stated->converts_to(wanted) || (power > 0 && !blank)) {
      refuse(*found, message({"'", heading.name, "' is in '", heading.unit, "', but must ",
                              power > 0 ? "have no unit"
                                        : "be in " + std::string(quantity.unit) + " or a unit that converts to it"}));
    }
    std::vector<double> values = numbers(*found);
    for (std::size_t row = 0; row < values.size(); ++row)
      values[row] =
          stated->convert(power > 0 ? values[row] * integer_power(temperatures[row], power) : values[row], wanted);
    return values;
  }

  /// A charge must be 0 throughout. Any other column is named in a warning.
  void check_others() {
    std::vector<std::string> others;
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      const Heading& heading = headings_[column];
      if (used_[column] || heading.is_aside() || heading.name == "-") continue;
      if (!is_charge_heading(heading)) {
        others.push_back(heading.name);
        continue;
      }
      const std::vector<double> values = numbers(column);
      const auto row = static_cast<std::size_t>(
          std::find_if(values.begin(), values.end(), [](double v) { return v != 0; }) - values.begin());
      if (row == values.size()) continue;
      throw FileError(
          source_, lines.empty() ? row + 1 : lines[row], column + 1,
          message({heading.name, " is ", values[row],
                   ", but an equation of state is P(T) at zero net charge; keep only the rows where it is 0"}));
    }
    if (!others.empty()) warnings.push_back(source_ + ": these columns are not used: " + joined(others));
  }

  std::string_view bytes_;
  std::string source_;
  std::optional<Table> table_;
  std::vector<Heading> headings_;
  std::vector<bool> used_;
};

}  // namespace kinmix::detail
