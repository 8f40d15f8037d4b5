/// @file
/// The start of a kinetic wave on its velocity modes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <vector>

#include "kinmix/response/detail/modes/signed_sum.hpp"
#include "kinmix/response/detail/modes/velocity_modes.hpp"

namespace kinmix::detail {

/// The initial f on the modes, and the perturbation δf = r₀ (c_E E + c·q + c_p p) that has given densities.
template <class Real>
class InitialModes {
 public:
  std::vector<VelocityMode<Real>> modes;
  std::size_t densities;

  // One value for each density of each mode.
  std::vector<Real> occupation;
  std::vector<Real> isotropic;  ///< The part of δf that does not depend on the azimuth.
  std::vector<Real> dipole;     ///< The part that goes with its cosine, or with its sine in a shear wave.
  std::vector<Real> carriers;   ///< ∫ q² r₀ of each charge.

  InitialModes(const InitialData<Real>& data, const ModePlan<Real>& plan, const WaveProblem<Real>& problem)
      : modes(plan.modes()),
        densities(1 + data.composition->charge_count()),
        occupation(modes.size() * densities, Real(0)),
        isotropic(occupation),
        dipole(occupation),
        speeds_(plan.speeds()),
        sums_(modes.size() * sum_count()) {
    for (std::size_t k = 0; k < data.composition->particles().size(); ++k) add_species(data, plan, k);
    for (const auto& [stretch, table] : tables_) add_table(stretch, table);
    for (std::size_t k = 0; k < occupation.size(); ++k)
      occupation[k] = sums_[k % densities * modes.size() + k / densities].net();
    fit_source(problem);
  }

  /// Those of the source, in the order of FluxIndex. A shear wave starts without any.
  [[nodiscard]] std::vector<Real> fluxes() const {
    std::vector<Real> result(first_current + densities - 1, Real(0));
    for (std::size_t m = 0; m < modes.size(); ++m) {
      const auto& mode = modes[m];
      const Real weight = mode.weight / mode.energy();
      result[momentum_flux] += weight * square(mode.transverse) / 2 * isotropic[m * densities];
      result[z_pressure_flux] += weight * square(mode.longitudinal) * isotropic[m * densities];
      for (std::size_t a = 1; a < densities; ++a)
        result[first_current + a - 1] += weight * mode.transverse / 2 * dipole[m * densities + a];
    }
    result[y_pressure_flux] = result[momentum_flux];
    return result;
  }

 private:
  using Sums = std::vector<SignedSum<Real>>;

  /// f with each of (mass, charges), and then r₀ with each pair of them.
  [[nodiscard]] std::size_t sum_count() const { return densities * (densities + 1); }

  /// A massive species with a thermal shape goes into the table of its anisotropy, and any other onto the modes.
  void add_species(const InitialData<Real>& data, const ModePlan<Real>& plan, std::size_t particle) {
    const InitialDistribution<Real> initial(data, particle);
    const Component<Real> component = data.composition->alone(particle);
    std::vector<Real> carried(densities);
    std::copy_n(component.charges, densities - 1, carried.begin() + 1);
    const auto add = [&](Sums& sums, std::size_t place, const Axes<Real>& velocity, const Real& mass,
                         const Real& measure) {
      const std::size_t places = sums.size() / sum_count();
      const auto [f, r] = initial.with_response(mass * velocity.transverse, mass * velocity.longitudinal);
      carried[0] = mass;
      for (std::size_t a = 0; a < densities; ++a) {
        const Real weight = component.weight * measure * carried[a];
        sums[a * places + place].add(weight * f);
        for (std::size_t b = 0; b < densities; ++b)
          sums[((a + 1) * densities + b) * places + place].add(weight * r * carried[b]);
      }
    };
    const auto& shape = data.distributions[particle];
    const Real cube = integer_power(component.mass, 3);
    if (component.mass > 0 && shape.form == shapes::Form::thermal) {
      Sums& table = tables_.try_emplace(sqrt(1 + shape.anisotropy), speeds_.size() * sum_count()).first->second;
      for (std::size_t point = 0; point < speeds_.size(); ++point)
        add(table, point, {speeds_[point], 0}, component.mass, cube);
      return;
    }
    for (std::size_t m = 0; m < modes.size(); ++m) {
      const Axes<Real> velocity{modes[m].transverse, modes[m].longitudinal};
      if (modes[m].rest > 0 && component.mass > 0) add(sums_, m, velocity, component.mass, cube);
      if (modes[m].rest > 0 || component.mass > 0) continue;
      for (const auto& node : plan.ray(initial, modes[m]))
        add(sums_, m, velocity, node.place, square(node.place) * node.weight);
    }
  }

  /// @param stretch √(1 + ξ).
  void add_table(const Real& stretch, const Sums& sums) {
    std::vector<Real> table(sums.size());
    std::transform(sums.begin(), sums.end(), table.begin(), [](const auto& sum) { return sum.net(); });
    for (std::size_t m = 0; m < modes.size() && modes[m].rest > 0; ++m) {
      const Real u = sqrt(square(modes[m].transverse) + square(stretch * modes[m].longitudinal));
      const auto stencil = speeds_.stencil(speeds_.positions(Nodes<Real>(u))[0]);
      for (std::size_t k = 0; k < sum_count(); ++k)
        sums_[k * modes.size() + m].add(stencil(&table[k * speeds_.size()]));
    }
  }

  /// Solves ∫ r₀ (E, q)(E, q) c = (δE, δn) and ∫ r₀ p_x² c_p = T^τx.
  void fit_source(const WaveProblem<Real>& problem) {
    const auto response = [&](std::size_t m, std::size_t a, std::size_t b) -> Real {
      return sums_[((a + 1) * densities + b) * modes.size() + m].net() * (b == 0 ? modes[m].energy() : Real(1));
    };
    SmallMatrix<Real> gram;
    gram.set_zero(densities);
    Real inertia = 0;
    for (std::size_t m = 0; m < modes.size(); ++m) {
      const Real energy = modes[m].energy();
      inertia += modes[m].weight * square(modes[m].transverse) / (2 * energy) * response(m, 0, 0);
      for (std::size_t a = 0; a < densities; ++a) {
        for (std::size_t b = 0; b < densities; ++b)
          gram(a, b) += modes[m].weight * (a == 0 ? energy : Real(1)) * response(m, a, b);
      }
    }
    PerCharge<Real> wanted(densities);
    std::copy(problem.start.begin() + 1, problem.start.end(), wanted.begin());
    SmallMatrix<Real> inverse;
    inverse.invert(gram, 0, densities);
    PerCharge<Real> c;
    inverse.apply(wanted, c);
    for (std::size_t a = 0; a < densities; ++a) {
      if (a > 0) carriers.push_back(gram(a, a));
      const Real growth = gram(a, a) * inverse(a, a);
      if (wanted[a] != 0 && !(growth > 0 && growth * smallest_tolerance<Real>() < 16 * problem.tolerance))
        throw InvalidParameter("source", ": the species that are present at the start cannot carry it alone");
    }
    for (std::size_t m = 0; m < modes.size(); ++m) {
      const Real drift = problem.start[momentum_unknown] / inertia * modes[m].transverse / modes[m].energy();
      for (std::size_t a = 0; a < densities; ++a) {
        dipole[m * densities + a] = drift * response(m, a, 0);
        for (std::size_t b = 0; b < densities; ++b) isotropic[m * densities + a] += response(m, a, b) * c[b];
      }
    }
  }

  SpeedGrid<Real> speeds_;
  Sums sums_;                    ///< Each at all modes.
  std::map<Real, Sums> tables_;  ///< Each sum at all speeds, by the stretch.
};

}  // namespace kinmix::detail
