#include "event_plan.hpp"

#include <algorithm>
#include <filesystem>

#include "inputs.hpp"

namespace cli {
namespace {

bool is_folder(const std::string& path) {
  std::error_code ignored;
  return std::filesystem::is_directory(path, ignored);
}

// Its files but for hidden ones. Short names come first, so that 10.dat follows 9.dat.
std::vector<std::string> files_in(const std::string& folder, const Options& options) {
  std::vector<std::string> files;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (!starts_with(entry.path().filename().string(), ".") && !is_folder(entry.path().string()))
      files.push_back(entry.path().string());
  }
  if (error) options.reject("profile", "cannot read the folder " + folder + ": " + error.message());
  if (files.empty()) options.reject("profile", "the folder " + folder + " has no files");
  for (const std::string written : {"output", "save-config"}) {
    if (!options.given(written)) continue;
    const auto parent = std::filesystem::absolute(options.entries().at(written).value).parent_path();
    if (std::filesystem::equivalent(parent, folder, error))
      options.reject(written, "in the folder of the events it would be taken for one of them");
  }
  std::sort(files.begin(), files.end(), [](const std::string& a, const std::string& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  return files;
}

}  // namespace

bool has_many_events(const Options& options) {
  if (options.command() != transverse) return false;
  if (!options.given("profile")) {
    for (const char* name : {"shard", "resume"}) options.forbid(name, "it is for the events of --profile");
    return false;
  }
  const auto paths = input_paths("profile", options.entries().at("profile").value);
  return paths.size() > 1 || (paths.size() == 1 && is_folder(paths[0])) || options.given("shard") ||
         options.given("resume");
}

EventPlan::EventPlan(Options options) : base_(std::move(options)) {
  for (const char* name : {"against", "layout", "bare"}) base_.forbid(name, "it is for one event at a time");
  for (const std::string& path : input_paths("profile", base_.text("profile"))) {
    const auto found = is_folder(path) ? files_in(path, base_) : std::vector{path};
    files_.insert(files_.end(), found.begin(), found.end());
  }
  if (files_.empty()) base_.reject("profile", "it names no file");
  base_.set("profile", files_.front());  // Each event copies the options, and the list may be long.
}

Options EventPlan::options(const std::vector<std::string>& values) const {
  Options result = base_;
  result.set("profile", values[0]);
  return result;
}

std::string EventPlan::identity(std::size_t point) const {
  try {
    return identity_of(base_, "profile", event_bytes(files_[point]));
  } catch (const kinmix::FileError&) {  // The row of that event says so.
    return identity_of(base_, "profile");
  }
}

}  // namespace cli
