#include <kinmix/io/species_file.hpp>

#include "support/checks.hpp"

namespace {

// All that a file says, as one line.
std::string digest(std::string_view bytes) {
  std::string text;
  for (const auto& row : kinmix::parse_species(bytes).rows) {
    const auto& particle = row.particle;
    text += kinmix::detail::message({particle.name, " ", particle.mass, " ", particle.degeneracy, " ",
                                     particle.statistics.occupation(1), " ", row.scale.value_or(-9), " ",
                                     row.anisotropy.value_or(-9)});
    for (const auto& charge : particle.charges) text += kinmix::detail::message({" ", charge.name, "=", charge.value});
    text += ";";
  }
  return text;
}

std::string utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

const std::string clean_species = "name,mass,degeneracy,statistics,xi,B\nq,0.003,12,fermi,-0.5,1/3\ng,0,16,bose,,0\n";

}  // namespace

TEST_CASE("a species file is read as it is written") {
  CHECK(digest(clean_species) ==
        "q 0.003 12 0.268941421369995 -9 -0.5 B=0.333333333333333;g 0 16 0.581976706869326 -9 -9 B=0;");
  const auto shapes = kinmix::parse_species(clean_species).distributions(kinmix::RomatschkeStrickland{0.2, 3});
  CHECK(shapes[0].anisotropy == -0.5);
  CHECK(shapes[1].anisotropy == 3);
}

TEST_CASE("files as people save them give the same species") {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): the long files are split on purpose
  const std::vector<std::string> variants{
      "\xEF\xBB\xBF" + clean_species,
      "\xFF\xFE" + utf16(clean_species, false),
      "\xFE\xFF" + utf16(clean_species, true),
      utf16(clean_species, false),
      "# Gr\366\337e in GeV\r\nname,mass,degeneracy,statistics,xi,B\r\nq,0.003,12,fermi,\2260.5,1/3\r\ng,0,16,bose,,0",
      "name,mass,degeneracy,statistics,xi,B\rq,0.003,12,fermi,-0.5,1/3\rg,0,16,bose,,0\r",
      "Name and mass of the species\n\nNAME\tMass "
      "[GeV]\tDegeneracy\tStatistics\tXI\tB\nq\t3.0D-3\t12\tFermi-Dirac\t−0.5\t1/3\n\t\t\t\t\t\ng\t0\t16\tBE\t\t\n",
      "sep=;\nB;xi;statistics;degeneracy;mass;name\n1/3;-0,5;FD;12,0;0,003;q\n0;;Bose–Einstein;16;0;g\n",
      "#  name   mass (GeV)  degeneracy  statistics  xi  B\n   q  0.003  12  fermion  -0.5  1/3  # light\n// the "
      "rest\n  g 0 16 boson \"\" 0\n",
      "# name, mass, degeneracy, statistics, scale, xi, lambda\n\"name\", \"mass\",degeneracy,statistics,xi,B,\n\"q\" "
      ", \"0,003\",12,fermi,-0.5,1/3,\ng,0,16,bose,,0,\n",
      ",name,mass,degeneracy,statistics,xi,B,comment\n0,q,0.003,12,fermi,-0.5,1/3,\"two\nlines\"\n1,g,0,16,bose,,0,\n",
      "name,mass,degeneracy,statistics,xi,B\nq,0.003,12,fermi,-0.5,1/"
      "3\nname,mass,degeneracy,statistics,xi,B\ng,0,16,bose,,0\n"};
  // NOLINTEND(bugprone-suspicious-missing-comma)
  for (const auto& variant : variants) {
    CAPTURE(variant);
    CHECK(digest(variant) == digest(clean_species));
  }
}

TEST_CASE("a Thermal-FIST list implies its antiparticles") {
  const std::string list =
      "# pdgid name stable mass[GeV] degeneracy statistics B Q S C |S| |C| width[GeV] threshold[GeV]\n"
      "  1 neutral 1 0.1 1 -1 0 0 0 0 1.5 0 0.1 0\n  2 skipped 0 0.4 0 -1 0 0 0 0 0 0 0.5 0.2\n  3 baryon(1) 1 1.125 2 "
      "1 1 0 -1 0 1 0 0 0\n";
  const std::string same =
      "name,mass,degeneracy,statistics,B,Q,S,C\nneutral,0.1,1,bose,0,0,0,0\nbaryon(1),1.125,2,fermi,1,0,-1,0\nanti-"
      "baryon(1),1.125,2,fermi,-1,0,1,0\n";
  CHECK(digest(list) == digest(same));
  CHECK(digest(list.substr(list.find('\n') + 1)) == digest(same));
  CHECK_ERROR(kinmix::FileError, digest(list + "4 cut 1 0.5\n"), "line 5, column 5", "4 cells");
  const std::string damaged = "1 first 1 0.1 1 -1 0 0 0\n" + list.substr(list.find('\n') + 1);
  CHECK_ERROR(kinmix::FileError, digest(damaged), "line 1", "9 cells");
}

TEST_CASE("a misspelt heading does not become a charge") {
  for (const std::string heading :
       {"scael", "Scales", "scale0", "lamda", "lambada", "lam", "Lambda_0", "λ", "Λ", "ksi", "xi0", "mu", "width"}) {
    CHECK_ERROR(kinmix::FileError, digest("name,mass,degeneracy,statistics," + heading + "\ng,0,1,bose,1\n"),
                "line 1, column 5", heading.c_str());
  }
  CHECK(kinmix::parse_species("name,mass,degeneracy,statistics,flavour\ng,0,1,bose,1\n")
            .warnings.at(0)
            .find("'flavour' is taken as a conserved charge") != std::string::npos);
}

TEST_CASE("a wrong or ambiguous cell is reported with its place") {
  using kinmix::FileError;
  const std::string header = "name,mass,degeneracy,statistics\n";
  CHECK_ERROR(FileError, digest(header + "\ng,abc,1,bose\n"), "line 3, column 2", "'abc'");
  CHECK_ERROR(FileError, digest(header + "g,nan,1,bose\n"), "line 2, column 2", "'nan'");
  CHECK_ERROR(FileError, digest(header + "g,-1,1,bose\n"), "line 2, column 2", "negative");
  CHECK_ERROR(FileError, digest(header + "g,1,0,bose\n"), "line 2, column 3", "positive");
  CHECK_ERROR(FileError, digest(header + "g,1,1,anyon\n"), "line 2, column 4", "'anyon'");
  CHECK_ERROR(FileError, digest(header + "g,0,3,1,bose\n"), "line 2, column 5", "decimal commas");
  CHECK_ERROR(FileError, digest(header + "g,\"1,232\",1,bose\n"), "line 2, column 2", "ambiguous");
  CHECK_ERROR(FileError, digest("name;mass;degeneracy;statistics\na;0,5;1;bose\nb;1.232;1;bose\n"), "line 3, column 2",
              "ambiguous");
  CHECK_ERROR(FileError, digest(header + "g,1,1,bose\ng,2,1,bose\n"), "line 3", "already used", "line 2");
  CHECK_ERROR(FileError, digest(header + "\"g,1,1,bose\n"), "line 2, column 1", "quotation");
  CHECK_ERROR(FileError, digest("name,mass [kg],degeneracy,statistics\ng,1,1,bose\n"), "line 1, column 2", "GeV");
  CHECK_ERROR(FileError, digest("name,mass,statistics\ng,1,bose\n"), "'degeneracy' is missing");
  CHECK_ERROR(FileError, digest(header), "no rows");
  CHECK_ERROR(FileError, digest(""), "empty");
  CHECK_ERROR(FileError, digest("PK\3\4"), "workbook");
  CHECK_ERROR(FileError, digest("\xFF\xFE" + utf16(header, false) + "x"), "line 2", "UTF-16");
  CHECK_ERROR(FileError, kinmix::read_species("no/such/file"), "no/such/file", "cannot open");
}

TEST_CASE("doubtful content is read with a warning") {
  const auto file = kinmix::parse_species("name,mass,degeneracy,statistics\n\xB5on,105.7,2,fermi\n");
  CHECK(file.rows[0].particle.name == "µon");
  REQUIRE(file.warnings.size() == 2);
  CHECK(file.warnings[0].find("MeV") != std::string::npos);
  CHECK(file.warnings[1].find("Windows-1252") != std::string::npos);
}
