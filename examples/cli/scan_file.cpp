#include "scan_file.hpp"

#include <algorithm>
#include <fstream>
#include <kinmix/io/record.hpp>

#include "options.hpp"
#include "text.hpp"

namespace cli {

ScanPosition resume_position(const std::string& path, const std::string& header, const Plan& plan, std::size_t first,
                             std::size_t end) {
  const auto refuse = [&](std::size_t line, const std::string& reason) {
    return OptionError("--resume: " + path + ", line " + std::to_string(line) + ": " + reason +
                       "; the file is unchanged");
  };
  std::ifstream file(path, std::ios::binary);
  if (!file) throw OptionError("--resume: cannot read " + path);
  std::string line;
  std::getline(file, line);
  if (file.eof() && starts_with(header, line)) return {first};
  if (line != header) throw refuse(1, "its columns are not those of this scan");

  const auto columns = Record(header, ',').cells;
  const auto point_column =
      static_cast<std::size_t>(std::find(columns.begin(), columns.end(), "point") - columns.begin());
  ScanPosition kept{first, header.size() + 1};
  std::uintmax_t offset = kept.bytes;
  bool started = false;
  bool failed = false;
  for (std::size_t number = 2; std::getline(file, line) && !file.eof();
       ++number) {  // A last line without an end was cut.
    const auto cells = Record(line, ',').cells;
    if (cells.size() != columns.size()) throw refuse(number, "the row is damaged");
    const long long point = parse_integer(cells[point_column]);
    if (cells[cells.size() - 2] != plan.identity(std::min(static_cast<std::size_t>(point), plan.size() - 1)))
      throw refuse(number, "it was made with other options or other input files");
    if (started && point == static_cast<long long>(kept.next_point) + 1)
      kept = {kept.next_point + 1, offset, kept.failures + (failed ? 1 : 0)};
    if (point != static_cast<long long>(kept.next_point) || kept.next_point >= end) {
      throw refuse(number, "point " + cells[point_column] + " does not belong here; is it another --shard?");
    }
    started = true;
    failed = !cells.back().empty();
    offset += line.size() + 1;
  }
  if (file.bad()) throw OptionError("--resume: cannot read " + path);
  return kept;
}

}  // namespace cli
