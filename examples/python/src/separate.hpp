// The calls into the file readers, the fits of tables and the transverse plane. They share little with the other
// solvers and nothing with pybind11. So a file such as avx2_separate.cpp compiles them in parallel with the bindings,
// which shortens the install.
#pragma once

#include <kinmix/io/code_output.hpp>
#include <kinmix/io/finite_density_file.hpp>
#include <kinmix/io/gubser_file.hpp>
#include <kinmix/io/hydro_file.hpp>
#include <kinmix/io/species_file.hpp>
#include <kinmix/io/transverse/profile_file.hpp>
#include <kinmix/transverse.hpp>
#include <optional>
#include <string>
#include <vector>

#include "mixture_type.hpp"

namespace binding::separate {

namespace codes = kinmix::codes;
namespace tables = kinmix::equations_of_state;
namespace transverse = kinmix::transverse;

kinmix::SpeciesFile<> parse_species(const std::string& bytes, const std::string& source);
kinmix::HydroFile<> parse_hydro_file(const std::string& bytes, const std::string& source,
                                     const std::vector<std::string>& columns);
kinmix::gubser::FieldFile<> parse_field_file(const std::string& bytes, const std::string& source,
                                             std::optional<double> tau, const std::vector<std::string>& columns);
codes::Output<> parse_output(const std::string& bytes, const std::string& source, codes::Space space,
                             const std::vector<codes::Observable<>>& columns, std::optional<double> tau,
                             const std::vector<std::string>& charges, const codes::Window<>& window);

transverse::ProfileFile parse_profile(const std::string& bytes, const std::string& source, double tau, double scale,
                                      std::optional<double> step);
transverse::Geometry geometry(const transverse::Profile& profile, double tolerance);
transverse::Solution<> solve(const Mixture& mixture, const transverse::Profile& profile,
                             const std::vector<double>& times, const transverse::Settings& settings);
std::string music_start(const transverse::Solution<>& solution, double tau, const transverse::Grid& grid);

tables::Table fit_table(const std::vector<double>& temperatures, const std::vector<double>& pressures, tables::Use use);
tables::Table parse_table(const std::string& bytes, const std::string& source, const std::vector<std::string>& columns,
                          tables::Use use);
tables::FiniteDensityTable fit_finite_density_table(const std::vector<tables::Column>& columns);
tables::FiniteDensityTable parse_finite_density_table(const std::string& bytes, const std::string& source,
                                                      const std::vector<std::string>& columns);

}  // namespace binding::separate
