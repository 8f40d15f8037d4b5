/// @file
/// First guesses for a closure that has to solve for a distribution at every node of every sweep.
#pragma once

#include <optional>

#include "kinmix/hydro/closure.hpp"
#include "kinmix/numerics/detail/arrays.hpp"

namespace kinmix::detail {

/// Keeps the last Fit at each node of a panel.
template <class Real, class Fit>
class NodeGuesses {
 public:
  /// Calls `improve(fit, fresh)` with the last fit at this node. If the node has moved, the fit is `fresh`: a copy of
  /// the one that is nearest in time, or `first()` if there is none.
  template <class First, class Improve>
  void follow(const ClosureState<Real>& state, const First& first, const Improve& improve) {
    std::optional<Guess>& own = guesses_[state.node];
    const bool fresh = !own || own->tau != state.tau;
    if (fresh) {
      const Guess* nearest = nullptr;
      for (int j = 0; j < panel_order<Real>; ++j) {
        if (guesses_[j] && (nearest == nullptr || abs(guesses_[j]->tau - state.tau) < abs(nearest->tau - state.tau)))
          nearest = &*guesses_[j];
      }
      own = Guess{state.tau, nearest != nullptr ? nearest->fit : first()};
    }
    try {
      improve(own->fit, fresh);
    } catch (const NoSolution&) {
      own.reset();  // A search that has gone astray is no guess for the next.
      throw;
    }
  }

 private:
  struct Guess {
    Real tau;
    Fit fit;
  };

  PerNode<Real, std::optional<Guess>> guesses_;
};

}  // namespace kinmix::detail
