/// @file
/// The cells, directions and steps of a march: a first guess, the next finer, and what they cost.
#pragma once

#include <algorithm>
#include <cstddef>

#include "kinmix/transverse/detail/control/time_steps.hpp"
#include "kinmix/transverse/detail/march/march.hpp"
#include "kinmix/transverse/settings.hpp"

namespace kinmix::detail::plane {

enum class Dimension { cells, azimuths, speeds };

struct Resolution {
  double step;  ///< Of the cells, in fm.
  int azimuths;
  int speeds;
};

/// In bytes, and in updates of one direction of one cell.
struct Cost {
  double memory;
  double work;
};

class Resolutions {
 public:
  /// @param rate the highest at the start, in 1/fm.
  Resolutions(const Problem& problem, double rate, double tolerance)
      : problem_(problem),
        tolerance_(tolerance),
        duration_(problem.times.back() - problem.profile.tau),
        steps_(problem.profile.tau, problem.times, 1 / (1 / problem.profile.tau + rate), problem.survey.widths().mean,
               tolerance) {}

  [[nodiscard]] const TimeSteps& steps() const { return steps_; }

  /// A Gaussian of the width σ has waves up to k = √(2 ln(1/ε))/σ. In a flight of the length t they get kt harmonics
  /// in φ. The totals see few of those. The factors are fitted to smooth profiles and events, and a guess that is too
  /// coarse or too fine only costs time.
  [[nodiscard]] Resolution first() const {
    const double digits = (std::max)(-std::log10(tolerance_), 3.0);  // Coarser marches may agree by chance.
    const Widths& widths = problem_.survey.widths();
    const double flight = duration_ / widths.mean;
    const bool fields = problem_.fields;
    const double step = (fields ? 1.9 * widths.finest : 2.6 * (std::max)(widths.finest, widths.mean / 4)) / digits;
    // The totals converge long before a cusp is resolved. A looser tolerance would have taken coarser samples.
    const double largest =
        problem_.survey.largest_step() * (fields ? 1 : 4) * std::cbrt(tolerance_ / problem_.tolerance);
    const double azimuths = digits * (2 + (fields ? 2 * flight : 1.4 * sqrt(flight)));
    const double speeds = digits * (1.4 + (fields ? 0.08 : 0.015) * (std::min)(flight, 20.0));
    constexpr double fewest_azimuths = 12;  // With 8, v₄ would be taken for its own mirror image.
    return {(std::min)(step, largest), multiple_of_four((std::max)(azimuths, fewest_azimuths)),
            static_cast<int>(std::lround(speeds))};
  }

  /// The error then falls by more than half, even if it goes as a power.
  [[nodiscard]] Resolution finer(Resolution resolution, Dimension dimension) const {
    constexpr double factor = 1.25;
    if (dimension == Dimension::azimuths) resolution.azimuths = multiple_of_four(factor * resolution.azimuths + 1);
    if (dimension == Dimension::speeds) resolution.speeds += (std::max)(resolution.speeds / 3, 2);
    if (dimension == Dimension::cells) {
      const Mesh coarse = mesh(resolution);
      resolution.step = (std::min)(coarse.x.step, coarse.y.step) / factor;
    }
    return resolution;
  }

  [[nodiscard]] Mesh mesh(const Resolution& resolution) const {
    const Mesh& region = problem_.profile.region;
    const auto axis = [&](double middle, double length) {
      const int count = static_cast<int>(cells(length, resolution.step));
      return Axis::around(middle, region.periodic ? length / count : resolution.step, count);
    };
    if (region.periodic)
      return {axis(region.x.middle(), region.x.length()), axis(region.y.middle(), region.y.length()), true};
    const Support& support = problem_.survey.support();
    const double margin = 2 * (duration_ + resolution.step);
    return {axis((support.left() + support.right()) / 2, support.right() - support.left() + margin),
            axis((support.bottom() + support.top()) / 2, support.top() - support.bottom() + margin), false};
  }

  /// Of one march whose steps are divided into `parts`, with the results that are kept meanwhile.
  [[nodiscard]] Cost cost(const Resolution& resolution, int parts) const {
    constexpr double kept_records = 9;   // The corrections, the extrapolation and their copies.
    constexpr double other_planes = 32;  // Each thread has two, and the start some.
    const auto densities = problem_.profile.densities.size();
    const double planes = static_cast<double>(densities) * resolution.azimuths * resolution.speeds;
    const double times = problem_.fields ? kept_records * static_cast<double>(problem_.times.size()) : 1;
    const double bytes = tolerance_ < transverse::Settings::tightest_for_float ? 8 : 4;
    const double per_cell =
        (planes + other_planes) * bytes + times * static_cast<double>(component_count(densities - 1) * sizeof(double));
    return {per_cell * cells_after(duration_, resolution.step),
            planes * cells_after(duration_ / 2, resolution.step) * (parts * steps_.count() + 1)};
  }

 private:
  /// Such a set of azimuths has the symmetries of the mesh.
  static int multiple_of_four(double count) { return 4 * static_cast<int>(std::lround((std::min)(count, 1e6) / 4)); }

  static double cells(double length, double step) {
    return tile_side * (std::max)(ceil(length / step / tile_side), 1.0);
  }

  [[nodiscard]] double cells_after(double time, double step) const {
    const Mesh& region = problem_.profile.region;
    if (region.periodic) return cells(region.x.length(), step) * cells(region.y.length(), step);
    const Support& support = problem_.survey.support();
    return cells(support.right() - support.left() + 2 * time, step) *
           cells(support.top() - support.bottom() + 2 * time, step);
  }

  const Problem& problem_;
  double tolerance_;
  double duration_;
  TimeSteps steps_;
};

}  // namespace kinmix::detail::plane
