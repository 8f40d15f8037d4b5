#include <cstdio>
#include <cstring>
#include <kinmix/io/equation_of_state_file.hpp>

#include "support/checks.hpp"
#include "support/random.hpp"

namespace {

using kinmix::equations_of_state::Jet;
using kinmix::equations_of_state::parse_table;

Jet<> lattice(double temperature) { return kinmix::equations_of_state::HotQcd{}(Jet<>{temperature, 1}); }

// E, P, s and T with six digits, in uneven steps from 0.11 to 0.8 GeV.
std::string lattice_table(int rows) {
  testing::Random random(1);
  std::string text;
  for (int i = 0; i < rows; ++i) {
    const double t = 0.11 * std::pow(0.8 / 0.11, (i + random.uniform(0, 0.5)) / rows);
    const auto p = lattice(t);
    std::array<char, 80> line{};
    text.append(line.data(), static_cast<std::size_t>(std::snprintf(line.data(), line.size(), "%.5e %.5e %.5e %.5e\r\n",
                                                                    t * p.slope - p.value, p.value, p.slope, t)));
  }
  return text;
}

// Temperatures from 0.105 to 0.8 GeV, spaced in one of the ways that real tables are.
std::vector<double> spaced(int way, int rows, testing::Random& random) {
  std::vector<double> result;
  for (int i = 0; i < rows; ++i) {
    const double even = static_cast<double>(i) / (rows - 1);
    const double u = way == 3 ? (i + random.uniform(0, 0.9)) / rows : even;
    const std::array<double, 5> temperatures{
        0.105 + 0.695 * u, 0.105 * std::pow(0.8 / 0.105, u),
        std::pow(std::pow(0.105, 4) + (std::pow(0.8, 4) - std::pow(0.105, 4)) * u, 0.25),  // Nearly even in E.
        0.105 + 0.695 * u, 0.3 + 0.5 * std::pow(1.73 * u - 0.73, 3)};                      // Crowded at one T.
    result.push_back(temperatures.at(static_cast<std::size_t>(way)));
  }
  return result;
}

// The columns P and T with so many digits, or as doubles if that is 0.
std::string written(const std::vector<double>& temperatures, int digits) {
  std::string bytes;
  for (const double t : temperatures) {
    const std::array<double, 2> row{lattice(t).value, t};
    std::array<char, 80> line{};
    std::memcpy(line.data(), row.data(), sizeof row);
    const auto length = digits == 0 ? sizeof row
                                    : static_cast<std::size_t>(std::snprintf(line.data(), line.size(), "%.*g %.*g\n",
                                                                             digits, row[0], digits, row[1]));
    bytes.append(line.data(), length);
  }
  return bytes;
}

}  // namespace

TEST_CASE("one smooth pressure gives the same curve, however it is tabulated") {
  testing::Random random(2);
  for (int trial = 0; trial < 30; ++trial) {
    const int way = trial % 5;
    const int digits = std::array{0, 12, 8}.at(static_cast<std::size_t>(trial % 3));
    const auto rows = static_cast<int>(random.log_uniform(way == 2 ? 20000 : 400, 60000));
    auto temperatures = spaced(way, rows, random);
    if (random.chance(0.5)) std::reverse(temperatures.begin(), temperatures.end());
    CAPTURE(way);
    CAPTURE(digits);
    CAPTURE(rows);
    const auto table = parse_table(written(temperatures, digits), "eos", {"P", "T"});
    CHECK(table.lowest_temperature() < 0.11);
    CHECK(table.highest_temperature() > 0.79);
    double slope = 0;
    double curvature = 0;
    for (double t = 0.12; t < 0.75; t *= 1.02) {
      slope = std::max(slope, testing::relative_error(table(Jet<>{t, 1}).slope, lattice(t).slope));
      curvature = std::max(curvature, testing::relative_error(table(Jet<>{t, 1}).curvature, lattice(t).curvature));
    }
    // Each derivative of a curve whose features are a tenth of T wide costs up to two digits.
    CHECK(slope < (digits == 8 ? 1e-5 : 1e-7));
    CHECK(curvature < (digits == 8 ? 1e-3 : 1e-5));
  }
}

TEST_CASE("a binary table needs all its columns, and takes units") {
  using kinmix::FileError;
  testing::Random random(1);
  const std::string bytes = written(spaced(0, 200, random), 0);
  CHECK_ERROR(FileError, parse_table(bytes), "binary", "--eos-columns");
  CHECK_ERROR(FileError, parse_table(bytes, "eos", {"E", "P", "T"}), "3200 bytes", "rows of 3");
  CHECK_ERROR(kinmix::InvalidParameter, parse_table(bytes, "eos", {"P", "s"}), "must include T and P");
  CHECK_CLOSE(parse_table(bytes, "eos", {"P [1/fm^4]", "T"})(Jet<>{0.3, 1}).value,
              lattice(0.3).value * kinmix::hbar_c(), 1e-9);
}

TEST_CASE("a table that is too coarse for zeta still serves a fluid") {
  testing::Random random(1);
  const std::string text = written(spaced(0, 24, random), 6);
  CHECK_ERROR(kinmix::FileError, parse_table(text, "eos", {"P", "T"}), "too coarse", "fluid");
  const auto table = parse_table(text, "eos", {"P", "T"}, kinmix::equations_of_state::Use::fluid);
  CHECK_CLOSE(table(Jet<>{0.2, 1}).slope, lattice(0.2).slope, 1e-2);
}

TEST_CASE("a table with six digits gives the entropy and the speed of sound") {
  for (const int rows : {150, 2000, 100000}) {
    CAPTURE(rows);
    const auto table = parse_table(lattice_table(rows), "eos", {"E", "P", "s", "T"});
    CHECK(table.largest_deviation() < 1e-4);
    CHECK(table.largest_deviation() > 1e-6);
    for (const double t : {0.12, 0.15, 0.2, 0.5, 0.7}) {
      CHECK_CLOSE(table(Jet<>{t, 1}).slope, lattice(t).slope, 5e-5);
      CHECK_CLOSE(table(Jet<>{t, 1}).curvature, lattice(t).curvature, 2e-3);
    }
  }
}

TEST_CASE("a table may have a header, units, a row at zero, and any direction") {
  std::string text = "# P [1/fm^4]; T [MeV]\n";
  for (int mev = 600; mev >= 110; mev -= 5)
    text += kinmix::format_number(lattice(mev / 1e3).value / kinmix::hbar_c()) + ";" + std::to_string(mev) + "\n";
  const auto table = parse_table(text + "0;0\n");
  CHECK(table.lowest_temperature() == 0.11);
  CHECK_CLOSE(table(Jet<>{0.163, 1}).curvature, lattice(0.163).curvature, 1e-4);
}

TEST_CASE("a bad table is refused with its row") {
  const auto table = [](int rows, double step, const std::function<double(double)>& pressure) {
    std::string text = "T,P\n";
    for (int i = 0; i < rows; ++i)
      text += kinmix::format_number(0.11 + i * step) + "," + kinmix::format_number(pressure(0.11 + i * step)) + "\n";
    return parse_table(text);
  };
  using kinmix::FileError;
  CHECK_ERROR(FileError, table(50, 0.01, [](double t) { return std::abs(t - 0.3) < 1e-3 ? 1e-3 : t; }), "line 21",
              "not monotonic");
  CHECK_ERROR(FileError, table(50, 0.01, [](double t) { return std::pow(t, 1.5); }), "line 2", "outside (0, 1)");
  CHECK_ERROR(FileError, table(8, 0.05, [](double t) { return lattice(t).value; }), "too coarse", "8 temperatures");
  CHECK_ERROR(FileError, table(20, 0.06, [](double t) { return lattice(t).value; }), "line ", "too coarse");
  CHECK_ERROR(FileError, parse_table("1 2 3 4\n"), "--eos-columns");
}

namespace {

// A header, and a row from each temperature between 0.11 and 0.5 GeV.
template <class Row>
std::string tabulated(std::string text, const Row& row) {
  for (int i = 0; i < 200; ++i) text += '\n' + row(0.11 + 0.002 * i);
  return text;
}

}  // namespace

TEST_CASE("a table may have P/T^4, and its E and s must be those of P") {
  using kinmix::FileError;
  using kinmix::detail::message;
  const double cube = std::pow(kinmix::hbar_c(), 3);
  const auto scaled = [&](double t) {
    const auto p = lattice(t);
    return message({1000 * t, " ", p.value * cube / std::pow(t, 4), " ", p.slope * cube / std::pow(t, 3), " 7"});
  };
  for (const char* header : {"# T/MeV p/T^4 s/T^3 I", "T[MeV] P/T**4 s/T3 I", "T(MeV) P_over_T4 s/(T^3) I"}) {
    const auto table = parse_table(tabulated(header, scaled));
    CHECK_CLOSE(table(Jet<>{0.3, 1}).value, lattice(0.3).value, 1e-8);
    CHECK(table.warnings() == std::vector<std::string>{"table: these columns are not used: I"});
  }
  CHECK_ERROR(FileError, parse_table(tabulated("T[MeV] P/T^4 E/T^4 I", scaled)), "column E", "swapped");
  CHECK(parse_table(lattice_table(200), "eos", {"E", "P", "s", "T"}).warnings().empty());
  CHECK_ERROR(FileError, parse_table(lattice_table(200), "eos", {"P", "E", "s", "T"}), "column E", "swapped");
  CHECK_ERROR(FileError, parse_table(lattice_table(200), "eos", {"-", "P[1/fm^4]", "s", "T"}), "column s", "units");
}

TEST_CASE("a table with a charge, or with a first-order transition, is refused as such") {
  using kinmix::FileError;
  using kinmix::detail::message;
  const auto at = [](double mu) { return [mu](double t) { return message({t, ",", mu, ",", lattice(t).value}); }; };
  CHECK(parse_table(tabulated("T,mu_B,P", at(0))).warnings().empty());
  for (const char* header : {"T,mu_B,P", "T,muB/T,P", "T,n_B,P", "T,mu [MeV],P"})
    CHECK_ERROR(FileError, parse_table(tabulated(header, at(0.2))), "line 2, column 2", "zero net charge");
  const auto twice = [](double t) { return message({t, ",", lattice(t).value, "\n", t, ",", 1.5 * lattice(t).value}); };
  CHECK_ERROR(FileError, parse_table(tabulated("T,P", twice)), "not monotonic");
  const auto bag = [](double t) {
    return message({t, ",", std::max(50 * std::pow(t, 4), 600 * std::pow(t, 4) - 0.45)});
  };
  CHECK_ERROR(FileError, parse_table(tabulated("T,P", bag)), "T = 0.17", "first-order transition");
}
