/// @file
/// The thermodynamics of a fluid at one T and μ, from the derivatives of its pressure.
///
/// With g = (s, n) for the gradient of P and H for its Hessian, E = Ts + μ·n − P and c_s² = g·H⁻¹g/(E + P).
#pragma once

#include <algorithm>
#include <cstddef>

#include "kinmix/equilibrium/detail/integrals/occupations.hpp"
#include "kinmix/equilibrium/equilibrium.hpp"
#include "kinmix/numerics/detail/inverse.hpp"
#include "kinmix/policies/finite_density.hpp"

namespace kinmix::detail {

/// A step in a logarithm, cut to where a linear model is a guide.
template <class Real>
Real limited_logarithm(const Real& step) {
  return std::clamp<Real>(step, -Real(1) / 2, Real(1) / 2);
}

template <class Real>
class FluidState {
 public:
  /// A change of ln T, and then of each μ/T.
  using Step = PerCharge<Real>;

  Real temperature = 0;
  PerCharge<Real> mu;
  equations_of_state::Derivatives<Real> pressure;

  // complete() computes the others from those.
  Real energy = 0;
  Real sound_speed_squared = 0;
  Real amplification = 1;  ///< By how much H⁻¹ magnifies errors. It diverges where the fluid becomes unstable.

  /// Returns whether H is positive, without which the rest has no meaning.
  bool complete() {
    const std::size_t size = pressure.size();
    Real enthalpy = temperature * pressure.slope(0);
    for (std::size_t c = 0; c < mu.size(); ++c) enthalpy += mu[c] * pressure.slope(c + 1);
    energy = enthalpy - pressure.value;
    hessian_.resize(size);
    for (std::size_t a = 0; a < size; ++a) {
      for (std::size_t b = 0; b < size; ++b) hessian_(a, b) = pressure.curvature(a, b);
    }
    const bool stable = inverse_.invert_positive(hessian_);
    cooling_.assign(size, Real(0));
    sound_speed_squared = 0;
    amplification = 1;
    for (std::size_t a = 0; a < size; ++a) {
      for (std::size_t b = 0; b < size; ++b) cooling_[a] += inverse_(a, b) * pressure.slope(b);
      sound_speed_squared += cooling_[a] * pressure.slope(a) / enthalpy;
      amplification = max<Real>(amplification, hessian_(a, a) * inverse_(a, a));
    }
    return stable;
  }

  /// The relative rounding error of T and μ as functions of E and n.
  [[nodiscard]] Real noise() const {
    return roundings * epsilon<Real>() * max<Real>(1, amplification * energy / (square(temperature) * hessian_(0, 0)));
  }

  /// The step for small changes of E and then of each n, by T δs = δE − μ·δn and (δT, δμ) = H⁻¹ (δs, δn).
  [[nodiscard]] Step step_for(PerCharge<Real> changes) const {
    for (std::size_t c = 0; c < mu.size(); ++c) changes[0] -= mu[c] * changes[c + 1];
    changes[0] /= temperature;
    Step step;
    inverse_.apply(changes, step);
    step[0] /= temperature;
    for (std::size_t c = 0; c < mu.size(); ++c) step[c + 1] = (step[c + 1] - mu[c] * step[0]) / temperature;
    return step;
  }

  /// Newton's step toward an energy density, and `dilution` times some densities. It is taken in ln E and n/E^(3/4),
  /// in which a change of scale is linear.
  [[nodiscard]] Step step_toward(const Real& wanted, const PerCharge<Real>& densities, const Real& dilution = 1) const {
    const Real growth = log(wanted / energy);
    const Real shrinking = mu.empty() ? dilution : Real(dilution * exp(-3 * growth / 4));
    PerCharge<Real> changes{energy * growth};
    for (std::size_t c = 0; c < mu.size(); ++c)
      changes.push_back(densities[c] * shrinking - pressure.slope(c + 1) * (1 - 3 * growth / 4));
    return step_for(std::move(changes));
  }

  /// The relative size of a step. That in a μ/T is relative to at least 1.
  [[nodiscard]] Real size_of(const Step& step) const {
    Real size = abs(step[0]);
    for (std::size_t c = 0; c < mu.size(); ++c)
      size = max<Real>(size, abs(step[c + 1]) / max<Real>(abs(mu[c]) / temperature, 1));
    return size;
  }

  /// The point that lies `length` times a step from here.
  void move(const Step& step, const Real& length, Point<Real>& point) const {
    const Real warming = exp(length * step[0]);
    point.beta = 1 / (temperature * warming);
    point.mu.reshape(mu.size());
    for (std::size_t c = 0; c < mu.size(); ++c) point.mu[c] = (mu[c] + length * step[c + 1] * temperature) * warming;
  }

  /// χ_ab = ∂(E, n)_a/∂(−1/T, μ/T)_b. It is JᵀHJ/T, where J takes those variables to T and μ.
  [[nodiscard]] Real susceptibility(std::size_t a, std::size_t b) const {
    const auto jacobian = [&](std::size_t row, std::size_t column) -> Real {
      return column > 0 ? Real(row == column ? 1 : 0) : row > 0 ? mu[row - 1] : temperature;
    };
    Real sum = 0;
    for (std::size_t i = 0; i < pressure.size(); ++i) {
      for (std::size_t j = 0; j < pressure.size(); ++j) sum += jacobian(i, a) * hessian_(i, j) * jacobian(j, b);
    }
    return sum * temperature;
  }

  /// Fills an equilibrium that has the names of the charges already. Only particles have moduli, so those of a massless
  /// gas stand in: η/τ_eq = (E + P)/5 and ζ/τ_eq = 0. What differs from conformal matter by rounding alone does not.
  void describe(Equilibrium<Real>& state) const {
    const Real rounding = roundings * epsilon<Real>();
    state.temperature = temperature;
    state.energy_density = energy;
    state.pressure = pressure.value;
    state.trace = energy - 3 * pressure.value;
    if (abs(state.trace) < rounding * energy) state.trace = 0;
    state.entropy_density = pressure.slope(0);
    state.conformal_breaking = Real(1) / 3 - sound_speed_squared;
    if (abs(state.conformal_breaking) < rounding * amplification) state.conformal_breaking = 0;
    state.sound_speed_squared = state.conformal_breaking == 0 ? Real(Real(1) / 3) : sound_speed_squared;
    state.kappa_energy = mu.empty() ? state.sound_speed_squared : Real(cooling_[0] / temperature);
    state.shear_modulus = (energy + pressure.value) / 5;
    for (std::size_t c = 0; c < mu.size(); ++c) {
      state.charges[c].chemical_potential = mu[c];
      state.charges[c].density = pressure.slope(c + 1);
      state.kappa_charges[c] = cooling_[c + 1] - state.kappa_energy * mu[c];
    }
  }

 private:
  static constexpr int roundings = 16;  ///< P may be a long formula.

  SmallMatrix<Real> hessian_;
  SmallMatrix<Real> inverse_;
  PerCharge<Real> cooling_;  ///< H⁻¹g, which is −d(T, μ)/d ln V in ideal flow.
};

}  // namespace kinmix::detail
