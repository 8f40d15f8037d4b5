#include "support/checks.hpp"
#include "support/oracle.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

namespace {

// The built-in fermions, through the path that a user's statistics takes.
struct OwnFermi {
  static double occupation(double x) { return 1 / (std::exp(x) + 1); }
  static double response(double x) { return std::exp(x) / std::pow(std::exp(x) + 1, 2); }
};

struct OwnBose {
  static constexpr bool condenses = true;
  static double occupation(double x) { return 1 / std::expm1(x); }
  static double response(double x) { return occupation(x) * (1 + occupation(x)); }
};

// A tail like x^(−power).
struct PowerTail {
  double power;
  [[nodiscard]] double occupation(double x) const { return std::pow(1 + x / power, -power); }
  [[nodiscard]] double response(double x) const { return occupation(x) / (1 + x / power); }
};

// Poles at x = ±0.2πi, five times closer than a fermion's.
struct SharpFermi {
  static double occupation(double x) { return FermiDirac::occupation(5 * x); }
  static double response(double x) { return 5 * FermiDirac::response(5 * x); }
};

struct Negative {
  static double occupation(double x) { return 1 - x; }
  static double response(double /*x*/) { return 1; }
};

}  // namespace

TEST_CASE("a user's copies of the built-in statistics give the same solution") {
  auto particles = Quarks<OwnFermi>{0.3}.particles();
  particles.push_back(Gluons<OwnBose>{}.particles()[0]);
  const auto own = mixture_of(particles);
  const auto exact = own.solve(plasma_start(own), 5.0);
  const auto want = plasma_solution().at(2.0);
  CHECK_CLOSE(exact.at(2.0).temperature, want.temperature, 1e-11);
  CHECK_CLOSE(exact.at(2.0).bulk_viscosity, want.bulk_viscosity, 1e-10);
  for (const double mu : {1e-12, 1e-4, 1e-3}) {
    CHECK_CLOSE(own.equilibrium(0.15, {{"B", mu}}).kappa("B"), plasma().equilibrium(0.15, {{"B", mu}}).kappa("B"),
                1e-10);
  }
  CHECK_ERROR(InvalidParameter, exact.entropy_density(1.0), "entropy(Real f)");
}

TEST_CASE("the grid follows the tail and the poles of a user's statistics") {
  // ∫ p³ (1 + p/n)⁻ⁿ dp = 6n⁴/((n − 1)(n − 2)(n − 3)(n − 4)).
  const double energy = mixture_of({{"gas", 0, 1, PowerTail{10}}}).equilibrium(1).energy_density;
  CHECK_CLOSE(energy, 6e4 / (9 * 8 * 7 * 6) / (2 * pi_squared * std::pow(gev_fm, 3)), 1e-13);
  const auto sharp = mixture_of({{"gas", 0.3, 1, SharpFermi{}, {{"N", 1}}}}).equilibrium(0.25, {{"N", 0.9}});
  const auto cold = mixture_of({{"gas", 0.3, 1, FermiDirac{}, {{"N", 1}}}}).equilibrium(0.05, {{"N", 0.9}});
  CHECK_CLOSE(sharp.energy_density, cold.energy_density, 1e-13);
  CHECK_CLOSE(sharp.bulk_modulus, cold.bulk_modulus, 1e-10);
  CHECK_ERROR(NoSolution, mixture_of({{"gas", 0, 1, PowerTail{3}}}).equilibrium(1), "falls too slowly");
  CHECK_ERROR(NoSolution, mixture_of({{"gas", 0, 1, Negative{}}}).equilibrium(1), "statistics policy", "not negative");
}

TEST_CASE("the relaxation policies have their definitions") {
  const auto state = plasma().equilibrium(0.2, {{"B", 0.6}});
  const auto transport = [&](const AnyRelaxation<>& policy) {
    return mixture_of(quarks_and_gluons(), policy).transport(state, 3.0);
  };
  CHECK_CLOSE(transport(ConformalRelaxation{0.08}).relaxation_time, 5 * 0.08 * gev_fm / 0.2, 1e-15);
  CHECK_CLOSE(transport(PowerLawRelaxation{0.3, 0.1, 2}).relaxation_time, 0.075, 1e-15);
  CHECK_CLOSE(transport(EtaOverSRelaxation{0.16}).shear_viscosity / (gev_fm * state.entropy_density), 0.16, 1e-15);
  CHECK(transport([](double tau, const Equilibrium<>& s) { return tau * s.chemical_potential("B"); }).relaxation_time ==
        3.0 * 0.6);
}

TEST_CASE("a policy's type and precision are deduced") {
  const KineticMixture first{ConstantRelaxation{0.25}, Quarks<FermiDirac>{0.3}, Gluons<BoseEinstein>{}};
  static_assert(
      std::is_same_v<decltype(first), const KineticMixture<double, ConstantRelaxation<double>,
                                                           Quarks<FermiDirac, double>, Gluons<BoseEinstein, double>>>);
  const auto start = first.initial_state(0.1, RomatschkeStrickland{0.2, 1.0, 0.375}, RomatschkeStrickland{0.2, 10});
  CHECK(start.distributions()[1].chemical_potential == -0.375);
  CHECK(first.solve(start, 5.0).at(2.0).temperature == plasma_solution().at(2.0).temperature);
  CHECK(first.transport(first.equilibrium(0.2)).relaxation_time == 0.25);
}

TEST_CASE("ready-made species have their charges") {
  const auto uds = mixture_of(UpDownStrange<FermiDirac>{0, 0, 0}.particles());
  CHECK(uds.charges() == std::vector<std::string>{"B", "Q", "S"});
  // With μ_S alone only the strange quarks are in excess: n_s = μT² + μ³/π² for 6 massless states.
  const auto state = uds.equilibrium(0.2, {{"S", -0.1}});
  CHECK_CLOSE(-state.charge_density("S"), (0.1 * 0.04 + 1e-3 / pi_squared) / std::pow(gev_fm, 3), 1e-14);
  CHECK_CLOSE(state.charge_density("Q"), state.charge_density("S") / 3, 1e-14);
  CHECK(mixture_of(Gas<Boltzmann>{0.1}.particles()).charges().empty());
  CHECK(mixture_of(NumberConservingGas<Boltzmann>{0.1}.particles()).charges() == std::vector<std::string>{"N"});
}

TEST_CASE("invalid policies name the parameter and its value") {
  CHECK_ERROR(InvalidParameter, ConstantRelaxation{-1.5}, "relaxation time", "-1.5");
  CHECK_ERROR(InvalidParameter, ConformalRelaxation{0.0}, "eta_over_s = 0");
  CHECK_ERROR(InvalidParameter, (PowerLawRelaxation{1.0, 1.0, std::nan("")}), "exponent", "nan");
  CHECK_ERROR(InvalidParameter, Quarks<FermiDirac>{-0.3}, "mass = -0.3");
  CHECK_ERROR(InvalidParameter, (Quarks<FermiDirac>{0.3, 0}), "flavors = 0");
  CHECK(Quarks<FermiDirac>{0.3, 2.5}.particles()[0].degeneracy == 15);
  CHECK_ERROR(InvalidParameter, mixture_of({{"a", 1, -2, Boltzmann{}}}), "degeneracy of a = -2");
  CHECK_ERROR(InvalidParameter, mixture_of({{"a", 1, 1, Boltzmann{}}, {"a", 2, 1, Boltzmann{}}}), "name = a", "twice");
  CHECK_ERROR(InvalidParameter, mixture_of({}), "at least one");
}

TEST_CASE("eta/s may be a function of the state") {
  using namespace kinmix;
  const auto rising = [](const Equilibrium<>& state) {
    return 0.08 + state.temperature + state.chemical_potential("B");
  };
  const auto mixture = testing::mixture_of(testing::quarks_and_gluons(), EtaOverSRelaxation{rising});
  const auto exact = mixture.solve(testing::plasma_start(mixture), 2);
  for (const double tau : {0.1, 0.7, 2.0}) {
    const auto state = exact.at(tau);
    CHECK_CLOSE(state.shear_viscosity / (state.equilibrium_entropy_density * hbar_c()),
                0.08 + state.temperature + state.chemical_potential("B"), 1e-9);
  }
  const auto generic = [](const auto& state) { return state.temperature; };
  const auto wide = [](const Equilibrium<long double>& state) { return state.temperature; };
  static_assert(std::is_same_v<decltype(EtaOverSRelaxation{generic}), EtaOverSRelaxation<double>>);
  static_assert(std::is_same_v<decltype(EtaOverSRelaxation{wide}), EtaOverSRelaxation<long double>>);

  const auto in_gubser_flow = [](auto eta_over_s) {
    return testing::mixture_of(testing::quarks_and_gluons(0), EtaOverSRelaxation{eta_over_s})
        .with_flow(flows::Gubser{});
  };
  in_gubser_flow([](const Equilibrium<>& s) { return 0.1 + std::pow(s.chemical_potential("B") / s.temperature, 2); });
  CHECK_ERROR(InvalidParameter, in_gubser_flow([](const Equilibrium<>& s) { return 0.1 + s.chemical_potential("B"); }),
              "not conformal");
  const auto peak = [](const Equilibrium<>& s) { return 0.1 + std::exp(-std::pow((s.temperature - 0.16) / 0.01, 2)); };
  CHECK_ERROR(InvalidParameter, in_gubser_flow(peak), "not conformal");
}
