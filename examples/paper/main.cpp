// paper FOLDER: writes the paper's tables and the data of its figures as CSV, and prints a summary.
#include <chrono>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <map>

#include "figures.hpp"
#include "tables.hpp"

namespace {

// Returns the largest distance from a printed number, in MeV.
double write_tables(const std::filesystem::path& folder) {
  std::map<int, std::string> texts;
  double worst = 0;
  for (const auto& row : paper::table_rows()) {
    const paper::Entries ours = paper::computed(row);
    kinmix::CsvRow line;
    line.text(row.model.name).text(paper::name_of(row.theory)).number(row.density);
    line.number(row.shape.xi_quark).number(row.shape.xi_gluon).number(row.tau_end);
    for (std::size_t k = 0; k < ours.size(); ++k) {
      line.number(ours.at(k)).number(row.printed.at(k));
      worst = std::max(worst, std::abs(ours.at(k) - row.printed.at(k)));
    }
    texts[row.table] += line.line() + '\n';
  }
  for (const auto& [table, text] : texts) {
    write_file(folder / ("table" + std::to_string(table) + ".csv"),
               "model,theory,B0,xi_quark,xi_gluon,tau_end,T0_MeV,T0_printed,Tf_MeV,Tf_printed,mu0_MeV,mu0_printed,muf_"
               "MeV,muf_printed\n" +
                   text);
  }
  return worst;
}

void print_main_case() {
  const auto exact = paper::main_case();
  std::cout << "The paper's main case: quantum statistics, m = 300 MeV, xi = 1 and 10, B = 1/fm^3\n"
            << "  tau [fm]   T [MeV]  mu [MeV]   P_L/P_T  eta_eff/eta  zeta_eff/zeta\n"
            << std::fixed;
  for (const double tau : {0.1, 0.5, 1.0, 2.0, 5.0, 10.0}) {
    const auto s = exact.at(tau);
    std::cout << std::setprecision(1) << std::setw(10) << tau << std::setprecision(3) << std::setw(10)
              << 1000 * s.temperature << std::setw(10) << 1000 * paper::quark_potential(s) << std::setw(10)
              << paper::pressure_ratio(s) << std::setw(13) << s.effective_shear_viscosity() / s.shear_viscosity
              << std::setw(15) << s.effective_bulk_viscosity() / s.bulk_viscosity << '\n';
  }
  std::cout << std::defaultfloat << std::setprecision(2) << "  " << exact.work().panels
            << " panels, estimated relative error " << exact.error_estimate() << "\n\n";
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: paper FOLDER");
  const auto started = std::chrono::steady_clock::now();
  const std::filesystem::path folder = argv[1];
  std::filesystem::create_directories(folder);
  const double worst = write_tables(folder);
  int number = 0;
  for (const auto& figure : paper::all_figures()) {
    ++number;
    write_file(folder / ((number < 10 ? "fig0" : "fig") + std::to_string(number) + ".csv"), figure.text());
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - started;

  print_main_case();
  std::cout << "Tables:  " << 4 * paper::table_rows().size() << " numbers, at most " << worst
            << " MeV from the printed ones\n"
            << "Figures: the data of " << number << ", with the tables in " << elapsed.count() << " s\n";
  return worst <= 1 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << "paper: " << error.what() << '\n';
  return 1;
}
