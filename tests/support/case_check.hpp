// Solves a RandomCase, and holds it against a much tighter run, a scaled run and the inequalities of kinetic theory.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include "random_case.hpp"

namespace testing {

template <class Real>
struct Attempt {
  std::optional<kinmix::KineticSolution<Real>> solution;  // Perhaps partial.
  std::string failure;
  bool condensed = false;
};

template <class Real>
Attempt<Real> attempt(const RandomCase& problem, double tolerance, double factor = 1) {
  const auto mixture = problem.mixture<Real>(factor);
  try {
    return {
        mixture.solve(problem.start<Real>(mixture, factor), Real(problem.tau_end()) / Real(factor), Real(tolerance)),
        "", false};
  } catch (const kinmix::NoSolution& error) {
    const auto* partial = error.partial_solution<kinmix::KineticSolution<Real>>();
    return {partial != nullptr ? std::optional(*partial) : std::nullopt, error.what(),
            dynamic_cast<const kinmix::CondensationError*>(&error) != nullptr};
  }
}

struct Worst {
  double error = 0;
  std::string where;

  void consider(const char* name, long double value, long double reference, long double scale) {
    const auto relative = value == reference ? 0.0 : static_cast<double>(std::abs(value - reference) / scale);
    if (!(relative <= error)) *this = {relative, name};
  }
};

// The errors as docs/method.md defines them.
template <class Real>
void compare_states(const kinmix::State<double>& got, const kinmix::State<Real>& want, long double rarity,
                    Worst& worst) {
  const auto relative = [&](const char* name, double value, const Real& reference) {
    worst.consider(name, value, reference, reference);
  };
  relative("T", got.temperature, want.temperature);
  relative("E", got.energy_density, want.energy_density);
  relative("P_L", got.longitudinal_pressure, want.longitudinal_pressure);
  relative("P_T", got.transverse_pressure, want.transverse_pressure);
  relative("P_eq", got.equilibrium_pressure, want.equilibrium_pressure);
  worst.consider("s", got.equilibrium_entropy_density, want.equilibrium_entropy_density,
                 std::abs(want.equilibrium_entropy_density) + want.equilibrium_pressure / want.temperature / 100);
  relative("tau_eq", got.relaxation_time, want.relaxation_time);
  relative("eta", got.shear_viscosity, want.shear_viscosity);
  worst.consider("zeta", got.bulk_viscosity, want.bulk_viscosity,
                 rarity * want.bulk_viscosity + 1e-255L * want.relaxation_time * want.energy_density);
  const long double pressure = std::max(want.longitudinal_pressure, want.transverse_pressure);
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
};

// The largest m/T and |μ|/T of any species.
template <class Real>
long double extremity(const RandomCase& problem, const kinmix::MatchedState<Real>& state) {
  long double largest = 0;
  const auto mixture = problem.mixture<double>();
  for (const auto& particle : mixture.particles()) {
    long double mu = 0;
    for (const auto& charge : particle.charges) mu += charge.value * state.chemical_potential(charge.name);
    largest = std::max(
        {largest, particle.mass / static_cast<long double>(state.temperature), std::abs(mu) / state.temperature});
  }
  return largest;
}

template <class Real>
void compare_runs(const RandomCase& problem, const kinmix::Solution<double>& run, const Attempt<Real>& tight,
                  Verdict& verdict) {
  if (!tight.solution) return;
  verdict.compared = true;
  const double end = std::min(run.tau_end(), static_cast<double>(tight.solution->tau_end()));
  for (const double place : problem.places()) {
    const double tau = std::min(run.tau_start() * std::pow(end / run.tau_start(), place), end * (1 - 3e-16));
    const auto want = tight.solution->at(Real(std::max(tau, run.tau_start())));
    compare_states(run.at(std::max(tau, run.tau_start())), want, 1 + extremity(problem, want) / 10, verdict.worst);
  }
  verdict.worst.error /= problem.tolerance();
}

// A refusal counts as explained only if the state where it happened is one of the documented limits.
inline Verdict::Outcome outcome_of(const RandomCase& problem, const Attempt<double>& run) {
  if (run.failure.empty()) return Verdict::solved;
  if (run.condensed) return Verdict::condensed;
  const auto mixture = problem.mixture<long double>();
  const auto says = [&](const char* words) { return run.failure.find(words) != std::string::npos; };
  try {
    const auto matched = problem.start<long double>(mixture).landau_match();
    const auto last = run.solution ? run.solution->at(run.solution->tau_end()) : kinmix::State<double>();
    if ((run.solution ? extremity(problem, last) : extremity(problem, matched)) > 200) return Verdict::beyond_limits;
    // A classical gas can be so dense that s is not positive, and then no τ_eq gives a fixed η/s.
    const long double entropy = run.solution
                                    ? last.equilibrium_entropy_density * last.temperature / last.equilibrium_pressure
                                    : matched.entropy_density * matched.temperature / matched.pressure;
    if (problem.fixes_eta_over_s() && entropy < 1e-3L) return Verdict::beyond_limits;
  } catch (const kinmix::PrecisionError&) {
    return Verdict::beyond_limits;  // Even for the wider type.
  } catch (const kinmix::CondensationError&) {
    // Rounding errors may have stopped the run before it found that out.
  }
  const bool lost = says("rounding errors in zeta") ||
                    (mixture.charges().size() > 1 && (says("Landau matching magnifies") || says("too much alike")));
  return lost ? Verdict::lost_in_rounding : Verdict::unexplained;
}

// `budget` caps nodes × panels of a run that is to be repeated in `long double`, which does not vectorise.
inline Verdict check_case(const RandomCase& problem, double budget) {
  Verdict verdict;
  const auto run = attempt<double>(problem, problem.tolerance());
  verdict.failure = run.failure;
  verdict.outcome = outcome_of(problem, run);
  if (!run.solution) return verdict;
  const auto& solution = *run.solution;

  const auto scaled = attempt<double>(problem, problem.tolerance(), 4);
  for (const double place : problem.places()) {
    const double tau = solution.tau_start() * std::pow(solution.tau_end() / solution.tau_start(), place);
    const auto state = solution.at(tau);
    const double trace = state.energy_density - state.longitudinal_pressure - 2 * state.transverse_pressure;
    verdict.physical = verdict.physical && state.longitudinal_pressure > 0 && state.transverse_pressure > 0 &&
                       trace >= -10 * problem.tolerance() * state.energy_density;
    if (!run.failure.empty()) continue;
    const auto other = scaled.failure.empty() ? scaled.solution->at(tau / 4) : kinmix::State<double>();
    verdict.scales_exactly = verdict.scales_exactly && other.temperature == 4 * state.temperature &&
                             other.longitudinal_pressure == 256 * state.longitudinal_pressure;
  }

  const auto& work = solution.work();
  if (problem.tolerance() > 1e-8) {
    compare_runs(problem, solution, attempt<double>(problem, problem.tolerance() / 1000), verdict);
  } else if (static_cast<double>((work.momentum_nodes + 20) * work.panels * std::min<std::size_t>(work.panels, 30)) <
             budget) {
    compare_runs(problem, solution, attempt<long double>(problem, problem.tolerance() / 1000), verdict);
  } else {
    compare_runs(problem, solution, attempt<double>(problem, problem.tolerance() / 30), verdict);
  }
  return verdict;
}

}  // namespace testing
