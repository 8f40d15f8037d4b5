// A command whose options have been read and checked, with its precision out of sight.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "catalogue.hpp"
#include "options.hpp"

namespace cli {

enum ExitStatus { done = 0, no_solution = 1, bad_input = 2, above_max_error = 3 };

// Receives a line of CSV, without its end.
using LineSink = std::function<void(const std::string&)>;

struct Outcome {
  ExitStatus status = done;
  std::vector<std::string> messages = {};
  std::vector<std::string> warnings = {};
};

class Job {
 public:
  virtual ~Job() = default;
  [[nodiscard]] virtual std::vector<std::string> columns() const = 0;
  [[nodiscard]] virtual std::string header() const;  // With its line end.
  [[nodiscard]] virtual Outcome run(const LineSink& sink) const = 0;
};

// Each precision defines one of these, in a source file of its own so that they compile side by side.
std::unique_ptr<Job> make_float_job(Command command, Options& options);
std::unique_ptr<Job> make_double_job(Command command, Options& options);
std::unique_ptr<Job> make_long_double_job(Command command, Options& options);
std::unique_ptr<Job> make_quad_job(Command command, Options& options);

// The waves, the spots and the Green's functions.
std::unique_ptr<Job> make_response_job(Command command, Options& options);

// Kinetic theory in the transverse plane.
std::unique_ptr<Job> make_transverse_job(Options& options);

// Throws OptionError for bad input, and computes nothing yet.
std::unique_ptr<Job> make_job(Command command, Options& options);

std::string header_line(const std::vector<std::string>& columns);

}  // namespace cli
