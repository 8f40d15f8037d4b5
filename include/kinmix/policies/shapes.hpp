/// @file
/// Initial distributions beyond Romatschke and Strickland's. With p_ξ² = p_T² + (1 + ξ) p_L², each is A times a shape.
///
/// One of your own is any callable `Real operator()(Real p_T, Real p_L) const`, in GeV, smooth and even in p_L.
#pragma once

#include <optional>
#include <string_view>

#include "kinmix/policies/romatschke_strickland.hpp"

/// Initial distributions, for KineticMixture::initial_state.
namespace kinmix::shapes {

/// A times the RomatschkeStrickland distribution.
template <class Real = double>
struct Thermal {
  Real scale;                   ///< Λ, in GeV.
  Real anisotropy = 0;          ///< ξ > −1.
  Real amplitude = 1;           ///< A ≥ 0. With 0, the species starts absent.
  Real chemical_potential = 0;  ///< λ, in GeV.
};

/// A exp(−p_ξ²/Λ²).
template <class Real = double>
struct Gaussian {
  Real scale;           ///< Λ, in GeV.
  Real anisotropy = 0;  ///< ξ > −1.
  Real amplitude = 1;   ///< A ≥ 0, and at most 1 for a fermion.
};

/// A (Λ/p_ξ) exp(−2p_ξ²/3Λ²): overoccupied gluons, after Kurkela and Zhu. It is unbounded, and so not for fermions.
template <class Real = double>
struct Cgc {
  Real scale;           ///< Λ, in GeV.
  Real anisotropy = 0;  ///< ξ > −1.
  Real amplitude = 1;   ///< A ≥ 0.
};

/// @cond
template <class Number, class... Others>
Thermal(Number, Others...) -> Thermal<detail::PrecisionOf<Number>>;
template <class Number, class... Others>
Gaussian(Number, Others...) -> Gaussian<detail::PrecisionOf<Number>>;
template <class Number, class... Others>
Cgc(Number, Others...) -> Cgc<detail::PrecisionOf<Number>>;
/// @endcond

/// Which shape a distribution has.
enum class Form { thermal, gaussian, cgc, custom };

/// The form "thermal", "gaussian" or "cgc". It is empty for any other name.
inline std::optional<Form> form_named(std::string_view name) {
  if (name == "thermal") return Form::thermal;
  if (name == "gaussian") return Form::gaussian;
  return name == "cgc" ? std::optional(Form::cgc) : std::nullopt;
}

}  // namespace kinmix::shapes
