// Events of TRENTo and tables on a grid.
#include <kinmix/io/transverse/profile_file.hpp>

#include "support/checks.hpp"

namespace {

const std::string event_rows = "0 1 2\n3 4 5\n0 0 1e-400\n";
const std::string event_header = "# event 7\n# b     = 1.5\n# npart = 3\n# mult  = 0.6\n# e2    = 0.4\n";

kinmix::transverse::ProfileFile profile_in(const std::string& text, std::optional<double> step = std::nullopt) {
  return kinmix::transverse::parse_profile(text, "start", 0.5, 3, step);
}

std::vector<double> density_in(const kinmix::transverse::ProfileFile& file, std::size_t index = 0) {
  return unwrap(file.profile).densities.at(index).at_rest({});
}

}  // namespace

TEST_CASE("an event of TRENTo is read with or without its header") {
  for (const auto& file : {profile_in(event_header + event_rows), profile_in(event_rows, 0.2),
                           profile_in(event_header + "\r\n0\t1 2 \r\n3 4 5\r\n0 0 0", 0.2)}) {
    CHECK(density_in(file) == std::vector<double>{0, 6, 12, 18, 24, 30, 0, 0, 0});
    CHECK_CLOSE(file.grid.step_y, 0.2, 1e-15);
    CHECK_CLOSE(file.grid.first_x, -0.2, 1e-15);
  }
  CHECK_ERROR(kinmix::FileError, profile_in(event_rows), "--profile-step");
  CHECK_ERROR(kinmix::FileError, profile_in(event_header + event_rows, 0.1), "step is 0.2 fm, and not 0.1");
  CHECK_ERROR(kinmix::FileError, profile_in(event_header + "0 1 2\n3 4\n0 0 0\n"), "line 7", "has 2 numbers");
  CHECK_ERROR(kinmix::FileError, profile_in(event_header + "0 1 2\n3 4 5\n"), "2 rows of 3");
  CHECK_ERROR(kinmix::FileError, profile_in("nan 1\n2 3\n", 0.1), "line 1, column 1", "'nan' is not a finite");
  CHECK_ERROR(kinmix::FileError, profile_in("0 1\n2 -3\n", 0.1), "line 2, column 2", "negative");
  CHECK_ERROR(kinmix::FileError, profile_in(event_header + event_rows + event_header + event_rows), "second event");
  CHECK_ERROR(kinmix::FileError, profile_in("# mult = -1\n1\n"), "line 1", "mult");
  CHECK_ERROR(kinmix::FileError, profile_in(event_header), "no numbers");
}

TEST_CASE("a table fills its grid in any order") {
  const auto file = profile_in(
      "y,x,E [MeV/fm^3],n_B,n_S,u_y,T\n"
      "1,0,4000,0.4,0,0,9\n1,0.333,5000,0.5,0,0,9\n1,0.667,6000,0.6,0,0.25,9\n"
      "0.5,0.667,3000,0.3,0,0,9\n0.5,0,1000,0.1,0,0,9\n0.5,0.333,2000,0.2,0,0,9\n");
  CHECK((file.grid.columns == 3 && file.grid.rows == 2 && file.grid.first_y == 0.5 && file.grid.step_y == 0.5));
  CHECK_CLOSE(density_in(file)[2], 9, 1e-15);
  CHECK(density_in(file, 1) == std::vector{0.1, 0.2, 0.3, 0.4, 0.5, 0.6});
  CHECK(unwrap(file.profile).densities.size() == 2);
  CHECK(unwrap(file.profile).u_y({}) == std::vector<double>{0, 0, 0, 0, 0, 0.25});
  CHECK(file.warnings == std::vector<std::string>{"start: not part of the profile: T"});

  const std::string square = "# x y E\n0 0 1\n0 1 1\n1 0 1\n1 1 1\n";
  CHECK_ERROR(kinmix::FileError, profile_in(square + "2 0 1\n"), "no row for x = 2, y = 1");
  CHECK_ERROR(kinmix::FileError, profile_in(square + "1 0 2\n"), "two rows for x = 1, y = 0");
  CHECK_ERROR(kinmix::FileError, profile_in(square + "2 0 1\n2 1 1\n4 0 1\n4 1 1\n"), "x goes from 2 to 4");
  CHECK_ERROR(kinmix::FileError, profile_in(square + "2 0 inf\n2 1 1\n"), "line 6, column 3");
  CHECK_ERROR(kinmix::FileError, profile_in("x E\n0 1\n1 1\n"), "column y");
  CHECK_ERROR(kinmix::FileError, profile_in("x y u_x\n0 0 1\n"), "no column E");
  CHECK_ERROR(kinmix::FileError, profile_in("tau x y E\n0.6 0 0 1\n"), "time 0.6");
}
