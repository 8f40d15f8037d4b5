/// @file
/// Finds the header and the delimiter of a table that may have titles and comments above it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "kinmix/io/detail/unit_text.hpp"

namespace kinmix::detail {

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

/// A header cell such as "P_L [GeV/fm^3]".
struct Heading {
  std::string name;  ///< As written, without the unit.
  std::string key;   ///< The name in lower case.
  std::string unit;  ///< In lower case, without spaces.

  explicit Heading(std::string_view cell) {
    const auto open = cell.find_first_of("[(");
    const bool has_unit = open != std::string_view::npos && open > 0 && (cell.back() == ']' || cell.back() == ')');
    name = trimmed(has_unit ? cell.substr(0, open) : cell);
    if (has_unit) unit = lowercase(cell.substr(open + 1, cell.size() - open - 2));
    unit.erase(std::remove(unit.begin(), unit.end(), ' '), unit.end());
    std::replace(name.begin(), name.end(), '\n', ' ');
    key = lowercase(name);
  }

  /// Whether the column is for people only: row numbers without a heading, or remarks.
  [[nodiscard]] bool is_aside() const {
    return name.empty() || is_among(key, {"comment", "comments", "note", "notes", "remark", "remarks"});
  }
};

/// The lines that are searched for the start of a table.
constexpr std::size_t longest_preamble = 10000;

/// Where a table is in a text.
struct Layout {
  char delimiter = ',';
  std::vector<Heading> headings;
  std::size_t header_line = 0;
  std::size_t body = 0;         ///< The offset after the header.
  bool ragged = false;          ///< Rows may be shorter than the headings; the reader checks them.
  std::size_t short_lines = 0;  ///< Lines of numbers before the body that are no rows.
};

/// How many of these headings a reader knows; 0 if they cannot be its header.
using HeaderScore = std::function<int(const std::vector<Heading>&)>;

/// Calls `visit(line, its number, the offset after it)` until that returns false.
template <class Visit>
void for_each_line(std::string_view text, const Visit& visit) {
  for (std::size_t start = 0, number = 1; start < text.size(); ++number) {
    const std::size_t end = (std::min)(text.find('\n', start), text.size());
    if (!visit(text.substr(start, end - start), number, (std::min)(end + 1, text.size()))) return;
    start = end + 1;
  }
}

inline std::string_view without_comment_mark(std::string_view line) {
  return is_comment(line) ? line.substr((std::min)(line.find_first_not_of("#/%! \t"), line.size())) : line;
}

/// Whether a cell is a number, with either decimal mark.
inline bool looks_numeric(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  return parse_decimal(std::string_view(cell).substr(0, cell.find('/'))).has_value();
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

/// The header is a line before the first row of numbers that `score` accepts; it may be commented out. If there are
/// several, one that is as wide as that row wins, then one that is no comment, then the one best known, then the last.
inline std::optional<Layout> find_header(std::string_view text, const HeaderScore& score) {
  struct Candidate {
    Layout layout;
    int score;
    bool plain;
  };
  constexpr std::size_t longest_header = 4096;
  std::vector<Candidate> candidates;
  std::string_view first_row;
  for_each_line(text, [&](std::string_view line, std::size_t number, std::size_t next) {
    const bool comment = is_comment(line);
    // A quoted heading may go on in the next line.
    const bool open = !comment && std::count(line.begin(), line.end(), '"') % 2 == 1;
    const auto offset = static_cast<std::size_t>(line.data() - text.data());
    const auto content = open ? text.substr(offset, longest_header) : without_comment_mark(line);
    std::optional<Candidate> best;
    for (const char delimiter : delimiters) {
      const Record record(content, delimiter);
      auto headings = headings_of(record, delimiter);
      const int known = open && record.badly_quoted ? 0 : score(headings);
      if (known <= (best ? best->score : 0)) continue;
      const auto breaks = open ? std::count(content.begin(), content.begin() + record.length - 1, '\n') : 0;
      best = Candidate{{delimiter, std::move(headings), number + static_cast<std::size_t>(breaks),
                        open ? offset + record.length : next},
                       known,
                       !comment};
    }
    if (best) {
      candidates.push_back(std::move(*best));
    } else if (!comment && !candidates.empty()) {
      const Record record(line, candidates.back().layout.delimiter);
      const auto numbers =
          static_cast<std::size_t>(std::count_if(record.cells.begin(), record.cells.end(), looks_numeric));
      if (numbers > 0 && 2 * numbers >= record.filled()) first_row = line;
    }
    return first_row.empty() && number < longest_preamble;
  });
  const auto rank = [&](const Candidate& candidate) {
    const auto& layout = candidate.layout;
    const bool fits = !first_row.empty() && Record(first_row, layout.delimiter).cells.size() >= layout.headings.size();
    return std::make_tuple(fits, candidate.plain, candidate.score);
  };
  const Candidate* chosen = nullptr;
  for (const auto& candidate : candidates) {
    // A repeat of the same header, as in joined files, must not hide the rows above it.
    const bool repeat =
        chosen != nullptr && chosen->plain && chosen->layout.headings.size() == candidate.layout.headings.size();
    if (chosen == nullptr || rank(candidate) > rank(*chosen) || (rank(candidate) == rank(*chosen) && !repeat))
      chosen = &candidate;
  }
  return chosen == nullptr ? std::nullopt : std::optional(chosen->layout);
}

}  // namespace kinmix::detail
