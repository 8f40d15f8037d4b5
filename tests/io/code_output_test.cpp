#include <kinmix/io/code_output.hpp>

#include "support/checks.hpp"

TEST_CASE("a code's output has formulas, further names and the rounding of its digits") {
  using namespace kinmix::codes;
  const Observable<> own{"own", [](const kinmix::gubser::Cell<>& cell) { return cell.tau; }};
  const auto output = parse_output("2\n1\n# x T[MeV] n a[GeV]\n0 300.50 1.25e-3 20\n1 20.25 2.50e-5 0.123456\n", "run",
                                   Space::uniform, {"x", "T", "n_B", own}, 1.5);
  CHECK(output.names() == std::vector<std::string>{"T", "n_B", "own"});
  CHECK(output.warnings == std::vector<std::string>{"run: 2 leading lines are shorter than the rows, and skipped"});
  CHECK(output.events[1].tau == 1.5);
  CHECK(output.events[1].x == 1);
  CHECK_CLOSE(output.columns[0].values[0], 0.3005, 1e-15);
  CHECK(output.columns[2].values[0] == 20);
  CHECK_CLOSE(output.columns[1].roundings[1], 5e-8, 1e-12);
  CHECK_CLOSE(output.columns[2].roundings[0], 5e-5, 1e-12);
  CHECK_CLOSE(parse_output("tau,E\n1,0.000243\n2,12.000000\n", "run", Space::uniform).columns[0].roundings[0], 5e-7,
              1e-12);
  CHECK(parse_output("tau,E,shear\n1,2.12345,0\n", "run", Space::uniform).columns[1].roundings[0] == 0);
  CHECK_ERROR(kinmix::FileError, parse_output("1 2 3\n4 5\n6 7 8\n", "run", Space::uniform, {"tau", "T"}), "line 2");
}
