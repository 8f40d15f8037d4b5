// A solution as plain numbers, for pickling. kinmix/_solution.py gives them a version.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <tuple>

#include "rows.hpp"

namespace binding {

// Version 1. The first row has the two times, the tolerance, the error, the four counts of the work, and whether there
// is a T*; the second the densities at the start. Each panel has its start and its width in s, and then for each
// detail::Column the value at the start and its change to each of the 16 nodes.
using Stored = std::tuple<Row, Row, std::vector<Row>>;

using Trajectory = kinmix::detail::Trajectory<double>;
using GivenViscosities = std::shared_ptr<const kinmix::detail::GivenViscosities<double>>;

constexpr std::size_t stored_nodes = 16;
static_assert(kinmix::detail::panel_order<double> == stored_nodes && kinmix::detail::first_charge_column == 11 &&
                  kinmix::detail::mass_columns == 3,
              "pickled solutions have these nodes and columns; a change needs a new version, and a migration");

inline Stored store(const Trajectory& t) {
  const auto count = [](std::size_t number) { return static_cast<double>(number); };
  Stored stored{{t.tau_start, t.tau_end, t.tolerance, t.error, count(t.work.panels), count(t.work.rejected_panels),
                 count(t.work.equilibrium_evaluations), count(t.work.momentum_nodes), t.has_star ? 1.0 : 0.0},
                {t.densities.begin(), t.densities.end()},
                {}};
  for (const auto& panel : t.panels) {
    Row& row = std::get<2>(stored).emplace_back(Row{panel.start, panel.width});
    for (std::size_t k = 0; k < panel.curves.size(); ++k) {
      const auto curve = panel.curves[k];
      row.push_back(curve.start);
      row.insert(row.end(), curve.change.data(), curve.change.data() + stored_nodes);
    }
  }
  return stored;
}

inline std::shared_ptr<const Trajectory> restore(const kinmix::detail::Model<double>& model,
                                                 const GivenViscosities& viscosities, const Stored& stored) {
  using namespace kinmix::detail;
  const auto& [summary, densities, panels] = stored;
  const auto require = [](bool intact) {
    if (!intact) throw kinmix::InvalidParameter("pickled solution", ": it is damaged, or belongs to another mixture");
  };
  require(summary.size() == 9 && densities.size() == model.composition->charge_count() && !panels.empty());
  const auto is_finite = [](const Row& row) {
    return std::all_of(row.begin(), row.end(), [](double x) { return std::isfinite(x); });
  };
  require(is_finite(summary) && is_finite(densities) && std::all_of(panels.begin(), panels.end(), is_finite));
  require(summary[4] == static_cast<double>(panels.size()) && *std::min_element(&summary[2], &summary[8]) >= 0);
  const auto count = [&numbers = summary](std::size_t k) { return static_cast<std::size_t>(numbers[k]); };
  const auto t = std::make_shared<Trajectory>(
      Trajectory{model.composition, model.geometry, summary[0], summary[1], summary[2], {}});
  for (const double density : densities) t->densities.push_back(density);
  t->error = summary[3];
  t->work = {count(4), count(5), count(6), count(7)};
  t->has_star = summary[8] != 0;
  t->has_masses = model.masses != nullptr;
  keep_viscosities(*t, model, viscosities);
  const std::size_t columns = t->first_extra_column() + (t->has_masses ? std::size_t{mass_columns}
                                                         : t->has_star ? 1 + densities.size()
                                                                       : 0);
  // The panels must follow each other without a gap, from the start to the end.
  double reached = 0;
  const auto is_reached = [&](double s) {
    return std::abs(s - reached) <= kinmix::smallest_tolerance<double>() *
                                        (1 + std::abs(s) + std::abs(t->geometry.is_de_sitter() ? t->tau_start : 0));
  };
  for (const Row& row : panels) {
    require(row.size() == 2 + columns * (1 + stored_nodes) && is_reached(row[0]) && row[1] != 0);
    reached = row[0] + row[1];
    SmallVector<Curve<double>> curves;
    for (const double* from = &row[2]; curves.size() < columns; from += 1 + stored_nodes)
      curves.push_back({*from, Nodes<double>::load(from + 1)});
    t->panels.push_back({row[0], row[1], CurveSet<double>(curves)});
  }
  require(is_reached(t->geometry.position(t->tau_end, t->tau_start)));
  return t;
}

}  // namespace binding
