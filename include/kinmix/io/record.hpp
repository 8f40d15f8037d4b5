/// @file
/// Splits delimited text into cells.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/io/number_text.hpp"

namespace kinmix::detail {

/// In the order of preference. A space stands for any run of spaces and tabs.
constexpr std::string_view delimiters = "\t;,| ";

/// A # starts a comment, unless it is a spreadsheet's error in place of a value.
inline bool starts_with_hash_comment(std::string_view text) {
  constexpr std::array<std::string_view, 8> errors{"#DIV/0!", "#N/A",  "#NAME?",  "#NULL!",
                                                   "#NUM!",   "#REF!", "#SPILL!", "#VALUE!"};
  return starts_with(text, "#") &&
         std::none_of(errors.begin(), errors.end(), [&](auto error) { return starts_with(text, error); });
}

inline bool is_comment(std::string_view line) {
  line = trimmed(line);
  // A spreadsheet quotes a comment that has delimiters, and pads it with empty cells.
  if (starts_with(line, "\"#"))
    return line[line.find_last_not_of(delimiters)] == '"' && std::count(line.begin(), line.end(), '"') == 2;
  return starts_with_hash_comment(line) || starts_with(line, "//") || starts_with(line, "%") || starts_with(line, "!");
}

inline std::string lowercase(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

/// One row of cells. Quoted cells may hold delimiters, doubled quotes and line ends. A # after a space ends the row.
class Record {
 public:
  std::vector<std::string> cells;
  std::size_t length = 0;     ///< The characters consumed, with the line end.
  bool badly_quoted = false;  ///< The last cell's quote is not closed, or text follows it.

  Record(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {
    for (bool more = true; more && !badly_quoted;) {
      skip_spaces();
      if (delimiter_ == ' ' && at_end()) break;
      cells.push_back(!at_end() && text_[length] == '"' ? quoted_cell() : plain_cell());
      more = !at_end();
      if (more && delimiter_ != ' ') ++length;
    }
    length = (std::min)(text_.find('\n', length), text_.size() - 1) + 1;
  }

  /// The number of cells without the empty ones at the end.
  [[nodiscard]] std::size_t filled() const {
    std::size_t count = cells.size();
    while (count > 0 && cells[count - 1].empty()) --count;
    return count;
  }

 private:
  [[nodiscard]] bool is_space(std::size_t position) const {
    return text_[position] == ' ' || (text_[position] == '\t' && delimiter_ != '\t');
  }
  [[nodiscard]] bool at_end() const {
    return length >= text_.size() || text_[length] == '\n' ||
           (text_[length] == '#' && length > 0 && is_space(length - 1) &&
            starts_with_hash_comment(text_.substr(length)));
  }
  [[nodiscard]] bool at_delimiter() const { return delimiter_ == ' ' ? is_space(length) : text_[length] == delimiter_; }

  void skip_spaces() {
    while (length < text_.size() && is_space(length)) ++length;
  }

  std::string plain_cell() {
    const std::size_t start = length;
    while (!at_end() && !at_delimiter()) ++length;
    return std::string(trimmed(text_.substr(start, length - start)));
  }

  std::string quoted_cell() {
    std::string cell;
    for (++length; length < text_.size(); ++length) {
      if (text_[length] == '"' && (++length >= text_.size() || text_[length] != '"')) {
        if (delimiter_ != ' ') skip_spaces();
        badly_quoted = !at_end() && !at_delimiter();
        return std::string(trimmed(cell));
      }
      cell += text_[length];
    }
    badly_quoted = true;
    return cell;
  }

  std::string_view text_;
  char delimiter_;
};

}  // namespace kinmix::detail
