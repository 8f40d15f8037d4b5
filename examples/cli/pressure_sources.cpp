#include "pressure_sources.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

#include "inputs.hpp"

namespace cli {
namespace {

namespace eos = kinmix::equations_of_state;

// Makes a value for each key once, and names the options at fault if that fails.
template <class Key, class Make>
const auto& made_once(Options& options, const Key& key, const Make& make) {
  static std::mutex mutex;
  static std::map<Key, decltype(make())> made;
  const std::lock_guard lock(mutex);
  if (made.count(key) == 0) made.emplace(key, reading("eos", [&] { return blaming(options, "eos-columns", make); }));
  return made.at(key);
}

template <class Table>
void report_fit(Options& options, const Table& table, const char* shape, const std::string& potentials) {
  options.warnings.insert(options.warnings.end(), table.warnings().begin(), table.warnings().end());
  const std::string note = message({options.describe("eos"), ": a smooth ", shape, " from ", table.lowest_temperature(),
                                    " to ", table.highest_temperature(), " GeV", potentials, " follows P to ",
                                    static_cast<float>(table.largest_deviation()), ", and fixes c_s^2 to ",
                                    static_cast<float>(table.sound_speed_uncertainty())});
  if (std::find(options.notes.begin(), options.notes.end(), note) == options.notes.end()) options.notes.push_back(note);
}

// The X of each name mu_X in a formula.
std::vector<std::string> charges_named_in(const std::string& text) {
  const auto is_in_name = [](char c) { return c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0; };
  std::set<std::string> charges;
  for (auto at = text.begin(); at != text.end();) {
    const auto end = std::find_if_not(at, text.end(), is_in_name);
    const std::string name(at, end);
    if (name.size() > 3 && starts_with(name, "mu_")) charges.insert(name.substr(3));
    at = std::find_if(end, text.end(), is_in_name);
  }
  return {charges.begin(), charges.end()};
}

}  // namespace

const eos::TableFile& table_file(Options& options) {
  const std::string path = options.text("eos");
  const auto columns = read_names(options, "eos-columns");
  return made_once(options, path, [&] { return eos::TableFile(input_bytes(path), path, columns); });
}

eos::Table pressure_table(Options& options, eos::Use use) {
  const eos::TableFile& file = table_file(options);
  auto table = made_once(options, std::pair(options.text("eos"), use), [&] { return file.at_zero_density(use); });
  report_fit(options, table, "curve", "");
  if (file.has_taylor_coefficients())
    options.warnings.push_back(options.describe("eos") +
                               " is read as a P(T); with --mu, a fluid takes its Taylor coefficients");
  return table;
}

eos::FiniteDensityTable finite_density_table(Options& options) {
  const eos::TableFile& file = table_file(options);
  auto table = made_once(options, options.text("eos"), [&] { return file.at_finite_density(); });
  report_fit(options, table, "surface",
             file.is_grid() ? message({", with mu_", table.charges()[0], " from ", table.lowest_potential(0), " to ",
                                       table.highest_potential(0), " GeV,"})
                            : "");
  return table;
}

PressureFormula::PressureFormula(Options& options) {
  // Parsing costs as much as a solve, so the points of a scan reuse what their thread has parsed.
  thread_local std::map<std::string, std::shared_ptr<Parsed>> kept;
  const std::string text = options.text("eos").substr(pressure_prefix.size());
  parsed_ = kept[text];
  if (parsed_) return;
  std::vector<std::string> charges = charges_named_in(text);
  std::vector<std::string> names{"T"};
  for (const auto& charge : charges) names.push_back("mu_" + charge);
  if (charges.empty()) names.emplace_back("mu_X");  // For the list of what it may read.
  const Formula formula = read_formula(options, "eos", text, names, true);
  if (!formula.reads(0)) options.reject("eos", "the pressure must depend on T");
  parsed_ = kept[text] = std::make_shared<Parsed>(std::move(charges), formula);
}

}  // namespace cli
