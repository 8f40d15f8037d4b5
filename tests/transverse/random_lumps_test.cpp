// Random lumps at two tolerances. KINMIX_FIRST_SEED and KINMIX_RANDOM_LUMPS choose others, and more.
#include <cstdint>

#include "support/draws.hpp"
#include "support/plane.hpp"

using namespace kinmix;
using namespace testing;

namespace {

// Over the whole range that the manual promises, with the fields in every second draw.
struct RandomLumps {
  std::optional<transverse::Profile> profile;
  std::optional<Mixture> mixture;
  double tau;
  double reach;  // Of the matter at that time.
  transverse::Settings settings;
  bool is_charged;

  explicit RandomLumps(std::uint64_t seed) : is_charged(seed % 5 == 2) {
    Random random(seed);
    std::vector<std::array<double, 5>> lumps(1 + static_cast<std::size_t>(random.below(4)));
    for (auto& lump : lumps)
      lump = {random.uniform(-1, 1), random.uniform(-1, 1), random.uniform(0.5, 1), random.uniform(0.5, 1),
              random.uniform(30, 100)};
    const auto energy = [lumps](double x, double y) {
      double sum = 0;
      for (const auto& [at_x, at_y, width_x, width_y, height] : lumps)
        sum += height * bell((x - at_x) / width_x, (y - at_y) / width_y);
      return sum;
    };
    const transverse::Square square{8};
    const double size = transverse::geometry({1, square, energy}).radius;
    const double start = size * random.log_uniform(1e-3, 0.5);
    tau = start + (5 * size - start) * std::pow(random.uniform(0.1, 1), 2);
    reach = 2 + tau;
    profile.emplace(start, square, energy);
    if (random.chance(0.5)) profile = profile->with_anisotropy(random.log_uniform(0.2, 100) - 1);
    const double u = random.uniform(-0.5, 0.5);
    if (random.chance(0.25))
      profile =
          profile->with_velocity([u](double x, double /*y*/) { return u * std::tanh(x); }, random.uniform(-0.3, 0.3));
    if (is_charged)
      profile =
          profile->with_density("B", [=](double x, double y) { return 0.05 * energy(x, y) * std::sin(x + 3 * u); });
    const double opacity = random.log_uniform(0.05, 50);
    const bool conformal = random.chance(0.75);
    const auto with = [&](double factor) {
      return conformal ? conformal_quarks(factor) : massless_quarks(PowerLawRelaxation{factor, 0.2, 0.5});
    };
    mixture = with(transverse::opacity(with(1), transverse::geometry(*profile)) / opacity);
    settings.fields = seed % 2 == 0;
    settings.tolerance = settings.fields ? 3e-3 : 4e-4;
  }

  [[nodiscard]] transverse::Solution<> solve(double factor) const {
    transverse::Settings chosen = settings;
    chosen.tolerance *= factor;
    return mixture->solve_transverse(*profile, {tau}, chosen);
  }

  [[nodiscard]] double error(const transverse::Solution<>& loose, const transverse::Solution<>& tight) const {
    double largest = largest_gap(loose.totals(tau), tight.totals(tau));
    if (!settings.fields) return largest;
    const auto line = line_of(reach, 41);
    const auto ours = loose.cells(tau, line, line);
    const auto theirs = tight.cells(tau, line, line);
    double peak = 0;
    double gap = 0;
    for (std::size_t k = 0; k < ours.size(); ++k) {
      // A cell without a rest frame shows no T^μν.
      if (ours[k].energy_density > 0 && theirs[k].energy_density > 0)
        largest = std::max(largest, largest_gap(stress_of(ours[k]), stress_of(theirs[k])) / tight.peak(tau));
      peak = std::max(peak, std::abs(current_of(theirs[k])[0]));
      gap = std::max(gap, std::abs(current_of(ours[k])[0] - current_of(theirs[k])[0]));
    }
    return is_charged ? std::max(largest, gap / peak) : largest;
  }
};

}  // namespace

TEST_CASE("random lumps agree with a solve that is ten times tighter") {
  const std::uint64_t first = from_environment("KINMIX_FIRST_SEED", 0);
  double worst = 0;
  double underestimate = 0;
  for (std::uint64_t seed = first; seed < first + from_environment("KINMIX_RANDOM_LUMPS", 16); ++seed) {
    CAPTURE(seed);
    const RandomLumps problem(seed);
    const auto loose = problem.solve(1);
    const double error = problem.error(loose, problem.solve(0.1));
    CHECK(error < problem.settings.tolerance);
    CHECK(error < 3 * loose.error_estimate());
    CHECK(loose.error_estimate() < problem.settings.tolerance);
    worst = std::max(worst, error / problem.settings.tolerance);
    underestimate = std::max(underestimate, error / loose.error_estimate());
  }
  MESSAGE("largest error over the tolerance: ", worst, ", and over the estimate: ", underestimate);
}

TEST_CASE("that comparison finds a planted error in the rate") {
  RandomLumps problem(1);
  problem.mixture = with_opacity(3, *problem.profile);
  const auto right = problem.solve(1);
  problem.mixture = with_opacity(3.03, *problem.profile);
  CHECK(problem.error(problem.solve(1), right) > problem.settings.tolerance);
}
