/// @file
/// Fits the coefficients of a Surface within their noise, and finds the temperatures at which that fixes its curvature.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "kinmix/equilibrium/detail/fluid/fluid_state.hpp"
#include "kinmix/io/detail/surfaces/coefficient_curves.hpp"

namespace kinmix::detail {

class SurfaceFit {
 public:
  std::vector<Spline> splines;
  Surface surface;
  std::size_t first = 0;  ///< The range, as indices of the temperatures.
  std::size_t last;
  double sound_speed_uncertainty = 0;

  /// A second fit, of lower degree in T and of higher degree in μ, must give the second derivatives alike.
  SurfaceFit(const SurfaceData& data, const std::string& source) : SurfaceFit(data, source, CoefficientCurves(data)) {}

 private:
  /// The two fits at one temperature.
  struct Probe {
    double temperature;
    std::size_t row;          ///< The one at or below it.
    double disagreement = 0;  ///< The largest in a second derivative, relative to the diagonal ones.
    double sound_speed_difference = 0;
    std::vector<double> susceptibilities = {};  ///< Of each charge, over T², at the first μ.
  };

  KINMIX_DETAIL_HINT(cold)
  SurfaceFit(const SurfaceData& data, const std::string& source, const CoefficientCurves& curves)
      : splines(curves.splines(data.terms.size() - data.spare_terms, Spline::most_degree)),
        surface(splines, data.terms, data.polynomials),
        last(data.temperatures.size() - 1) {
    constexpr double of_kink = 5;  // The curvature at a kink is uncertain by far more than its difference shows.
    const Surface second(curves.splines(data.terms.size(), Spline::most_degree - 2), data.terms, data.polynomials);
    const auto& rows = curves.rows;
    std::vector<Probe> probes;
    for (std::size_t k = 0; k + 1 < 2 * rows.size(); ++k) {
      const double temperature = (data.temperatures[rows[k / 2]] + data.temperatures[rows[(k + 1) / 2]]) / 2;
      Probe& probe = probes.emplace_back(Probe{temperature, rows[k / 2]});
      const auto potentials = probed_potentials(data, temperature);
      compare(second, potentials, probe);
      const double curvature = surface.at(temperature, potentials[0].data()).curvature(0, 0) *
                               integer_power(hbar_c<double>(), 3) / square(temperature);
      if (k % 2 == 0 && curves.unresolved[k / 2] > 0)
        probe.disagreement = (std::max)(probe.disagreement, of_kink * curves.unresolved[k / 2] / std::abs(curvature));
    }
    set_range(data, probes, source);
  }

  /// For Taylor coefficients μ = 0, and each μ/T at 1. For a grid, even steps from end to end, nearest to 0 first.
  static std::vector<std::vector<double>> probed_potentials(const SurfaceData& data, double temperature) {
    std::vector<std::vector<double>> result;
    if (data.potentials.empty()) {
      result.assign(data.charges.size() + 1, std::vector<double>(data.charges.size()));
      for (std::size_t c = 0; c < data.charges.size(); ++c) result[c + 1][c] = temperature;
      return result;
    }
    const double low = data.potentials.front();
    const double high = data.potentials.back();
    const auto steps = static_cast<double>(2 * data.terms.size());
    result.push_back({std::clamp(0.0, low, high)});
    for (std::size_t k = 0; k <= 2 * data.terms.size(); ++k)
      result.push_back({low + (high - low) * static_cast<double>(k) / steps});
    return result;
  }

  /// A second derivative may pass through 0 where the table is unstable, so it counts at least as at the first μ.
  void compare(const Surface& second, const std::vector<std::vector<double>>& potentials, Probe& probe) const {
    constexpr double regular = 8;  // Where H⁻¹ magnifies errors by more, c_s² tells of the instability and not the fit.
    FluidState<double> one;
    FluidState<double> other;
    std::vector<double> least;
    for (const auto& mu : potentials) {
      one.temperature = probe.temperature;
      one.mu.clear();
      for (const double value : mu) one.mu.push_back(value);
      other = one;
      const auto& p = one.pressure = surface.at(probe.temperature, mu.data());
      other.pressure = second.at(probe.temperature, mu.data());
      for (std::size_t a = least.size(); a < p.size(); ++a) {
        least.push_back(std::abs(a == 0 ? p.slope(0) / probe.temperature : p.curvature(a, a)));
        if (a > 0) probe.susceptibilities.push_back(p.curvature(a, a) / square(probe.temperature));
      }
      const auto size = [&](std::size_t a) { return (std::max)(std::abs(p.curvature(a, a)), least[a]); };
      for (std::size_t a = 0; a < p.size(); ++a) {
        for (std::size_t b = 0; b <= a; ++b) {
          const double miss =
              std::abs(p.curvature(a, b) - other.pressure.curvature(a, b)) / std::sqrt(size(a) * size(b));
          probe.disagreement = std::isnan(miss) ? HUGE_VAL : (std::max)(probe.disagreement, miss);
        }
      }
      if (one.complete() && other.complete() && one.amplification < regular &&
          (std::max)(one.sound_speed_squared, other.sound_speed_squared) < 1) {
        probe.sound_speed_difference =
            (std::max)(probe.sound_speed_difference, std::abs(one.sound_speed_squared - other.sound_speed_squared));
      }
    }
  }

  /// Where the fits differ, the range ends if that is among the few rows at an end, where any fit is least certain, or
  /// so cold that a charge has hardly any carriers, and so hardly any digits. Anywhere else the table is refused.
  KINMIX_DETAIL_HINT(cold)
  void set_range(const SurfaceData& data, const std::vector<Probe>& probes, const std::string& source) {
    constexpr double allowed = 0.25;
    constexpr std::size_t end_share = 20;
    const std::size_t end = probes.size() / end_share;
    const std::size_t cold = (std::max)(end, cold_probes(probes));
    std::size_t low = 0;
    std::size_t high = probes.size() - 1;
    const Probe* worst = nullptr;
    for (std::size_t k = 0; k < probes.size(); ++k) {
      if (probes[k].disagreement <= allowed) continue;
      if (k < cold && k + end < probes.size()) {
        low = k + 2 - k % 2;
      } else if (k + end >= probes.size()) {
        high = (std::min)(high, k - 2 + k % 2);
      } else if (worst == nullptr || probes[k].disagreement > worst->disagreement) {
        worst = &probes[k];
      }
    }
    if (worst == nullptr && low >= high) worst = &probes[low - 1];
    if (worst != nullptr) {
      std::string place = message({"near T = ", worst->temperature, " GeV"});
      if (!data.roughest.empty())
        place += message({" and mu_", data.charges[0], " = ", data.roughest[worst->row], " GeV"});
      throw FileError(source, data.lines[worst->row], 0, place + no_smooth_surface);
    }
    first = probes[low].row;
    last = probes[high].row;
    for (std::size_t k = low; k <= high; ++k)
      sound_speed_uncertainty = (std::max)(sound_speed_uncertainty, probes[k].sound_speed_difference);
  }

  /// How many of the first probes have a susceptibility far below that at the hot end.
  static std::size_t cold_probes(const std::vector<Probe>& probes) {
    constexpr double rare = 0.01;
    const auto has_carriers = [&](const Probe& probe) {
      for (std::size_t c = 0; c < probe.susceptibilities.size(); ++c) {
        if (!(probe.susceptibilities[c] > rare * probes.back().susceptibilities[c])) return false;
      }
      return true;
    };
    return static_cast<std::size_t>(std::find_if(probes.begin(), probes.end(), has_carriers) - probes.begin());
  }
};

}  // namespace kinmix::detail
