/// @file
/// The integrals of f = f_eq (1 + φ), where φ = δf/f_eq of a linear model is limited to ±1. Since f may vanish, they
/// hold relative to those of f_eq.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "kinmix/spectra/detail/model_spectrum.hpp"
#include "kinmix/spectra/detail/piecewise_integral.hpp"

namespace kinmix::detail {

/// ∫₀¹ dc (1 + φ) and ∫₀¹ dc √(1 − c²) (1 + φ), where φ = `across` + (`along` − `across`) c² is limited to ±1.
template <class Real>
std::array<Real, 2> clipped_directions(const Real& across, const Real& along) {
  using std::asin;
  const Real slope = along - across;
  const auto place = [&](const Real& level) -> Real {
    return slope == 0 ? Real(0) : Real(sqrt(std::clamp<Real>((level - across) / slope, 0, 1)));
  };
  const std::array<Real, 4> cuts{0, min<Real>(place(-1), place(1)), max<Real>(place(-1), place(1)), 1};
  // The primitives of 1, c², √(1 − c²) and c² √(1 − c²).
  const auto primitives = [](const Real& c) {
    const Real sine = sqrt(1 - square(c));
    const Real angle = asin(c);
    return std::array<Real, 4>{c, c * square(c) / 3, (angle + c * sine) / 2,
                               (angle + c * sine * (2 * square(c) - 1)) / 8};
  };
  std::array<Real, 2> sums{0, 0};
  std::array<Real, 4> lower{0, 0, 0, 0};
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    if (cuts[k] == cuts[k - 1]) continue;
    const std::array<Real, 4> upper = primitives(cuts[k]);
    const Real middle = across + slope * square((cuts[k - 1] + cuts[k]) / 2);
    const bool clipped = abs(middle) >= 1;
    const Real constant = 1 + (clipped ? std::clamp<Real>(middle, -1, 1) : across);
    for (std::size_t m = 0; m < sums.size(); ++m) {
      sums[m] += constant * (upper[2 * m] - lower[2 * m]);
      if (!clipped) sums[m] += slope * (upper[2 * m + 1] - lower[2 * m + 1]);
    }
    lower = upper;
  }
  return sums;
}

/// It is given the linear model itself. Each integral runs over t in p = low · sinh t.
template <class Real>
class ClippedSpectrum final : public ModelSpectrum<Real> {
 public:
  using ModelSpectrum<Real>::ModelSpectrum;

  Real at(const Real& transverse) override {
    const Real transverse_mass = sqrt(square(component_.mass) + square(transverse));
    low_ = finest_momentum<Real>(transverse_mass, 4 * fluid_.temperature, tolerance_);
    const auto sample = [&](const Real& t) {
      const auto [p, width] = momentum_at(t);
      const spectra::Mode<Real> mode = this->mode_at(transverse, p);
      return Sample{2 * width * mode.equilibrium, correction(mode)};
    };
    plan_scan(transverse_mass, tail_length(0));
    const Real allowed = cut_at_kinks(sample);
    const auto integrand = [&](const Real& t) -> Real {
      const Sample here = sample(t);
      return here.equilibrium * (1 + std::clamp<Real>(here.correction, -1, 1));
    };
    Real sum = 0;
    for (std::size_t k = 1; k < cuts_.size(); ++k) {
      if (sample(Real((cuts_[k - 1] + cuts_[k]) / 2)).correction > -1)
        sum += piece_integral(integrand, cuts_[k - 1], cuts_[k], allowed);
    }
    return sum;
  }

  /// The spectrum has kinks of its own, at places that are hard to find. So the directions are integrated first, in
  /// closed form. The kinks in |p| then lie where φ reaches ±1 along the beam or across it.
  std::array<Real, 2> moments(const MomentumRange<Real>& range, const Real& /*tolerance*/) override {
    low_ = range.low;
    const auto in_direction = [&](const Real& along) {
      return [&, along](const Real& t) {
        const auto [p, width] = momentum_at(t);
        const spectra::Mode<Real> mode = this->mode_at((1 - along) * p, along * p);
        return Sample{4 * half_turn<Real>() * square(p) * width * mode.equilibrium, correction(mode)};
      };
    };
    const auto across = in_direction(0);
    const auto along = in_direction(1);
    plan_scan(component_.mass, tail_length(3));
    cut_at_kinks(along);
    const Real allowed = cut_at_kinks(across);
    const Real largest_momentum = momentum_at(cuts_.back())[0];
    std::array<Real, 2> sums{0, 0};
    for (std::size_t k = 1; k < cuts_.size(); ++k) {
      const Real span = cuts_[k] - cuts_[k - 1];
      for (std::size_t m = 0; m < sums.size(); ++m) {
        // The integrand has half-integer powers of the distance from a kink, which are smooth in x.
        const auto integrand = [&](const Real& x) -> Real {
          const Real t = cuts_[k - 1] + span * square(x) * (3 - 2 * x);
          const Sample here = across(t);
          const Real value = here.equilibrium * clipped_directions(here.correction, along(t).correction)[m];
          return 6 * span * x * (1 - x) * (m == 0 ? value : Real(value * momentum_at(t)[0]));
        };
        sums[m] +=
            piece_integral<Real>(integrand, 0, 1, m == 0 ? allowed : Real(allowed * largest_momentum / tail_length(3)));
      }
    }
    return sums;
  }

 private:
  using ModelSpectrum<Real>::component_;
  using ModelSpectrum<Real>::fluid_;
  using ModelSpectrum<Real>::potential_;
  using ModelSpectrum<Real>::tolerance_;

  struct Sample {
    Real equilibrium;  ///< The integrand of f_eq.
    Real correction;   ///< φ, before it is limited.
  };

  /// p and dp/dt.
  [[nodiscard]] std::array<Real, 2> momentum_at(const Real& t) const {
    const Real growth = exp(t);
    return {low_ * (growth - 1 / growth) / 2, low_ * (growth + 1 / growth) / 2};
  }

  /// φ = (r/f_eq) (u + v p_L²), which the model gives as f where f_eq is 0 and r is that ratio.
  [[nodiscard]] Real correction(spectra::Mode<Real> mode) const {
    mode.response = mode.equilibrium > underflow<Real>() ? Real(mode.response / mode.equilibrium) : Real(1);
    mode.equilibrium = 0;
    return this->value_at(mode);
  }

  /// So many temperatures into its tail, f_eq times this power of p no longer counts.
  [[nodiscard]] Real tail_length(int power) const {
    const Real e_folds = 3 - log(tolerance_);
    return e_folds + Real(power) * log(e_folds);
  }

  /// Sets the places of the scan, and the cuts at both ends and around a Fermi surface.
  void plan_scan(const Real& least_energy, const Real& tail) {
    constexpr double step = 0.25;  // In t. φ is a ratio of low powers of p and E, which this resolves.
    constexpr int edge = 4;        // Within so many temperatures of a Fermi surface, r/f_eq rises from 0 to 1.
    const Real& temperature = fluid_.temperature;
    const auto place_of = [&](const Real& kinetic) -> Real {
      const Real ratio = sqrt(kinetic * (kinetic + 2 * least_energy)) / low_;
      return log(ratio + sqrt(1 + square(ratio)));
    };
    const Real surface = potential_ - least_energy;
    const Real end = place_of(max<Real>(surface, 0) + tail * temperature);
    cuts_ = {Real(0), end};
    places_ = {tolerance_, end};  // At t = 0 itself, f_eq may be infinite.
    for (Real t = Real(step); t < end; t += Real(step)) places_.push_back(t);
    for (int k = -edge; k <= edge; ++k) {
      const Real kinetic = surface + Real(k) * temperature;
      if (kinetic > 0) places_.push_back(place_of(kinetic));
    }
    for (const Real& kinetic : {surface, Real(surface - tail * temperature)}) {
      if (kinetic > 0) cuts_.push_back(place_of(kinetic));
    }
    std::sort(places_.begin(), places_.end());
  }

  /// Adds the cuts at which φ reaches ±1, and returns the error that a piece of the integral may have.
  template <class Sampler>
  Real cut_at_kinks(const Sampler& sample) {
    scan_.clear();
    Real rough_integral = 0;
    Real last = 0;
    for (const Real& t : places_) {
      const Sample here = sample(t);
      if (!scan_.empty()) rough_integral += (t - scan_.back().x) * (last + here.equilibrium) / 2;
      last = here.equilibrium;
      scan_.push_back({t, here.correction});
    }
    for (const Real& level : {Real(-1), Real(1)})
      add_crossings<Real>([&](const Real& t) -> Real { return sample(t).correction; }, scan_, level, tolerance_, cuts_);
    std::sort(cuts_.begin(), cuts_.end());
    return tolerance_ * rough_integral + underflow<Real>();
  }

  Real low_ = 0;
  std::vector<Real> places_;
  std::vector<Evaluated<Real>> scan_;
  std::vector<Real> cuts_;
};

}  // namespace kinmix::detail
