/// @file
/// Reads a mixture from a CSV file, or from a particle list of Thermal-FIST, MUSIC, iSS or SMASH. docs/files.md
/// describes them.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

#include "kinmix/io/detail/lists/music_list.hpp"
#include "kinmix/io/detail/lists/smash_list.hpp"
#include "kinmix/io/detail/lists/species_table.hpp"
#include "kinmix/io/detail/lists/thermal_fist_list.hpp"

namespace kinmix {

namespace detail {

/// Whether the text has kinmix's own header, and words for the statistics below it. The comments of other lists often
/// name the same columns.
inline bool has_species_header(std::string_view text) {
  const auto header = find_header(text, species_header_score);
  if (!header || species_header_score(header->headings) < 4) return false;
  const auto& headings = header->headings;
  const auto column = static_cast<std::size_t>(
      std::find_if(headings.begin(), headings.end(), [](const Heading& h) { return h.key == "statistics"; }) -
      headings.begin());
  bool words = false;
  for_each_line(text.substr(header->body), [&](std::string_view line, std::size_t /*number*/, std::size_t /*next*/) {
    const Record record(line, header->delimiter);
    if (is_comment(line) || record.filled() == 0) return true;
    words = record.filled() <= headings.size() && column < record.filled() && record.cells.size() >= headings.size() &&
            !looks_numeric(record.cells[column]);
    return false;
  });
  return words;
}

}  // namespace detail

/// Reads species from the bytes of a file, whose format is recognised by its content; `source` names it in messages.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
SpeciesFile<Real> parse_species(std::string_view bytes, const std::string& source = "species") {
  using namespace detail;
  const Text text = decode(bytes, source);
  if (!has_species_header(text.content)) {
    if (const auto layout = ThermalFistList::find(text.content))
      return ThermalFistList::read<Real>({source, text, *layout});
    if (const auto layout = MusicList::find(text.content)) return MusicList::read<Real>({source, text, *layout});
    if (const auto layout = SmashList::find(text.content)) return SmashList::read<Real>({source, text, *layout});
  }
  return read_species_table<Real>(
      find_table(source, text, species_header_score,
                 "the columns name, mass, degeneracy and statistics, and no list of Thermal-FIST, MUSIC or SMASH,"));
}

/// Reads a species file.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
SpeciesFile<Real> read_species(const std::string& path) {
  return parse_species<Real>(detail::read_bytes(path), path);
}

}  // namespace kinmix
