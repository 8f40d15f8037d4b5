#include <kinmix/io/hydro_file.hpp>

#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

TEST_CASE("a callable agrees with the built-in shape that it spells out") {
  const auto gas = mixture_of({{"boson", 0.2, 4, BoseEinstein{}, {{"N", 1}}}, {"light", 0, 12, FermiDirac{}}})
                       .with_flow(flows::PowerLaw{0.2, 1.0});
  const auto thermal = [](double p_t, double p_l) {
    return 0.1 / std::expm1((std::sqrt(0.04 + p_t * p_t + 9 * p_l * p_l) + 0.1) / 0.3);
  };
  const auto cgc = [](double p_t, double p_l) {
    const double x = std::hypot(p_t, 3 * p_l) / 0.3;
    return 0.05 * std::exp(-2 * x * x / 3) / x;
  };
  const shapes::Gaussian bath{0.9, -0.5, 0.7};
  for (const auto& [own, built_in] :
       {std::pair<shapes::Any<>, shapes::Any<>>{thermal, shapes::Thermal{0.3, 8.0, 0.1, -0.1}},
        {cgc, shapes::Cgc{0.3, 8.0, 0.05}}}) {
    const auto solve = [&, form = built_in.form](const shapes::Any<>& shape) {
      const auto start = gas.initial_state(0.1, std::vector<shapes::Any<>>{shape, bath});
      // Only for a shape without a mass is a larger Λ the same as larger momenta.
      return gas.solve(form == shapes::Form::cgc ? start.with_temperature(0.3) : start, 2);
    };
    const auto ours = solve(own);
    const auto theirs = solve(built_in);
    for (const double tau : {0.1, 0.3, 2.0}) CHECK(distance(ours.at(tau), theirs.at(tau)) < 1e-10);
    CHECK_CLOSE(ours.at(1).chemical_potential("N"), theirs.at(1).chemical_potential("N"), 1e-10);
    CHECK_CLOSE(ours.species_moments(0.3, 4, 2)[0].value, theirs.species_moments(0.3, 4, 2)[0].value, 1e-10);
    CHECK_CLOSE(ours.species_curves().at(0.3)[0].longitudinal_pressure, theirs.species_at(0.3)[0].longitudinal_pressure,
                1e-10);
    CHECK_CLOSE(ours.distribution("boson", 0.3, 0.2, 0.1), theirs.distribution("boson", 0.3, 0.2, 0.1), 1e-10);
    CHECK_CLOSE(ours.entropy_density(0.3), theirs.entropy_density(0.3), 1e-9);
  }
}

TEST_CASE("a ring in the transverse momentum matches a direct integration") {
  const auto gas = mixture_of(Gas<BoseEinstein>{0.2, 16}.particles(), ConstantRelaxation{0.4});
  const auto ring = [](double p_t, double p_l) {
    const double x = p_t * p_t / 0.49;
    return 20 * x * std::exp(-x) / std::cosh(4 * p_l / 0.7);
  };
  const auto exact = gas.solve(gas.initial_state(0.1, ring), 5.0);
  const auto reference = read_hydro_file(KINMIX_REFERENCE_FOLDER "/callable-ring.csv");
  REQUIRE(reference.columns.size() == 6);
  for (const auto& column : reference.columns)
    CHECK(deviation(exact, column.quantity, reference.times, column.values).largest < 1e-9);
}

TEST_CASE("densities are fitted through the thermal species alone") {
  const Particle<> proton{"p", 0.9, 2, FermiDirac{}, {{"B", 1}}};
  const auto gas = mixture_of({proton, {"d", 1.9, 3, Boltzmann{}, {{"B", 2}}}, {"c", 1, 1, Boltzmann{}, {{"C", 1}}}});
  const auto start =
      gas.initial_state(1, std::vector<shapes::Any<>>{RomatschkeStrickland{0.3}, shapes::Gaussian{0.8, 0.0, 0.01},
                                                      shapes::Gaussian{0.8, 0.0, 0.01}});
  const double charm = start.species()[2].number_density;
  const auto species = start.with_densities({{"B", 0.5}, {"C", charm}}).species();
  CHECK_CLOSE(species[0].number_density + 2 * species[1].number_density, 0.5, 1e-12);
  CHECK_CLOSE(charm, 0.01 * std::pow(0.8 / gev_fm, 3) / (8 * std::pow(pi_squared, 0.75)), 1e-13);
  CHECK_ERROR(InvalidParameter, start.with_densities({{"B", 0.5}}), "density of C = 0", "thermal shape");
  CHECK_ERROR(InvalidParameter, start.with_potentials({{"C", 0.1}}), "lambda of C = 0.1");
  CHECK_ERROR(InvalidParameter, start.distributions(), "another shape");
}

TEST_CASE("a bad start is refused with its value or its momentum") {
  const auto gas = mixture_of(Gas<FermiDirac>{0.1}.particles());
  const auto solve = [&](const shapes::Any<>& shape) { return gas.solve(gas.initial_state(1, shape), 2); };
  CHECK_ERROR(InvalidParameter, solve(shapes::Gaussian{1.0, 0.0, -2.0}), "amplitude of gas = -2");
  CHECK_ERROR(InvalidParameter, solve(shapes::Gaussian{1.0, 0.0, 0.0}), "at least one");
  CHECK_ERROR(InvalidParameter, solve(shapes::Gaussian{1.0, 0.0, 1.5}), "1.5", "above 1");
  CHECK_ERROR(InvalidParameter, solve(shapes::Thermal{1.0, 0.0, 3.0}), "amplitude of gas = 3", "above 1");
  CHECK_ERROR(InvalidParameter, solve(shapes::Cgc{1.0, 0.0, 0.01}), "unbounded");
  CHECK_ERROR(InvalidParameter,
              solve([](double p_t, double p_l) { return std::cos(p_t) * std::exp(-p_t - p_l * p_l); }),
              "p_T = ", "not negative");
  CHECK_ERROR(InvalidParameter, solve([](double p_t, double /*p_l*/) { return std::sqrt(0.5 - p_t); }), "nan");
  CHECK_ERROR(InvalidParameter, solve([](double p_t, double /*p_l*/) { return std::exp(-p_t * p_t); }),
              "does not fall off");
  CHECK_ERROR(InvalidParameter, solve([](double p_t, double p_l) { return 2 * std::exp(-p_t * p_t - p_l * p_l); }),
              "above 1");
  CHECK_ERROR(InvalidParameter, solve([](double p_t, double p_l) { return p_t < 0.5 ? std::exp(-p_l * p_l) : 0.0; }),
              "too rough", "p_T = 0.");
  CHECK_ERROR(InvalidParameter, solve([](double /*p_t*/, double /*p_l*/) { return 0.0; }), "0 everywhere");
}

TEST_CASE("a start that kinmix cannot represent is refused, and not replaced") {
  const auto gas = mixture_of(Gas<Boltzmann>{0.1, 1}.particles());
  const auto drifting = [](double t, double l) { return std::exp(-t * t - (l - 0.1) * (l - 0.1)); };
  CHECK_ERROR(InvalidParameter, gas.solve(gas.initial_state(1, drifting), 2), "even in p_L");

  const auto mixture = mixture_of({{"heavy", 0.1, 1, Boltzmann{}}, {"light", 0, 1, BoseEinstein{}}});
  const auto crowded = [&](double scale) {
    return mixture.initial_state(1, {RomatschkeStrickland{scale, 0.0, 0.9}, RomatschkeStrickland{scale}});
  };
  CHECK_ERROR(PrecisionError, crowded(0.001).landau_match(), "heavy", "beyond the range");
  CHECK_ERROR(NoEquilibriumError, crowded(0.1).with_temperature(0.1).landau_match(), "no common factor");
}
