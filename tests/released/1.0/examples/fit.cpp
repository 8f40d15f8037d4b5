// Fits η/s to a curve of P_L/P_T, by solving in a loop.
#include <array>
#include <boost/math/tools/minima.hpp>
#include <cmath>
#include <iostream>
#include <kinmix/kinmix.hpp>

struct Measurement {
  double tau;  // fm
  double ratio;
};

// Mock data: the model below at η/s = 0.2, rounded to two digits.
constexpr std::array<Measurement, 6> curve{{{0.25, 0.16}, {0.5, 0.20}, {1, 0.30}, {2, 0.44}, {3, 0.52}, {5, 0.63}}};

int main() {
  using namespace kinmix;
  int solves = 0;
  const auto misfit = [&](double eta_over_s) {
    const KineticMixture plasma{EtaOverSRelaxation{eta_over_s}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};
    const auto exact = plasma.solve(plasma.initial_state(0.1, RomatschkeStrickland{0.6, 4.0}), 5.0);
    ++solves;
    double sum = 0;
    for (const auto& [tau, ratio] : curve) {
      const auto state = exact.at(tau);
      sum += std::pow(state.longitudinal_pressure / state.transverse_pressure - ratio, 2);
    }
    return sum;
  };
  const double best = boost::math::tools::brent_find_minima(misfit, 0.01, 2.0, 26).first;
  std::cout << "eta/s = " << best << " after " << solves << " solves\n";
}
