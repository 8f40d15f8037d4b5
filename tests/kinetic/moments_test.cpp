#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("the species add up to the totals of the march") {
  for (const double relaxation_time : {1e-8, 0.25, 1e6}) {
    const auto exact = plasma_solution(relaxation_time);
    for (const double tau : {0.1, 0.1000001, 0.7, 5.0}) {
      SpeciesState<> sum;
      const auto species = exact.species_at(tau);
      for (const auto& one : species) {
        sum.energy_density += one.energy_density;
        sum.longitudinal_pressure += one.longitudinal_pressure;
        sum.transverse_pressure += one.transverse_pressure;
      }
      const auto state = exact.at(tau);
      CHECK_CLOSE(sum.energy_density, state.energy_density, 1e-10);
      CHECK_CLOSE(sum.longitudinal_pressure, state.longitudinal_pressure, 1e-10);
      CHECK_CLOSE(sum.transverse_pressure, state.transverse_pressure, 1e-10);
      CHECK_CLOSE(species[0].number_density - species[1].number_density, 3 * state.charge_density("B"), 1e-10);
    }
  }
}

TEST_CASE("the moments agree with direct quadrature of the distribution") {
  const auto exact = plasma_solution();
  // The trapezoid rule in ln p_T and ln p_L converges exponentially.
  std::vector<double> momenta;
  for (int i = -145; i < 13; ++i) momenta.push_back(std::exp(0.2 * i));
  const std::vector<double> transverse(momenta.begin() + 10, momenta.end());
  for (const std::size_t k : {0U, 2U}) {
    const auto particle = quarks_and_gluons()[k];
    const auto f = exact.distribution_grid(particle.name, 0.6, transverse, momenta);
    for (const auto& [n, l] : {std::pair{1, 0}, {0, 1}, {-2, 2}, {3, 0}, {2, 2}}) {
      double sum = 0;
      for (std::size_t i = 0; i < transverse.size(); ++i) {
        for (std::size_t j = 0; j < momenta.size(); ++j) {
          const double energy = std::hypot(particle.mass, transverse[i], momenta[j]);
          sum +=
              0.04 * std::pow(transverse[i], 2) * std::pow(momenta[j], 2 * l + 1) * std::pow(energy, n - 1) * f[i][j];
        }
      }
      CHECK_CLOSE(sum * particle.degeneracy / (2 * pi_squared * std::pow(gev_fm, 3)),
                  exact.species_moments(0.6, n, l)[k].value, 1e-9);
    }
  }
}

TEST_CASE("the distribution starts as given and solves the kinetic equation") {
  const auto exact = plasma_solution();
  CHECK_CLOSE(exact.distribution("gluon", 0.1, 0.3, -0.1), 1 / std::expm1(std::sqrt(0.09 + 0.11) / 0.2), 1e-14);
  const auto along = [&](double tau) { return exact.distribution("quark", tau, 0.2, 0.3 / tau); };
  const auto state = exact.at(1.0);
  const double equilibrium =
      Thermal{0.3, 12, 1, state.temperature, state.chemical_potential("B") / 3}.occupation(std::hypot(0.3, 0.2, 0.3));
  CHECK_CLOSE((8 * (along(1.002) - along(0.998)) - along(1.004) + along(0.996)) / 0.024,
              (equilibrium - along(1)) / 0.25, 1e-8);
  CHECK_ERROR(InvalidParameter, exact.distribution("photon", 1, 0, 0), "species = photon");
  CHECK_ERROR(InvalidParameter, exact.distribution("gluon", 1, 0, 0), "diverges");
  CHECK_ERROR(InvalidParameter, exact.distribution("quark", 1, -1, 0), "transverse momentum = -1");
}

TEST_CASE("a rare species keeps its relative accuracy") {
  // It streams freely from T = m/20 while the gluons cool to m/60, so its number is that of the past.
  const auto mixture =
      mixture_of({{"heavy", 4, 1, Boltzmann{}}, Gluons<BoseEinstein>{}.particles()[0]}, ConstantRelaxation{0.05});
  const auto exact = mixture.solve(mixture.initial_state(0.1, RomatschkeStrickland{0.2}), 3.0);
  const auto number = [](double t) {
    return 16 * t * std::cyl_bessel_k(2.0, 4 / t) / (2 * pi_squared * std::pow(gev_fm, 3));
  };
  const auto gained = [&](double t) {
    return std::exp((t - 3) / 0.05) / 0.05 * t / 3 * number(exact.at(t).temperature);
  };
  CHECK_CLOSE(exact.species_at(3)[0].number_density, std::exp(-58) / 30 * number(0.2) + integral(gained, 0.1, 3),
              1e-10);
}

TEST_CASE("scaled moments are 1 in equilibrium, and divergent moments are refused") {
  const auto exact = plasma_solution(1e-14);
  for (const auto& [n, l] : {std::pair{0, 0}, {4, 3}, {20, 20}, {-20, 12}})
    CHECK_CLOSE(exact.moment(1, n, l).ratio(), 1.0, 1e-9);
  // For massless bosons ∫ d³p f/E is finite, g T²/12; one more power of 1/E is not.
  CHECK_CLOSE(exact.species_moments(1, 0, 0)[2].value,
              16 * std::pow(exact.at(1).temperature, 2) / 12 / std::pow(gev_fm, 3), 1e-10);
  CHECK_ERROR(InvalidParameter, exact.moment(1, -1, 0), "-1:0", "diverges", "gluon");
  CHECK_ERROR(InvalidParameter, exact.moment(1, 0, -1), "moment l = -1");
}

TEST_CASE("tau times the entropy never falls, and stays below that of the equilibrium") {
  const auto exact = plasma_solution();
  double before = 0;
  for (const double tau : {0.1, 0.11, 0.2, 0.6, 2.0, 5.0}) {
    const double entropy = exact.entropy_density(tau);
    CHECK(tau * entropy > before);
    CHECK(entropy < exact.at(tau).equilibrium_entropy_density);
    before = tau * entropy;
  }
}

TEST_CASE("the entropy has its limits") {
  // Streaming conserves the entropy of each mode, and the start is an equilibrium squeezed by 1/√(1 + ξ).
  const auto free = plasma(1e20);
  const auto streaming = free.solve(plasma_start(free, 3, 3), 50.0);
  CHECK_CLOSE(500 * streaming.entropy_density(50), free.equilibrium(0.2, {{"B", 1.125}}).entropy_density / 2, 1e-10);
  const auto ideal = plasma_solution(1e-9);
  CHECK_CLOSE(ideal.entropy_density(1), ideal.at(1).equilibrium_entropy_density, 1e-10);
}

TEST_CASE("solutions fall onto the attractor") {
  const ConformalAttractor attractor{1e-3, 1e4};
  CHECK_CLOSE(attractor.anisotropy(1e4), 8 / 5e4 + 32 / 105e8 - 416 / 525e12, 1e-10);
  CHECK_CLOSE(attractor.scaled_moment(2, 0, 1), 1 - 2 * attractor.anisotropy(2) / 3, 1e-10);
  const auto bosons = mixture_of(Gas<BoseEinstein>{}.particles(), ConformalRelaxation{1e9});
  const auto exact = bosons.solve(bosons.initial_state(1, RomatschkeStrickland{1.0, -0.5}), 1e14);
  const auto state = exact.at(1e12);
  const double w = state.tau / state.relaxation_time;
  CHECK_CLOSE(1.5 * state.shear_pressure / state.equilibrium_pressure, attractor.anisotropy(w), 1e-7);
  CHECK_CLOSE(exact.moment(1e12, 2, 2).ratio(), attractor.scaled_moment(w, 2, 2), 1e-7);
  CHECK_ERROR(InvalidParameter, attractor.scaled_moment(1, 3, 0), "3:0", "no attractor");
  CHECK_ERROR(InvalidParameter, attractor.anisotropy(1e5), "w = 100000");
}
