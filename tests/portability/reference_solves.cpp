// A short set of reference solves for other processors, standard libraries and sanitizers. It takes the folder of the
// references, and needs nothing but the library.
#include <iostream>
#include <kinmix/io/hydro_file.hpp>
#include <kinmix/kinmix.hpp>

int main(int argc, char** argv) {
  using namespace kinmix;
  const std::string folder = argc > 1 ? argv[1] : ".";
  int passed = 0;
  int failed = 0;
  const auto report = [&](const std::string& name, double error, double limit) {
    ++(error <= limit ? passed : failed);
    std::cout << name << ": " << error << '\n';
  };
  const auto check = [&](const std::string& name, const auto& solve) {
    const auto file = read_hydro_file(folder + "/" + name + ".csv");
    const auto solution = solve(file.times.back());
    double error = 0;
    for (const auto& [quantity, values] : file.columns)
      error = std::max(error, deviation(solution, quantity, file.times, values).largest);
    report(name, error, 1e-9);
  };

  const KineticMixture plasma{ConstantRelaxation{0.25}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};
  const auto start = plasma.initial_state(0.1, RomatschkeStrickland{hbar_c(), 1}, RomatschkeStrickland{hbar_c(), 10})
                         .with_densities({{"B", 1.0}});
  check("paper-quantum-oo", [&](double end) { return plasma.solve(start, end); });
  check("flow-kasner", [&](double end) {
    return plasma.with_flow(flows::PowerLaw{2.0 / 3, -1.0 / 3}).solve(start, end);
  });
  check("closure-anisotropic", [&](double end) { return plasma.solve_hydro<Anisotropic>(plasma.state(start), end); });
  const auto exact = plasma.solve(start, 2);
  report("the energy as a moment", std::abs(exact.moment(2, 2, 0).value / exact.at(2).energy_density - 1), 1e-9);
  report("a subnormal number", std::abs(parse_number("7.5e-309").value_or(0) / 7.5e-309 - 1), 1e-14);
  report("a number that underflows", parse_number("1e-400") ? 1 : 0, 0);
  std::cout << passed << " passed, " << failed << " failed\n";
  return failed;
}
