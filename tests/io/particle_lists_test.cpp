#include <kinmix/io/gubser_file.hpp>
#include <kinmix/io/hydro_file.hpp>
#include <kinmix/io/species_file.hpp>

#include "support/checks.hpp"

namespace {

// Each particle as name:degeneracy:B,Q,S,C, with an f before a fermion.
std::string listed(const kinmix::SpeciesFile<>& file) {
  std::vector<std::string> entries;
  for (const auto& particle : file.particles()) {
    std::vector<std::string> charges;
    for (const auto& charge : particle.charges)
      charges.push_back(kinmix::format_number(charge.value));  // NOLINT(performance-inefficient-vector-operation)
    entries.push_back(kinmix::detail::message({particle.statistics.occupation(1) < 0.3 ? "f " : "", particle.name, ":",
                                               particle.degeneracy, ":", kinmix::detail::joined(charges, ",")}));
  }
  return kinmix::detail::joined(entries, " ");
}

std::string listed(const std::string& text) { return listed(kinmix::parse_species(text)); }

const std::string fist_pion = "211 pi+ 1 0.14 1 -1 0 1 0 0 0 0 0 0\n";
const std::string fist_antipion = "-211 pi- 1 0.14 1 -1 0 -1 0 0 0 0 0 0\n";

}  // namespace

TEST_CASE("in a Thermal-FIST list the code is the identity") {
  CHECK(listed(fist_pion) == "pi+:1:0,1,0,0 anti-pi+:1:0,-1,0,0");
  CHECK(listed(fist_antipion + fist_pion) == "pi-:1:0,-1,0,0 pi+:1:0,1,0,0");
  CHECK(listed(kinmix::parse_species(fist_pion, "a").merged_with(kinmix::parse_species(fist_antipion, "b"))) ==
        "pi+:1:0,1,0,0 pi-:1:0,-1,0,0");
  CHECK(listed("225 f2 1 1.3 5 -1 0 0 0 0 0 0 0 0\n335 f2 1 1.5 5 -1 0 0 0 0 0 0 0 0\n") ==
        "f2:5:0,0,0,0 f2_335:5:0,0,0,0");
  CHECK_ERROR(kinmix::FileError, listed(fist_pion + fist_pion), "line 2", "211", "line 1", "remove one");
  CHECK_ERROR(kinmix::FileError, listed(fist_pion + "-" + fist_pion), "not opposite");
  CHECK(listed(kinmix::parse_species(fist_pion).with_charges({"Q"})) == "pi+:1:1 anti-pi+:1:-1");
  CHECK_ERROR(kinmix::InvalidParameter, kinmix::parse_species(fist_pion).with_charges({"B"}), "charge = B", "are: Q");
}

TEST_CASE("Thermal-FIST lists are read as editors leave them") {
  const std::string wanted = listed(fist_antipion + fist_pion);
  for (const char* title :
       {"# name, mass, degeneracy and statistics of hadrons\n", "The mass and degeneracy of hadrons\n"})
    CHECK(listed((title + fist_antipion).append(fist_pion)) == wanted);
  CHECK(listed("-211\tpi-\t1\t0.14\t1\t-1\t0\t-1\t0\t0\t0\t0\t0\t0 \r\n" + fist_pion) == wanted);
  CHECK(listed(fist_antipion + "211 pi+ 1 0.14 1 -1 0 1 0 0 0 0 0 0 0.3\n") == wanted);
  CHECK_ERROR(kinmix::FileError, listed("1;pi+;211;0.14;1;-1;0;0;1;0;0;0;0;0\n"), "old layout");
}

TEST_CASE("a MUSIC list has antimesons, implies antibaryons, and skips the photon") {
  const std::string photon = "22 Gamma 0 0 2 0 0 0 0 1 0 1\r\n22 1 1.0 22 0 0 0 0\r\n";
  const std::string mesons = "321 K+ 0.494 0 1 0 1 0 7 2 1 0 \r\n-321 K- 0.494 0 1 0 -1 0 7 2 -1 0\r\n";
  const std::string baryon = "3122 Lambda 1.116 0 2 1 -1 0 3 1 0 2\r\n3122 2 0.6 2212 -211 0 0 0\r\n";
  const auto file = kinmix::parse_species(photon + mesons + baryon + "3122 2 0.4 2112 111 0 0 0\r\n\r\n");
  CHECK(listed(file) == "K+:1:0,1,1,0 K-:1:0,-1,-1,0 f Lambda:2:1,0,-1,0 f anti-Lambda:2:-1,0,1,0");
  CHECK(file.warnings == std::vector<std::string>{"species: photons and leptons are skipped: Gamma"});
}

TEST_CASE("a MUSIC list needs no decays, and a wrong count of them is only a warning") {
  const std::string pion = "111 pi0 0.135 0 1 0 0 0 0 3 0 1\n";
  const std::string decay = "111 2 1.0 22 22 0 0 0\n";
  const std::string proton = "2212 p 0.938 0 2 1 0 0 0 2 1 0\n";
  CHECK(kinmix::parse_species(pion + proton).warnings.empty());
  const std::string right = pion + decay + proton;
  const std::vector<std::string> miscounted{pion + decay + decay + proton, pion + proton + decay};
  for (const std::string& text : miscounted) {
    const auto file = kinmix::parse_species(text);
    CHECK(listed(file) == listed(right));
    REQUIRE(file.warnings.size() == 1);
    CHECK(file.warnings[0].find("line 1: the number of decays") != std::string::npos);
  }
}

TEST_CASE("photons and leptons in a list of hadrons get a warning, and can be left out") {
  const std::string hadrons = "111 pi0 1 0.135 1 -1 0 0 0 0 0 0 0 0\n5554 Omega_bbb 1 15.11 4 1 1 -1 0 0 0 0 0 0\n";
  CHECK(kinmix::parse_species(hadrons).warnings.empty());
  const auto file =
      kinmix::parse_species("22 gamma 1 0 2 1 0 0 0 0 0 0 0 0\n11 e- 1 5e-4 2 1 0 -1 0 0 0 0 0 0\n" + hadrons);
  REQUIRE(file.warnings.size() == 1);
  CHECK(file.warnings[0].find("gamma, e-; --hadrons-only") != std::string::npos);
  CHECK(listed(file.hadrons_only()) == listed(hadrons));
  CHECK(file.hadrons_only().warnings.empty());
  CHECK(kinmix::parse_species("111 pi0 1 135 1 -1 0 0 0 0 0 0 0 0\n").warnings.at(0).find("MeV") != std::string::npos);
}

TEST_CASE("a SMASH list takes spin and charges from the codes") {
  CHECK(
      listed("# NAME MASS WIDTH PARITY PDG\nD 1.87 0 - 411 421\nDs 1.97 0 - 431\nJ 3.1 0 - 443 # psi\n") ==
      "D+:1:0,1,0,1 anti-D+:1:0,-1,0,-1 D0:1:0,0,0,1 anti-D0:1:0,0,0,-1 Ds:1:0,1,1,1 anti-Ds:1:0,-1,-1,-1 J:3:0,0,0,0");
  const auto file = kinmix::parse_species("N(2250) 2.3 0.5 19922219\nd 1.876 0 1000010020\ne 0.0005 0 11\n");
  CHECK(listed(file) == "f N(2250):10:1,1,0,0 f anti-N(2250):10:-1,-1,0,0");
  REQUIRE(file.warnings.size() == 2);
  CHECK(file.warnings[0].find("line 2: the nucleus 'd' is skipped") != std::string::npos);
  CHECK_ERROR(kinmix::FileError, listed("N 0.9 0 + 2213\n"), "line 1, column 5", "not that of a hadron");
  CHECK_ERROR(kinmix::FileError, listed("K 0.5 0 - 3x1\nN 0.9 0 + 2212\n"), "line 1, column 5");
}

TEST_CASE("units are converted wherever they are stated") {
  const auto temperature = [](const std::string& text, const std::vector<std::string>& columns = {}) {
    return kinmix::parse_hydro_file(text, "table", columns).columns[0].values[0];
  };
  for (const char* text : {"tau,T [MeV]\n1,300\n", "tau,T\nfm/c,MeV\n1,300\n", "# tau T\n# [fm] [MeV]\n1 300\n",
                           "tau,\"T\n(MeV)\"\n1,300\n"})
    CHECK(temperature(text) == 0.3);
  for (const std::string unit : {"1/fm", "fm^-1", "fm-1", "fm^{-1}", "/fm", "fm\xE2\x81\xBB\xC2\xB9"})
    CHECK(temperature("1 2 9\n", {"tau", "T[" + unit + "]"}) == 2 * kinmix::hbar_c());
  CHECK(temperature("time,x,temp [MeV]\n1,a,300\n", {"tau", "-", "T"}) == 0.3);
  CHECK_CLOSE(temperature("tau,E [GeV^4]\n1,1\n"), std::pow(kinmix::hbar_c(), -3), 1e-15);
  CHECK(temperature("tau,T\n1,7.5e-309\n") == 7.5e-309);
  CHECK(kinmix::parse_species("name,mass [MeV],degeneracy,statistics\ng,140,1,bose\n").rows[0].particle.mass == 0.14);
  CHECK_ERROR(kinmix::FileError, temperature("tau,T [GeV]\nfm,MeV\n1,300\n"), "line 2, column 2", "differs");
  CHECK_ERROR(kinmix::FileError, temperature("1 nan\n2 0.3\n", {"tau", "T"}), "line 1, column 2");
  CHECK_ERROR(kinmix::InvalidParameter, temperature("1 2\n", {"t", "E"}), "must include", "tau");
}

TEST_CASE("a field may lie along the radius, with its time given") {
  const auto file = kinmix::gubser::parse_field_file("r,T [MeV],u^r,step\n2,150,0.5,7\n", "field", 1.2);
  CHECK((file.events[0].tau == 1.2 && file.events[0].x == 2 && file.events[0].y == 0));
  CHECK(file.columns.at(1).quantity == kinmix::gubser::Quantity::u_x);
  CHECK(file.ignored == std::vector<std::string>{"step"});
  CHECK_ERROR(kinmix::FileError, kinmix::gubser::parse_field_file("x,y,T\n0,0,1\n"), "no column tau");
}
