#include <cstdio>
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

}  // namespace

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
