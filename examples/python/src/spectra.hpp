// Spectra and their models.
#pragma once

#include <kinmix/spectra.hpp>

#include "mixture.hpp"
#include "solutions.hpp"

namespace binding {

using Distribution = kinmix::spectra::Distribution<>;

// A model of the user's has been given its state in Python. The key is that of the f which it returned.
inline Distribution modelled(const Mixture& mixture, const std::string& name, bool clipped, long long key,
                             const StateData& state, double tolerance) {
  using namespace kinmix::spectra;
  const auto with = [&](const auto& model) {
    return Distribution(mixture, model, state_of(mixture, state), tolerance);
  };
  if (!name.empty()) return with_model(name, clipped, with);
  return with([f = Callback{key}](const FluidState<>& /*fluid*/) {
    return [f](const Mode<>& p) {
      return f({static_cast<double>(p.species), p.mass, p.transverse, p.longitudinal, p.energy, p.equilibrium,
                p.response})
          .at(0);
    };
  });
}

KINMIX_DETAIL_HINT(cold) inline void define_spectra(Scope& module) {
  module.add_class<Distribution>("Distribution")
      .def(
          "spectra",
          [](const Distribution& f, const std::vector<double>& momenta, const std::vector<std::string>& species) {
            return f.spectra(momenta, species);
          },
          Unlocked())
      .def("spectrum",
           [](const Distribution& f, const std::string& species, const Array& momenta) {
             return map_rows(momenta, 1, 1,
                             [&](const double* in, Row& row) { row.push_back(f.spectrum(species, *in)); });
           })
      .def(
          "yields",
          [](const Distribution& f, const std::vector<std::string>& species) {
            std::vector<std::pair<double, double>> result;
            for (const auto& yield : f.yields(species))
              result.emplace_back(yield.number_density, yield.mean_transverse_momentum.value_or(undefined));
            return result;
          },
          Unlocked());
  module.def("exact_distribution", [](const Exact& exact, double tau) { return Distribution(exact, tau); });
  module.def("modelled", modelled, Unlocked());
}

}  // namespace binding
