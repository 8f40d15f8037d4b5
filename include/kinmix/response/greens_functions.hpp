/// @file
/// The Green's functions of pre-equilibrium models: spots on the conformal attractor.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "kinmix/kinetic/attractor.hpp"
#include "kinmix/response/background.hpp"
#include "kinmix/response/detail/radial_transform.hpp"

namespace kinmix {
namespace response {

/// The response to a spot with ∫d²x δE/E = 1, or ∫d²x τ δn = 1, at τ → 0. The names are those of ICCING.
template <class Real = double>
struct GreensFunctions {
  Real w;           ///< τ/τ_eq.
  Real w_tilde;     ///< 5w/4π.
  Real r;           ///< In units of τ.
  Real F_ss;        ///< τ δn = F_ss/τ².
  Real G_ss;        ///< δE/E = G_ss/τ².
  Real F_sv;        ///< τ N^r = F_sv/τ².
  Real G_sv;        ///< T^τr/E = G_sv/τ².
  Real G_st_delta;  ///< δT^ij/E = (G_st_delta δ^ij + G_st_r r̂^i r̂^j)/τ².
  Real G_st_r;      ///< See G_st_delta.
};

}  // namespace response

namespace detail {

/// The waves on the attractor. A time τ needs k up to a few over στ, at a spacing of π/Lτ. The spacings are rounded to
/// powers of 2, so that neighbouring times share their waves.
template <class Real>
class AttractorWaves {
 public:
  /// Solves the attractor, and on it every wave that one of the times needs.
  AttractorWaves(const std::vector<Real>& w, const Real& width, const Real& tolerance,
                 const response::ParallelFor& parallel)
      : width_(width),
        reach_(gaussian_reach(tolerance)),
        extent_(1 + (reach_ + 1) * width),
        background_(solve(w, tolerance)) {
    if (reach_ > most_streaming_phase * width)
      reject({"width"}, width, {"at this tolerance it must be at least ", reach_ / most_streaming_phase});
    for (const Real& one : w) times_.push_back(attractor_time(background_.solution, one));
    latest_ = *std::max_element(times_.begin(), times_.end());
    for (const Real& tau : times_) {
      for (const Real& k : wave_numbers(tau)) waves_[k].tau_end = max<Real>(waves_[k].tau_end, tau);
    }
    const State<Real> start = background_.solution.at(background_.solution.tau_start());
    // Without a net charge the two sources do not mix, so one wave carries both. Each is as large as its unit.
    const std::vector<Real> densities{0, start.energy_density, start.energy_density / start.temperature};
    std::vector<WaveProblem<Real>> problems;
    for (const auto& [k, wave] : waves_) problems.push_back({k, false, densities, wave.tau_end, tolerance});
    auto solved = solve_waves(background_, problems, parallel);
    auto next = solved.begin();
    for (auto& entry : waves_) entry.second.panels = std::move(*next++);
  }

  /// L in units of τ.
  [[nodiscard]] const Real& extent() const { return extent_; }

  /// The spectrum at one of the times, with k in units of 1/τ.
  [[nodiscard]] WaveSamples<Real> spectrum(const RadialTransform<Real>& transform, std::size_t time) const {
    const Real& tau = times_[time];
    const std::vector<Real> numbers = wave_numbers(tau);
    WaveSamples<Real> samples;
    for (const Real& k : numbers)
      samples.push_back(wave_columns_at(waves_.at(k).panels, trajectory_of(background_.solution).position(tau)));
    return transform.spectrum(std::move(samples), numbers[1] * tau);
  }

 private:
  struct OneWave {
    Real tau_end = 0;
    SmallVector<Panel<Real>> panels;
  };

  static LinearisedSolution<Real> solve(const std::vector<Real>& w, const Real& tolerance) {
    const auto range = std::minmax_element(w.begin(), w.end());
    const Particle<Real> particle("particle", 0, 1, Boltzmann{}, {{"N", Real(1)}});
    const auto [model, exact] = solve_attractor<Real>({particle, particle.antiparticle("antiparticle")}, *range.first,
                                                      *range.second, tolerance);
    return linearise_kinetic(model, exact);
  }

  [[nodiscard]] std::vector<Real> wave_numbers(const Real& tau) const {
    Real spacing = half_turn<Real>() / (extent_ * latest_);
    for (Real limit = latest_ / 2; tau <= limit; limit /= 2) spacing *= 2;
    std::vector<Real> numbers;
    for (int n = 0; spacing * Real(n) * width_ * tau < reach_; ++n) numbers.push_back(spacing * Real(n));
    return numbers;
  }

  Real width_;
  Real reach_;
  Real extent_;
  LinearisedSolution<Real> background_;
  std::vector<Real> times_;
  Real latest_ = 0;
  std::map<Real, OneWave> waves_;
};

}  // namespace detail

namespace response {

/// Calls `visit` with the Green's functions at each w = τ/τ_eq and each radius. The radius varies fastest.
/// @param visit takes a GreensFunctions.
/// @param w between 1e-12 and 1e12.
/// @param radii in units of τ.
/// @param width σ of the Gaussian that smooths them, in units of τ.
/// @param tolerance relative to the peak of the spot.
/// @param parallel runs the waves.
template <class Real = double, class Visit>
void for_each_greens_function(const Visit& visit, const std::vector<detail::NotDeduced<Real>>& w,
                              const std::vector<detail::NotDeduced<Real>>& radii, const detail::NotDeduced<Real>& width,
                              const detail::NotDeduced<Real>& tolerance = default_tolerance<Real>(),
                              const ParallelFor& parallel = nullptr) {
  using namespace detail;
  require_positive({"width"}, width);
  require_tolerance(tolerance);
  for (const Real& one : w) require_positive({"w"}, one);
  for (const Real& radius : radii) require_not_negative({"r"}, radius);
  if (w.empty()) return;
  const AttractorWaves<Real> waves(w, width, tolerance, parallel);
  const RadialTransform<Real> transform(width, waves.extent(), tolerance);
  constexpr std::size_t most_kernels = 4096;  // They serve all times, and take some kilobytes each.
  std::vector<typename RadialTransform<Real>::Kernel> kernels;
  for (std::size_t r = 0; r < (std::min)(radii.size(), most_kernels); ++r)
    kernels.push_back(transform.kernel(radii[r]));
  for (std::size_t t = 0; t < w.size(); ++t) {
    allow_interruption();
    const WaveSamples<Real> spectrum = waves.spectrum(transform, t);
    for (std::size_t r = 0; r < radii.size(); ++r) {
      const std::vector<Real> c = r < kernels.size() ? transform.columns(spectrum, kernels[r])
                                                     : transform.columns(spectrum, transform.kernel(radii[r]));
      const Real* charge = &c[first_charge_amplitude];
      visit(GreensFunctions<Real>{w[t], ConformalAttractor<Real>::w_tilde(w[t]), radii[r], charge[density_amplitude],
                                  c[energy_amplitude], charge[current_amplitude], c[momentum_amplitude],
                                  c[y_pressure_amplitude], c[x_pressure_amplitude] - c[y_pressure_amplitude]});
    }
  }
}

/// The same as a table.
template <class Real = double>
std::vector<GreensFunctions<Real>> greens_functions(
    const std::vector<detail::NotDeduced<Real>>& w, const std::vector<detail::NotDeduced<Real>>& radii,
    const detail::NotDeduced<Real>& width, const detail::NotDeduced<Real>& tolerance = default_tolerance<Real>(),
    const ParallelFor& parallel = nullptr) {
  std::vector<GreensFunctions<Real>> table;
  for_each_greens_function<Real>([&](const auto& row) { table.push_back(row); }, w, radii, width, tolerance, parallel);
  return table;
}

}  // namespace response
}  // namespace kinmix
