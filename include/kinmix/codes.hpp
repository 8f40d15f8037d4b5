/// @file
/// Includes the library with all that tests a simulation code, except the reader in io/code_output.hpp.
#pragma once

#include "kinmix/codes/fluid.hpp"
#include "kinmix/codes/score.hpp"
#include "kinmix/kinmix.hpp"
