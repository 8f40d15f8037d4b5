// Options in TOML or INI files.
#pragma once

#include <string>

#include "catalogue.hpp"
#include "options.hpp"

namespace cli {

// Adds the options of a file that the command line has not set.
void read_option_file(const std::string& path, const CommandInfo& command, Options& options);

// The text of a file from which read_option_file restores these options.
std::string option_file_text(const CommandInfo& command, const Options& options);

}  // namespace cli
