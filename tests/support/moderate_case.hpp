// A random mixture with one charge, start and flow, in the range for which waves and spectra promise their tolerance.
#pragma once

#include <cstdlib>
#include <kinmix/kinmix.hpp>
#include <string>

#include "random.hpp"

namespace testing {

inline std::uint64_t draws(const char* variable, std::uint64_t usual) {
  const char* given = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): no test sets one
  return given != nullptr ? std::stoull(given) : usual;
}

class ModerateCase {
 public:
  using Mixture = kinmix::KineticMixture<double, kinmix::AnyRelaxation<>, kinmix::SpeciesList<>>;

  Random random;
  double scale = random.log_uniform(0.1, 1);
  double tau0 = random.log_uniform(0.1, 3);
  double tau_end = tau0 * (1 + random.log_uniform(0.3, 30));
  double tolerance = random.log_uniform(2e-10, 1e-5);
  Mixture mixture = draw_mixture();
  kinmix::InitialState<> start = draw_start();

  explicit ModerateCase(std::uint64_t seed) : random(seed, false) {}

 private:
  Mixture draw_mixture() {
    using namespace kinmix;
    const auto mass = [&] { return random.chance(0.4) ? 0 : scale * random.log_uniform(0.1, 5); };
    const auto statistics = [&](const AnyStatistics<>& quantum) { return random.chance(0.3) ? Boltzmann{} : quantum; };
    const double quark_mass = mass();
    const Particle<> quark("quark", quark_mass, 12, statistics(FermiDirac{}), {{"B", 1.0 / 3}});
    const double gluon_mass = mass();
    const Particle<> gluon("gluon", gluon_mass, 16, statistics(BoseEinstein{}));
    const double time = tau_end / random.log_uniform(1e-4, 1e4);
    const double x = time * scale / (5 * hbar_c());
    const std::array<AnyRelaxation<>, 3> policies{ConstantRelaxation(time), ConformalRelaxation(x),
                                                  EtaOverSRelaxation(x)};
    const std::array<flows::PowerLaw<>, 4> all_flows{{{0, 1}, {0, 1}, {0, 0}, {0.4, 0.2}}};
    const auto& policy = policies.at(static_cast<std::size_t>(random.below(3)));
    return Mixture(policy, SpeciesList<>({quark, quark.antiparticle("antiquark"), gluon}))
        .with_flow(all_flows.at(static_cast<std::size_t>(random.below(4))));
  }

  kinmix::InitialState<> draw_start() {
    const auto anisotropy = [&] { return random.chance(0.3) ? 0 : random.log_uniform(0.3, 100) - 1; };
    const kinmix::RomatschkeStrickland<> quarks{scale, anisotropy()};
    const kinmix::RomatschkeStrickland<> gluons{scale * random.log_uniform(0.7, 1.4), anisotropy()};
    return mixture.initial_state(tau0, std::vector{quarks, quarks, gluons})
        .with_potentials({{"B", random.chance(0.2) ? 0 : scale * random.linear(0, 6)}});
  }
};

}  // namespace testing
