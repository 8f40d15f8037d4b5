// The moments of a model's f, by a plain trapezoid rule in ln p_T and ln p_L that knows nothing of the model.
#pragma once

#include <kinmix/spectra.hpp>

#include "plasma.hpp"

namespace testing {

// The f that a model gives for a state, as a callable of a Mode.
template <class Model>
auto f_of(const Mixture& mixture, const Model& model, const kinmix::State<>& state) {
  kinmix::spectra::FluidState<> fluid;
  const auto spy = [&](const auto& given) { return model(fluid = given); };
  static_cast<void>(kinmix::spectra::Distribution(mixture, spy, state));
  return model(fluid);
}

struct ModelMoments {
  double energy = 0;
  double charge = 0;  // The first, if there is one.
  double longitudinal = 0;
  double transverse = 0;
  double classical_entropy = 0;

  template <class Model>
  ModelMoments(const Mixture& mixture, const Model& model, const kinmix::State<>& state, double step = 0.12) {
    const auto f = f_of(mixture, model, state);
    const auto nodes = kinmix::detail::axis_nodes(state.temperature / 200, 2000 * state.temperature, step, 30.0);
    for (std::size_t k = 0; k < mixture.particles().size(); ++k) {
      const auto& particle = mixture.particles()[k];
      const double q = particle.charges.empty() ? 0 : particle.charges[0].value;
      const double mu = q == 0 ? 0 : q * state.charges[0].chemical_potential;
      for (const auto& t : nodes) {
        for (const auto& l : nodes) {
          const double e = std::sqrt(particle.mass * particle.mass + t.place * t.place + l.place * l.place);
          const auto mode = unwrap(particle.statistics).mode((e - mu) / state.temperature);
          const double value = f({k, particle.mass, t.place, l.place, e, mode.occupation, mode.response});
          const double n = value * particle.degeneracy * t.place * t.weight * l.weight /
                           (2 * M_PI * M_PI * std::pow(kinmix::hbar_c(), 3));
          energy += n * e;
          charge += n * q;
          longitudinal += n * l.place * l.place / e;
          transverse += n * t.place * t.place / (2 * e);
          if (value > 0) classical_entropy += n * (1 - std::log(value));
        }
      }
    }
  }
};

}  // namespace testing
