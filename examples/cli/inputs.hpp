// The files that options name. Each is read once, since it may be a pipe or change while a scan runs.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cli {

// Separates the paths of an option that is given several times.
constexpr char path_separator = '\0';

// Whether an option may be given several times.
inline bool takes_many_files(const std::string& option) {
  return is_among(option, {"species", "against", "refined", "unperturbed", "unperturbed-refined", "profile"});
}

inline bool is_conformal_eos(const std::string& value) { return value.rfind("conformal:", 0) == 0; }

constexpr std::string_view pressure_prefix = "pressure:";
inline bool is_pressure_formula(const std::string& value) { return value.rfind(pressure_prefix, 0) == 0; }

// The files that a value of this option names; none unless the option takes files.
std::vector<std::string> input_paths(const std::string& option, const std::string& value);

// Throws kinmix::FileError.
const std::string& input_bytes(const std::string& path);

// The same for one of many events. Only a pipe is kept, so that the memory does not grow with their number.
std::string event_bytes(const std::string& path);

}  // namespace cli
