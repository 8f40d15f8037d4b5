#include "plot.hpp"

#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "options.hpp"

#ifndef KINMIX_PLOT_FOLDER
#define KINMIX_PLOT_FOLDER "../share/kinmix/plot"
#endif

namespace cli {
namespace {

// Where there is no /proc, the shell has found the program by its name or on PATH.
std::filesystem::path own_folder(const std::string& name) {
  std::vector<std::filesystem::path> places{"/proc/self/exe"};
  const char* search = std::getenv("PATH");
  if (name.find('/') != std::string::npos) places.emplace_back(name);
  for (const auto& folder : split(search == nullptr ? "" : search, ':'))
    places.push_back(std::filesystem::path(folder) / name);
  for (const auto& place : places) {
    std::error_code missing;
    if (const auto path = std::filesystem::canonical(place, missing); !missing) return path.parent_path();
  }
  return {};
}

}  // namespace

void hand_over_to_plot(char** argv) {
  const std::filesystem::path folder = own_folder(argv[0]);
  std::string script;
  // The first place is that of a build folder, and the second that of an installation.
  for (const char* relative : {"../share/kinmix/plot", KINMIX_PLOT_FOLDER}) {
    script = (folder / relative / "launch").lexically_normal().string();
    if (!std::filesystem::exists(script)) continue;
    std::string shell = "sh";
    argv[0] = shell.data();
    argv[1] = script.data();
    execv("/bin/sh", argv);
    throw std::runtime_error("cannot run /bin/sh, which drawing needs");
  }
  throw std::runtime_error("the plotting package is not at " + script + "; install kinmix with cmake --install");
}

}  // namespace cli
