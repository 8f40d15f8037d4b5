/// @file
/// An earlier path of evolution/detail/panel_record.hpp.
#pragma once

#include "kinmix/evolution/detail/panel_record.hpp"
