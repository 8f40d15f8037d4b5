// The quadratic and the two Pratt-Torrieri models, and the clip.
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <kinmix/spectra.hpp>

#include "support/checks.hpp"
#include "support/model_moments.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;
namespace models = kinmix::spectra::models;

namespace {

// π and Π are given in units of P.
State<> cell(const Mixture& mixture, double shear, double bulk) {
  const auto equilibrium = mixture.equilibrium(0.15, {{"B", 0.3}});
  return mixture.state(1, equilibrium, shear * equilibrium.pressure, bulk * equilibrium.pressure);
}

}  // namespace

TEST_CASE("a stretched classical gas has the spectrum of its closed form") {
  const auto gas = mixture_of(Gas<Boltzmann>{0.5, 3}.particles());
  const auto equilibrium = gas.equilibrium(0.15);
  const auto state = gas.state(1, equilibrium, 0.3 * equilibrium.pressure);
  const double across = 1 + state.shear_pressure / (4 * equilibrium.shear_modulus);
  const double m_t = std::hypot(0.5, 1.2 / across);
  const double exact =
      6 * m_t * boost::math::cyl_bessel_k(1, m_t / 0.15) / (across * across * std::pow(2 * M_PI * hbar_c(), 3));
  CHECK_CLOSE(spectra::Distribution(gas, models::PrattTorrieriMcNelis{}, state).spectrum("gas", 1.2), exact, 1e-10);
  CHECK_CLOSE(spectra::Distribution(gas, models::PrattTorrieriBernhard{}, state).spectrum("gas", 1.2), exact, 1e-10);
}

TEST_CASE("McNelis's model gives each species its Chapman-Enskog density") {
  const auto mixture = plasma();
  const auto state = cell(mixture, 0.3, -0.01);
  const auto stretched = spectra::Distribution(mixture, models::PrattTorrieriMcNelis{}, state).yields();
  const auto linear = spectra::Distribution(mixture, models::ChapmanEnskog{}, state).yields();
  for (std::size_t k = 0; k < linear.size(); ++k)
    CHECK_CLOSE(stretched[k].number_density, linear[k].number_density, 1e-10);
}

TEST_CASE("Bernhard's model has the fluid's E and P + Pi where there is no shear") {
  const auto mixture = plasma();
  for (const double bulk : {-0.6, -1e-3, 0.1}) {
    const auto state = cell(mixture, 0, bulk);
    const ModelMoments moments(mixture, models::PrattTorrieriBernhard{}, state);
    CHECK_CLOSE(moments.energy, state.energy_density, 1e-10);
    CHECK_CLOSE(moments.longitudinal, state.equilibrium_pressure + state.bulk_pressure, 1e-10);
  }
}

TEST_CASE("the new models return small stresses as they were given") {
  const auto mixture = plasma();
  const auto state = cell(mixture, 1e-5, -1e-6);
  const auto check = [&](const ModelMoments& moments) {
    CHECK_CLOSE(2 * (moments.transverse - moments.longitudinal) / 3, state.shear_pressure, 1e-3);
    CHECK_CLOSE((2 * moments.transverse + moments.longitudinal) / 3 - state.equilibrium_pressure, state.bulk_pressure,
                1e-3);
  };
  check(ModelMoments(mixture, models::PrattTorrieriMcNelis{}, state));
  check(ModelMoments(mixture, models::PrattTorrieriBernhard{}, state));
  // The quadratic form is Grad's for a classical gas.
  const auto gas = mixture_of(Gas<Boltzmann>{0.5, 3}.particles());
  const auto sheared = gas.state(1, gas.equilibrium(0.15), 1e-4);
  CHECK_CLOSE(spectra::Distribution(gas, models::Quadratic{}, sheared).spectrum("gas", 2.0),
              spectra::Distribution(gas, models::Grad{}, sheared).spectrum("gas", 2.0), 1e-10);
}

TEST_CASE("a state that no stretch can match is refused by its cause") {
  const auto mixture = plasma();
  const auto mcnelis = [&](const State<>& state) {
    return spectra::Distribution(mixture, models::PrattTorrieriMcNelis{}, state);
  };
  const auto bernhard = [&](const State<>& state) {
    return spectra::Distribution(mixture, models::PrattTorrieriBernhard{}, state);
  };
  CHECK_ERROR(NoEquilibriumError, mcnelis(cell(mixture, 2, 0)), "A_L = -");
  CHECK_ERROR(NoEquilibriumError, bernhard(cell(mixture, -4, 0)), "A_T = -");
  CHECK_ERROR(NoEquilibriumError, bernhard(cell(mixture, 0, -1.1)), "must lie between");
  CHECK_ERROR(NoEquilibriumError, bernhard(cell(mixture, 0, 3)), "must lie between");
  auto particles = Gas<Boltzmann>{0.14, 3}.particles();
  particles.emplace_back("heavy", 3.0, 1.0, Boltzmann{});
  const auto gas = mixture_of(particles);
  const auto equilibrium = gas.equilibrium(0.15);
  CHECK_ERROR(NoEquilibriumError,
              spectra::Distribution(gas, models::PrattTorrieriMcNelis{},
                                    gas.state(1, equilibrium, 0, equilibrium.bulk_modulus)),
              "heavy the factor Z = -");
}

TEST_CASE("a clipped model has the integrals of a plain rule that knows no kinks") {
  const auto mixture = plasma();
  const auto check = [&](const auto& model, const State<>& state) {
    const spectra::Distribution clipped(mixture, models::Clipped{model}, state);
    const spectra::Distribution thermal(mixture, models::Equilibrium{}, state);
    const auto f = f_of(mixture, models::Clipped{model}, state);
    const auto yields = clipped.yields();
    for (std::size_t k = 0; k < yields.size(); ++k) {
      const auto& particle = mixture.particles()[k];
      const double mu = particle.charges.empty() ? 0 : 0.3 * particle.charges[0].value;
      for (const double p : {0.05, 0.6, 1.0, 2.5}) {
        constexpr double step = 2e-5;
        double sum = 0;
        for (int i = 0; i < 400000; ++i) {
          const double along = (i + 0.5) * step;
          const double energy = std::hypot(particle.mass, p, along);
          const auto mode = unwrap(particle.statistics).mode((energy - mu) / 0.15);
          sum += f({k, particle.mass, p, along, energy, mode.occupation, mode.response});
        }
        const double plain = 2 * step * sum * particle.degeneracy / std::pow(2 * M_PI * hbar_c(), 3);
        CHECK(std::abs(clipped.spectrum(particle.name, p) - plain) < 1e-9 * thermal.spectrum(particle.name, p));
      }
      // The yields take the directions first, and so share little with the spectra.
      const auto moment = [&](int power) {
        const auto integrand = [&](double p) {
          return 2 * M_PI * std::pow(p, power) * clipped.spectrum(particle.name, p);
        };
        return boost::math::quadrature::gauss_kronrod<double, 15>::integrate(integrand, 0, 8, 20, 1e-11);
      };
      CHECK_CLOSE(yields[k].number_density, moment(1), 1e-9);
      CHECK_CLOSE(yields[k].mean_transverse_momentum.value(), moment(2) / moment(1), 1e-9);
    }
  };
  check(models::Quadratic{}, cell(mixture, 0.5, 0));
  check(models::Grad{}, cell(mixture, -0.4, -0.02));
  check(models::ChapmanEnskog{}, cell(mixture, 0.6, 0.03));
}

TEST_CASE("a kink is found where the correction only just passes its limit") {
  const auto bump = [](double x) { return 1 + 1e-6 - (x - 0.6) * (x - 0.6); };
  std::vector<detail::Evaluated<double>> scan;
  for (const double x : {0.0, 0.25, 0.5, 0.75, 1.0}) scan.push_back({x, bump(x)});
  std::vector<double> cuts;
  detail::add_crossings(bump, scan, 1.0, 1e-24, cuts);
  REQUIRE(cuts.size() == 2);
  CHECK_CLOSE(cuts[0], 0.599, 1e-10);
  CHECK_CLOSE(cuts[1], 0.601, 1e-10);
}

TEST_CASE("species and models are chosen by name") {
  const auto mixture = plasma();
  const auto state = cell(mixture, 0.2, 0);
  const auto named = [&](std::string_view name, bool clipped) {
    return spectra::with_model(name, clipped,
                               [&](const auto& model) { return spectra::Distribution(mixture, model, state); });
  };
  for (const auto& model : spectra::named_models) {
    const auto f = named(model.name, model.is_linear);
    CHECK(f.spectra({0.5}, {"gluon", "quark"}) == std::vector{f.spectra({0.5})[2], f.spectra({0.5})[0]});
    CHECK(f.yields({"antiquark"}).at(0).number_density == f.yields()[1].number_density);
    if (!model.is_linear) CHECK_ERROR(InvalidParameter, named(model.name, true), "only a linear model");
  }
  CHECK_ERROR(InvalidParameter, named("cubic", false), "cubic");
  CHECK_ERROR(InvalidParameter, named("grad", false).yields({"pion"}), "pion");
}
