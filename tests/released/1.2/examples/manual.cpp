// The C++ of the manual of 1.2, and the calls of its new namespaces that the manual only names.
#include <iostream>
#include <kinmix/io/code_output.hpp>
#include <kinmix/response.hpp>
#include <kinmix/spectra.hpp>

int main() {
  using namespace kinmix;
  {
    // testing.md
    const auto peak = [](const Equilibrium<>& state) {
      return 0.1 * std::exp(-std::pow((state.temperature - 0.16) / 0.05, 2));
    };
    const codes::Fluid fluid{equations_of_state::HotQcd{}, 0.16, peak};  // P(T), then the two viscosities over s
    codes::IsraelStewart<> theory;
    theory.b_pi = 5;
    theory.b_Pi = 1 / 14.55;
    const auto flow = fluid.solve_hydro(theory, fluid.state(0.5, fluid.landau_match(20.0)), 10.0);

    codes::Output<> run;  // What your code has found.
    run.events = {{1.0, 0, 0}, {5.0, 0, 0}};
    run.columns.push_back({"T", {0.277, 0.193}});
    std::cout << codes::score(flow, run)[0].largest << '\n';
  }
  {
    // waves.md
    const KineticMixture plasma{EtaOverSRelaxation{0.16}, Quarks<FermiDirac>{0}, Gluons<BoseEinstein>{}};
    const auto start = plasma.initial_state(0.5, RomatschkeStrickland{0.4});
    const response::Background exact{plasma, plasma.solve(start, 2.0, 1e-8)};
    const response::Background fluid{plasma, NavierStokes{}, plasma.state(start), 2.0};

    std::cout << exact.wave(3.0).at(2.0).energy_density << ' ' << fluid.wave(3.0).at(2.0).energy_density << ' '
              << response::Spot{exact, 0.5, response::Source::charge("B")}.at(2.0, 1.0).charges[0].density << '\n';
  }
  {
    // spectra.md
    const auto quadratic = [](const spectra::FluidState<>& fluid) {
      const double enthalpy = fluid.energy_density + fluid.pressure;
      const double c = fluid.shear_pressure / (2 * enthalpy * fluid.temperature * fluid.temperature);
      return [c](const spectra::Mode<>& p) {
        const double anisotropy = p.transverse * p.transverse / 2 - p.longitudinal * p.longitudinal;
        return p.equilibrium + c * p.response * anisotropy;
      };
    };

    const KineticMixture pions{ConstantRelaxation{1.0}, Gas<BoseEinstein>{0.14, 3}};
    const auto solution = pions.solve(pions.initial_state(5.0, RomatschkeStrickland{0.16}), 9.0);
    const double exact = spectra::Distribution{solution, 9.0}.spectrum("gas", 1.0);  // at p_T = 1 GeV
    const spectra::Distribution own{pions, quadratic, solution.at(9.0)};
    const spectra::Distribution grad{pions, spectra::models::Grad{}, solution.at(9.0)};
    std::cout << own.spectrum("gas", 1.0) / exact << ' ' << grad.spectrum("gas", 1.0) / exact << '\n';
  }
  {
    // attractors.md
    const ConformalAttractor attractor{0.1, 10.0};  // the range of w
    std::cout << attractor.anisotropy(1.0) << ' ' << attractor.scaled_moment(1.0, 2, 1) << '\n';
  }
  {
    // scans.md
    const auto miss = [](double eta_over_s) {
      const KineticMixture plasma{EtaOverSRelaxation{eta_over_s}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};
      const auto state = plasma.solve(plasma.initial_state(0.1, RomatschkeStrickland{0.6, 4.0}), 2.0).at(2.0);
      return std::pow(state.longitudinal_pressure / state.transverse_pressure - 0.7, 2);
    };
    std::cout << boost::math::tools::brent_find_minima(miss, 0.01, 1.0, 26).first << '\n';
  }
  {
    const KineticMixture gas{ConformalRelaxation{0.2}, Gas<Boltzmann>{0, 40}};
    const auto start = gas.state(1.0, gas.equilibrium(0.3));
    const closures::IsraelStewart<> numbers{1, 1, 5.0};
    const double tau_pi = numbers.tau_pi;
    const response::Background fluid{gas, numbers, start, 2.0, {2.0, 1.0}};
    const response::Field<> field{fluid.wave(2.0, response::Source::shear()), 1e-3};
    const auto run = codes::parse_output("tau,x,u_y\n2,0,1e-4\n", "run", codes::Space::along_x);
    const auto score = response::score(field, run)[0];
    std::cout << tau_pi << ' ' << field.at(2.0, 0.5).pi_xy << ' ' << score.largest << ' '
              << codes::convergence(score, score).reaches(1.0) << ' '
              << response::coefficients(gas, gas.equilibrium(0.3)).tau_pipi.value() << ' '
              << response::greens_functions({3.0}, {0.8}, 0.3, 1e-6)[0].G_ss << ' '
              << gas.solve_hydro<closures::MaximumEntropy>(start, 2.0).at(2.0).shear_pressure << '\n';
  }
}
