/// @file
/// Transport coefficients, waves, spots and Green's functions. kinmix.hpp leaves them out.
#pragma once

#include "kinmix/codes.hpp"
#include "kinmix/response/field.hpp"
#include "kinmix/response/greens_functions.hpp"
#include "kinmix/response/transport.hpp"
