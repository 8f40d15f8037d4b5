/// @file
/// What is asked of a solution in the transverse plane.
#pragma once

#include "kinmix/numerics/detail/host/parallel_for.hpp"

namespace kinmix::transverse {

/// Calls `task(0)` to `task(count − 1)`, in any order and perhaps on several threads, and passes an exception on.
using ParallelFor = detail::ParallelFor;

/// The accuracy, and what it may cost.
struct Settings {
  static constexpr double default_tolerance = 1e-4;  ///< Unless another is given.

  /// Down to this tolerance the work is done in `float`, whatever the mixture's type. Its rounding stays below 5e-6.
  static constexpr double tightest_for_float = 3e-5;

  /// Converts from a tolerance.
  Settings(double its_tolerance = default_tolerance) : tolerance(its_tolerance) {}

  /// From 1e-7 to 0.01. It is relative for the two energies, and absolute for the anisotropies. For T^μν and N^μ it is
  /// relative to the peak of T^ττ and of |N^τ| at that time.
  double tolerance;

  /// Whether the fields are wanted. The totals alone need fewer cells and directions, and are much quicker.
  bool fields = true;

  /// Your own threads, or those of transverse::threads(). The result does not depend on them.
  ParallelFor parallel;

  double memory_limit = 4;   ///< In GB.
  double work_limit = 1e11;  ///< In updates of one direction of one cell. A core makes 1e8 to 4e8 in a second.
};

}  // namespace kinmix::transverse
