#include "plan.hpp"

#include <boost/crc.hpp>
#include <sstream>

#include "inputs.hpp"

namespace cli {

std::string identity_of(const Options& options, const std::string& except, const std::string& more) {
  boost::crc_32_type hash;
  for (const auto& [name, entry] : options.entries()) {
    if (find_option(name)->kind == Kind::run || name == except) continue;
    const auto paths = input_paths(name, entry.value);
    std::string text = name + '\0' + (paths.empty() ? entry.value + '\0' : "");
    for (const auto& path : paths) text.append(reading(name, [&] { return input_bytes(path); })).append(1, '\0');
    hash.process_bytes(text.data(), text.size());
  }
  hash.process_bytes(more.data(), more.size());
  std::ostringstream text;
  text << 's' << std::hex << hash.checksum();  // The letter keeps a spreadsheet from reading a number.
  return text.str();
}

}  // namespace cli
