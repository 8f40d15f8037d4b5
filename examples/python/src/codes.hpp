// A code's fluid, and the scoring of its output.
#pragma once

#include <kinmix/io/code_output.hpp>

#include "mixture.hpp"
#include "solutions.hpp"

namespace binding {

inline Array array_of(const Row& values) { return Array(static_cast<py::ssize_t>(values.size()), values.data()); }
inline Row row_from(const Array& values) { return {values.data(), values.data() + values.size()}; }

// `events` has τ, x and y of one row after another.
inline std::vector<kinmix::gubser::Event<>> events_of(const Array& events) {
  std::vector<kinmix::gubser::Event<>> result;
  for (const double* at = events.data(); at + 2 < events.data() + events.size(); at += 3)
    result.push_back({at[0], at[1], at[2]});
  return result;
}

inline py::tuple tuple_of(const kinmix::codes::Score<>& s) {
  return py::make_tuple(s.largest, py::make_tuple(s.where.tau, s.where.x, s.where.y), s.final, s.mean, s.largest_floor,
                        s.mean_floor, array_of(s.exact), array_of(s.errors));
}

inline kinmix::codes::Output<> output_of(const Array& events, const std::string& name, const Array& values,
                                         const Array& roundings) {
  kinmix::codes::Output<> output{events_of(events), {{name, row_from(values), row_from(roundings)}}};
  output.require_valid();
  return output;
}

// `exact` has the values of a formula, which NumPy has computed for all rows at once.
template <class Exact>
py::tuple score(const Exact& solution, double tolerance, const Array& events, const std::string& name,
                const Array& values, const Array& roundings, const std::optional<Array>& exact) {
  const auto output = output_of(events, name, values, roundings);
  if (exact && exact->size() != values.size()) throw py::value_error("a formula must give one value for each row");
  const Row formula = exact ? row_from(*exact) : Row();
  const auto s = [&] {
    const Released unlocked;
    return exact ? kinmix::codes::score_values<double>({formula}, tolerance, output).front()
                 : kinmix::codes::score(solution, output).front();
  }();
  return tuple_of(s);
}

// A column is its name, and whether it is a formula.
inline py::tuple parse_output(const std::string& bytes, const std::string& source, int space,
                              const std::vector<std::pair<std::string, bool>>& names, std::optional<double> tau,
                              const std::vector<std::string>& charges) {
  using namespace kinmix;
  std::vector<codes::Observable<>> columns;
  for (const auto& [name, is_formula] : names) {
    columns.emplace_back(name);
    if (is_formula) columns.back().formula = [](const gubser::Cell<>& /*cell*/) { return undefined; };
  }
  const auto output = [&] {
    const Released unlocked;
    return codes::parse_output(bytes, source, static_cast<codes::Space>(space), columns, tau, charges);
  }();
  Row events;
  for (const auto& event : output.events) events.insert(events.end(), {event.tau, event.x, event.y});
  py::list found;
  for (const auto& column : output.columns)
    found.append(py::make_tuple(column.observable.name, column.observable.formula != nullptr, array_of(column.values),
                                array_of(column.roundings)));
  return py::make_tuple(array_of(events), found, output.ignored, output.warnings);
}

inline void define_scoring(py::module_& module) {
  using namespace kinmix;
  module.def("parse_output", parse_output);
  module.def("score", score<Solution>);
  module.def("score", score<gubser::Field<>>);
  module.def("uniform_cells", [](const Solution& solution, const Array& events) {
    return map_rows(events, 3, cell_width(solution), [&](const double* in, Row& row) {
      write(row, quantities::uniform_cell(solution.at(in[0]), in[1], in[2]));
    });
  });
  module.def("convergence", [](double coarse, double refined, double floor) {
    const auto result = codes::convergence<double>({"", coarse}, {"", refined, {}, 0, 0, floor});
    return std::pair{result.order, result.at_floor};
  });
  module.def("fitting_degeneracy", [](const Array& t, const Array& exact_t, const Array& e, const Array& exact_e) {
    const codes::Output<> output{std::vector<gubser::Event<>>(static_cast<std::size_t>(t.size())),
                                 {{"T", row_from(t)}, {"E", row_from(e)}}};
    std::vector<codes::Score<>> scores(2);
    scores[0].exact = row_from(exact_t);
    scores[1].exact = row_from(exact_e);
    return codes::fitting_degeneracy(output, scores);
  });
}

inline void define_codes(py::module_& module) {
  using Fluid = kinmix::codes::Fluid<>;
  py::class_<Fluid> fluid(module, "Fluid");
  fluid
      .def(py::init([](const Mixture& mixture, const CoefficientData& shear, const CoefficientData& bulk) {
        return Fluid(mixture, coefficient_of(shear), coefficient_of(bulk));
      }))
      .def(py::init([](const Pressure& pressure, const CoefficientData& shear, const CoefficientData& bulk,
                       const std::string& kind, const Row& parameters, long long key) {
        return Fluid(pressure, coefficient_of(shear).value(), coefficient_of(bulk).value(),
                     relaxation_of(kind, parameters, key));
      }));
  define_hydrodynamics(fluid);
  define_scoring(module);
}

}  // namespace binding
