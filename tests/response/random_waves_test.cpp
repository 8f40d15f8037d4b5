// The tolerance of a wave, against one that is 30 times tighter, on the problems of the solves' property test.
// KINMIX_RANDOM_WAVES sets the number of draws, KINMIX_FIRST_SEED the first, and KINMIX_WAVE_BUDGET the work of each.
#include <kinmix/response.hpp>

#include "support/checks.hpp"
#include "support/draws.hpp"

namespace {

using testing::RandomCase;

// Counts the steps of the library's long loops, so that what is too costly does not depend on the clock.
class Budget {
 public:
  struct Spent {};

  explicit Budget(std::uint64_t steps) {
    left = steps;
    kinmix::detail::interruption_hook = [] {
      if (left-- == 0) throw Spent{};
    };
  }
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget() { kinmix::detail::interruption_hook = nullptr; }

 private:
  static inline std::uint64_t left = 0;
};

// An amplitude at one time, and what it would be if it were as large as the background.
struct Amplitude {
  long double value;
  long double unit;
  bool is_matched = false;  // T and μ may be perturbed far more than the densities.
};

using Samples = std::vector<std::vector<Amplitude>>;

class RandomWave {
 public:
  RandomCase problem;
  testing::Random random;
  double tolerance = random.log_uniform(5e-12, 1e-2);
  double phase = random.often(0.1, 10, 1e-3, 100);  // k times the distance that light travels.
  int theory = random.below(6);
  int source = random.below(5);

  explicit RandomWave(std::uint64_t seed) : problem(testing::uniform_case(seed)), random(seed + 1000000) {}

  template <class Real>
  [[nodiscard]] Samples solve(double its_tolerance) const {
    using namespace kinmix;
    using response::Source;
    const auto mixture = problem.mixture<Real>();
    const auto start = problem.start<Real>(mixture);
    const Real end = problem.tau_end();
    response::HydroOptions<Real> options;
    options.distribution = start;
    options.tolerance = its_tolerance;
    const auto fluid = [&](auto closure) {
      return response::Background(mixture, closure, mixture.state(start), end, options);
    };
    const auto background = theory == 0   ? fluid(Ideal{})
                            : theory == 1 ? fluid(closures::IsraelStewart<Real>{})
                                          : response::Background(mixture, mixture.solve(start, end, its_tolerance));
    const auto& charges = mixture.charges();
    const std::array sources{Source::energy(), Source::momentum(), Source::shear(),
                             charges.empty() ? Source::energy() : Source::charge(charges.front()),
                             charges.empty() ? Source::momentum() : Source::charge(charges.back())};
    const auto wave = background.wave(phase / problem.light_distance(), sources.at(static_cast<std::size_t>(source)));

    // A lump of charge is as strong as it is against the particles, of which a stretched start has far fewer than E/T.
    Real particles = 0;
    const auto beginning = mixture.solve(start, std::min<Real>(end, start.tau() * Real(1.001)), its_tolerance);
    for (const auto& one : beginning.species_at(start.tau())) particles += one.number_density;
    const auto first = mixture.state(start);
    const Real share = std::min<Real>(1, 3 * particles * first.temperature / first.energy_density);

    Samples samples;
    for (int i = 0; i <= 400; ++i) {
      const Real tau = problem.time_at(static_cast<double>(start.tau()), problem.tau_end(), std::pow(i / 400.0, 4));
      const auto state = background.solution().at(tau);
      const auto a = wave.at(tau);
      const Real e = state.energy_density, t = state.temperature, n = share * e / t;
      samples.push_back({{a.energy_density, e},
                         {a.temperature, t, true},
                         {a.pressure_x, e},
                         {a.pressure_y, e},
                         {a.longitudinal_pressure, e},
                         {a.momentum_density, e},
                         {a.velocity, 1},
                         {a.shear_stress, e}});
      for (const auto& charge : a.charges) {
        samples.back().insert(samples.back().end(),
                              {{charge.density, n}, {charge.chemical_potential, t, true}, {charge.current, n}});
      }
    }
    return samples;
  }

  [[nodiscard]] bool needs_long_double() const { return tolerance / 30 < 5e-12; }

  [[nodiscard]] Samples reference() const {
    return needs_long_double() ? solve<long double>(tolerance / 30) : solve<double>(tolerance / 30);
  }
};

// What the error of each amplitude is relative to, as docs/method.md defines it.
std::vector<long double> scales_of(const Samples& exact, double tolerance) {
  std::vector<long double> peaks(exact[0].size());
  std::vector<long double> sizes = peaks;
  long double strength = 0;
  for (const auto& amplitudes : exact) {
    for (const auto& one : amplitudes)
      strength = std::max(strength, one.is_matched ? 0 : std::abs(one.value / one.unit));
    for (std::size_t c = 0; c < peaks.size(); ++c) {
      peaks[c] = std::max(peaks[c], std::abs(amplitudes[c].value));
      sizes[c] = std::max(sizes[c], strength * amplitudes[c].unit);
    }
  }
  // An amplitude that a symmetry forbids has no peak. Its error is relative to a thousandth of the source. Rounding
  // errors are relative to the source too.
  for (std::size_t c = 0; c < peaks.size(); ++c)
    peaks[c] = (peaks[c] < 1e-9 * sizes[c] ? 1e-3 * sizes[c] : peaks[c]) + 1e-14 * sizes[c] / tolerance;
  return peaks;
}

// In units of the tolerance.
testing::Worst error_of(const Samples& got, const Samples& exact, double tolerance) {
  const auto scales = scales_of(exact, tolerance);
  testing::Worst worst;
  for (std::size_t i = 0; i < got.size(); ++i) {
    for (std::size_t c = 0; c < scales.size(); ++c)
      worst.consider(std::to_string(c), got[i][c].value, exact[i][c].value, scales[c] * tolerance);
  }
  return worst;
}

bool names_a_limit(const std::string& refusal) {
  const auto causes = {"sharp Fermi surface", "are too rare",
                       "hardly fix T and mu", "cannot carry it alone",
                       "too extreme",         "magnifies rounding errors",
                       "Bose condensation",   "leaves the equilibrium states"};
  return std::any_of(causes.begin(), causes.end(),
                     [&](const char* words) { return refusal.find(words) != std::string::npos; });
}

}  // namespace

TEST_CASE("random waves meet their tolerance, relative to the peak of each amplitude") {
  using namespace testing;
  const std::uint64_t first = from_environment("KINMIX_FIRST_SEED", 0);
  const std::uint64_t count = from_environment("KINMIX_RANDOM_WAVES", 60);
  const std::uint64_t budget = from_environment("KINMIX_WAVE_BUDGET", 400);
  Tally tally;
  for (std::uint64_t seed = first; seed < first + count; ++seed) {
    const RandomWave wave(seed);
    INFO("seed ", seed, ", theory ", wave.theory, ", source ", wave.source, ", phase ", wave.phase, ", tolerance ",
         wave.tolerance, ", ", wave.problem.describe());
    const auto uniform = attempt<double>(wave.problem, wave.tolerance);
    if (!uniform.failure.empty()) {
      ++tally.unsolved;
      continue;
    }
    Samples got;
    try {
      const Budget limit(wave.needs_long_double() && wave.theory > 1 ? budget / 8 : budget);
      got = wave.solve<double>(wave.tolerance);
      const Worst worst = error_of(got, wave.reference(), wave.tolerance);
      CHECK_MESSAGE(worst.error <= allowed_tolerances, "column ", worst.where);
      tally.add({wave.problem.mixture<double>(), uniform.solution->at(uniform.solution->tau_end())}, worst.error);
    } catch (const Budget::Spent&) {
      ++tally.costly;
    } catch (const kinmix::Error& refusal) {
      ++(got.empty() ? tally.refused : tally.unsolved);
      if (got.empty()) CHECK_MESSAGE(names_a_limit(refusal.what()), std::string(refusal.what()));
    }
  }
  MESSAGE(tally.summary());
  CHECK(3 * static_cast<std::uint64_t>(tally.compared) >= count);
  CHECK(tally.degenerate > 0);
  CHECK(tally.cold > 0);
}

TEST_CASE("that test finds a NaN or a small error in any amplitude") {
  RandomWave wave(5);
  wave.theory = 1;
  wave.source = 3;
  wave.tolerance = 1e-8;
  const Samples got = wave.solve<double>(wave.tolerance);
  const Samples exact = wave.reference();
  const auto scales = scales_of(exact, wave.tolerance);
  REQUIRE(error_of(got, exact, wave.tolerance).error < 1);
  REQUIRE(scales.size() > 8);
  for (std::size_t c = 0; c < scales.size(); ++c) {
    for (const double error : {std::nan(""), 4 * wave.tolerance}) {
      Samples spoilt = got;
      spoilt[17 * c][c].value += error * scales[c];
      CHECK(error_of(spoilt, exact, wave.tolerance).error > testing::allowed_tolerances);
      CHECK(error_of(got, spoilt, wave.tolerance).error > testing::allowed_tolerances);
    }
  }
}
