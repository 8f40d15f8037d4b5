/// @file
/// An event as TRENTo writes it: lines "# key = value", and N rows of N numbers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/io/detail/heading.hpp"
#include "kinmix/io/detail/profiles/grid_values.hpp"

namespace kinmix::detail {

/// Removes the first line from a text, and returns it without the spaces around it.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix((std::min)(line.size() + 1, text.size()));
  return trimmed(line);
}

/// The same for a word of a line. Spreadsheets put commas between them.
inline std::string_view take_word(std::string_view& line) {
  const auto separates = [](char c) { return c == ' ' || c == '\t' || c == ','; };
  std::size_t length = 0;
  while (length < line.size() && !separates(line[length])) ++length;
  const std::string_view word = line.substr(0, length);
  line = trimmed(line.substr(length));
  if (starts_with(line, ",")) line = trimmed(line.substr(1));
  return word;
}

/// A table names its columns above its first row of numbers, and x is among them.
inline bool is_trento(std::string_view text) {
  while (!text.empty()) {
    const std::string_view line = take_line(text);
    if (line.empty()) continue;
    std::string_view rest = line;
    if (const std::string first(take_word(rest)); looks_numeric(first) || is_lost_number(first)) return true;
    for (const char delimiter : delimiters) {
      for (const Heading& heading : headings_of(Record(header_text(line), delimiter), delimiter)) {
        if (heading.key == "x") return false;
      }
    }
    if (!is_comment(line)) return false;
  }
  return true;
}

/// The value of a line "# mult = 16.2". It is the square of the step times the sum of the values.
inline std::optional<double> multiplicity_in(std::string_view line, const std::string& source, std::size_t number) {
  line = without_comment_mark(line);
  const std::size_t sign = line.find('=');
  if (sign == std::string_view::npos || trimmed(line.substr(0, sign)) != "mult") return std::nullopt;
  const std::string text(trimmed(line.substr(sign + 1)));
  const std::optional<double> value = parse_number(text);
  if (!(value >= 0)) throw FileError(source, number, 0, "mult '" + text + "' must be a number that is not negative");
  return value;
}

/// Appends a row, and returns its length.
inline std::size_t read_trento_row(std::string_view line, const std::string& source, std::size_t number,
                                   std::vector<double>& values) {
  std::size_t column = 0;
  while (!line.empty()) {
    const std::string_view word = take_word(line);
    ++column;
    const std::optional<double> value = word == "0" || underflows<double>(word) ? 0 : parse_number(word);
    if (!(value >= 0)) {
      throw FileError(source, number, column,
                      "'" + std::string(word) + (value ? "' must not be negative" : "' is not a finite number"));
    }
    values.push_back(*value);
  }
  return column;
}

/// @param step is used if the header does not give it.
inline GridValues read_trento(std::string_view text, const std::string& source, std::optional<double> step) {
  GridValues event;
  std::optional<double> multiplicity;
  std::size_t columns = 0;
  std::size_t rows = 0;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    if (line.empty()) continue;
    if (is_comment(line)) {
      const std::optional<double> found = multiplicity_in(line, source, number);
      if (found && (rows > 0 || multiplicity))
        throw FileError(source, number, 0, "a second event begins; each needs a file of its own");
      if (found) multiplicity = found;
      continue;
    }
    const std::size_t length = read_trento_row(line, source, number, event.energy);
    if (rows++ == 0) columns = length;
    if (length != columns)
      throw FileError(source, number, 0, message({"the row has ", length, " numbers, and the first has ", columns}));
  }
  if (rows == 0) throw FileError(source, 0, 0, "there are no numbers");
  if (rows != columns) {
    throw FileError(source, 0, 0,
                    message({"it has ", rows, " rows of ", columns, " numbers; an event of TRENTo is a square, ",
                             "and a table needs a header with x, y and E"}));
  }
  const double sum = std::accumulate(event.energy.begin(), event.energy.end(), 0.0);
  if (sum == 0) throw FileError(source, 0, 0, "all its values are 0");
  if (multiplicity) step = sqrt(*multiplicity / sum);
  if (!step)
    throw FileError(source, 0, 0, "it has no header with mult, so give the step of its grid, as with --profile-step");
  if (!(*step > 0) || !isfinite(*step)) throw FileError(source, 0, 0, message({"mult gives the step ", *step}));
  event.grid = transverse::Grid::centred(static_cast<int>(rows), static_cast<int>(rows), *step);
  return event;
}

}  // namespace kinmix::detail
