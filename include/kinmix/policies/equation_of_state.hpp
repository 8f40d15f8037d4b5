/// @file
/// The equation-of-state policies. Each gives the pressure in GeV/fm³ as a function of the temperature in GeV.
///
/// One of your own is a callable. Written for any number type, it is differentiated for you:
///
/// @code
/// const auto bag_model = [](auto t) { return 600 * pow(t, 4) - 0.2; };
/// @endcode
///
/// Or it takes a `Real` and returns `equations_of_state::Jet<Real>{P, dP/dT, d²P/dT²}`. It may have the members
/// `lowest_temperature()` and `highest_temperature()`, and is then never called outside them.
/// policies/finite_density.hpp has the same for P(T, μ).
#pragma once

#include "kinmix/policies/jet.hpp"
#include "kinmix/policies/species.hpp"
#include "kinmix/policies/units.hpp"

/// The equations of state, for KineticMixture::with_equation_of_state and codes::Fluid.
namespace kinmix::equations_of_state {

/// The fit to lattice QCD of Bazavov et al. (HotQCD), Phys. Rev. D 90, 094503, for T from 0.1 to 0.4 GeV.
struct HotQcd {
  /// P/T⁴ = ½ [1 + tanh(c (t − t₀))] (p_id + a/t + b/t² + d/t⁴)/(1 + a′/t + b′/t² + d′/t⁴), where t = T/(154 MeV).
  template <class Real>
  Jet<Real> operator()(const Jet<Real>& temperature) const {
    const auto c = [](int ten_thousandths) { return Real(ten_thousandths) / 10000; };
    static const Real ideal = 95 * detail::square(detail::half_turn<Real>()) / 180;
    static const Real unit = 1 / (2 * detail::integer_power(hbar_c<Real>(), 3));
    const Jet<Real> x = c(1540) / temperature;
    const Jet<Real> above = ideal + x * (c(-87704) + x * (c(39200) + c(3419) * x * x));
    const Jet<Real> below = 1 + x * (c(-12600) + x * (c(8425) - c(475) * x * x));
    const Jet<Real> squared = temperature * temperature;
    return unit * (1 + tanh(c(38706) * (temperature * (1 / c(1540)) - c(9761)))) * above / below * squared * squared;
  }

  /// In GeV.
  [[nodiscard]] static long double lowest_temperature() { return 0.1L; }

  /// In GeV: the lattice data end here. Above, the formula only joins them smoothly to the free gas.
  [[nodiscard]] static double highest_fitted_temperature() { return 0.4; }
};

/// The gas that goes with HotQcd unless another is chosen: one Boltzmann species "gas" of mass 1 GeV, so that the mass
/// scale is m(T) in GeV. Its degeneracy 95π⁴/180 gives the pressure of free quarks and gluons at high temperatures.
template <class Real = double>
Gas<Boltzmann, Real> quasiparticles() {
  return {1, 95 * detail::integer_power(detail::half_turn<Real>(), 4) / 180};
}

/// The conformal equation of state P = Gπ²T⁴/90(ħc)³, as one massless Bose species "gas" of degeneracy G. MUSIC, vHLLE
/// and BEShydro have G = 42.25, and cpu_vah has 47.5.
template <class Real = double>
Gas<BoseEinstein, Real> conformal_gas(const detail::NotDeduced<Real>& degeneracy) {
  detail::require_positive({"degeneracy"}, degeneracy);
  return {0, degeneracy};
}

}  // namespace kinmix::equations_of_state
