// The cost of a solve in double precision, with 100 calls of `at`. With the arguments "model-gas COUNT" it prints
// that gas as a species file instead, for timing the program.
#include <malloc.h>

#include <iostream>

#include "dense_workloads.hpp"
#include "extension_workloads.hpp"
#include "timing.hpp"

namespace {

std::size_t heap_in_use() { return mallinfo2().uordblks + mallinfo2().hblkhd; }

void print_model_gas(int count) {
  std::cout << "name,mass,degeneracy,statistics,B,Q,S\n";
  for (const auto& particle : workloads::hadrons(count)) {
    std::cout << particle.name << ',' << particle.mass << ',' << particle.degeneracy << ','
              << (particle.charges[0].value == 0 ? "bose" : "fermi");
    for (const auto& charge : particle.charges) std::cout << ',' << charge.value;
    std::cout << '\n';
  }
}

}  // namespace

int main(int argc, char** argv) {
  using namespace kinmix;
  using namespace workloads;
  if (argc == 3 && std::string(argv[1]) == "model-gas") {
    print_model_gas(std::stoi(argv[2]));
    return 0;
  }
  const auto first = [](double j) { return read_out(first_program(ConstantRelaxation{0.25 * j}, j, 5.0)); };
  const double cold = timing::seconds([&] { benchmark::DoNotOptimize(first(1)); });
  benchmark::AddCustomContext("first_call_microseconds", std::to_string(cold * 1e6));

  // Many copies, so that what the allocator caches does not count.
  std::vector<KineticSolution<>> kept;
  kept.reserve(100);
  const std::size_t before = heap_in_use();
  for (int i = 0; i < 100; ++i) kept.push_back(first_program(ConstantRelaxation{0.25}, 1.0, 5.0));
  benchmark::AddCustomContext("solution_bytes", std::to_string((heap_in_use() - before) / kept.size()));

  timing::add("first_program", first);
  timing::add("to_50_fm", [](double j) { return read_out(first_program(ConstantRelaxation{0.25 * j}, j, 50.0)); });
  timing::add("stiff", [](double j) { return read_out(first_program(ConstantRelaxation{1e-4 * j}, j, 5.0)); });
  timing::add("eta_over_s", [](double j) { return read_out(first_program(EtaOverSRelaxation{0.16 * j}, j, 5.0)); });
  timing::add("massless", massless_gas);
  timing::add("hubble", hubble);
  timing::add("first_program_in_hubble_flow", [](double j) {
    return read_out(first_program(ConstantRelaxation{0.25 * j}, j, 5.0, 1e-10, {1, 1}));
  });
  timing::add("gubser", workloads::gubser);
  timing::add("gubser_field", gubser_field);
  timing::add("lattice", lattice);
  timing::add("dense_flow", [table = taylor_table()](double j) { return dense_flow(table, j); });
  timing::add("paper_case", [](double j) { return paper_case(j, 1); });
  timing::add("casimir", [](double j) { return paper_case(j, 4.0 / 9); });
  timing::add("momentum_dependent", momentum_dependent);
  timing::add("glasma", glasma);
  timing::add("ring", ring);
  for (const int count : {43, 430, 4300}) {
    timing::add("hadrons/" + std::to_string(count),
                [list = SpeciesList{hadrons(count)}](double j) { return hadron_gas(list, j); });
  }

  const auto& exact = kept.front();
  timing::add("one_call/at", [&](double j) { return exact.at(j).temperature; });
  timing::add("one_call/species_at", [&](double j) { return exact.species_at(j)[0].energy_density; });
  timing::add("one_call/moment", [&](double j) { return exact.moment(j, 2, 1).value; });
  timing::add("one_call/entropy_density", [&](double j) { return exact.entropy_density(j); });
  for (const double time : {0.25, 1e-6}) {
    const KineticMixture plasma{ConstantRelaxation{time}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};
    const std::string suffix = time < 0.1 ? "_stiff" : "";
    timing::add("hydro/second_order" + suffix,
                [=](double j) { return read_out(plasma.solve_hydro<SecondOrder>(exact.at(0.1 * j), 5)); });
    timing::add("hydro/anisotropic" + suffix,
                [=](double j) { return read_out(plasma.solve_hydro<Anisotropic>(exact.at(0.1 * j), 5)); });
  }

  timing::run(argc, argv);
}
