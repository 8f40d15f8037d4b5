// kinmix plot, which hands over to the plotting package in Python.
#pragma once

namespace cli {

constexpr const char* plot_summary = "Draw the output of any command; it needs Python with matplotlib";

// Replaces this process, or throws. `argv` has the program's name, "plot" and the arguments.
[[noreturn]] void hand_over_to_plot(char** argv);

}  // namespace cli
