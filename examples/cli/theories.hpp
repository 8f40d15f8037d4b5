// The hydrodynamic theories by name.
#pragma once

#include <string>
#include <vector>

#include "setup.hpp"

namespace cli {

inline std::vector<std::string> hydro_theories() { return {"ideal", "navier-stokes", "second-order", "anisotropic"}; }

inline bool runs_backward(const std::string& theory) { return theory == "ideal" || theory == "navier-stokes"; }

// Reads --match, and returns whether it is "end".
inline bool read_match(Options& options, const std::vector<std::string>& theories) {
  if (options.choice("match", {"start", "end"}) == "start") return false;
  for (const auto& theory : theories) {
    if (!runs_backward(theory))
      options.reject("match",
                     theory + " is unstable backward in time; only ideal and navier-stokes can be matched at the end",
                     "theory");
  }
  return true;
}

template <class Real>
kinmix::Solution<Real> solve_theory(const Setup<Real>& setup, const std::string& theory,
                                    const kinmix::State<Real>& through, const Real& tau_end) {
  const auto solve_with = [&](auto closure) {
    return setup.mixture.solve_hydro(closure, through, tau_end, setup.tolerance);
  };
  if (theory == "ideal") return solve_with(kinmix::Ideal{});
  if (theory == "navier-stokes") return solve_with(kinmix::NavierStokes{});
  if (theory == "second-order") return solve_with(kinmix::SecondOrder{});
  return solve_with(kinmix::Anisotropic{});
}

}  // namespace cli
