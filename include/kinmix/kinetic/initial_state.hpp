/// @file
/// An earlier path of initial/initial_state.hpp.
#pragma once

#include "kinmix/initial/initial_state.hpp"
