// Solves a RandomCase, and holds it against a much tighter run, a scaled run and the inequalities of kinetic theory.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <string>

#include "errors.hpp"
#include "random_case.hpp"

namespace testing {

// The errors as docs/method.md defines them.
template <class Real>
void compare_states(const kinmix::State<double>& got, const kinmix::State<Real>& want, long double mean_gap,
                    bool is_signed, Worst& worst) {
  const auto relative = [&](const char* name, double value, const Real& reference) {
    worst.consider(name, value, reference, reference);
  };
  relative("T", got.temperature, want.temperature);
  relative("E", got.energy_density, want.energy_density);
  const long double least = is_signed ? want.equilibrium_pressure : 0;
  const auto size = [&](long double value) { return std::max(std::abs(value), least); };
  worst.consider("P_L", got.longitudinal_pressure, want.longitudinal_pressure, size(want.longitudinal_pressure));
  worst.consider("P_T", got.transverse_pressure, want.transverse_pressure, size(want.transverse_pressure));
  relative("T*", got.star_temperature(), want.star_temperature());
  relative("z", got.mass_scale, want.mass_scale);
  worst.consider("B", got.bag, want.bag, size(want.bag));
  relative("P_eq", got.equilibrium_pressure, want.equilibrium_pressure);
  worst.consider("s", got.equilibrium_entropy_density, want.equilibrium_entropy_density,
                 std::abs(want.equilibrium_entropy_density) + want.equilibrium_pressure / want.temperature / 100);
  relative("tau_eq", got.relaxation_time, want.relaxation_time);
  relative("eta", got.shear_viscosity, want.shear_viscosity);
  worst.consider("zeta", got.bulk_viscosity, want.bulk_viscosity,
                 mean_gap * std::abs(want.bulk_viscosity) + 1e-255L * want.relaxation_time * want.energy_density);
  const long double pressure = std::max(size(want.longitudinal_pressure), size(want.transverse_pressure));
  worst.consider("shear", got.shear_pressure, want.shear_pressure, pressure);
  worst.consider("bulk", got.bulk_pressure, want.bulk_pressure, pressure + want.equilibrium_pressure);
  for (std::size_t c = 0; c < got.charges.size(); ++c) {
    const long double mu = want.charges[c].chemical_potential;
    worst.consider("mu", got.charges[c].chemical_potential, mu, std::max<long double>(std::abs(mu), want.temperature));
  }
}

struct Verdict {
  enum Outcome { solved, condensed, beyond_limits, lost_in_rounding, unexplained } outcome = solved;
  Worst worst;  // Against the tighter run, in units of the tolerance.
  bool compared = false;
  bool physical = true;  // Positive pressures, and a trace that is not negative.
  bool scales_exactly = true;
  std::string failure;

  [[nodiscard]] bool holds() const {
    return outcome != unexplained && worst.error <= allowed_tolerances && physical && scales_exactly;
  }
};

// Spoils a state before it is checked, to show that the check can fail.
using Plant = std::function<void(kinmix::State<double>&)>;

// The largest m/T and |μ|/T of any species.
template <class Real>
long double extremity(const RandomCase& problem, const kinmix::MatchedState<Real>& state) {
  long double largest = 0;
  const auto mixture = problem.mixture<double>();
  for (const auto& particle : mixture.particles()) {
    long double mu = 0;
    for (const auto& charge : particle.charges) mu += charge.value * state.chemical_potential(charge.name);
    largest = std::max({largest, state.mass_scale * particle.mass / static_cast<long double>(state.temperature),
                        std::abs(mu) / state.temperature});
  }
  return largest;
}

template <class Real>
void compare_runs(const RandomCase& problem, const kinmix::Solution<double>& run, const Attempt<Real>& tight,
                  const Plant& plant, Verdict& verdict) {
  if (!tight.solution) return;
  verdict.compared = true;
  const double end = std::min(run.tau_end(), static_cast<double>(tight.solution->tau_end()));
  for (const double place : problem.places()) {
    const double tau = problem.time_at(run.tau_start(), end, place);
    const auto want = tight.solution->at(Real(tau));
    auto got = run.at(tau);
    if (plant) plant(got);
    compare_states(got, want, 1 + extremity(problem, want) / 10, problem.has(masses) || problem.has(closure),
                   verdict.worst);
  }
  verdict.worst.error /= problem.tolerance();
}

// A refusal counts as explained only if it names a physical cause, and the state where it happened bears that out.
inline Verdict::Outcome outcome_of(const RandomCase& problem, const Attempt<double>& run) {
  if (run.failure.empty()) return Verdict::solved;
  if (run.condensed) return Verdict::condensed;
  const auto says = [&](std::initializer_list<const char*> causes) {
    return std::any_of(causes.begin(), causes.end(),
                       [&](const char* words) { return run.failure.find(words) != std::string::npos; });
  };
  if (says({"outside the equation of state", "with so few collisions", "has the entropy s/T^3",
            "leaves the equilibrium states", "no common factor of the scales", "too sharp a Fermi surface",
            "no distribution has", "Strickland distribution has"}))
    return Verdict::beyond_limits;
  const bool cold =
      says({"very cold matter", "above the limit", "too extreme", "range of the number type", "too rare"});
  const auto mixture = problem.mixture<long double>();
  const auto judge = [&](const auto& state, long double entropy_over_pressure) {
    if (cold && extremity(problem, state) > 200) return Verdict::beyond_limits;
    // A classical gas can be so dense that s is not positive, and then no τ_eq gives a fixed η/s.
    if (says({"dense classical gas"}) && problem.fixes_eta_over_s() &&
        entropy_over_pressure * state.temperature < 1e-2L)
      return Verdict::beyond_limits;
    return says({"rounding errors", "too much alike"}) ? Verdict::lost_in_rounding : Verdict::unexplained;
  };
  if (run.solution) {
    const auto last = run.solution->at(run.solution->tau_end());
    return judge(last, last.equilibrium_entropy_density / last.equilibrium_pressure);
  }
  try {
    const auto matched = problem.start<long double>(mixture).landau_match();
    return judge(matched, matched.entropy_density / matched.pressure);
  } catch (const kinmix::CondensationError&) {
    return cold ? Verdict::lost_in_rounding
                : Verdict::unexplained;  // Rounding errors stopped the run before it found that out.
  } catch (const kinmix::NoSolution&) {
    return cold ? Verdict::beyond_limits : Verdict::unexplained;  // Even for the wider type.
  }
}

// `budget` caps nodes × panels of a run that is to be repeated in `long double`, which does not vectorise.
inline Verdict check_case(const RandomCase& problem, double budget, const Plant& plant = nullptr) {
  Verdict verdict;
  const auto run = attempt<double>(problem, problem.tolerance());
  verdict.failure = run.failure;
  verdict.outcome = outcome_of(problem, run);
  if (!run.solution) return verdict;
  const auto& solution = *run.solution;

  const bool scales = problem.scales() && run.failure.empty();
  const auto scaled = scales ? attempt<double>(problem, problem.tolerance(), 4) : Attempt<double>();
  for (const double place : problem.places()) {
    const double tau = problem.time_at(solution.tau_start(), solution.tau_end(), place);
    const auto state = solution.at(tau);
    const double trace =
        state.energy_density - state.longitudinal_pressure - 2 * state.transverse_pressure - 4 * state.bag;
    const double lowest = problem.has(masses) ? -state.bag - problem.tolerance() * state.energy_density : 0;
    verdict.physical =
        verdict.physical &&
        (problem.has(closure) || (state.longitudinal_pressure > lowest && state.transverse_pressure > lowest &&
                                  trace >= -allowed_tolerances * problem.tolerance() * state.energy_density));
    if (!scales) continue;
    const auto other = scaled.failure.empty() ? scaled.solution->at(tau / 4) : kinmix::State<double>();
    verdict.scales_exactly = verdict.scales_exactly && other.temperature == 4 * state.temperature &&
                             other.longitudinal_pressure == 256 * state.longitudinal_pressure;
  }

  const auto& work = solution.work();
  if (problem.tolerance() > 1e-8) {
    compare_runs(problem, solution, attempt<double>(problem, problem.tolerance() / 1000), plant, verdict);
  } else if (static_cast<double>((work.momentum_nodes + 20) * work.panels * std::min<std::size_t>(work.panels, 30)) <
             budget) {
    compare_runs(problem, solution, attempt<long double>(problem, problem.tolerance() / 1000), plant, verdict);
  } else {
    compare_runs(problem, solution, attempt<double>(problem, problem.tolerance() / 30), plant, verdict);
  }
  return verdict;
}

}  // namespace testing
