// kinmix scan
#pragma once

#include "job.hpp"

namespace cli {

Outcome run_scan(Options& options);

}  // namespace cli
