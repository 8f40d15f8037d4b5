// What the transverse plane conserves, and what leaves it unchanged.
#include <complex>

#include "support/plane.hpp"

using namespace kinmix;
using namespace testing;

namespace {

double two_lumps(double x, double y) { return 30 * bell(x - 0.6, 1.2 * y) + 20 * bell(1.3 * (x + 1), 1.3 * (y - 0.9)); }

}  // namespace

TEST_CASE("charge and transverse momentum are conserved, and the energy pays for the work") {
  const auto profile = transverse::Profile(0.3, transverse::Square{7}, two_lumps)
                           .with_density("B", [](double x, double y) { return 2 * bell(1.2 * x, 1.2 * y) * (1 + x); })
                           .with_velocity([](double /*x*/, double y) { return 0.3 + 0.2 * std::sin(y); }, -0.1)
                           .with_anisotropy(2);
  const auto exact = conformal_quarks(0.1).solve_transverse(profile, {0.3, 0.98, 1, 1.02});
  const auto line = line_of(7.5, 51);
  const auto integrals = [&](double tau) {
    std::array<double, 5> sums{};
    for (const auto& cell : exact.cells(tau, line, line)) {
      const auto stress = stress_of(cell);
      const std::array<double, 5> parts{stress[0], stress[1], stress[2], current_of(cell)[0], stress[6]};
      for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += tau * 0.09 * parts[k];
    }
    return sums;
  };
  const auto before = integrals(0.3);
  const auto after = integrals(1);
  CHECK_CLOSE(after[0], exact.totals(1).energy, 1e-4);
  CHECK(largest_gap<2>({after[1], after[2]}, {before[1], before[2]}) < 1e-4 * before[0]);
  CHECK(before[1] > 0.2 * before[0]);
  CHECK_CLOSE(after[3], before[3], 1e-4);
  CHECK_CLOSE((exact.totals(0.98).energy - exact.totals(1.02).energy) / 0.04, after[4], 1e-3);
}

TEST_CASE("a rotation and a shift of the profile do the same to the result") {
  const std::complex<double> turn = std::polar(1.0, 0.7);
  const std::complex<double> shift(0.83, -0.41);
  const auto moved = [&](double x, double y) {
    const std::complex<double> z = (std::complex<double>(x, y) - shift) / turn;
    return two_lumps(z.real(), z.imag());
  };
  const Mixture plasma = conformal_quarks(0.15);
  const auto plain = plasma.solve_transverse(transverse::Profile(0.1, transverse::Square{7}, two_lumps), {2});
  const auto other = plasma.solve_transverse(transverse::Profile(0.1, transverse::Square{8}, moved), {2});
  transverse::Totals want = plain.totals(2);
  CHECK(std::abs(want.v3) > 2e-3);
  want.eps_p *= turn * turn;
  want.v2 *= turn * turn;
  want.v3 *= std::pow(turn, 3);
  want.v4 *= std::pow(turn, 4);
  CHECK(largest_gap(other.totals(2), want) < 1e-4);
  CHECK(std::abs(other.geometry().eps3 - plain.geometry().eps3 * std::pow(turn, 3)) < 1e-6);
  const std::complex<double> place = turn * std::complex<double>(1.1, 0.4) + shift;
  const auto here = stress_of(plain.at(2, 1.1, 0.4));
  const auto there = stress_of(other.at(2, place.real(), place.imag()));
  CHECK(std::abs(there[0] - here[0]) < 1e-4 * plain.peak(2));
  CHECK(std::abs(std::complex<double>(there[1], there[2]) - turn * std::complex<double>(here[1], here[2])) <
        1e-4 * plain.peak(2));
}

TEST_CASE("a scaling at fixed opacity changes nothing") {
  const auto scaled = [](double length, double height) {
    const transverse::Profile profile(0.05 * length, transverse::Square{7 * length},
                                      [=](double x, double y) { return height * two_lumps(x / length, y / length); });
    const auto exact = with_opacity(5, profile).solve_transverse(profile, {2.5 * length}, totals_alone());
    transverse::Totals totals = exact.totals(2.5 * length);
    totals.energy /= exact.geometry().energy_per_rapidity;
    totals.transverse_energy /= exact.geometry().energy_per_rapidity;
    return totals;
  };
  const transverse::Totals usual = scaled(1, 1);
  CHECK(largest_gap(scaled(1e-3, 1e12), usual) < 1e-5);
  CHECK(largest_gap(scaled(700, 1e-9), usual) < 1e-5);
}

TEST_CASE("values on a grid are the function that they were taken from") {
  const Mixture plasma = conformal_quarks(0.2);
  const auto u_x = [](double x, double y) { return 0.3 * std::tanh(x) + 0.05 * y; };
  const auto want =
      plasma.solve_transverse(transverse::Profile(0.2, transverse::Square{7}, two_lumps).with_velocity(u_x, 0.1), {1});
  const transverse::Grid grid{45, 36, 0.3, 0.35, -6.5, -6};
  std::vector<double> values;
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column)
      values.push_back(two_lumps(0.3 * column - 6.5, 0.35 * row - 6));
  }
  const auto got = plasma.solve_transverse(transverse::Profile(0.2, grid, values).with_velocity(u_x, 0.1), {1});
  CHECK(largest_gap(got.totals(1), want.totals(1)) < 1e-4);
  CHECK(largest_gap(stress_of(got.at(1, 1.3, -0.4)), stress_of(want.at(1, 1.3, -0.4))) < 1e-4 * want.peak(1));

  const auto wave = [](double x, double y) { return 9 + 4 * std::cos(full_circle * (x + 2 * y) / 4 + 1); };
  const auto periodic =
      plasma.solve_transverse(transverse::Profile(0.2, transverse::Square{2}, wave).with_periodic_boundaries(), {1});
  const auto on_cells = plasma.solve_transverse(
      transverse::Profile(0.2, transverse::Grid{9, 8, 4.0 / 9, 0.25, 3, -1}, wave).with_periodic_boundaries(), {1});
  CHECK(largest_gap(stress_of(on_cells.at(1, 0.3, 5.1)), stress_of(periodic.at(1, 0.3, 5.1))) <
        1e-4 * periodic.peak(1));
}

TEST_CASE("distributions of the energy and of a charge are the fluid that they belong to") {
  const auto doppler = [](double phi, double v_z) { return 1.25 - 0.75 * std::sqrt(1 - v_z * v_z) * std::sin(phi); };
  const auto wave = [](double x, double /*y*/) { return 2 + std::sin(full_circle * x / 4); };
  const auto boosted = [&](int power) {
    return [=](double x, double y, double phi, double v_z) {
      return wave(x, y) / (2 * full_circle * std::pow(doppler(phi, v_z), power)) * (power == 4 ? 1 : 0.1);
    };
  };
  const auto by_direction = transverse::Profile::from_distribution(1, transverse::Square{2}, boosted(4))
                                .with_charge_distribution("B", boosted(3));
  const auto fluid = transverse::Profile(1, transverse::Square{2}, wave)
                         .with_density("B", [&](double x, double y) { return 0.1 * wave(x, y); })
                         .with_velocity(0, 0.75)
                         .with_anisotropy(0);
  const Mixture plasma = conformal_quarks(0.2);
  const auto got = plasma.solve_transverse(by_direction.with_periodic_boundaries(), {2});
  const auto want = plasma.solve_transverse(fluid.with_periodic_boundaries(), {2});
  CHECK(largest_gap(stress_of(got.at(2, 0.4, 0)), stress_of(want.at(2, 0.4, 0))) < 1e-4 * want.peak(2));
  CHECK(largest_gap(current_of(got.at(2, 0.4, 0)), current_of(want.at(2, 0.4, 0))) < 1e-5);
  CHECK_CLOSE(got.opacity(), want.opacity(), 1e-3);
}

TEST_CASE("the totals of a profile with a cusp converge") {
  const auto cone = [](double x, double y) { return 30 * std::exp(-1.5 * std::hypot(x, 1.2 * y)); };
  const auto exact =
      massless_quarks(ConstantRelaxation{1e12})
          .solve_transverse(transverse::Profile(0.1, transverse::Square{12}, cone), {0.3}, totals_alone(1e-3));
  CHECK_CLOSE(exact.totals(0.3).energy, 0.1 * 30 * full_circle / (1.5 * 1.5 * 1.2), 1e-3);
}

TEST_CASE("a grid whose values are cut off, as those of a peripheral event are, converges and keeps its energy") {
  const auto cut = [](double x, double y) { return std::hypot(x - 0.7, y) < 2.65 ? 50 * bell(2 * x, 2 * y) : 0; };
  const transverse::Profile event(0.05, transverse::Grid::centred(40, 40, 0.2), cut);
  const auto exact = conformal_quarks(0.2).solve_transverse(event, {0.05, 1});
  CHECK_CLOSE(exact.totals(0.05).energy, exact.geometry().energy_per_rapidity, 1e-5);
  CHECK(std::abs(exact.at(0.05, -1.9, 0.1).energy_density - cut(-1.9, 0.1)) < 1e-4 * exact.peak(0.05));
  CHECK(largest_gap(conformal_quarks(0.2).solve_transverse(event, {1}, totals_alone()).totals(1), exact.totals(1)) <
        1e-4);
  CHECK_ERROR(InvalidParameter, conformal_quarks(0.2).solve_transverse(event, {1}, 1e-6), "too rough");
}

TEST_CASE("a mixture in float has the same solution") {
  const KineticMixture narrow{ConformalRelaxation{0.2F}, Quarks<FermiDirac, float>{0}, Gluons<BoseEinstein, float>{}};
  const auto profile =
      transverse::Profile(0.3, transverse::Square{7}, two_lumps).with_density("B", [](double x, double y) {
        return 0.1 * two_lumps(x, y);
      });
  const auto got = narrow.solve_transverse(profile, {1}, 1e-3);
  const auto want = conformal_quarks(0.2).solve_transverse(profile, {1}, 1e-3);
  CHECK(largest_gap(got.totals(1), want.totals(1)) < 1e-5);
  CHECK_CLOSE(got.at(1, 0.5, 0).chemical_potential("B"), want.at(1, 0.5, 0).chemical_potential("B"), 1e-4);
}
