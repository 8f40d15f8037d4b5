// Mixtures, initial states and files of species.
#pragma once

#include <array>
#include <kinmix/io/species_file.hpp>
#include <optional>
#include <tuple>
#include <utility>

#include "hydrodynamics.hpp"
#include "pressures.hpp"

namespace binding {

// Name, mass, degeneracy, the a of 1/(exp(x) + a), charges, relaxation factor.
using ParticleData = std::tuple<std::string, double, double, int, Charges, double>;
// Form, scale, anisotropy, amplitude, chemical potential, and the key of the callable of a custom form.
using ShapeData = std::tuple<int, double, double, double, double, long long>;

inline Mixture make_mixture(const std::string& kind, const Row& parameters, long long key,
                            const std::vector<ParticleData>& data) {
  using namespace kinmix;
  std::vector<Particle<>> particles;
  for (const auto& [name, mass, degeneracy, sign, charges, factor] : data) {
    const auto statistics = sign == 0  ? AnyStatistics<>(Boltzmann{})
                            : sign > 0 ? AnyStatistics<>(FermiDirac{})
                                       : BoseEinstein{};
    particles.emplace_back(name, mass, degeneracy, statistics, charges_of(charges)).relaxation_factor = factor;
  }
  return Mixture(relaxation_of(kind, parameters, key), SpeciesList<>(std::move(particles)));
}

// @param ends of the particles that each shape is for; empty if there is one shape for each particle.
inline kinmix::InitialState<> make_start(const Mixture& mixture, double tau, const std::vector<ShapeData>& data,
                                         const std::vector<std::size_t>& ends) {
  using namespace kinmix;
  std::vector<shapes::Any<>> given;
  for (const auto& [form, scale, anisotropy, amplitude, potential, key] : data) {
    const Callback callback{key};
    const auto function = [callback](double p_t, double p_l) { return callback({p_t, p_l}).at(0); };
    auto& shape = given.emplace_back(callback ? shapes::Any<>(function) : shapes::Any<>(RomatschkeStrickland<>(1)));
    shape.form = static_cast<shapes::Form>(form);
    shape.scale = scale;
    shape.anisotropy = anisotropy;
    shape.amplitude = amplitude;
    shape.chemical_potential = potential;
  }
  if (ends.empty()) return mixture.initial_state(tau, given);
  if ((given.size() != 1 && given.size() != ends.size()) || ends.back() != mixture.particles().size())
    throw InvalidParameter("number of distributions", " = " + std::to_string(given.size()) +
                                                          ": give one for each of the " + std::to_string(ends.size()) +
                                                          " species policies, or one for all");
  return mixture.initial_state(tau,
                               detail::spread_shapes(*model_of(mixture).composition, ends.data(), ends.size(), given));
}

KINMIX_DETAIL_HINT(cold) inline void define_variants(Scope& mixture) {
  mixture.def("with_pressure", [](const Mixture& m, const Pressure& p) { return m.with_equation_of_state(p); })
      .def("with_energy_power",
           [](const Mixture& m, double exponent) {
             return m.with_momentum_dependence(kinmix::rates::EnergyPower<>{exponent});
           })
      .def("with_dependence", [](const Mixture& m, long long key) {
        return m.with_momentum_dependence([g = Callback{key}](double x) { return g({x}).at(0); });
      });
}

KINMIX_DETAIL_HINT(cold) inline void define_equilibrium(Scope& mixture) {
  mixture
      .def("equilibrium_species",
           [](const Mixture& m, const Array& input) {
             return map_rows(input, width_of<kinmix::MatchedState<>>(m.charges()), 4 * m.particles().size(),
                             [&](const double* in, Row& row) {
                               write(row, m.equilibrium_species(read<kinmix::MatchedState<>>(in, m.charges())));
                             });
           })
      // A row is a State, or τ and an Equilibrium.
      .def("transport", [](const Mixture& m, const Array& input, bool of_states) {
        const auto& charges = m.charges();
        return map_rows(
            input, of_states ? width_of<kinmix::State<>>(charges) : 1 + width_of<kinmix::Equilibrium<>>(charges),
            3 + m.particles().size(), [&](const double* in, Row& row) {
              const auto t = of_states ? m.transport(read<kinmix::State<>>(in, m.charges()))
                                       : m.transport(read<kinmix::Equilibrium<>>(in + 1, m.charges()), in[0]);
              row = {t.relaxation_time, t.shear_viscosity, t.bulk_viscosity};
              row.insert(row.end(), t.species_shear_viscosities.begin(), t.species_shear_viscosities.end());
            });
      });
}

KINMIX_DETAIL_HINT(cold) inline void define_starts(Scope& module) {
  using Start = kinmix::InitialState<>;
  module.add_class<Start>("Start")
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
          "with_energy_density",
          [](const Start& s, double energy, const std::optional<Charges>& densities) {
            return densities ? s.with_energy_density(energy, charges_of(*densities)) : s.with_energy_density(energy);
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
inline auto parse_species(const std::vector<std::pair<std::string, std::string>>& files, bool hadrons_only) {
  kinmix::SpeciesFile<> all;
  for (const auto& [bytes, source] : files) all = all.merged_with(separate::parse_species(bytes, source));
  if (hadrons_only) all = all.hadrons_only();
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

KINMIX_DETAIL_HINT(cold) inline void define_mixtures(Scope& module) {
  define_pressures(module);
  define_dense_pressures(module);
  module.def("parse_species", parse_species, Unlocked());
  define_starts(module);
  define_hydrodynamics(module);

  Scope mixture = module.add_class<Mixture, Matter>("Mixture");
  module.def("make_mixture", make_mixture);
  mixture.def("initial_state", make_start)
      .def(
          "initial_state_from_pressures",
          [](const Mixture& m, double tau, double energy, double longitudinal, double transverse) {
            return m.initial_state_from_pressures(tau, energy, longitudinal, transverse);
          },
          Unlocked())
      .def(
          "state_of", [](const Mixture& m, const kinmix::InitialState<>& start) { return row_of(m.state(start)); },
          Unlocked())
      .def(
          "solve",
          [](const Mixture& m, const kinmix::InitialState<>& start, double end, double tolerance, long long until) {
            return until == 0 ? m.solve(start, end, tolerance)
                              : m.solve_until(start, condition_of(until), end, tolerance);
          },
          Unlocked())
      .def("restore_kinetic", [](const Mixture& m, const kinmix::InitialState<>& start, const Stored& stored) {
        return storage::restore_kinetic(m, start, stored);
      });
  define_flows<Mixture>(mixture);
  define_variants(mixture);
  define_equilibrium(mixture);
}

}  // namespace binding
