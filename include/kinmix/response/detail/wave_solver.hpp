/// @file
/// Holds waves to their tolerance in what the march's steps do not control: the momenta, and the background.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "kinmix/response/detail/wave_march.hpp"

namespace kinmix::detail {

/// Beyond this k times the distance that light travels, a wave would need more panels than a march may take.
constexpr int most_wave_phase = 2000;

template <class Real>
struct SolvedWave {
  SmallVector<Panel<Real>> panels;
  int level = 0;  ///< Of the momenta that it has needed.
};

/// Solves one wave on finer and finer momenta, until two results agree in every column and at every node.
/// @param known_level if set, a level that has been seen to suffice for a similar wave. It is then not confirmed.
template <class Real>
SolvedWave<Real> solve_wave(const LinearisedSolution<Real>& background, const WaveProblem<Real>& problem,
                            std::optional<int> known_level = std::nullopt) {
  const Real distance = LightDistance<Real>(trajectory_of(background.solution), problem.tau_end, 1).total;
  if (problem.k * distance > most_wave_phase) {
    reject({"k"}, problem.k,
           {"times the distance that light travels, ", distance, " fm, it must not exceed ", most_wave_phase});
  }
  SmallVector<Panel<Real>> panels;
  for (int level = known_level.value_or(0);; ++level) {  // The theory refuses once its momenta would be too many.
    try {
      const auto march = std::make_unique<WaveMarch<Real>>(background, problem, level);
      if (panels.empty()) {
        panels = march->run();
        if (!background.has_momenta || level == known_level) return {std::move(panels), level};
        continue;
      }
      Real difference = 0;
      panels = march->repeat(panels, difference);
      if (difference <= problem.tolerance) return {std::move(panels), level};
    } catch (const CoarseMomenta&) {
      panels.clear();
    }
  }
}

/// Solves waves that differ little from one to the next, as those of a spot do. The errors of the momenta are then
/// alike, so a sample of the waves finds the level for all. The first is always among the sample.
template <class Real>
std::vector<SmallVector<Panel<Real>>> solve_waves(const LinearisedSolution<Real>& background,
                                                  const std::vector<WaveProblem<Real>>& problems,
                                                  const response::ParallelFor& parallel) {
  constexpr std::size_t stride = 8;
  std::vector<SmallVector<Panel<Real>>> waves(problems.size());
  std::vector<int> levels((problems.size() + stride - 1) / stride);
  for_each_task(parallel, levels.size(), [&](std::size_t k) {
    SolvedWave<Real> wave = solve_wave(background, problems[k * stride]);
    waves[k * stride] = std::move(wave.panels);
    levels[k] = wave.level;
  });
  for_each_task(parallel, problems.size(), [&](std::size_t k) {
    if (k % stride == 0) return;
    const int level = (std::max)(levels[k / stride], levels[(std::min)(k / stride + 1, levels.size() - 1)]);
    waves[k] = solve_wave(background, problems[k], level).panels;
  });
  return waves;
}

/// A background that is good enough for waves to its tolerance. Where they magnify its errors, it is solved again more
/// tightly, as far as rounding allows.
/// @param solve takes a tolerance.
template <class Real, class Solve>
Solution<Real> sharpened(const Model<Real>& model, const Solution<Real>& solution, const Solve& solve) {
  constexpr int harmless = 4;  // The errors of a solution are mostly this far below its tolerance, and more.
  const Trajectory<Real>& trajectory = trajectory_of(solution);
  const auto panel = std::make_unique<LinearPanel<Real>>(model, trajectory, Real(0));
  Real magnification = 1;
  for (std::size_t k = 0; k <= trajectory.panels.size() && panel->densities() > 1; ++k) {
    const Real s = k < trajectory.panels.size() ? trajectory.panels[k].start : trajectory.position(trajectory.tau_end);
    panel->place_at(s, s);
    magnification = max<Real>(magnification, panel->magnification());
  }
  for (magnification = min<Real>(magnification, trajectory.tolerance / smallest_tolerance<Real>());
       magnification > harmless; magnification /= harmless) {
    try {
      const auto tight = std::make_shared<Trajectory<Real>>(trajectory_of(solve(trajectory.tolerance / magnification)));
      tight->tolerance = trajectory.tolerance;
      return Solution<Real>(tight);
    } catch (const PrecisionError&) {  // Its errors are then those of rounding, which the wave judges itself.
    }
  }
  return solution;
}

}  // namespace kinmix::detail
