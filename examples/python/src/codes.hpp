// A code's fluid, and the scoring of its output.
#pragma once

#include "mixture.hpp"
#include "outputs.hpp"
#include "solutions.hpp"

namespace binding {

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
    return separate::parse_output(bytes, source, static_cast<codes::Space>(space), columns, tau, charges, window);
  }();

  py::list found;
  for (const auto& column : output.columns)
    found.append(py::make_tuple(column.observable.name, column.observable.formula != nullptr, array_of(column.values),
                                array_of(column.roundings)));
  return py::make_tuple(array_of(output.events), array_of(output.event_roundings), found, output.ignored,
                        output.warnings);
}

KINMIX_DETAIL_HINT(cold) inline void define_scoring(Scope& module) {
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

KINMIX_DETAIL_HINT(cold) inline void define_codes(Scope& module) {
  using Fluid = kinmix::codes::Fluid<>;
  Scope fluid = module.add_class<Fluid, Matter>("Fluid");
  module.def("make_fluid", [](const Mixture& mixture, const CoefficientData& shear, const CoefficientData& bulk) {
    return Fluid(mixture, coefficient_of(shear), coefficient_of(bulk));
  });
  module.def("make_fluid", make_fluid<Pressure>);
  module.def("make_fluid", make_fluid<DensePressure>);
  define_flows<Fluid>(fluid);
  define_scoring(module);
}

}  // namespace binding
