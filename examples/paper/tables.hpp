// The paper's four tables: what it prints, and what kinmix finds.
#pragma once

#include <array>
#include <vector>

#include "cases.hpp"

namespace paper {

// T at the start and at the end, then the quark's chemical potential at both, in MeV.
using Entries = std::array<double, 4>;

struct TableRow {
  int table;
  Model model;
  Shape shape;
  double density;
  double tau_end;
  Theory theory;
  Entries printed;
};

inline std::vector<TableRow> table_rows() {
  return {
      {1, light_classical, oblate_oblate, 0.001, 5, Theory::kinetic, {164, 50, 0, 0}},
      {1, light_classical, prolate_oblate, 0.001, 5, Theory::kinetic, {200, 59, 0, 0}},
      {1, light_classical, prolate_prolate, 0.001, 5, Theory::kinetic, {217, 64, 0, 0}},
      {1, light_classical, oblate_oblate, 0.001, 5, Theory::navier_stokes, {149, 50, 0, 0}},
      {1, light_classical, oblate_oblate, 0.001, 5, Theory::ideal, {185, 50, 0, 0}},
      {1, light_classical, oblate_oblate, 1, 5, Theory::kinetic, {164, 54, 246, 55}},
      {1, light_classical, prolate_oblate, 1, 5, Theory::kinetic, {199, 60, 202, 47}},
      {1, light_classical, prolate_prolate, 1, 5, Theory::kinetic, {217, 65, 180, 42}},
      {1, light_classical, oblate_oblate, 1, 5, Theory::navier_stokes, {130, 54, 281, 55}},
      {1, light_classical, oblate_oblate, 1, 5, Theory::ideal, {199, 54, 202, 55}},
      {2, heavy_classical, oblate_oblate, 0.001, 5, Theory::kinetic, {165, 60, 1, 1}},
      {2, heavy_classical, prolate_oblate, 0.001, 5, Theory::kinetic, {196, 68, 0, 0}},
      {2, heavy_classical, prolate_prolate, 0.001, 5, Theory::kinetic, {214, 74, 0, 0}},
      {2, heavy_classical, oblate_oblate, 0.001, 5, Theory::navier_stokes, {151, 60, 1, 1}},
      {2, heavy_classical, oblate_oblate, 0.001, 5, Theory::ideal, {182, 60, 0, 1}},
      {2, heavy_classical, oblate_oblate, 1, 5, Theory::kinetic, {161, 52, 342, 223}},
      {2, heavy_classical, prolate_oblate, 1, 5, Theory::kinetic, {193, 60, 282, 197}},
      {2, heavy_classical, prolate_prolate, 1, 5, Theory::kinetic, {215, 68, 242, 167}},
      {2, heavy_classical, oblate_oblate, 1, 5, Theory::navier_stokes, {117, 52, 407, 223}},
      {2, heavy_classical, oblate_oblate, 1, 5, Theory::ideal, {200, 52, 271, 223}},
      {3, heavy_quantum, oblate_oblate, 0.001, 5, Theory::kinetic, {164, 59, 1, 1}},
      {3, heavy_quantum, prolate_oblate, 0.001, 5, Theory::kinetic, {194, 67, 0, 0}},
      {3, heavy_quantum, prolate_prolate, 0.001, 5, Theory::kinetic, {214, 73, 0, 0}},
      {3, heavy_quantum, oblate_oblate, 0.001, 5, Theory::navier_stokes, {150, 59, 1, 1}},
      {3, heavy_quantum, oblate_oblate, 0.001, 5, Theory::ideal, {181, 59, 1, 1}},
      {3, heavy_quantum, oblate_oblate, 1, 5, Theory::kinetic, {160, 53, 391, 223}},
      {3, heavy_quantum, prolate_oblate, 1, 5, Theory::kinetic, {191, 59, 325, 202}},
      {3, heavy_quantum, prolate_prolate, 1, 5, Theory::kinetic, {214, 68, 274, 171}},
      {3, heavy_quantum, oblate_oblate, 1, 5, Theory::navier_stokes, {103, 53, 494, 223}},
      {3, heavy_quantum, oblate_oblate, 1, 5, Theory::ideal, {202, 53, 302, 223}},
      {4, heavy_quantum, oblate_oblate, 1, 10, Theory::kinetic, {160, 41, 391, 229}},
      {4, heavy_quantum, oblate_oblate, 1, 10, Theory::navier_stokes, {103, 41, 494, 229}},
      {4, heavy_quantum, oblate_oblate, 1, 10, Theory::ideal, {202, 41, 300, 229}},
  };
}

inline Entries computed(const TableRow& row) {
  const auto flow = solve(row.model, row.shape, row.density, row.tau_end, row.theory);
  const auto first = flow.at(tau0);
  const auto last = flow.at(row.tau_end);
  return {1000 * first.temperature, 1000 * last.temperature, 1000 * quark_potential(first),
          1000 * quark_potential(last)};
}

}  // namespace paper
