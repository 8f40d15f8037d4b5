/// @file
/// The line that names the columns of a table, in the ways that people write it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/io/detail/unit_text.hpp"

namespace kinmix::detail {

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// A header cell such as "P_L [GeV/fm^3]" or "T/MeV".
struct Heading {
  std::string name;  ///< As written, without the unit.
  std::string key;   ///< The name in lower case.
  std::string unit;  ///< In lower case, without spaces.

  explicit Heading(std::string_view cell) {
    const auto open = cell.find_first_of("[(");
    const auto slash = cell.find('/');
    if (slash < open && slash > 0 && parse_unit(cell.substr(slash + 1)) && !parse_unit(cell)) {
      name = trimmed(cell.substr(0, slash));
      unit = lowercase(cell.substr(slash + 1));
    } else {
      const bool has_unit = open != std::string_view::npos && open > 0 && cell[open - 1] != '/' &&
                            (cell.back() == ']' || cell.back() == ')');
      name = trimmed(has_unit ? cell.substr(0, open) : cell);
      if (has_unit) unit = lowercase(cell.substr(open + 1, cell.size() - open - 2));
    }
    unit.erase(std::remove(unit.begin(), unit.end(), ' '), unit.end());
    std::replace(name.begin(), name.end(), '\n', ' ');
    key = lowercase(name);
  }

  /// Whether the column is for people only: row numbers without a heading, or remarks.
  [[nodiscard]] bool is_aside() const {
    return name.empty() || is_among(key, {"comment", "comments", "note", "notes", "remark", "remarks"});
  }
};

inline std::string_view without_comment_mark(std::string_view line) {
  return is_comment(line) ? line.substr((std::min)(line.find_first_not_of("#/%! \t"), line.size())) : line;
}

/// Where the column number `count` stands in a line from `from` on, as in "2:T", "2=T", "2) T", "(2) T" and "[2] T".
/// Its length is 0 if it does not.
inline std::pair<std::size_t, std::size_t> find_column_number(std::string_view line, std::size_t from, int count) {
  const std::string n = std::to_string(count);
  for (std::size_t at = from; at < line.size(); ++at) {
    if (at > 0 && delimiters.find(line[at - 1]) == std::string_view::npos) continue;
    for (const std::string& mark : {n + ":", n + "=", n + ")", "(" + n + ")", "[" + n + "]"}) {
      if (starts_with(line.substr(at), mark)) return {at, mark.size()};
    }
  }
  return {0, 0};
}

/// A line without its comment mark, a label such as "columns:", and the numbers of its columns.
inline std::string header_text(std::string_view line) {
  line = without_comment_mark(line);
  const auto colon = line.find_first_of(":=");
  if (colon != std::string_view::npos &&
      is_among(lowercase(trimmed(line.substr(0, colon))),
               {"columns", "column", "cols", "fields", "format", "header", "variables"}))
    line = trimmed(line.substr(colon + 1));
  const int first = find_column_number(line, 0, 0).second > 0 ? 0 : 1;
  std::string text;
  std::size_t done = 0;
  int count = first;
  for (;; ++count) {
    const auto [at, length] = find_column_number(line, done, count);
    if (length == 0 || (count == first && at > line.find_first_not_of(" \t"))) break;
    text += line.substr(done, at - done);
    done = at + length;
  }
  return count < first + 2 ? std::string(line) : text.append(line.substr(done));
}

inline std::vector<Heading> headings_of(const Record& record, char delimiter) {
  std::vector<Heading> headings;
  for (std::size_t k = 0; k < record.filled(); ++k) {
    const std::string& cell = record.cells[k];
    if (delimiter == ' ' && !headings.empty() && (starts_with(cell, "[") || starts_with(cell, "("))) {
      headings.back() = Heading(headings.back().name + cell);  // A unit after a space.
    } else {
      headings.emplace_back(cell);
    }
  }
  return headings;
}

/// Whether a cell is a number, with either decimal mark.
inline bool looks_numeric(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  return parse_decimal(std::string_view(cell).substr(0, cell.find('/'))).has_value();
}

/// Whether a cell is what a program writes in place of a number that has gone wrong.
inline bool is_lost_number(std::string_view cell) {
  take_sign(cell);
  const std::string word = lowercase(cell);
  return is_among(word, {"nan", "inf", "infinity", "na"}) || starts_with(word, "nan(") || starts_with(word, "1.#") ||
         (starts_with(cell, "#") && !starts_with_hash_comment(cell)) ||
         (!cell.empty() && cell.find_first_not_of('*') == std::string_view::npos);
}

/// The headings of a line of `width` words, with whichever delimiter it has. Otherwise there are none.
inline std::vector<Heading> headings_of_width(std::string_view line, std::size_t width) {
  const std::string text = header_text(line);
  for (const char delimiter : delimiters) {
    auto headings = headings_of(Record(text, delimiter), delimiter);
    const auto is_number = [](const Heading& heading) { return looks_numeric(heading.name); };
    if (headings.size() == width && std::none_of(headings.begin(), headings.end(), is_number)) return headings;
  }
  return {};
}

}  // namespace kinmix::detail
