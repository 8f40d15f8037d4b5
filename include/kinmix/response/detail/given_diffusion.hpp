/// @file
/// The diffusion coefficients that a user gives for a wave, checked and as a matrix.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "kinmix/response/detail/linear_theory.hpp"
#include "kinmix/response/theory.hpp"
#include "kinmix/response/transport.hpp"

namespace kinmix::detail {

template <class Real>
bool has_diffusion(const response::HydroOptions<Real>& options) {
  return options.diffusion || !options.diffusion_matrix.empty();
}

template <class Real>
std::string name_of(const response::Diffusion<Real>& entry) {
  return "diffusion_" + entry.first + "_" + entry.second;
}

template <class Real>
void require_valid_diffusion(const response::HydroOptions<Real>& options, const Model<Real>& model) {
  if (!has_diffusion(options)) return;
  const auto& charges = model.composition->charge_names();
  if (charges.empty() || !model.matter->allows_net_charge())
    throw InvalidParameter("diffusion", ": it is for a single charge or several, and this matter can have none");
  if (options.diffusion && !options.diffusion_matrix.empty())
    throw InvalidParameter("diffusion", ": give either it or the entries of its matrix");
  if (options.diffusion && charges.size() > 1 &&
      !(options.diffusion->is_constant() && (*options.diffusion)(1, {}) == 0)) {
    throw InvalidParameter(
        "diffusion", message({": it is for a single charge; for ", joined(charges),
                              " give 0, or the entries of a matrix, such as diffusion_", charges[0], "_", charges[1]}));
  }
  for (const auto& entry : options.diffusion_matrix) {
    for (const std::string& name : {entry.first, entry.second}) {
      if (std::find(charges.begin(), charges.end(), name) == charges.end())
        throw InvalidParameter(name_of(entry), ": " + name + " is unknown; the charges are: " + joined(charges));
    }
    for (const auto* other = options.diffusion_matrix.data(); other != &entry; ++other) {
      if (std::minmax(other->first, other->second) == std::minmax(entry.first, entry.second))
        throw InvalidParameter(name_of(entry), ": the matrix is symmetric, and has this entry already");
    }
  }
}

/// κ_XY. It is refused if it would lower the entropy.
template <class Real>
ChargeMatrix<Real> given_diffusion(const response::HydroOptions<Real>& options, const Real& tau,
                                   const Equilibrium<Real>& state) {
  const std::size_t count = state.charges.size();
  ChargeMatrix<Real> kappa(count, std::vector<Real>(count, Real(0)));
  if (options.diffusion) kappa[0][0] = checked_value("diffusion", *options.diffusion, Sign::not_negative, tau, state);
  for (const auto& entry : options.diffusion_matrix) {
    const std::size_t x = charge_index(state.charges, entry.first);
    const std::size_t y = charge_index(state.charges, entry.second);
    kappa[x][y] = kappa[y][x] =
        checked_value(name_of(entry).c_str(), entry.kappa, x == y ? Sign::not_negative : Sign::any, tau, state);
  }
  // The diagonal is raised a little, since a matrix with the eigenvalue 0 is allowed.
  SmallMatrix<Real> raised;
  raised.resize(count);
  for (std::size_t x = 0; x < count; ++x) {
    for (std::size_t y = 0; y < count; ++y) raised(x, y) = kappa[x][y];
    raised(x, x) += sqrt(epsilon<Real>()) * kappa[x][x] + sqrt(underflow<Real>());
  }
  if (!SmallMatrix<Real>().invert_positive(raised)) {
    fail<NoSolution>({"at T = ", state.temperature,
                      " GeV the matrix of diffusion has a negative eigenvalue, so that it would lower the entropy"});
  }
  return kappa;
}

/// A fluid without particles has no diffusion of its own, and 0 would be a silent choice.
template <class Real>
void require_no_charge_moves(const Solution<Real>& background, const WaveProblem<Real>& problem) {
  if (problem.shear) return;
  const State<Real> start = background.at(background.tau_start());
  for (std::size_t c = 0; c < start.charges.size(); ++c) {
    const auto& [name, potential, density] = start.charges[c];
    if (potential == 0 && density == 0 && problem.start[energy_unknown + 1 + c] == 0) continue;
    throw InvalidParameter("diffusion", ": this wave moves the charge " + name +
                                            ", so a viscous fluid without particles must be given it; it may be 0");
  }
}

}  // namespace kinmix::detail
