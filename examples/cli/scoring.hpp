// What the commands that score a file with --against have in common.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inputs.hpp"
#include "job.hpp"
#include "values.hpp"

namespace cli {

// `parse` takes the bytes, the path and the names of --columns.
template <class Parse>
auto read_scored_file(Options& options, const Parse& parse) {
  const std::string path = options.text("against");
  auto file = reading("against", [&] {
    return blaming(options, "columns", [&] { return parse(input_bytes(path), path, read_names(options, "columns")); });
  });
  if (!file.ignored.empty())
    options.warnings.push_back(options.describe("against") + ": not scored: " + kinmix::detail::joined(file.ignored));
  return file;
}

template <class Real>
class ErrorLimit {
 public:
  explicit ErrorLimit(Options& options) {
    for (const char* name : {"max-error", "columns"}) {
      if (!options.given("against")) options.forbid(name, "it needs --against");
    }
    if (options.given("max-error")) limit_ = Values<Real>(options).number("max-error", Bound::positive);
  }

  void check(Outcome& outcome, const std::string& quantity, const Real& error, const Real& tau) const {
    if (!limit_ || error <= *limit_) return;
    outcome.status = above_max_error;
    outcome.messages.push_back(kinmix::detail::message(
        {"the error of ", quantity, " is ", error, " at tau = ", tau, " fm, above --max-error ", *limit_}));
  }

 private:
  std::optional<Real> limit_;
};

}  // namespace cli
