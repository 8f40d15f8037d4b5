/// @file
/// Scores a code's output against an exact solution, and judges it.
#pragma once

#include "kinmix/codes/errors.hpp"
#include "kinmix/codes/verdict.hpp"
