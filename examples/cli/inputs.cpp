#include "inputs.hpp"

#include <filesystem>
#include <kinmix/io/text_file.hpp>
#include <map>
#include <mutex>
#include <sstream>

#include "catalogue.hpp"
#include "text.hpp"

namespace cli {

std::vector<std::string> input_paths(const std::string& option, const std::string& value) {
  std::vector<std::string> paths;
  if (find_option(option)->kind != Kind::path ||
      (option == "eos" && (value == "hotqcd" || is_conformal_eos(value) || is_pressure_formula(value))))
    return paths;
  std::istringstream stream(value);
  for (std::string path; std::getline(stream, path, path_separator);) paths.push_back(path);
  return paths;
}

const std::string& input_bytes(const std::string& path) {
  static std::mutex mutex;
  static std::map<std::string, std::string> files;
  const std::lock_guard lock(mutex);
  const auto found = files.find(path);
  return (found != files.end() ? found : files.emplace(path, read_bytes(path)).first)->second;
}

std::string event_bytes(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) ? read_bytes(path) : input_bytes(path);
}

}  // namespace cli
