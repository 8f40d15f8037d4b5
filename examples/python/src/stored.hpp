// A solution as plain numbers, for pickling. kinmix/_solution.py gives them a version.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <tuple>

#include "rows.hpp"

namespace binding {

// A column is its name, its dimension, how it is held, and the name of the quantity of a State that it goes into.
using StoredColumn = std::tuple<std::string, int, int, std::string>;

// Version 2. The first row has the two times, the tolerance, the error and the four counts of the work, and the second
// the densities at the start. Each panel has its start and its width in s, and then for each column the value at the
// start and its change to each of the 16 nodes. The columns may stand in any order.
using Stored = std::tuple<Row, Row, std::vector<Row>, std::vector<StoredColumn>>;

constexpr std::size_t stored_nodes = 16;

// A solution is stored as the solver's own polynomials.
namespace storage {

using namespace kinmix::detail;
using Member = double kinmix::State<>::*;

static_assert(panel_order<double> == stored_nodes, "other nodes need a new version of the pickles, and a migration");

inline void require(bool intact) {
  if (!intact) throw kinmix::InvalidParameter("pickled solution", ": it is damaged, or belongs to another mixture");
}

// The members of a State, with their names. The empty name has none.
inline std::vector<std::pair<std::string, Member>> members() {
  std::vector<std::pair<std::string, Member>> result{{"", nullptr}};
  quantities::for_each(kinmix::State<>(),
                       [&](const auto& definition, const auto& /*label*/, [[maybe_unused]] auto get) {
                         if constexpr (std::is_convertible_v<decltype(get), Member>)
                           result.emplace_back(definition.name, get);
                       });
  return result;
}

inline std::vector<std::string> common_names(const std::vector<std::string>& charges) {
  std::vector<std::string> names(common_column_names.begin(), common_column_names.end());
  for (const auto& charge : charges) names.push_back("mu_" + charge);
  return names;
}

inline Stored store(const kinmix::Solution<>& solution) {
  const Trajectory<double>& t = trajectory_of(solution);
  const auto count = [](std::size_t number) { return static_cast<double>(number); };
  Stored stored{{t.tau_start, t.tau_end, t.tolerance, t.error, count(t.work.panels), count(t.work.rejected_panels),
                 count(t.work.equilibrium_evaluations), count(t.work.momentum_nodes)},
                {t.densities.begin(), t.densities.end()},
                {},
                {}};
  auto& [summary, densities, panels, columns] = stored;
  for (const auto& panel : t.panels) {
    Row& row = panels.emplace_back(Row{panel.start, panel.width});
    for (std::size_t k = 0; k < panel.curves.size(); ++k) {
      const auto curve = panel.curves[k];
      row.push_back(curve.start);
      row.insert(row.end(), curve.change.data(), curve.change.data() + stored_nodes);
    }
  }
  for (const auto& name : common_names(solution.charges())) columns.emplace_back(name, 0, 0, "");
  for (const auto& column : t.further_columns) {
    for (const auto& [name, member] : members()) {
      if (member == column.member)
        columns.emplace_back(column.name, column.dimension, static_cast<int>(column.held), name);
    }
  }
  return stored;
}

// Declares the further columns of a trajectory, and returns where each of its columns is among those that are stored.
inline std::vector<std::size_t> take_columns(const std::vector<StoredColumn>& columns, Trajectory<double>& t) {
  const auto common = common_names(t.composition->charge_names());
  const auto known = members();
  std::vector<std::size_t> places(common.size(), columns.size());
  std::vector<FurtherColumn<double>> further;
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const auto& [name, dimension, held, quantity] = columns[k];
    if (const auto found = std::find(common.begin(), common.end(), name); found != common.end()) {
      require(std::exchange(places[static_cast<std::size_t>(found - common.begin())], k) == columns.size());
      continue;
    }
    const auto member =
        std::find_if(known.begin(), known.end(), [&wanted = quantity](const auto& m) { return m.first == wanted; });
    require(member != known.end() && held >= 0 && held <= static_cast<int>(Held::as_factor) &&
            std::abs(dimension) <= highest_dimension && find_named(further, name) == nullptr);
    further.push_back({name, dimension, static_cast<Held>(held), member->second});
    places.push_back(k);
  }
  require(places.size() == columns.size());
  t.set_further_columns(std::move(further));
  for (std::size_t c = 0; t.star_column && c < t.densities.size(); ++c)
    require(t.column_named("mu_star_" + t.composition->charge_names()[c]) == *t.star_column + 1 + c);
  return places;
}

inline SharedTrajectory<double> restore(const kinmix::closures::Matter<>& matter, const Stored& stored) {
  const Model<double>& model = model_of(matter);
  const auto& [summary, densities, panels, columns] = stored;
  require(summary.size() == 8 && densities.size() == matter.charges().size() && !panels.empty());
  const auto is_finite = [](const Row& row) {
    return std::all_of(row.begin(), row.end(), [](double x) { return std::isfinite(x); });
  };
  require(is_finite(summary) && is_finite(densities) && std::all_of(panels.begin(), panels.end(), is_finite));
  require(summary[4] == static_cast<double>(panels.size()) &&
          *std::min_element(summary.begin() + 2, summary.end()) >= 0);
  const auto count = [&numbers = summary](std::size_t k) { return static_cast<std::size_t>(numbers[k]); };
  const auto t = std::make_shared<Trajectory<double>>(
      Trajectory<double>{model.composition, model.geometry, summary[0], summary[1], summary[2], {}});
  for (const double density : densities) t->densities.push_back(density);
  t->error = summary[3];
  t->work = {count(4), count(5), count(6), count(7)};
  viscosities_of(matter)->keep_in(*t, model, viscosities_of(matter));
  const std::vector<std::size_t> places = take_columns(columns, *t);
  require(t->mass_scale_column.has_value() ==
          (!model.matter->is_ideal_gas() && !model.composition->particles().empty()));

  // The panels must follow each other without a gap, from the start to the end.
  double reached = 0;
  const auto is_reached = [&](double s) {
    return std::abs(s - reached) <= kinmix::smallest_tolerance<double>() *
                                        (1 + std::abs(s) + std::abs(t->geometry.is_de_sitter() ? t->tau_start : 0));
  };
  for (const Row& row : panels) {
    require(row.size() == 2 + columns.size() * (1 + stored_nodes) && is_reached(row[0]) && row[1] != 0);
    reached = row[0] + row[1];
    SmallVector<Curve<double>> curves;
    for (const std::size_t place : places) {
      const double* from = &row[2 + place * (1 + stored_nodes)];
      curves.push_back({*from, Nodes<double>::load(from + 1)});
    }
    t->panels.push_back({row[0], row[1], CurveSet<double>(curves)});
  }
  require(is_reached(t->geometry.position(t->tau_end, t->tau_start)));
  return t;
}

inline kinmix::KineticSolution<> restore_kinetic(const kinmix::closures::Matter<>& mixture,
                                                 const kinmix::InitialState<>& start, const Stored& stored) {
  return {restore(mixture, stored), kinmix::InitialState<>(settled<double>(unwrap(start), model_of(mixture)))};
}

}  // namespace storage
}  // namespace binding
