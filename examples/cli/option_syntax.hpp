// The syntax of option files: TOML, or else the looser lines of an INI file.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace cli {

struct Assignment {
  std::size_t line;
  std::string key;                 // With its section, as in solve.mass.
  std::vector<std::string> items;  // The elements of an array, or the one value. Quotes are resolved.
  bool bare;                       // The value has no quotes or brackets around it, and is as typed.
};

// Throws kinmix::FileError.
std::vector<Assignment> read_ini(const std::string& path, const std::string& text);

// The content of a string in double quotation marks, as an INI file has it.
std::string ini_string(const std::string& path, const std::string& quoted);

// The option that a key names, as xi-quark for solve.XI_quark.
std::string option_name(const std::string& key);

struct OptionText {
  std::vector<Assignment> assignments;
  std::string why_not_toml;  // Empty if it is TOML.
};

// Throws kinmix::Error.
OptionText read_assignments(const std::string& path);

}  // namespace cli
