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

inline Array array_of(const std::vector<kinmix::gubser::Event<>>& events) {
  Row all;
  for (const auto& event : events) all.insert(all.end(), {event.tau, event.x, event.y});
  return Array({events.size(), std::size_t{3}}, all.data());
}

// The evidence of a score: its events and floors, its signal, its resolution, and whether it has evolved.
using EvidenceData = std::tuple<Array, Array, double, double, bool>;
using Triple = std::array<double, 3>;
using ScoreData =
    std::tuple<std::string, double, Triple, double, double, double, double, Array, Array, std::optional<EvidenceData>>;

inline ScoreData data_of(const kinmix::codes::Score<>& s) {
  const auto& e = s.evidence;
  return {s.name,
          s.largest,
          {s.where.tau, s.where.x, s.where.y},
          s.final,
          s.mean,
          s.largest_floor,
          s.mean_floor,
          array_of(s.exact),
          array_of(s.errors),
          EvidenceData{array_of(*e.events), array_of(e.floors), e.signal, e.resolution, e.has_evolved}};
}

inline kinmix::codes::Score<> score_from(const ScoreData& data) {
  const auto& [name, largest, where, last, mean, largest_floor, mean_floor, exact, errors, evidence] = data;
  kinmix::codes::Score<> score{
      name, largest, {where[0], where[1], where[2]}, last, mean, largest_floor, mean_floor, {}, row_from(errors)};
  if (!evidence) return score;
  const auto& [events, floors, signal, resolution, has_evolved] = *evidence;
  if (floors.size() != errors.size()) throw py::value_error("the errors of a score have been changed");
  score.evidence = {std::make_shared<std::vector<kinmix::gubser::Event<>>>(events_of(events)), row_from(floors), signal,
                    resolution, has_evolved};
  return score;
}

// One column of a run: the events and their roundings, its name, and its values and their roundings.
using ColumnData = std::tuple<Array, Array, std::string, Array, Array>;

// The key is that of a formula, which gets one cell at a time.
inline kinmix::codes::Output<> output_of(const ColumnData& data, long long key = 0) {
  const auto& [events, event_roundings, name, values, roundings] = data;
  kinmix::codes::Output<> output{
      events_of(events), {{name, row_from(values), row_from(roundings)}}, {}, {}, events_of(event_roundings)};
  output.require_valid();
  if (key != 0) {
    output.columns[0].observable.formula = [formula = Callback{key}](const quantities::Cell<>& cell) {
      return formula(row_of(cell)).at(0);
    };
  }
  return output;
}

// A formula gives its exact values at many events at once, since NumPy computes it.
template <class Exact>
ScoreData score(const Exact& solution, double tolerance, const ColumnData& column,
                const std::optional<py::function>& formula) {
  const auto output = output_of(column);
  if (!formula) {
    return data_of([&] {
      const Released unlocked;
      return kinmix::codes::score(solution, output).front();
    }());
  }
  const auto at = [&](const std::vector<kinmix::gubser::Event<>>& events) {
    const Row values = row_from((*formula)(array_of(events)).template cast<Array>());
    if (values.size() != events.size()) throw py::value_error("a formula must give one value for each row");
    return std::vector<kinmix::detail::ExactColumn<double>>{{values}};
  };
  return data_of(kinmix::detail::score_run<double>(output, at, kinmix::detail::domain_of(solution), tolerance).front());
}

inline py::tuple judge(const std::vector<ScoreData>& run, const std::vector<ScoreData>& refined,
                       std::optional<double> max_error, std::optional<double> min_order, int norm) {
  using namespace kinmix::codes;
  const auto scores = [](const std::vector<ScoreData>& all) {
    std::vector<Score<>> result(all.size());
    std::transform(all.begin(), all.end(), result.begin(), score_from);
    return result;
  };
  const Verdict verdict =
      kinmix::codes::judge(scores(run), scores(refined), {max_error, min_order, static_cast<Norm>(norm)});
  py::list columns;
  for (const auto& [name, finding, reason] : verdict.columns)
    columns.append(py::make_tuple(name, static_cast<int>(finding), reason));
  return py::make_tuple(static_cast<int>(verdict.finding), verdict.summary, columns);
}

// A column is its name, and whether it is a formula.
inline py::tuple parse_output(const std::string& bytes, const std::string& source, int space,
                              const std::vector<std::pair<std::string, bool>>& names, std::optional<double> tau,
                              const std::vector<std::string>& charges, long long window_key) {
  using namespace kinmix;
  codes::Window<> window;
  if (window_key != 0)
    window = [holds = Callback{window_key}](const auto& event) {
      return holds({event.tau, event.x, event.y}).at(0) != 0;
    };
  std::vector<codes::Observable<>> columns;
  for (const auto& [name, is_formula] : names) {
    columns.emplace_back(name);
    if (is_formula) columns.back().formula = [](const gubser::Cell<>& /*cell*/) { return undefined; };
  }
  const auto output = [&] {
    const Released unlocked;
    return codes::parse_output(bytes, source, static_cast<codes::Space>(space), columns, tau, charges, window);
  }();

  py::list found;
  for (const auto& column : output.columns)
    found.append(py::make_tuple(column.observable.name, column.observable.formula != nullptr, array_of(column.values),
                                array_of(column.roundings)));
  return py::make_tuple(array_of(output.events), array_of(output.event_roundings), found, output.ignored,
                        output.warnings);
}

KINMIX_DETAIL_HINT(cold) inline void define_scoring(py::module_& module) {
  using namespace kinmix;
  module.def("parse_output", parse_output);
  module.def("score", score<Solution>);
  module.def("score", score<gubser::Field<>>);
  module.def("uniform_cells", [](const Solution& solution, const Array& events) {
    return map_rows(events, 3, cell_width(solution), [&](const double* in, Row& row) {
      write(row, quantities::uniform_cell(solution.at(in[0]), in[1], in[2]));
    });
  });
  module.def("judge", binding::judge);
  module.def("convergence", [](const ScoreData& coarse, const ScoreData& refined, int norm) {
    const auto result = codes::convergence(score_from(coarse), score_from(refined), static_cast<codes::Norm>(norm));
    return std::tuple{result.order, result.at_floor, result.passing_order};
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

// The relaxation of the kind "usual" is the library's own.
template <class Policy>
kinmix::codes::Fluid<> make_fluid(const Policy& pressure, const CoefficientData& shear, const CoefficientData& bulk,
                                  const std::string& kind, const Row& parameters, long long key) {
  const auto eta_over_s = coefficient_of(shear).value();
  const auto zeta_over_s = coefficient_of(bulk).value();
  if (kind == "usual") return {pressure, eta_over_s, zeta_over_s};
  return {pressure, eta_over_s, zeta_over_s, relaxation_of(kind, parameters, key)};
}

KINMIX_DETAIL_HINT(cold) inline void define_codes(py::module_& module) {
  using Fluid = kinmix::codes::Fluid<>;
  py::class_<Fluid, Matter> fluid(module, "Fluid");
  fluid
      .def(py::init([](const Mixture& mixture, const CoefficientData& shear, const CoefficientData& bulk) {
        return Fluid(mixture, coefficient_of(shear), coefficient_of(bulk));
      }))
      .def(py::init(&make_fluid<Pressure>))
      .def(py::init(&make_fluid<DensePressure>));
  define_flows(fluid);
  define_scoring(module);
}

}  // namespace binding
