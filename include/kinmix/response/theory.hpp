/// @file
/// What hydrodynamics needs for a wave, beyond what it needs for a uniform flow.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "kinmix/codes/coefficient.hpp"
#include "kinmix/initial/initial_state.hpp"

namespace kinmix::response {

/// κ_XY = κ_YX of two charges, in V_X = −κ_XY ∇(μ_Y/T).
template <class Real = double>
struct Diffusion {
  std::string first;               ///< X, such as "B".
  std::string second;              ///< Y, which may be X.
  codes::Coefficient<Real> kappa;  ///< In 1/fm².
};

/// The diffusion current V obeys τ_V dV/dτ = −κ (∂_x α + u_x dα/dτ) − V − τ_V (δ_VV θ + λ_VV σ_x) V, with α = μ/T.
template <class Real = double>
struct HydroOptions {
  codes::Coefficient<Real> tau_V = 1;     ///< τ_V in units of τ_eq, in Israel-Stewart theory.
  codes::Coefficient<Real> delta_VV = 1;  ///< δ_VV, in Israel-Stewart theory.

  /// If set, κ of a single charge in 1/fm², in place of that of kinetic theory. The constant 0 also serves several.
  /// A fluid without particles needs this or `diffusion_matrix` for a viscous wave that moves charge.
  std::optional<codes::Coefficient<Real>> diffusion = std::nullopt;

  /// If set, the perturbation starts with the stresses and currents that the kinetic source has on this state.
  /// Otherwise they start at 0.
  std::optional<InitialState<Real>> distribution = std::nullopt;

  Real tolerance = default_tolerance<Real>();  ///< Relative.

  codes::Coefficient<Real> lambda_VV = 0;  ///< λ_VV, in Israel-Stewart theory.

  /// If not empty, κ of several charges, as in `{{"B", "B", 0.3}, {"B", "S", -0.1}, {"S", "S", 0.5}}`. An entry that is
  /// left out is 0.
  std::vector<Diffusion<Real>> diffusion_matrix = {};
};

}  // namespace kinmix::response
