// Runs the points of a scan, or many events.
#pragma once

#include "job.hpp"
#include "plan.hpp"

namespace cli {

Outcome run_scan(const Plan& plan, Options& options);

}  // namespace cli
