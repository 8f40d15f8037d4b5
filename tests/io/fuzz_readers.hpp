// Feeds bytes to every reader. Whatever they are, a reader returns valid content or throws a FileError.
#pragma once

#include <kinmix/io/csv_row.hpp>
#include <kinmix/io/hydro_file.hpp>
#include <kinmix/io/species_file.hpp>
#include <stdexcept>

namespace testing {

// Returns how many readers accepted the bytes.
inline int fuzz_readers(std::string_view bytes) {
  const auto require = [](bool condition) {
    if (!condition) throw std::logic_error("a reader returned invalid content");
  };
  int accepted = 0;
  try {
    for (const auto& particle : kinmix::parse_species(bytes).particles()) {
      require(std::isfinite(particle.mass) && particle.mass >= 0 && particle.degeneracy > 0 &&
              kinmix::detail::is_utf8(particle.name));
      const std::string column = "N_" + particle.name;
      require(kinmix::detail::Record(kinmix::CsvRow().text(column).line(), ',').cells == std::vector{column});
    }
    ++accepted;
  } catch (const kinmix::FileError&) {
  }
  try {
    const auto file = kinmix::parse_hydro_file(bytes);
    require(!file.columns.empty() && !file.times.empty());
    for (const auto& column : file.columns) require(column.values.size() == file.times.size());
    ++accepted;
  } catch (const kinmix::FileError&) {
  }
  return accepted;
}

}  // namespace testing
