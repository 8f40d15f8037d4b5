// What a mixture and a code's fluid both have: flows, equilibria and hydrodynamic theories.
#pragma once

#include <kinmix/closures.hpp>
#include <kinmix/spectra/maximum_entropy.hpp>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "stored.hpp"

namespace binding {

using Matter = kinmix::closures::Matter<>;
using Charges = std::vector<std::pair<std::string, double>>;
// A number, and the key of a callable that replaces it.
using CoefficientData = std::optional<std::pair<double, long long>>;

inline kinmix::ChargeValues<> charges_of(const Charges& given) {
  kinmix::ChargeValues<> values;
  for (const auto& [name, value] : given) values.push_back({name, value});
  return values;
}

// A callable of τ and an equilibrium, which Python gets as one row.
inline auto state_function(long long key) {
  return [function = Callback{key}](double tau, const kinmix::Equilibrium<>& state) {
    Row row{tau};
    write(row, state);
    return function(row).at(0);
  };
}

inline kinmix::AnyRelaxation<> relaxation_of(const std::string& kind, const Row& p, long long key) {
  using namespace kinmix;
  if (kind == "constant") return ConstantRelaxation<>(p.at(0));
  if (kind == "conformal") return ConformalRelaxation<>(p.at(0));
  if (kind == "eta-over-s" && key != 0)
    return EtaOverSRelaxation<>(
        [function = state_function(key)](const Equilibrium<>& state) { return function(0, state); });
  if (kind == "eta-over-s") return EtaOverSRelaxation<>(p.at(0));
  if (kind == "power-law") return PowerLawRelaxation<>(p.at(0), p.at(1), p.at(2));
  return state_function(key);
}

inline std::optional<kinmix::codes::Coefficient<>> coefficient_of(const CoefficientData& data) {
  if (!data) return std::nullopt;
  return data->second != 0 ? kinmix::codes::Coefficient<>(state_function(data->second)) : data->first;
}

// The coefficients of Israel-Stewart theory that are set, by their names.
using TheoryData = std::map<std::string, CoefficientData>;

inline kinmix::closures::VaryingIsraelStewart<> israel_stewart_of(const TheoryData& data) {
  kinmix::closures::VaryingIsraelStewart<> closure;
  for (const auto& [name, given] : data) {
    if (const auto coefficient = coefficient_of(given)) closure.set(name, *coefficient);
  }
  return closure;
}

// A closure in Python. It gets the numbers of a ClosureState, its own variables and the equilibrium as one row, and
// returns a time and a target for each equation.
inline Row call_closure(const Callback& function, const kinmix::ClosureState<>& s, const Row& own) {
  Row values{s.tau,           s.relaxation_time,       s.shear_viscosity, s.bulk_viscosity, s.shear_pressure,
             s.bulk_pressure, s.longitudinal_pressure, s.expansion_rate,  s.shear_rate};
  values.insert(values.end(), own.begin(), own.end());
  write(values, s.equilibrium);
  return function(values);
}

// The name, the value at the start and the dimension of each.
using VariableData = std::vector<std::tuple<std::string, double, int>>;

struct ClosureWithVariables {
  Callback function;
  VariableData starts;

  [[nodiscard]] std::vector<kinmix::closures::Variable<>> variables(const kinmix::State<>& /*start*/) const {
    std::vector<kinmix::closures::Variable<>> result;
    result.reserve(starts.size());
    for (const auto& [name, value, dimension] : starts) result.push_back({name, value, dimension});
    return result;
  }

  kinmix::closures::Equations<> operator()(const kinmix::ClosureState<>& state, const Row& own) const {
    const Row e = call_closure(function, state, own);
    kinmix::closures::Equations<> result{{e.at(0), e.at(1)}, {e.at(2), e.at(3)}, {}};
    for (std::size_t k = 4; k + 1 < e.size(); k += 2) result.variables.push_back({e[k], e[k + 1]});
    return result;
  }
};

// One state, with the variables that its row has.
using StateData = std::pair<Row, Variables>;

inline kinmix::State<> state_of(const Matter& matter, const StateData& data) {
  if (data.first.size() != width_of(blank<kinmix::State<>>(matter.charges(), data.second)))
    throw py::value_error("the state belongs to a mixture with other charges");
  return read<kinmix::State<>>(data.first.data(), matter.charges(), data.second);
}

// A condition in Python. It gets the number of the state's variables, and its row.
inline auto condition_of(long long key) {
  return [condition = Callback{key}](const kinmix::State<>& state) {
    Row row{static_cast<double>(state.variables.size())};
    write(row, state);
    return condition(row).at(0) != 0;
  };
}

// `theory` is the type of a built-in closure. Without one, `key` is that of a closure in Python.
inline kinmix::Solution<> solve_hydro(const Matter& matter, const std::string& theory, const TheoryData& coefficients,
                                      long long key, const VariableData& variables, const StateData& through,
                                      double end, double tolerance, long long until) {
  using namespace kinmix;
  const State<> start = state_of(matter, through);
  const auto solve = [&](const auto& closure) {
    return until == 0 ? matter.solve_hydro(closure, start, end, tolerance)
                      : matter.solve_hydro_until(closure, start, condition_of(until), end, tolerance);
  };
  if (!theory.empty()) return closures::with_closure(theory, israel_stewart_of(coefficients), solve);
  if (!variables.empty()) return solve(ClosureWithVariables{Callback{key}, variables});
  return solve([function = Callback{key}](const ClosureState<>& state) -> ClosureEquations<> {
    const Row e = call_closure(function, state, {});
    return {{e.at(0), e.at(1)}, {e.at(2), e.at(3)}};
  });
}

// `kind` tells what a row has: T or E, and then the mu, the n, or s/n_B and n_Q/n_B.
inline Array equilibria(const Matter& m, const Array& input, const std::string& kind) {
  const auto& names = m.charges();
  const bool is_isentrope = kind == "T,s" || kind == "E,s";
  const auto equilibrium = [&](const double* in) {
    if (is_isentrope) {
      const auto isentrope = m.isentrope(in[1], in[2]);
      return kind == "T,s" ? isentrope.at_temperature(in[0]) : isentrope.at_energy_density(in[0]);
    }
    kinmix::ChargeValues<> values;
    for (const auto& name : names) values.push_back({name, in[1 + values.size()]});
    return kind == "T,mu"  ? m.equilibrium(in[0], values)
           : kind == "T,n" ? m.equilibrium_with_densities(in[0], values)
                           : m.landau_match(in[0], values);
  };
  return map_rows(input, is_isentrope ? 3 : 1 + names.size(), width_of<kinmix::Equilibrium<>>(names),
                  [&](const double* in, Row& row) { write(row, equilibrium(in)); });
}

template <class Kind>
void define_flows(Scope& matter) {
  using namespace kinmix;
  matter
      .def("with_power_law",
           [](const Kind& m, double across, double along) {
             return m.with_flow(flows::PowerLaw<>{across, along});
           })
      .def("with_gubser", [](const Kind& m) { return m.with_flow(flows::Gubser{}); })
      .def("with_flow", [](const Kind& m, long long key) {
        return m.with_flow([flow = Callback{key}](double tau) {
          const Row s = flow({tau});
          return flows::Scales<>{s.at(0), s.at(1), s.at(2), s.at(3)};
        });
      });
}

KINMIX_DETAIL_HINT(cold) inline void define_hydrodynamics(Scope& module) {
  module.add_class<Matter>("Matter")
      .def("charges", [](const Matter& m) { return m.charges(); })
      .def("warnings", [](const Matter& m,
                          const Row& row) { return read<kinmix::Equilibrium<>>(row.data(), m.charges()).warnings(); })
      .def("solve_hydro", solve_hydro, Unlocked())
      .def("restore",
           [](const Matter& m, const Stored& stored) { return kinmix::Solution<>(storage::restore(m, stored)); })
      .def("equilibrium", equilibria)
      // A row is τ, π, Π and an Equilibrium.
      .def("states", [](const Matter& m, const Array& input) {
        const auto& names = m.charges();
        return map_rows(input, 3 + width_of<kinmix::Equilibrium<>>(names), width_of<kinmix::State<>>(names),
                        [&](const double* in, Row& row) {
                          write(row, m.state(in[0], read<kinmix::Equilibrium<>>(in + 3, names), in[1], in[2]));
                        });
      });
}

}  // namespace binding
