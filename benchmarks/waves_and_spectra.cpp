// The cost of the linear response, of the spectra and of the maximum-entropy closure, each with its own solve.
#include <kinmix/response.hpp>
#include <kinmix/spectra.hpp>

#include "timing.hpp"
#include "workloads.hpp"

namespace {

using namespace kinmix;

std::vector<double> evenly(double step, int count) {
  std::vector<double> values;
  for (int k = 1; k <= count; ++k) values.push_back(step * k);
  return values;
}

auto paper_mixture(double jitter) {
  return KineticMixture{ConstantRelaxation{0.25 * jitter}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};
}

InitialState<> paper_start(double jitter) {
  return paper_mixture(jitter)
      .initial_state(0.1, RomatschkeStrickland{hbar_c(), 1}, RomatschkeStrickland{hbar_c(), 10 * jitter})
      .with_densities({{"B", 1.0}});
}

void add_waves() {
  // The number is k times the distance that light travels.
  for (const int phase : {20, 40, 200}) {
    timing::add("wave/massless_" + std::to_string(phase), [phase](double j) {
      const KineticMixture gas{ConformalRelaxation{0.2 * j}, Gas<Boltzmann>{}};
      const auto exact = gas.solve(gas.initial_state(0.25, RomatschkeStrickland{0.8, 10.0}), 4.25);
      return response::Background{gas, exact}.wave(phase / 4.0).at(4.25).energy_density;
    });
  }
  for (const int phase : {10, 100}) {
    timing::add("wave/paper_" + std::to_string(phase), [phase](double j) {
      const response::Background exact{paper_mixture(j), paper_mixture(j).solve(paper_start(j), 5)};
      return exact.wave(phase / 4.9).at(5).energy_density;
    });
  }
  for (const int count : {430, 4300}) {
    timing::add("wave/hadrons_" + std::to_string(count), [list = SpeciesList{workloads::hadrons(count)}](double j) {
      const KineticMixture gas{ConstantRelaxation{2 * j}, list};
      const auto start = gas.initial_state(5.0, RomatschkeStrickland{0.15}).with_potentials({{"B", 0.3}});
      return response::Background{gas, gas.solve(start, 15)}.wave(1).at(15).energy_density;
    });
  }
  timing::add("wave/greens_table", [](double j) {
    return response::greens_functions(evenly(0.032 * j, 400), evenly(2.0 / 128, 128), 0.1, 1e-6)[25650].G_ss;
  });
}

void add_spectra() {
  const KineticMixture gas{ConstantRelaxation{2.0}, SpeciesList{workloads::hadrons(430)}};
  const auto start =
      gas.initial_state(5.0, RomatschkeStrickland{0.15, 1.0}).with_potentials({{"B", 0.3}, {"Q", -0.01}, {"S", 0.07}});
  const auto momenta = evenly(0.06, 50);
  timing::add("spectra/exact",
              [=](double j) { return spectra::Distribution(gas.solve(start, 15), 10 * j).spectra(momenta)[0][0]; });
  const auto add_model = [&](const std::string& name, auto model) {
    timing::add("spectra/" + name, [=](double j) {
      return spectra::Distribution(gas, model, gas.solve(start, 15).at(10 * j)).spectra(momenta)[0][0];
    });
  };
  add_model("equilibrium", spectra::models::Equilibrium{});
  add_model("chapman_enskog", spectra::models::ChapmanEnskog{});
  add_model("grad", spectra::models::Grad{});
  add_model("maximum_entropy", spectra::models::MaximumEntropy{});
  add_model("anisotropic", spectra::models::Anisotropic{});
  add_model("mcnelis", spectra::models::PrattTorrieriMcNelis{});
  add_model("bernhard", spectra::models::PrattTorrieriBernhard{});
  add_model("quadratic", spectra::models::Quadratic{});
  add_model("clipped", spectra::models::Clipped{spectra::models::Grad{}});
  timing::add("hydro/maximum_entropy", [](double j) {
    const auto plasma = paper_mixture(j);
    return workloads::read_out(plasma.solve_hydro<closures::MaximumEntropy>(plasma.state(paper_start(j)), 5));
  });
}

}  // namespace

int main(int argc, char** argv) {
  add_waves();
  add_spectra();
  timing::run(argc, argv);
}
