// The tolerance of spectra, against one that is 300 times tighter, on the problems of the solves' property test.
// KINMIX_RANDOM_SPECTRA sets the number of draws, and KINMIX_FIRST_SEED the first.
#include <kinmix/spectra.hpp>

#include "support/checks.hpp"
#include "support/draws.hpp"

namespace {

// One value of a spectrum, N, or N times the mean p_T.
struct Sampled {
  double value;
  double size;      // What its error is relative to.
  double exponent;  // The largest (E − μ)/T that it depends on, by which it magnifies the error of T.
};

class RandomSpectra {
 public:
  testing::RandomCase problem;
  testing::Random random;
  double tolerance = random.chance(0.3) ? 1e-10 : random.log_uniform(2e-11, 1e-2);
  double place = random.chance(0.7) ? random.uniform() : random.log_uniform(1e-4, 1);
  bool modelled = random.chance(0.5);
  kinmix::spectra::NamedModel model = kinmix::spectra::named_models.at(
      static_cast<std::size_t>(random.uniform() * static_cast<double>(kinmix::spectra::named_models.size())));

  explicit RandomSpectra(std::uint64_t seed) : problem(testing::uniform_case(seed)), random(seed + 2000000) {}

  // Every species at some multiples of the temperature of `state`.
  [[nodiscard]] std::vector<Sampled> solve(double its_tolerance, const kinmix::State<>& state) const {
    using namespace kinmix;
    const auto mixture = problem.mixture<double>();
    const auto of_model = [&](const auto& chosen) {
      return spectra::Distribution(mixture, chosen, state, its_tolerance);
    };
    const auto f =
        modelled ? spectra::with_model(model.name, model.is_linear, of_model)
                 : spectra::Distribution(
                       mixture.solve(problem.start<double>(mixture), problem.tau_end(), its_tolerance), state.tau);
    const double t = state.temperature;
    const std::vector<double> momenta{1e-3 * t, t, 5 * t, 30 * t};
    const auto table = f.spectra(momenta);
    const auto yields = f.yields();
    // The linear models are clipped, and then hold relative to the equilibrium.
    const auto reference = modelled && model.is_linear ? of_model(spectra::models::Equilibrium{}) : f;
    const auto sizes = modelled && model.is_linear ? reference.spectra(momenta) : table;
    const auto usual = modelled && model.is_linear ? reference.yields() : yields;
    const auto exponent = static_cast<double>(testing::extremity(problem, state));
    std::vector<Sampled> samples;
    for (std::size_t k = 0; k < table.size(); ++k) {
      const auto momentum_density = [](const auto& yield) {
        return yield.number_density * yield.mean_transverse_momentum.value_or(0);
      };
      samples.push_back({yields[k].number_density, usual[k].number_density, exponent});
      samples.push_back({momentum_density(yields[k]), momentum_density(usual[k]), exponent});
      for (std::size_t i = 0; i < momenta.size(); ++i) samples.push_back({table[k][i], sizes[k][i], exponent});
    }
    return samples;
  }
};

// In units of the tolerance, relative to each value itself.
testing::Worst error_of(const std::vector<Sampled>& got, const std::vector<Sampled>& exact, double tolerance) {
  testing::Worst worst;
  for (std::size_t k = 0; k < got.size(); ++k) {
    const double scale =
        tolerance * std::abs(exact[k].size) * (1 + exact[k].exponent / 10) + kinmix::detail::underflow<double>();
    worst.consider(std::to_string(k), got[k].value, exact[k].value, scale);
  }
  return worst;
}

}  // namespace

TEST_CASE("random spectra meet their tolerance, each relative to itself") {
  using namespace testing;
  const std::uint64_t first = from_environment("KINMIX_FIRST_SEED", 0);
  const std::uint64_t count = from_environment("KINMIX_RANDOM_SPECTRA", 60);
  Tally tally;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const RandomSpectra draw(seed);
    INFO("seed ", seed, ", model ", draw.modelled ? std::string(draw.model.name) : "exact", ", tolerance ",
         draw.tolerance, ", ", draw.problem.describe());
    const auto uniform = attempt<double>(draw.problem, draw.tolerance);
    if (!uniform.failure.empty()) {
      ++tally.unsolved;
      continue;
    }
    const auto& solution = *uniform.solution;
    const auto state = solution.at(draw.problem.time_at(solution.tau_start(), solution.tau_end(), draw.place));
    std::vector<Sampled> got;
    try {
      got = draw.solve(draw.tolerance, state);
      const Worst worst = error_of(got, draw.solve(draw.tolerance / 300, state), draw.tolerance);
      CHECK_MESSAGE(worst.error <= allowed_tolerances, "value ", worst.where);
      tally.add({draw.problem.mixture<double>(), state}, worst.error);
    } catch (const kinmix::NoSolution& refusal) {
      ++(got.empty() ? tally.refused : tally.unsolved);
      // The exact spectra exist wherever the solution does. A model may have no distribution for the state.
      if (got.empty()) CHECK_MESSAGE(draw.modelled, std::string(refusal.what()));
    }
  }
  MESSAGE(tally.summary());
  CHECK(2 * static_cast<std::uint64_t>(tally.compared) >= count);
  CHECK(tally.degenerate > 0);
  CHECK(tally.cold > 0);
}

TEST_CASE("that test finds a NaN or a small error in any value") {
  RandomSpectra draw(5);
  draw.modelled = false;
  draw.tolerance = 1e-8;
  const auto solution = testing::attempt<double>(draw.problem, draw.tolerance).solution.value();
  const auto state = solution.at(solution.tau_end());
  const auto got = draw.solve(draw.tolerance, state);
  const auto exact = draw.solve(draw.tolerance / 300, state);
  REQUIRE(error_of(got, exact, draw.tolerance).error < 1);
  for (std::size_t k = 0; k < got.size(); ++k) {
    for (const double error : {std::nan(""), 4 * draw.tolerance * (1 + got[k].exponent / 10)}) {
      auto spoilt = got;
      spoilt[k].value *= 1 + error;
      CHECK(error_of(spoilt, exact, draw.tolerance).error > testing::allowed_tolerances);
      CHECK(error_of(got, spoilt, draw.tolerance).error > testing::allowed_tolerances);
    }
  }
}
