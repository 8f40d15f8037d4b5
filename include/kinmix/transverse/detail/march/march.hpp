/// @file
/// One solution at one resolution: free flights and collisions in turn.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "kinmix/transverse/detail/march/cell_step.hpp"
#include "kinmix/transverse/detail/march/shift.hpp"
#include "kinmix/transverse/detail/record.hpp"
#include "kinmix/transverse/detail/start/planes.hpp"

namespace kinmix::detail::plane {

struct Problem {
  const Description& profile;
  const Survey& survey;
  MakeRates make_rates;
  Numbers times;  ///< They rise, from that of the start on.
  double tolerance;
  bool fields;  ///< Whether they are wanted.
  ParallelFor parallel;
};

template <class Number>
class March {
 public:
  /// @param steps the times of all collisions, from the start on. Those of the problem are among them.
  March(const Problem& problem, const Mesh& mesh, int azimuths, int speeds, const Numbers& steps)
      : problem_(problem),
        directions_(azimuths, speeds, gap(steps[0])),
        steps_(steps),
        interpolation_(problem.tolerance),
        distribution_(mesh, tiles_within(mesh, problem.survey.support(), steps.back() - steps.front()),
                      problem.profile.densities.size() * directions_.size()),
        scales_(problem.survey.peaks()),
        last_(scales_.size() - 1) {
    for (std::size_t n = 1; n < steps.size(); ++n) longest_ = (std::max)(longest_, steps[n] - steps[n - 1]);
    for (double& scale : scales_) scale = scale > 0 ? scale : 1;
  }

  Record run() {
    start();
    Record record{distribution_.mesh(), {}};
    for (std::size_t n = 0; n < steps_.size(); ++n) {
      allow_interruption();
      const double tau = steps_[n];
      const double before = steps_[n > 0 ? n - 1 : 0];
      tiles_.clear();
      for (const Tile& tile : distribution_.tiles()) {
        if (tile.distance <= tau - steps_[0]) tiles_.push_back(tile);
      }
      const Numbers speeds = directions_.speeds();
      directions_.set_gap(gap(tau));
      const Flight flight(speeds, directions_, before, tau);
      if (n > 0) fly(flight);
      const Instant now = instant(tau, (tau - before) / 2, (steps_[(std::min)(n + 1, steps_.size() - 1)] - tau) / 2);
      Moments moments;
      const bool wanted = tau == problem_.times[record.moments.size()];
      if (wanted) moments.fields.assign(component_count(scales_.size() - 1), Numbers(record.mesh.size()));
      try {
        collide(flight, now, wanted ? &moments.fields : nullptr);
      } catch (NoSolution& failure) {
        FailureAccess::set_time(failure, tau, "tau", " fm");
        throw;
      }
      if (!wanted) continue;
      set_totals(moments, last_.harmonics, record.mesh, tau, now.mean * now.energy_scale * problem_.tolerance);
      if (!problem_.fields) moments.fields.clear();
      record.moments.push_back(std::move(moments));
    }
    return record;
  }

 private:
  /// The tiles of a task. Their number is fixed, so that the sums do not depend on the threads.
  static constexpr std::size_t tiles_per_task = 4;

  /// The speeds crowd towards 1 as the flow builds up. For events at late times that makes them up to fifty times more
  /// accurate, but at rest it would cost as much.
  [[nodiscard]] double gap(double tau) const {
    constexpr double least = 0.02;  // For faster matter there are too few azimuths anyway.
    const double widths = (tau - problem_.profile.tau) / problem_.survey.widths().mean;
    return least + (1 - least) / square(1 + square(widths / 2));
  }

  void start() {
    const StartPlanes planes(problem_.profile, problem_.survey, distribution_.mesh(), directions_);
    const Samples& samples = problem_.survey.samples();
    for (std::size_t k = 0; k < scales_.size(); ++k) {
      const auto set = [&](std::size_t plane, const Numbers& values, double factor) {
        distribution_.set(k * directions_.size() + plane, values, factor / scales_[k]);
      };
      planes.fill(k, set, problem_.parallel);
      last_.contents[k] = sum_of_magnitudes(samples.in_lab[k]) * samples.mesh.cell_area() /
                          (distribution_.mesh().cell_area() * scales_[k]);
    }
  }

  [[nodiscard]] Instant instant(double tau, double before, double after) const {
    const auto mean = [&](std::size_t k) {
      return (std::max)(last_.contents[k] / static_cast<double>(tiles_.size() * tile_cells), epsilon<double>());
    };
    Instant now{tau, before, after, scales_[0] * steps_[0] / tau, {}, mean(0), {}, problem_.tolerance};
    for (std::size_t k = 1; k < scales_.size(); ++k) {
      now.charge_scales.push_back(scales_[k] * steps_[0] / tau);
      now.mean_charges.push_back(mean(k));
    }
    return now;
  }

  void fly(const Flight& flight) {
    const std::size_t speeds = flight.distances.size();
    for_each_task(problem_.parallel, distribution_.planes() / speeds, [&](std::size_t task) {
      std::unique_ptr<Shift<Number>> shift = idle_shift();
      const std::size_t azimuth = task % directions_.cosines().size();
      for (std::size_t j = 0; j < speeds; ++j) {
        (*shift)(distribution_, task * speeds + j, tiles_, flight.distances[j] * directions_.cosines()[azimuth],
                 flight.distances[j] * directions_.sines()[azimuth]);
      }
      const std::lock_guard<std::mutex> lock(shifts_lock_);
      shifts_.push_back(std::move(shift));
    });
  }

  /// There are no more of them than threads, so that their copies of a plane stay in the cache.
  std::unique_ptr<Shift<Number>> idle_shift() {
    const std::lock_guard<std::mutex> lock(shifts_lock_);
    if (shifts_.empty()) return std::make_unique<Shift<Number>>(distribution_.mesh(), interpolation_, longest_);
    std::unique_ptr<Shift<Number>> shift = std::move(shifts_.back());
    shifts_.pop_back();
    return shift;
  }

  void collide(const Flight& flight, const Instant& now, std::vector<Numbers>* fields) {
    const Tally empty(now.charge_scales.size());
    std::vector<Tally> tallies((tiles_.size() + tiles_per_task - 1) / tiles_per_task, empty);
    for_each_task(problem_.parallel, tallies.size(), [&](std::size_t task) {
      const std::unique_ptr<Rates> rates = problem_.make_rates();
      CellStep<Number> step(directions_, flight, now, *rates, fields);
      for (std::size_t k = task * tiles_per_task; k < (std::min)((task + 1) * tiles_per_task, tiles_.size()); ++k)
        step(distribution_, tiles_[k]);
      tallies[task] = step.tally();
    });
    last_ = empty;
    for (const Tally& tally : tallies) last_.add(tally);
    if (!(last_.contents[0] > 0) || !isfinite(last_.contents[0]))
      fail<PrecisionError>({"the energy in the plane is beyond the range of the number type"});
  }

  const Problem& problem_;
  Directions directions_;
  const Numbers& steps_;
  Interpolation interpolation_;
  Distribution<Number> distribution_;
  Numbers scales_;           ///< At the start, of the energy density and of each charge's.
  std::vector<Tile> tiles_;  ///< Those that light has reached.
  Tally last_;               ///< Of the last collisions.
  double longest_ = 0;       ///< Of the steps.
  std::vector<std::unique_ptr<Shift<Number>>> shifts_;
  std::mutex shifts_lock_;
};

}  // namespace kinmix::detail::plane
