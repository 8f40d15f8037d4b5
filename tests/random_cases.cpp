// The property test: random_cases FIRST_SEED COUNT [BUDGET]. Prints each case that fails, and a summary.
#include <array>
#include <iostream>

#include "support/case_check.hpp"

int main(int argc, char** argv) try {
  using namespace testing;
  if (argc < 3) throw std::invalid_argument("usage: random_cases FIRST_SEED COUNT [BUDGET]");
  const std::uint64_t first = std::stoull(argv[1]);
  const std::uint64_t count = std::stoull(argv[2]);
  const double budget = argc > 3 ? std::stod(argv[3]) : 1e4;

  std::array<std::uint64_t, 5> outcomes{};
  std::vector<double> errors;
  std::uint64_t failed = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const RandomCase problem(seed);
    const Verdict verdict = check_case(problem, budget);
    ++outcomes.at(verdict.outcome);
    if (verdict.compared) errors.push_back(verdict.worst.error);
    if (verdict.outcome != Verdict::unexplained && verdict.worst.error <= 10 && verdict.physical &&
        verdict.scales_exactly)
      continue;
    ++failed;
    std::cout << "seed " << seed << ": error/tolerance " << verdict.worst.error << " in " << verdict.worst.where
              << (verdict.physical ? "" : ", unphysical") << (verdict.scales_exactly ? "" : ", does not scale") << ' '
              << verdict.failure << "\n  " << problem.describe() << std::endl;
  }
  std::sort(errors.begin(), errors.end());
  std::cout << outcomes[Verdict::solved] << " solved, " << outcomes[Verdict::condensed] << " stopped by condensation, "
            << outcomes[Verdict::beyond_limits] << " stopped beyond the limits, " << outcomes[Verdict::lost_in_rounding]
            << " stopped by rounding errors, " << outcomes[Verdict::unexplained] << " stopped otherwise\n";
  if (!errors.empty()) {
    std::cout << "error/tolerance in " << errors.size() << " comparisons: median " << errors[errors.size() / 2]
              << ", 99th percentile " << errors[errors.size() * 99 / 100] << ", largest " << errors.back() << '\n';
  }
  std::cout << count - failed << " passed, " << failed << " failed\n";
  return failed == 0 && 2 * errors.size() >= count ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
