/// @file
/// An earlier path of equilibrium/detail/ensemble/ensemble.hpp.
#pragma once

#include "kinmix/equilibrium/detail/ensemble/ensemble.hpp"
