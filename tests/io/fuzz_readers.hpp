// Feeds bytes to every reader. Whatever they are, a reader returns valid content or throws a FileError.
#pragma once

#include <kinmix/io/code_output.hpp>
#include <kinmix/io/csv_row.hpp>
#include <kinmix/io/equation_of_state_file.hpp>
#include <kinmix/io/gubser_file.hpp>
#include <kinmix/io/hydro_file.hpp>
#include <kinmix/io/species_file.hpp>
#include <kinmix/io/transverse/profile_file.hpp>
#include <stdexcept>

namespace testing {

// Returns how many readers accepted the bytes.
inline int fuzz_readers(std::string_view bytes) {
  const auto require = [](bool condition) {
    if (!condition) throw std::logic_error("a reader returned invalid content");
  };
  int accepted = 0;
  const auto attempt = [&](const auto& read) {
    try {
      read();
      ++accepted;
    } catch (const kinmix::FileError&) {
    }
  };
  attempt([&] {
    for (const auto& particle : kinmix::parse_species(bytes).particles()) {
      require(std::isfinite(particle.mass) && particle.mass >= 0 && particle.degeneracy > 0 &&
              kinmix::detail::is_utf8(particle.name));
      const std::string column = "N_" + particle.name;
      require(kinmix::detail::Record(kinmix::CsvRow().text(column).line(), ',').cells == std::vector{column});
    }
  });
  for (const auto& columns : {std::vector<std::string>{}, {"tau", "-", "T [MeV]"}}) {
    attempt([&] {
      const auto file = kinmix::parse_hydro_file(bytes, "table", columns);
      require(!file.columns.empty() && !file.times.empty());
      for (const auto& column : file.columns) require(column.values.size() == file.times.size());
    });
  }
  attempt([&] {
    const auto file = kinmix::gubser::parse_field_file(bytes, "field", 1.0);
    require(!file.columns.empty() && file.columns[0].values.size() == file.events.size());
  });
  attempt([&] { require(kinmix::equations_of_state::parse_table(bytes).lowest_temperature() > 0); });
  attempt([&] { require(kinmix::equations_of_state::parse_table(bytes, "eos", {"T", "P"}).lowest_temperature() > 0); });
  attempt([&] {
    const auto output = kinmix::codes::parse_output(bytes, "run", kinmix::codes::Space::uniform, {"x", "n_B"}, 1.0);
    for (const double rounding : output.columns.at(0).roundings) require(rounding >= 0);
  });
  attempt([&] {
    const auto file = kinmix::transverse::parse_profile(bytes, "start", 1.0);
    require(file.grid.step_x > 0 &&
            unwrap(file.profile).densities.at(0).at_rest({}).size() == unwrap(file.profile).region.size());
  });
  return accepted;
}

}  // namespace testing
