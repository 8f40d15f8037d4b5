#include <algorithm>
#include <kinmix/io/finite_density_file.hpp>

#include "support/checks.hpp"
#include "support/dense_matter.hpp"
#include "support/random.hpp"

using namespace kinmix;
using namespace testing;
using equations_of_state::FiniteDensityTable;
using equations_of_state::parse_finite_density_table;

namespace {

// How far a viscous flow through the crossover ends from that of the law which the table was made from.
double flow_error(const FiniteDensityTable& table, const DenseLaw& law, const ChargeValues<>& potentials) {
  const auto end = [&](const codes::Fluid<>& fluid) {
    return fluid.solve_hydro(usual_israel_stewart(), fluid.state(1, fluid.equilibrium(0.3, potentials)), 25).at(25);
  };
  return dense_distance(end({table, 0.08, 0}), end({law, 0.08, 0}));
}

DenseLaw crossover_times(const std::function<Dual(const Dual&, const Dual&)>& factor) {
  return {{"B"}, [factor](const Dual& t, const Duals& mu) { return crossover()(t, mu) * factor(t, mu[0]); }};
}

}  // namespace

TEST_CASE("one smooth P gives the same flow from any grid, to what its digits allow") {
  testing::Random random(1);
  for (const auto& [layout, allowed] : {std::pair{GridLayout{}, 1e-7},
                                        {{0.01, 0.05, 0, "%.17g", false}, 1e-5},
                                        {{0.002, 0.01, 0, "%.6f", true}, 1e-5},
                                        {{0.002, 0.01, 0, "%.6g", false}, 1e-4},
                                        {{0.004, 0.03, -0.6, "%.9e", false}, 1e-6},
                                        {{0.005, 0.02, 0.04, "%.9f", true}, 1e-6},
                                        {{0.002, 0.01, 0, "%.4g", true}, 3e-3}}) {
    const std::string digits = layout.format;
    CAPTURE(digits);
    auto rows = grid_rows(crossover(), layout);
    for (std::size_t k = rows.size(); k > 1; --k)
      std::swap(rows[k - 1], rows[static_cast<std::size_t>(random.below(static_cast<int>(k)))]);
    const auto table = parse_finite_density_table(table_of(layout.is_scaled ? "T mu_B P/T^4" : "T muB P", rows));
    CHECK(flow_error(table, crossover(), {{"B", 0.45}}) < allowed);
    CHECK(table.largest_deviation() < 3 * allowed);
    CHECK(table.lowest_potential(0) == doctest::Approx(layout.lowest_potential > 0 ? 0.04 : -0.6));
    if (layout.lowest_potential <= 0) CHECK(flow_error(table, crossover(), {{"B", -0.45}}) < allowed);
  }
}

TEST_CASE("so do its Taylor coefficients") {
  const ChargeValues<> potentials{{"B", 0.5}, {"Q", -0.1}, {"S", 0.2}};
  for (const auto& [format, step, allowed] :
       {std::tuple{"%.15g", 0.004, 1e-7}, {"%.6f", 0.001, 2e-5}, {"%.5e", 0.005, 2e-4}, {"%.3f", 0.001, 1e-2}}) {
    const std::string digits = format;
    CAPTURE(digits);
    const auto table = parse_finite_density_table(taylor_table(format, step));
    CHECK(table.charges() == std::vector<std::string>{"B", "Q", "S"});
    CHECK(flow_error(table, taylor_law(), potentials) < allowed);
  }
}

TEST_CASE("a coefficient may be written in words") {
  std::vector<equations_of_state::Column> columns{{"T", {}}, {"P/T^4", {}}, {"Chi2 B", {}}};
  for (int t = 100; t <= 400; t += 10) {
    columns[0].values.push_back(t / 1000.0);
    columns[1].values.push_back(4);
    columns[2].values.push_back(0.3);
  }
  const auto state = codes::Fluid(FiniteDensityTable(columns), 0, 0).equilibrium(0.2, {{"B", 0.1}});
  CHECK_CLOSE(state.charges[0].density, 0.3 * 0.2 * 0.2 * 0.1 / std::pow(hbar_c(), 3), 1e-9);
}

TEST_CASE("arrays and units are read as a file's columns are, and further columns are checked") {
  std::vector<equations_of_state::Column> columns{{"T[MeV]", {}}, {"mu_B[MeV]", {}}, {"P[MeV/fm^3]", {}},
                                                  {"n_B", {}},    {"mu_S", {}},      {"cs2", {}}};
  const codes::Fluid fluid{crossover(), 0, 0};
  for (int t = 120; t <= 400; t += 5) {
    for (int mu = 0; mu <= 400; mu += 25) {
      const auto s = fluid.equilibrium(t / 1000.0, {{"B", mu / 1000.0}});
      const std::array<double, 6> row{1.0 * t, 1.0 * mu, 1000 * s.pressure, s.charges[0].density, 0, 0.3};
      for (std::size_t k = 0; k < row.size(); ++k) columns[k].values.push_back(row[k]);
    }
  }
  const FiniteDensityTable table(columns);
  CHECK(table.warnings() == std::vector<std::string>{"table: these columns are not used: cs2"});
  CHECK(dense_distance(codes::Fluid(table, 0, 0).landau_match(2, {{"B", 0.3}}), fluid.landau_match(2, {{"B", 0.3}})) <
        1e-7);
  CHECK(codes::Fluid(table, 0, 0).landau_match(2).charges[0].chemical_potential == 0);
  CHECK_ERROR(NoEquilibriumError, codes::Fluid(table, 0, 0).equilibrium(0.2, {{"B", -0.41}}), "begins at -0.4");
  CHECK_CLOSE(table(0.2F, std::vector{0.1F}).curvature(0, 1), table(0.2, std::vector{0.1}).curvature(0, 1), 1e-5);

  const auto changed = [&](const auto& change) {
    auto other = columns;
    change(other);
    return FiniteDensityTable(other);
  };
  CHECK(changed([](auto& c) { c[1].heading = "Mu B [MeV]"; }).charges() == std::vector<std::string>{"B"});
  CHECK_ERROR(FileError, changed([](auto& c) { c[3].heading = "n_B/T^3"; }), "column n_B", "dP/dmu", "other units");
  CHECK_ERROR(FileError, changed([](auto& c) { c[2].values[40] = NAN; }), "line 41", "P is nan");
  CHECK_ERROR(FileError, changed([](auto& c) { c[4].values[3] = 1; }), "column 5", "second");
  CHECK_ERROR(FileError, changed([](auto& c) { c[1].heading = "mu_B/T"; }), "ratio");
  CHECK_ERROR(InvalidParameter, changed([](auto& c) { c[1].values.pop_back(); }), "length of the column mu_B");
}

TEST_CASE("a table that no smooth surface follows is refused with the place") {
  const auto read = [](const auto& factor, const GridLayout& layout) {
    return parse_finite_density_table(table_of("T mu_B P/T^4", grid_rows(crossover_times(factor), layout)));
  };
  const auto critical = [](const Dual& t, const Dual& mu) {
    return 1 + 0.1 * pow(pow((t - 0.1451) / 0.15, 2) + pow((mu * mu - 0.16) / 0.4, 2), 2.0 / 3);
  };
  CHECK_ERROR(FileError, read(critical, {}), "near T = 0.14", "mu_B = 0.4", "critical point");
  CHECK_ERROR(FileError, read(critical, {0.001, 0.01, 0, "%.7f"}), "near T = 0.14", "mu_B = 0.4", "critical point");
  CHECK_ERROR(FileError, read([](const Dual& t, const Dual& mu) { return 1 + abs(t + 0.1 * mu * mu - 0.19); }, {}),
              "near T = 0.1", "first order");
  CHECK_ERROR(FileError, read([](const Dual& t, const Dual& /*mu*/) { return 1 + 2 * abs(t - 0.1813); }, {}),
              "near T = 0.1", "first order");
}

TEST_CASE("what is no such table is refused by its cause") {
  const auto grid = [](const auto& change) {
    auto rows = grid_rows(crossover(), {0.02, 0.1});
    change(rows);
    return parse_finite_density_table(table_of("T mu_B P/T^4", rows));
  };
  CHECK_ERROR(FileError, grid([](auto& rows) { rows.erase(rows.begin() + 8); }),
              "no row for T = 0.1 GeV and mu_B = 0.1");
  CHECK_ERROR(FileError, grid([](auto& rows) { rows.push_back(rows[0]); }), "those of line 2 again");
  CHECK_ERROR(FileError, grid([](auto& rows) { rows.resize(70); }), "10 temperatures");

  std::string energy_grid = "e n_B P T mu_B\n";
  for (int k = 0; k < 400; ++k)
    energy_grid += formatted("1 1 1 %.9g ", 0.1 + k * 1e-3) + formatted("%.9g\n", 0.1 + std::sqrt(k) * 1e-2);
  CHECK_ERROR(FileError, parse_finite_density_table(energy_grid), "grid of E and n", "NEOS");
  CHECK_ERROR(FileError, parse_finite_density_table("e n_B P\n1 0 0.3\n2 0 0.6\n"), "NEOS");
  CHECK_ERROR(FileError, equations_of_state::parse_table("0 0.0018\n0.0003 0.0003 12 499\n1e-4 2e-4 3e-4\n"), "NEOS");

  const auto taylor = [](const std::string& from, const std::string& to) {
    std::string text = taylor_table("%.6f", 0.01);
    return parse_finite_density_table(text.replace(text.find(from), from.size(), to));
  };
  CHECK_ERROR(FileError, taylor("chi31_BS", "chi31_B_S"), "column 9", "names no Taylor coefficient");
  CHECK_ERROR(FileError, taylor("chi11_BS", "chi11_QB"), "column 7", "repeats column 6");
  CHECK_ERROR(FileError, taylor("chi2_S", "chi4_S"), "needs chi2_S");
  CHECK_ERROR(FileError, taylor("\n0.09 ", "\n0.08 "), "line 3", "repeats line 2");
  CHECK_ERROR(FileError, parse_finite_density_table("T P\n0.1 1\n0.2 2\n"), "needs a chemical potential");
}
