// Tables as people and programs really write them.
#include <kinmix/io/code_output.hpp>
#include <kinmix/io/hydro_file.hpp>
#include <kinmix/io/species_file.hpp>

#include "support/checks.hpp"

namespace {

using Names = std::vector<std::string>;

bool warns(const Names& warnings, const char* words) {
  return std::any_of(warnings.begin(), warnings.end(),
                     [&](const auto& one) { return one.find(words) != std::string::npos; });
}

}  // namespace

TEST_CASE("headers are read with numbers, labels, units after a slash, and another delimiter than the rows") {
  for (const char* text :
       {"# 1:tau 2:T\n0.5 0.3\n1 0.25\n", "# 0: tau  1: T\n0.5 0.3\n1 0.25\n",
        "# (1) tau (2) T [MeV]\n0.5 300\n1 250\n", "#1=tau,2=T\n0.5,0.3\n1,0.25\n",
        "# columns: tau T\n0.5 0.3\n1 0.25\n", "# Columns: tau, T\n0.5 0.3\n1 0.25\n", "tau,T\n0.5 0.3\n1 0.25\n",
        "# tau\tT\n0.5  0.3\n# tau\tT\n1  0.25\n", "tau T\n0.5,0.3\n1,0.25\n", "tau;T\n0,5 0,3\ntau;T\n1 0,25\n",
        "tau/fm T/MeV\n0.5 300\n1 250\n", "\"tau\" \"T\"\n\"3\" 0.5 0.3\n\"7\" 1 0.25\n",
        "\"\",\"tau\",\"T\"\n\"a\",0.5,0.3\n\"b\",1,0.25\n", "tau T\n0.5 0.3\n# second part\n1 0.25\n"}) {
    CAPTURE(std::string(text));
    const auto file = kinmix::parse_hydro_file(text);
    CHECK(file.times == std::vector{0.5, 1.0});
    CHECK(file.columns.at(0).values == std::vector{0.3, 0.25});
    CHECK(file.warnings.empty());
  }
  CHECK(kinmix::parse_hydro_file("tau bulk\n1 -1.0E-400\n").columns[0].values[0] == 0);
  CHECK_ERROR(kinmix::FileError, kinmix::parse_hydro_file("tau bulk\n1 1.0E+400\n"), "not a finite number");
  CHECK_ERROR(kinmix::FileError, kinmix::parse_hydro_file("tau T\n1 0.3 20\n2 0.25 8\n"), "3 cells");
  CHECK_ERROR(kinmix::FileError, kinmix::parse_hydro_file("\x1F\x8B\x08 packed"), "gzip");
}

TEST_CASE("text below the rows is skipped with a warning, and a damaged row is not") {
  for (const Names& columns : {Names{}, Names{"tau", "T"}}) {
    const auto file = kinmix::parse_hydro_file("tau T\n0.5 0.3\n1 0.25\n\nFinished in 3 s\nBye\n", "run", columns);
    CHECK(file.times == std::vector{0.5, 1.0});
    CHECK(warns(file.warnings, "'Finished in 3 s'"));
    for (const std::string last : {"nan nan", "***** 0.2", "2", "x2 0.2", "stop here\n2 0.2"})
      CHECK_ERROR(kinmix::FileError, kinmix::parse_hydro_file("tau T\n0.5 0.3\n" + last, "run", columns), "line 3");
  }
  for (const std::string first : {"nan", "-inf", "*****"})
    CHECK_ERROR(kinmix::FileError, kinmix::parse_hydro_file(first + " 0.5\n0.2 1\n", "run", {"T", "tau"}), "line 1");
  const std::string species = "name,mass,degeneracy,statistics\ngas,0,1,bose\n";
  CHECK(warns(kinmix::parse_species(species + "Taken from the review").warnings, "Taken from"));
  CHECK_ERROR(kinmix::FileError, kinmix::parse_species(species + "gluon"), "line 3");
}

TEST_CASE("a header that changes within a file is refused") {
  for (const Names& columns : {Names{}, Names{"tau", "T"}}) {
    for (const std::string later : {"# T tau", "# tau E", "# tau T[MeV]", "tau T[MeV]", "# 1:T 2:tau", "# fm MeV"}) {
      CAPTURE(later);
      CHECK_ERROR(kinmix::FileError,
                  kinmix::parse_hydro_file("# tau T\n0.5 0.3\n" + later + "\n1 0.25\n", "run", columns), "line 3",
                  "header changes");
    }
  }
}

TEST_CASE("a column t is the temperature only if it cannot be a time") {
  using kinmix::parse_hydro_file;
  for (const char* text : {"tau,t,E\n1,1,5\n2,2,3\n", "tau,t,E\n1,1.54,5\n2,3.08,3\n", "tau,t,E\n1,0,5\n2,1,3\n",
                           "tau,t[fm],E\n1,0.1,5\n2,0.1,3\n"}) {
    const auto file = parse_hydro_file(text);
    CHECK(file.columns.size() == 1);
    CHECK(file.ignored == Names{"t"});
  }
  CHECK(parse_hydro_file("tau,t,T\n1,0.1,0.3\n").columns.at(0).values[0] == 0.3);
  CHECK_ERROR(kinmix::FileError, parse_hydro_file("tau,t\n1,1\n2,2\n"), "looks like a time");
  const auto lower = parse_hydro_file("tau,t\n0.1,0.5\n2,0.2\n");
  CHECK(lower.columns.at(0).quantity == kinmix::Quantity::temperature);
  CHECK(warns(lower.warnings, "taken for the temperature"));
}

TEST_CASE("the sizes of a grid are no row, even where they are as wide as one") {
  using namespace kinmix::codes;
  const auto read = [](const std::string& first) {
    return parse_output(first + "\n-1 -1 2.5\n-1 1 2.5\n1 -1 2.5\n1 1 2.5\n", "run", Space::transverse_plane,
                        {"x", "y", "E"}, 1.0);
  };
  CHECK(read("2 2 1").events.size() == 4);
  CHECK(warns(read("2 2 1").warnings, "sizes of the grid"));
  CHECK_ERROR(kinmix::FileError, read("101 101 1"), "line 1", "sizes of a grid");
  CHECK(kinmix::parse_hydro_file("tau E\n2 8\n3 4.6\n4 3.2\n").times.size() == 3);
}

TEST_CASE("a photon under another code is no hadron") {
  const std::string pion = "111 pi0 0.135 0 1 0 0 0 0 3 0 0\n";
  const auto music = kinmix::parse_species("10022 decay_photon 0 0 2 0 0 0 0 1 0 0\n" + pion);
  CHECK(music.rows.size() == 1);
  CHECK(warns(music.warnings, "decay_photon"));
  const auto fist = kinmix::parse_species(
      "221221 gamma2 1 0 2 -1 0 0 0 0 0 0 0 0\n111 pi0 1 0 1 -1 0 0 0 0 0 0 0 0\n21 g 1 0 16 -1 0 0 0 0 0 0 0 0\n");
  CHECK(warns(fist.warnings, "count in the gas: gamma2;"));
  CHECK(fist.hadrons_only().rows.size() == 1);
  CHECK(fist.hadrons_only().rows[0].particle.name == "pi0");
  CHECK(warns(kinmix::parse_species("name,mass,degeneracy,statistics\nphoton,0,2,bose\n").hadrons_only().warnings,
              "no PDG codes"));
}
