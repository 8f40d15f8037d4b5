/// @file
/// What every reader of profiles gives.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "kinmix/transverse/profile.hpp"

namespace kinmix::detail {

/// Each list has a row for each y, with x along it.
struct GridValues {
  transverse::Grid grid{};
  std::vector<double> energy = {};
  std::vector<std::pair<std::string, std::vector<double>>> densities = {};
  std::vector<double> u_x = {};  ///< Empty at rest.
  std::vector<double> u_y = {};
  std::vector<std::string> warnings = {};
};

}  // namespace kinmix::detail
