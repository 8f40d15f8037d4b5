/// @file
/// The response to a spot of energy or charge.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "kinmix/response/background.hpp"
#include "kinmix/response/detail/radial_transform.hpp"

namespace kinmix::response {

/// The response to the density exp(−r²/2σ²)/2πσ², where r is the comoving distance from the axis. It is a value.
template <class Real = double>
class Spot {
 public:
  /// Solves the waves that make up the spot.
  /// @param background what is perturbed.
  /// @param width σ, in fm.
  /// @param source the energy or a charge.
  /// @param parallel runs the waves.
  /// @throws InvalidParameter if the width needs a k beyond the limits.
  Spot(const Background<Real>& background, const detail::NotDeduced<Real>& width,
       const Source& source = Source::energy(), const ParallelFor& parallel = nullptr)
      : background_(background.solution()), width_(width) {
    using namespace detail;
    constexpr int most_doublings = 4;  // Diffusion that outruns light 16-fold is no theory to test.
    require_positive({"width"}, width);
    if (source.density() != Source::Density::energy && source.density() != Source::Density::charge)
      reject({"source"}, source.name(), {"a spot is one of energy or of a charge"});
    const Real reach = gaussian_reach(background_.tolerance());
    const Real distance = LightDistance<Real>(trajectory_of(background_), background_.tau_end(), 1).total;
    if (distance * reach > most_wave_phase * width)
      reject({"width"}, width,
             {"light travels ", distance, " fm, which needs at least ", distance * reach / most_wave_phase, " fm"});
    Real extent = distance + (reach + 1) * width;
    for (int doublings = 0;; ++doublings, extent *= 2) {
      spacing_ = half_turn<Real>() / extent;
      solve_waves(unwrap(background), source, parallel);
      if (ends_before(extent)) break;
      if (doublings == most_doublings)
        fail<ConvergenceError>({"the spot has spread beyond ", extent, " fm, and light only over ", distance, " fm"});
    }
    transform_ = std::make_shared<const RadialTransform<Real>>(width, extent, background_.tolerance());
  }

  /// The perturbation at each of the times (fm) and radii (fm). The radius varies fastest.
  [[nodiscard]] std::vector<Amplitudes<Real>> table(const std::vector<Real>& times,
                                                    const std::vector<Real>& radii) const {
    using namespace detail;
    std::vector<Amplitudes<Real>> result(times.size() * radii.size());
    for (std::size_t t = 0; t < times.size(); ++t) {
      const State<Real> state = background_.at(times[t]);
      const std::vector<Real> units = wave_units(trajectory_of(background_), state);
      const WaveSamples<Real> spectrum = transform_->spectrum(samples_at(times[t]), spacing_);
      for (std::size_t r = 0; r < radii.size(); ++r) {
        allow_interruption();
        result[t * radii.size() + r] =
            amplitudes_of(state, units, transform_->columns(spectrum, transform_->kernel(radii[r])));
      }
    }
    return result;
  }

  /// The same at one time and radius. For many radii, table() is quicker.
  [[nodiscard]] Amplitudes<Real> at(const Real& tau, const Real& radius) const { return table({tau}, {radius})[0]; }

  [[nodiscard]] const Real& width() const { return width_; }                    ///< σ, in fm.
  [[nodiscard]] const Solution<Real>& solution() const { return background_; }  ///< What it perturbs.

 private:
  using Waves = std::vector<detail::SmallVector<detail::Panel<Real>>>;

  /// The largest k comes first, since it may be refused.
  void solve_waves(const detail::LinearisedSolution<Real>& background, const Source& source,
                   const ParallelFor& parallel) {
    using namespace detail;
    const Real highest = gaussian_reach(background_.tolerance()) / width_;
    Waves waves(static_cast<std::size_t>(static_cast<double>(highest / spacing_)) + 1);
    std::vector<WaveProblem<Real>> problems;
    const auto is_known = [&](std::size_t n) { return waves_ && n % 2 == 0 && n / 2 < waves_->size(); };
    for (std::size_t n = waves.size(); n-- > 0;) {
      if (is_known(n)) continue;
      auto& problem = problems.emplace_back(wave_problem<Real>(background, source, spacing_ * Real(n)));
      problem.tolerance = weighted_tolerance<Real>(problem.tolerance, problem.k * width_);
    }
    Waves fresh = detail::solve_waves(background, problems, parallel);
    for (std::size_t n = 0, left = fresh.size(); n < waves.size(); ++n)
      waves[n] = is_known(n) ? (*waves_)[n / 2] : std::move(fresh[--left]);
    waves_ = std::make_shared<const Waves>(std::move(waves));
  }

  [[nodiscard]] detail::WaveSamples<Real> samples_at(const Real& tau) const {
    const Real s = trajectory_of(background_).position(tau);
    detail::WaveSamples<Real> samples;
    for (const auto& wave : *waves_) samples.push_back(detail::wave_columns_at(wave, s));
    return samples;
  }

  /// Whether the profile along one axis is negligible near `extent` in the end. A theory may be faster than light.
  [[nodiscard]] bool ends_before(const Real& extent) const {
    using namespace detail;
    constexpr int slack = 16;  // The errors of the waves add up.
    const WaveSamples<Real> first = samples_at(background_.tau_start());
    const WaveSamples<Real> last = samples_at(background_.tau_end());
    Real peak = 0;
    Real tail = 0;
    for (std::size_t c = 0; c < last[0].size(); ++c) {
      for (int back = 0; back < 3 && !is_vector_column(c); ++back) {
        Real sum = 0;
        Real gross = 0;
        for (std::size_t n = 0; n < last.size(); ++n) {
          const Real k = spacing_ * Real(n);
          const Real weight = exp(-square(k * width_) / 2) / (n == 0 ? 2 : 1);
          sum += weight * last[n][c] * cos(k * (extent - width_ * Real(back) / 2));
          gross += weight * max<Real>(abs(last[n][c]), abs(first[n][c]));
        }
        peak = max<Real>(peak, gross);
        tail = max<Real>(tail, abs(sum));
      }
    }
    return tail <= slack * background_.tolerance() * peak;
  }

  Solution<Real> background_;
  Real width_;
  Real spacing_ = 0;
  std::shared_ptr<const Waves> waves_;
  std::shared_ptr<const detail::RadialTransform<Real>> transform_;
};

}  // namespace kinmix::response
