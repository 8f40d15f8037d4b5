// Some draws of the property test without its tighter runs, so that the sanitizers see them too.
#include "support/checks.hpp"
#include "support/random_case.hpp"

TEST_CASE("random problems end in a solution with finite values, or in a named refusal") {
  using namespace testing;
  int solved = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const RandomCase problem(seed, seed % 2 == 0 ? 0 : mixed_features(seed));
    const auto run = attempt<double>(problem, problem.tolerance());
    CHECK(run.failure.find("time step fell") == std::string::npos);
    solved += run.failure.empty() ? 1 : 0;
    if (!run.solution) continue;
    const auto last = run.solution->at(run.solution->tau_end());
    CHECK(std::isfinite(last.temperature + last.longitudinal_pressure + last.bulk_pressure));
  }
  CHECK(solved >= 30);
}
