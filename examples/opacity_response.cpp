// How an almond of matter turns its shape into elliptic flow, and loses transverse energy, from dilute to opaque.
// Draw the output with kinmix plot.
#include <cmath>
#include <iostream>
#include <kinmix/transverse.hpp>

#include "figure_table.hpp"

int main() try {
  using namespace kinmix;
  const auto gas = [](double eta_over_s) {
    return KineticMixture{ConformalRelaxation{eta_over_s}, Gas<BoseEinstein>{0, 40}};
  };
  const transverse::Profile almond(1e-3, transverse::Square{7},
                                   [](double x, double y) { return 1e4 * std::exp(-x * x / 1.8 - y * y / 2.2); });
  const transverse::Geometry shape = transverse::geometry(almond);
  const double late = 5 * shape.radius;
  transverse::Settings settings;
  settings.fields = false;

  FigureTable figure;
  for (int k = 0; k <= 12; ++k) {
    const double opacity = 0.05 * std::pow(10.0, k / 4.0);
    const auto mixture = gas(transverse::opacity(gas(1), shape) / opacity);
    const transverse::Totals totals = mixture.solve_transverse(almond, {late}, settings).totals(late);
    const auto add = [&](const char* curve, double response, double loss) {
      figure.add("a", curve, {"opacity", opacity}, {"v2/eps2", response});
      figure.add("b", curve, {"opacity", opacity}, {"transverse_energy_loss", loss});
    };
    add("kinetic", totals.v2.real() / shape.eps2.real(), 1 - totals.transverse_energy / shape.energy_per_rapidity);
    if (opacity < 5) add("first order", 0.212 * opacity, 0.210 * opacity);
  }
  std::cout << figure.text();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
