// What is timed beyond Bjorken flow with one rate, constant masses and thermal starts. Each sets up all that it needs.
#pragma once

#include "workloads.hpp"

namespace workloads {

inline kinmix::KineticSolution<> gubser_solution(double jitter, double rho0) {
  using namespace kinmix;
  const auto plasma =
      KineticMixture{ConformalRelaxation{0.2 * jitter}, Quarks<FermiDirac>{0}, Gluons<BoseEinstein>{}}.with_flow(
          flows::Gubser{});
  return plasma.solve(plasma.initial_state(rho0, RomatschkeStrickland{0.03 * jitter}), 4.0);
}

inline double gubser(double jitter) {
  const auto exact = gubser_solution(jitter, -3);
  double sum = 0;
  for (int i = 0; i < 100; ++i) sum += exact.at(-3 + 0.07 * i).temperature;
  return sum;
}

inline double gubser_field(double jitter) {
  const kinmix::gubser::Field field{1.0, gubser_solution(jitter, -4)};
  double sum = 0;
  for (int x = -100; x <= 100; ++x) {
    for (int y = -100; y <= 100; ++y) sum += field.at(1.2, 0.05 * x, 0.05 * y).pi_xx;
  }
  return sum;
}

// Quarks of 0.5 GeV and gluons from T = 0.8 GeV, while the volume grows 1728-fold.
inline double hubble(double jitter) {
  using namespace kinmix;
  const auto plasma =
      KineticMixture{ConstantRelaxation{0.5 * jitter}, Quarks<FermiDirac>{0.5}, Gluons<BoseEinstein>{}}.with_flow(
          flows::Hubble{});
  return read_out(
      plasma.solve(plasma.initial_state(1.0, RomatschkeStrickland{0.8 * jitter}).with_densities({{"B", 4.0}}), 12.0));
}

inline double lattice(double jitter) {
  using namespace kinmix;
  const auto gas =
      KineticMixture{EtaOverSRelaxation{0.16 * jitter}, equations_of_state::quasiparticles()}.with_equation_of_state(
          equations_of_state::HotQcd{});
  return read_out(
      gas.solve(gas.initial_state(0.25, RomatschkeStrickland{0.2, 10}).with_temperature(0.5 * jitter), 30.0));
}

// The paper's case, with the gluons' relaxation time multiplied by `factor`.
template <class Change>
double paper_case(double jitter, double factor, const Change& change) {
  using namespace kinmix;
  const auto plasma = change(KineticMixture{ConstantRelaxation{0.25 * jitter}, Quarks<FermiDirac>{0.3},
                                            rates::Scaled{Gluons<BoseEinstein>{}, factor}});
  const auto start =
      plasma.initial_state(0.1, RomatschkeStrickland{hbar_c(), 1}, RomatschkeStrickland{hbar_c(), 10 * jitter});
  return read_out(plasma.solve(start.with_densities({{"B", 1.0}}), 5.0));
}

inline double paper_case(double jitter, double factor) {
  return paper_case(jitter, factor, [](const auto& plasma) { return plasma; });
}

inline double momentum_dependent(double jitter) {
  return paper_case(jitter, 4.0 / 9, [](const auto& plasma) {
    return plasma.with_momentum_dependence(kinmix::rates::EnergyPower{0.5});
  });
}

inline double glasma(double jitter) {
  using namespace kinmix;
  const KineticMixture plasma{EtaOverSRelaxation{0.62 * jitter}, Quarks<FermiDirac>{0}, Gluons<BoseEinstein>{}};
  return read_out(plasma.solve(
      plasma.initial_state(0.1, shapes::Thermal{1.8, 99.0, 0.0}, shapes::Cgc{1.8 * jitter, 99.0, 0.524}), 5.0));
}

inline double ring(double jitter) {
  using namespace kinmix;
  const KineticMixture gas{ConstantRelaxation{0.4 * jitter}, Gas<BoseEinstein>{0.2, 16}};
  const auto f = [jitter](double p_t, double p_l) {
    const double x = jitter * p_t * p_t / 0.49;
    return 20 * x * std::exp(-x) / std::cosh(4 * p_l / 0.7);
  };
  return read_out(gas.solve(gas.initial_state(0.1, f), 5.0));
}

}  // namespace workloads
