// The paper's tables and findings. docs/paper.md quotes these numbers.
#include "../examples/paper/tables.hpp"
#include "support/checks.hpp"

TEST_CASE("all 132 numbers of the paper's tables hold within 1 MeV") {
  int count = 0;
  for (const auto& row : paper::table_rows()) {
    const auto ours = paper::computed(row);
    for (std::size_t k = 0; k < ours.size(); ++k, ++count) CHECK(std::abs(ours.at(k) - row.printed.at(k)) < 1);
  }
  CHECK(count == 132);
}

TEST_CASE("shear hydrodynamises before bulk") {
  const auto exact = paper::main_case();
  const auto shear = [&](double tau) {
    return exact.at(tau).effective_shear_viscosity() / exact.at(tau).shear_viscosity;
  };
  const auto bulk = [&](double tau) { return exact.at(tau).effective_bulk_viscosity() / exact.at(tau).bulk_viscosity; };
  CHECK_CLOSE(shear(0.5), 0.89, 0.006);
  CHECK_CLOSE(shear(1), 1.05, 0.005);
  CHECK_CLOSE(bulk(1), 0.12, 0.04);
  CHECK_CLOSE(bulk(2), 0.78, 0.007);
  CHECK_CLOSE(bulk(5), 0.92, 0.006);
  const auto times = kinmix::hydrodynamisation_times(exact, 0.1);
  CHECK_CLOSE(times.shear.value(), 0.516, 0.002);
  CHECK_CLOSE(times.bulk.value(), 3.53, 0.002);
}

TEST_CASE("eta is the sum over the species, and the quarks dominate it") {
  const auto exact = paper::main_case();
  for (const double tau : exact.times()) {
    const auto parts = paper::mixture(paper::heavy_quantum).transport(exact.at(tau)).species_shear_viscosities;
    CHECK_CLOSE(parts[0] + parts[1] + parts[2], exact.at(tau).shear_viscosity, 1e-10);
    CHECK((parts[0] + parts[1]) / parts[2] > 1.9);
  }
}

TEST_CASE("the gluons raise the bulk viscosity, at first only a little") {
  const auto exact = paper::main_case();
  const auto ratio = [&](double tau) {
    return paper::quark_bulk_viscosity(exact.at(tau)) / exact.at(tau).bulk_viscosity;
  };
  for (const double tau : exact.times()) CHECK(ratio(tau) < 1);
  CHECK_CLOSE(ratio(0.1), 0.93, 0.006);
  CHECK_CLOSE(ratio(1), 0.92, 0.006);
  CHECK_CLOSE(ratio(5), 0.22, 0.02);
  CHECK_CLOSE(ratio(10), 0.069, 0.01);
}

TEST_CASE("the ratio of the pressures forgets the start and takes the Navier-Stokes form") {
  const auto spread = [](double tau) {
    const double massless = (1 - 16 * 0.25 / (15 * tau)) / (1 + 8 * 0.25 / (15 * tau));
    double low = 9;
    double high = 0;
    for (const auto& model : paper::models) {
      for (const auto& shape : paper::shapes) {
        for (const double density : {paper::dilute, paper::dense}) {
          const double ratio = paper::pressure_ratio(paper::solve(model, shape, density, 5).at(tau));
          low = std::min(low, ratio);
          high = std::max(high, testing::magnitude(ratio));
        }
      }
    }
    return std::pair{high - low, std::max(high - massless, massless - low)};
  };
  CHECK(spread(0.1).first > 1.1);
  CHECK(spread(1).first < 0.02);
  CHECK(spread(1).second < 0.04);
  CHECK(spread(5).first < 0.009);
  CHECK(spread(5).second < 0.009);
}

TEST_CASE("mu/T levels off for light quarks and grows for heavy ones") {
  const auto growth = [](const paper::Model& model) {
    const auto exact = paper::solve(model, paper::oblate_oblate, paper::dense, 5);
    const auto ratio = [&](double tau) { return paper::quark_potential(exact.at(tau)) / exact.at(tau).temperature; };
    return ratio(5) / ratio(2.5);
  };
  CHECK_CLOSE(growth(paper::light_classical), 0.985, 0.001);
  CHECK_CLOSE(growth(paper::heavy_classical), 1.30, 0.005);
  CHECK_CLOSE(growth(paper::heavy_quantum), 1.29, 0.005);
}
