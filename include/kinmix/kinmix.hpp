/// @file
/// Includes the whole library except the file readers, which are in io/.
#pragma once

#include "kinmix/gubser.hpp"
#include "kinmix/hydro/comparison.hpp"
#include "kinmix/kinetic/attractor.hpp"
#include "kinmix/mixture.hpp"
#include "kinmix/version.hpp"
