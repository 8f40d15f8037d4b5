// The property test: random_cases FIRST_SEED COUNT [FEATURES [BUDGET]]. Prints each case that fails or is lost in
// rounding, and a summary. FEATURES is a sum of the values of testing::Feature, or "mixed" for combinations that change
// from seed to seed. "random_cases planted" shows that it finds planted errors.
#include <array>
#include <iostream>

#include "support/case_check.hpp"

namespace {

constexpr std::uint64_t planted_seed = 5;  // It has a charge and masses.

// The test of the test: a NaN, or an error of some tolerances, must be found in each quantity and at each time.
int find_planted_errors() {
  using State = kinmix::State<double>;
  const testing::RandomCase problem(planted_seed, 0);
  std::vector<std::function<double&(State&)>> quantities{
      [](State& state) -> double& { return state.charges.at(0).chemical_potential; }};
  for (const auto member : std::initializer_list<double State::*>{
           &State::temperature, &State::energy_density, &State::longitudinal_pressure, &State::transverse_pressure,
           &State::equilibrium_pressure, &State::equilibrium_entropy_density, &State::relaxation_time,
           &State::shear_viscosity, &State::bulk_viscosity, &State::shear_pressure, &State::bulk_pressure,
           &State::mass_scale})
    quantities.emplace_back([member](State& state) -> double& { return state.*member; });
  int missed = testing::check_case(problem, 0).holds() ? 0 : 1;
  int found = 0;
  for (std::size_t k = 0; k < quantities.size(); ++k) {
    for (const double error : {std::nan(""), 8 * problem.tolerance()}) {
      std::size_t visit = 0;
      const auto plant = [&](State& state) {
        double& value = quantities[k](state);
        const bool may_vanish = k == 0 || &value == &state.shear_pressure || &value == &state.bulk_pressure;
        const double least = k == 0 ? state.temperature : state.energy_density;
        if (visit++ == k % problem.places().size()) value += error * std::max(std::abs(value), may_vanish ? least : 0);
      };
      ++(testing::check_case(problem, 0, plant).holds() ? missed : found);
    }
  }
  std::cout << found << " passed, " << missed << " failed\n";
  return missed == 0 ? 0 : 1;
}

}  // namespace

int main(int argc, char** argv) try {
  using namespace testing;
  if (argc == 2 && argv[1] == std::string("planted")) return find_planted_errors();
  if (argc < 3) throw std::invalid_argument("usage: random_cases FIRST_SEED COUNT [FEATURES [BUDGET]]");
  const std::uint64_t first = std::stoull(argv[1]);
  const std::uint64_t count = std::stoull(argv[2]);
  const std::string features = argc > 3 ? argv[3] : "0";
  const double budget = argc > 4 ? std::stod(argv[4]) : 1e4;

  std::array<std::uint64_t, 5> outcomes{};
  std::vector<double> errors;
  std::uint64_t failed = 0;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const RandomCase problem(seed,
                             features == "mixed" ? mixed_features(seed) : static_cast<unsigned>(std::stoul(features)));
    const Verdict verdict = check_case(problem, budget);
    ++outcomes.at(verdict.outcome);
    if (verdict.compared) errors.push_back(verdict.worst.error);
    const bool good = verdict.holds();
    if (good && verdict.outcome != Verdict::lost_in_rounding) continue;
    failed += good ? 0 : 1;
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
  return failed == 0 && errors.size() >= count / 2 &&
                 outcomes[Verdict::lost_in_rounding] <= (features == "0" ? count / 1001 : count / 100)
             ? 0
             : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
