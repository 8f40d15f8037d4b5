/// @file
/// An earlier path of evolution/state.hpp.
#pragma once

#include "kinmix/evolution/state.hpp"
