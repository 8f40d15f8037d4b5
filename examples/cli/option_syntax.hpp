// The syntax of option files: what TOML and INI have in common, and TOML's strings and arrays.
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
std::vector<Assignment> read_assignments(const std::string& path);

}  // namespace cli
