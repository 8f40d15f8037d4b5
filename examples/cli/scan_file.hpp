// Finds where an interrupted scan can go on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "plan.hpp"

namespace cli {

struct ScanPosition {
  std::size_t next_point;
  std::uintmax_t bytes = 0;  // How much of the file to keep.
  std::size_t failures = 0;  // In that part.
};

// The file must have this header and the plan's identities, and the points from `first` on, short of `end`. Its last
// point may be incomplete, so that one is always run again. Throws OptionError for a file of another scan, and changes
// nothing.
ScanPosition resume_position(const std::string& path, const std::string& header, const Plan& plan, std::size_t first,
                             std::size_t end);

}  // namespace cli
