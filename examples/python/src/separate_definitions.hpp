// What separate.hpp declares. One file of each extension includes this.
#pragma once

#include <kinmix/io/transverse/music_start.hpp>

#include "separate.hpp"

// NOLINTBEGIN(misc-definitions-in-headers)
namespace binding::separate {

kinmix::SpeciesFile<> parse_species(const std::string& bytes, const std::string& source) {
  return kinmix::parse_species(bytes, source);
}

kinmix::HydroFile<> parse_hydro_file(const std::string& bytes, const std::string& source,
                                     const std::vector<std::string>& columns) {
  return kinmix::parse_hydro_file(bytes, source, columns);
}

kinmix::gubser::FieldFile<> parse_field_file(const std::string& bytes, const std::string& source,
                                             std::optional<double> tau, const std::vector<std::string>& columns) {
  return kinmix::gubser::parse_field_file(bytes, source, tau, columns);
}

codes::Output<> parse_output(const std::string& bytes, const std::string& source, codes::Space space,
                             const std::vector<codes::Observable<>>& columns, std::optional<double> tau,
                             const std::vector<std::string>& charges, const codes::Window<>& window) {
  return codes::parse_output(bytes, source, space, columns, tau, charges, window);
}

transverse::ProfileFile parse_profile(const std::string& bytes, const std::string& source, double tau, double scale,
                                      std::optional<double> step) {
  return transverse::parse_profile(bytes, source, tau, scale, step);
}

transverse::Geometry geometry(const transverse::Profile& profile, double tolerance) {
  return transverse::geometry(profile, tolerance);
}

transverse::Solution<> solve(const Mixture& mixture, const transverse::Profile& profile,
                             const std::vector<double>& times, const transverse::Settings& settings) {
  return mixture.solve_transverse(profile, times, settings);
}

std::string music_start(const transverse::Solution<>& solution, double tau, const transverse::Grid& grid) {
  std::string text;
  transverse::write_music_start(solution, tau, grid, [&](const std::string& line) { (text += line) += '\n'; });
  return text;
}

tables::Table fit_table(const std::vector<double>& temperatures, const std::vector<double>& pressures,
                        tables::Use use) {
  return {temperatures, pressures, "table", {}, use};
}

tables::Table parse_table(const std::string& bytes, const std::string& source, const std::vector<std::string>& columns,
                          tables::Use use) {
  return tables::parse_table(bytes, source, columns, use);
}

tables::FiniteDensityTable fit_finite_density_table(const std::vector<tables::Column>& columns) {
  return tables::FiniteDensityTable(columns);
}

tables::FiniteDensityTable parse_finite_density_table(const std::string& bytes, const std::string& source,
                                                      const std::vector<std::string>& columns) {
  return tables::parse_finite_density_table(bytes, source, columns);
}

}  // namespace binding::separate
// NOLINTEND(misc-definitions-in-headers)
