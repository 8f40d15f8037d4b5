// What the property tests of waves and spectra share: which problems they draw, and how they count the outcomes.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

#include "support/case_check.hpp"

namespace testing {

inline std::uint64_t from_environment(const char* variable, std::uint64_t usual) {
  const char* given = std::getenv(variable);  // NOLINT(concurrency-mt-unsafe): no test sets one
  return given != nullptr ? std::stoull(given) : usual;
}

// A problem of the solves' own property test, in any flow but Gubser's. Those seldom have a Fermi sea, so a third of
// the draws are chosen for one, and half of these for having no mass.
inline RandomCase uniform_case(std::uint64_t seed) {
  for (std::uint64_t trial = seed;; trial += std::uint64_t{1} << 32U) {
    const RandomCase drawn(trial, flow);
    RandomCase problem = drawn.is_gubser() ? RandomCase(trial, 0) : drawn;
    if (seed % 3 != 0 || (problem.has_fermi_sea() && (seed % 2 == 0 || problem.is_massless()))) return problem;
  }
}

// Which extremes of matter a state has.
struct Extremes {
  bool degenerate = false;  // A fermion has μ − m above 3T.
  bool cold = false;        // A particle with a charge has m − μ above 30T.

  template <class Mixture>
  Extremes(const Mixture& mixture, const kinmix::State<>& state) {
    for (const auto& particle : mixture.particles()) {
      double gap = particle.mass;
      bool charged = false;
      for (const auto& charge : particle.charges) {
        gap -= charge.value * state.chemical_potential(charge.name);
        charged = charged || charge.value != 0;
      }
      degenerate = degenerate || (gap < -3 * state.temperature &&
                                  unwrap(particle.statistics).family() == kinmix::detail::Family::fermi);
      cold = cold || (charged && gap > 30 * state.temperature);
    }
  }
};

struct Tally {
  int compared = 0;
  int degenerate = 0;
  int cold = 0;
  int refused = 0;
  int unsolved = 0;  // Their background has no solution, or they have no tighter run to be compared with.
  int costly = 0;
  double worst = 0;

  void add(const Extremes& extremes, double error) {
    ++compared;
    degenerate += extremes.degenerate ? 1 : 0;
    cold += extremes.cold ? 1 : 0;
    worst = std::max(worst, error);
  }

  [[nodiscard]] std::string summary() const {
    return kinmix::detail::message({compared, " compared, of which ", degenerate, " degenerate and ", cold, " cold; ",
                                    refused, " refused, ", unsolved, " without a background or a reference, ", costly,
                                    " too costly; largest error over the tolerance: ", worst});
  }
};

}  // namespace testing
