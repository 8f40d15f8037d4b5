// Solutions and what is read from them.
#pragma once

#include <functional>
#include <kinmix/io/gubser_file.hpp>
#include <kinmix/io/hydro_file.hpp>
#include <map>
#include <tuple>
#include <utility>

#include "separate.hpp"
#include "stored.hpp"

namespace binding {

using Solution = kinmix::Solution<>;
using Exact = kinmix::KineticSolution<>;

inline std::size_t state_width(const Solution& solution) { return width_of(solution.at(solution.tau_start())); }
inline std::size_t cell_width(const Solution& solution) {
  return width_of(quantities::uniform_cell(solution.at(solution.tau_start())));
}
inline std::size_t species_count(const Solution& solution) {
  return trajectory_of(solution).composition->particles().size();
}

// A function of the time that gives a row of numbers.
struct Curve {
  std::size_t width;
  std::function<void(double, Row&)> fill;
};

KINMIX_DETAIL_HINT(cold) inline void define_curves(Scope& exact) {
  // With `many`, these compute a curve once; otherwise each time is integrated when it is asked for.
  exact
      .def(
          "species",
          [](const Exact& s, bool many) -> Curve {
            if (!many) return {4 * species_count(s), [s](double tau, Row& row) { write(row, s.species_at(tau)); }};
            return {4 * species_count(s),
                    [curves = s.species_curves()](double tau, Row& row) { write(row, curves.at(tau)); }};
          },
          Unlocked())
      .def(
          "moments",
          [](const Exact& s, const std::vector<std::pair<int, int>>& given, bool many) -> Curve {
            std::vector<kinmix::curves::Order> orders(given.size());
            for (std::size_t m = 0; m < given.size(); ++m) orders[m] = {given[m].first, given[m].second};
            const auto curves = many ? std::optional(s.moment_curves(orders)) : std::nullopt;
            return {2 * orders.size() * species_count(s), [s, orders, curves](double tau, Row& row) {
                      if (curves) {
                        for (const auto& parts : curves->species_at(tau)) write(row, parts);
                      } else {
                        for (const auto& order : orders) write(row, s.species_moments(tau, order.n, order.l));
                      }
                    }};
          },
          Unlocked())
      .def(
          "entropy",
          [](const Exact& s) -> Curve {
            return {1, [curve = s.entropy_curve()](double tau, Row& row) { row.push_back(curve.at(tau)); }};
          },
          Unlocked())
      .def("distribution",
           [](const Exact& s, const std::string& species, const Array& input) {
             return map_rows(input, 3, 1, [&](const double* in, Row& row) {
               row.push_back(s.distribution(species, in[0], in[1], in[2]));
             });
           })
      .def(
          "distribution_grid",
          [](const Exact& s, const std::string& species, double tau, const Row& transverse, const Row& longitudinal) {
            return s.distribution_grid(species, tau, transverse, longitudinal);
          },
          Unlocked());
}

inline Row row_of_deviation(const kinmix::Deviation<>& d) { return {d.largest, d.tau_of_largest, d.final}; }

KINMIX_DETAIL_HINT(cold) inline void define_comparison(Scope& module) {
  using namespace kinmix;
  module.def(
      "deviation_of_values",
      [](const Solution& exact, std::size_t quantity, const Row& times, const Row& values) {
        return row_of_deviation(deviation(exact, all_quantities.at(quantity), times, values));
      },
      Unlocked());
  module.def(
      "deviation_of_solution",
      [](const Solution& exact, std::size_t quantity, const Solution& other) {
        return row_of_deviation(deviation(exact, all_quantities.at(quantity), other));
      },
      Unlocked());
  module.def(
      "hydrodynamisation_times",
      [](const Solution& solution, double threshold) {
        const auto times = hydrodynamisation_times(solution, threshold);
        return std::pair{times.shear, times.bulk};
      },
      Unlocked());
  module.def(
      "parse_hydro_file",
      [](const std::string& bytes, const std::string& source, const std::vector<std::string>& names) {
        const auto file = separate::parse_hydro_file(bytes, source, names);
        std::map<int, Row> columns;
        for (const auto& column : file.columns) columns[static_cast<int>(column.quantity)] = column.values;
        return std::tuple{file.times, columns, file.ignored, file.warnings};
      },
      Unlocked());
}

KINMIX_DETAIL_HINT(cold) inline void define_gubser(Scope& module) {
  namespace gubser = kinmix::gubser;
  using Field = gubser::Field<>;
  module.def("gubser_field",
             [](double q, const Solution& solution, const Solution& backward) { return Field(q, solution, backward); });
  module.add_class<Field>("Field")
      .def("at",
           [](const Field& field, const Array& input) {
             return map_rows(input, 3, cell_width(solution_of(field)),
                             [&](const double* in, Row& row) { write(row, field.at(in[0], in[1], in[2])); });
           })
      .def(
          "deviation",
          [](const Field& field, int quantity, const std::vector<std::array<double, 3>>& places, const Row& values) {
            std::vector<gubser::Event<>> events(places.size());
            for (std::size_t i = 0; i < places.size(); ++i) events[i] = {places[i][0], places[i][1], places[i][2]};
            const auto d = gubser::deviation(field, static_cast<gubser::Quantity>(quantity), events, values);
            return Row{d.largest, d.where.tau, d.where.x, d.where.y, d.final};
          },
          Unlocked());
  module.def("rho_at", [](const Array& input) {
    return map_rows(input, 4, 1, [](const double* in, Row& row) {
      row.push_back(gubser::rho_at<double>(in[0], {in[1], in[2], in[3]}));
    });
  });
  module.def(
      "parse_field_file",
      [](const std::string& bytes, const std::string& source, std::optional<double> tau,
         const std::vector<std::string>& names) {
        const auto file = separate::parse_field_file(bytes, source, tau, names);
        std::vector<Row> events;
        std::map<int, Row> columns;
        for (const auto& event : file.events)
          events.push_back({event.tau, event.x, event.y});  // NOLINT(performance-inefficient-vector-operation)
        for (const auto& column : file.columns) columns[static_cast<int>(column.quantity)] = column.values;
        return std::tuple{events, columns, file.ignored, file.warnings};
      },
      Unlocked());
}

template <class Function>
Curve curve_of(const Function& function) {
  return {1, [function](double x, Row& row) { row.push_back(function(x)); }};
}

KINMIX_DETAIL_HINT(cold) inline void define_attractor(Scope& module) {
  using Attractor = kinmix::ConformalAttractor<>;
  module.def(
      "attractor", [](double w_min, double w_max, double tolerance) { return Attractor(w_min, w_max, tolerance); },
      Unlocked());
  module.add_class<Attractor>("Attractor")
      .def("anisotropy", [](const Attractor& a) { return curve_of([a](double w) { return a.anisotropy(w); }); })
      .def("energy",
           [](const Attractor& a, bool scaled) {
             return curve_of([a, scaled](double w) { return scaled ? a.energy_at_w_tilde(w) : a.energy(w); });
           })
      .def("scaled_moment", [](const Attractor& a, int n,
                               int l) { return curve_of([a, n, l](double w) { return a.scaled_moment(w, n, l); }); })
      .def("energy_constant", [](const Attractor& a) { return a.energy_constant(); });
}

KINMIX_DETAIL_HINT(cold) inline void define_solutions(Scope& module) {
  module.add_class<Curve>("Curve").def("at", [](const Curve& curve, const Array& times) {
    return map_rows(times, 1, curve.width, [&](const double* tau, Row& row) { curve.fill(*tau, row); });
  });
  module.add_class<Solution>("Solution")
      .def("at",
           [](const Solution& s, const Array& times) {
             return map_rows(times, 1, state_width(s), [&](const double* tau, Row& row) { write(row, s.at(*tau)); });
           })
      .def("variables",
           [](const Solution& s) {
             Variables result;
             for (const auto& variable : s.at(s.tau_start()).variables)
               result.emplace_back(variable.name, variable.dimension);
             return result;
           })
      .def("times", [](const Solution& s) { return s.times(); })
      .def("warnings", [](const Solution& s) { return s.warnings(); })
      .def("store", [](const Solution& s) { return storage::store(s); })
      .def("is_de_sitter", [](const Solution& s) { return trajectory_of(s).geometry.is_de_sitter(); })
      .def("summary",
           [](const Solution& s) {
             return Row{s.tau_start(), s.tau_end(), s.tolerance(), s.error_estimate()};
           })
      .def("work", [](const Solution& s) {
        const auto& w = s.work();
        return std::array{w.panels, w.rejected_panels, w.equilibrium_evaluations, w.momentum_nodes};
      });
  Scope exact = module.add_class<Exact, Solution>("KineticSolution");
  define_curves(exact);
  define_comparison(module);
  define_gubser(module);
  define_attractor(module);
}

}  // namespace binding
