/// @file
/// The effort that went into a solution.
#pragma once

#include <cstddef>

namespace kinmix {

/// What a solve cost.
struct Work {
  std::size_t panels = 0;                   ///< Accepted steps in time.
  std::size_t rejected_panels = 0;          ///< Steps that were tried and then made smaller.
  std::size_t equilibrium_evaluations = 0;  ///< Integrations of the whole mixture at one T and μ.
  std::size_t momentum_nodes = 0;           ///< The largest grid for the massive species.
};

}  // namespace kinmix
