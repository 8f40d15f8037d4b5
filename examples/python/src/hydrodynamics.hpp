// What a mixture and a code's fluid both have: flows, equilibria and hydrodynamic theories.
#pragma once

#include <kinmix/spectra/maximum_entropy.hpp>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "stored.hpp"

namespace binding {

using Charges = std::vector<std::pair<std::string, double>>;
// A number, and the key of a callable that replaces it.
using CoefficientData = std::optional<std::pair<double, long long>>;

inline kinmix::ChargeValues<> charges_of(const Charges& given) {
  kinmix::ChargeValues<> values;
  for (const auto& [name, value] : given) values.push_back({name, value});
  return values;
}

template <class Matter>
const std::vector<std::string>& charge_names(const Matter& matter) {
  return model_of(matter).composition->charge_names();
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

// Calls `use` with the Israel-Stewart closure that has these coefficients.
template <class Use>
auto with_israel_stewart(const std::vector<CoefficientData>& data, const Use& use) {
  kinmix::closures::IsraelStewart<> numbers;
  kinmix::codes::IsraelStewart<> functions;
  bool constant = true;
  std::size_t index = 0;
  kinmix::detail::for_each_coefficient([&](const char* /*name*/, auto member, auto /*sign*/) {
    const CoefficientData& given = data.at(index++);
    if (!given) return;
    member(numbers) = given->first;
    member(functions) = *coefficient_of(given);
    constant = constant && given->second == 0;
  });
  return constant ? use(numbers) : use(functions);
}

template <class Matter>
kinmix::Solution<> solve_hydro(const Matter& matter, const std::string& theory,
                               const std::vector<CoefficientData>& coefficients, long long key, const Row& row,
                               double end, double tolerance) {
  using namespace kinmix;
  if (row.size() != state_width(charge_names(matter).size()))
    throw py::value_error("the state belongs to a mixture with other charges");
  const auto solve = [&](auto closure) {
    return matter.solve_hydro(closure, read_state(row.data(), charge_names(matter)), end, tolerance);
  };
  if (theory == "Ideal") return solve(Ideal{});
  if (theory == "NavierStokes") return solve(NavierStokes{});
  if (theory == "SecondOrder") return solve(SecondOrder{});
  if (theory == "Anisotropic") return solve(Anisotropic{});
  if (theory == "MaximumEntropy") return solve(closures::MaximumEntropy{});
  if (theory == "ThirdOrder") return solve(closures::ThirdOrder{});
  if (theory == "IsraelStewart") return with_israel_stewart(coefficients, solve);
  return solve([function = Callback{key}](const ClosureState<>& s) -> ClosureEquations<> {
    Row values{s.tau,           s.relaxation_time,       s.shear_viscosity, s.bulk_viscosity, s.shear_pressure,
               s.bulk_pressure, s.longitudinal_pressure, s.expansion_rate,  s.shear_rate};
    write(values, s.equilibrium);
    const Row e = function(values);
    return {{e.at(0), e.at(1)}, {e.at(2), e.at(3)}};
  });
}

template <class Matter>
void define_flows(py::class_<Matter>& matter) {
  using namespace kinmix;
  matter
      .def("with_power_law",
           [](const Matter& m, double across, double along) {
             return m.with_flow(flows::PowerLaw<>{across, along});
           })
      .def("with_gubser", [](const Matter& m) { return m.with_flow(flows::Gubser{}); })
      .def("with_flow", [](const Matter& m, long long key) {
        return m.with_flow([flow = Callback{key}](double tau) {
          const Row s = flow({tau});
          return flows::Scales<>{s.at(0), s.at(1), s.at(2), s.at(3)};
        });
      });
}

template <class Matter>
void define_hydrodynamics(py::class_<Matter>& matter) {
  define_flows(matter);
  matter.def("charges", charge_names<Matter>)
      .def("warnings",
           [](const Matter& m, const Row& row) { return read_equilibrium(row.data(), charge_names(m)).warnings(); })
      .def("solve_hydro", solve_hydro<Matter>, Unlocked())
      .def("restore",
           [](const Matter& m, const Stored& stored) {
             return kinmix::Solution<>(restore(model_of(m), viscosities_of(m), stored));
           })
      // A row is T and the potentials, or E and the densities.
      .def("equilibrium",
           [](const Matter& m, const Array& input, bool from_densities) {
             const auto& names = charge_names(m);
             return map_rows(input, 1 + names.size(), equilibrium_width(names.size()), [&](const double* in, Row& row) {
               kinmix::ChargeValues<> values;
               for (const auto& name : names) values.push_back({name, in[1 + values.size()]});
               write(row, from_densities ? m.landau_match(in[0], values) : m.equilibrium(in[0], values));
             });
           })
      // A row is τ, π, Π and an Equilibrium.
      .def("states", [](const Matter& m, const Array& input) {
        const auto& names = charge_names(m);
        return map_rows(input, 3 + equilibrium_width(names.size()), state_width(names.size()),
                        [&](const double* in, Row& row) {
                          write(row, m.state(in[0], read_equilibrium(in + 3, names), in[1], in[2]));
                        });
      });
}

}  // namespace binding
