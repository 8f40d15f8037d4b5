#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/bessel.hpp>
#include <kinmix/spectra.hpp>

#include "support/checks.hpp"
#include "support/model_moments.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

namespace {

// The yields against the moments of the solution.
void check_yields(const KineticSolution<>& exact, double tau, double tolerance) {
  const auto yields = spectra::Distribution(exact, tau).yields();
  const auto species = exact.species_at(tau);
  for (std::size_t k = 0; k < yields.size(); ++k)
    CHECK_CLOSE(yields[k].number_density, species[k].number_density, tolerance);
}

}  // namespace

TEST_CASE("a classical gas in equilibrium has the spectrum m_T K_1(m_T/T), out to p_T = 30 T") {
  for (const double mass : {0.0, 0.14, 3.0}) {
    const auto gas = mixture_of(Gas<Boltzmann>{mass, 3}.particles()).with_flow(flows::PowerLaw{0.0, 0.0});
    const auto exact = gas.solve(gas.initial_state(1, RomatschkeStrickland{0.15}), 2);
    for (const auto& f : {spectra::Distribution(exact, 1), spectra::Distribution(exact, 1.3),
                          spectra::Distribution(gas, spectra::models::Equilibrium{}, exact.at(2))}) {
      for (const double p : {0.0, 1e-6, 0.3, 4.5}) {
        const double m_t = std::hypot(mass, p);
        const double integral = m_t > 0 ? 2 * m_t * boost::math::cyl_bessel_k(1, m_t / 0.15) : 0.3;
        CHECK_CLOSE(f.spectrum("gas", p), 3 * integral / std::pow(2 * M_PI * hbar_c(), 3), 1e-10);
      }
      if (mass == 0) CHECK_CLOSE(f.yields()[0].mean_transverse_momentum.value(), 3 * M_PI * 0.15 / 4, 1e-10);
    }
  }
}

TEST_CASE("the exact spectra integrate to N with every flow, start, rate and equation of state") {
  const auto mixture = plasma();
  check_yields(plasma_solution(), 0.7, 1e-9);
  const auto hubble = mixture.with_flow(flows::Hubble{});
  check_yields(hubble.solve(plasma_start(hubble), 1), 1, 1e-9);
  const auto ring = [](double t, double l) { return 3 * t * t * std::exp(-4 * t * t - 30 * l * l); };
  const std::vector<shapes::Any<>> starts{shapes::Gaussian{0.3, 3.0}, shapes::Cgc{0.3, 9.0, 0.0}, ring};
  check_yields(mixture.solve(mixture.initial_state(0.1, starts), 0.5), 0.3, 1e-9);
  const auto glue = mixture_of(Gluons<BoseEinstein>{}.particles());
  check_yields(glue.solve(glue.initial_state(0.1, shapes::Cgc{1.0, 99.0, 0.5}), 0.5), 0.3, 1e-9);
  auto particles = quarks_and_gluons();
  particles[2].relaxation_factor = 0.3;
  check_yields(mixture_of(particles).solve(plasma_start(mixture), 1), 1, 1e-9);
  const auto dressed =
      mixture_of(equations_of_state::quasiparticles().particles()).with_equation_of_state(equations_of_state::HotQcd{});
  check_yields(dressed.solve(dressed.initial_state(0.5, RomatschkeStrickland{0.2, 5.0}).with_temperature(0.3), 2), 1.5,
               1e-9);
  const auto slow = massless_gas(ConstantRelaxation{0.2}).with_momentum_dependence(rates::EnergyPower{0.5});
  check_yields(slow.solve(slow.initial_state(0.5, RomatschkeStrickland{0.3}), 1, 1e-6), 1, 1e-5);
}

TEST_CASE("the exact spectrum is the integral of f over p_L, and f gives P_T") {
  const auto exact = plasma_solution();
  const spectra::Distribution f(exact, 0.6);
  const auto integral = [&](double p_t, bool of_pressure) {
    const auto term = [&](double y) {
      const double m_t = std::hypot(p_t, 0.3);
      return exact.distribution("quark", 0.6, p_t, 0.03 * std::sinh(y)) * 0.03 * std::cosh(y) *
             (of_pressure ? p_t * p_t / (2 * std::hypot(m_t, 0.03 * std::sinh(y))) : 1);
    };
    return 24 * boost::math::quadrature::gauss<double, 60>::integrate(term, 0.0, 6.5) /
           std::pow(2 * M_PI * hbar_c(), 3);
  };
  for (const double p_t : {0.05, 1.0, 4.0}) CHECK_CLOSE(f.spectrum("quark", p_t), integral(p_t, false), 1e-9);
  const double pressure = boost::math::quadrature::gauss<double, 50>::integrate(
      [&](double p_t) { return 2 * M_PI * p_t * integral(p_t, true); }, 0.0, 7.0);
  CHECK_CLOSE(pressure, exact.species_at(0.6)[0].transverse_pressure, 1e-8);
}

TEST_CASE("every model returns the moments that it was given") {
  auto particles = quarks_and_gluons(0.6);
  particles.emplace_back("meson", 0.4, 5, BoseEinstein{});
  const auto mixture = mixture_of(particles);
  const auto equilibrium = mixture.equilibrium(0.2, {{"B", 0.7}});
  const auto state = mixture.state(1, equilibrium, 0.3 * equilibrium.pressure, -0.02 * equilibrium.pressure);
  const auto check = [&](const auto& model, bool has_transverse) {
    const ModelMoments moments(mixture, model, state);
    CHECK_CLOSE(moments.energy, state.energy_density, 1e-9);
    CHECK_CLOSE(moments.charge, state.charge_density("B"), 1e-9);
    CHECK_CLOSE(moments.longitudinal, state.longitudinal_pressure, 1e-9);
    if (has_transverse) CHECK_CLOSE(moments.transverse, state.transverse_pressure, 1e-9);
  };
  check(spectra::models::ChapmanEnskog{}, true);
  check(spectra::models::Grad{}, true);
  check(spectra::models::MaximumEntropy{}, true);
  check(spectra::models::Anisotropic{}, false);
}

TEST_CASE("a model of the user's gives its own spectrum, and compare its errors") {
  const auto doubled = [](const spectra::FluidState<>& fluid) {
    return [t = fluid.temperature](const spectra::Mode<>& p) {
      return p.species == 0 ? 2 * p.equilibrium : p.response * p.energy / t;
    };
  };
  const auto mixture = plasma();
  const auto exact = mixture.solve(mixture.initial_state(1, RomatschkeStrickland{0.2}), 2);
  const auto errors = spectra::compare(spectra::Distribution(mixture, doubled, exact.at(1)).yields(),
                                       spectra::Distribution(exact, 1).yields());
  CHECK_CLOSE(errors[0].number_density.value(), 1.0, 1e-9);
  CHECK(std::abs(errors[0].mean_transverse_momentum.value()) < 1e-9);
  // Without mass, ∫ r E/T = 3N, and the mean momentum grows by 4/3.
  CHECK_CLOSE(errors[2].number_density.value(), 2.0, 1e-9);
  CHECK_CLOSE(errors[2].mean_transverse_momentum.value(), 1.0 / 3, 1e-9);
}

TEST_CASE("what has no spectrum is refused by its cause") {
  const auto mixture = plasma();
  const auto exact = plasma_solution();
  const auto equilibrium = mixture.equilibrium(0.2);
  const auto crushed = mixture.state(1, equilibrium, 1.1 * equilibrium.pressure);
  CHECK_ERROR(InvalidParameter, spectra::Distribution(exact, 6), "tau = 6");
  CHECK_ERROR(InvalidParameter, spectra::Distribution(exact, 1).spectrum("gluon", 0), "gluon", "diverges");
  CHECK_ERROR(InvalidParameter, spectra::Distribution(exact, 1).spectrum("quark", -1), "transverse momentum = -1");
  CHECK_ERROR(NoEquilibriumError, spectra::Distribution(mixture, spectra::models::MaximumEntropy{}, crushed),
              "P_L = -");
  CHECK_ERROR(NoEquilibriumError, spectra::Distribution(mixture, spectra::models::Anisotropic{}, crushed), "P_L/E = -");
  CHECK(spectra::Distribution(mixture, spectra::models::Grad{}, mixture.state(1, equilibrium, -crushed.shear_pressure))
            .spectrum("quark", 3) < 0);
  const auto slow = mixture.with_momentum_dependence(rates::EnergyPower{0.5});
  CHECK_ERROR(InvalidParameter, spectra::Distribution(slow, spectra::models::Grad{}, crushed), "unequal rates");
  const auto broken = [](const auto& /*fluid*/) {
    return [](const spectra::Mode<>& p) { return std::log(1 - p.energy); };
  };
  CHECK_ERROR(NoSolution, spectra::Distribution(mixture, broken, crushed).yields(), "the model gave");
}

TEST_CASE("a part of a model that is odd in p_L adds nothing to its spectrum") {
  const auto drifting = [](const spectra::FluidState<>& /*fluid*/) {
    return [](const spectra::Mode<>& p) { return p.equilibrium * (1 + p.longitudinal / p.energy); };
  };
  const auto mixture = plasma();
  const auto state = mixture.state(1, mixture.equilibrium(0.2));
  CHECK_CLOSE(spectra::Distribution(mixture, drifting, state).spectrum("quark", 0.5),
              spectra::Distribution(mixture, spectra::models::Equilibrium{}, state).spectrum("quark", 0.5), 1e-14);
}

TEST_CASE("a spectrum and f that have underflowed are 0") {
  const auto exact = plasma_solution();
  const spectra::Distribution f(exact, 1);
  CHECK(f.spectrum("gluon", 100) > 0);
  for (const double p_t : {150.0, 1e4, 1e30, 1e100}) {
    CHECK(f.spectrum("gluon", p_t) == 0);
    CHECK(exact.distribution("quark", 1, p_t, 0) == 0);
  }
}
