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
#pragma once

#include <cmath>
#include <type_traits>

#include "kinmix/policies/species.hpp"
#include "kinmix/policies/units.hpp"

/// The equations of state, for KineticMixture::with_equation_of_state.
namespace kinmix::equations_of_state {

/// A value with its first two derivatives. Arithmetic, exp, log, sqrt, pow and tanh carry them along.
/// Boost's autodiff does the same, but would double the time that a program takes to compile.
template <class Real = double>
struct Jet {
  Real value;      ///< f.
  Real slope;      ///< f′.
  Real curvature;  ///< f″.

  /// With one argument, a constant.
  Jet(const Real& f, const Real& first = 0, const Real& second = 0) : value(f), slope(first), curvature(second) {}

  /// @cond
  template <class Number, std::enable_if_t<std::is_arithmetic_v<Number> && !std::is_same_v<Number, Real>, int> = 0>
  Jet(Number constant) : Jet(static_cast<Real>(constant)) {}

  friend Jet operator+(const Jet& a, const Jet& b) {
    return {a.value + b.value, a.slope + b.slope, a.curvature + b.curvature};
  }
  friend Jet operator-(const Jet& a) { return {-a.value, -a.slope, -a.curvature}; }
  friend Jet operator-(const Jet& a, const Jet& b) { return a + -b; }
  friend Jet operator*(const Jet& a, const Jet& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope,
            a.curvature * b.value + 2 * a.slope * b.slope + a.value * b.curvature};
  }
  friend Jet operator/(const Jet& a, const Jet& b) {
    const Real inverse = 1 / b.value;
    return a * b.chain(inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
  }
  friend Jet exp(const Jet& x) {
    using std::exp;
    const Real e = exp(x.value);
    return x.chain(e, e, e);
  }
  friend Jet log(const Jet& x) {
    using std::log;
    return x.chain(log(x.value), 1 / x.value, -1 / (x.value * x.value));
  }
  friend Jet pow(const Jet& x, const Real& n) {
    using std::pow;
    const Real lowered = pow(x.value, n - 2);
    return x.chain(lowered * x.value * x.value, n * lowered * x.value, n * (n - 1) * lowered);
  }
  friend Jet sqrt(const Jet& x) { return pow(x, Real(1) / 2); }
  friend Jet tanh(const Jet& x) {
    using std::tanh;
    const Real t = tanh(x.value);
    return x.chain(t, 1 - t * t, -2 * t * (1 - t * t));
  }
  /// @endcond

 private:
  /// g(f), from g and its derivatives at f.
  [[nodiscard]] Jet chain(const Real& g, const Real& first, const Real& second) const {
    return {g, first * slope, first * curvature + second * slope * slope};
  }
};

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
