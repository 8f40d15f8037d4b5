/// @file
/// What KineticMixture::solve_transverse does.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/transverse/detail/control/refinement.hpp"
#include "kinmix/transverse/solution.hpp"

namespace kinmix {
namespace detail::plane {

inline void require_valid(const transverse::Settings& settings) {
  require_plane_tolerance(settings.tolerance);
  require_positive({"memory limit"}, settings.memory_limit);
  require_positive({"work limit"}, settings.work_limit);
}

/// Returns the times in rising order, each once.
inline Numbers checked_times(Numbers times, double start) {
  if (times.empty()) throw InvalidParameter("times", ": at least one is needed");
  for (const double tau : times) {
    if (!(tau >= start) || !isfinite(tau))
      reject({"times"}, tau, {"must be finite, and not before the start at ", start, " fm"});
  }
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

/// The highest rate of the start, in 1/fm.
/// @throws NoSolution with the place, if a point that matters has no equilibrium or no relaxation time.
inline double highest_rate(const Problem& problem) {
  const Samples& samples = problem.survey.samples();
  const std::unique_ptr<Rates> rates = problem.make_rates();
  const double peak = largest_magnitude(samples.at_rest[0]);
  if (rates->conformal() > 0) return rates->conformal() * sqrt(sqrt(peak));
  double highest = 0;
  Numbers densities(samples.at_rest.size() - 1);
  for (std::size_t i = 0; i < samples.mesh.size(); ++i) {
    const double energy = samples.at_rest[0][i];
    if (energy <= problem.tolerance * peak) continue;
    for (std::size_t k = 0; k < densities.size(); ++k) densities[k] = samples.at_rest[1 + k][i];
    try {
      highest = (std::max)(highest, rates->at(problem.profile.tau, energy, densities, 0));
    } catch (NoSolution& failure) {
      FailureAccess::set_time(
          failure, problem.profile.tau, "tau",
          message({" fm, x = ", samples.mesh.x_of(i), " fm, y = ", samples.mesh.y_of(i), " fm"}).c_str());
      throw;
    }
  }
  return highest;
}

}  // namespace detail::plane

namespace detail {

/// KineticMixture finds it through its Model, so that mixture.hpp need not declare anything of this layer.
template <class Real>
transverse::Solution<Real> solve_in_plane(const Model<Real>& model, const transverse::Profile& profile,
                                          const std::vector<double>& times, const transverse::Settings& settings) {
  static_assert(vectorises<Real>, "kinmix: the transverse plane is solved in float or double");
  using namespace plane;
  const Description& start = unwrap(profile);
  require_valid(settings);
  const Numbers rising = checked_times(times, start.tau);
  std::vector<std::string> charges;
  for (std::size_t k = 1; k < start.densities.size(); ++k) charges.push_back(start.densities[k].charge);
  const auto gas = std::make_shared<const MasslessGas<Real>>(model, charges, settings.tolerance);
  const Survey survey(start, settings.tolerance, settings.fields);
  const MakeRates make_rates = [&] { return std::make_unique<MixtureRates<Real>>(*gas); };
  const Problem problem{start, survey, make_rates, rising, settings.tolerance, settings.fields, settings.parallel};
  Estimated result =
      Refinement(problem, highest_rate(problem), {1e9 * settings.memory_limit, settings.work_limit}).run();
  return transverse::Solution<Real>(
      {gas, geometry_of(survey.samples(), start.tau), rising, std::move(result.record), result.error, start.tau});
}

}  // namespace detail

namespace transverse {

/// Refuses what solve_transverse would refuse about a mixture and the settings, for any profile, and solves nothing.
template <class Real>
void require_solvable(const closures::Matter<Real>& mixture, const Settings& settings = {}) {
  detail::plane::require_valid(settings);
  detail::plane::require_massless_gas(model_of(mixture));
}

}  // namespace transverse
}  // namespace kinmix
