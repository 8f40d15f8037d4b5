// The tolerance of a wave, against one that is 30 times tighter. KINMIX_RANDOM_WAVES sets the number of draws.
#include <cstdlib>
#include <kinmix/response.hpp>

#include "support/checks.hpp"
#include "support/moderate_case.hpp"

namespace {

std::vector<double> all_amplitudes(const kinmix::response::Amplitudes<>& a) {
  std::vector<double> values{a.energy_density,        a.temperature,      a.pressure_x, a.pressure_y,
                             a.longitudinal_pressure, a.momentum_density, a.velocity,   a.shear_stress};
  for (const auto& charge : a.charges)
    values.insert(values.end(), {charge.density, charge.chemical_potential, charge.current});
  return values;
}

}  // namespace

TEST_CASE("random waves meet their tolerance, relative to the peak of each amplitude") {
  using namespace kinmix;
  using response::Source;
  double worst = 0;
  for (std::uint64_t seed = 0; seed < testing::draws("KINMIX_RANDOM_WAVES", 12); ++seed) {
    testing::ModerateCase problem(seed);
    auto& random = problem.random;
    const auto& mixture = problem.mixture;
    const std::array sources{Source::energy(), Source::charge("B"), Source::momentum(), Source::shear()};
    const Source& source = sources.at(static_cast<std::size_t>(random.below(4)));
    const double k = random.log_uniform(0.3, 100) / (problem.tau_end - problem.start.tau());
    const int theory = random.below(5);
    const auto solve = [&](double tolerance) {
      response::HydroOptions<> options;
      options.distribution = problem.start;
      options.tolerance = tolerance;
      const auto first = mixture.state(problem.start);
      if (theory == 0) return response::Background(mixture, Ideal{}, first, problem.tau_end, options).wave(k, source);
      if (theory == 1)
        return response::Background(mixture, closures::IsraelStewart<>{}, first, problem.tau_end, options)
            .wave(k, source);
      return response::Background(mixture, mixture.solve(problem.start, problem.tau_end, tolerance)).wave(k, source);
    };
    const auto wave = solve(problem.tolerance);
    const auto tight = solve(problem.tolerance / 30);
    std::vector<double> peaks(all_amplitudes(wave.at(problem.tau_end)).size());
    std::vector<double> errors = peaks;
    for (int i = 0; i <= 400; ++i) {
      const double tau = problem.start.tau() + (problem.tau_end - problem.start.tau()) * std::pow(i / 400.0, 4);
      const auto got = all_amplitudes(wave.at(tau));
      const auto want = all_amplitudes(tight.at(tau));
      for (std::size_t c = 0; c < peaks.size(); ++c) {
        peaks[c] = std::max(peaks[c], std::abs(want[c]));
        errors[c] = std::max(errors[c], std::abs(got[c] - want[c]));
      }
    }
    for (std::size_t c = 0; c < peaks.size(); ++c) {
      INFO("seed ", seed, ", theory ", theory, ", source ", source.name(), ", column ", c, ", peak ", peaks[c], ", k ",
           k, ", tolerance ", problem.tolerance);
      // An amplitude that a symmetry forbids has no peak. Its error is relative to a thousandth of the source.
      // Rounding errors are relative to the source too.
      const double error = (errors[c] - 1e-14) / (peaks[c] < 1e-9 ? 1e-3 : peaks[c]) / problem.tolerance;
      worst = std::max(worst, error);
      CHECK(error <= 10);
    }
  }
  MESSAGE("largest error over the tolerance: ", worst);
}
