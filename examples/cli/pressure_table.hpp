// The table that --eos names.
#pragma once

#include <kinmix/io/equation_of_state_file.hpp>

#include "options.hpp"

namespace cli {

using PressureTable = kinmix::equations_of_state::Table;

// Fitted once, however many points of a scan ask for it. Adds a note on the fit.
PressureTable pressure_table(Options& options, kinmix::equations_of_state::Use use);

}  // namespace cli
