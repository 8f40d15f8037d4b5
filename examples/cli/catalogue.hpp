// The program's commands and options. Parsing, help, option files and scans all work from these two lists.
#pragma once

#include <string>
#include <vector>

namespace cli {

enum Command : unsigned {
  solve = 1,
  thermo = 2,
  attractor = 4,
  distribution = 8,
  compare = 16,
  scan = 32,
  gubser = 64,
  response = 128,
  spectra = 256,
  transverse = 512
};

struct CommandInfo {
  Command command;
  std::string name;
  std::string summary;
  std::string examples;
};

enum class Kind {
  flag,
  word,     // Text that a design file may vary.
  fixed,    // Text that is the same for all points of a scan.
  path,     // A file to read.
  number,   // In a scan, also a range.
  charges,  // B=1,S=0; in a scan, each value may be a range.
  policy,   // name:parameters; in a scan, each parameter may be a range.
  run       // How to run, not what to compute: left out of saved options and of a scan's identity.
};

struct OptionInfo {
  std::string name;
  Kind kind;
  unsigned commands;
  std::string group;
  std::string placeholder;  // Empty for a flag.
  std::string fallback;
  std::string help;
  std::vector<std::string> parts = {};  // Of a policy: what a scan calls its parameters.
};

const std::vector<CommandInfo>& all_commands();
const std::vector<OptionInfo>& all_options();

// The option as one command has it, whose default or meaning may differ from the list's.
OptionInfo for_command(OptionInfo option, Command command);

std::string fallback_of(const OptionInfo& option, Command command);

// Null if there is no such option.
const OptionInfo* find_option(const std::string& name);

}  // namespace cli
