#include <kinmix/spectra.hpp>

#include "support/checks.hpp"
#include "support/model_moments.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("the maximum-entropy form matches P_L/P_T from 1e-3 to 1e2, and large bulk pressures of both signs") {
  for (const double mass : {0.0, 0.05, 0.6}) {
    // Pauli's principle would rule out the most extreme of these states.
    auto particles = Quarks<Boltzmann>{mass}.particles();
    particles.push_back(Gluons<BoseEinstein>{}.particles()[0]);
    const auto mixture = mixture_of(particles);
    const auto equilibrium = mixture.equilibrium(0.2, {{"B", 0.6}});
    for (const double ratio : {1e-3, 0.3, 1e2}) {
      for (const double bulk : {0.0, equilibrium.trace / 15, mass > 0.1 ? -0.7 * equilibrium.pressure : 0}) {
        INFO("mass ", mass, ", ratio ", ratio, ", bulk ", bulk);
        const auto state =
            mixture.state(1, equilibrium, (equilibrium.pressure + bulk) * 2 * (1 - ratio) / (2 + ratio), bulk);
        const ModelMoments moments(mixture, spectra::models::MaximumEntropy{}, state, 0.04);
        CHECK_CLOSE(moments.energy, state.energy_density, 1e-9);
        CHECK_CLOSE(moments.charge, state.charge_density("B"), 1e-9);
        CHECK_CLOSE(moments.longitudinal, state.longitudinal_pressure, 1e-9);
        CHECK_CLOSE(moments.transverse, state.transverse_pressure, 1e-9);
      }
    }
  }
}

TEST_CASE("states that need a condensate, or more fermions than fit, are refused") {
  const auto light = plasma(0.25, 0.6);
  const auto warm = light.equilibrium(0.2, {{"B", 0.6}});
  CHECK_ERROR(NoEquilibriumError,
              spectra::Distribution(light, spectra::models::MaximumEntropy{},
                                    light.state(1, warm, -0.58 * warm.pressure, -0.7 * warm.pressure)),
              "Pauli");
  const auto pions = mixture_of(Gas<BoseEinstein>{0.14, 3}.particles());
  const auto equilibrium = pions.equilibrium(0.15);
  CHECK_ERROR(CondensationError,
              spectra::Distribution(pions, spectra::models::MaximumEntropy{},
                                    pions.state(1, equilibrium, 0, -0.7 * equilibrium.pressure)),
              "Bose condensation of gas");
}

TEST_CASE("for small stresses the maximum-entropy form differs from Chapman-Enskog's at second order") {
  const auto mixture = plasma(0.25, 0.6);
  const auto equilibrium = mixture.equilibrium(0.2, {{"B", 0.6}});
  const auto difference = [&](double size) {
    const auto state = mixture.state(1, equilibrium, size * equilibrium.pressure, -size * equilibrium.pressure / 10);
    return spectra::Distribution(mixture, spectra::models::MaximumEntropy{}, state).spectrum("quark", 1) -
           spectra::Distribution(mixture, spectra::models::ChapmanEnskog{}, state).spectrum("quark", 1);
  };
  CHECK_CLOSE(difference(2e-3), 4 * difference(1e-3), 0.01);
}

TEST_CASE("the maximum-entropy form has more entropy than the exact f, and less than the equilibrium") {
  const auto gas = mixture_of(Gas<Boltzmann>{0.5, 10}.particles(), ConstantRelaxation{1.0});
  const auto exact = gas.solve(gas.initial_state(0.2, RomatschkeStrickland{0.4, 5.0}), 2);
  for (const double tau : {0.2, 0.7, 2.0}) {
    const double entropy = ModelMoments(gas, spectra::models::MaximumEntropy{}, exact.at(tau)).classical_entropy;
    CHECK(entropy > exact.entropy_density(tau) * (1 + 1e-6));
    CHECK(entropy < exact.at(tau).equilibrium_entropy_density);
  }
}

TEST_CASE("the maximum-entropy closure keeps the isotropy of Hubble's flow, and is close to the exact solution") {
  const auto gas = mixture_of(Gas<Boltzmann>{0.3}.particles(), ConstantRelaxation{1.0}).with_flow(flows::Hubble{});
  const auto exact = gas.solve(gas.initial_state(1, RomatschkeStrickland{0.4}), 4);
  const auto end = gas.solve_hydro<closures::MaximumEntropy>(exact.at(1), 4).at(4);
  CHECK_CLOSE(end.longitudinal_pressure, end.transverse_pressure, 1e-11);
  CHECK_CLOSE(end.bulk_pressure, exact.at(4).bulk_pressure, 0.02);
}

TEST_CASE("the maximum-entropy closure agrees with the exact solution to second order in tau_eq") {
  const auto error = [](double time) {
    const auto mixture = plasma(time, 0.6).with_flow(flows::PowerLaw{0.3, 1.0});
    const auto exact =
        mixture.solve(mixture.initial_state(1, RomatschkeStrickland{0.3}).with_potentials({{"B", 0.6}}), 2, 1e-12);
    const auto end = mixture.solve_hydro<closures::MaximumEntropy>(exact.at(1), 2, 1e-12).at(2);
    return std::pair{end.shear_pressure - exact.at(2).shear_pressure, end.bulk_pressure - exact.at(2).bulk_pressure};
  };
  const auto coarse = error(0.01);
  const auto fine = error(0.005);
  CHECK_CLOSE(coarse.first, 8 * fine.first, 0.05);
  CHECK_CLOSE(coarse.second, 8 * fine.second, 0.05);
}

TEST_CASE("the maximum-entropy closure runs where the anisotropic one does") {
  const auto both = [](const Mixture& mixture, const InitialState<>& start, double end, double difference) {
    const auto first = mixture.state(start);
    CHECK_CLOSE(mixture.solve_hydro<closures::MaximumEntropy>(first, end).at(end).temperature,
                mixture.solve_hydro<Anisotropic>(first, end).at(end).temperature, difference);
  };
  both(plasma(1e-5), plasma_start(plasma(1e-5)), 5, 1e-6);
  both(plasma(), plasma_start(plasma(), 1e6, 1e6), 50, 0.02);
  both(plasma(1e6), plasma_start(plasma(1e6), -0.9, -0.9), 100, 0.05);
  const auto conformal = massless_gas(ConformalRelaxation{0.2}).with_flow(flows::Gubser{});
  both(conformal, conformal.initial_state(-2, RomatschkeStrickland{0.1}), 3, 0.02);
}
