#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("massless particles stay in equilibrium in Hubble flow, however slowly they collide") {
  for (const double time : {1e-6, 1.0, 1e6}) {
    const auto gas = plasma(time, 0).with_flow(flows::Hubble{});
    const auto state =
        gas.solve(gas.initial_state(1, RomatschkeStrickland{0.5}).with_potentials({{"B", 0.6}}), 1e6).at(1e6);
    CHECK_CLOSE(state.temperature, 0.5e-6, 1e-10);
    CHECK_CLOSE(state.chemical_potential("B"), 0.6e-6, 1e-10);
    CHECK(std::abs(state.shear_pressure) + std::abs(state.bulk_pressure) < 1e-13 * state.equilibrium_pressure);
    CHECK_ERROR(InvalidParameter, state.effective_shear_viscosity(), "without shear");
  }
}

TEST_CASE("without collisions, momenta follow the scale factors of any flow") {
  const Thermal pions{0.14, 3, -1, 0.2, 0};
  for (const auto& flow :
       {flows::PowerLaw{0.5, 1.0}, flows::PowerLaw{2.0 / 3, -1.0 / 3}, flows::PowerLaw{-0.5, -1.0}}) {
    const auto gas = mixture_of(Gas<BoseEinstein>{0.14, 3}.particles(), ConstantRelaxation{1e16}).with_flow(flow);
    const auto exact = gas.solve(gas.initial_state(1, RomatschkeStrickland{0.2}), 30);
    // A redshift in all directions is a larger mass, in units that shrink.
    const double across = std::pow(30, -flow.transverse);
    const double mass = pions.mass / across;
    const auto moment = [&](int n, int l) {
      return pions.sum([&](double p, double /*energy*/, double f) {
        const double a = std::pow(30, flow.transverse - flow.longitudinal);
        const auto angular = [&](double c) {
          return std::pow(mass * mass + p * p * (1 - c * c + a * a * c * c), (n - 1) / 2.0) *
                 std::pow(a * p * c, 2 * l);
        };
        return std::pow(across, n + 2 * l + 2) * a * f * integral(angular, 0, 1);
      });
    };
    CHECK_CLOSE(exact.at(30).energy_density, moment(2, 0), 1e-10);
    CHECK_CLOSE(exact.at(30).longitudinal_pressure, moment(0, 1), 1e-10);
    CHECK_CLOSE(exact.moment(30, 3, 1).value, moment(3, 1), 1e-10);
    CHECK_CLOSE(exact.entropy_density(30) * std::pow(30, 2 * flow.transverse + flow.longitudinal),
                exact.at(1).equilibrium_entropy_density, 1e-10);
  }
}

TEST_CASE("with frequent collisions, every flow has the viscosities of Navier-Stokes") {
  const auto gas = plasma(1e-6).with_flow(flows::PowerLaw{0.7, -0.2});
  const auto state = gas.solve(plasma_start(gas), 2).at(2);
  CHECK_CLOSE(state.effective_shear_viscosity(), state.shear_viscosity, 1e-5);
  CHECK_CLOSE(state.effective_bulk_viscosity(), state.bulk_viscosity, 1e-4);
}

TEST_CASE("a flow at rest relaxes exponentially") {
  const auto gas = plasma(0.25).with_flow(flows::PowerLaw{0.0, 0.0});
  const auto exact = gas.solve(plasma_start(gas), 50);
  CHECK_CLOSE(exact.at(1.1).shear_pressure, exact.at(0.1).shear_pressure * std::exp(-4), 1e-10);
  CHECK_CLOSE(exact.at(50).temperature, exact.at(0.1).temperature, 1e-12);
  CHECK_FALSE(hydrodynamisation_times(exact, 0.1).shear);
}

TEST_CASE("a user's flow is the built-in one, and one that bounces produces entropy") {
  const auto own = plasma().with_flow([](double tau) {
    return flows::Scales<>{std::sqrt(tau), 7 * tau, 0.5 / tau, 1 / tau};
  });
  const auto built_in = plasma().with_flow(flows::PowerLaw{0.5, 1.0});
  CHECK(distance(own.solve(plasma_start(own), 3).at(2.7), built_in.solve(plasma_start(own), 3).at(2.7)) < 1e-10);

  const auto size = [](double tau) { return 1.2 + std::sin(tau); };
  const auto bouncing = plasma(3).with_flow([&](double tau) {
    return flows::Scales<>{size(tau), 1, std::cos(tau) / size(tau), 0};
  });
  const auto exact = bouncing.solve(plasma_start(bouncing), 6);
  CHECK(distance(exact.at(4.7), bouncing.solve(plasma_start(bouncing), 6, 1e-12).at(4.7)) < 2e-10);
  const auto entropy = exact.entropy_curve();
  for (int k = 2; k <= 24; ++k) {
    const double tau = k / 4.0;
    CHECK(entropy.at(tau) * std::pow(size(tau), 2) > entropy.at(tau - 0.25) * std::pow(size(tau - 0.25), 2));
  }
  double energy = 0;
  for (const auto& species : exact.species_at(4.7)) energy += species.energy_density;
  CHECK_CLOSE(energy, exact.at(4.7).energy_density, 1e-10);
}

TEST_CASE("a flow that is wrong or collapses is refused by name") {
  const auto solve = [](auto flow) { return plasma().with_flow(flow).solve(plasma_start(plasma()), 5); };
  CHECK_ERROR(NoSolution, solve([](double tau) { return flows::Scales<>{1, tau, 0, 1.001 / tau}; }), "rates are not");
  CHECK_ERROR(NoSolution, solve([](double tau) {
                return flows::Scales<>{tau < 2 ? 1.0 : -1.0, tau, 0, 1 / tau};
              }),
              "a_T = -1");
  CHECK_ERROR(InvalidParameter, solve(flows::PowerLaw{std::nan(""), 1.0}), "exponent of the flow");
}
