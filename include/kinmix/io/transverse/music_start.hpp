/// @file
/// Writes a solution in the transverse plane as the start of the hydrodynamics code MUSIC.
#pragma once

#include <string>
#include <vector>

#include "kinmix/io/number_text.hpp"
#include "kinmix/transverse/solution.hpp"

namespace kinmix::transverse {

/// Calls `write(line)` for each line of a file that MUSIC reads as `Initial_profile 9`. The format has no charges.
/// @param solution with the fields.
/// @param tau one of its times. MUSIC ignores the time in the file, and needs it as `Initial_time_tau_0`.
/// @param grid the cells of the hydrodynamics.
/// @param write takes a `std::string` without its line end.
template <class Real, class Write>
void write_music_start(const Solution<Real>& solution, double tau, const Grid& grid, const Write& write) {
  const detail::plane::Mesh mesh = detail::plane::mesh_of(grid);
  static_cast<void>(solution.peak(tau));  // A wrong time is refused before anything is written.
  write(detail::message({"# tau_in_fm ", tau, " etamax= 1 xmax= ", grid.columns, " ymax= ", grid.rows,
                         " deta= 0 dx= ", grid.step_x, " dy= ", grid.step_y}));
  std::vector<double> y(detail::plane::to_size(grid.rows));
  for (int row = 0; row < grid.rows; ++row) y[detail::plane::to_size(row)] = mesh.y.at(row);
  for (int column = 0; column < grid.columns; ++column) {
    for (const Cell<Real>& cell : solution.cells(tau, {mesh.x.at(column)}, y)) {
      const Real zero = 0;
      std::string line = "0";
      for (const Real value : {cell.x, cell.y, cell.energy_density, cell.u_tau(), cell.u_x, cell.u_y, zero})
        detail::append_number(line += ' ', value);
      for (const Real stress : {cell.pi_tt(), cell.pi_tx(), cell.pi_ty(), zero, cell.pi_xx, cell.pi_xy, zero,
                                cell.pi_yy, zero, cell.pi_zz / (cell.tau * cell.tau)})
        detail::append_number(line += ' ', stress / hbar_c<Real>());
      write(line);
    }
  }
}

}  // namespace kinmix::transverse
