/// @file
/// All that a march needs of the mixture: 1/τ_eq for an energy density and the densities of the charges.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>

#include "kinmix/transverse/detail/gas/massless_gas.hpp"

namespace kinmix::detail::plane {

/// The workspace of one task.
class Rates {
 public:
  explicit Rates(double conformal) : conformal_(conformal) {}
  Rates(const Rates&) = delete;
  Rates& operator=(const Rates&) = delete;
  virtual ~Rates() = default;

  /// If it is not 0, the rate is this times E^¼.
  [[nodiscard]] double conformal() const { return conformal_; }

  /// In 1/fm, for E in GeV/fm³ and the densities of the profile's charges in 1/fm³.
  /// @param noise the energy density below which a cell without an equilibrium is taken to have no charge. It is 0 for
  ///        the start.
  /// @throws NoSolution if the start has no equilibrium, a denser cell condenses, or the policy gives no time.
  virtual double at(double tau, double energy, const Numbers& densities, double noise) = 0;

 private:
  double conformal_;
};

using MakeRates = std::function<std::unique_ptr<Rates>()>;

template <class Real>
class MixtureRates final : public Rates {
 public:
  explicit MixtureRates(const MasslessGas<Real>& gas)
      : Rates(gas.conformal_rate()),
        gas_(gas),
        short_step_(sqrt(gas.tolerance) / 4),
        state_(gas.reference),
        scaled_(state_.charges.size()),
        ratios_(state_.charges.size()) {}

  double at(double tau, double energy, const Numbers& densities, double noise) override {
    if (!gas_.tables || !match(energy, densities, noise))
      scale_equilibrium(gas_.reference, static_cast<Real>(sqrt(sqrt(energy / gas_.reference.energy_density))), state_);
    std::unique_lock<std::mutex> lock(gas_.policy_lock, std::defer_lock);
    if (is_arbitrary(gas_.model.relaxation_time)) lock.lock();
    return 1 / gas_.model.relaxation_time(static_cast<Real>(tau), state_);
  }

 private:
  /// Sets the state, from the μ/T of the cell before.
  bool match(double energy, const Numbers& densities, double noise) {
    const double root = sqrt(sqrt(energy));
    for (std::size_t k = 0; k < densities.size(); ++k) scaled_[gas_.carried[k]] = densities[k] * root / energy;
    if (const std::optional<double> factor = gas_.tables->match(scaled_, ratios_, short_step_)) {
      const double temperature = root / sqrt(sqrt(*factor));
      state_.temperature = static_cast<Real>(temperature);
      state_.energy_density = static_cast<Real>(energy);
      for (std::size_t c = 0; c < ratios_.size(); ++c) {
        state_.charges[c].chemical_potential = static_cast<Real>(ratios_[c] * temperature);
        state_.charges[c].density = static_cast<Real>(scaled_[c] * energy / root);
      }
      scale_equilibrium<Real>(state_, 1, state_);
      return true;
    }
    for (double& ratio : ratios_) ratio = 0;
    if (energy <= noise) return false;
    PerCharge<Real> all;
    for (const double scaled : scaled_) all.push_back(static_cast<Real>(scaled * energy / root));
    try {
      state_ = gas_.model.matter->match(*gas_.model.composition, static_cast<Real>(energy), all);
    } catch (const NoEquilibriumError&) {
      // The equation keeps the Pauli bound of its start, so later on only a mesh that is too coarse can exceed it.
      if (noise == 0) throw;
      return false;
    }
    for (std::size_t c = 0; c < ratios_.size(); ++c)
      ratios_[c] = state_.charges[c].chemical_potential / state_.temperature;
    return true;
  }

  const MasslessGas<Real>& gas_;
  double short_step_;  ///< Half its square is a few per cent of the tolerance, and T has a quarter of that error.
  Equilibrium<Real> state_;
  PerCharge<double> scaled_;  ///< n/E^¾.
  PerCharge<double> ratios_;  ///< μ/T.
};

}  // namespace kinmix::detail::plane
