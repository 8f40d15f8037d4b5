/// @file
/// Kinetic theory for any profile in the transverse plane. kinmix.hpp leaves it out.
#pragma once

#include "kinmix/kinmix.hpp"
#include "kinmix/transverse/columns.hpp"
#include "kinmix/transverse/score.hpp"
#include "kinmix/transverse/solve.hpp"
#include "kinmix/transverse/threads.hpp"
