// Transport coefficients, waves, spots and Green's functions.
#pragma once

#include <kinmix/response.hpp>

#include "codes.hpp"

namespace binding {

using Background = kinmix::response::Background<>;

// τ and eight amplitudes, and then three for each charge.
inline std::size_t amplitudes_width(const Solution& solution) { return 9 + 3 * solution.charges().size(); }

inline void write(Row& row, const kinmix::response::Amplitudes<>& a) {
  row.insert(row.end(), {a.tau, a.energy_density, a.temperature, a.pressure_x, a.pressure_y, a.longitudinal_pressure,
                         a.momentum_density, a.velocity, a.shear_stress});
  for (const auto& charge : a.charges)
    row.insert(row.end(), {charge.density, charge.chemical_potential, charge.current});
}

// One row for each of the things that `compute` returns without the GIL.
template <class Compute>
Array table_of(std::size_t width, const Compute& compute) {
  Row all;
  {
    const Released unlocked;
    for (const auto& value : compute()) write(all, value);
  }
  return Array({all.size() / width, width}, all.data());
}

using DiffusionData = std::vector<std::tuple<std::string, std::string, CoefficientData>>;

// `diffusion` has tau_V, delta_VV, κ and lambda_VV.
inline Background hydro_background(const Matter& matter, const std::string& theory, const TheoryData& data,
                                   const StateData& start, double end, const std::vector<CoefficientData>& diffusion,
                                   const DiffusionData& matrix, const kinmix::InitialState<>* distribution,
                                   double tolerance) {
  using namespace kinmix;
  response::HydroOptions<> options{coefficient_of(diffusion.at(0)).value(),
                                   coefficient_of(diffusion.at(1)).value(),
                                   coefficient_of(diffusion.at(2)),
                                   std::nullopt,
                                   tolerance,
                                   coefficient_of(diffusion.at(3)).value()};
  for (const auto& [x, y, kappa] : matrix) options.diffusion_matrix.push_back({x, y, coefficient_of(kappa).value()});
  if (distribution != nullptr) options.distribution = *distribution;
  return Background::named(matter, theory, israel_stewart_of(data), state_of(matter, start), end, options);
}

// A row is τ and an Equilibrium. It gives χ and κ row by row, and then the five numbers of the second order.
template <class Kind>
Array coefficient_rows(const Kind& mixture, const Array& input) {
  const auto& names = mixture.charges();
  const std::size_t entries = names.size() * names.size();
  return map_rows(input, 1 + width_of<kinmix::Equilibrium<>>(names), 2 * entries + 5, [&](const double* in, Row& row) {
    const auto c = kinmix::response::coefficients(mixture, read<kinmix::Equilibrium<>>(in + 1, names), in[0]);
    for (const auto* matrix : {&c.susceptibility, &c.diffusion}) {
      for (const Row& line : *matrix) row.insert(row.end(), line.begin(), line.end());
      if (matrix->empty()) row.insert(row.end(), entries, undefined);
    }
    for (const auto& value : {c.delta_pipi, c.tau_pipi, c.lambda_piPi, c.delta_PiPi, c.lambda_Pipi})
      row.push_back(value.value_or(undefined));
  });
}

KINMIX_DETAIL_HINT(cold) inline void define_fields(Scope& module) {
  using namespace kinmix;
  using Field = response::Field<>;
  module.def("perturbed_field", [](const response::Wave<>& wave, double strength) { return Field(wave, strength); });
  module.def("perturbed_field", [](const response::Spot<>& spot, double strength) { return Field(spot, strength); });
  module.add_class<Field>("PerturbedField")
      .def("at",
           [](const Field& field, const Array& events) {
             const auto places = events_of(events);
             return table_of(cell_width(field.solution()), [&] { return field.at(places); });
           })
      .def("score", [](const Field& field, const ColumnData& column, const std::optional<ColumnData>& unperturbed,
                       long long key) {
        const auto output = output_of(column, key);
        const auto background = unperturbed ? std::optional(output_of(*unperturbed)) : std::nullopt;
        return data_of([&] {
          const Released unlocked;
          return (background ? response::score(field, output, *background) : response::score(field, output)).front();
        }());
      });
}

KINMIX_DETAIL_HINT(cold) inline void define_response(Scope& module) {
  using namespace kinmix::response;
  module.def("coefficients", coefficient_rows<Mixture>);
  module.def("coefficients", coefficient_rows<kinmix::codes::Fluid<>>);
  module.add_class<Background>("Background")
      .def("solution", [](const Background& background) { return background.solution(); })
      .def(
          "wave",
          [](const Background& background, double k, const std::string& source) {
            return background.wave(k, Source::named(source));
          },
          Unlocked())
      .def(
          "spot",
          [](const Background& background, double width, const std::string& source) {
            return Spot<>(background, width, Source::named(source));
          },
          Unlocked());
  module.def("kinetic_background", [](const Mixture& m, const Exact& exact) { return Background(m, exact); });
  module.def("hydro_background", hydro_background, Unlocked());
  module.add_class<Wave<>>("Wave").def("at", [](const Wave<>& wave, const Array& times) {
    return map_rows(times, 1, amplitudes_width(wave.solution()),
                    [&](const double* in, Row& row) { write(row, wave.at(*in)); });
  });
  module.add_class<Spot<>>("Spot").def("profile", [](const Spot<>& spot, double tau, const Row& radii) {
    return table_of(amplitudes_width(spot.solution()), [&] { return spot.table({tau}, radii); });
  });
  module.def(
      "greens_functions",
      [](const Row& w, const Row& radii, double width, double tolerance) {
        Row all;
        for (const auto& g : greens_functions(w, radii, width, tolerance))
          all.insert(all.end(), {g.w, g.w_tilde, g.r, g.F_ss, g.G_ss, g.F_sv, g.G_sv, g.G_st_delta, g.G_st_r});
        return all;
      },
      Unlocked());
  define_fields(module);
}

}  // namespace binding
