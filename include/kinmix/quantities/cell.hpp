/// @file
/// A state at a place, as a simulation code holds it. Every flow has such cells.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/evolution/state.hpp"

// These two are defined here, where released programs look for the functions that take them.
namespace kinmix::gubser {

/// A place in the transverse plane at one proper time, all in fm.
template <class Real = double>
struct Event {
  Real tau;  ///< The proper time.
  Real x;    ///< Across the beam.
  Real y;    ///< Across the beam.
};

/// The state in the local rest frame of a fluid cell, with the flow and the shear stress in Milne coordinates.
template <class Real = double>
struct Cell : State<Real> {
  Real x = 0;      ///< In fm.
  Real y = 0;      ///< In fm.
  Real rho = 0;    ///< The de Sitter time.
  Real u_x = 0;    ///< The four-velocity's component u^x.
  Real u_y = 0;    ///< u^y.
  Real pi_xx = 0;  ///< π^ij = (π/2)(δ^ij + u^i u^j), in GeV/fm³.
  Real pi_yy = 0;  ///< In GeV/fm³.
  Real pi_xy = 0;  ///< In GeV/fm³.
  Real pi_zz = 0;  ///< τ²π^ηη = −π, in GeV/fm³.

  /// V^x and V^y of each charge, as V_x() and V_y() read them. It is empty in a flow whose symmetry allows none.
  std::vector<std::array<Real, 2>> diffusion_currents = {};

  // NOLINTBEGIN(readability-identifier-naming): they have the names of their columns, as u_x and pi_xx have.

  /// The component V^x of a charge's diffusion current V = N − nu, in 1/fm³.
  /// @throws InvalidParameter if no species carries that charge.
  [[nodiscard]] Real V_x(const std::string& charge) const { return diffusion_current(charge)[0]; }

  /// V^y, in 1/fm³.
  [[nodiscard]] Real V_y(const std::string& charge) const { return diffusion_current(charge)[1]; }

  // NOLINTEND(readability-identifier-naming)

  /// The distance from the beam axis, in fm.
  [[nodiscard]] Real r() const {
    using std::sqrt;
    return sqrt(x * x + y * y);
  }

  /// u^τ, the Lorentz factor.
  [[nodiscard]] Real u_tau() const {
    using std::sqrt;
    return sqrt(1 + u_x * u_x + u_y * u_y);
  }

  /// The velocity u^x/u^τ.
  [[nodiscard]] Real v_x() const { return u_x / u_tau(); }

  /// u^y/u^τ.
  [[nodiscard]] Real v_y() const { return u_y / u_tau(); }

  /// π^τx = π^xx v_x + π^xy v_y, since π is orthogonal to u. In GeV/fm³.
  [[nodiscard]] Real pi_tx() const { return pi_xx * v_x() + pi_xy * v_y() + 0; }

  /// π^τy, in GeV/fm³.
  [[nodiscard]] Real pi_ty() const { return pi_xy * v_x() + pi_yy * v_y() + 0; }

  /// π^ττ, in GeV/fm³.
  [[nodiscard]] Real pi_tt() const { return pi_tx() * v_x() + pi_ty() * v_y() + 0; }

 private:
  [[nodiscard]] std::array<Real, 2> diffusion_current(const std::string& charge) const {
    const std::size_t index = detail::charge_index(this->charges, charge);
    return diffusion_currents.empty() ? std::array<Real, 2>{0, 0} : diffusion_currents.at(index);
  }
};

}  // namespace kinmix::gubser

namespace kinmix::state_quantities {

using gubser::Cell, gubser::Event;

/// The cell of a state that is uniform in space: at rest, with π^xx = π^yy = π/2 and τ²π^ηη = −π.
template <class Real>
Cell<Real> uniform_cell(State<Real> state, const detail::NotDeduced<Real>& x = 0,
                        const detail::NotDeduced<Real>& y = 0) {
  Cell<Real> cell{std::move(state), x, y};
  cell.pi_xx = cell.pi_yy = cell.shear_pressure / 2;
  cell.pi_zz = 0 - cell.shear_pressure;
  return cell;
}

}  // namespace kinmix::state_quantities
