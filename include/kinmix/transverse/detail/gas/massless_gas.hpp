/// @file
/// A mixture as the transverse plane sees it.
#pragma once

#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "kinmix/transverse/detail/gas/species_tables.hpp"

namespace kinmix::detail::plane {

/// Over the error of T^μν. Below this energy density, the errors may leave a cell with charge without an equilibrium.
constexpr double noisy_energy = 100;

/// A massless gas has no scale: this is its equilibrium with `factor` times the temperature.
template <class Real>
void scale_equilibrium(const Equilibrium<Real>& from, const Real& factor, Equilibrium<Real>& to) {
  const Real cube = factor * factor * factor;
  to.temperature = from.temperature * factor;
  to.energy_density = from.energy_density * cube * factor;
  to.pressure = to.energy_density / 3;
  to.shear_modulus = 4 * to.pressure / 5;
  to.entropy_density = 4 * to.pressure;
  for (std::size_t c = 0; c < to.charges.size(); ++c) {
    to.charges[c].chemical_potential = from.charges[c].chemical_potential * factor;
    to.charges[c].density = from.charges[c].density * cube;
    to.entropy_density -= to.charges[c].chemical_potential * to.charges[c].density;
  }
  to.entropy_density /= to.temperature;
}

template <class Real>
void require_massless_gas(const Model<Real>& model) {
  if (!model.geometry.is_bjorken())
    throw InvalidParameter("flow", ": a profile in the transverse plane makes its own flow");
  if (const std::string why = why_no_simple_gas(model); !why.empty())
    throw InvalidParameter("mixture", ": the transverse plane is solved " + why);
  for (const auto& particle : model.composition->particles()) {
    if (particle.mass != 0)
      reject({"mass of ", particle.name}, particle.mass, {"the transverse plane is solved for massless particles"});
  }
}

/// A massless mixture, with the charges that a profile has.
template <class Real>
struct MasslessGas {
  Model<Real> model;
  std::vector<std::size_t> carried;  ///< The indices of those charges.
  Equilibrium<Real> reference;       ///< Without net charge, or at μ = 0 if the profile has some.
  double tolerance;
  std::optional<SpeciesTables> tables;  ///< If the profile has a charge.
  mutable std::mutex policy_lock;       ///< A user's function need not be safe for threads.

  /// @throws InvalidParameter if the mixture cannot be solved in the plane, or lacks one of the charges.
  MasslessGas(Model<Real> its_model, const std::vector<std::string>& charges, double its_tolerance)
      : model(std::move(its_model)), tolerance(its_tolerance) {
    require_massless_gas(model);
    reference = charges.empty() ? model.match(1, {}) : model.equilibrium(Real(0.2), {});
    for (const std::string& name : charges) carried.push_back(charge_index(reference.charges, name));
    if (!carried.empty()) tables.emplace(model, reference);
  }

  /// The reference, scaled to an energy density.
  [[nodiscard]] Equilibrium<Real> without_charge(double energy) const {
    Equilibrium<Real> state = reference;
    scale_equilibrium(reference, static_cast<Real>(sqrt(sqrt(energy / reference.energy_density))), state);
    return state;
  }

  /// The rate over E^¼ if that is a constant, and otherwise 0.
  [[nodiscard]] double conformal_rate() const {
    if (is_arbitrary(model.relaxation_time) || !carried.empty()) return 0;
    return 1 / (model.relaxation_time(1, reference) * sqrt(sqrt(reference.energy_density)));
  }
};

}  // namespace kinmix::detail::plane
