#include "pressure_table.hpp"

#include <map>
#include <mutex>

#include "inputs.hpp"

cli::PressureTable cli::pressure_table(Options& options, kinmix::equations_of_state::Use use) {
  static std::mutex mutex;
  static std::map<std::pair<std::string, kinmix::equations_of_state::Use>, PressureTable> tables;
  const std::string path = options.text("eos");
  const auto columns = read_names(options, "eos-columns");
  const std::lock_guard lock(mutex);
  if (tables.count({path, use}) == 0) {
    tables.emplace(std::pair(path, use), reading("eos", [&] {
                     return blaming(options, "eos-columns", [&] {
                       return kinmix::equations_of_state::parse_table(input_bytes(path), path, columns, use);
                     });
                   }));
  }
  const PressureTable& table = tables.at({path, use});
  options.warnings.insert(options.warnings.end(), table.warnings().begin(), table.warnings().end());
  options.notes.push_back(
      message({options.describe("eos"), ": a smooth curve from ", table.lowest_temperature(), " to ",
               table.highest_temperature(), " GeV follows P to ", static_cast<float>(table.largest_deviation()),
               ", and fixes c_s^2 to ", static_cast<float>(table.sound_speed_uncertainty())}));
  return table;
}
