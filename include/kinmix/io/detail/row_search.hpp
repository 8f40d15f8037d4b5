/// @file
/// Finds a table that has no header, or whose header is not to be used, by the look of its rows.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kinmix/io/detail/header_search.hpp"

namespace kinmix::detail {

/// Whether the cells are those of a row of the table.
using RowTest = std::function<bool(const std::vector<std::string>&)>;

inline std::vector<std::string> filled_cells(std::string_view line, char delimiter) {
  Record record(line, delimiter);
  record.cells.resize(record.filled());
  return std::move(record.cells);
}

/// A layout without headings. Its delimiter is the one with which most lines pass `is_row`; empty if none does.
/// @param numeric a column of numbers. A line with a number there is a row even if it is damaged, and not a title.
inline std::optional<Layout> find_rows(std::string_view text, std::size_t numeric, const RowTest& is_row) {
  std::optional<Layout> best;
  std::size_t most = 0;
  for (const char delimiter : delimiters) {
    Layout layout{delimiter, {}};
    std::size_t rows = 0;
    bool started = false;
    for_each_line(text, [&](std::string_view line, std::size_t number, std::size_t next) {
      if (!is_comment(line)) {
        const auto cells = filled_cells(line, delimiter);
        rows += is_row(cells) ? 1U : 0U;
        const auto is_value = [](const std::string& cell) { return looks_numeric(cell) || is_lost_number(cell); };
        const bool damaged = cells.size() > (std::max)(numeric, std::size_t{1}) && is_lost_number(cells[numeric]) &&
                             std::all_of(cells.begin(), cells.end(), is_value);
        started = started || rows > 0 || damaged || (cells.size() > numeric && looks_numeric(cells[numeric]));
      }
      if (!started) {
        layout.header_line = number;
        layout.body = next;
      }
      return number < longest_preamble && (rows == 0 || number < layout.header_line + longest_preamble / 10);
    });
    if (rows > most) best = layout;
    most = (std::max)(most, rows);
  }
  return best;
}

/// The layout of a list whose rows may be shorter than `names`.
inline std::optional<Layout> find_list(std::string_view text, std::size_t numeric, const RowTest& is_row,
                                       const std::vector<std::string_view>& names) {
  auto layout = find_rows(text, numeric, is_row);
  if (!layout) return layout;
  layout->headings = {names.begin(), names.end()};
  layout->ragged = true;
  return layout;
}

/// Moves the body past leading lines that are shorter than the rows, such as the sizes of a grid. The rows have the
/// commonest width among the first lines that have `least` cells or more.
inline void skip_short_lines(std::string_view text, std::size_t least, Layout& layout) {
  constexpr std::size_t sampled = 1000;
  const std::string_view body = text.substr(layout.body);
  const auto width_of = [&](std::string_view line) {
    return is_comment(line) ? 0 : Record(line, layout.delimiter).filled();
  };
  std::map<std::size_t, std::size_t> counts;
  std::size_t width = 0;
  for_each_line(body, [&](std::string_view line, std::size_t number, std::size_t /*next*/) {
    const std::size_t own = width_of(line);
    if (own >= least && std::pair(++counts[own], own) > std::pair(counts[width], width)) width = own;
    return number < sampled;
  });
  const std::size_t start = layout.body;
  for_each_line(body, [&](std::string_view line, std::size_t /*number*/, std::size_t next) {
    const std::size_t own = width_of(line);
    if (own >= width) return false;
    layout.short_lines += own > 0 ? 1 : 0;
    ++layout.header_line;
    layout.body = start + next;
    return true;
  });
}

/// The layout of a table whose leading columns are `names`, in place of any header; "-" skips one. A name without a
/// unit takes the one that the file states above its column.
inline std::optional<Layout> find_named_columns(std::string_view text, const std::vector<std::string>& names) {
  const auto is_row = [&](const std::vector<std::string>& cells) {
    bool fits = cells.size() >= names.size();
    for (std::size_t k = 0; fits && k < names.size(); ++k) fits = names[k] == "-" || looks_numeric(cells[k]);
    return fits;
  };
  const auto first = std::find_if(names.begin(), names.end(), [](const std::string& name) { return name != "-"; });
  auto layout = find_rows(text, static_cast<std::size_t>(first - names.begin()), is_row);
  if (!layout) return layout;
  skip_short_lines(text, names.size(), *layout);
  layout->headings = {names.begin(), names.end()};
  const std::size_t width = Record(text.substr(layout->body), layout->delimiter).filled();
  layout->headings.resize((std::max)(width, names.size()), Heading("-"));
  std::vector<std::string> stated(width);
  for_each_line(text.substr(0, layout->body), [&](std::string_view line, std::size_t /*number*/, std::size_t /*next*/) {
    const auto above = headings_of_width(line, width);
    const auto is_unit = [](const Heading& heading) { return parse_unit(heading.key).has_value(); };
    if (!above.empty() && std::none_of(above.begin(), above.end(), is_unit)) layout->written = above;
    const auto cells =
        above.empty() ? headings_of(Record(without_comment_mark(line), layout->delimiter), layout->delimiter) : above;
    for (std::size_t k = 0; cells.size() == width && k < width; ++k) {
      const std::string& unit = cells[k].unit.empty() ? cells[k].key : cells[k].unit;
      if (parse_unit(unit)) stated[k] = unit;
    }
    return true;
  });
  for (std::size_t k = 0; k < width; ++k) {
    if (layout->headings[k].unit.empty()) layout->headings[k].unit = stated[k];
  }
  return layout;
}

}  // namespace kinmix::detail
