/// @file
/// All that a march needs of the mixture: 1/τ_eq for an energy density and the densities of the charges.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/evolution/detail/model.hpp"
#include "kinmix/transverse/detail/mesh.hpp"

namespace kinmix::detail::plane {

/// Over the error of T^μν. Below this energy density, the errors may leave a cell with charge without an equilibrium.
constexpr double noisy_energy = 100;

/// The workspace of one task.
class Rates {
 public:
  static constexpr int most_cells = 16;

  struct Cell {
    double energy = 0;  ///< In GeV/fm³. It is 0 for a cell that does not collide.
    Numbers densities;  ///< Of the charges that the profile has, in 1/fm³.
    double rate = 0;    ///< In 1/fm.
  };

  Rates(double conformal, std::size_t charges) : conformal_(conformal), cells_(most_cells, {0, Numbers(charges), 0}) {}
  Rates(const Rates&) = delete;
  Rates& operator=(const Rates&) = delete;
  virtual ~Rates() = default;

  /// If it is not 0, the rate is this times E^¼.
  [[nodiscard]] double conformal() const { return conformal_; }

  Cell& cell(int index) { return cells_[to_size(index)]; }

  /// Sets the rates of the first cells.
  /// @param noise the energy density below which a cell need not have an equilibrium.
  virtual void evaluate(int count, double tau, double noise) = 0;

 private:
  double conformal_;
  std::vector<Cell> cells_;
};

using MakeRates = std::function<std::unique_ptr<Rates>()>;

/// A massless gas has no scale: this is its equilibrium with `factor` times the temperature.
template <class Real>
void scale_equilibrium(const Equilibrium<Real>& from, const Real& factor, Equilibrium<Real>& to) {
  const Real cube = factor * factor * factor;
  to.temperature = from.temperature * factor;
  to.energy_density = from.energy_density * cube * factor;
  to.pressure = to.energy_density / 3;
  to.shear_modulus = 4 * to.pressure / 5;
  to.entropy_density = 4 * to.pressure;
  for (std::size_t c = 0; c < to.charges.size(); ++c) {
    to.charges[c].chemical_potential = from.charges[c].chemical_potential * factor;
    to.charges[c].density = from.charges[c].density * cube;
    to.entropy_density -= to.charges[c].chemical_potential * to.charges[c].density;
  }
  to.entropy_density /= to.temperature;
}

/// Landau matching for many cells of a massless gas. Each is scaled to the energy density of one reference, so that
/// one momentum grid serves all, and starts from the cell before it.
template <class Real>
class MasslessMatcher {
 public:
  /// @param carried the indices of the charges that the profile has.
  MasslessMatcher(const Model<Real>& model, const Equilibrium<Real>& reference, std::vector<std::size_t> carried,
                  double tolerance)
      : model_(model),
        reference_(reference),
        carried_(std::move(carried)),
        short_step_(static_cast<Real>(sqrt(tolerance) / 16)),
        ensemble_(*model.composition),
        matcher_(ensemble_, default_tolerance<Real>()),
        content_(PerCharge<Real>(reference.charges.size(), 1)),
        target_(1 + reference.charges.size(), Block<Real>(0)),
        states_(to_size(lanes), reference) {
    matcher_.aim_at(content_);
    restart();
  }

  static constexpr int lanes = Block<Real>::size();

  /// The equilibria of `lanes` cells, scaled to the reference.
  /// @throws NoSolution if a cell above the noise has none.
  const std::vector<Equilibrium<Real>>& match(const Rates::Cell* cells, double noise) {
    if (carried_.empty()) return states_;
    target_[0] = Block<Real>(reference_.energy_density);
    for (int lane = 0; lane < lanes; ++lane) aim(lane, cells[lane], cells[lane].energy);
    if (converges()) return states_;
    // A thin cell may have more charge than its energy can carry. It gets the μ/T that it would have at the noise.
    for (int lane = 0; lane < lanes; ++lane) aim(lane, cells[lane], (std::max)(cells[lane].energy, noise));
    if (converges()) return states_;
    for (int lane = 0; lane < lanes; ++lane) {
      Equilibrium<Real>& state = states_[to_size(lane)] = reference_;
      if (cells[lane].energy <= noise) continue;
      const Equilibrium<Real> found = match_alone(cells[lane]);
      scale_equilibrium<Real>(found, sqrt(sqrt(reference_.energy_density / found.energy_density)), state);
    }
    return states_;
  }

 private:
  static constexpr int most_iterations = 16;  ///< From μ = 0 they reach μ/T = 30. The usual search takes the rest.

  void restart() { points_.assign(to_size(lanes), point_of(*model_.composition, reference_)); }

  void aim(int lane, const Rates::Cell& cell, double energy) {
    const double ratio = cell.energy > 0 ? sqrt(sqrt(reference_.energy_density / energy)) : 0;
    for (std::size_t c = 0; c < reference_.charges.size(); ++c)
      target_[1 + c][lane] = cell.energy > 0 ? 0 : reference_.charges[c].density;
    for (std::size_t k = 0; k < carried_.size() && cell.energy > 0; ++k)
      target_[1 + carried_[k]][lane] = static_cast<Real>(cell.densities[k] * ratio * ratio * ratio);
  }

  bool converges() {
    try {
      for (int iteration = 0; iteration < most_iterations; ++iteration) {
        for (const Point<Real>& point : points_) ensemble_.plan_for(point);
        ensemble_.adapt_grids(false);
        ensemble_.evaluate(points_.data(), lanes, conserved_);
        matcher_.linearise(conserved_, sensitivity_);
        if (matcher_.step(points_.data(), conserved_, sensitivity_, target_) > short_step_) continue;
        for (int lane = 0; lane < lanes; ++lane) take(lane);
        return true;
      }
    } catch (const NoSolution&) {  // NOLINT(bugprone-empty-catch): the caller finds the cell and the cause
    }
    restart();
    return false;
  }

  void take(int lane) {
    const Point<Real>& point = points_[to_size(lane)];
    ensemble_.require_no_condensate(point, conserved_, lane);
    Equilibrium<Real>& state = states_[to_size(lane)];
    state.temperature = 1 / point.beta;
    for (std::size_t c = 0; c < state.charges.size(); ++c) {
      state.charges[c].chemical_potential = point.mu[c];
      state.charges[c].density = target_[1 + c][lane];
    }
  }

  [[nodiscard]] Equilibrium<Real> match_alone(const Rates::Cell& cell) const {
    PerCharge<Real> densities(reference_.charges.size());
    for (std::size_t k = 0; k < carried_.size(); ++k) densities[carried_[k]] = static_cast<Real>(cell.densities[k]);
    return model_.matter->match(*model_.composition, static_cast<Real>(cell.energy), densities);
  }

  const Model<Real>& model_;
  const Equilibrium<Real>& reference_;
  std::vector<std::size_t> carried_;
  Real short_step_;  ///< Its square is far below the tolerance.
  Ensemble<Real> ensemble_;
  LandauMatcher<Real> matcher_;
  ChargeContent<Real> content_;
  PerCharge<Block<Real>> target_;
  Conserved<Real> conserved_;
  Sensitivity<Real> sensitivity_;
  std::vector<Point<Real>> points_;
  std::vector<Equilibrium<Real>> states_;
};

template <class Real>
void require_massless_gas(const Model<Real>& model) {
  if (!model.geometry.is_bjorken())
    throw InvalidParameter("flow", ": a profile in the transverse plane makes its own flow");
  if (const std::string why = why_no_simple_gas(model); !why.empty())
    throw InvalidParameter("mixture", ": the transverse plane is solved " + why);
  for (const auto& particle : model.composition->particles()) {
    if (particle.mass != 0)
      reject({"mass of ", particle.name}, particle.mass, {"the transverse plane is solved for massless particles"});
  }
}

/// A massless mixture, with the charges that a profile has.
template <class Real>
struct MasslessGas {
  Model<Real> model;
  std::vector<std::size_t> carried;  ///< The indices of those charges.
  Equilibrium<Real> reference;       ///< Without net charge, or at μ = 0 if the profile has some.
  double tolerance;
  mutable std::mutex policy_lock;  ///< A user's function need not be safe for threads.

  /// @throws InvalidParameter if the mixture cannot be solved in the plane, or lacks one of the charges.
  MasslessGas(Model<Real> its_model, const std::vector<std::string>& charges, double its_tolerance)
      : model(std::move(its_model)), tolerance(its_tolerance) {
    require_massless_gas(model);
    reference = charges.empty() ? model.match(1, {}) : model.equilibrium(Real(0.2), {});
    for (const std::string& name : charges) carried.push_back(charge_index(reference.charges, name));
  }

  /// The reference, scaled to an energy density.
  [[nodiscard]] Equilibrium<Real> without_charge(double energy) const {
    Equilibrium<Real> state = reference;
    scale_equilibrium(reference, static_cast<Real>(sqrt(sqrt(energy / reference.energy_density))), state);
    return state;
  }

  /// The rate over E^¼ if that is a constant, and otherwise 0.
  [[nodiscard]] double conformal_rate() const {
    if (is_arbitrary(model.relaxation_time) || !carried.empty()) return 0;
    return 1 / (model.relaxation_time(1, reference) * sqrt(sqrt(reference.energy_density)));
  }
};

template <class Real>
class MixtureRates final : public Rates, public Aligned {
 public:
  explicit MixtureRates(const MasslessGas<Real>& gas)
      : Rates(gas.conformal_rate(), gas.carried.size()),
        gas_(gas),
        matcher_(gas.model, gas.reference, gas.carried, gas.tolerance),
        state_(gas.reference) {}

  void evaluate(int count, double tau, double noise) override {
    constexpr int lanes = MasslessMatcher<Real>::lanes;
    static_assert(most_cells % lanes == 0);
    for (int first = 0; first < count; first += lanes) {
      const auto& matched = matcher_.match(&cell(first), noise);
      std::unique_lock<std::mutex> lock(gas_.policy_lock, std::defer_lock);
      if (is_arbitrary(gas_.model.relaxation_time)) lock.lock();
      for (int lane = 0; lane < lanes; ++lane) {
        Cell& one = cell(first + lane);
        one.rate = 0;
        if (one.energy == 0) continue;
        const auto factor = static_cast<Real>(sqrt(sqrt(one.energy / gas_.reference.energy_density)));
        scale_equilibrium(matched[to_size(lane)], factor, state_);
        one.rate = 1 / gas_.model.relaxation_time(static_cast<Real>(tau), state_);
      }
    }
  }

 private:
  const MasslessGas<Real>& gas_;
  MasslessMatcher<Real> matcher_;
  Equilibrium<Real> state_;
};

}  // namespace kinmix::detail::plane
