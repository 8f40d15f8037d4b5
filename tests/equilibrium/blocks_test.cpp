#include "support/checks.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

namespace {

struct Logistic {
  static double occupation(double x) { return 1 / (std::exp(x) + 1); }
  static double response(double x) { return occupation(x) * (1 - occupation(x)); }
};

// Every kind of component, with the charges B and Q. The heaviest underflows within the range of the test.
std::vector<Particle<>> every_kind() {
  std::vector<Particle<>> all;
  const auto add_pair = [&](const char* name, double mass, const AnyStatistics<>& statistics, const char* charge) {
    all.emplace_back(name, mass, 2, statistics, ChargeValues<>{{charge, 1.0}});
    all.push_back(all.back().antiparticle(std::string("anti-") + name));
  };
  add_pair("massless", 0, FermiDirac{}, "B");
  add_pair("light", 0.3, FermiDirac{}, "B");
  add_pair("excited", 0.9, FermiDirac{}, "B");
  add_pair("pion", 0.14, BoseEinstein{}, "Q");
  add_pair("own", 0.5, Logistic{}, "Q");
  all.emplace_back("gluon", 0, 16, BoseEinstein{});
  all.emplace_back("heaviest", 120, 1, Boltzmann{});
  return all;
}

// The densities, the transport coefficients and the spectrum at one of the points of an evaluation.
std::vector<double> results_at(detail::Ensemble<double>& ensemble, const detail::Point<double>* points, int count,
                               int lane) {
  using namespace detail;
  Conserved<double> conserved;
  Sensitivity<double> sensitivity;
  Thermodynamics<double> thermodynamics(ensemble.composition());
  Spectra<double> spectra;
  ensemble.evaluate(points, count, conserved);
  sensitivity.update(conserved, false, false);
  thermodynamics.integrate(ensemble, conserved, sensitivity);
  thermodynamics.select(lane, ensemble.basis(), conserved);
  ensemble.collect(spectra);
  const Spectrum<double> spectrum(spectra, lane);
  double resting = 0;
  for (std::size_t k = 0; k < spectrum.size(); ++k) resting += spectrum.part(&SpectralLine<double>::resting, k);
  const auto& s = thermodynamics.state;
  return {s.energy_density,
          s.charges[0].density,
          s.charges[1].density,
          s.pressure,
          s.shear_modulus,
          s.bulk_modulus,
          s.sound_speed_squared,
          s.second_order.bulk_damping,
          resting,
          conserved.has_condensate(lane) ? 1.0 : 0.0};
}

}  // namespace

TEST_CASE("a block of points gives what each of them gives alone") {
  using namespace detail;
  constexpr int lanes = Block<double>::size();
  for (const bool dependent : {false, true}) {
    const Composition<double> composition(every_kind(),
                                          dependent ? bind_dependence<double>(rates::EnergyPower{0.5}) : nullptr);
    // At μ_B = 0 the massless species have the same integrands at all points. μ_Q changes sign, or makes a condensate.
    for (const auto& [mu_b, mu_q] : {std::pair{0.0, 0.05}, {0.7, 0.05}, {0.0, 0.15}}) {
      std::array<Point<double>, lanes> points;
      Ensemble<double> ensemble(composition);
      ensemble.condensation() = {1e-13, true};
      for (int j = 0; j < lanes; ++j) {
        const double x = j / (lanes - 1.0);
        points.at(static_cast<std::size_t>(j)) = {7 - 3 * x, {mu_b * (1 - 2 * x), mu_q * (1 - 1.5 * x)}};
        ensemble.plan_for(points.at(static_cast<std::size_t>(j)));
      }
      ensemble.adapt_grids(true);
      for (int j = 0; j < lanes; ++j) {
        const auto together = results_at(ensemble, points.data(), lanes, j);
        const auto alone = results_at(ensemble, &points.at(static_cast<std::size_t>(j)), 1, 0);
        for (std::size_t k = 0; k < alone.size(); ++k) {
          INFO("dependent ", dependent, ", point ", j, ", result ", k);
          CHECK(std::abs(together[k] - alone[k]) <= 1e-11 * std::abs(alone[k]));
        }
        CHECK(alone.back() == (mu_q > 0.14 && j == 0 ? 1 : 0));
      }
    }
  }
}
