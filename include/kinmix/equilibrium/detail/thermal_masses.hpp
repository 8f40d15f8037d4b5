/// @file
/// Quasiparticles with a given pressure P(T) (Tinti, Jaiswal and Ryblewski, Phys. Rev. D 95, 054007). All masses are
/// multiplied by the z(T) for which the gas has the entropy dP/dT, and a field B makes up the rest of the energy.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include "kinmix/equilibrium/detail/fluid/fluid_match.hpp"
#include "kinmix/equilibrium/detail/thermodynamics.hpp"

namespace kinmix::detail {

/// What Newton's method needs of a Point to move it along the equation of state.
template <class Real>
struct MassSlopes {
  Real energy = 0;         ///< E(T).
  Real warming = 0;        ///< d ln T/d ln E.
  Real mass_growth = 0;    ///< d ln z/d ln T.
  Real mass_error = 0;     ///< How far ln z is below its right value.
  Real amplification = 0;  ///< −∂ ln z/∂ ln s at fixed T.
};

template <class Real>
class ThermalMasses {
 public:
  /// Finds the range of s/T³ that the species can have: s = 4E/3T of all of them without mass, down to that of the
  /// massless ones.
  KINMIX_DETAIL_HINT(cold)
  ThermalMasses(SharedComposition<Real> composition, PressureLaw<Real> law)
      : composition_(std::move(composition)), law_(std::move(law)) {
    if (!composition_->symmetric())
      throw InvalidParameter(
          "equation of state",
          ": in kinetic theory it is for zero net charge, so every charged species needs its antiparticle");
    Ensemble<Real> massless(*composition_, composition_->components(), GridPlanner(Ensemble<Real>::full_accuracy));
    Conserved<Real> conserved;
    massless.settle(neutral(1, 0), conserved);
    for (std::size_t k = 0; k < massless.components().size(); ++k) {
      const auto& particle = composition_->particles()[massless.components()[k].particle];
      const Real entropy = 4 * massless.sample(k).norm * massless.sample(k).energy / 3;
      most_ += entropy;
      if (particle.mass == 0) least_ += entropy;
      heaviest_ = (std::max)(heaviest_, particle.mass);
    }
    if (heaviest_ == 0)
      throw InvalidParameter("equation of state", ": it works through the masses, and no species has one");
  }

  /// Turns the equilibrium of the gas into that of the whole matter: E = TP′ − P, s = P′, c_s² = P′/(TP″) and
  /// B = E − E_gas.
  MassSlopes<Real> dress(const Point<Real>& point, Thermodynamics<Real>& gas) const {
    auto& state = gas.state;
    const Real temperature = 1 / point.beta;
    const auto p = pressure(temperature);
    MassSlopes<Real> slopes;
    slopes.energy = temperature * p.slope - p.value;
    const Real sound = p.slope / (temperature * p.curvature);
    slopes.warming = sound * slopes.energy / (temperature * p.slope);
    // At fixed masses ∂s/∂ln T = β² ∫ r E², and at fixed T ∂s/∂ln z = −β² ∫ r m².
    const Real heating = square(point.beta) * gas.heat / state.entropy_density;
    slopes.amplification = 1 / (3 * gas.conformal_defect * heating);
    slopes.mass_growth = (heating - 1 / sound) * slopes.amplification;
    slopes.mass_error = log(state.entropy_density / p.slope) * slopes.amplification;

    // The b of ζ is that of fixed masses times (1/3 − c_s²)/(1/3 − c_s² at fixed masses).
    state.conformal_breaking = Real(1) / 3 - sound;
    gas.bulk_factor = state.conformal_breaking / gas.conformal_defect;
    state.bulk_modulus *= gas.bulk_factor;
    state.bag = slopes.energy - state.energy_density;
    state.mass_scale = point.mass_scale;
    state.energy_density = slopes.energy;
    state.pressure = p.value;
    state.trace = slopes.energy - 3 * p.value;
    state.entropy_density = p.slope;
    state.sound_speed_squared = state.kappa_energy = sound;
    gas.bulk_terms = slopes.energy;
    return slopes;
  }

  /// Moves `point` one step toward the energy density `energy`, and returns the step's relative size.
  Real step(Point<Real>& point, const MassSlopes<Real>& slopes, const Real& energy) const {
    const Real warming = log(energy / slopes.energy) * slopes.warming;
    const Real growth = slopes.mass_error + slopes.mass_growth * warming;
    point.beta *= exp(-limited_logarithm(warming));
    point.mass_scale *= exp(limited_logarithm(growth));
    return max<Real>(abs(warming), abs(growth));
  }

  /// Solves s_gas(T, z) = P′(T) for z by Newton's method.
  KINMIX_DETAIL_HINT(cold) [[nodiscard]] Equilibrium<Real> at_temperature(const Real& temperature) const {
    Ensemble<Real> ensemble(*composition_);
    Conserved<Real> conserved;
    Sensitivity<Real> sensitivity;
    Thermodynamics<Real> gas(*composition_);
    // A Boltzmann gas loses the fraction m²/6T² of its entropy while that is small.
    const Real deficit = log((most_ - least_) / (pressure(temperature).slope / integer_power(temperature, 3) - least_));
    Point<Real> point = neutral(temperature, (sqrt(6 * deficit) + deficit) * temperature / heaviest_);
    bool converged = false;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      ensemble.settle(point, conserved);
      sensitivity.update(conserved, false, true);
      gas.update(ensemble, conserved, sensitivity);
      const MassSlopes<Real> slopes = dress(point, gas);
      if (converged) {
        gas.state.temperature = temperature;
        return gas.state;
      }
      converged =
          step(point, slopes, slopes.energy) < sqrt(epsilon<Real>()) / 8 + 4 * epsilon<Real>() * slopes.amplification;
    }
    fail<ConvergenceError>({"no mass gives the entropy of the equation of state at T = ", temperature, " GeV"});
  }

  KINMIX_DETAIL_HINT(cold)
  [[nodiscard]] Equilibrium<Real> at_energy(const Real& energy, const Real& guess) const {
    return at_temperature(match_fluid<Real>(FluidLaw<Real>(law_), energy, {}, {1 / guess, {}}).temperature);
  }

 private:
  static constexpr int most_iterations = 200;  ///< Limited steps cross any range of masses in fewer.

  [[nodiscard]] Point<Real> neutral(const Real& temperature, const Real& mass_scale) const {
    return {1 / temperature, PerCharge<Real>(composition_->charge_count()), mass_scale};
  }

  /// The law, where the species can follow it. Next to either limit of their entropy, z is lost in rounding.
  [[nodiscard]] equations_of_state::Jet<Real> pressure(const Real& temperature) const {
    static const Real margin = 16 * epsilon<Real>() / default_tolerance<Real>();
    auto p = law_(temperature);
    const Real entropy = p.slope / integer_power(temperature, 3);
    if (!(entropy < most_ * (1 - margin) && entropy > least_ * (1 + margin))) {
      const Real unit = integer_power(hbar_c<Real>(), 3);
      fail<NoEquilibriumError>(
          {"at T = ", temperature, " GeV the equation of state has the entropy s/T^3 = ", entropy * unit,
           ", but at any masses that of the species is between ", least_ * unit, " and ", most_ * unit});
    }
    return p;
  }

  SharedComposition<Real> composition_;
  PressureLaw<Real> law_;
  Real most_ = 0;   ///< s/T³ at z = 0,
  Real least_ = 0;  ///< and at z = ∞.
  Real heaviest_ = 0;
};

}  // namespace kinmix::detail
