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

#include "kinmix/io/detail/header_search.hpp"

namespace kinmix::detail {

/// It keeps the text and where each row starts, and splits a row when it is asked for.
class Table {
 public:
  struct Row {
    std::size_t line;
    std::vector<std::string> cells;  ///< One for each heading.
  };

  Table(std::string source, Text text, Layout layout)
      : source_(std::move(source)), text_(std::move(text)), layout_(std::move(layout)) {
    const std::string_view content = text_.content;
    std::size_t line = layout_.header_line + 1;
    for (std::size_t offset = layout_.body; offset < content.size();) {
      const auto rest = content.substr(offset);
      const auto first_line = rest.substr(0, rest.find('\n'));
      std::size_t length = first_line.size() + 1;
      if (!is_comment(first_line)) {
        const Record record(rest, layout_.delimiter);
        length = record.length;
        if (record.badly_quoted)
          fail(line, record.cells.size() - 1, "a quotation mark is not closed, or text follows it");
        if (record.filled() > 0 && !repeats_header(record)) add_row(record, {offset, line});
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
  [[nodiscard]] bool code_page_guessed() const { return text_.code_page_guessed; }

  [[nodiscard]] Row row(std::size_t index) const {
    Record record(std::string_view(text_.content).substr(places_[index].offset), layout_.delimiter);
    record.cells.resize(headings().size());
    return {places_[index].line, std::move(record.cells)};
  }

  /// @param column from 0.
  [[noreturn]] void fail(std::size_t line, std::size_t column, const std::string& complaint) const {
    throw FileError(source_, line, column + 1, complaint);
  }
  [[noreturn]] void fail_heading(std::size_t column, const std::string& complaint) const {
    fail(layout_.header_line, column, complaint);
  }

  /// The column whose key is one of `keys`. If it states a unit, that must be one of `units`.
  [[nodiscard]] std::optional<std::size_t> find(const std::vector<std::string_view>& keys,
                                                const std::vector<std::string_view>& units = {}) const {
    std::optional<std::size_t> found;
    for (std::size_t column = 0; column < headings().size(); ++column) {
      const Heading& heading = headings()[column];
      if (std::find(keys.begin(), keys.end(), heading.key) == keys.end()) continue;
      if (found) fail_heading(column, "'" + heading.name + "' repeats column " + std::to_string(*found + 1));
      if (!heading.unit.empty() &&
          std::none_of(units.begin(), units.end(), [&](auto unit) { return lowercase(unit) == heading.unit; })) {
        fail_heading(column, "'" + heading.name + "' is in '" + heading.unit + "', but must " +
                                 (units.empty() ? "have no unit" : "be in " + std::string(units.front())));
      }
      found = column;
    }
    return found;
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
    std::replace(cell.begin(), cell.end(), ',', '.');
    return cell;
  }

  template <class Real>
  [[nodiscard]] Real number(const Row& row, std::size_t column) const {
    const auto value = parse_number<Real>(number_text(row, column));
    if (!value) fail(row.line, column, headings()[column].name + " '" + row.cells[column] + "' is not a finite number");
    return *value;
  }

  /// Empty for a blank cell or a column that is not there.
  template <class Real>
  [[nodiscard]] std::optional<Real> optional_number(const Row& row, const std::optional<std::size_t>& column) const {
    if (!column || row.cells[*column].empty()) return std::nullopt;
    return number<Real>(row, *column);
  }

 private:
  struct Place {
    std::size_t offset;
    std::size_t line;
  };

  static bool could_group_thousands(std::string_view cell) {
    take_sign(cell);
    const auto lead = take_digits(cell);
    return !lead.empty() && lead.size() <= 3 && lead[0] != '0' && cell.size() == 4 &&
           (cell[0] == ',' || cell[0] == '.') && std::all_of(cell.begin() + 1, cell.end(), is_digit);
  }

  [[nodiscard]] bool repeats_header(const Record& record) const {
    if (record.filled() != headings().size()) return false;
    return std::equal(
        headings().begin(), headings().end(), record.cells.begin(),
        [](const Heading& heading, const std::string& cell) { return heading.name == Heading(cell).name; });
  }

  void add_row(const Record& record, const Place& place) {
    const std::size_t width = headings().size();
    if (record.filled() > width || record.cells.size() < width) {
      const bool many = record.filled() > width;
      fail(place.line, std::min(width, record.cells.size()),
           "the row has " + std::to_string(many ? record.filled() : record.cells.size()) + " cells and the header " +
               std::to_string(width) +
               (many && layout_.delimiter == ',' ? "; decimal commas need semicolons between the cells" : ""));
    }
    for (std::size_t column = 0; column < width; ++column) {
      const std::string& cell = record.cells[column];
      // pandas and R number the rows in a first column without a heading.
      const bool row_number = column == 0 && (cell == std::to_string(size()) || cell == std::to_string(size() + 1));
      if (headings()[column].name.empty() && !cell.empty() && !row_number)
        fail(place.line, column, "'" + cell + "' has no heading above it");
      if (!looks_numeric(cell) || could_group_thousands(cell)) continue;
      sure_commas_ = sure_commas_ || cell.find(',') != std::string::npos;
      sure_points_ = sure_points_ || cell.find('.') != std::string::npos;
    }
    places_.push_back(place);
  }

  std::string source_;
  Text text_;
  Layout layout_;
  std::vector<Place> places_;
  bool sure_commas_ = false;
  bool sure_points_ = false;
};

/// @param expected describes the header, for the message if there is none.
inline Table find_table(const std::string& source, Text text, const HeaderScore& score, const std::string& expected) {
  auto layout = find_header(text.content, score);
  if (!layout)
    throw FileError(source, 0, 0,
                    trimmed(text.content).empty() ? "the file is empty" : "no header with " + expected + " was found");
  return {source, std::move(text), std::move(*layout)};
}

}  // namespace kinmix::detail
