/// @file
/// Reads the output of a simulation code as it is, for codes::score.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kinmix/codes/score.hpp"
#include "kinmix/io/detail/cell_table.hpp"

namespace kinmix {
namespace codes {

/// Whether the rows of a file need a place.
enum class Space {
  uniform,           ///< Every place has the same state, as in Bjorken flow.
  transverse_plane,  ///< A row needs r, or x and any y, as in Gubser's flow.
  along_x            ///< A row needs x, as for a plane wave.
};

/// Chooses rows by their time and place.
template <class Real = double>
using Window = std::function<bool(const gubser::Event<Real>&)>;

}  // namespace codes

namespace detail {

/// The plain names that a column may have, with a charge's as they stand among `columns`.
inline std::vector<std::string> plain_quantities(const std::vector<std::string>& columns) {
  std::vector<std::string> names;
  state_quantities::for_each(
      state_quantities::Cell<double>(), [&](const auto& definition, const auto& /*label*/, auto /*get*/) {
        // A column with the name of a mere diagnostic, such as eta or bag, means something else in a code's file.
        if (definition.scale != state_quantities::Scale::peak && definition.name != std::string("bag"))
          names.emplace_back(definition.name);
      });
  for (const std::string& column : columns) {
    const std::string name = Heading(column).name;
    if (starts_with(name, "n_") || starts_with(name, "mu_") || starts_with(name, "V_")) names.push_back(name);
  }
  return names;
}

/// The names that are scored when a header has them. Others are scored only if they are asked for, since a file of
/// a code may use them for something else.
inline std::vector<std::string> header_quantities(codes::Space space) {
  if (space == codes::Space::uniform) return {"T", "E", "P_L", "P_T", "shear", "bulk"};
  return {field_names.begin(), field_names.end()};
}

}  // namespace detail

namespace codes {

/// Reads one file of a run from its bytes. Units that it states are converted.
/// @param bytes the content.
/// @param source names it in messages.
/// @param space whether its rows need a place.
/// @param columns if any, what the leading columns hold, in place of a header: `{"tau", "-", "T [MeV]", {"ratio", f}}`.
/// @param tau the time in fm of a file without that column.
/// @param charges those whose n_X, mu_X, V_x_X and V_y_X are read from a header too.
/// @param where if set, the other rows are left out unread, so that they may be damaged. It may leave no row.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
Output<Real> parse_output(std::string_view bytes, const std::string& source, Space space,
                          const std::vector<detail::NotDeduced<Observable<Real>>>& columns = {},
                          const std::optional<detail::NotDeduced<Real>>& tau = std::nullopt,
                          const std::vector<std::string>& charges = {},
                          const detail::NotDeduced<Window<Real>>& where = nullptr) {
  using namespace detail;
  CellRequest<Real> request{
      {}, {}, space != Space::uniform, tau, space == Space::uniform && !tau, space == Space::along_x, where};
  for (const auto& column : columns)
    request.columns.push_back(column.formula ? std::string(raw_mark) + std::to_string(request.columns.size())
                                             : column.name);
  request.quantities = columns.empty() ? header_quantities(space) : plain_quantities(request.columns);
  for (const auto& name : columns.empty() ? charges : std::vector<std::string>())
    request.quantities.insert(request.quantities.end(), {"n_" + name, "mu_" + name, "V_x_" + name, "V_y_" + name});
  std::vector<Observable<Real>> meanings(request.quantities.begin(), request.quantities.end());
  for (std::size_t k = 0; k < columns.size(); ++k) {
    if (!columns[k].formula) continue;
    request.quantities.push_back(request.columns[k]);
    meanings.push_back(columns[k]);
  }
  CellTable<Real> cells = read_cell_table(bytes, source, request);
  Output<Real> output{std::move(cells.events),
                      {},
                      std::move(cells.ignored),
                      std::move(cells.warnings),
                      std::move(cells.event_roundings)};
  for (auto& column : cells.columns)
    output.columns.push_back({meanings[column.quantity], std::move(column.values), std::move(column.roundings)});
  return output;
}

/// Reads such a file.
/// @throws FileError with the line and column of anything that is wrong or ambiguous.
template <class Real = double>
Output<Real> read_output(const std::string& path, Space space,
                         const std::vector<detail::NotDeduced<Observable<Real>>>& columns = {},
                         const std::optional<detail::NotDeduced<Real>>& tau = std::nullopt,
                         const std::vector<std::string>& charges = {},
                         const detail::NotDeduced<Window<Real>>& where = nullptr) {
  return parse_output<Real>(detail::read_bytes(path), path, space, columns, tau, charges, where);
}

}  // namespace codes
}  // namespace kinmix
