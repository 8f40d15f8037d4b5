#include <kinmix/io/hydro_file.hpp>

#include "support/checks.hpp"

TEST_CASE("the output of a hydrodynamics code is read") {
  for (const char* text :
       {"tau,T,step,P_L\n0.5,0.3,1,-2\n1,0.25,2,1e-3\n",
        "Run 7: T against tau\n# TAU [fm/c]  t[GeV]  step  PL\n 5.0D-1  3.0D-1  1  -2.\n 1.  .25  2  1.0-003\n",
        "P_L;step;T;tau\r\n−2;1;0,3;0,5\r\n;;;\r\n0,001;2;0,25;1\r\n"}) {
    CAPTURE(text);
    const auto file = kinmix::parse_hydro_file(text);
    CHECK(file.times == std::vector{0.5, 1.0});
    REQUIRE(file.columns.size() == 2);
    CHECK(file.columns[0].quantity == kinmix::Quantity::temperature);
    CHECK(file.columns[0].values == std::vector{0.3, 0.25});
    CHECK(file.columns[1].values == std::vector{-2.0, 1e-3});
    CHECK(file.ignored == std::vector<std::string>{"step"});
  }
}

TEST_CASE("output that cannot be scored is refused") {
  using kinmix::FileError;
  using kinmix::parse_hydro_file;
  CHECK_ERROR(FileError, parse_hydro_file("tau,T\n1,0.3\n2,NaN\n"), "line 3, column 2", "NaN");
  CHECK_ERROR(FileError, parse_hydro_file("T,tau\n0.3,1\n#DIV/0!,2\n"), "line 3, column 1", "#DIV/0!");
  CHECK_ERROR(FileError, parse_hydro_file("tau, T\n1, #N/A\n"), "line 2, column 2", "#N/A");
  CHECK_ERROR(FileError, parse_hydro_file("tau,T\n1,\n"), "line 2, column 2");
  CHECK_ERROR(FileError, parse_hydro_file("tau,T [K]\n1,300\n"), "line 1, column 2", "GeV");
  CHECK_ERROR(FileError, parse_hydro_file("tau,T,T\n1,1,0.3\n"), "column 3", "repeats");
  CHECK_ERROR(FileError, parse_hydro_file("tau,u\n1,0.3\n"), "no header");
}
