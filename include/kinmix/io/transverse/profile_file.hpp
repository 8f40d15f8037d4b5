/// @file
/// Reads a profile in the transverse plane: an event of TRENTo, or a table on a grid.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/io/detail/profiles/grid_table.hpp"
#include "kinmix/io/detail/profiles/trento.hpp"

namespace kinmix::transverse {

/// What a file holds.
struct ProfileFile {
  Profile profile;                         ///< With vacuum around it, and P_L = 0.
  Grid grid;                               ///< Its cells.
  std::vector<std::string> warnings = {};  ///< What has been left unread.
};

/// Reads a file from its bytes. docs/files.md describes both formats.
/// @param bytes the content.
/// @param source names it in messages.
/// @param tau the time of the profile, in fm.
/// @param scale τE is this in GeV/fm² times a value of TRENTo's. For a table, it multiplies E.
/// @param step of TRENTo's grid in fm, where its header does not give it.
/// @throws FileError with the place of anything that is wrong or missing.
inline ProfileFile parse_profile(std::string_view bytes, const std::string& source, double tau, double scale = 1,
                                 std::optional<double> step = std::nullopt) {
  using namespace detail;
  require_positive({"tau"}, tau);
  require_positive({"profile scale"}, scale);
  if (step) require_positive({"profile step"}, *step);
  const std::string text = decode(bytes, source).content;
  const bool event = is_trento(text);
  GridValues found = event ? read_trento(text, source, step) : read_grid_table(text, source, tau);
  constexpr double same_step = 1e-5;  // TRENTo's header has ten digits, and a user types fewer.
  for (const double own : {found.grid.step_x, found.grid.step_y}) {
    if (step && abs(own / *step - 1) > same_step)
      throw FileError(source, 0, 0, message({"its step is ", static_cast<float>(own), " fm, and not ", *step}));
  }
  for (double& energy : found.energy) energy *= event ? scale / tau : scale;
  Profile profile(tau, found.grid, std::move(found.energy));
  for (auto& [charge, density] : found.densities) profile = profile.with_density(charge, std::move(density));
  if (!found.u_x.empty()) profile = profile.with_velocity(std::move(found.u_x), std::move(found.u_y));
  return {std::move(profile), found.grid, std::move(found.warnings)};
}

/// Reads such a file.
/// @throws FileError with the place of anything that is wrong or missing.
inline ProfileFile read_profile(const std::string& path, double tau, double scale = 1,
                                std::optional<double> step = std::nullopt) {
  return parse_profile(detail::read_bytes(path), path, tau, scale, step);
}

}  // namespace kinmix::transverse
