// Many initial conditions fall onto one curve. Prints the data of a figure: attractors > a.csv; kinmix plot a.csv
#include <cmath>
#include <iostream>
#include <kinmix/kinmix.hpp>

#include "figure_table.hpp"

template <class Mixture>
void add_trajectories(FigureTable& figure, const std::string& panel, const Mixture& mixture) {
  int count = 0;
  for (const double tau0 : {0.01, 0.04, 0.15, 0.5}) {
    for (const double xi : {-0.6, 0.0, 1.5, 100.0}) {
      const auto start = mixture.initial_state(tau0, kinmix::RomatschkeStrickland{0.5, xi})
                             .with_temperature(0.5 / std::cbrt(tau0 / 0.25));
      const auto exact = mixture.solve(start, 60.0);
      const std::string name = "exact solutions #" + std::to_string(++count);
      for (const double tau : exact.times()) {
        const auto s = exact.at(tau);
        figure.add(panel, name, {"w", tau / s.relaxation_time},
                   {"anisotropy", 1.5 * s.shear_pressure / s.equilibrium_pressure});
      }
    }
  }
}

int main() {
  using namespace kinmix;
  const std::string massless = "massless gas";
  const std::string massive = "quarks of 1 GeV and gluons";
  FigureTable figure;
  add_trajectories(figure, massless, KineticMixture{ConformalRelaxation{0.2}, Gas<Boltzmann>{}});
  add_trajectories(figure, massive,
                   KineticMixture{ConformalRelaxation{0.2}, Quarks<FermiDirac>{1.0}, Gluons<BoseEinstein>{}});

  const ConformalAttractor attractor{0.01, 100.0};
  for (const auto& panel : {massless, massive}) {
    for (int i = 0; i <= 100; ++i) {
      const double w = 0.05 * std::pow(10.0, 0.028 * i);
      figure.add(panel, "conformal attractor", {"w", w}, {"anisotropy", attractor.anisotropy(w)});
      if (w > 0.8) figure.add(panel, "Navier-Stokes", {"w", w}, {"anisotropy", 8 / (5 * w)});
    }
  }
  std::cout << figure.text();
}
