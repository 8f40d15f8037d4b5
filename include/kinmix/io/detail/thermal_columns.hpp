/// @file
/// The columns of a table of an equation of state, from text, from binary or from arrays, in kinmix's units.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/io/detail/binary_table.hpp"

namespace kinmix::detail {

/// A quantity that such a table may have, as it is or over a power of T in natural units.
struct ThermalQuantity {
  std::vector<std::string> keys;
  std::string_view unit;
  int power;  ///< Of T.

  static ThermalQuantity temperature() { return {{"t", "temperature"}, "GeV", 0}; }
  static ThermalQuantity pressure() { return {{"p", "p_eq", "pressure"}, "GeV/fm^3", 4}; }
  static ThermalQuantity energy() { return {{"e", "energy_density", "energydensity"}, "GeV/fm^3", 4}; }
  static ThermalQuantity entropy() {
    return {{"s", "s_eq", "entropy", "entropy_density", "entropydensity"}, "1/fm^3", 3};
  }
  static ThermalQuantity density(const std::string& charge) {
    const std::string x = lowercase(charge);
    return {{"n_" + x, "n" + x, "rho_" + x, "rho" + x}, "1/fm^3", 3};
  }

  /// The power of T that a heading such as P/T^4 is divided by; empty if it is another quantity.
  [[nodiscard]] std::optional<int> power_in(const Heading& heading) const {
    std::string key = plain_powers(heading.key);
    if (const auto word = key.find("_over_"); word != std::string::npos) key.replace(word, 6, "/");
    for (const auto& name : keys) {
      if (key == name) return 0;
      if (power > 0 && key == name + "/t" + std::to_string(power)) return power;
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

inline constexpr const char* refusal_of_energy_grid =
    "this is a table on a grid of E and n, such as NEOS; kinmix needs P on a grid of T and mu, or Taylor coefficients";

class ThermalColumns {
 public:
  std::vector<double> temperatures;
  std::vector<std::size_t> lines;  ///< Empty unless the table is text.
  std::vector<std::string> warnings;

  /// @param names those of the leading columns, in place of a header.
  ThermalColumns(std::string_view bytes, const std::string& source, const std::vector<std::string>& names)
      : source_(source) {
    refuse_packed(bytes, source);
    if (is_binary_table(bytes)) {
      require_binary_rows(bytes, source, names.size());
      take_names(names);
      for (std::size_t column = 0; column < names.size(); ++column)
        numbers_.push_back(binary_column(bytes, column, names.size()));
    } else {
      read_text(bytes, names);
    }
    take_temperatures();
  }

  /// From arrays with these headings.
  ThermalColumns(std::vector<std::vector<double>> arrays, std::string source, const std::vector<std::string>& names)
      : source_(std::move(source)), numbers_(std::move(arrays)) {
    take_names(names);
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (numbers_[column].size() != numbers_[0].size()) {
        reject({"length of the column ", names[column]}, numbers_[column].size(),
               {"the column ", names[0], " has ", numbers_[0].size(), " values"});
      }
    }
    take_temperatures();
  }

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const std::vector<Heading>& headings() const { return headings_; }
  [[nodiscard]] std::size_t line(std::size_t row) const { return lines.empty() ? row + 1 : lines[row]; }

  [[noreturn]] void refuse(std::size_t column, const std::string& complaint) const {
    if (table_) table_->fail_heading(column, complaint);
    throw FileError(source_, 0, column + 1, complaint);
  }

  /// A column as it is written. It then counts as used.
  const std::vector<double>& numbers(std::size_t column) {
    used_[column] = true;
    for (std::size_t row = numbers_[column].size(); table_ && row < table_->size(); ++row)
      numbers_[column].push_back(table_->number<double>(table_->row(row), column));
    return numbers_[column];
  }

  /// A column in `unit`, from the one that its heading states.
  /// @param power of T, that it has been divided by in natural units.
  std::vector<double> converted(std::size_t column, std::string_view unit, int power = 0) {
    const Heading& heading = headings_[column];
    const Unit wanted = parse_unit(unit).value();
    const bool blank = is_among(heading.unit, {"", "1", "-"});
    const auto stated = power > 0 ? std::optional(Unit{power, 0, 0})
                        : blank   ? std::optional(wanted)
                                  : parse_unit(heading.unit);
    if (!stated || !stated->converts_to(wanted) || (power > 0 && !blank)) {
      refuse(column,
             message({"'", heading.name, "' is in '", heading.unit, "', but must ",
                      power > 0 ? "have no unit" : "be in " + std::string(unit) + " or a unit that converts to it"}));
    }
    std::vector<double> values = numbers(column);
    for (std::size_t row = 0; row < values.size(); ++row)
      values[row] =
          stated->convert(power > 0 ? values[row] * integer_power(temperatures[row], power) : values[row], wanted);
    return values;
  }

  /// The column of a quantity. A table may have both P and P/T⁴, and the first of them is taken.
  [[nodiscard]] std::optional<std::size_t> find(const ThermalQuantity& quantity) const {
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      const auto power = quantity.power_in(headings_[column]);
      if (power && found && power == quantity.power_in(headings_[*found]))
        refuse(column, message({"'", headings_[column].name, "' repeats column ", *found + 1}));
      if (power && !found) found = column;
    }
    return found;
  }

  /// Its values. They are empty if the table has none.
  std::vector<double> read(const ThermalQuantity& quantity) {
    const auto column = find(quantity);
    if (!column) return {};
    return converted(*column, quantity.unit, *quantity.power_in(headings_[*column]));
  }

  /// The columns that have a name and have not been read.
  [[nodiscard]] std::vector<std::size_t> unused() const {
    std::vector<std::size_t> columns;
    for (std::size_t column = 0; column < headings_.size(); ++column) {
      if (!used_[column] && is_named(column)) columns.push_back(column);
    }
    return columns;
  }

  /// Names those in a warning.
  void warn_of_unused() {
    std::vector<std::string> names;
    for (const std::size_t column : unused()) names.push_back(headings_[column].name);
    if (!names.empty()) warnings.push_back(source_ + ": these columns are not used: " + joined(names));
  }

 private:
  static int score(const std::vector<Heading>& headings) {
    return ThermalQuantity::temperature().is_in(headings) && ThermalQuantity::pressure().is_in(headings) ? 1 : 0;
  }

  static bool has_energy_and_density(const std::vector<Heading>& headings) {
    return ThermalQuantity::energy().is_in(headings) && ThermalQuantity::density("B").is_in(headings);
  }

  [[nodiscard]] bool is_named(std::size_t column) const {
    return !headings_[column].is_aside() && headings_[column].name != "-";
  }

  void take_names(const std::vector<std::string>& names) {
    headings_ = {names.begin(), names.end()};
    if (score(headings_) > 0) return;
    if (has_energy_and_density(headings_)) throw FileError(source_, 0, 0, refusal_of_energy_grid);
    reject({"columns"}, joined(names, ","), {"they must include T and P"});
  }

  void take_temperatures() {
    used_.resize(headings_.size());
    temperatures = read(ThermalQuantity::temperature());
  }

  /// Splitting the rows takes most of the time, so all columns are read at once. One that is not all numbers is left
  /// for numbers() to refuse, if it is asked for.
  void read_text(std::string_view bytes, const std::vector<std::string>& names) {
    try {
      table_.emplace(find_data_table(source_, bytes, names, score, "the columns T and P", "--eos-columns"));
    } catch (const Error&) {
      if (is_energy_grid(bytes, names)) throw FileError(source_, 0, 0, refusal_of_energy_grid);
      throw;
    }
    headings_ = table_->headings();
    warnings = table_->warnings();
    numbers_.resize(headings_.size());
    std::vector<bool> wanted;
    for (std::size_t column = 0; column < headings_.size(); ++column) wanted.push_back(is_named(column));
    for (std::size_t row = 0; row < table_->size(); ++row) {
      const Table::Row cells = table_->row(row);
      lines.push_back(cells.line);
      for (std::size_t column = 0; column < headings_.size(); ++column) {
        try {
          if (wanted[column]) numbers_[column].push_back(table_->number<double>(cells, column));
        } catch (const FileError&) {
          wanted[column] = false;
        }
      }
    }
  }

  /// Whether a text has E and n but no T. NEOS has no header: its first line has the lowest n and E, and its second
  /// their steps and their numbers.
  static bool is_energy_grid(std::string_view bytes, const std::vector<std::string>& names) {
    constexpr std::size_t head = 4096;
    bytes = bytes.substr(0, head);
    const auto is_that = [](const std::vector<Heading>& headings) {
      return has_energy_and_density(headings) && score(headings) == 0 ? 1 : 0;
    };
    if (is_that({names.begin(), names.end()}) > 0 || (names.empty() && find_header(bytes, is_that))) return true;
    const auto numbers_in = [&] {
      const auto cells = filled_cells(bytes.substr(0, bytes.find_first_of("\r\n")), ' ');
      bytes.remove_prefix((std::min)(bytes.find('\n'), bytes.size() - 1) + 1);
      return std::all_of(cells.begin(), cells.end(), looks_numeric) ? cells.size() : 0;
    };
    return names.empty() && !bytes.empty() && numbers_in() == 2 && !bytes.empty() && numbers_in() == 4;
  }

  std::string source_;
  std::optional<Table> table_;
  std::vector<Heading> headings_;
  std::vector<std::vector<double>> numbers_;
  std::vector<bool> used_;
};

}  // namespace kinmix::detail
