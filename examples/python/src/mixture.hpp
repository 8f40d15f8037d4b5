// Mixtures, initial states and files of species.
#pragma once

#include <array>
#include <functional>
#include <kinmix/io/equation_of_state_file.hpp>
#include <kinmix/io/species_file.hpp>
#include <optional>
#include <tuple>
#include <utility>

#include "rows.hpp"

namespace binding {

using Mixture = kinmix::KineticMixture<double, kinmix::AnyRelaxation<>, kinmix::SpeciesList<>>;
using Charges = std::vector<std::pair<std::string, double>>;
// Name, mass, degeneracy, the a of 1/(exp(x) + a), charges, relaxation factor.
using ParticleData = std::tuple<std::string, double, double, int, Charges, double>;
// Form, scale, anisotropy, amplitude, chemical potential, and the callable of a custom form.
using ShapeData = std::tuple<int, double, double, double, double, std::function<double(double, double)>>;

inline kinmix::ChargeValues<> charges_of(const Charges& given) {
  kinmix::ChargeValues<> values;
  for (const auto& [name, value] : given) values.push_back({name, value});
  return values;
}

// The numbers after the first of a row, one for each charge.
inline kinmix::ChargeValues<> charges_of(const Mixture& mixture, const double* row) {
  kinmix::ChargeValues<> values;
  for (const auto& name : mixture.charges()) values.push_back({name, *++row});
  return values;
}

inline kinmix::AnyRelaxation<> relaxation_of(const std::string& kind, const Row& p,
                                             const std::function<double(double, Row)>& function) {
  using namespace kinmix;
  if (kind == "constant") return ConstantRelaxation<>(p.at(0));
  if (kind == "conformal") return ConformalRelaxation<>(p.at(0));
  if (kind == "eta-over-s") return EtaOverSRelaxation<>(p.at(0));
  if (kind == "power-law") return PowerLawRelaxation<>(p.at(0), p.at(1), p.at(2));
  return [function](double tau, const Equilibrium<>& state) { return function(tau, row_of(state)); };
}

inline Mixture make_mixture(const std::string& kind, const Row& parameters,
                            const std::function<double(double, Row)>& function, const std::vector<ParticleData>& data) {
  using namespace kinmix;
  std::vector<Particle<>> particles;
  for (const auto& [name, mass, degeneracy, sign, charges, factor] : data) {
    const auto statistics = sign == 0  ? AnyStatistics<>(Boltzmann{})
                            : sign > 0 ? AnyStatistics<>(FermiDirac{})
                                       : BoseEinstein{};
    particles.emplace_back(name, mass, degeneracy, statistics, charges_of(charges)).relaxation_factor = factor;
  }
  return Mixture(relaxation_of(kind, parameters, function), SpeciesList<>(std::move(particles)));
}

// @param ends of the particles that each shape is for; empty if there is one shape for each particle.
inline kinmix::InitialState<> make_start(const Mixture& mixture, double tau, const std::vector<ShapeData>& data,
                                         const std::vector<std::size_t>& ends) {
  using namespace kinmix;
  std::vector<shapes::Any<>> given;
  for (const auto& [form, scale, anisotropy, amplitude, potential, function] : data) {
    auto& shape = given.emplace_back(function ? shapes::Any<>(function) : shapes::Any<>(RomatschkeStrickland<>(1)));
    shape.form = static_cast<shapes::Form>(form);
    shape.scale = scale;
    shape.anisotropy = anisotropy;
    shape.amplitude = amplitude;
    shape.chemical_potential = potential;
  }
  if (ends.empty()) return mixture.initial_state(tau, given);
  if ((given.size() != 1 && given.size() != ends.size()) || ends.back() != mixture.particles().size())
    detail::reject({"number of distributions"}, given.size(),
                   {"give one for each of the ", ends.size(), " species policies, or one for all"});
  return mixture.initial_state(tau,
                               detail::spread_shapes(*model_of(mixture).composition, ends.data(), ends.size(), given));
}

struct PythonPressure {
  std::function<std::array<double, 3>(double)> function;
  double lowest;
  double highest;

  kinmix::equations_of_state::Jet<> operator()(double temperature) const {
    const auto p = function(temperature);
    return {p[0], p[1], p[2]};
  }
  [[nodiscard]] double lowest_temperature() const { return lowest; }
  [[nodiscard]] double highest_temperature() const { return highest; }
};

inline kinmix::Solution<> solve_hydro(const Mixture& mixture, const std::string& theory,
                                      const std::vector<std::optional<double>>& p,
                                      const std::function<std::array<double, 4>(Row, Row)>& function, const Row& row,
                                      double end, double tolerance) {
  using namespace kinmix;
  if (row.size() != state_width(mixture.charges().size()))
    throw py::value_error("the state belongs to a mixture with other charges");
  const auto solve = [&](auto closure) {
    return mixture.solve_hydro(closure, read_state(row.data(), mixture.charges()), end, tolerance);
  };
  if (theory == "Ideal") return solve(Ideal{});
  if (theory == "NavierStokes") return solve(NavierStokes{});
  if (theory == "SecondOrder") return solve(SecondOrder{});
  if (theory == "Anisotropic") return solve(Anisotropic{});
  if (theory == "ThirdOrder") return solve(closures::ThirdOrder{});
  const auto at = [&](std::size_t k) { return p.at(k).value_or(undefined); };
  if (theory == "IsraelStewart")
    return solve(closures::IsraelStewart<>{at(0), at(1), p.at(2), p.at(3), at(4), at(5), at(6), at(7), at(8)});
  return solve([&function](const ClosureState<>& s) -> ClosureEquations<> {
    const auto e = function(row_of(s.equilibrium),
                            {s.tau, s.relaxation_time, s.shear_viscosity, s.bulk_viscosity, s.shear_pressure,
                             s.bulk_pressure, s.longitudinal_pressure, s.expansion_rate, s.shear_rate});
    return {{e[0], e[1]}, {e[2], e[3]}};
  });
}

inline void define_variants(py::class_<Mixture>& mixture) {
  using namespace kinmix;
  using Flow = std::function<std::array<double, 4>(double)>;
  mixture
      .def("with_power_law",
           [](const Mixture& m, double across, double along) {
             return m.with_flow(flows::PowerLaw<>{across, along});
           })
      .def("with_gubser", [](const Mixture& m) { return m.with_flow(flows::Gubser{}); })
      .def("with_flow",
           [](const Mixture& m, const Flow& flow) {
             return m.with_flow([flow](double tau) {
               const auto s = flow(tau);
               return flows::Scales<>{s[0], s[1], s[2], s[3]};
             });
           })
      .def("with_hotqcd", [](const Mixture& m) { return m.with_equation_of_state(equations_of_state::HotQcd{}); })
      .def("with_table",
           [](const Mixture& m, const equations_of_state::Table& table) { return m.with_equation_of_state(table); })
      .def("with_pressure",
           [](const Mixture& m, const decltype(PythonPressure::function)& pressure, double lowest, double highest) {
             return m.with_equation_of_state(PythonPressure{pressure, lowest, highest});
           })
      .def("with_energy_power",
           [](const Mixture& m, double exponent) { return m.with_momentum_dependence(rates::EnergyPower<>{exponent}); })
      .def("with_dependence",
           [](const Mixture& m, const std::function<double(double)>& g) { return m.with_momentum_dependence(g); });
}

inline void define_equilibrium(py::class_<Mixture>& mixture) {
  mixture
      .def("equilibrium",
           [](const Mixture& m, const Array& input, bool from_densities) {
             const std::size_t charges = m.charges().size();
             return map_rows(input, 1 + charges, equilibrium_width(charges), [&](const double* in, Row& row) {
               write(row, from_densities ? m.landau_match(in[0], charges_of(m, in))
                                         : m.equilibrium(in[0], charges_of(m, in)));
             });
           })
      .def("equilibrium_species",
           [](const Mixture& m, const Array& input) {
             return map_rows(
                 input, matched_width(m.charges().size()), 4 * m.particles().size(),
                 [&](const double* in, Row& row) { write(row, m.equilibrium_species(read_matched(in, m.charges()))); });
           })
      // A row is a State, or τ and an Equilibrium.
      .def("transport",
           [](const Mixture& m, const Array& input, bool of_states) {
             const std::size_t charges = m.charges().size();
             return map_rows(input, of_states ? state_width(charges) : 1 + equilibrium_width(charges),
                             3 + m.particles().size(), [&](const double* in, Row& row) {
                               const auto t = of_states ? m.transport(read_state(in, m.charges()))
                                                        : m.transport(read_equilibrium(in + 1, m.charges()), in[0]);
                               row = {t.relaxation_time, t.shear_viscosity, t.bulk_viscosity};
                               row.insert(row.end(), t.species_shear_viscosities.begin(),
                                          t.species_shear_viscosities.end());
                             });
           })
      // A row is τ, π, Π and an Equilibrium.
      .def("states", [](const Mixture& m, const Array& input) {
        const std::size_t charges = m.charges().size();
        return map_rows(input, 3 + equilibrium_width(charges), state_width(charges), [&](const double* in, Row& row) {
          write(row, m.state(in[0], read_equilibrium(in + 3, m.charges()), in[1], in[2]));
        });
      });
}

inline void define_starts(py::module_& module) {
  using Start = kinmix::InitialState<>;
  py::class_<Start>(module, "Start")
      .def(
          "with_potentials",
          [](const Start& s, const Charges& values) { return s.with_potentials(charges_of(values)); }, Unlocked())
      .def(
          "with_densities", [](const Start& s, const Charges& values) { return s.with_densities(charges_of(values)); },
          Unlocked())
      .def(
          "with_temperature",
          [](const Start& s, double temperature, const std::optional<Charges>& densities) {
            return densities ? s.with_temperature(temperature, charges_of(*densities))
                             : s.with_temperature(temperature);
          },
          Unlocked())
      .def(
          "species", [](const Start& s) { return row_of(s.species()); }, Unlocked())
      .def(
          "landau_match", [](const Start& s) { return row_of(s.landau_match()); }, Unlocked())
      .def("parameters", [](const Start& s) {
        std::vector<Row> rows;
        for (const auto& shape : s.starts())
          rows.push_back({shape.scale, shape.anisotropy, shape.amplitude, shape.chemical_potential});
        return rows;
      });
}

// Each row as a ParticleData and its optional form, scale, anisotropy, amplitude and λ; and the warnings.
inline auto parse_species(const std::vector<std::pair<std::string, std::string>>& files) {
  kinmix::SpeciesFile<> all;
  for (const auto& [bytes, source] : files) all = all.merged_with(kinmix::parse_species(bytes, source));
  std::vector<std::pair<ParticleData, std::array<std::optional<double>, 5>>> rows;
  for (const auto& row : all.rows) {
    const auto& p = row.particle;
    Charges charges;
    for (const auto& charge : p.charges) charges.emplace_back(charge.name, charge.value);
    const auto form = row.shape ? std::optional<double>(static_cast<int>(*row.shape)) : std::nullopt;
    rows.push_back(
        {{p.name, p.mass, p.degeneracy, static_cast<int>(unwrap(p.statistics).family()), charges, p.relaxation_factor},
         {form, row.scale, row.anisotropy, row.amplitude, row.chemical_potential}});
  }
  return std::pair{rows, all.warnings};
}

inline void define_mixtures(py::module_& module) {
  using Table = kinmix::equations_of_state::Table;
  py::class_<Table>(module, "Table")
      .def(py::init<const Row&, const Row&>(), Unlocked())
      .def("summary", [](const Table& t) {
        return Row{t.lowest_temperature(), t.highest_temperature(), t.largest_deviation(), t.sound_speed_uncertainty()};
      });
  module.def(
      "parse_table",
      [](const std::string& bytes, const std::string& source, const std::vector<std::string>& columns) {
        return kinmix::equations_of_state::parse_table(bytes, source, columns);
      },
      Unlocked());
  module.def("parse_species", parse_species, Unlocked());
  define_starts(module);

  py::class_<Mixture> mixture(module, "Mixture");
  mixture.def(py::init(&make_mixture))
      .def("charges", &Mixture::charges)
      .def("initial_state", make_start)
      .def("initial_state_from_pressures", &Mixture::initial_state_from_pressures, Unlocked())
      .def(
          "state_of", [](const Mixture& m, const kinmix::InitialState<>& start) { return row_of(m.state(start)); },
          Unlocked())
      .def("solve", &Mixture::solve, Unlocked())
      .def("solve_hydro", solve_hydro, Unlocked());
  define_variants(mixture);
  define_equilibrium(mixture);
}

}  // namespace binding
