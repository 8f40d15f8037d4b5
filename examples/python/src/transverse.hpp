// Kinetic theory in the transverse plane.
#pragma once

#include <pybind11/complex.h>

#include <kinmix/transverse.hpp>
#include <variant>

#include "outputs.hpp"
#include "separate.hpp"

namespace binding {

namespace plane = kinmix::detail::plane;
using PlaneSolution = kinmix::transverse::Solution<>;
using GridData = std::tuple<int, int, double, double, double, double>;

inline kinmix::transverse::Grid grid_of(const GridData& data) {
  const auto& [columns, rows, step_x, step_y, first_x, first_y] = data;
  return {columns, rows, step_x, step_y, first_x, first_y};
}

inline GridData data_of(const plane::Mesh& mesh) {
  return {mesh.x.count, mesh.y.count, mesh.x.step, mesh.y.step, mesh.x.first, mesh.y.first};
}

// Asks a function of kinmix/_profile.py for its values on a grid. It is only borrowed, for one call of the extension.
struct Tabulator {
  py::handle function;

  template <class... Direction>
  Row operator()(const plane::Mesh& mesh, Direction... direction) const {
    const Interpreter::Held held;
    return row_from(Interpreter::call(function, py::make_tuple(data_of(mesh), direction...)).template cast<Array>());
  }
};

// τ, the extent or the grid, whether it is periodic, whether the densities are distributions, the name and the function
// of each, those of the velocity if there is one, and ξ.
using ProfileData = std::tuple<double, std::variant<double, GridData>, bool, bool,
                               std::vector<std::pair<std::string, py::handle>>, std::vector<py::handle>, double>;

inline kinmix::transverse::Profile profile_of(const ProfileData& data) {
  using namespace kinmix::transverse;
  const auto& [tau, region, periodic, angular, densities, velocity, xi] = data;
  const auto function = [](py::handle given) { return Function(plane::Surface(Tabulator{given})); };
  const auto distribution = [](py::handle given) {
    return kinmix::transverse::Distribution(plane::AngularSurface(Tabulator{given}));
  };
  const py::handle energy = densities.at(0).second;
  Profile profile = angular ? Profile::from_distribution(tau, {std::get<double>(region)}, distribution(energy))
                    : region.index() == 0 ? Profile(tau, Square{std::get<double>(region)}, function(energy))
                                          : Profile(tau, grid_of(std::get<GridData>(region)), function(energy));
  for (std::size_t k = 1; k < densities.size(); ++k) {
    const auto& [name, given] = densities[k];
    profile = angular ? profile.with_charge_distribution(name, distribution(given))
                      : profile.with_density(name, function(given));
  }
  if (!velocity.empty()) profile = profile.with_velocity(function(velocity.at(0)), function(velocity.at(1)));
  if (!angular) profile = profile.with_anisotropy(xi);
  return periodic ? profile.with_periodic_boundaries() : profile;
}

using GeometryData =
    std::tuple<double, double, double, double, std::complex<double>, std::complex<double>, std::complex<double>>;

inline GeometryData data_of(const kinmix::transverse::Geometry& g) {
  return {g.energy_per_rapidity, g.x, g.y, g.radius, g.eps2, g.eps3, g.eps4};
}

inline kinmix::transverse::Geometry geometry_of(const GeometryData& data) {
  return std::apply([](const auto&... parts) { return kinmix::transverse::Geometry{parts...}; }, data);
}

// A pickle of version 1: the charges of the profile, the tolerance, the error, the start's time and geometry, the mesh
// and whether it is periodic, and for each time the totals and the fields in the order of detail/moments.hpp.
using StoredPlane = std::tuple<std::vector<std::string>, double, double, double, GeometryData, GridData, bool,
                               std::vector<std::tuple<double, Row, std::vector<Array>>>>;

inline StoredPlane store_plane(const PlaneSolution& solution) {
  const auto& data = unwrap(solution);
  StoredPlane stored{{},
                     solution.tolerance(),
                     data.error,
                     data.tau_start,
                     data_of(data.geometry),
                     data_of(data.record.mesh),
                     data.record.mesh.periodic,
                     {}};
  for (const std::size_t c : data.gas->carried) std::get<0>(stored).push_back(solution.charges()[c]);
  for (std::size_t k = 0; k < data.times.size(); ++k) {
    const plane::Moments& moments = data.record.moments[k];
    std::vector<Array> fields;
    for (const Row& field : moments.fields) fields.push_back(array_of(field));
    std::get<7>(stored).emplace_back(data.times[k], Row(moments.totals.begin(), moments.totals.end()), fields);
  }
  return stored;
}

inline PlaneSolution restore_plane(const Mixture& mixture, const StoredPlane& stored) {
  const auto& [charges, tolerance, error, start, geometry, grid, periodic, moments] = stored;
  plane::require_plane_tolerance(tolerance);
  plane::Record record{plane::mesh_of(grid_of(grid)), {}};
  record.mesh.periodic = periodic;
  Row times;
  bool whole = !moments.empty();
  for (const auto& [tau, totals, fields] : moments) {
    plane::Moments& now = record.moments.emplace_back();
    whole = whole && totals.size() == now.totals.size() && (times.empty() || tau > times.back()) &&
            fields.size() == (std::get<2>(moments[0]).empty() ? 0 : plane::component_count(charges.size()));
    for (const Array& field : fields)
      whole = whole && now.fields.emplace_back(row_from(field)).size() == record.mesh.size();
    if (!whole) break;
    times.push_back(tau);
    std::copy(totals.begin(), totals.end(), now.totals.begin());
  }
  if (!whole) throw kinmix::InvalidParameter("pickled solution", ": it is damaged");
  return PlaneSolution({std::make_shared<const plane::MasslessGas<double>>(model_of(mixture), charges, tolerance),
                        geometry_of(geometry), times, std::move(record), error, start});
}

// The grid, the name and the values of each density, those of the velocity, and the warnings.
inline py::tuple parse_profile(const std::string& bytes, const std::string& source, double tau, double scale,
                               std::optional<double> step) {
  const auto file = separate::parse_profile(bytes, source, tau, scale, step);
  const plane::Description& found = unwrap(file.profile);
  py::list densities;
  py::list velocity;
  for (const auto& density : found.densities)
    densities.append(py::make_tuple(density.charge, array_of(density.at_rest(found.region))));
  for (const auto& component : {found.u_x, found.u_y}) {
    if (component) velocity.append(array_of(component(found.region)));
  }
  return py::make_tuple(data_of(found.region), densities, velocity, file.warnings);
}

KINMIX_DETAIL_HINT(cold) inline void define_plane_solution(Scope& module) {
  using namespace kinmix;
  module.def("restore_plane", restore_plane);
  module.add_class<PlaneSolution>("PlaneSolution")
      .def("store", store_plane)
      .def("times", [](const PlaneSolution& s) { return s.times(); })
      .def("summary",
           [](const PlaneSolution& s) {
             return std::tuple{s.tau_start(), s.tolerance(), s.error_estimate(), s.has_fields(), s.has_densities()};
           })
      .def("geometry", [](const PlaneSolution& solution) { return data_of(solution.geometry()); })
      .def("opacity", [](const PlaneSolution& s) { return s.opacity(); })
      .def("peak", [](const PlaneSolution& s, double tau) { return s.peak(tau); })
      .def("totals", [](const PlaneSolution& s, double tau) { return named_totals(s.totals(tau), s.geometry()); })
      .def("at",
           [](const PlaneSolution& solution, const Array& events) {
             return map_rows(events, 3, width_of<transverse::Cell<>>(solution.charges()),
                             [&](const double* in, Row& row) { write(row, solution.at(in[0], in[1], in[2])); });
           })
      .def(
          "music_start",
          [](const PlaneSolution& solution, double tau, const GridData& grid) {
            return separate::music_start(solution, tau, grid_of(grid));
          },
          Unlocked())
      .def("score", [](const PlaneSolution& solution, const ColumnData& column, long long key) {
        const auto output = output_of(column, key);
        return data_of([&] {
          const Released unlocked;
          return transverse::score(solution, output).front();
        }());
      });
}

KINMIX_DETAIL_HINT(cold) inline void define_transverse(Scope& module) {
  using namespace kinmix::transverse;
  const Settings usual;
  module.attr("plane_defaults") = std::tuple{usual.tolerance, usual.memory_limit, usual.work_limit};
  module.attr("usual_plane_names") = usual_cell_names();
  module.attr("absent_plane_names") = absent_cell_names();
  module.def("parse_profile", binding::parse_profile);
  module.def("check_profile", [](const ProfileData& data) { profile_of(data); });
  module.def("plane_geometry", [](const ProfileData& data, double tolerance) {
    const Released unlocked;
    return data_of(separate::geometry(profile_of(data), tolerance));
  });
  module.def("plane_opacity",
             [](const Mixture& mixture, const GeometryData& data) { return opacity(mixture, geometry_of(data)); });
  module.def(
      "solve_transverse",
      [](const Mixture& mixture, const ProfileData& data, const Row& times, double tolerance, bool fields, int count,
         double memory, double work) {
        Settings settings(tolerance);
        settings.fields = fields;
        settings.parallel = threads(count);
        settings.memory_limit = memory;
        settings.work_limit = work;
        return separate::solve(mixture, profile_of(data), times, settings);
      },
      Unlocked());
  define_plane_solution(module);
}

}  // namespace binding
