// Integrals by Boost's quadrature and textbook formulas. They share no code with the library.
#pragma once

#include <algorithm>
#include <boost/math/quadrature/gauss_kronrod.hpp>
#include <cmath>
#include <functional>

namespace testing {

constexpr double gev_fm = 0.19732698045930246589;  // ħc
constexpr double pi_squared = 9.8696044010893586188;

inline double integral(const std::function<double(double)>& function, double from, double to,
                       double tolerance = 1e-12) {
  // Scaled to the unit interval, because Boost 1.74 does not scale its error estimate by the width.
  const auto scaled = [&](double x) { return (to - from) * function(from + (to - from) * x); };
  return boost::math::quadrature::gauss_kronrod<double, 31>::integrate(scaled, 0.0, 1.0, 9, tolerance);
}

// f = 1/(exp((E − μ)/T) + sign).
struct Thermal {
  double mass;
  double degeneracy;
  double sign;
  double temperature;
  double mu;

  [[nodiscard]] double occupation(double energy) const { return 1 / (std::exp((energy - mu) / temperature) + sign); }

  // g ∫ d³p/(2πħc)³ weight(p, E, f).
  [[nodiscard]] double sum(const std::function<double(double, double, double)>& weight) const {
    const auto integrand = [&](double p) {
      const double energy = std::hypot(p, mass);
      return p * p * weight(p, energy, occupation(energy));
    };
    const double top = std::max(mass, mu) + 60 * temperature;
    return degeneracy / (2 * pi_squared * std::pow(gev_fm, 3)) *
           integral(integrand, 0, std::sqrt(top * top - mass * mass));
  }

  // M(n, l) after every p_L has been multiplied by a.
  [[nodiscard]] double streamed_moment(int n, int l, double a) const {
    return sum([&](double p, double /*energy*/, double f) {
      const auto angular = [&](double c) {
        const double p_l = a * p * c;
        return std::pow(mass * mass + p * p * (1 - c * c) + p_l * p_l, (n - 1) / 2.0) * std::pow(p_l, 2 * l);
      };
      return a * f * integral(angular, 0, 1);
    });
  }
};

}  // namespace testing
