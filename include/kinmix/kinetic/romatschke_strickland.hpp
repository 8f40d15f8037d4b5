/// @file
/// An earlier path of policies/romatschke_strickland.hpp.
#pragma once

#include "kinmix/policies/romatschke_strickland.hpp"
