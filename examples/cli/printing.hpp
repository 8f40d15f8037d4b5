// The options --print and --bare, which turn a job's columns into those of a code's own files.
#pragma once

#include <memory>

#include "job.hpp"

namespace cli {

// Returns `job` itself if neither option is given.
std::unique_ptr<Job> with_printing(std::unique_ptr<Job> job, Options& options);

}  // namespace cli
