// Numbered runs of one command, whose rows go into one file.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "options.hpp"

namespace cli {

class Plan {
 public:
  virtual ~Plan() = default;

  [[nodiscard]] virtual Command command() const = 0;
  [[nodiscard]] virtual const char* points_are() const = 0;  // What messages call them.
  [[nodiscard]] virtual std::size_t size() const = 0;
  [[nodiscard]] virtual std::vector<std::string> columns() const = 0;
  [[nodiscard]] virtual bool varies(const std::string& option) const = 0;

  // The values of a point's parameters, and the options of the command for them.
  [[nodiscard]] virtual std::vector<std::string> values(std::size_t point) const = 0;
  [[nodiscard]] virtual Options options(const std::vector<std::string>& values) const = 0;

  // A hash of everything that the results of a point depend on, the content of files included.
  [[nodiscard]] virtual std::string identity(std::size_t point) const = 0;
};

// The hash of all options that say what to compute, other than `except`, and of `more`.
std::string identity_of(const Options& options, const std::string& except = "", const std::string& more = "");

}  // namespace cli
