/// @file
/// An earlier path of evolution/detail/march.hpp.
#pragma once

#include "kinmix/evolution/detail/march.hpp"
