#include "support/checks.hpp"
#include "support/plasma.hpp"

using namespace kinmix;
using namespace testing;

namespace {

// A user's statistics is never joined into groups of resonances, and has grids and occupations of its own.
template <int Sign>
struct Apart {
  static double occupation(double x) { return Sign > 0 ? 1 / (std::exp(x) + 1) : 1 / std::expm1(x); }
  static double response(double x) { return occupation(x) * (1 - Sign * occupation(x)); }
};

// Some of the pairs are listed by their antiparticles. The last masses and degeneracies need groups of their own.
auto resonances(const AnyStatistics<>& fermi, const AnyStatistics<>& bose) {
  std::vector<Particle<>> all;
  const std::array<std::array<double, 2>, 6> levels{{{0.02, 1}, {0.02, 3}, {0.3, 2}, {0.9, 40}, {1.0, 500}, {2.0, 4}}};
  for (const auto& [mass, degeneracy] : levels) {
    const std::string name = std::to_string(all.size());
    all.emplace_back("baryon" + name, mass, degeneracy, fermi, ChargeValues<>{{"B", degeneracy < 3 ? 1.0 : -1.0}});
    all.push_back(all.back().antiparticle("anti" + name));
    all.emplace_back("meson" + name, 2 * mass, degeneracy, bose, ChargeValues<>{{"Q", 1.0}});
  }
  return mixture_of(all);
}

}  // namespace

TEST_CASE("species that differ in mass alone give the same together as one by one") {
  const auto joined = resonances(FermiDirac{}, BoseEinstein{});
  const auto apart = resonances(Apart<1>{}, Apart<-1>{});
  for (const auto& point : {std::pair{0.15, 1e-9}, {0.15, 0.4}, {0.02, 0.5}, {3.0, -1.0}}) {
    CAPTURE(point.second);
    const auto [temperature, mu] = point;
    const ChargeValues<> potentials{{"B", mu}, {"Q", -0.01}};
    const auto got = joined.equilibrium(temperature, potentials);
    const auto want = apart.equilibrium(temperature, potentials);
    CHECK_CLOSE(got.pressure, want.pressure, 1e-12);
    CHECK_CLOSE(got.trace, want.trace, 1e-12);
    CHECK_CLOSE(got.charge_density("B"), want.charge_density("B"), 1e-11);
    CHECK_CLOSE(got.kappa("B"), want.kappa("B"), 1e-10);
    CHECK_CLOSE(got.conformal_breaking, want.conformal_breaking, 1e-11);
    CHECK_CLOSE(got.shear_modulus, want.shear_modulus, 1e-12);
    CHECK_CLOSE(got.bulk_modulus, want.bulk_modulus, 1e-11);
    CHECK_CLOSE(got.second_order.shear_damping, want.second_order.shear_damping, 1e-12);
    CHECK_CLOSE(got.second_order.bulk_damping, want.second_order.bulk_damping, 1e-11);
  }
}

TEST_CASE("they also evolve the same") {
  const auto ends = [](const auto& mixture) {
    const auto start =
        mixture.initial_state(1, RomatschkeStrickland{0.2, 3}).with_potentials({{"B", 0.2}, {"Q", -0.5}});
    return std::pair{mixture.solve(start, 2).at(2),
                     mixture.template solve_hydro<Anisotropic>(mixture.state(start), 1.2).at(1.2)};
  };
  const auto got = ends(resonances(FermiDirac{}, BoseEinstein{}));
  const auto want = ends(resonances(Apart<1>{}, Apart<-1>{}));
  CHECK_CLOSE(got.first.temperature, want.first.temperature, 1e-10);
  CHECK_CLOSE(got.first.bulk_pressure, want.first.bulk_pressure, 1e-9);
  CHECK_CLOSE(got.second.longitudinal_pressure, want.second.longitudinal_pressure, 1e-10);
  CHECK_CLOSE(got.second.bulk_pressure, want.second.bulk_pressure, 1e-9);
}
