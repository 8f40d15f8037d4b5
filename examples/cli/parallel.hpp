// Spreads the waves of one run over the cores, and shows on a terminal how far a long run has come.
#pragma once

#include <cstddef>
#include <functional>

#include "options.hpp"

namespace cli {

// The value of --threads, or the number of cores.
std::size_t thread_count(Options& options);

using Task = std::function<void(std::size_t)>;

// A kinmix::response::ParallelFor.
std::function<void(std::size_t, const Task&)> parallel_for(Options& options);

}  // namespace cli
