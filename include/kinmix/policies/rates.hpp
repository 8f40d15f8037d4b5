/// @file
/// Relaxation times that differ between species and between momenta: τ_s(E) = τ_eq c_s g(E/T).
///
/// c_s is Particle::relaxation_factor. A g of your own is any smooth, positive callable from Real to Real.
#pragma once

#include <array>
#include <functional>
#include <utility>

#include "kinmix/numerics/detail/arrays.hpp"
#include "kinmix/policies/detail/requirements.hpp"

namespace kinmix {

/// Unequal rates.
namespace rates {

/// Whether a number may be the relaxation factor of a particle: it must be between 1e-6 and 1e6.
template <class Real>
bool is_valid_factor(const Real& factor) {
  constexpr int widest = 1000000;  // Beyond this ratio, the slow species are lost in the rounding of the matching.
  return factor * widest >= Real(999) / 1000 && factor <= widest;
}

/// A species policy whose particles relax in `factor` times τ_eq: `rates::Scaled{Gluons<BoseEinstein>{}, 0.5}`.
template <class Species>
struct Scaled {
  Species species;  ///< Any species policy.

  /// c_s, in the policy's number type.
  std::decay_t<decltype(std::declval<const Species&>().particles().begin()->mass)> factor;

  /// Those of the policy, with the factor.
  [[nodiscard]] auto particles() const {
    auto result = species.particles();
    for (auto& particle : result) particle.relaxation_factor *= factor;
    return result;
  }
};

/// g(x) = x^γ, for KineticMixture::with_momentum_dependence.
template <class Real = double>
struct EnergyPower {
  Real exponent;  ///< γ, from 0 to 2.
};

/// @cond
template <class Species, class Number>
Scaled(Species, Number) -> Scaled<Species>;
template <class Number>
EnergyPower(Number) -> EnergyPower<detail::PrecisionOf<Number>>;
/// @endcond

}  // namespace rates

namespace detail {

/// g on a block of values of E/T. Empty if the rates do not depend on the momentum.
template <class Real>
using MomentumDependence = std::function<Block<Real>(const Block<Real>&)>;

template <class Function, class Real>
using DependenceCall = decltype(std::declval<const Function&>()(std::declval<const Real&>()));

/// g(x) = x^γ.
template <class Real, class Number>
MomentumDependence<Real> bind_dependence(const rates::EnergyPower<Number>& power) {
  static_assert(std::is_same_v<Number, Real>,
                "kinmix: two precisions in one mixture: the exponent must have the species' number type");
  if (!(power.exponent >= 0 && power.exponent <= 2))
    reject({"relaxation exponent"}, power.exponent, {"must be between 0 and 2"});
  return [exponent = power.exponent](const Block<Real>& x) -> Block<Real> {
    if (exponent == 1) return x;
    return 2 * exponent == 1 ? Block<Real>(x.sqrt()) : Block<Real>((x.log() * exponent).exp());
  };
}

/// η and ζ are integrated on grids that are planned for an analytic g, so ∫ dx x⁴ e⁻ˣ g(x) is first tried on two such
/// grids.
template <class Real, class Function>
void require_smooth_dependence(const Function& function) {
  const Real e_folds = -log(default_tolerance<Real>());
  std::array<Real, 2> sums{};
  for (std::size_t pass = 0; pass < sums.size(); ++pass) {
    const Real step = Real(pass == 0 ? 5 : 3) / e_folds;
    for (Real t = -e_folds / 4; t < log(8 * e_folds); t += step)
      sums[pass] += step * function(Real(exp(t))) * exp(5 * t - exp(t));
  }
  if (!(abs(sums[0] / sums[1] - 1) <= default_tolerance<Real>())) {
    reject({"momentum dependence"}, "not smooth",
           {"two quadratures of it differ by ", abs(sums[0] / sums[1] - 1),
            "; it must be analytic, without kinks or narrow features"});
  }
}

/// A user's g, checked at every call.
template <class Real, class Function>
MomentumDependence<Real> bind_dependence(Function function) {
  static_assert(std::is_same_v<Detected<DependenceCall, Function, Real>, Real>,
                "kinmix: a momentum dependence needs 'Real operator()(Real energy_over_temperature) const'");
  const auto checked = [function = std::move(function)](const Real& x) {
    Real value = function(x);
    require_positive({"momentum dependence at E/T = ", x, ": g"}, value);
    return value;
  };
  require_smooth_dependence<Real>(checked);
  return [checked](Block<Real> x) {
    for (int lane = 0; lane < x.size(); ++lane) x[lane] = checked(x[lane]);
    return x;
  };
}

}  // namespace detail
}  // namespace kinmix
