/// @file
/// An earlier path of evolution/solution.hpp.
#pragma once

#include "kinmix/evolution/solution.hpp"
