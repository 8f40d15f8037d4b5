/// @file
/// A table of text cells with checked access to its numbers. Every reader of tables is built on it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/io/detail/row_search.hpp"

namespace kinmix::detail {

/// Begins the name of a column whose numbers are taken as they are, whatever unit the file states.
constexpr std::string_view raw_mark = "\x01";

/// It keeps the text and where each row starts, and splits a row when it is asked for.
class Table {
 public:
  struct Row {
    std::size_t line;
    std::vector<std::string> cells;  ///< One for each heading.
    std::size_t filled;              ///< Up to the last that is not empty.
  };

  /// @param advice what to do if the rows do not fit the header.
  /// @param score recognises another header further down.
  Table(std::string source, Text text, Layout layout, std::string advice = "", const HeaderScore& score = nullptr)
      : source_(std::move(source)), text_(std::move(text)), layout_(std::move(layout)), advice_(std::move(advice)) {
    if (layout_.short_lines > 0) {
      warnings_.push_back(message({source_, ": ", layout_.short_lines,
                                   layout_.short_lines == 1 ? " leading line is" : " leading lines are",
                                   " shorter than the rows, and skipped"}));
    }
    std::string_view content = text_.content;
    std::size_t line = layout_.header_line + 1;
    for (std::size_t offset = layout_.body; offset < content.size();) {
      const auto rest = content.substr(offset);
      const auto first_line = rest.substr(0, rest.find('\n'));
      std::size_t length = first_line.size() + 1;
      if (places_.empty() && take_units(first_line, line)) {
        // A row of units is no data.
      } else if (is_comment(first_line)) {
        if (!places_.empty()) is_header(first_line, line, score);
      } else {
        const Record record(rest, layout_.delimiter);
        length = record.length;
        if (record.badly_quoted)
          fail(line, record.cells.size() - 1, "a quotation mark is not closed, or text follows it");
        const bool numeric = record.filled() > 0 && !record.cells[0].empty() && is_digit(record.cells[0].back());
        if (record.filled() > 0 && !repeats_header(record) && (numeric || !is_header(first_line, line, score))) {
          if (places_.empty()) content = without_footer(record, line);
          if (places_.empty()) allow_row_names(record, first_line);
          add_row(record, {offset, line}, starts_with(first_line, "\""));
        }
      }
      const auto consumed = rest.substr(0, length);
      line += static_cast<std::size_t>(std::count(consumed.begin(), consumed.end(), '\n'));
      offset += length;
    }
    if (places_.empty()) throw FileError(source_, layout_.header_line, 0, "there are no rows below the header");
  }

  [[nodiscard]] const std::string& source() const { return source_; }
  [[nodiscard]] const std::vector<Heading>& headings() const { return layout_.headings; }
  [[nodiscard]] std::size_t size() const { return places_.size(); }
  [[nodiscard]] std::size_t line(std::size_t row) const { return places_[row].line; }
  [[nodiscard]] bool code_page_guessed() const { return text_.code_page_guessed; }

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// Leaves out the first row, which has turned out to be none.
  void skip_first_row(const std::string& reason) {
    warnings_.push_back(message({source_, ", line ", places_.front().line, ": ", reason}));
    places_.erase(places_.begin());
  }

  /// Keeps `find` and `measure` from taking a column for what its name suggests.
  void set_aside(std::size_t column) { layout_.headings[column].key.clear(); }

  [[nodiscard]] Row row(std::size_t index) const {
    Record record(std::string_view(text_.content).substr(places_[index].offset), layout_.delimiter);
    const std::size_t filled = record.filled();
    record.cells.resize(headings().size());
    return {places_[index].line, std::move(record.cells), filled};
  }

  /// @param column from 0.
  [[noreturn]] void fail(std::size_t line, std::size_t column, const std::string& complaint) const {
    throw FileError(source_, line, column + 1, complaint);
  }
  [[noreturn]] void fail_heading(std::size_t column, const std::string& complaint) const {
    fail(layout_.header_line, column, complaint);
  }

  /// The column whose key is one of `keys`. If it states a unit, that must be `unit` itself.
  [[nodiscard]] std::optional<std::size_t> find(const std::vector<std::string_view>& keys,
                                                std::string_view unit = "") const {
    const auto column = position(keys);
    const auto spelling = [](std::string_view text) { return plain_powers(text.substr(0, text.find("/c"))); };
    if (column && !headings()[*column].unit.empty() && spelling(headings()[*column].unit) != spelling(unit))
      fail_unit(*column, unit, "");
    return column;
  }

  /// A column of numbers, and how to bring them to the unit that is wanted.
  struct Measure {
    std::size_t column;
    Unit stated;
    Unit wanted;
  };

  /// The column whose key is one of `keys`. A unit that it states must convert to `unit`, which is empty for none.
  [[nodiscard]] std::optional<Measure> measure(const std::vector<std::string_view>& keys, std::string_view unit) const {
    const auto column = position(keys);
    if (!column) return std::nullopt;
    const Heading& heading = headings()[*column];
    const Unit wanted = parse_unit(unit).value_or(Unit{});
    if (is_among(heading.unit, {"", "1", "-"})) return Measure{*column, wanted, wanted};
    const auto stated = parse_unit(heading.unit);
    if (!stated || !stated->converts_to(wanted)) fail_unit(*column, unit, " or a unit that converts to it");
    return Measure{*column, *stated, wanted};
  }

  /// The column with this key, for numbers that are taken as they are.
  [[nodiscard]] std::optional<Measure> raw(std::string_view key) const {
    const auto column = position({key});
    return column ? std::optional(Measure{*column, {}, {}}) : std::nullopt;
  }

  template <class Real>
  [[nodiscard]] Real number(const Row& row, const Measure& measure) const {
    Real value = measure.stated.convert(number<Real>(row, measure.column), measure.wanted);
    check(isfinite(value), row, measure.column, "overflows when it is converted");
    return value;
  }

  /// Fails with the heading and the cell unless `good`.
  void check(bool good, const Row& row, std::size_t column, const char* requirement) const {
    if (good) return;
    const std::string& name = headings()[column].name;
    fail(row.line, column,
         (starts_with(name, raw_mark) ? "the value" : name) + " '" + row.cells[column] + "' " + requirement);
  }

  /// A cell with a decimal point in place of a decimal comma.
  [[nodiscard]] std::string number_text(const Row& row, std::size_t column) const {
    std::string cell = row.cells[column];
    // "1,234" and "1.234" can mean a thousand. The file's other numbers decide, or its semicolons.
    const bool comma = cell.find(',') != std::string::npos;
    const bool decimal_commas = sure_commas_ || (layout_.delimiter == ';' && !sure_points_);
    if (could_group_thousands(cell) && (comma ? sure_points_ || !decimal_commas : sure_commas_)) {
      fail(row.line, column,
           "'" + cell + "' is ambiguous here: is '" + (comma ? "," : ".") +
               "' a decimal mark, or does it group thousands? Use decimal points throughout");
    }
    if (comma) std::replace(cell.begin(), cell.end(), ',', '.');
    return cell;
  }

  template <class Real>
  [[nodiscard]] Real number(const Row& row, std::size_t column) const {
    const std::string text = number_text(row, column);
    const auto value = parse_number<Real>(text);
    if (!value && underflows<Real>(text)) return 0;
    check(value.has_value(), row, column, "is not a finite number");
    return *value;
  }

  /// Empty for a blank cell or a column that is not there.
  template <class Real>
  [[nodiscard]] std::optional<Real> optional_number(const Row& row, const std::optional<Measure>& measure) const {
    if (!measure || row.cells[measure->column].empty()) return std::nullopt;
    return number<Real>(row, *measure);
  }

 private:
  struct Place {
    std::size_t offset;
    std::size_t line;
  };

  [[nodiscard]] std::optional<std::size_t> position(const std::vector<std::string_view>& keys) const {
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < headings().size(); ++column) {
      const Heading& heading = headings()[column];
      if (std::find(keys.begin(), keys.end(), heading.key) == keys.end()) continue;
      if (found) fail_heading(column, "'" + heading.name + "' repeats column " + std::to_string(*found + 1) + advice_);
      found = column;
    }
    return found;
  }

  [[noreturn]] void fail_unit(std::size_t column, std::string_view unit, const char* alternative) const {
    const Heading& heading = headings()[column];
    fail_heading(column, "'" + heading.name + "' is in '" + heading.unit + "', but must " +
                             (unit.empty() ? "have no unit" : "be in " + std::string(unit) + alternative));
  }

  /// If the line is a row of units, gives them to the headings. A comment counts only if it has nothing else.
  bool take_units(std::string_view text, std::size_t line) {
    if (layout_.ragged) return false;
    const Record record(without_comment_mark(text), layout_.delimiter);
    const auto& cells = record.cells;
    const auto is_blank = [](const std::string& cell) { return is_among(plain_powers(cell), {"", "1", "-"}); };
    bool has_unit = false;
    for (const auto& cell : cells) {
      const bool unit = parse_unit(cell).has_value();
      if (!unit && !is_blank(cell) && (looks_numeric(cell) || is_comment(text))) return false;
      has_unit = has_unit || unit;
    }
    if (!has_unit) return false;
    if (cells.size() < headings().size() || record.filled() > headings().size()) {
      throw FileError(source_, line, 0,
                      "the row of units has " + std::to_string(record.filled()) + " cells and the header " +
                          std::to_string(headings().size()) + "; write - for a column without a unit");
    }
    for (std::size_t column = 0; column < headings().size(); ++column) {
      if (is_blank(cells[column])) continue;
      std::string& unit = layout_.headings[column].unit;
      if (!unit.empty() && plain_powers(unit) != plain_powers(cells[column]))
        fail(line, column, "the unit '" + cells[column] + "' differs from '" + unit + "' in the header");
      unit = lowercase(cells[column]);
    }
    return true;
  }

  static bool could_group_thousands(std::string_view cell) {
    take_sign(cell);
    const auto lead = take_digits(cell);
    return !lead.empty() && lead.size() <= 3 && lead[0] != '0' && cell.size() == 4 &&
           (cell[0] == ',' || cell[0] == '.') && std::all_of(cell.begin() + 1, cell.end(), is_digit);
  }

  [[nodiscard]] bool repeats_header(const Record& record) const {
    if (record.filled() != headings().size()) return false;
    return std::equal(headings().begin(), headings().end(), record.cells.begin(),
                      [](const Heading& heading, const std::string& cell) { return repeats(Heading(cell), heading); });
  }

  /// A repeat may leave out the unit, which may also have come from a row of units.
  static bool repeats(const Heading& later, const Heading& first) {
    return later.name == first.name && (later.unit.empty() || plain_powers(later.unit) == plain_powers(first.unit));
  }

  /// Whether a line among the rows is the file's header again. Refuses one that gives the columns another meaning.
  bool is_header(std::string_view text, std::size_t line, const HeaderScore& score) const {
    const auto& first = layout_.written;
    if (layout_.ragged || places_.empty() || (first.empty() && !score)) return false;
    const auto later = headings_of_width(text, first.empty() ? headings().size() : first.size());
    if (later.empty()) return false;
    const auto same_key = [](const Heading& a, const Heading& b) { return a.key == b.key; };
    const auto& known = first.empty() ? headings() : first;
    bool same = true;
    bool only_units = true;
    for (std::size_t k = 0; k < later.size(); ++k) {
      const bool unit = parse_unit(later[k].key).has_value();
      const std::string& stated = unit ? later[k].key : later[k].unit;
      const std::string& wanted =
          known[k].unit.empty() ? headings()[k + headings().size() - later.size()].unit : known[k].unit;
      only_units = only_units && (unit || is_among(later[k].key, {"", "-"}));
      same = same && (unit || first.empty() || is_among(later[k].key, {"", "-"}) || later[k].key == first[k].key) &&
             (stated.empty() || wanted.empty() || plain_powers(stated) == plain_powers(wanted)) &&
             (stated.empty() || !wanted.empty() || parse_unit(stated).value_or(Unit{}).thousands == 0);
    }
    const bool recognised = only_units || (score && score(later) > 0) ||
                            std::is_permutation(later.begin(), later.end(), known.begin(), same_key);
    if (recognised && !same)
      throw FileError(source_, line, 0,
                      "the header changes to '" + std::string(trimmed(text)) + "'; split the file there");
    return recognised;
  }

  /// The text without the lines below the last row, such as "Finished in 3 s". `first` is the first row.
  std::string_view without_footer(const Record& first, std::size_t first_line) {
    const bool all_numbers = !first.cells[0].empty() && looks_numeric(first.cells[0]);
    std::string_view content = text_.content;
    std::string footer;
    for (std::string_view rest = content; !layout_.ragged && headings().size() > 1;) {
      const std::size_t start = rest.rfind('\n');
      if (start == std::string_view::npos || start < layout_.body) break;
      const std::string_view line = rest.substr(start + 1);
      rest = rest.substr(0, start);
      const auto cells = filled_cells(line, layout_.delimiter);
      if (cells.empty() || is_comment(line)) continue;
      const auto is_value = [](const std::string& cell) { return looks_numeric(cell) || is_lost_number(cell); };
      const auto values = static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_value));
      const bool words = !cells[0].empty() && !is_value(cells[0]) && !is_digit(cells[0][0]);
      const bool is_text = all_numbers ? words && 2 * values < cells.size()
                                       : cells.size() == 1 && words && cells[0].find(' ') != std::string::npos;
      if (!is_text || static_cast<std::size_t>(std::count(rest.begin(), rest.end(), '\n')) + 2 <= first_line) break;
      content = rest;
      footer = trimmed(line);
    }
    if (!footer.empty()) warnings_.push_back(source_ + ": the text below the rows is skipped: '" + footer + "'");
    return content;
  }

  /// R's write.table puts a quoted name in front of each row, and nothing above it.
  void allow_row_names(const Record& first, std::string_view text) {
    if (!layout_.ragged && first.filled() == headings().size() + 1 && starts_with(text, "\""))
      layout_.headings.insert(layout_.headings.begin(), Heading(""));
  }

  /// @param named its first cell is in quotation marks.
  void add_row(const Record& record, const Place& place, bool named) {
    const std::size_t width = headings().size();
    if (record.filled() > width || (record.cells.size() < width && !layout_.ragged)) {
      const bool many = record.filled() > width;
      fail(place.line, (std::min)(width, record.cells.size()),
           "the row has " + std::to_string(many ? record.filled() : record.cells.size()) +
               (layout_.ragged ? " cells and the format at most " : " cells and the header ") + std::to_string(width) +
               (many && layout_.delimiter == ',' ? "; decimal commas need semicolons between the cells" : "") +
               advice_);
    }
    for (std::size_t column = 0; column < (std::min)(width, record.cells.size()); ++column) {
      const std::string& cell = record.cells[column];
      // pandas and R label the rows in a first column without a heading.
      if (headings()[column].name.empty() && !cell.empty() &&
          !(column == 0 && (named || std::all_of(cell.begin(), cell.end(), is_digit))))
        fail(place.line, column, "'" + cell + "' has no heading above it");
      // Only a decimal mark that has not been seen yet is worth parsing the cell for.
      const bool new_comma = !sure_commas_ && cell.find(',') != std::string::npos;
      const bool new_point = !sure_points_ && cell.find('.') != std::string::npos;
      if ((!new_comma && !new_point) || !looks_numeric(cell) || could_group_thousands(cell)) continue;
      sure_commas_ = sure_commas_ || new_comma;
      sure_points_ = sure_points_ || new_point;
    }
    places_.push_back(place);
  }

  std::string source_;
  Text text_;
  Layout layout_;
  std::string advice_;
  std::vector<Place> places_;
  std::vector<std::string> warnings_;
  bool sure_commas_ = false;
  bool sure_points_ = false;
};

/// @param expected describes the header, for the message if there is none.
/// @param advice what to do about a header that is missing or does not fit.
inline Table find_table(const std::string& source, Text text, const HeaderScore& score, const std::string& expected,
                        const std::string& advice = "") {
  if (trimmed(text.content).empty()) throw FileError(source, 0, 0, "the file is empty");
  auto layout = find_header(text.content, score);
  if (!layout) throw FileError(source, 0, 0, "no header with " + expected + " was found" + advice);
  return {source, std::move(text), std::move(*layout), advice, score};
}

/// The same, unless `columns` names the leading columns in place of a header.
inline Table find_data_table(const std::string& source, std::string_view bytes, const std::vector<std::string>& columns,
                             const HeaderScore& score, const std::string& expected, const std::string& option) {
  Text text = decode(bytes, source);
  if (columns.empty())
    return find_table(source, std::move(text), score, expected,
                      "; you can name the leading columns yourself, with " + option);
  std::vector<std::string> shown = columns;
  std::replace_if(
      shown.begin(), shown.end(), [](const auto& name) { return starts_with(name, raw_mark); }, "formula");
  if (score({columns.begin(), columns.end()}) == 0)
    reject({"columns"}, joined(shown, ","), {"they must include ", expected});
  auto layout = find_named_columns(text.content, columns);
  if (!layout) throw FileError(source, 0, 0, "no row has numbers in the columns " + joined(shown, ","));
  return {source, std::move(text), std::move(*layout), "", score};
}

/// The headings of the columns that are not among `used`.
inline std::vector<std::string> other_headings(const Table& table, const std::vector<Table::Measure>& used) {
  std::vector<std::string> names;
  for (std::size_t column = 0; column < table.headings().size(); ++column) {
    const std::string& name = table.headings()[column].name;
    const bool taken =
        std::any_of(used.begin(), used.end(), [&](const auto& measure) { return measure.column == column; });
    if (!taken && !name.empty() && name != "-") names.push_back(name);
  }
  return names;
}

}  // namespace kinmix::detail
