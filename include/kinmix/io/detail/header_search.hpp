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

#include "kinmix/io/detail/heading.hpp"

namespace kinmix::detail {

/// The lines that are searched for the start of a table.
constexpr std::size_t longest_preamble = 10000;

/// Where a table is in a text.
struct Layout {
  char delimiter = ',';
  std::vector<Heading> headings;
  std::size_t header_line = 0;
  std::size_t body = 0;               ///< The offset after the header.
  bool ragged = false;                ///< Rows may be shorter than the headings; the reader checks them.
  std::vector<Heading> written = {};  ///< The file's own header, if it has one. A later header must repeat it.
  std::size_t short_lines = 0;        ///< Lines of numbers before the body that are no rows.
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

/// The delimiter with which a line is a row below this header; 0 if it is none. It is the header's own, unless only
/// another gives the row as many numbers as there are headings.
inline char row_delimiter(std::string_view line, const Layout& header) {
  const auto numbers_of = [](const Record& record) {
    return static_cast<std::size_t>(std::count_if(record.cells.begin(), record.cells.end(), looks_numeric));
  };
  const std::size_t width = header.headings.size();
  const Record own(line, header.delimiter);
  for (const char other : own.filled() == width || width < 2 ? std::string_view() : delimiters) {
    const Record record(line, other);
    const std::size_t numbers = numbers_of(record);
    if (record.filled() == width && (numbers == width || (numbers > 1 && own.filled() == 1))) return other;
  }
  return numbers_of(own) > 0 && 2 * numbers_of(own) >= own.filled() ? header.delimiter : '\0';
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
    const std::string content = open ? std::string(text.substr(offset, longest_header)) : header_text(line);
    std::optional<Candidate> best;
    for (const char delimiter : delimiters) {
      const Record record(content, delimiter);
      auto headings = headings_of(record, delimiter);
      const int known = open && record.badly_quoted ? 0 : score(headings);
      if (known <= (best ? best->score : 0)) continue;
      const auto breaks =
          open ? std::count(content.begin(), content.begin() + static_cast<std::ptrdiff_t>(record.length) - 1, '\n')
               : 0;
      best = Candidate{{delimiter, std::move(headings), number + static_cast<std::size_t>(breaks),
                        open ? offset + record.length : next},
                       known,
                       !comment};
    }
    if (best) {
      candidates.push_back(std::move(*best));
    } else if (!comment && !candidates.empty()) {
      if (row_delimiter(line, candidates.back().layout) != 0) first_row = line;
    }
    return first_row.empty() && number < longest_preamble;
  });
  for (auto& candidate : candidates) {
    candidate.layout.written = candidate.layout.headings;
    if (const char delimiter = row_delimiter(first_row, candidate.layout)) candidate.layout.delimiter = delimiter;
  }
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
